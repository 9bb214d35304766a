"""The problem that is solved is the one that was typed, and `show` says which."""

import json
import tempfile
import unittest
from pathlib import Path

from support.cases import assert_digits, berngal, report, run, solve

ENDS = "; u(0) = 0; u(1) = 1"
HEAT = "theta=(T-300)/100; k(T)=1+theta; T(0)=300; T(1)=400; "
FORMATS = ("table", "csv", "json", "markdown", "latex")
COMMANDS = (["solve"], ["solve", "-n", 3], ["system", "-n", 3], ["cond", "-n", 3], ["show"],
            ["check", "-"])


def every_command(text, *options):
    for command, *arguments in COMMANDS:
        yield berngal(command, "-e", text, *arguments, *options, input="0 1\n1 1\n")


def value(text, x, *options, key="u"):
    return solve(text, "--at", x, "-d", 10, *options)["points"][0][key]


def shown(text, *options):
    done = berngal("show", "-", *options, input=text)
    assert done.returncode == 0, done.stderr
    return done.stdout


class Scope(unittest.TestCase):
    def test_a_parameter_reaches_the_definitions_of_the_body(self):
        assert_digits(value(HEAT + "k(T) T''+k'(T) T'^2=0", "1/2"),
                      "358.11388300841897")  # 200 + 100 sqrt(5/2)
        assert_digits(value(HEAT + "T''=k(300)", "1/2"), "349.8750000000")
        self.assertEqual(value("w=u^2; f(u)=w; u''=f'(u)" + ENDS, "1/2", "-n", 4, "--rational"),
                         "1961/4944")

    def test_a_coefficient_that_happens_to_be_constant_still_has_values(self):
        text = "eps = 1; p = 1 + eps x; (p u')' = 0; u(0) = 0; p(1/2) u'(1/2) = 1"
        for setting in ("eps=0", "p=1"):
            assert_digits(value(text, "1/2", "--set", setting), "0.5000000000")

    def test_points_do_not_fall_back_on_a_hidden_builtin(self):
        done = run("gamma(s) = s/4; u'' = gamma(x)" + ENDS, "--at", "gamma(2)")
        self.assertEqual((done.returncode, done.stdout), (2, ""))
        self.assertIn("'gamma'", done.stderr)


class Notes(unittest.TestCase):
    FORGOTTEN = "theta''=SH*theta^2; theta(0)=1; theta'(1)=0"

    def test_an_unusual_variable_is_named_by_every_command_and_format(self):
        for form in FORMATS:
            for done in every_command(self.FORGOTTEN, "-f", form):
                with self.subTest(done.args):
                    self.assertEqual(done.returncode, 0, done.stderr)
                    self.assertIn("'SH' is not defined, so it was taken for the variable",
                                  done.stderr)

    def test_the_answer_is_kept(self):
        self.assertEqual(solve(self.FORGOTTEN), solve(self.FORGOTTEN.replace("SH", "x")))

    def test_other_doubtful_readings(self):
        for text, words in (("a = 5; b = a; f(a) = a + b; u'' = f(3)", "keeps its defined value"),
                            ("k(u) = 1 + u; k u'' + k' u'^2 = 0", "read as k'(u)"),
                            ("d = 3; u'' = 2d-1", "marks the exponent")):
            done = run(text + ENDS)
            self.assertEqual(done.returncode, 0)
            self.assertIn(words, done.stderr)

    def test_silence(self):
        for text, *options in (["u'' = r" + ENDS], ["u''(SH) = SH" + ENDS], [self.FORGOTTEN, "-q"],
                               ["a = 5; f(a) = a; u'' = f(1d-3)" + ENDS]):
            done = run(text, *options)
            self.assertEqual((done.returncode, done.stderr), (0, ""))


class Conditions(unittest.TestCase):
    def test_no_command_answers(self):
        for conditions, status, words in (
                ("u(0)=u(1); u(1)=u(0)", 3,
                 "line 1, column 21: this condition only repeats the one at line 1, column 10"),
                ("u(0)=u(1); u(1)=u(0)+1", 3, "column 21: this condition contradicts"),
                ("u(0)=u(0); u(1)=0", 2, "column 10: this condition is void"),
                ("u(0)=1; 0*u(1)=0", 2, "column 18: this condition is void")):
            for done in every_command("u''=u+x; " + conditions):
                with self.subTest(done.args):
                    self.assertEqual((done.returncode, done.stdout), (status, ""))
                    self.assertIn(words, done.stderr)

    def test_conditions_that_barely_differ_are_solved(self):
        assert_digits(value("u'' = 2; u(0) = u(1); u(1) = (1 + 1e-40) u(0)", "1/2"),
                      "-0.2500000000")


class Folding(unittest.TestCase):
    """Terms cancel as they are read. That must neither hide a value that is
    undefined, nor keep a sound problem from its answer."""

    TWICE = "log(2 {0}) - log({0}) + {0} = 1"

    def test_sound_problems_are_solved(self):
        for text, x, key, truth in (
                ("u'' = step(log(2x) - log(x) + x - 1); u(0.1) = u(2) = 0", "1", "u",
                 "-0.4387399766"),
                ("u'' = log(2x) - log(x); u(1) = u(2) = 0", "3/2", "u", "-0.08664339757"),
                ("p(x) = x log(x); u'' = 0; u(0) = 1 + p(0); u(1) = 0", "0", "u", "1.000000000"),
                ("p(s) = s gamma(s); u'' = 0; u(0) = p(3); u(1) = 0", "0", "u", "6.000000000"),
                ("u'' = sign((x + 10^-60)^2 - x^2); u(0) = u(pi) = 0", "1", "u", "-1.070796327"),
                ("-u'' = step(x - 1/2)'; u(0) = u(1) = 0", "1/2 - exp(-200)", "du",
                 "0.5000000000")):
            with self.subTest(text):
                assert_digits(value(text, x, key=key), truth)

    def test_undefined_values_are_refused(self):
        for text in ("u'' = log(-u) - log(u)" + ENDS,
                     *(f"{p}; u'' = 0; u(0) = p(0); u(1) = 0" for p in (
                         "p(x) = x gamma(x)", "p(s) = s gamma(s)", "p(u) = w; w = u gamma(u)",
                         "p(s) = q(s, s); q(a, b) = a gamma(b)", "p(s) = log(s) - log(2s)"))):
            for degree in ([], ["-n", 4]):
                with self.subTest(text, degree=degree):
                    done = run(text, *degree)
                    self.assertEqual((done.returncode, done.stdout), (2, ""))
                    self.assertRegex(done.stderr, "not real and finite|not a finite real number")

    def test_borderline_problems_are_right_or_refused_for_their_cause(self):
        undefined = "not real and finite"
        for text, x, key, truth, cause in (
                (self.TWICE.format("u''") + "; u(0) = u(1) = 0", "1/2", "u", "-0.03835660243",
                 undefined),
                (self.TWICE.format("u(0)") + "; u'' = 0; u(1) = 1", "0", "u", "0.3068528194",
                 undefined),
                (self.TWICE.format("u'(0)") + "; u'' = 0; u(1) = 1", "0", "du", "0.3068528194",
                 undefined),
                ("u'' = sign((x + 10^-6000)^2 - x^2); u(0) = u(pi) = 0", "1", "u", "-1.070796327",
                 "cannot be told from zero"),
                ("u'' = (log(3abs(x) + x) - log(abs(x)))'; u(-1) = u(1) = 0", "0", "u",
                 "-0.3465735903", undefined),
                ("-u'' = step(x - 1/2)'; u(0) = u(1) = 0", "1/2 - exp(-20000)", "du",
                 "0.5000000000", "a break that cannot be told from it")):
            for degree in ([], ["-n", 4])[:1 if "step" in text else 2]:
                with self.subTest(text, degree=degree):
                    done = run(text, "--at", x, "-d", 10, *degree)
                    if done.returncode == 0:
                        point, = json.loads(done.stdout)["results"][0]["points"]
                        assert_digits(point[key], truth)
                    else:
                        self.assertIn(done.returncode, (2, 3))
                        self.assertIn(cause, done.stderr)


class Show(unittest.TestCase):
    LAYERS = "p = 1 + 2 step(x - c); c = 1/2; -(p u')' = u^2; guess = x; breaks = c/2" + ENDS

    def test_json(self):
        self.assertEqual(report("show", self.LAYERS, "--set", "c=2/3"), {
            "format": 1, "problem": self.LAYERS, "set": ["c=2/3"], "variable": "x",
            "unknowns": ["u"], "from": "0", "to": "1", "linear": False, "definitions": [],
            "equations": ["-((1 + 2*step(x - 2/3))*u')' = u^2"],
            "conditions": ["u(0) = 0", "u(1) = 1"], "breaks": ["1/3", "2/3"], "guess": "x",
            "segments": [{"from": "0", "to": "1/3", "equation": "-u'' = u^2", "flux": "u'"},
                         {"from": "1/3", "to": "2/3", "equation": "-u'' = u^2", "flux": "u'"},
                         {"from": "2/3", "to": "1", "equation": "-3*u'' = u^2", "flux": "3*u'"}]})

    def test_other_formats_and_a_file(self):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "shown"
            for form in FORMATS:
                self.assertEqual(shown(self.LAYERS, "-f", form, "-o", path), "")
                self.assertIn("step(x - 1/2)", path.read_text())

    def assert_reads_back(self, text):
        again = shown(text)
        self.assertEqual(shown(again).splitlines()[0], again.splitlines()[0])
        for first, second in zip(*(solve(t, "-d", 12, "--points", 4, "--proof", "off")["points"]
                                   for t in (text, again)), strict=True):
            self.assertEqual(first.keys(), second.keys())
            for key in first:
                assert_digits(first[key], second[key])
        return again

    def test_it_reads_back(self):
        for text in (
                self.LAYERS,
                "-u'' = step(x - 1/3)' + abs(cos(x) - x)" + ENDS,
                "u'' = gamma(1 + x)'''" + ENDS,
                "u'' = (-2)^3 x^-2^-1 - -x/(2/3) + (1/2)^x - 2^-x (1 - (x - e))/(x/(1 + x))^2"
                "; u(1) = u(2) = 1e-9",
                "u'' = cot(1 + x) + log10(2 + x) + min(x, 1/3) + cbrt(1 + x)^2^2" + ENDS,
                "exp(u) = u''; c = u(0); exp(c) = 2; u(pi/4) = u'(pi/4)^2/9",
                "gamma'' = Gamma(1 + t); gamma(0) = gamma(1) = 0",
                "x'' = x; x(0) = 1; x(1) = 0; exact(s) = sinh(1 - s)/sinh(1)",
                "a1''(lambda) = lambda; a1(0) = 0; a1(1) = 2 a1'(0)",
                "(r T)'' = 0; T(1/4) = 1; T(1) = 0"):
            with self.subTest(text):
                self.assert_reads_back(text)

    def test_a_shared_graph_stays_short(self):
        chain = "".join(f"; w{k + 1} = sin(w{k}) + cos(w{k})/2" for k in range(18))
        self.assertLess(len(self.assert_reads_back("u'' = w18'; w0 = x" + chain + ENDS)), 10000)

    def test_a_deep_graph_reads_back(self):
        chain = "".join(f"; w{k + 1} = sin(w{k})" for k in range(600))
        self.assert_reads_back("u'' = w600; w0 = x" + chain + ENDS)


if __name__ == "__main__":
    unittest.main()
