#include "solver/quadrature.h"

#include <math.h>
#include <stdbool.h>

void dgc_legendre_values(double *values, long count, double x) {
    values[0] = 1;
    if (count > 1)
        values[1] = x;
    for (long n = 1; n + 1 < count; n++)
        values[n + 1] =
            ((double)(2 * n + 1) * x * values[n] - (double)n * values[n - 1]) / (double)(n + 1);
}

double dgc_legendre_sum(const double *c, long count, double x) {
    double values[DGC_MAX_DEGREE + 1], sum = 0;
    dgc_legendre_values(values, count, x);
    for (long n = count - 1; n >= 0; n--)
        sum += c[n] * values[n];
    return sum;
}

/* P_n' is the sum of (2m+1) P_m over m = n-1, n-3, ... */
static double slope(const double *values, long n) {
    double sum = 0;
    for (long m = n - 1; m >= 0; m -= 2)
        sum += (double)(2 * m + 1) * values[m];
    return sum;
}

/* Newton's method for a root of P_n + sign P_m. */
static double polish(double x, long n, long m, double sign) {
    double values[DGC_MAX_CELL_POINTS + 1];
    for (int round = 0; round < 12; round++) {
        dgc_legendre_values(values, n + 1, x);
        x -= (values[n] + sign * values[m]) / (slope(values, n) + sign * slope(values, m));
    }
    return x;
}

/* The reciprocal of the Christoffel sum, in which Lobatto's rule counts its last term less. */
static double weight(double x, long n, bool lobatto) {
    double values[DGC_MAX_CELL_POINTS + 1], sum = 0;
    dgc_legendre_values(values, n, x);
    for (long m = 0; m < n; m++)
        sum += (double)(lobatto && m == n - 1 ? m : 2 * m + 1) * values[m] * values[m];
    return 2 / sum;
}

void dgc_quadrature_set(dgc_quadrature *rule, dgc_nodes nodes) {
    long n = rule->points = nodes.points;
    bool lobatto = nodes.family == DGC_LOBATTO;
    int left = lobatto || nodes.family == DGC_RADAU_LEFT;
    int right = lobatto || nodes.family == DGC_RADAU_RIGHT;
    for (long q = 0; q < n; q++) {
        double x = n > 1 ? (double)(2 * q - (n - 1)) / (double)(n - 1) : 0;
        if (nodes.family != DGC_EQUISPACED) {
            double angle =
                ((double)q + 0.75 - left / 2.0) / ((double)n + 0.5 - (left + right) / 2.0);
            if ((q == 0 && left) || (q == n - 1 && right))
                x = q == 0 && left ? -1 : 1;
            else if (left != right || x != 0)
                x = polish(-cos(acos(-1) * angle), n, n - 1 - lobatto, right ? -1 : left);
        }
        rule->nodes[q] = x;
        rule->weights[q] = weight(x, n, lobatto);
    }
}
