"""Users' quadrature tables and error tables."""

from driver import Case
from nodal import gauss, lobatto


class Rules(Case):
    def ours(self, rule, points):
        rows = self.text(f"rule {rule} --points {points} --format csv").splitlines()[1:]
        return [tuple(map(float, row.split(","))) for row in rows]

    def judge(self, rows, options="", code=0):
        (self.dir / "rule").write_text("".join(f"{x!r} {w!r}\n" for x, w in rows))
        return self.json(f"check-rule rule {options}", code)

    def test_tables_computed_elsewhere_are_identified(self):
        for rule, exactness in [(gauss, 11), (lobatto, 9)]:
            rows = list(zip(*rule(6)))
            for table in rows, rows[::-1], [((x + 1) / 2, w / 2) for x, w in rows]:
                result = self.judge(table)
                self.assertEqual((result["rule"], result["exactness"]), (rule.__name__, exactness))

    def test_large_tables_pass(self):
        for rule in "gauss", "lobatto", "radau-left":
            result = self.judge(self.ours(rule, 2000), f"--rule {rule}")
            self.assertLessEqual(result["max_ulps"], 0.5)

    def test_a_wrong_14th_digit_is_named(self):
        rows = self.ours("gauss", 5)
        rows[2] = (rows[2][0], rows[2][1] + 1e-14)
        result = self.judge(rows, code=1)
        self.assertRegex(result["faults"][0], "line 3: the weight .* place 14")
        self.assertAlmostEqual(result["max_ulps"], 1e-14 * 2**53, delta=1)

    def test_a_wrong_declaration_is_named(self):
        for declared, true in [("gauss", "lobatto"), ("radau-right", "radau-left")]:
            result = self.judge(self.ours(true, 4), f"--rule {declared}", 1)
            self.assertEqual(result["rule"], true)
            self.assertIn(f"declared {declared}, but it is {true}", result["faults"][0])

    def test_another_rule_fails_and_shows_its_exactness(self):
        three_eighths = [(-1, 0.25), (-1 / 3, 0.75), (1 / 3, 0.75), (1, 0.25)]
        self.assertEqual(self.judge(three_eighths, code=1)["exactness"], 3)

    def test_one_column_is_refused(self):
        (self.dir / "rule").write_text("0.5\n0.25\n")
        self.refused("check-rule rule", "weight")


class Errors(Case):
    PROBLEM = "--degree 1 --initial 'sin(x)' --domain 0,2*pi --rk rk4 --cfl 0.1"

    def test_a_table_by_cells_or_by_width(self):
        errors = {
            n: self.json(f"solve {self.PROBLEM} --cells {n}")["errors"]["average"]["max"]
            for n in (10, 20)
        }
        by_cells = "N error order\n" + f"10 {errors[10]:.4e} -\n20 {errors[20]:.4e} 2.9\n"
        by_width = "h,err\n" + "".join(f"{6.283185 / n:.4f},{e:.4e}\n" for n, e in errors.items())
        for text in by_cells, by_width:
            (self.dir / "table").write_text(text)
            rows = self.json(f"converge {self.PROBLEM} --against table")["rows"]
            self.assertEqual([row["cells"] for row in rows], [10, 20])
            for (entry,) in (row["against"] for row in rows):
                self.assertEqual(entry["error"], "average max")
                self.assertAlmostEqual(entry["ratio"], 1, 3)

    def test_a_width_that_fits_no_mesh_is_refused(self):
        (self.dir / "table").write_text("h error\n0.5000 1e-3\n0.2500 2e-4\n")
        self.refused(f"converge {self.PROBLEM} --against table", "line 2")
