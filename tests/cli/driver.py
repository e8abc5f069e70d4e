"""Runs the program as a user does, and reads what it prints."""

import json
import os
import shlex
import subprocess
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("DGCERT", str(ROOT / "build" / "dgcert"))
SANITIZED = os.environ.get("DGCERT_SANITIZED") == "ON"


class Case(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.dir = Path(scratch.name)

    def run_program(self, line, code=0, **options):
        words = shlex.split(line) if isinstance(line, str) else line
        options.setdefault("stdout", subprocess.PIPE)
        result = subprocess.run(
            [PROGRAM, *words],
            cwd=self.dir,
            stderr=subprocess.PIPE,
            text=True,
            timeout=900,
            **options,
        )
        self.assertEqual(result.returncode, code, f"{line!s:.300}\n{result.stdout}{result.stderr}")
        # A sanitizer's report also ends with exit code 1.
        self.assertNotRegex(result.stderr, "Sanitizer|runtime error")
        return result

    def text(self, line, code=0):
        return self.run_program(line, code).stdout

    def json(self, line, code=0, **options):
        return json.loads(self.run_program(line + " --json", code, **options).stdout)

    def refused(self, line, message, **options):
        result = self.run_program(line, 2, **options)
        self.assertEqual(result.stdout, "")
        self.assertEqual(result.stderr.count("dgcert:"), 1, result.stderr)
        self.assertIn(message, result.stderr)

    def assert_digits(self, ball, known, digits=20):
        """The ball is good to the digits, and meets a value known to its last printed place."""
        mantissa, _, exponent = known.partition("e")
        place = Fraction(10) ** (int(exponent or 0) - len(mantissa.partition(".")[2]))
        mid, rad = Fraction(ball["mid"]), Fraction(ball["rad"])
        self.assertLessEqual(abs(mid - Fraction(known)), rad + place / 2, f"{ball} against {known}")
        self.assertLessEqual(rad, abs(mid) / 10**digits)
