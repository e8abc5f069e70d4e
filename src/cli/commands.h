/* The commands, each in a file of its name. */
#ifndef DGC_CLI_COMMANDS_H
#define DGC_CLI_COMMANDS_H

#include "cli/args.h"

extern const cli_command cli_verify, cli_reference, cli_basis, cli_rule, cli_constants,
    cli_spectrum, cli_exact, cli_solve, cli_converge, cli_cfl, cli_check, cli_check_rule;

#endif
