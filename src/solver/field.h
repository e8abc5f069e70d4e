/* The true solution in float64, and a quadrature rule for it on each cell that is accurate to
 * rounding, kinks and jumps included. */
#ifndef DGC_SOLVER_FIELD_H
#define DGC_SOLVER_FIELD_H

#include "model/rounded.h"
#include "solver/function.h"
#include "solver/quadrature.h"

/* At t = 0 or at the final time; read-only once made. */
typedef struct {
    const dgc_problem *problem;
    const dgc_rounded *numbers;
    bool moved;
    int derivative;
    double *breaks; /* where it may not be smooth, as distances from the left end, ascending */
    long break_count;
    double size;  /* about its largest absolute value */
    double nudge; /* a few units in the last place of x */
    dgc_quadrature gauss;
    double *legendre; /* [node][n], for all n below the number of nodes */
} dgc_field;

void dgc_field_init(dgc_field *field, const dgc_problem *problem, const dgc_rounded *numbers,
                    bool final, int derivative);
void dgc_field_clear(dgc_field *field);

/* A sample with no weight is an end of a smooth piece, and holds the limit from inside it. */
typedef struct {
    double xi, weight;
    const double *legendre; /* P_n(xi), where that is in the field's table */
    double values[DGC_MAX_COMPONENTS];
} dgc_sample;

/* The field on one cell. One sampler serves one thread. */
typedef struct {
    const dgc_field *field;
    dgc_function function;
    long cell;
    dgc_sample *samples; /* ascending, from -1 to 1 */
    long count, room;
} dgc_sampler;

void dgc_sampler_init(dgc_sampler *sampler, const dgc_field *field);
void dgc_sampler_clear(dgc_sampler *sampler);

/* At -1 and 1, the limit from inside the cell; elsewhere the mean of the two limits. */
void dgc_sampler_value(double *values, dgc_sampler *sampler, long cell, double xi);

/* Fills the samples. */
void dgc_sampler_load(dgc_sampler *sampler, long cell);

/* The Legendre coefficients of component c of the loaded cell. */
void dgc_sampler_project(double *coefficients, const dgc_sampler *sampler, long c);

#endif
