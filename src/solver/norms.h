/* The errors of a float64 solution, measured in float64. */
#ifndef DGC_SOLVER_NORMS_H
#define DGC_SOLVER_NORMS_H

#include "model/quantity.h"
#include "model/rounded.h"

/* Fills an array laid out by dgc_error_index. */
void dgc_solver_errors(double *errors, const double *u, const dgc_problem *problem,
                       const dgc_rounded *numbers);

#endif
