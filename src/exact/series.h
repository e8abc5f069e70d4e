/* The physical mode for long waves, as exact power series in s = i theta. All coefficients are
 * rational: even powers make the real part and odd powers the imaginary part. */
#ifndef DGC_EXACT_SERIES_H
#define DGC_EXACT_SERIES_H

#include "exact/symbol.h"

/* The root lambda = -a s + O(s^2) of the characteristic polynomial, modulo s^length. */
void dgc_eigenvalue_series(fmpq_poly_t lambda, const dgc_symbol *symbol, const fmpq_t speed,
                           const fmpq_t penalty, slong length);

/* The k+1 entries of its eigenvector modulo s^length, for a != 0, scaled so that the flux on the
 * right face is a exp(s/2). With the upwind flux that is the paper's tilde r_0. */
void dgc_eigenvector_series(fmpq_poly_struct *r, const dgc_symbol *symbol, const fmpq_t speed,
                            const fmpq_t penalty, slong length);

/* p_n, the Legendre coefficient of the plane wave exp(s xi / 2), modulo s^length. */
void dgc_plane_wave_series(fmpq_poly_t p, slong n, slong length);

/* coefficient * theta^order; the order is -1 if there is no such term. */
typedef struct {
    slong order;
    fmpq_t coefficient;
} dgc_term;

dgc_term *dgc_terms_new(slong count);
void dgc_terms_free(dgc_term *terms, slong count);

/* The leading terms of Re lambda and of Im lambda + a theta. */
void dgc_leading_terms(dgc_term *dissipation, dgc_term *dispersion, const dgc_symbol *symbol,
                       const fmpq_t speed, const fmpq_t penalty);

/* The leading term of p_n - r_n for each n, in powers of s. */
void dgc_mode_defects(dgc_term *defects, const dgc_symbol *symbol, const fmpq_t speed,
                      const fmpq_t penalty);

#endif
