/* The initial discretisations, in exact arithmetic. `side` is the downwind end of a cell, 1 or -1.
 *
 * Let d[u] be u minus its L2 projection, at the downwind end. The special projections are
 *     u_I^l = (L2 projection of u) + sum over i <= l of (-h)^i d[u^(i)] psi_i,
 * where the term i = 0 makes the Gauss-Radau projection and the term i > 0 is -w_i. */
#ifndef DGC_EXACT_PROJECTION_H
#define DGC_EXACT_PROJECTION_H

#include "model/problem.h"

/* Row i gets the Legendre coefficients of psi_i; there are at most k+1 rows, and k+1 columns.
 * psi_0 is +-P_k. The others are solved from the definition of the correction functions:
 *     (psi_i, v') = (psi_(i-1), v)/2 for all v of degree k, and psi_i(side) = 0. */
void dgc_correction_shapes(fmpq_mat_t psi, int side);

/* The k+1 coefficients that an initialisation gives to exp(s xi / 2), modulo s^length. */
void dgc_init_series(fmpq_poly_struct *u, slong degree, const dgc_init *init, int side,
                     slong length);

#endif
