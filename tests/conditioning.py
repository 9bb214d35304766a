"""Condition numbers and errors, against plain computations of them."""

import random
import unittest
from decimal import Decimal, getcontext
from fractions import Fraction

from support import rational
from support.cases import assert_digits, berngal, example, report, solve, unit

getcontext().prec = 80
BASES = ["bernoulli", "monomial", "bernstein", "legendre"]


def decimals(matrix):
    return [[Decimal(a.numerator) / a.denominator for a in row]
            for row in matrix]


def spectral_norm(matrix):
    """By Jacobi's rotations of the columns, until they are orthogonal."""
    def dot(p, q):
        return sum(a * b for a, b in zip(p, q))

    columns = list(zip(*matrix))
    for _ in range(15):
        for i in range(len(columns)):
            for j in range(i):
                p, q = columns[i], columns[j]
                if dot(p, q) == 0:
                    continue
                zeta = (dot(q, q) - dot(p, p)) / (2 * dot(p, q))
                t = (1 / (abs(zeta) + (1 + zeta ** 2).sqrt())).copy_sign(zeta)
                c = 1 / (1 + t * t).sqrt()
                columns[i] = [c * (a - t * b) for a, b in zip(p, q)]
                columns[j] = [c * (t * a + b) for a, b in zip(p, q)]
    return max(dot(p, p) for p in columns).sqrt()


def scaled(matrix, factors):
    return [[a * r * c for a, c in zip(row, factors)]
            for row, r in zip(matrix, factors)]


def largest_sum(rows):
    return max(sum(map(abs, row)) for row in rows)


def solve_in_doubles(matrix, rhs):
    rows = [[*map(float, row), float(f)] for row, f in zip(matrix, rhs)]
    size = len(rows)
    for k in range(size):
        pivot = max(range(k, size), key=lambda i: abs(rows[i][k]))
        rows[k], rows[pivot] = rows[pivot], rows[k]
        for i in range(k + 1, size):
            factor = rows[i][k] / rows[k][k]
            rows[i] = [a - factor * b for a, b in zip(rows[i], rows[k])]
    for i in reversed(range(size)):
        for j in range(i + 1, size):
            rows[i][size] -= rows[i][j] * rows[j][size]
        rows[i][size] /= rows[i][i]
    return [row[size] for row in rows]


def cond(text, *options):
    return report("cond", text, *options)["results"]


class Conditioning(unittest.TestCase):
    def test_example_2(self):
        rows = cond(example(2), "-n", "5,10,15,20,40,60", "-d", 7)
        self.assertEqual([Fraction(row["cond1"]) for row in rows], [
            Fraction(text) for text in (
                "3.667225e4", "5.476727e10", "1.815245e19", "2.836298e31",
                "7.156895e87", "6.105563e153")])

    def test_every_norm_in_every_basis(self):
        generator = random.Random(5)
        for kinds in ("DD", "DN", "RD", "NR"):
            problem = rational.random_problem(generator, kinds)
            rows = cond(problem.text(), "-n", "4,9", "-d", 25, "--rational",
                        "--basis", ",".join(BASES))
            self.assertEqual(len(rows), 8)
            for row in rows:
                matrix, _ = problem.system(row["basis"], row["degree"])
                size = len(matrix)
                inverse = rational.solve_linear(
                    matrix, [[Fraction(i == j) for j in range(size)]
                             for i in range(size)])
                self.assertEqual(row["size"], size)
                self.assertEqual(Fraction(row["cond_inf"]),
                                 largest_sum(matrix) * largest_sum(inverse))
                self.assertEqual(Fraction(row["cond1"]),
                                 largest_sum(zip(*matrix))
                                 * largest_sum(zip(*inverse)))
                matrix, inverse = decimals(matrix), decimals(inverse)
                roots = [abs(matrix[i][i]).sqrt() for i in range(size)]
                assert_digits(row["cond2"], str(
                    spectral_norm(matrix) * spectral_norm(inverse)))
                assert_digits(row["cond2_scaled"], str(
                    spectral_norm(scaled(matrix, [1 / r for r in roots]))
                    * spectral_norm(scaled(inverse, roots))))

    def test_a_multiple_singular_value(self):
        """This matrix is diagonal, with the entries 1/(2k - 1)."""
        row, = cond("-u'' = 1; u(0) = u(1) = 0", "-n", 20, "--basis",
                    "legendre")
        self.assertEqual((row["cond2"], row["cond2_scaled"]),
                         ("13.0000", "1.00000"))

    def test_error_is_the_peak(self):
        """u - u_2 = t (t - 1/2) (t - 1), whose peak is sqrt(3)/36."""
        row, = cond("u'' = 6x; u(0) = u(1) = 0", "-n", 2, "-d", 30)
        assert_digits(row["error"], str(Decimal(3).sqrt() / 36))
        for number in (2, 5):
            row, = cond(example(number), "-n", 40)
            sampled = max(Fraction(point["error"]) for point in solve(
                example(number), "-n", 40, "-d", 60, "--points", 2001)["points"])
            self.assertAlmostEqual(sampled / Fraction(row["error"]), 1, 2)

    def test_float_error_is_that_of_doubles(self):
        u = [0, 1] + [0] * 18 + [-1]
        problem = rational.Problem([1], [0, 3], [1], [], [(None, 0)] * 2)
        problem.f = problem.operator(u)
        functions = rational.basis("bernoulli", 18, True, True)
        weights = solve_in_doubles(*problem.system("bernoulli", 18))
        worst = 0
        for t in (Fraction(j, 256) for j in range(257)):
            total = 0.0
            for weight, function in zip(weights, functions):
                total += weight * float(rational.value(function, t))
            worst = max(worst, abs(Fraction(total) - rational.value(u, t)))
        row, = cond(problem.text(), "-n", 18)
        self.assertLessEqual(abs(Fraction(row["float_error"]) - worst),
                             unit(row["float_error"]))

    def test_wider_floats_reach_further(self):
        best = [min(Fraction(row["float_error"]) for row in cond(
            example(2), "-n", "6..30:2", "--float", bits))
            for bits in (24, 53, 113)]
        self.assertTrue(best[0] > 100 * best[1] > 10 ** 5 * best[2], best)

    def test_singular_degrees_are_rows(self):
        for one in ("1", "pi"):
            rows = cond(f"{one} (u'' + 10u) = 1; u(0) = u(1) = 0", "-n", "2,4")
            self.assertIsNone(rows[0]["cond1"])
            self.assertIn("singular", rows[0]["note"])
            self.assertEqual(rows[1]["cond1"], "13.3333")

    def test_an_estimated_reference_is_named(self):
        self.assertEqual(cond(example(2), "-n", 4)[0]["status"], "proven")
        options = "-n", 4, "--proof", "off"
        whole = report("cond", example(2), *options)
        self.assertEqual((whole["status"], whole["results"][0]["status"]),
                         ("estimated", "estimated"))
        for form in ("table", "csv", "markdown", "latex"):
            self.assertIn("estimated", berngal(
                "cond", "-e", example(2), "-f", form, *options).stdout)

    def test_past_the_range_of_a_double(self):
        row, = cond(example(2), "-n", 130)
        ratio = Fraction(row["cond1"]) / Fraction(row["cond2"])
        self.assertGreater(Fraction(row["cond2"]), 10 ** 400)
        self.assertTrue(1 <= ratio <= row["size"])


if __name__ == "__main__":
    unittest.main()
