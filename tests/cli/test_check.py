"""The verdict and the diagnosis of `check`, on a solver with planted faults."""

import math
import random
import shlex

from driver import Case
from nodal import Solver, gauss, legendre, to_float32

DATA = "--initial 'exp(sin(x))'"
DECLARED = f"{DATA} --rk rk4 --steps 40"


def table(rows):
    return "".join(",".join(map(repr, row)) + "\n" for row in rows)


class Checking(Case):
    def check(self, text, options=DECLARED, code=0):
        (self.dir / "u.csv").write_text(text)
        return self.json(f"check u.csv {options}", code)


class Verdict(Checking):
    def test_correct_solvers_pass_and_a_change_of_1e_9_fails(self):
        for changes, options in [
            ({}, ""),
            ({"rule": gauss, "degree": 4}, ""),
            ({"rule": gauss, "degree": 0}, ""),
            ({"speed": -1.5, "penalty": 0.5}, "--speed -3/2 --flux lf:1/2"),
            ({"lumped": True, "quadrature": 0}, "--mass lobatto --init interp:lobatto"),
        ]:
            with self.subTest(changes):
                solver = Solver(**changes)
                u = solver.run()
                result = self.check(solver.csv(u), f"{DECLARED} {options}")
                self.assertEqual(result["verdict"], "pass")
                self.assertLess(result["deviation"], result["bound"])
                u[5][0] += 1e-9 * math.e
                result = self.check(solver.csv(u), f"{DECLARED} {options}", 1)
                self.assertEqual((result["verdict"], result["explanations"]), ("fail", []))
                self.assertEqual(
                    (result["residual"]["where"], result["residual"]["cell"]), ("cell", 5)
                )

    def test_few_digits_pass_with_a_warning(self):
        solver = Solver()
        result = self.check("".join(f"{x:.8g} {u:.8g}\n" for _, x, u in solver.rows(solver.run())))
        self.assertGreater(result["bound"], 1e-8)
        self.assertIn("8 digits", " ".join(result["warnings"]))

    def test_tolerance(self):
        text = Solver(rk="ssprk3").csv()
        self.check(text, f"{DECLARED} --tolerance 1e-3")
        self.check(text, f"{DECLARED} --tolerance 1e-9", 1)

    def test_random_start(self):
        solver, generator = Solver(), random.Random(1)
        start = [[generator.uniform(-1, 1) for _ in solver.nodes] for _ in range(solver.cells)]
        (self.dir / "start.csv").write_text(solver.csv(start))
        options = "--from start.csv --rk rk4 --steps 40"
        self.check(solver.csv(solver.run(start)), options)
        result = self.check(solver.csv(Solver(penalty=0).run(start)), options, 1)
        self.assertEqual(result["explanations"][0]["options"], "--flux central")
        self.refused(f"check u.csv {options} {DATA}", "takes the place")

    def test_time_error_does_not_fail_a_correct_code(self):
        result = self.check(Solver().csv(), DATA, 3)
        self.assertIn("time error", result["summary"])
        self.assertEqual(result["explanations"][0]["options"], "--rk rk4 --steps 40")

    def test_the_error_is_split(self):
        result = self.check(Solver(quadrature=0).csv(), f"{DECLARED} --init interp:lobatto")
        exact = f"exact --degree 2 --cells 12 {DATA}"
        total = self.json(f"{exact} --rk rk4 --steps 40 --init interp:lobatto")
        for part, known in [("total", total), ("space", self.json(exact))]:
            norm = float(known["errors"]["solution"]["l2"]["mid"])
            self.assertAlmostEqual(result["error"][part] / norm, 1, 9)
        sizes = [result["error"][part] for part in ("initialisation", "time", "unexplained")]
        self.assertTrue(sizes[0] > 1e-5 > sizes[1] > 1e-10 > sizes[2], sizes)

    def test_weak_tests_are_called_weak(self):
        for solver, options, warning in [
            (Solver(time=math.pi, steps=80), f"{DATA} --time pi --steps 80", "direction"),
            (Solver(initial=lambda x: 2.0), "--initial 2 --steps 40", "constant"),
            (Solver(time=1e-4), f"{DATA} --time 1e-4 --steps 40", "time integrator"),
        ]:
            with self.subTest(warning):
                result = self.check(solver.csv(), f"{options} --rk rk4")
                self.assertIn(warning, " ".join(result["warnings"]))
        self.assertEqual(self.check(Solver().csv())["warnings"], [])

    def test_an_unstable_step_comes_first(self):
        (self.dir / "u.csv").write_text(Solver(time=8).csv())
        text = self.text(f"check u.csv {DECLARED} --time 8", 3)
        self.assertRegex(text, r"\AWarning: .*unstable")

    def test_nan_and_inf_fail_and_say_where(self):
        solver = Solver()
        for value, name in [(math.nan, "NaN"), (-math.inf, "Inf")]:
            u = solver.run()
            u[3][1] = value
            result = self.check(solver.csv(u), code=1)
            self.assertRegex(result["residual"]["text"], f"{name}.* cell 3.* line 12")

    def test_a_system_from_our_own_solver(self):
        problem = "--matrix '1,1;25,1' --initial 'sin(x)' --initial 'cos(2*x)' --rk rk4 --steps 300"
        self.text(f"solve --degree 2 --cells 9 {problem} --flux lf --output u.csv")
        self.assertEqual(self.json(f"check u.csv {problem} --flux lf")["verdict"], "pass")
        result = self.json(f"check u.csv {problem}", 1)
        self.assertEqual(result["explanations"][0]["options"], "--flux lf")


class Diagnosis(Checking):
    def explain(self, text, expected, options=DECLARED):
        """The fault is named, and whatever else is offered fits too."""
        offered = [e["options"] for e in self.check(text, options, 1)["explanations"]]
        self.assertIn(expected, offered)
        for changed in offered:
            words = shlex.split(options)
            if "--dt" in changed:
                at = words.index("--steps")
                words = words[:at] + words[at:][2:]
            self.check(text, f"{shlex.join(words)} {changed}")

    def test_single_faults(self):
        for changes, expected in [
            ({"penalty": 0}, "--flux central"),
            ({"penalty": 0.73}, "--flux lf:73/100"),
            ({"lumped": True}, "--mass lobatto"),
            ({"quadrature": 0}, "--init interp:lobatto"),
            ({"quadrature": 4}, "--init l2:gauss:4"),
            ({"rk": "ssprk3"}, "--rk ssprk3"),
            ({"extra_steps": 1}, "--time 41/40 --steps 41"),
            ({"extra_steps": -1}, "--time 39/40 --steps 39"),
            ({"speed": -1}, "--speed -1"),
            ({"rounded": to_float32}, "--float32"),
        ]:
            with self.subTest(expected):
                self.explain(Solver(**changes).csv(), expected)

    def test_pairs_of_faults(self):
        for changes, expected in [
            ({"lumped": True, "quadrature": 0}, "--mass lobatto --init interp:lobatto"),
            ({"penalty": 0, "rk": "ssprk3"}, "--flux central --rk ssprk3"),
            ({"penalty": 1.3, "speed": -1}, "--flux lf:13/10 --speed -1"),
            ({"penalty": 0, "rounded": to_float32}, "--flux central --float32"),
        ]:
            with self.subTest(expected):
                self.explain(Solver(**changes).csv(), expected)

    def test_faults_of_the_basis(self):
        solver = Solver()
        u = solver.run()
        scaled = [[c / math.sqrt(n + 0.5) for n, c in enumerate(cell)] for cell in solver.modes(u)]
        self.explain(table(scaled), "--basis legendre-orthonormal")
        self.explain(solver.csv([cell[::-1] for cell in u]), "--reversed")

    def test_a_broken_wrap_lives_at_the_seam(self):
        for outside in 0.0, 1.0:
            result = self.check(Solver(cells=24, outside=outside).csv(), code=1)
            self.assertEqual((result["explanations"], result["residual"]["where"]), ([], "seam"))

    def test_a_damped_mode_is_named(self):
        solver = Solver()
        u = solver.run()
        for cell, modes in zip(u, solver.modes(u)):
            for i, x in enumerate(solver.nodes):
                cell[i] -= 1e-3 * modes[2] * legendre(2, x)[0]
        result = self.check(solver.csv(u), code=1)
        self.assertEqual((result["explanations"], result["residual"]["mode"]), ([], 2))

    def test_three_faults_get_no_false_explanation(self):
        text = Solver(penalty=0, lumped=True, rk="ssprk3").csv()
        self.assertEqual(self.check(text, code=1)["explanations"], [])
