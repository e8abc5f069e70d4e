/* Time integrators on the command line. */
#ifndef DGC_CLI_METHOD_H
#define DGC_CLI_METHOD_H

#include "cli/args.h"

extern const cli_option cli_tableau_options[];

/* From --rk or --tableau, checked against --order. Leaves the method unset if there is neither. */
dgc_status cli_read_method(dgc_method *method, const cli_args *args, dgc_error *error);

/* Appends a sentence and returns true if the problem's time step is proved unstable. */
bool cli_describe_instability(dgc_text *text, const dgc_problem *problem);

/* The same as a warning. */
void cli_warn_if_unstable(const dgc_problem *problem);

#endif
