"""Questions that are too large, writes that fail, and text that must stay text."""

import json
import os
import resource
import subprocess
import xml.dom.minidom

from driver import PROGRAM, Case

RUN = "--degree 3 --cells 16 --initial 'sin(x)'"


def limited(kind, size):
    return {"preexec_fn": lambda: resource.setrlimit(kind, (size, size))}


SMALL = limited(resource.RLIMIT_AS, 512 << 20)


class Limits(Case):
    def test_a_question_past_a_limit_is_refused_by_name(self):
        for options, message in [
            ("--degree 100000", "limit of 64"),
            ("--cells 1e12", "limit"),
            ("--time 1e300", "limit"),
            ("--digits 1e9", "limit of 1000"),
            ("--rk rk4 --steps 1e18", "limit"),
            ("--cells 1048576 --degree 32", "memory limit"),
        ]:
            for command in "exact", "solve", "converge":
                with self.subTest(command=command, options=options):
                    self.refused(f"{command} {RUN} {options}", message, **SMALL)
        self.refused(f"solve {RUN} --rk rk4 --steps 1e14", "one day", **SMALL)
        self.refused("rule gauss --points 10001", "limit of 10000", **SMALL)

    def test_formulas_that_have_no_answer(self):
        for formula, message in [
            ("9^9^9^9", "--initial"),
            ("sin(1/(x-1))", "x = 1"),
            ("(" * 100000, "limit of 10000"),
            ("(" * 201 + "x" + ")" * 201, "limit of depth 200"),
        ]:
            for command in "exact", "solve":
                with self.subTest(command=command, formula=formula[:20]):
                    self.refused(
                        f"{command} --degree 2 --cells 8 --initial '{formula}'", message, **SMALL
                    )

    def test_questions_at_the_limits_are_answered(self):
        for options in [
            "--degree 32 --cells 2 --initial x",
            "--degree 1 --cells 2 --initial x --digits 1000",
            "--degree 1 --cells 2 --initial '" + "(" * 199 + "x" + ")" * 199 + "'",
            "--degree 1 --cells 2 --initial " + "x+" * 4999 + "10",
        ]:
            self.assertIn("errors", self.json(f"exact {options}", **SMALL))

    def test_an_endless_file(self):
        self.refused("check /dev/zero --initial x", "limit")
        self.refused("check /dev/zero --initial x", "limit", **SMALL)


class Faults(Case):
    def test_a_full_disk_leaves_the_old_file_whole(self):
        (self.dir / "u.csv").write_text("old")
        self.refused(
            f"solve {RUN} --output u.csv", "cannot write", **limited(resource.RLIMIT_FSIZE, 100)
        )
        self.assertEqual([(p.name, p.read_text()) for p in self.dir.iterdir()], [("u.csv", "old")])

    def test_a_full_disk_leaves_all_reference_files_whole(self):
        (self.dir / "cfl.json").write_text("old")
        self.refused("reference .", "cannot write", **limited(resource.RLIMIT_FSIZE, 40000))
        self.assertEqual(
            [(p.name, p.read_text()) for p in self.dir.iterdir()], [("cfl.json", "old")]
        )

    def test_a_file_is_replaced_and_never_rewritten(self):
        """So a kill at any moment leaves the old file or the new one."""
        (self.dir / "u.csv").write_text("old")
        os.link(self.dir / "u.csv", self.dir / "before")
        self.text(f"solve {RUN} --output u.csv")
        self.assertEqual((self.dir / "before").read_text(), "old")
        self.assertIn("cell,c0", (self.dir / "u.csv").read_text())

    def test_a_failed_write_to_standard_output_is_an_error(self):
        with open("/dev/full", "w") as full:
            result = self.run_program("rule gauss --points 3", 2, stdout=full)
        self.assertIn("standard output", result.stderr)

    def test_names_stay_text(self):
        name = '<b>&"*/\\\udcff'
        os.mkdir(self.dir / name[:-3])
        line = [PROGRAM, "verify", "reference.files", "--reference", name, "--json"]
        line += ["--junit", "j.xml", "--report", "r"]
        result = subprocess.run(line, cwd=self.dir, capture_output=True)
        self.assertIn('<b>&"*/\\', json.dumps(json.loads(result.stdout)).replace('\\"', '"'))
        self.assertIn("&lt;b&gt;&amp;", xml.dom.minidom.parse(str(self.dir / "j.xml")).toxml())
        self.assertNotIn("<b>&", (self.dir / "r/index.html").read_text())

    def test_progress_shows_on_a_terminal_only(self):
        line = f"solve {RUN} --kernel plain --rk rk4 --steps 6e6"
        terminal, follower = os.openpty()
        process = subprocess.Popen(
            [PROGRAM, *line.replace("'", "").replace("6e6", "1e9").split()], stderr=follower
        )
        os.close(follower)
        shown = os.read(terminal, 100)
        process.kill()
        process.wait()
        os.close(terminal)
        self.assertIn(b"stepping", shown)
        self.assertEqual(self.run_program(line.replace("6e6", "2e6")).stderr, "")
