"""Help, and one clear message with exit code 2 for bad input."""

import re

from driver import Case

RUN = "--degree 1 --cells 4 --initial "


class Usage(Case):
    def test_each_command_has_an_example_that_runs(self):
        commands = re.findall(r"^  ([a-z-]+)  ", self.text("--help"), re.M)
        self.assertGreaterEqual(len(commands), 9)
        for command in commands:
            example = self.text(command + " --help").split("Example:\n  dgcert ")[1]
            self.assertTrue(example.startswith(command))
            if not command.startswith("check") and command != "reference":
                self.text(example)

    def test_version(self):
        self.assertRegex(self.text("--version"), r"^dgcert \d+\.\d+\.\d+\n$")

    def test_a_syntax_error_has_a_caret(self):
        self.refused("exact " + RUN + "'sin(x)+*2'", "\n    sin(x)+*2\n           ^\n")

    def test_singular_data(self):
        for command in ("exact", "solve", "converge"):
            self.refused(f"{command} {RUN}'1/(x-1)' --json", "divides by zero at x = 1")

    def test_options(self):
        self.refused("exact " + RUN + "x --cells 0", "--cells: must be at least 1")
        self.refused("exact " + RUN + "x --cells 2.5", "not a whole number")
        self.refused("exact " + RUN + "x --degre 2", "no option --degre; did you mean --degree?")
        self.refused("exact " + RUN + "x --json=yes", "takes no value")
        self.refused("exact " + RUN, "--initial needs a value")
        self.refused("exact " + RUN + "x y", "unexpected 'y'")
        self.refused("exact --cells 4 --initial x", "--degree is required")
        self.refused("exact --cells 4 --degree 1", "--initial: is required")
        self.refused("converge " + RUN + "x --cells 8,4", "must ascend")
        self.refused("rule --points 3", "rule needs gauss|")
        self.refused("rule lobatto --points 1", "two points")
        self.refused("solve " + RUN + "x --kernel fast", "--kernel: 'fast' is not one of")
        self.refused("exatc", "did you mean exact?")
        self.refused("verify nothing", "no claim matches")
        self.refused("", "no command")
