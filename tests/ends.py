"""Singular ends, hidden jumps and narrow features. Expected values are closed
forms, or Galerkin systems with exact integrals."""

import json
import unittest
from fractions import Fraction

from support.cases import assert_digits, run, solve

NONE = "no solution: at the singular end"
FAMILY = "selects none"
SLOPE = "infinite slope"
INSULATED = "; u'(0) = 0; u(1) = 0"


def value(text, x, *options, key="u"):
    return solve(text, "-d", 10, "--at", x, *options)["points"][0][key]


def singular_approximant(degree):
    """u(1/2) for u'' - u/x^2 = x^-1.9, in the basis x^k - x^(k + 1)."""
    def times(row, terms):
        return sum(c * (1 / Fraction(p + row + 1) - 1 / Fraction(p + row + 2))
                   for c, p in terms)

    orders = range(1, degree)
    rows = [[times(i, ((k * (k - 1) - 1, k - 2), (1 - k * (k + 1), k - 1)))
             for k in orders] + [times(i, ((1, Fraction(-19, 10)),))]
            for i in orders]
    for i, pivot in enumerate(rows):
        for row in rows:
            if row is not pivot:
                ratio = row[i] / pivot[i]
                row[:] = [a - ratio * b for a, b in zip(row, pivot)]
    return sum(row[-1] / row[i] / 2 ** (i + 2) for i, row in enumerate(rows))


class Ends(unittest.TestCase):
    def refuse(self, cases, *options):
        for text, words in cases:
            with self.subTest(text):
                done = run(text, "-d", 10, *options)
                self.assertIn(done.returncode, (2, 3))
                self.assertEqual(done.stdout, "")
                self.assertIn(words, done.stderr)

    def check(self, cases, *options, key="u"):
        for text, x, truth in cases:
            with self.subTest(text, options=options):
                assert_digits(value(text, x, *options, key=key), truth)

    def test_conditions_that_select_one_solution(self):
        self.check((
            ("u'' = u'/x^0.85; u'(0) = 1; u(1) = 0", "1/2", "-297.0340928620"),
            ("u'' = -u'/(pi - x)^0.85; u'(pi) = -1; u(pi - 1) = 0", "pi - 1/2",
             "-297.0340928620"),
            ("x^2 u'' - u' = 2x^2 - 2x; u(0) = 0; u(1) = 1", "1/2",
             "0.250000000000"),
            ("u'' = u/x^4; u(0) = 0; u(1) = 1", "1/2", "0.183939720586"),
            ("(1 - x^2) u'' - 2x u' + 6u = 0; u'(1) = 3u(1); u(0) = -1/2",
             "1/2", "-0.125000000000"),
            ("u'' + cot(x) u' + 3u = cos(x); u'(0) = 0; u'(pi) = 0", "pi/3",
             "0.500000000000"),
            ("u'' = 2 + (1 - cos(x))/x^4 (u - x^2); u(0) = 0; u(1) = 1", "1/2",
             "0.250000000000"),
            ("u'' = 2 + (u - x^2)/acos(x); u(0) = 0; u(1) = 1", "1/2",
             "0.250000000000"),
            ("u'' = 2 + gamma(x) (u - x^2); u(0) = 0; u(1) = 1", "1/2",
             "0.250000000000"),
            ("x u'' + (u - 2) u' = 2x (x^2 + 4); u'(0) = 0; u(1) = 6", "1/2",
             "5.25000000000"),
            ("u'' = sin(log(x))/sqrt(x)" + INSULATED, "0", "0.492307692308")))

    def test_a_faint_irregular_end_decides_the_slope(self):
        """u = x exp(1e-20 (1 - 1/x))"""
        self.check((("u'' = 1e-40 u/x^4; u(0) = 0; u(1) = 1", "1e-20",
                     "0.735758882343"),), key="du")

    def test_a_barely_integrable_source(self):
        self.check((("u'' = x^-0.93" + INSULATED, "0", "-13.3511348465"),))

    def test_a_singular_value_at_an_end_is_blamed(self):
        self.refuse((("y'' = y - 1 - y' (1/2 + y')/y; y'(-100) = 0; y(0) = 0",
                      "singular end x = 0"),))

    def test_no_solution(self):
        self.refuse((
            ("u'' = 1 + 1e-30/x^2; u(0) = u(1) = 0", NONE + " x = 0"),
            ("u'' = 1 + 1e-30/sin(x)^2; u(1) = u(pi) = 0", NONE + " x = 3.14"),
            ("u'' = 1e-300/(1 - x^2)^2.01; u(0) = u(1) = 0", NONE + " x = 1"),
            ("u'' = (cos(x) - 1 + 1e-90)/x^2; u(0) = u(1) = 0", NONE),
            ("u'' = 1/x^1.01" + INSULATED, NONE),
            ("u'' + 2u'/x = 1e-30/x" + INSULATED, NONE),
            ("u'' = 2u/x^2; u(0) = 1e-40; u(1) = 1", NONE),
            ("x u'' + u' = -4x; u'(0) = 5; u(1) = 0", NONE),
            ("x u'' + u' = -x exp(u); u'(0) = 1e-30; u(1) = 0", NONE)))

    def test_conditions_that_all_solutions_meet(self):
        self.refuse((
            ("x^2 u'' - u' = 2x^2 - 2x; u'(0) = 0; u(1) = 1", FAMILY),
            ("(1 - x)^2 u'' + u' = 0; u'(1) = 0; u(0) = 1", FAMILY),
            ("x^2 u'' - x u' + u = 0; u(0) = 0; u(1) = 1", FAMILY),
            ("x^2 u'' + u = 0; u(0) = 0; u(1) = 1", FAMILY),
            ("x^4 u'' + u = 0; u(0) = 0; u(1) = 1", FAMILY),
            ("u'' = 1e-30 u'/x" + INSULATED, FAMILY),
            ("u'' = u'/x^1.01" + INSULATED, FAMILY),
            ("x u'' - u' = x u^3; u'(0) = 0; u(1) = 1", FAMILY),
            ("x u'' - (1 + u^2) u' = -2x^5; u'(0) = 0; u(1) = 1",
             "cannot decide")))

    def test_ends_beyond_the_solver(self):
        self.refuse((
            ("u'' = 1 + 1e-30/x; u(0) = u(1) = 0", SLOPE),
            ("u'' = 1/x^1.99; u(0) = u(1) = 0", SLOPE),
            ("u'' + 1e-30 u'/x = 1; u(0) = 0; u(1) = 1", SLOPE),
            ("u'' = u^2 + 1e-30/x^2; u(0) = u(1) = 0", SLOPE),
            ("x u'' + u' = 4x; u(0) = 0; u(1) = 1", "special data"),
            ("u'' = 1/x^0.999" + INSULATED, "too slowly"),
            ("u'' = 1e-30 u/x^2; u(0) = 0; u(1) = 1", "singular end x = 0"),
            ("u'' = sin(log(x))/x" + INSULATED, "cannot decide"),
            ("u'' = 1/sqrt(abs(x)) + 1e-30/abs(x); u(-1) = u(1) = 0",
             "singular at x = 0, and not integrably")))

    def test_approximants_name_what_is_amiss(self):
        for text, words in (
                ("x u'' + u' = -4x; u'(0) = 5; u(1) = 0",
                 "ignores the condition at x = 0"),
                ("(1 - x) u'' - u' = u^2; u'(1) = 5; u(0) = 0",
                 "ignores the condition at x = 1"),
                ("x^2 u'' - u' = 2x^2 - 2x; u'(0) = 0; u(1) = 1", FAMILY),
                ("x^2 u'' = 1; u(0) = u(1) = 0", NONE)):
            with self.subTest(text):
                self.assertIn(words, solve(text, "-n", 4)["note"])
        self.assertIsNone(
            solve("x u'' + u' = -4x" + INSULATED, "-n", 4).get("note"))

    def test_integrable_against_the_test_functions(self):
        for text, shift in (
                ("u'' - u/x^2 = x^(-1.9); u(0) = u(1) = 0", 0),
                ("u'' - (u - 1/3)/(1 - x)^2 = (1 - x)^(-1.9);"
                 "u(0) = u(1) = 1/3", Fraction(1, 3))):
            with self.subTest(text):
                point, = solve(text, "-n", 6, "-d", 25, "--at", "1/2")["points"]
                self.assertLess(abs(Fraction(point["u"]) - shift
                                    - singular_approximant(6)), 1e-24)
        self.check((("u'' = 1/x^0.99" + INSULATED, "0", "-99.0099009901"),),
                   "-n", 4)
        self.refuse((("u'' = 1 + 1e-30/x^2; u(0) = u(1) = 0", "not integrable"),
                     ("u'' = 1/x^1.01" + INSULATED, "not integrable"),
                     ("u'' = 1e-30 x^(1e-30 - 1)" + INSULATED, "too singular")),
                    "-n", 4)

    def test_narrow_sources(self):
        """u(0) is minus the integral of (1 - x) u'', at any degree."""
        cases = [(f"u'' = {source}" + INSULATED, "0", truth)
                 for source, truth in (
            ("1/sqrt(x) + 1e80 exp(-1e80 x)", "-2.333333333333"),
            ("1/sqrt(x) + 1e60 step(1e-60 - x)", "-2.333333333333"),
            ("1e-40/(sqrt(x) (x + 1e-80))", "-3.141592653590"),
            ("1e-80 exp(-1e-80/x)/x^2", "-1.000000000000"),
            ("exp(-(log(x) + 100)^2)/x", "-1.772453850906"),
            ("1e120 step(1e-60 - sqrt(x))", "-1.000000000000"),
            ("1e60 step(1e-120 - (x - 1/2)^2)", "-1.000000000000"),
            ("1e60 step(1e-120 - sin(x - 1/2)^2)", "-1.000000000000"),
            ("1e60 step(1e-120 - (x^2 - 1/2)^2)", "-0.414213562373"))]
        self.check(cases, "--proof", "off")
        self.check(cases, "-n", 3)

    def test_a_peak_on_a_removable_singularity(self):
        done = run("u'' = (x^2 - 0.09)/(x - 0.3) - x - 0.3"
                   "+ 1e200 exp(-(1e200 (x - 0.3))^2)" + INSULATED,
                   "-n", 3, "-d", 3, "--at", 0)
        if done.returncode == 0:
            point, = json.loads(done.stdout)["results"][0]["points"]
            assert_digits(point["u"], "-1.24072")
        else:
            self.assertIn("x = 0.3", done.stderr)

    def test_a_faint_peak_in_u_is_not_passed_over(self):
        done = run("u'' = 1 + 1e-30/((u - 1/4)^2 + 1e-60); u(0) = 0; u(1) = 1",
                   "-d", 3, "--at", "0,1", "--proof", "off")
        if done.returncode == 0:
            left, right = json.loads(done.stdout)["results"][0]["points"]
            self.assertAlmostEqual(
                float(right["du"]) ** 2 - float(left["du"]) ** 2, 8.283, 1)
        else:
            self.assertEqual((done.returncode, done.stdout), (3, ""))

    def test_a_small_constant_beside_a_root_of_u(self):
        self.check((("u'' = 1e-20 u^1.5/sqrt(x); u(0) = 1; u(1) = 0", "1/2",
                     "0.500000000000"),))

    def test_breaks_beyond_telling_apart(self):
        self.refuse((
            ("u'' = 1e1000 step(1e-2000 - (x - 1/2)^2)" + INSULATED,
             "cannot tell"),
            ("u'' = exp(20000) (step(x - 1/2) - step(x - 1/2 - exp(-20000)))"
             + INSULATED, "cannot tell")))

    def test_hidden_jumps_under_a_derivative(self):
        ends = "; u(-1) = 0; u(1) = 1"
        cases = [(text + ends, "may jump there") for text in (
            "((2 + x/sqrt(x^2)) u')' = 0; breaks = 0",
            "((2 + atan(1/x)) u')' = 0; breaks = 0",
            "u'' = (atan(1/x))' + (-pi atan(1/x))'; breaks = 0",
            "u'' = (atan(1/x) + log(-u - 2))'; breaks = 0",
            "((2 + atan(1/(x - 1/pi))) u')' = 0",
            "u'' = (atan(tan(2x)))'",
            "((1 + 1/(1 + exp(1/x))) u')' = step(x)",
            "u'' = ((x^2)^(1/2))''; breaks = 0",
            "u'' = (atan(1/x))''; breaks = 0")]
        self.refuse(cases)
        self.refuse(cases, "-n", 4)
        self.check((("((2 + x/abs(x)) u')' = 0" + ends, "0", "0.750000000000"),
                    ("((2 + x atan(1/x)) u')' = 0; breaks = 0" + ends, "0",
                     "0.500000000000"),
                    ("(u/sqrt(4 + x))'' = 0; breaks = 0" + ends, "0",
                     "0.447213595500")))


if __name__ == "__main__":
    unittest.main()
