#include <dgcert/dgcert.h>
#include <math.h>
#include <stdio.h>

enum { N = 32, STEPS = 100 };

int main(void) {
    /* Your solver. This one has degree 0, the upwind flux and Euler steps, on [0, 1]. */
    double u[N];
    for (int j = 0; j < N; j++)
        u[j] = exp(-pow(8 * (j + 0.5) / N - 4, 2));
    for (int step = 0; step < STEPS; step++) {
        double left = u[N - 1];
        for (int j = 0; j < N; j++) {
            double here = u[j];
            u[j] += 0.7 / STEPS * N * (left - here);
            left = here;
        }
    }
    dgc_options run = {.degree = 0, .cells = N, .domain = "0,1", .initial = {"exp(-(8*x-4)^2)"},
                       .init = "interp:gauss", .time = "0.7", .rk = "euler", .steps = STEPS};
    dgc_error error;
    dgc_status status = dgc_check(NULL, u, &run, NULL, &error);
    fprintf(stderr, "%s\n", status == DGC_OK ? "pass" : error.message);
    for (int j = 0; j < N; j++)
        printf("%.17g %.17g\n", (j + 0.5) / N, u[j]);
    return (int)status;
}
