"""solve and converge."""

from driver import Case


class Solve(Case):
    def test_it_says_what_it_chose(self):
        line = "solve --degree 2 --cells 40 --initial 'sin(x)^6'"
        self.assertRegex(self.text(line), r"77 steps of taylor:8 with dt = 0\.01298\d* \(chosen\)")
        self.assertAlmostEqual(self.json(line)["errors"]["average"]["l2"] / 1.520639112e-5, 1, 6)

    def test_the_default_step_is_stable(self):
        for options in [
            "--degree 0",
            "--degree 9 --flux central",
            "--degree 32 --time 0.1",
            "--degree 3 --flux lf:20",
            "--degree 4 --mass lobatto --speed -7",
        ]:
            errors = self.json(f"solve --cells 16 --initial 'step(x-2)' {options}")["errors"]
            self.assertLess(errors["solution"]["l2"], 0.5)

    def test_implicit_methods_are_for_the_certified_side(self):
        line = "--degree 1 --cells 8 --initial 'sin(x)' --rk crank-nicolson --steps 4"
        self.refused("solve " + line, "explicit methods only")
        self.assertEqual(self.json("exact " + line)["steps"], 4)


class Converge(Case):
    LINE = "converge --degree 2 --initial 'sin(x)^6' --cells 40,80,160,320"

    def test_the_true_rows_of_table_1(self):
        text = self.text(self.LINE)
        self.assertRegex(text, r"average l1 +40 +1\.279652707e-5 +1\.2797e-05")
        self.assertRegex(text, r"average l2 +40 +1\.520639112e-5")
        self.assertRegex(text, r"average max +40 +2\.883463050e-5")
        self.assertRegex(text, r"320 +4\.265846808e-10 +4\.99 +4\.2658e-10 +4\.99 +5")

    def test_json(self):
        rows = self.json(self.LINE)["rows"]
        self.assertEqual([row["cells"] for row in rows], [40, 80, 160, 320])
        self.assert_digits(rows[0]["certified"]["average"]["max"], "2.883463050e-5")
        orders = rows[-1]["orders"]
        self.assertEqual([mode["l2"]["predicted"] for mode in orders["modes"]], [5, 4, 3])
        self.assertTrue(
            all(row["holds"] and row["deviation"] < row["bound"] < 1e-9 for row in rows)
        )

    def test_hidden_orders_are_named(self):
        self.assertIn("(time error)", self.text(self.LINE + " --rk ssprk3 --cfl 0.2"))
        self.assertIn(
            "(rounding)", self.text("converge --degree 3 --initial sin(x) --cells 400,800")
        )

    def test_a_slow_transient_is_named(self):
        self.assertIn(
            "nonphysical modes have only decayed",
            self.text("converge --degree 5 --initial sin(x) --cells 8,16"),
        )


class Kernels(Case):
    def test_threads_change_no_bit(self):
        for flux in "upwind", "central":
            line = f"solve --degree 3 --cells 20001 --initial x --time 0.002 --flux {flux}"
            one, two = (self.json(f"{line} --coefficients --threads {t}") for t in (1, 2))
            self.assertEqual(one, two)

    def test_a_polynomial_with_no_horner_form_goes_to_the_plain_kernel(self):
        line = "solve --degree 1 --cells 8 --initial x --kernel portable --rk poly:1,1,1/2,"
        self.assertEqual(self.json(line + "0,1/16")["kernel"], "plain")
        self.assertEqual(self.json(line + "1/6")["kernel"], "portable")
