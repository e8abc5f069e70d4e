/* The resolution that a wave needs. */
#ifndef DGC_STABILITY_DISPERSION_H
#define DGC_STABILITY_DISPERSION_H

#include "exact/symbol.h"

/* The unknowns per wavelength, 2 pi (k+1)/theta, at which the physical eigenvalue's relative phase
 * error |Im lambda + a theta|/|a theta| first reaches each tolerance. The angles are sampled and
 * then bisected, so that no earlier crossing exists is observed and not proved. NaN for a wave at
 * rest. */
dgc_status dgc_points_per_wavelength(double *points, const double *tolerances, long count,
                                     const dgc_symbol *symbol, const dgc_scheme *scheme, slong wave,
                                     dgc_error *error);

#endif
