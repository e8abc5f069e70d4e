/* The tuned kernels advance a tile: a periodic mesh that fits in the cache, with its cells along
 * the vector lanes. Lane l holds cells l length to (l + 1) length - 1, so a cell's neighbour is the
 * next vector, and lanes meet only at their ends. A step is Horner's rule for the method's
 * polynomial: y <- u + a_i dt L y, from y = u. */
#ifndef DGC_SOLVER_TILE_H
#define DGC_SOLVER_TILE_H

#include "solver/operator.h"

typedef struct {
    double *u, *y; /* [cell in its lane][component][n][lane], aligned to 64 bytes */
    long length;
    const dgc_operator *op;
    long stages;
    const double *weights; /* [stage][n]: a_i dt/h times the inverse mass */
} dgc_tile;

/* What an instruction set provides. */
typedef struct {
    long lanes;
    void (*advance)(const dgc_tile *tile, long steps);
} dgc_vectors;

/* Takes the whole mesh through all its steps, tile by tile. The arithmetic for a cell does not
 * depend on its tile or its lane, so the result does not depend on the threads. */
dgc_status dgc_advance_tiles(double *u, const dgc_vectors *vectors, const dgc_problem *problem,
                             const dgc_rounded *numbers, dgc_error *error);

#endif
