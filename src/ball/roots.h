/* The roots of a complex polynomial. */
#ifndef DGC_BALL_ROOTS_H
#define DGC_BALL_ROOTS_H

#include "model/flint_compat.h"

/* True if the roots are now in disjoint balls, one in each. With `warm`, the array holds the roots
 * of a nearby polynomial to start from. */
bool dgc_isolate_roots(acb_ptr roots, const acb_poly_t poly, bool warm, slong prec);

#endif
