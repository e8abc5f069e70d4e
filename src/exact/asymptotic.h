/* The limit of each error as h -> 0 at a fixed t > 0, by modal decomposition: once the
 * nonphysical modes have decayed,
 *     error = h^order (steady g^(order) + secular t g^(order+1))(x - a t) + O(h^(order+1)). */
#ifndef DGC_EXACT_ASYMPTOTIC_H
#define DGC_EXACT_ASYMPTOTIC_H

#include "exact/symbol.h"
#include "model/quantity.h"

typedef struct {
    slong order; /* -1: the error vanishes as far as the series go */
    fmpq_t steady, secular;
} dgc_limit;

dgc_limit *dgc_limits_new(slong count);
void dgc_limits_free(dgc_limit *limits, slong count);

/* The quantities from DGC_DOWNWIND on, and then mode k+1, which u_h lacks. */
static inline slong dgc_limit_count(const dgc_symbol *symbol) {
    return DGC_AVERAGE + symbol->size + 1;
}

/* Fills the limits, indexed by quantity; that of DGC_SOLUTION is left alone. Needs a != 0. */
void dgc_error_limits(dgc_limit *limits, const dgc_symbol *symbol, const fmpq_t speed,
                      const fmpq_t penalty, const dgc_init *init);

/* Reads a limit off the error of a plane wave, steady(s) + secular(s) t/h. */
void dgc_limit_set(dgc_limit *limit, const fmpq_poly_t steady, const fmpq_poly_t secular);

/* The sum of (-1)^n mass_n r_n u_n modulo s^length. The reflection of a right eigenvector r is a
 * left eigenvector, so this is the component of u along r, up to a factor. */
void dgc_modal_product(fmpq_poly_t product, const dgc_symbol *symbol, const fmpq_poly_struct *r,
                       const fmpq_poly_struct *u, slong length);

#endif
