"""The paper's method for robin.bvp, in double precision.

    galerkin.py DEGREE values|system [--bug]

--bug plants a sign error in the Robin term of the right end.
"""

import math
import sys

Polynomial = list[float]  # the coefficients of x^k


def bernoulli_basis(degree: int) -> list[Polynomial]:
    numbers = [1.0]
    for n in range(1, degree):
        numbers.append(-sum(math.comb(n + 1, k) * numbers[k]
                            for k in range(n)) / (n + 1))
    return [[1.0]] + [[0.0] + [math.comb(n, k) * numbers[n - k]
                               for k in range(1, n + 1)]
                      for n in range(1, degree + 1)]


def slope(p: Polynomial) -> Polynomial:
    return [k * a for k, a in enumerate(p)][1:]


def inner(p: Polynomial, q: Polynomial) -> float:
    return sum(a * b / (i + j + 1)
               for i, a in enumerate(p) for j, b in enumerate(q))


def value(p: Polynomial, x: float) -> float:
    return sum(a * x ** k for k, a in enumerate(p))


def assemble(basis: list[Polynomial], sign: int) -> list[list[float]]:
    """The rows of [D F]."""
    source = [1 / math.factorial(k) for k in range(20)]
    return [[inner(slope(u), slope(v)) + 4 * inner(u, v)
             + 2 * u[0] * v[0] + sign * 3 * sum(u) * sum(v) for u in basis]
            + [inner(source, v) - v[0] + 2 * sum(v)] for v in basis]


def solve(rows: list[list[float]]) -> list[float]:
    for k in range(len(rows)):
        rows[k:] = sorted(rows[k:], key=lambda row: -abs(row[k]))
        top = [a / rows[k][k] for a in rows[k]]
        rows = [[a - row[k] * b for a, b in zip(row, top)] for row in rows]
        rows[k] = top
    return [row[-1] for row in rows]


def main(degree: str, what: str, bug: str = "") -> None:
    basis = bernoulli_basis(int(degree))
    rows = assemble(basis, -1 if bug else 1)
    if what == "values":
        weights = solve(rows)
        rows = [[j / 20, sum(a * value(p, j / 20)
                             for a, p in zip(weights, basis))]
                for j in range(21)]
    for row in rows:
        print(*row)


if __name__ == "__main__":
    main(*sys.argv[1:])
