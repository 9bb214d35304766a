"""`check` reads what programs print and write, berngal included."""

import json
import math
import unittest

from support.cases import ROOT, berngal, report

CASES = ROOT / "tests/cases/check"
SINH = (CASES / "sinh.bvp").read_text()
CUBIC = "u'' = 6x; u(0) = 0; u(1) = 1"

# x^3 and its slope, with 0.0004 too much in u at 0.75.
X = ["0.0", "0.25", "0.5", "0.75", "1.0"]
U = ["0.0", "0.015625", "0.125", "0.422275", "1.0"]
DU = ["0.0", "0.1875", "0.75", "1.6875", "3.0"]


def rows(pattern, joiner="\n", columns=(X, U, DU)):
    return joiner.join(pattern.format(*row, i=i, n=i + 1)
                       for i, row in enumerate(zip(*columns)))


def scaled(column):
    return [f"{float(number) / 1000:.9f}" for number in column]


def across(joiner=" ", part=slice(None), columns=(X, U, DU)):
    return [joiner.join(column[part]) for column in columns]


MARKET = "%%MatrixMarket matrix {} real general\n%\n"
FORMS = {
    "numpy": "array([" + rows("[{}, {}, {}]", ",\n       ")
             + "],\n      dtype=float32)",
    "numpy 2": "np.array([" + rows("[{}, {}, {}]", ",\n")
               + "], shape=(5, 3), dtype=float32)",
    "IPython": "Out[7]: array([" + rows("[{}, {}, {}]", ",\n") + "])",
    "tuples": "[" + rows("(np.float64({}), np.float64({}), np.float64({}))",
                         ", ") + "]",
    "arrays": "(" + ", ".join(f"array([{row}])" for row in across(", ")) + ")",
    "MATLAB": ">> A\n\nA =\n\n" + rows("  {}  {}  {}") + "\n\n>> ",
    "MATLAB source": "A = [\n" + rows("{} {} {}") + "\n];\n",
    "factor": "ans =\n\n   1.0e+03 *\n\n"
              + rows(" {} {} {}", columns=map(scaled, (X, U, DU))),
    "pages": "A =\n\n  Columns 1 through 2\n\n" + rows("{} {}")
             + "\n\n  Column 3\n\n" + rows("{2}"),
    "wide pages": "A =\n\n 1.0e+03 *" + "".join(
        f"\n\n Columns {names}:\n\n"
        + "\n".join(across(" ", part, map(scaled, (X, U, DU))))
        for names, part in (("1 through 3", slice(3)), ("4 and 5", slice(3, 5)))
    ),
    "MATLAB table": "T =\n\n  5×3 table\n\n x u du\n ___ ___ ___\n\n"
                    + rows("{} {} {}"),
    "Octave": "# Created by Octave 8.4.0\n# name: A\n# type: matrix\n"
              "# rows: 5\n# columns: 3\n" + rows(" {} {} {}") + "\n\n\n",
    "Julia": "julia> A\n5×3 Matrix{Float64}:\n" + rows(" {} {} {}"),
    "DataFrames": "5×3 DataFrame\n Row │ x u du\n     │ Float64 Float64 "
                  "Float64\n─────┼────\n" + rows("   {n} │ {} {} {}"),
    "R": "     [,1] [,2] [,3]\n" + rows("[{n},] {} {} {}"),
    "R pages": "     [,1] [,2]\n" + rows("[{n},] {} {}") + "\n     [,3]\n"
               + rows("[{n},] {2}"),
    "R names": "     x u du\n" + rows("[{n},] {} {} {}"),
    "R frame": '"","x","u","du"\n' + rows('"{n}",{},{},{}'),
    "R vectors": "".join(f"[1] {a}\n[4] {b}\n" for a, b in zip(
        across(" ", slice(3)), across(" ", slice(3, 5)))),
    "pandas": "    0  1  2\n" + rows("{i}0 {} {} {}")
              + "\n\n[5 rows x 3 columns]\n",
    "pandas pages": "   x  u  \\\n" + rows("{i} {} {}") + "\n\n   du\n"
                    + rows("{i} {2}"),
    "pandas numbers": "0,1,2\n" + rows("{},{},{}"),
    "pandas across": ",0,1,2,3,4\n" + "\n".join(
        f"{i},{row}" for i, row in enumerate(across(","))),
    "pandas across, no index": "0,1,2,3,4\n" + "\n".join(across(",")),
    "Fortran": rows("{}{}{}", columns=(
        [f"{float(a):+.6E}" for a in column] for column in (X, U, DU))),
    "Fortran F": rows(" {}+{}+{}"),
    "Mathematica": "Out[3]= {" + rows("{{{}, {}`15.9, {}}}", ",\n") + "}",
    "Mathematica names": '{{"x", "u", "du"}, ' + rows("{{{}, {}, {}}}", ", ")
                         + "}",
    "across": "\n".join(across()),
    "labels": "x,{}\nu,{}\ndu,{}".format(*across(",")),
    "records": json.dumps([dict(x=float(x), u=float(u), du=float(du))
                           for x, u, du in zip(X, U, DU)]),
    "columns": json.dumps({"u": U, "x": X, "du": DU}, indent=1),
    "to_json": json.dumps({"x": dict(enumerate(X)), "u": dict(enumerate(U)),
                           "du": dict(enumerate(DU))}),
    "empty cells": "x,u,du,exact\n" + rows("{},{},{},") + "1.0",
    "lists": json.dumps([[*map(float, row)] for row in zip(X, U, DU)],
                        indent=1),
    "line break": '"x","u\n[m]","du",note\n' + rows('{},{},{},"a\n""b"",\n1"'),
    "LaTeX": "\\begin{tabular}{rrr}\n\\toprule\n$x$ & $u$ & $u'$ \\\\\n"
             "\\midrule\n" + rows("{} & {} & ${} \\cdot 10^{{0}}$ \\\\")
             + "\n\\bottomrule\n\\end{tabular}\n",
    "afterword": rows("{} {} {}") + "\n\nElapsed time is 0.25 seconds.\n",
    "mmwrite": MARKET.format("array") + "5 3\n" + "\n".join(X + U + DU),
    "mmwrite across": MARKET.format("array") + "3 5\n" + rows("{}\n{}\n{}"),
    "mmwrite sums": MARKET.format("coordinate") + "5 3 25\n" + rows(
        "{n} 1 {}\n{n} 2 1e-3\n{n} 2 {}\n{n} 3 {}\n{n} 2 -0.001"),
}
REFUSALS = [
    ("[[0.0, 0.1, ..., 0.9, 1.0],\n [0.0, 0.1, ..., 0.7, 1.0]]", "not printed"),
    ("2×99 Matrix{Float64}:\n 0.0 0.1 … 1.0\n 0.0 0.1 … 1.0", "not printed"),
    (rows("{}{}{}"), "run together"),
    ("0.2500000.015625\n" + rows("{} {}"), "run together"),
    ("2.5e+03 *\n" + rows("{} {}"), "power of ten"),
    ("Columns 1 and 2\n" + rows("{} {}") + "\nColumn 3\n1.0\n", "1 rows"),
    ("Columns 1 and 2\n" + rows("{} {}") + "\nColumn 4\n1.0\n", "follow"),
    ("A =\n\n" + rows("{} {}") + "\n\nB =\n\n" + rows("{} {}"), "another"),
    ('x,u\n"0.5,0.125\n0.6,0.216\n', "quote"),
    ('{"x": [0.0, 1.0], "u": [0.0', "JSON"),
    ("3 1 4 1 5\n9 2 6 5 3\n", "no row runs"),
    (rows("{} {}") + "\n\n0.5 oops\n", "line 7"),
]


def check(problem, text, *options):
    return berngal("check", "-e", problem, "-", "-f", "json", *options,
                   input=text)


class Reading(unittest.TestCase):
    def results(self, problem, text, *options, status=0):
        done = check(problem, text, *options)
        self.assertEqual(done.returncode, status, done.stderr + done.stdout)
        return json.loads(done.stdout)["results"]

    def case(self, name, *options, status=0):
        return self.results(SINH, (CASES / name).read_text(encoding="utf-8"),
                            *options, status=status)


class OtherPrograms(Reading):
    def test_every_form_gives_the_same_report(self):
        for name, text in FORMS.items():
            with self.subTest(name):
                result, = self.results(CUBIC, text)
                self.assertEqual(
                    (result["rows"], result["max_error"],
                     result["max_error_at"], float(result["max_du_error"])),
                    (5, "0.000400000", "0.75", 0))

    def test_refusals_name_their_cause(self):
        for text, words in REFUSALS:
            with self.subTest(text):
                done = check(CUBIC, text)
                self.assertEqual((done.returncode, done.stdout), (2, ""))
                self.assertIn(words, done.stderr)

    def test_files_of_sinh(self):
        for name, count, tolerance in (
                ("comment.txt", 11, 1e-15), ("fortran.txt", 6, 1e-6),
                ("julia.txt", 6, 1e-5), ("matlab.txt", 6, 1e-4),
                ("numbered_header.csv", 11, 1e-15),
                ("numpy_repr.txt", 6, 1e-8), ("transposed.txt", 11, 1e-15)):
            with self.subTest(name):
                result, = self.case(name, "--tol", tolerance)
                self.assertEqual((result["rows"], result["from"], result["to"]),
                                 (count, "0", "1"))
        self.case("transposed.txt", "--columns", "1,2", "--tol", 1e-15)
        self.case("transposed.txt", "-n", 10, "--tol", 1e-9)

    def test_what_is_left_out_is_named(self):
        for name, column in (("ignored_values.txt", "uh"),
                             ("ignored_slope.txt", "deriv")):
            result, = self.case(name)
            self.assertEqual(result["judged"],
                             "column 1 (x) as x; column 2 (u) as u")
            self.assertEqual(result["left_out"], f"column 3 ({column})")
            for form in ("table", "csv", "markdown", "latex"):
                self.assertIn(column, berngal(
                    "check", CASES / "sinh.bvp", CASES / name, "-f",
                    form).stdout)
        result, = self.case("short.txt")
        self.assertEqual((result["from"], result["to"]), ("0", "0.1"))
        self.assertIn("from 0 to 0.1 of the interval from 0 to 1",
                      result["note"])
        result, = self.results(CUBIC, "0.0 0.0\n\n0.5+0j 9+0j\n")
        self.assertIn("line 3", result["left_out"])
        for text in ("array([[0., 0.],\n ...,\n [1., 1.]], shape=(2000, 2))",
                     " 0.0 0.0\n ⋮\n 1.0 1.0", "0.0 0.0\n.. ...\n1.0 1.0"):
            result, = self.results(CUBIC, text)
            self.assertIn("not printed, at line 2", result["left_out"])

    def test_a_line_that_may_be_a_damaged_row_is_named(self):
        for line in ("#####  7", "##### #####", "#####,7", "#SPILL! 7", "-- --",
                     "| -- | -- |", "> 0.5", ">0.5 >9", "% 0.5 9", "// 0.5 9"):
            with self.subTest(line):
                result, = self.results(CUBIC, f"0.0 0.0\n{line}\n1.0 1.0\n")
                self.assertIn("line 2,", result["left_out"])
        result, = self.results(
            CUBIC, "0.0 0.0\n1.0 1.0\nStatus: done\nu at 0.5 is 9.\n")
        self.assertEqual(result["left_out"], "line 4, which is text")
        result, = self.results(
            CUBIC, "# x u\n--- ---\n0.0 0.0\n# the end\n1.0 1.0\n\n>> ")
        self.assertNotIn("left_out", result)
        result, = self.results(CUBIC, "x u\nNone None\n0.5 0.125\n")
        self.assertEqual(result["left_out"], "line 2, which is text")

    def test_no_value_hides_behind_a_sign_or_a_dtype(self):
        for text in ("0.0 0.0 #####\n0.5 0.125 #####\n", "0.0,0.0\n0.5,###\n",
                     "array([[0., 0.], dtype=float32, [0.5, 9.]])",
                     "array([[0., 0.], shape=(2, 2),\n [0.5, 9.]])"):
            with self.subTest(text):
                result, = self.results(CUBIC, text, "--tol", 1e-9, status=1)
                self.assertEqual(result["rows"], 2)

    def test_a_point_that_looks_like_a_header_is_judged(self):
        text = f"0,1\n0.5,{math.sinh(0.5)}\n1.0,{math.sinh(1)}\n"
        result, = self.results(SINH, text, "--tol", 1e-9, status=1)
        self.assertEqual(result["max_error"], "1.00000")
        self.assertIn("line 1 is ambiguous", result["note"])

    def test_a_small_table_with_an_index_is_not_transposed(self):
        text = "0 0.0 1.0 1.0\n1 0.5 1.649 1.649\n2 1.0 2.718 2.718\n"
        result, = self.results("u'' = u; u(0) = 1; u(1) = exp(1)", text)
        self.assertEqual(result["max_du_error"], f"{math.e - 2.718:.9f}")

    def test_degrees_are_judged_apart(self):
        result, = self.case("two_degrees.csv", "-n", 8, "--tol", 1e-25)
        self.assertEqual((result["rows"], result["left_out"]), (11, "degree 4"))
        self.assertEqual([(each["reference_degree"], each["pass"]) for each
                          in self.case("two_degrees.csv", "--tol", 1e-25)],
                         [(4, True), (8, True)])
        self.assertEqual([each["pass"] for each in self.case(
            "two_degrees.csv", "-n", 0, "--tol", 1e-7, status=1)],
            [False, True])
        done = check(SINH, (CASES / "two_degrees.csv").read_text(), "-n", 5)
        self.assertIn("degree 4; degree 8", done.stderr)

    def test_matrix_market_symmetries(self):
        """In the basis 1 - t, t, the entries of D are 1 + 1/3 and -1 + 1/6."""
        problem = "-u'' + u = 0; u'(0) = 0; u'(1) = 1"
        options = "-n", 1, "--basis", "legendre", "--tol", 0
        banner = "%%MatrixMarket matrix {} real {}\n"
        for text in (
                banner.format("array", "hermitian") + "2 2\n4/3\n-5/6\n4/3",
                banner.format("coordinate", "Symmetric")
                + "2 2 5\n1 1 1\n1 1 1/3\n2 1 -1\n2 1 1/6\n2 2 4/3"):
            self.results(problem, text, *options)
        result, = self.results(
            problem, banner.format("array", "skew-symmetric") + "2 2\n-5/6",
            *options, status=1)
        self.assertEqual([(each["entry"], float(each["given"])) for each
                          in result["differences"]],
                         [("D[1,1]", 0), ("D[1,2]", 0.833333333333),
                          ("D[2,2]", 0)])
        self.assertIn("both", check(
            problem, banner.format("coordinate", "symmetric")
            + "2 2 2\n1 2 1\n2 1 1", *options).stderr)


class OwnOutput(Reading):
    HEAT = "θ'' = θ; θ(0) = 0; θ(1) = sinh(1); exact = sinh(r)"
    SWAPPED = "x'' = t x; x(0) = 1; x'(2) = 0"
    AXIS = "x u'' + 2u' + x u = 0; u'(0) = 0; u(1) = sin(1); exact = sin(x)/x"
    WALL = "((1 + step(x - 1/3)) u')' = exp(x); u(0) = 0; u(1) = 1"

    def each_format(self, command, problem, options):
        forms = ["table", "json", "markdown", "latex"]
        for form in forms + ["csv"] * ("--coefficients" not in options):
            done = berngal(command, "-e", problem, "-f", form, *options)
            self.assertEqual(done.returncode, 0, done.stderr)
            yield form, done.stdout

    def test_solve(self):
        for problem, options, asked, tolerance, count in (
                (self.HEAT, [], [], 1e-28, 1),
                (self.HEAT, ["-d", 70], [], 1e-68, 1),
                (self.HEAT, ["-d", 120, "--points", 3], [], 1e-118, 1),
                (self.HEAT, ["-n", 5], ["-n", 5], 1e-28, 1),
                (self.HEAT, ["-n", "3..9"], [], 1e-9, 7),
                (self.HEAT, ["-n", "3,5", "-d", 120], ["-n", 5], 1e-118, 1),
                (self.HEAT, ["-n", "3,5", "-d", 40], [], 1e-38, 2),
                (self.SWAPPED, ["-n", "3,4", "--rational"], [], 0, 2),
                (self.SWAPPED, ["-n", "3,4", "--rational", "--coefficients"],
                 [], 0, 4),
                (self.SWAPPED, ["-n", 4, "--coefficients"], ["-n", 4], 1e-28,
                 2),
                (self.HEAT, ["--coefficients"], [], 1e-28, 1),
                (self.AXIS, ["-d", 12], [], 1e-10, 1),
                (self.WALL, ["--points", 4, "-d", 12], [], 1e-10, 1),
                (self.WALL, ["--coefficients", "-d", 20], [], 1e-18, 1)):
            for form, text in self.each_format("solve", problem, options):
                with self.subTest(form=form, options=options):
                    found = self.results(problem, text, *asked, "--tol",
                                         tolerance)
                    self.assertEqual(len(found), count)
                    self.assertNotIn("which is", found[0].get("left_out", ""))
                    self.assertNotIn("gap", found[0].get("note", ""))

    def test_system(self):
        for options, tolerance in (
                (["-n", 7], 1e-25), (["-n", 3, "-d", 120], 1e-115),
                (["-n", 4, "--rational", "--basis", "monomial"], 0),
                (["-n", 4, "--float", 53, "--basis", "bernstein"], 1e-15)):
            for form, text in self.each_format("system", self.SWAPPED, options):
                with self.subTest(form=form, options=options):
                    result, = self.results(
                        self.SWAPPED, text, "--tol", tolerance,
                        *(options[:2] if form == "csv" else []))
                    self.assertEqual(result["rows"], options[1])
                    self.assertIn("and F", result["judged"])
                    self.assertNotIn("which is", result.get("left_out", ""))

    def test_a_changed_digit_is_found_in_every_format(self):
        """sinh(1/2) = 0.5210953, and the slope there is 1.1276259."""
        for form, text in self.each_format("solve", self.HEAT, ["-d", 70]):
            for old, new, key in (("0.5210", "0.5220", "max_error"),
                                  ("1.1276", "1.1286", "max_du_error")):
                result, = self.results(self.HEAT, text.replace(old, new),
                                       "--tol", 1e-9, status=1)
                self.assertEqual(result[key], "0.00100000")

    def test_json_with_its_keys_sorted(self):
        for command, degrees, count in ("solve", "3,4", 2), ("system", 3, 1):
            text = json.dumps(report(command, SINH, "-n", degrees),
                              sort_keys=True)
            self.assertEqual(len(self.results(SINH, text, "--tol", 1e-25)),
                             count)

    def test_a_changed_coefficient_of_a_piece_is_found(self):
        """|Br_2| = t (1 - t) is at most 1/4."""
        text = "from,to,i,a\n0,1,0,0\n0,1,1,1\n0,1,2,1.54\n0,1,3,1\n"
        result, = self.results(CUBIC, text, "--tol", 1e-9, status=1)
        self.assertEqual(result["max_error"], "0.0100000")

    def test_coefficients_under_other_labels_do_not_pass(self):
        """x^3 = Br_1 + 3/2 Br_2 + Br_3, on [0, 1] and at these indices."""
        def text(indices, ends="1111"):
            return "from,to,i,a\n" + "".join(
                f"0,{end},{i},{a}\n"
                for end, i, a in zip(ends, indices, (0, 1, 1.5, 1)))

        for indices in "0123", "1234":
            self.results(CUBIC, text(indices), "--tol", 1e-9)
        for indices in "0132", "0127", "0112", "5678", (0, 1, 2.5, "nan"):
            done = check(CUBIC, text(indices), "--tol", 1e-9)
            self.assertEqual(done.returncode, 2)
            self.assertIn("out of turn", done.stderr)
        for labels, options, words in (
                (["0234"], [], "lacks"), (["2345"], [], "lacks"),
                (["0234"], ["-n", 3], "lacks"), (["2345"], ["-n", 3], "lacks"),
                (["0123", (0.5, 0.5, 1, 1)], [], "lacks"),
                (["0123", ["nan"] * 4], ["-n", 3], "finite ends"),
                (["0123", "0000"], [], "end after")):
            done = check(CUBIC, text(*labels), *options, "--tol", 1e-9)
            self.assertEqual(done.returncode, 2)
            self.assertIn(words, done.stderr)

    def test_the_unknowns_alone_have_their_own_indices(self):
        """x^3 - 1 = -(Br_0 - Br_1) + 3/2 Br_2 + Br_3. The second problem has
        the same numbers at 1, 2 and 3."""
        for ends, status in (("u'(0) = 0; u(1) = 0", 0),
                             ("u(0) = 0; u'(1) = 1", 2)):
            done = check("u'' = 6x; " + ends, "i,a\n0,-1\n2,1.5\n3,1\n", "-n",
                         3, "--tol", 1e-9)
            self.assertEqual(done.returncode, status, done.stderr)

    def test_a_piece_is_judged_between_equally_spaced_points(self):
        """The line u = 0 misses a bump of height 1/4000 at x = 0.301."""
        problem = ("u'' = 1000 (step(x - 0.3) - 2 step(x - 0.3005)"
                   " + 2 step(x - 0.3015) - step(x - 0.302));"
                   " u(0) = 0; u(1) = 0")
        result, = self.results(problem, "from,to,i,a\n0,1,0,0\n0,1,1,0\n",
                               "--tol", 1e-9, status=1)
        self.assertAlmostEqual(float(result["max_error"]) * 4000, 1, delta=0.02)

    def test_a_gap_between_pieces_is_named(self):
        result, = self.results("u'' = 0; u(0) = 1; u(1) = 1",
                               "from,to,i,a\n0,0.25,0,1\n0.75,1,0,1\n")
        self.assertIn("line 3 follows a gap", result["note"])

    def test_only_its_own_settings_are_passed_over(self):
        text = '{"x": [0, 0.5, 1], "u": [0, 0.125, 1], "set": [0.25, 9]}'
        self.assertEqual(check(CUBIC, text, "--tol", 1e-9).returncode, 2)
        problem = "k = 1; u'' = k x; u(0) = 0; u(1) = 1"
        text = json.dumps(report("solve", problem, "--set", "k=6"))
        self.results(CUBIC, text, "--tol", 1e-25)


if __name__ == "__main__":
    unittest.main()
