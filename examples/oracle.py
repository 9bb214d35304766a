"""A test of a finite-difference solver, with berngal as its oracle."""

import json
import math
import subprocess
import unittest

PROBLEM = "-u'' + (1 + x^2) u = exp(x); u(0) = 0; u(1) = 0"


def oracle(problem: str, points: int) -> list[float]:
    """Proven values of u at equally spaced points."""
    output = subprocess.run(
        ["berngal", "solve", "-e", problem, "--points", str(points),
         "--digits", "20", "--proof", "require", "--format", "json"],
        check=True, capture_output=True, text=True).stdout
    return [float(point["u"])
            for point in json.loads(output)["results"][0]["points"]]


def finite_differences(n: int) -> list[float]:
    """The solver under test: central differences on n intervals."""
    h = 1 / n
    ratios, shifts = [0.0], [0.0]
    for i in range(1, n):
        pivot = 2 + h * h * (1 + (i * h) ** 2) - ratios[-1]
        ratios.append(1 / pivot)
        shifts.append((h * h * math.exp(i * h) + shifts[-1]) / pivot)
    u = [0.0] * (n + 1)
    for i in range(n - 1, 0, -1):
        u[i] = shifts[i] + ratios[i] * u[i + 1]
    return u


class FiniteDifferences(unittest.TestCase):
    def test_second_order(self) -> None:
        coarse, fine = (
            max(abs(mine - true) for mine, true
                in zip(finite_differences(n), oracle(PROBLEM, n + 1)))
            for n in (50, 100))
        self.assertLess(fine, 1e-5)
        self.assertAlmostEqual(math.log2(coarse / fine), 2, places=2)


if __name__ == "__main__":
    unittest.main()
