/* What the numbers of someone's solution mean: coefficients in some scaling, or nodal values. */
#ifndef DGC_CHECK_BASIS_H
#define DGC_CHECK_BASIS_H

#include "model/problem.h"

/* From DGC_BASIS_NODAL on they follow dgc_family. */
enum {
    DGC_BASIS_UNKNOWN = -1,
    DGC_BASIS_LEGENDRE,    /* P_n */
    DGC_BASIS_SQRT,        /* sqrt(2n+1) P_n */
    DGC_BASIS_ORTHONORMAL, /* sqrt(n+1/2) P_n */
    DGC_BASIS_PHYSICAL,    /* sqrt((2n+1)/h) P_n */
    DGC_BASIS_NODAL,
    DGC_BASES = DGC_BASIS_NODAL + DGC_NODE_FAMILIES
};

const char *dgc_basis_name(int basis);

/* NULL gives DGC_BASIS_UNKNOWN. */
dgc_status dgc_basis_parse(int *basis, const char *name, dgc_error *error);

/* The two maps between a cell's Legendre coefficients and its numbers in a basis. */
typedef struct {
    arb_mat_t to_values, to_modes;
    double scale;       /* of the values, against the function */
    double sensitivity; /* the most that to_modes magnifies an error */
} dgc_view;

/* With `reversed`, each cell is stored as its mirror image. Clear it whatever the status. */
dgc_status dgc_view_init(dgc_view *view, int basis, bool reversed, const dgc_problem *problem,
                         dgc_error *error);
void dgc_view_clear(dgc_view *view);

/* For every cell, in float64. */
void dgc_view_to_modes(double *modes, const dgc_view *view, const double *values,
                       const dgc_problem *problem);

#endif
