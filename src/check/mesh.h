/* Recognising the mesh and the nodes from a column of positions. */
#ifndef DGC_CHECK_MESH_H
#define DGC_CHECK_MESH_H

#include <stdbool.h>

#include "model/nodes.h"

typedef struct {
    const double *x;
    const long *lines; /* of each; NULL if there are none */
    long count;
    double resolution; /* half a unit in the last printed place */
    double lo, hi;     /* the declared domain */
} dgc_positions;

typedef struct {
    dgc_nodes nodes;
    bool descending; /* within each cell */
} dgc_mesh;

/* Fails by name for a truncated file, another domain, a nonuniform mesh and unknown nodes. */
dgc_status dgc_recognise_mesh(dgc_mesh *mesh, const dgc_positions *positions, dgc_error *error);

#endif
