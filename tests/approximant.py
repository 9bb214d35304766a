"""The approximant of a fixed degree, against the paper and a plain solver."""

import random
import unittest
from fractions import Fraction
from itertools import groupby

from support import rational
from support.cases import (ROOT, assert_digits, example, read_rows, report,
                           run, solve, unit, without_exact)

HIDDEN_ONE = "(pi/4)"


def columns(path):
    rows = read_rows(ROOT / path)
    return {key: list(group) for key, group in groupby(
        rows, lambda row: (int(row["example"]), int(row["degree"])))}


def at_rows(key, rows, *options):
    return solve(without_exact(example(key[0])), "-n", key[1], "--at",
                 ",".join(row["x"] for row in rows), *options)


def assert_value(printed, truth):
    assert abs(Fraction(printed) - truth) <= unit(printed), (printed, truth)


class Paper(unittest.TestCase):
    def test_sixteen_columns_are_proven_to_48_decimals(self):
        tables = columns("tests/cases/paper/approximants.csv")
        self.assertEqual(len(tables), 16)
        for key, rows in tables.items():
            result = at_rows(key, rows, "-d", 55, "--proof", "require")
            self.assertEqual(result["status"], "proven")
            for point, row in zip(result["points"], rows, strict=True):
                self.assertLess(abs(Fraction(point["u"]) - Fraction(row["u"])),
                                1e-48, key)

    def test_printed_columns(self):
        printed = columns("reference-data/paper-printed.csv")
        for key, count, gap in (((2, 8), None, 1e-10), ((3, 7), None, 2e-10),
                                ((4, 7), None, 1e-10), ((5, 10), 8, 1e-10),
                                ((6, 8), 7, 1e-10), ((6, 10), 8, 1e-10)):
            options = ["--iteration", "fixed-point", "--iterations", count]
            result = at_rows(key, printed[key], *options * bool(count))
            self.assertEqual(result.get("iterate"), count)
            for point, row in zip(result["points"], printed[key]):
                self.assertLessEqual(abs(
                    Fraction(point["u"]) - Fraction(row["approximate"])), gap)

    def test_degree_400_has_200_digits_and_so_do_its_coefficients(self):
        for number in range(1, 7):
            options = ["-n", 400, "-d", 200, "--points", 3]
            truth = solve(example(number), *options)["points"]
            result = solve(without_exact(example(number)), *options,
                           "--coefficients")
            self.assertLess(unit(result["points"][1]["u"]), 1e-197)
            total = rational.add(*(
                rational.times([Fraction(a)], rational.bernoulli(i))
                for i, a in enumerate(result["coefficients"])))
            for i, (point, row) in enumerate(zip(result["points"], truth)):
                assert_digits(point["u"], row["exact"])
                assert_value(point["u"], rational.value(total, Fraction(i, 2)))

    def test_tolerance_is_not_fooled_by_symmetry(self):
        for tolerance in ("1e-6", "1e-9", "1e-20"):
            result = solve(example(4), "--tolerance", tolerance, "-d", 40)
            worst = max(Fraction(point["error"]) for point in result["points"])
            self.assertLess(worst, Fraction(tolerance))
            self.assertGreater(worst, Fraction(tolerance) / 10 ** 8)


class Properties(unittest.TestCase):
    def test_both_paths_agree_with_the_literal_method(self):
        generator = random.Random(1)
        for kinds in rational.PAIRS:
            problem = rational.random_problem(generator, kinds)
            degree = generator.randint(2, 14)
            u = problem.approximant(degree)
            options = ["-n", degree, "--at", "0,2/7,1"]
            exact = solve(problem.text(), *options, "--rational")
            balls = solve(problem.text(HIDDEN_ONE), *options, "-d", 60)
            self.assertEqual((exact["status"], balls["status"]),
                             ("exact", "proven"))
            for fraction, decimal in zip(exact["points"], balls["points"]):
                for key, truth in (("u", u), ("du", rational.derivative(u))):
                    truth = rational.value(truth, Fraction(fraction["x"]))
                    self.assertEqual(Fraction(fraction[key]), truth)
                    assert_value(decimal[key], truth)

    def test_a_polynomial_is_recovered(self):
        generator = random.Random(2)
        for kinds in rational.PAIRS:
            problem = rational.random_problem(generator, kinds)
            u = [Fraction(generator.randint(-9, 9), 7) for _ in range(7)]
            ends = [(k, rational.value(u if k is None else rational.add(
                rational.derivative(u), rational.times([k], u)), t))
                for t, (k, _) in enumerate(problem.ends)]
            text = rational.Problem(problem.a, problem.b, problem.c,
                                    problem.operator(u), ends).text()
            for point in solve(text, "-n", 9, "--rational")["points"]:
                self.assertEqual(Fraction(point["u"]),
                                 rational.value(u, Fraction(point["x"])))

    def test_the_interval_and_the_digits_change_nothing(self):
        """With x = a + h t, for either sign of h."""
        generator = random.Random(3)

        def values(a, h, power, degree, digits):
            text = (f"h = {h}; t = (x - ({a}))/h; u({a}) = 1/3; "
                    f"h u'({a} + h) + 2 u({a} + h) = 1; "
                    f"h^2 (2 + sin(t)) u'' + h t u' - u^{power} = exp(t)")
            points = ",".join(f"{a} + h*{j}/4" for j in range(5))
            return solve(text, *degree, "-d", digits, "--at", points)["points"]

        for power in (1, 3):
            for degree in (["-n", generator.randint(3, 30)], []):
                truth = values(0, 1, power, degree, 60)
                for a, h in ((0, 1), (generator.randint(2, 10 ** 9), 1),
                             ("pi", "1e-9"), (-3, "-sqrt(2)"), (1, -1)):
                    for point, row in zip(values(a, h, power, degree, 30),
                                          truth):
                        assert_digits(point["u"], row["u"])

    def test_jumps_split_the_integrals(self):
        text = "{0}*((1 + 9 step(x - 1/3)) u')' = {0}*abs(x - 1/2); " \
               "u(0) = 0; u'(1) = 1"
        exact = solve(text.format(1), "-n", 12, "--rational")["points"]
        for point, row in zip(solve(text.format(HIDDEN_ONE), "-n", 12)
                              ["points"], exact):
            assert_value(point["u"], Fraction(row["u"]))

        # For u = a t(t - 1): a times the integral of p (2t - 1)^2 is 1/6.
        text = "((1 + 9 step(x - 1/2)) u')' = 1; u(0) = 0; u(1) = 0"
        result = solve(text, "-n", 2, "--rational", "--coefficients")
        self.assertEqual(result["coefficients"], ["0", "0", "1/11"])

    def test_the_fraction_of_the_peer(self):
        text = (ROOT / "bench/problems/rational.bvp").read_text()
        self.assertEqual(
            solve(text, "-n", 9, "--rational", "--at", "1/2")["points"][0]["u"],
            "1472290641508739034873179/13987515535661709959850752")

    def test_systems_in_every_basis(self):
        generator = random.Random(4)
        for kinds in ("DD", "DR", "ND", "RN"):
            problem = rational.random_problem(generator, kinds)
            for name in ("bernoulli", "monomial", "bernstein", "legendre"):
                matrix, rhs = problem.system(name, 6)
                options = ["-n", 6, "--basis", name]
                exact = report("system", problem.text(), *options,
                               "--rational")
                balls = report("system", problem.text("(sqrt(2)^2/2 + 0 pi)"),
                               *options)
                for truth, fractions, decimals in zip(
                        [*matrix, rhs], [*exact["matrix"], exact["rhs"]],
                        [*balls["matrix"], balls["rhs"]], strict=True):
                    self.assertEqual(list(map(Fraction, fractions)), truth)
                    for printed, entry in zip(decimals, truth):
                        assert_value(printed, entry)

    def test_the_bernoulli_system_gives_the_coefficients(self):
        for number, skipped in ((1, 0), (3, 2), (5, 2), (6, 0)):
            system = report("system", example(number), "-n", 8, "-d", 60)
            weights = rational.solve_linear(
                system["matrix"], [[Fraction(f)] for f in system["rhs"]])
            result = solve(example(number), "-n", 8, "--coefficients")
            for printed, (weight,) in zip(result["coefficients"][skipped:],
                                          weights, strict=True):
                assert_value(printed, weight)


class Verdicts(unittest.TestCase):
    LEVEL = "; u'(0) = u'(1) = 0"
    PINNED = "; u(0) = u(1) = 0"

    # Each is solved by the multiples of one sign of some polynomial, added to
    # a constant. 10 and 42 are the eigenvalues of -u'' at degree 3.
    FAMILIES = ["u'' = max(u, 0)" + LEVEL,
                "u'' = min(u, 0) + u u'" + LEVEL,
                "u'' = max(u - 1, 0); guess = 1" + LEVEL,
                "u'' = u step(u)" + LEVEL,
                "u'' = 0; u(0) = 0; u'(1) = abs(u(1))",
                "u'' + 10 max(u, 0) = 0" + PINNED,
                "u'' + 42u + max((x - 1/2) u, 0) = 0" + PINNED]

    def test_one_of_a_family_is_not_proven(self):
        for text in self.FAMILIES:
            with self.subTest(text):
                done = run(text, "-n", 3, "--proof", "require")
                self.assertEqual((done.returncode, done.stdout), (3, ""))

    def test_one_of_a_family_is_not_estimated_either(self):
        kink = "u'' = u - 1/3 + sqrt((u - 1/3)^2); guess = 1" + self.LEVEL
        for text in (*self.FAMILIES, kink):
            for mode in ("auto", "off"):
                with self.subTest(text, mode=mode):
                    done = run(text, "-n", 3, "--proof", mode)
                    self.assertEqual((done.returncode, done.stdout), (3, ""))
                    self.assertIn("singular", done.stderr)
        for text in ("u'' = abs(u)" + self.PINNED,
                     "u'' = u + 1000 max(u, 0)" + self.LEVEL):
            self.assertEqual(Fraction(solve(text, "-n", 3)["points"][3]["u"]),
                             0)

    def test_an_exact_simple_solution_is_proven(self):
        for text, value in (("u'' = u abs(u)" + self.PINNED, 0),
                            ("u'' = u + 1e100 u^2" + self.LEVEL, 0),
                            ("u'' = u^3 - 8; guess = 2" + self.LEVEL, 2)):
            result = solve(text, "-n", 6, "--proof", "require")
            self.assertEqual(Fraction(result["points"][3]["u"]), value)

    def test_only_fractions_count_solutions(self):
        for source, words in (("0", "infinitely many"), ("1", "no solution")):
            self.assertIn(words, run(f"u'' + 10u = {source}" + self.PINNED,
                                     "-n", 2).stderr)

        # Regular, by less than the first precision can show.
        text = "u'' + (10 + pi/10^800) u = 0" + self.PINNED
        self.assertIn("precision ran out", run(text, "-n", 2).stderr)
        self.assertEqual(solve(text, "-n", 2, "-d", 400)["status"], "proven")


class Iterations(unittest.TestCase):
    def test_all_roads_lead_to_one_approximant(self):
        text = "u'' + u' u/4 + exp(u)/4 = 0; u(0) = 0; u'(1) + u(1)^3 = 0"
        truth = solve(text, "-n", 9, "-d", 40)["points"]
        for options in (["--iteration", "fixed-point"], ["--iterations", 8]):
            for point, row in zip(solve(text, "-n", 9, *options)["points"],
                                  truth):
                assert_digits(point["u"], row["u"])

    def test_hard_starts(self):
        for text, value in (
                ("u'' = u^3 - 8; u'(0) = 0; u'(1) = 0", "2.0000000000"),
                ("u'' = u^3; u(0) = 0; u(1) = 0; guess = 1", "0.0000000000"),
                ("u'' = -exp(u); u(0) = u(1) = 0; guess = 16x(1 - x)",
                 "4.0914672462"),
                ("u u'' + u'^2 = 0; u(0)^3 = 1; u(1) = sqrt(7)",
                 "2.0000000000")):
            with self.subTest(text):
                assert_digits(solve(text, "-n", 50, "--at", "1/2")
                              ["points"][0]["u"], value)

    def test_a_start_has_the_slopes_of_the_conditions(self):
        """Truths by shooting in mpmath, or from u'^2 = 2x + 2."""
        slopes = "; u'(0) = 1; u'(1) = 2"
        for text, options, value in (
                ("u'' = u/u'" + slopes, [], "0.846415796052961"),
                ("u' u'' = u" + slopes, [], "0.846415796052961"),
                ("u'' = u/u'" + slopes, ["--iterations", 8], "0.84641579605"),
                ("u' u'' = u" + slopes, ["--iterations", 8], "0.84641579605"),
                ("u' u'' = 1; u'(0) = -sqrt(2); u(1) = 0", [],
                 "1.7238576251")):  # (8 - sqrt(8))/3
            with self.subTest(text):
                assert_digits(solve(text, "-n", 12, "--at", 0, *options)
                              ["points"][0]["u"], value)

    def test_zero_is_a_quotient_at_many_digits(self):
        """FLINT 3.0 to 3.2 make it NaN. u = x (x - 1/3)/2."""
        point, = solve("u'' = 1; u(0) = 0; u(1/3) = 0", "-d", 7300, "--at",
                       "1/6")["points"]
        self.assertTrue(point["u"].startswith("-0.013" + "8" * 7290))
        self.assertEqual(point["du"].strip("0."), "")

    def test_failures_name_their_cause(self):
        ends = "; u(0) = 0; u(1) = 0"
        for text, options, status, words in (
                ("u'' + 10u = 1" + ends, [], 3, "singular"),
                ("u'' = cos(x); u'(0) = 0; u'(1) = 1", [], 3,
                 "precision ran out"),
                ("u' u'' = u; u'(0) = 1; u'(1) = 2",
                 ["--iteration", "fixed-point"], 2, "voids a condition"),
                ("u'' = sqrt(x - 2)" + ends, [], 2, "not real"),
                ("u'' = 1/(x - 1/3)" + ends, [], 2, "x = 0.333333"),
                ("u'' = exp(x)" + ends, ["--rational"], 2, "no exact"),
                ("u'' = log(x)" + ends, ["--proof", "require"], 3, "no proof"),
                ("u'' + 8exp(u) = 0" + ends, ["--iteration", "fixed-point"],
                 3, "did not converge"),
                ("u'' = u; u(0) = u(1); u'(0) = 1", [], 2, "two ends")):
            with self.subTest(text):
                done = run(text, "-n", 2, *options)
                self.assertEqual((done.returncode, done.stdout), (status, ""))
                self.assertIn(words, done.stderr)


if __name__ == "__main__":
    unittest.main()
