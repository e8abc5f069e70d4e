// u_t + u_x = 0 from exp(sin x), by deal.II's matrix-free DG operator: upwind, Gauss nodes, and rk4
// by Horner's rule, as in our tuned kernels.
// Usage: peer DEGREE CELLS STEPS FILE. Writes x,u at t = 1, and prints the seconds of the steps.
#include <chrono>
#include <fstream>
#include <iomanip>
#include <iostream>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/mapping_q1.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/la_parallel_vector.h>
#include <deal.II/matrix_free/fe_evaluation.h>

using namespace dealii;
using Field = LinearAlgebra::distributed::Vector<double>;
using Range = std::pair<unsigned, unsigned>;
using Data = MatrixFree<1, double>;

template <int k> struct Advection {
    void cells(const Data &data, Field &load, const Field &u, const Range &range) const {
        FEEvaluation<1, k> cell(data);
        for (unsigned batch = range.first; batch < range.second; batch++) {
            cell.reinit(batch);
            cell.gather_evaluate(u, EvaluationFlags::values);
            for (unsigned q = 0; q < cell.n_q_points; q++) {
                Tensor<1, 1, VectorizedArray<double>> flux;
                flux[0] = cell.get_value(q);
                cell.submit_gradient(flux, q);
            }
            cell.integrate_scatter(EvaluationFlags::gradients, load);
        }
    }

    void faces(const Data &data, Field &load, const Field &u, const Range &range) const {
        FEFaceEvaluation<1, k> inner(data, true), outer(data, false);
        for (unsigned batch = range.first; batch < range.second; batch++) {
            inner.reinit(batch);
            outer.reinit(batch);
            inner.gather_evaluate(u, EvaluationFlags::values);
            outer.gather_evaluate(u, EvaluationFlags::values);
            const auto a = inner.get_value(0), b = outer.get_value(0);
            const auto flux = 0.5 * (inner.get_normal_vector(0)[0] * (a + b) + a - b);
            inner.submit_value(-flux, 0);
            outer.submit_value(flux, 0);
            inner.integrate_scatter(EvaluationFlags::values, load);
            outer.integrate_scatter(EvaluationFlags::values, load);
        }
    }

    void boundary(const Data &, Field &, const Field &, const Range &) const {
    }
};

template <int k> static double take_steps(Field &u, const Data &data, double h, long steps) {
    const QGauss<1> gauss(k + 1);
    const Advection<k> advection;
    Field y(u), load(u);
    const auto start = std::chrono::steady_clock::now();
    for (long step = 0; step < steps; step++) {
        for (int divisor = 4; divisor > 0; divisor--) {
            data.loop(&Advection<k>::cells, &Advection<k>::faces, &Advection<k>::boundary,
                      &advection, load, divisor == 4 ? u : y, true);
            double weights[k + 1], *to = (divisor > 1 ? y : u).begin();
            for (int q = 0; q <= k; q++)
                weights[q] = 1 / (double(steps) * divisor * h * gauss.weight(q));
            for (unsigned i = 0, size = u.size(); i < size; i += k + 1)
                for (int q = 0; q <= k; q++)
                    to[i + q] = u.begin()[i + q] + weights[q] * load.begin()[i + q];
        }
    }
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

template <int k> static void run(unsigned count, long steps, const char *path) {
    Triangulation<1> mesh;
    GridGenerator::subdivided_hyper_cube(mesh, count, 0, 2 * numbers::PI);
    std::vector<GridTools::PeriodicFacePair<Triangulation<1>::cell_iterator>> seam;
    GridTools::collect_periodic_faces(mesh, 0, 1, 0, seam);
    mesh.add_periodicity(seam);

    const QGauss<1> gauss(k + 1);
    const FE_DGQArbitraryNodes<1> element(gauss);
    DoFHandler<1> dofs(mesh);
    dofs.distribute_dofs(element);
    Data::AdditionalData options;
    options.tasks_parallel_scheme = Data::AdditionalData::none;
    options.mapping_update_flags_inner_faces = update_values | update_normal_vectors;
    Data data;
    data.reinit(MappingQ1<1>(), dofs, AffineConstraints<double>(), gauss, options);

    const double h = 2 * numbers::PI / count;
    const auto place = [&](unsigned i) { return (i / (k + 1) + gauss.point(i % (k + 1))[0]) * h; };
    Field u;
    data.initialize_dof_vector(u);
    for (unsigned i = 0; i < u.size(); i++)
        u[i] = std::exp(std::sin(place(i)));
    std::cout << take_steps<k>(u, data, h, steps) << '\n';
    std::ofstream file(path);
    for (unsigned i = 0; i < u.size(); i++)
        file << std::setprecision(17) << place(i) << ',' << u[i] << '\n';
}

int main(int argc, char **argv) {
    const int k = argc == 5 ? std::stoi(argv[1]) : 0;
    if (k != 1 && k != 3 && k != 8) {
        std::cerr << "usage: peer 1|3|8 CELLS STEPS FILE\n";
        return 2;
    }
    MultithreadInfo::set_thread_limit(1);
    (k == 1 ? run<1> : k == 3 ? run<3> : run<8>)(std::stoi(argv[2]), std::stol(argv[3]), argv[4]);
}
