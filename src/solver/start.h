/* The solver's initial data. */
#ifndef DGC_SOLVER_START_H
#define DGC_SOLVER_START_H

#include "model/rounded.h"

/* u_h at t = 0, as [component][cell][n], by the problem's initialisation. */
void dgc_solver_start(double *u, const dgc_problem *problem, const dgc_rounded *numbers);

#endif
