"""The paper's method as it is written, in Python's fractions.

A polynomial is the list of its coefficients of t^k on [0, 1].
"""

from fractions import Fraction
from functools import cache
from itertools import zip_longest
from math import comb


def add(*polynomials):
    return [sum(terms) for terms in zip_longest(*polynomials, fillvalue=0)]


def times(p, q):
    product = [Fraction(0)] * (len(p) + len(q))
    for i, a in enumerate(p):
        for j, b in enumerate(q):
            product[i + j] += a * b
    return product


def derivative(p):
    return [k * a for k, a in enumerate(p)][1:]


def integral(p):
    return sum(Fraction(a) / (k + 1) for k, a in enumerate(p))


def value(p, t):
    total = Fraction(0)
    for a in reversed(p):
        total = total * t + a
    return total


def spell(p, variable="x"):
    return "(" + " + ".join(f"({a})*{variable}^{k}" if k else f"({a})"
                            for k, a in enumerate(p or [0])) + ")"


@cache
def bernoulli_number(n):
    if n == 0:
        return Fraction(1)
    return -sum(comb(n + 1, k) * bernoulli_number(k)
                for k in range(n)) / (n + 1)


def bernoulli(n):
    if n == 0:
        return [Fraction(1)]
    return [Fraction(0)] + [comb(n, k) * bernoulli_number(n - k)
                            for k in range(1, n + 1)]


def beta(k, m):
    return [0] * k + [(-1) ** j * comb(m, j) for j in range(m + 1)]


def integrated_legendre(n):
    if n == 0:
        return [1, -1]
    return [0] + [Fraction((-1) ** (n - 1 + k) * comb(n - 1, k)
                           * comb(n - 1 + k, k), k + 1) for k in range(n)]


def basis(name, degree, left, right):
    """`left` and `right` say whether those ends are Dirichlet ones."""
    inner = range(left, degree + 1 - right)
    if name == "monomial":
        return [beta(k, int(right)) for k in inner]
    if name == "bernstein":
        return [times([comb(degree, k)], beta(k, degree - k)) for k in inner]
    family = bernoulli if name == "bernoulli" else integrated_legendre
    first = [1, -1] if right else family(0)
    return [first] * (not left) + [family(1)] * (not right) + [
        family(k) for k in range(2, degree + 1)]


def solve_linear(matrix, columns):
    rows = [[*map(Fraction, row), *extra]
            for row, extra in zip(matrix, columns)]
    size = len(rows)
    for k in range(size):
        pivot = next(i for i in range(k, size) if rows[i][k])
        rows[k], rows[pivot] = rows[pivot], rows[k]
        rows[k] = [a / rows[k][k] for a in rows[k]]
        for i in range(size):
            if i != k:
                rows[i] = [a - rows[i][k] * b
                           for a, b in zip(rows[i], rows[k])]
    return [row[size:] for row in rows]


class Problem:
    """a u'' + b u' + c u = f on [0, 1].

    An end is (None, value) for u = value, or (k, g) for u' + k u = g.
    """

    def __init__(self, a, b, c, f, ends):
        self.a, self.b, self.c, self.f, self.ends = a, b, c, f, ends
        self.dirichlet = [k is None for k, _ in ends]
        values = [g for k, g in ends if k is None] or [0]
        self.lift = [values[0], values[-1] - values[0]]

    def text(self, one="1"):
        """`one` may be an expression that hides the exact path."""
        return "; ".join([
            f"{one}*({spell(self.a)} u'' + {spell(self.b)} u' + "
            f"{spell(self.c)} u) = {one}*{spell(self.f)}",
            *(f"u({t}) = {g}" if k is None else f"u'({t}) + ({k}) u({t}) = {g}"
              for t, (k, g) in enumerate(self.ends))])

    def operator(self, u):
        du = derivative(u)
        return add(times(self.a, derivative(du)), times(self.b, du),
                   times(self.c, u))

    def weak_form(self, u, v, data):
        total = integral(times(
            add(self.operator(u), times([-data], self.f)), v))
        for t, (k, g) in enumerate(self.ends):
            if k is not None:
                total += (1 - 2 * t) * value(self.a, t) * value(v, t) * (
                    value(derivative(u), t) + k * value(u, t) - data * g)
        return total

    def system(self, name, degree):
        functions = basis(name, degree, *self.dirichlet)
        return ([[self.weak_form(u, v, 0) for u in functions]
                 for v in functions],
                [-self.weak_form(self.lift, v, 1) for v in functions])

    def approximant(self, degree):
        matrix, rhs = self.system("bernoulli", degree)
        weights = solve_linear(matrix, [[entry] for entry in rhs])
        return add(self.lift, *map(
            times, weights, basis("bernoulli", degree, *self.dirichlet)))


def random_problem(generator, kinds):
    """`kinds` has a letter for each end: Dirichlet, Neumann or Robin."""
    def number():
        return Fraction(generator.randint(-9, 9), generator.randint(1, 5))

    def polynomial(length):
        return [number() for _ in range(length)]

    ends = [({"D": None, "N": 0, "R": (2 * t - 1) * (1 + abs(number()))}[kind],
             number()) for t, kind in enumerate(kinds)]
    return Problem([-20, *polynomial(2)], polynomial(3), [30, *polynomial(3)],
                   polynomial(5), ends)


PAIRS = [left + right for left in "DNR" for right in "DNR"]
