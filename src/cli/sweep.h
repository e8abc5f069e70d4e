/* `dgcert spectrum` over a range of angles. */
#ifndef DGC_CLI_SWEEP_H
#define DGC_CLI_SWEEP_H

#include "cli/args.h"
#include "exact/symbol.h"

dgc_status cli_sweep(dgc_text *out, const cli_args *args, const dgc_options *options,
                     const dgc_scheme *scheme, const dgc_symbol *symbol, dgc_error *error);

/* Carries out --plot: the curves, the spectrum, and the spectrum in a method's stability region. */
dgc_status cli_plot_spectrum(const cli_args *args, const dgc_scheme *scheme,
                             const dgc_symbol *symbol, dgc_error *error);

#endif
