"""`check`, on tables whose errors are planted."""

import json
import math
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

from support import rational
from support.cases import berngal, example

CUBIC = "u'' = 6x; u(0) = 0; u(1) = 1"
ROWS = [("0.0", "0.0"), ("0.25", "0.015625"), ("0.5", "0.1253"),
        ("0.75", "0.421475"), ("1.0", "1.0")]
REPORT = {"rows": 5, "max_error": "0.000400000", "max_error_at": "0.75",
          "rms_error": "0.000223607", "correct_digits": "3.3", "pass": False}


def table(pattern, change=str, head=""):
    return head + "".join(pattern.format(change(x), change(u), i=i)
                          for i, (x, u) in enumerate(ROWS))


def comma(number):
    return number.replace(".", ",")


def exponent(mark, digits=2):
    def change(number):
        mantissa, power = f"{float(number):.8e}".split("e")
        return f"{mantissa}{mark}{int(power):+0{digits + 1}}"
    return change


CSV = table("{},{}\n", head="x,u\n")
FORMS = [
    CSV, table("{} {}\n"), table("  {}\t{}\r\n"), table("{}, {}\r"),
    table("{};{}\n", comma), table("{}  {}\n", comma), table("{}\t{}\n", comma),
    table('"{}","{}"\n', comma, '"x","u"\n'),
    table("{},{},\n,,\n\n", head="Results of run 3, final\n\nx,u,\n"),
    table(" {} {}\n", exponent("D"), " N = 5\n"),
    table(" {} {}\n", exponent("", 3)), table("{}\t{}\n", exponent("*^", 1)),
    table("{} {}\n", exponent("e"), "# made with numpy\n# x u\n"),
    table("{} {} % a point\n", head="% MATLAB\n"),
    table("{},{}\n", lambda number: str(Fraction(number))),
    table("{},{}\n", lambda number: str(Fraction(number)).replace("/", "//")),
    table("{i},{},{}\n"), table("{i},{},{}\n", head=",x,u\n"),
    table("{i},{},{}\n", head=",0,1\n"), table("{i} {} {}\n", head="x u\n"),
    table("{1},7,{0}\n", head="U(x),other,X [m]\n"),
    table("{},{}\n", head="x,u\nm,K\n"), table(",{},{}\n"),
    table("run,{},{}\n"), table("| {} | {} |\n", head="| x | u |\n|--|---|\n"),
    "{" + table("{{{}`20.,\n {}}}, ")[:-2] + "}",
    "[" + table("[{} {}]\n ").strip() + "]", "[" + table("{} {}; ")[:-2] + "]",
    CSV.encode("utf-8-sig"), CSV.encode("utf-16"), CSV.encode("utf-16-be"),
    ("Température\n" + CSV).encode("cp1252"),
    ("Расчёт\n" + CSV).encode("cp1251"),
]
REFUSALS = [
    ("", "no rows"), ("x,u\n", "no rows"), ("0.5\n0.6\n", "one column"),
    (table("{},{}\n", comma), "commas"), (CSV + "0.6\n", "1 field"),
    (CSV + "0.5,oops\n", "line 7"), ("O.1,0.5\n" + table("{},{}\n"), "line 1"),
    (CSV * 100, "line 7"), (table("{},{}\n") * 100 + "the end", "line 501"),
    ("0.5;0,125\n", "ambiguous"), ("0,0,0\n1,1,3\n", "ambiguous"),
    ("0 .1 .2 .3 .4\n", "transposed"),
    ("0.5,,1\n0.6,1,1\n", "empty"), ("1.1,1\n", "outside"),
    ("0.5,1e99999999999999999999\n", "limit"), ("{{0.5, 1}, {1,", "list"),
    (b"PK\x03\x04\x14\x00\x00\x00\x08\x08", "not text"),
    ("x,du,u\n0.5,0.75,\n", "ambiguous"),
    ("1,0.00001e10000010\n", "limit"),
]


class Checking(unittest.TestCase):
    def run_check(self, problem, contents, *options):
        with tempfile.TemporaryDirectory() as folder:
            paths = [Path(folder, str(i)) for i in range(len(contents))]
            for path, text in zip(paths, contents):
                path.write_bytes(text.encode() if isinstance(text, str)
                                 else text)
            return berngal("check", "-e", problem, *paths, "-f", "json",
                           *options)

    def check(self, problem, text, *options, status=0):
        done = self.run_check(problem, [text], *options)
        self.assertEqual(done.returncode, status, done.stderr)
        return json.loads(done.stdout)["results"][0]

    def test_every_form_gives_the_same_report(self):
        for form in FORMS:
            with self.subTest(form):
                result = self.check(CUBIC, form)
                result["max_error_at"] = result["max_error_at"].rstrip("0")
                self.assertEqual({key: result[key] for key in REPORT}, REPORT)

    def test_refusals_name_their_cause(self):
        for text, words in REFUSALS:
            with self.subTest(text[:40]):
                done = self.run_check(CUBIC, [text])
                self.assertEqual((done.returncode, done.stdout), (2, ""))
                self.assertIn(words, done.stderr)

    def test_columns_by_name_and_number(self):
        text = table("{1} 9.5 {0} 9.5\n", head="a b c d\n")
        for columns in ("c,a", "3,1"):
            self.assertEqual(self.check(CUBIC, text, "--columns", columns)
                             ["max_error"], REPORT["max_error"])

    def test_the_verdict(self):
        self.check(CUBIC, CSV, "--tol", "4e-4")
        self.check(CUBIC, CSV, "--tol", "3.9999e-4", status=1)
        slope = self.check(CUBIC, "0.5 0.125 0.76", "--tol", "1e-3", status=1)
        self.assertEqual(slope["max_du_error"], "0.0100000")
        for bad in ("NaN", "-inf", "#DIV/0!", "*******", "Indeterminate"):
            for row in (f"0.6,{bad}\n", f"{bad},0.2\n"):
                result = self.check(CUBIC, CSV + row, status=1)
                self.assertEqual((result["rows"], result["pass"]), (6, False))
                self.assertIn("line 7", result["note"])

    def test_a_slope_at_a_jump_may_be_either(self):
        problem = "((1 + step(x - 1/2)) u')' = 0; u(0) = 0; u(1) = 3/4"
        for slope, error in (("1", 0), ("0.5", 0), ("1.1", 0.1), ("0.7", 0.2),
                             ("0.85", 0.15)):
            result = self.check(problem, f"0.5 0.5 {slope}", "--tol", "1e-6",
                                status=int(error > 0))
            self.assertEqual(float(result["max_du_error"]), error)

    def test_a_pass_is_shown_across_many_orders_of_magnitude(self):
        problem = "u'' = 40000 u; u(0) = 1; u(1) = exp(200)"
        text = "x u\n0 1\n0.01 500\n0.02 -7\n"
        for options, status in ((["--tol", "1e-6"], 1), ([], 0)):
            result = self.check(problem, text, *options, status=status)
            self.assertEqual((result["max_error"], result["correct_digits"]),
                             (f"{500 - math.exp(2):.3f}", "0.0"))
        text = f"0.01 {math.exp(2)!r} {200 * math.exp(2) + 1!r}"
        self.assertEqual(self.check(problem, text, "--tol", "1e-6", status=1)
                         ["max_du_error"], "1.00000")

    def test_a_stream_is_decided_past_the_points_that_can_wait(self):
        problem = "u'' = 40000 u; u(0) = 1; u(1) = exp(200)"
        for planted, status in ((0, 0), (1e-3, 1)):
            text = "".join(
                f"{j}e-5 {math.exp(j / 500) + planted * (j == 7)!r}\n"
                for j in range(3000))
            done = berngal("check", "-e", problem, "-", "--tol", "1e-9", "-f",
                           "json", input=text)
            result, = json.loads(done.stdout)["results"]
            self.assertEqual(done.returncode, status)
            self.assertAlmostEqual(float(result["max_error"]), planted, 11)

    def test_entries_are_decided_beside_huge_ones(self):
        """u = 10^80 sqrt(2) + x, whose a_2 is 0 and a_1 is 1."""
        problem = "u'' = 0; u(0) = 1e80 sqrt(2); u'(1) = 1"
        result = self.check(problem, "1\n0.5\n", "-n", 2, "--kind",
                            "coefficients", "--tol", "1e-6", status=1)
        self.assertEqual(result["max_error"], "0.500000")

    def test_an_error_equal_to_the_tolerance(self):
        for problem, text, options in (
                (CUBIC, "0.1 0.101 0.13", []),
                (CUBIC, "0.1 0.101 0.13", ["-n", 4]),
                ("u'' = u; u(0) = 1/5; u(1) = pi", "0 0.3", []),
                (CUBIC, "0\n1\n1.6\n1\n", ["-n", 3]),
                ("u'' = 0; u(0) = 0; u(1) = 0", "-7/30", ["-n", 2, "--kind",
                                                          "matrix"])):
            self.check(problem, text, *options, "--tol", "0.1")
            self.check(problem, text, *options, "--tol", "0.1 - 1e-400",
                       status=1)

    def test_what_stays_undecided_is_no_pass(self):
        problem = "u'' = -u; u(0) = 0; u(pi/2) = 1"
        result = self.check(problem, "1 0", "--tol", "sin(1)", status=1)
        self.assertEqual((result["verdict"], result["pass"]),
                         ("undecided", False))
        self.assertIn("cannot tell", result["note"])
        for margin, status in (("+", 0), ("-", 1)):
            result = self.check(problem, "1 0", "--tol",
                                f"sin(1) {margin} 1e-200", status=status)
            self.assertNotEqual(result["verdict"], "undecided")

    def test_no_verdict_without_a_tolerance(self):
        result = self.check(CUBIC, "9 9 9 9 9\n" * 5, "-n", 6)
        self.assertEqual((result["pass"], result["verdict"],
                          len(result["differences"])), (False, "none", 25))

    def test_an_estimated_reference_is_named(self):
        done = berngal("check", "-e", example(1), "-", "--proof", "off",
                       "--tol", 9, input="2 0")
        self.assertIn("only estimated", " ".join(done.stdout.split()))

    def test_the_reference_outruns_the_file(self):
        third = "0." + "3" * 200
        result = self.check("u'' = 0; u(0) = 0; u(3) = 1 + 0 pi",
                            f"0.0 0.0\n1.0 {third}\n")
        self.assertEqual(result["max_error"], "3.33333e-201")
        self.assertEqual(result["reference"], "proven")

    def test_rounded_points(self):
        points = [math.pi * (1 + j / 10) / 2 for j in range(11)]
        text = "".join(f"{x:.6f} {math.cos(x)!r}\n" for x in points)
        result = self.check(example(1), text)
        self.assertIn("rounding of x", result["note"])
        self.assertLess(float(result["max_error"]), 5e-7)
        text = "".join(f"{x!r} {math.cos(x):.4f}\n" for x in points)
        self.assertIn("rounding of u", self.check(example(1), text)["note"])

    def test_order_of_convergence(self):
        files = ["".join(f"{j}/{n} {Fraction(j, n) ** 3 + Fraction(1, n ** 4)}\n"
                         for j in range(n + 1)) for n in (4, 8, 24)]
        results = json.loads(self.run_check(CUBIC, files).stdout)["results"]
        self.assertEqual([result.get("order") for result in results],
                         [None, "4.00", "4.00"])

    def test_degree_separates_the_method_from_the_program(self):
        text = "0.25 -0.03125\n0.5 0.125\n"  # u_2 = x + 3x(x - 1)/2
        self.assertEqual(self.check(CUBIC, text)["max_error"], "0.0468750")
        self.check(CUBIC, text, "-n", 2, "--tol", "1e-25")

    def test_entries_that_differ(self):
        problem = rational.Problem([-1, -1], [2], [1], [1, 0, 1],
                                   [(None, 1), (3, 2)])
        matrix, rhs = problem.system("bernoulli", 5)
        matrix[1][3] *= -1
        rhs[2] += 1
        cells = [(i + 1, j + 1, float(a)) for i, row in enumerate(matrix)
                 for j, a in enumerate(row)]
        banner = "%%MatrixMarket matrix {} real general\n% made here\n"
        for text, options, wrong in (
                ("\n".join(" ".join(f"{float(a):.7e}" for a in row)
                           for row in matrix), [], ["D[2,4]"]),
                ("\n".join(",".join(map(str, [*row, f]))
                           for row, f in zip(matrix, rhs)), [],
                 ["D[2,4]", "F[3]"]),
                (banner.format("coordinate") + "5 5 25\n" + "\n".join(
                    "%d %d %r" % cell for cell in cells), [], ["D[2,4]"]),
                (banner.format("array") + "5 5\n" + "\n".join(
                    repr(float(a)) for column in zip(*matrix) for a in column),
                 [], ["D[2,4]"]),
                ("F,note,Br_5,Br_4,Br_3,Br_2,Br_1\n" + "\n".join(
                    ",".join(map(str, [f, "ok", *row[::-1]]))
                    for row, f in zip(matrix, rhs)), [], ["D[2,4]", "F[3]"]),
                ("\n".join(map(str, rhs)), ["--kind", "rhs"], ["F[3]"])):
            with self.subTest(text):
                result = self.check(problem.text(), text, "-n", 5, *options)
                self.assertEqual([entry["entry"] for entry
                                  in result["differences"]], wrong)

    def test_coefficients(self):
        """x^3 = Br_1 + 3/2 Br_2 + Br_3."""
        for text, options in (("0\n1\n1.5\n1.01\n0\n", []),
                              ("i,a\n2,1.5\n3,1.01\n4,0\n", []),
                              ("1.5 1.01 0", ["--kind", "coefficients"])):
            result = self.check(CUBIC, text, "-n", 4, "--tol", "1e-6",
                                *options, status=1)
            self.assertEqual(result["max_error_at"], "a_3")

    def test_its_own_output_passes(self):
        for command, options in (
                ("system", ["-f", "mtx"]), ("system", ["-f", "csv"]),
                ("solve", ["-f", "csv"]),
                ("solve", ["-f", "csv", "--coefficients"])):
            for number in (3, 6):
                text = berngal(command, "-e", example(number), "-n", 7,
                               *options).stdout
                self.check(example(number), text, "-n", 7, "--tol", "1e-25")


if __name__ == "__main__":
    unittest.main()
