/* Naming a set of points on [-1, 1]. */
#ifndef DGC_MODEL_NODES_H
#define DGC_MODEL_NODES_H

#include "dgcert/status.h"

typedef enum {
    DGC_GAUSS,
    DGC_LOBATTO,
    DGC_RADAU_RIGHT, /* includes 1 */
    DGC_RADAU_LEFT,  /* includes -1 */
    DGC_EQUISPACED   /* includes both ends, or is the midpoint alone; not a quadrature rule */
} dgc_family;

enum {
    DGC_RULE_FAMILIES = DGC_EQUISPACED,
    DGC_NODE_FAMILIES
};

typedef struct {
    dgc_family family;
    long points;
} dgc_nodes;

extern const char *const dgc_family_names[DGC_NODE_FAMILIES];

/* `choices` is DGC_RULE_FAMILIES or DGC_NODE_FAMILIES. */
dgc_status dgc_nodes_set(dgc_nodes *nodes, const char *family, int choices, long points,
                         dgc_error *error);

/* Reads RULE:Q. */
dgc_status dgc_nodes_parse(dgc_nodes *nodes, const char *text, dgc_error *error);

/* The rule integrates polynomials up to this degree. */
long dgc_nodes_exactness(dgc_nodes nodes);

#endif
