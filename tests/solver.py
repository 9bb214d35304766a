"""The adaptive solver, on problems whose answers come from elsewhere."""

import re
import unittest
from fractions import Fraction

from support.cases import (ROOT, assert_digits, read_rows, run, solve, unit,
                           without_exact)

CASES = ROOT / "tests/cases"
PROBLEMS = ROOT / "reference-data/problems"


class Solver(unittest.TestCase):
    def compare(self, text, rows, *options):
        points = ",".join(row["x"] for row in rows)
        result = solve(without_exact(text), "--at", points, *options)
        for point, row in zip(result["points"], rows, strict=True):
            assert_digits(point["u"], row["u"])
        return result

    def compare_with_closed_form(self, text, digits, *options):
        """The run that knows the closed form serves only to tabulate it."""
        table = ["--digits", str(digits), "--points", "7", *options]
        result = solve(without_exact(text), *table)
        truth = solve(text, *table)["points"]
        for point, row in zip(result["points"], truth, strict=True):
            assert_digits(point["u"], row["exact"])
        largest = max(abs(Fraction(point["u"])) for point in result["points"])
        return result, largest

    def refuse(self, text, status, words):
        done = run(text)
        self.assertEqual((done.returncode, done.stdout), (status, ""))
        self.assertIn(words, done.stderr)

    def test_cash_mazzia_at_both_eps(self):
        for path in sorted((CASES / "cash").glob("*.csv")):
            text = (PROBLEMS / "cash" / f"{path.stem}.bvp").read_text()
            rows = read_rows(path)
            for eps, proof in ((rows[0]["eps"], "require"),
                               (rows[-1]["eps"], "off")):
                with self.subTest(problem=path.stem, eps=eps):
                    self.compare(text,
                                 [row for row in rows if row["eps"] == eps],
                                 "--set", f"eps={eps}", "--proof", proof)

    def test_field(self):
        for path in sorted((CASES / "field").glob("*.csv")):
            with self.subTest(problem=path.stem):
                self.compare(path.with_suffix(".bvp").read_text(),
                             read_rows(path))

    def test_field_diagnoses(self):
        for name, status, words in (
                ("field/insulated_rod_floating", 3, "look consistent"),
                ("field/string_resonance_family", 3, "look consistent"),
                ("field/meniscus_overpressure", 3, "no solution found"),
                ("field-beyond/airy_decay_half_line", 2, "infinite ends"),
                ("field-beyond/boxed_oscillator_eigenvalue", 2, "eigenvalue"),
                ("field-beyond/brachistochrone", 3, "infinite slope"),
                ("field-beyond/polytrope_fractional_index", 2, "same point")):
            with self.subTest(problem=name):
                self.refuse((CASES / f"{name}.bvp").read_text(), status, words)

    def test_irregular_singular_end(self):
        path = CASES / "field-beyond/irregular_singular_diffusion.csv"
        self.compare(path.with_suffix(".bvp").read_text(), read_rows(path))

    def test_kinds(self):
        for line in (CASES / "kinds.txt").read_text().splitlines():
            text, _, failure = line.partition(" => ")
            with self.subTest(problem=text):
                if failure:
                    status, _, words = failure.partition(": ")
                    self.refuse(text, int(status), words)
                elif re.match(r"[^#]", text):
                    self.compare_with_closed_form(text, 30)

    def test_examples_are_proven_to_every_digit(self):
        for path in sorted((PROBLEMS / "paper").glob("*.bvp")):
            for digits in (30, 100):
                with self.subTest(problem=path.stem, digits=digits):
                    result, largest = self.compare_with_closed_form(
                        path.read_text(), digits, "--proof", "require")
                    self.assertEqual(result["status"], "proven")
                    self.assertLess(unit(result["points"][0]["u"]),
                                    largest / 10 ** (digits - 2))

    def test_benchmarks(self):
        for row in read_rows(ROOT / "bench/problems/midpoints.csv"):
            text = (ROOT / f"bench/problems/{row['problem']}.bvp").read_text()
            for digits, proof in (("1", "off"), ("30", "require"),
                                  ("100", "require"), ("1000", "off")):
                with self.subTest(problem=row["problem"], digits=digits):
                    self.compare(text, [row], "-d", digits, "--proof", proof)

    def test_troesch_slope(self):
        result = solve((PROBLEMS / "classic/troesch.bvp").read_text(),
                       "--at", "0", "--proof", "require")
        assert_digits(result["points"][0]["du"], "3.5833778463081369041e-4")

    def test_guess_picks_the_branch(self):
        """u(1/2) = 2 log cosh(t/4), for the roots of t = sqrt(2) cosh(t/4)."""
        for name, value in (("lower", "0.1405392144004717980341"),
                            ("upper", "4.0914672461892603213387390")):
            text = (PROBLEMS / f"classic/bratu-{name}.bvp").read_text()
            result = self.compare(text, [{"x": "1/2", "u": value}])
            self.assertIn("possibly several", result["note"])

    def test_threads_change_nothing(self):
        for name in ("classic/troesch", "paper/example6"):
            text = (PROBLEMS / f"{name}.bvp").read_text()
            one, three = (run(text, "-d", "300", "--threads", count).stdout
                          for count in "13")
            self.assertIn("proven", one)
            self.assertEqual(one, three)


if __name__ == "__main__":
    unittest.main()
