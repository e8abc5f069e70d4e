"""cfl, the sweep of spectrum, and the warnings about unstable steps."""

import xml.etree.ElementTree as ElementTree
from fractions import Fraction

from driver import Case


def ends(ball):
    return Fraction(ball["mid"]) - Fraction(ball["rad"]), Fraction(ball["mid"]) + Fraction(
        ball["rad"]
    )


class Limits(Case):
    def test_known_limits(self):
        for options, known in [
            ("ssprk3 --degree 0..3", "1.256372663 0.409590115 0.209753578 0.130093808"),
            ("rk4 --degree 0..3", "1.392646782 0.464215594 0.235197595 0.145393894"),
            ("rk4 --degree 0..3 --flux central", "2.828427125 0.707106781 0.349998338 0.213031018"),
            ("lsrk54 --degree 0..3 --mass lobatto", "1.583285960 0.682998940 0.406600385"),
        ]:
            rows = self.json("cfl --digits 12 --rk " + options)["rows"]
            self.assertEqual(len(rows), len(known.split()))
            for row, value in zip(rows, known.split()):
                self.assert_digits(row["limit"], value, 12)

    def test_limits_in_closed_form(self):
        for options, limit in [
            ("euler --degree 0", 1),
            ("ssprk2 --degree 1", Fraction(1, 3)),
            ("euler --degree 0 --flux lf:1/3", Fraction(1, 3)),  # long waves
            ("euler --degree 0 --flux lf:4 --speed -2", Fraction(1, 2)),
            ("ssprk104 --degree 0", 6),
            ("euler --degree 0 --matrix '0,0;0,1' --flux lf:2", Fraction(1, 2)),
        ]:
            lower, upper = ends(self.json("cfl --digits 30 --rk " + options)["limit"])
            self.assertTrue(lower <= limit <= upper < lower + Fraction(1, 10**29), options)

    def test_the_witness_is_unstable(self):
        result = self.json("cfl --rk ssprk3 --degree 16 --digits 6")
        witness = result["witness"]
        z = complex(*(float(witness["eigenvalue"][p]["mid"]) for p in ("re", "im")))
        z *= float(witness["cfl"]["mid"]) * (1 + 1e-6)
        self.assertGreater(abs(1 + z + z**2 / 2 + z**3 / 6), 1)
        self.assertAlmostEqual(
            float(result["times_2k_plus_1"]["mid"]) / float(result["limit"]["mid"]), 33, 4
        )
        others = self.json(f"spectrum --degree 16 --theta {witness['theta']['mid']}")["eigenvalues"]
        self.assertLess(
            min(
                abs(float(v["re"]["mid"]) - float(witness["eigenvalue"]["re"]["mid"]))
                for v in others
            ),
            1e-3,
        )

    def test_zero_limits(self):
        for options, reason in [
            ("ssprk2 --degree 2", "1/4 y^4"),
            ("taylor:5 --degree 3", "theta^8"),
            ("euler --degree 0 --flux central", "no dissipation"),
        ]:
            result = self.json("cfl --rk " + options)
            self.assertEqual(result["limit"], {"mid": "0", "rad": "0"})
            self.assertIn(reason, result["reason"])
            self.assertEqual(
                result["practical"]["limit"],
                self.json(f"cfl --rk {options} --growth 1e-6")["limit"],
            )

    def test_no_limit(self):
        for options in ("backward-euler", "crank-nicolson --flux central"):
            self.assertTrue(self.json("cfl --degree 3 --rk " + options)["unconditional"])

    def test_a_double_eigenvalue(self):
        result = self.json("cfl --degree 1 --rk rk4 --matrix '0,2;6,0' --flux lf:12")
        # The eigenvalue -6 M at theta = 0 meets the end of rk4's real interval.
        self.assert_digits(result["limit"], f"{2.785293563405282 * 12**0.5 / 72:.13f}")

    def test_the_gate(self):
        self.assertIn("is stable", self.text("cfl --rk ssprk3 --degree 3 --cfl 0.9/7"))
        result = self.json("cfl --rk ssprk3 --degree 4 --cfl 0.9/9", 1)
        self.assertAlmostEqual(float(result["growing_mode"]["growth"]["mid"]), 0.50538, 4)
        self.assertIn("UNSTABLE", self.text("cfl --rk ssprk2 --degree 2 --cfl 0.01", 1))

    def test_the_gate_on_the_limit_itself(self):
        for options in ("euler --degree 0 --cfl 1", "ssprk2 --degree 1 --cfl 1/3"):
            self.assertTrue(self.json("cfl --rk " + options)["stable"])
            self.assertFalse(self.json(f"cfl --rk {options}+1e-28", 1)["stable"])

    def test_tables_are_rounded_down(self):
        line = "cfl --rk ssprk3 --degree 1..2 --digits 4 --format "
        self.assertEqual(self.text(line + "csv").splitlines()[1], "1,0.4095,1.228,0.8191")
        self.assertIn("    0.2097, /* k = 2 */", self.text(line + "c"))


class Tableaux(Case):
    def limit(self, text, code=0, more=""):
        (self.dir / "method.txt").write_text(text)
        return self.json(f"cfl --degree 3 --digits 9 --tableau method.txt {more}", code)

    def test_layouts(self):
        for text in [
            "0 |\n1/2 | 1/2\n1/2 | 0 1/2\n1 | 0 0 1\n----+------\n | 1/6 1/3 1/3 1/6\n",
            "# rk4\n0,0,0,0\n0.5,0,0,0\n0,0.5,0,0\n0,0,1,0\n1/6,1/3,1/3,1/6\n",
            "1/2\n0 1/2\n0 0 1\n0.1666666667 0.3333333333 0.3333333333 0.1666666667\n",
            "Classical\n0;0;0;0;0\n0,5;0,5;0;0;0\n0,5;0;0,5;0;0\n1;0;0;1;0\n;1/6;1/3;1/3;1/6\n",
        ]:
            result = self.limit(text)
            self.assertEqual(result["linear_order"], 4, text)
            self.assert_digits(result["limit"], "0.145393894", 9)

    def test_implicit_methods(self):
        gauss = self.limit("1/4 1/4-sqrt(3)/6\n1/4+sqrt(3)/6 1/4\n1/2 1/2\n")
        self.assertEqual((gauss["linear_order"], gauss["unconditional"]), (4, True))
        self.assertFalse(self.limit("1/4\n1\n", more="--growth 1e-3")["unconditional"])

    def test_faults_are_named(self):
        for text, message in [
            ("1\n1/2 0.51\n", "do not sum to 1"),
            ("", "no numbers"),
            ("0\n0.9 1\n1/2 1/2\n", "line 2: c is 0.9"),
            ("1\n1/4 x\n1/6 1/6 2/3\n", "line 2: 'x' is not a number"),
        ]:
            (self.dir / "method.txt").write_text(text)
            self.refused("cfl --degree 1 --tableau method.txt", message)
        result = self.run_program("cfl --degree 1 --rk ssprk3 --order 4", 1)
        self.assertIn("linear order is 3", result.stderr)


class Sweep(Case):
    def test_spectral_radius(self):
        for k, radius in enumerate("2.0000 6.0000 11.8424 19.1569 27.8419 37.8247".split()):
            self.assert_digits(
                self.json(f"spectrum --degree {k} --sweep 1")["spectral_radius"], radius
            )

    def test_points_per_wavelength(self):
        # For k = 0 the phase error is 1 - sin(theta)/theta, which is 1 - 3/pi at theta = pi/6.
        result = self.json("spectrum --degree 0 --phase-error 0.04507034145")
        self.assertAlmostEqual(result["points_per_wavelength"][0]["points"], 12, 4)
        self.assert_digits(result["sweep"][-1]["dissipation"], "-2.000000")

    def test_plot(self):
        self.text("spectrum --degree 2 --rk rk4 --plot s.svg")
        words = "".join(ElementTree.parse(self.dir / "s.svg").getroot().itertext())
        self.assertIn("rk4 at CFL 0.2352", words)


class Warnings(Case):
    def test_an_unstable_step_is_named(self):
        line = " --degree 2 --cells 10 --domain 0,1 --initial x --rk ssprk3 --cfl "
        for command in ("solve", "exact", "converge"):
            self.assertIn("unstable", self.run_program(command + line + "0.21 --time 0.21").stderr)
            self.assertEqual(self.run_program(command + line + "0.2097 --time 0.2097").stderr, "")

    def test_overflow_is_an_error(self):
        result = self.run_program(
            "solve --degree 4 --cells 40 --initial x --rk ssprk3 --cfl 0.1 --time 30", 2
        )
        self.assertIn("overflowed", result.stderr)
        self.assertEqual(result.stdout, "")
