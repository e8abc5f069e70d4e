#include "ball/roots.h"

bool dgc_isolate_roots(acb_ptr roots, const acb_poly_t poly, bool warm, slong prec) {
    slong degree = acb_poly_degree(poly);
    if (degree < 1)
        return true;
    /* A cold start takes many iterations, so they are run at a low precision first. */
    slong rough = 64 + 4 * degree;
    if (!warm && rough < prec)
        acb_poly_find_roots(roots, poly, NULL, 100 + 8 * degree, rough);
    acb_srcptr start = warm || rough < prec ? roots : NULL;
    return acb_poly_find_roots(roots, poly, start, 100 + 8 * degree, prec) == degree;
}
