"""verify and reference."""

import json
import shutil

from driver import ROOT, Case


class Verify(Case):
    def test_lines_and_totals(self):
        lines = self.text("verify symbol.matrix 'basis.l*'").splitlines()
        self.assertRegex(lines[0], r"^proved +basis\.legendre +k = 0\.\.40$")
        self.assertEqual(lines[-1], "2 passed, 0 failed")

    def test_table_1(self):
        (claim,) = self.json("verify table.1")["claims"]
        self.assertEqual(
            (claim["source"], claim["status"], claim["holds"]), ("Table 1", "refuted", True)
        )
        misprints = [row[:3] for row in claim["details"] if "MISPRINTED" in row]
        self.assertEqual(misprints, [["2", "40", norm] for norm in ("l1", "l2", "max")])

    def test_list(self):
        ids = [claim["id"] for claim in self.json("verify --list")["claims"]]
        self.assertEqual(len(ids), len(set(ids)))
        self.assertIn("eigenvalue.dissipation", ids)


class Reference(Case):
    def edited(self, name, old, new):
        shutil.copytree(ROOT / "reference", self.dir / "copy", dirs_exist_ok=True)
        path = self.dir / "copy" / name
        self.assertIn(old, path.read_text())
        path.write_text(path.read_text().replace(old, new, 1))

    def test_regenerating_gives_the_same_bytes(self):
        self.text("reference new/dir")
        names = sorted(path.name for path in (ROOT / "reference").iterdir())
        self.assertEqual(sorted(path.name for path in (self.dir / "new/dir").iterdir()), names)
        for name in names:
            stored = (ROOT / "reference" / name).read_bytes()
            self.assertEqual((self.dir / "new/dir" / name).read_bytes(), stored, name)
            if name.endswith(".json"):
                self.assertEqual(json.loads(stored)["format_version"], 1)

    def test_one_edited_digit_fails_verify_by_name(self):
        self.edited("eigenvalues.json", "0.42155939242245055902", "0.42155939242245055912")
        text = self.text("verify reference.files --reference copy", 1)
        self.assertRegex(text, r"^failed .*eigenvalues\.json: upwind\[degree=3\]\.alpha is")
        self.assertTrue(text.endswith("0 passed, 1 failed\n"))

    def test_an_edited_header_and_a_windows_copy(self):
        self.edited("dgcert_reference.h", "8.8888888888888884e-01", "8.8888888888888885e-01")
        path = self.dir / "copy" / "rules.json"
        path.write_bytes(path.read_text().replace("\n", "\r\n").encode("utf-16"))
        self.assertIn(
            "dgc_gauss_3_weights[1]", self.json("reference copy --check", 1)["difference"]
        )

    def test_a_missing_directory(self):
        self.refused("reference absent --check", "No such file")
