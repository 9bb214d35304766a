"""Random problem texts around a solution that is chosen first.

The equation is a small perturbation of -(p u')' + c u = f with p and c
positive, under conditions that obey a maximum principle. So the solution is
isolated, and a guess near it finds it. sympy works out f and the boundary data.
"""

from dataclasses import dataclass
from random import Random

import sympy

from .formulas import DDU, DU, U, X, Author, Term, number

SIDE = sympy.Symbol("side")  # 0 left of the jump, and 1 right of it


@dataclass
class Case:
    text: str
    settings: list  # options that belong to the text
    unknown: str
    variable: str
    at: str  # points, in the text's own names
    plain_at: str
    values: list  # of u and u', at each of those points


class Manufacture(Author):
    def __init__(self, seed):
        super().__init__(Random(seed))
        self.statements = []
        self.add_definitions()
        left = sympy.Rational(self.random.choice(["0", "0", "-1", "1/2", "-1/4"]))
        self.ends = (left, left + self.random.choice([1, 1, sympy.Rational(3, 2), sympy.pi / 3]))
        self.end_terms = [self.constant(end) for end in self.ends]
        self.jump = left + sympy.Rational(self.random.choice([2, 3, 5]), 7)
        self.has_jump = self.has_kink = False
        t = X - left
        self.smooth = (self.fraction().value / 3 + self.fraction().value * t / 4
                       + self.random.choice([t ** 2, t ** 3, sympy.sin(2 * t), sympy.exp(-t),
                                             1 / (2 + t)]) / 3)
        self.pieces = [self.smooth, self.smooth]

    def spell(self, value, side=None):
        """Plain text, with no definition in it; given a side, along the solution."""
        names = {X: sympy.Symbol(self.x.text), sympy.E: sympy.Symbol("exp(1)")}
        if side is not None:
            for order, symbol in enumerate((U, DU, DDU)):
                names[symbol] = sympy.Symbol(f"({self.spell(self.pieces[side].diff(X, order))})")
            value = value.xreplace({SIDE: sympy.Integer(side)})
        return sympy.sstr(value.xreplace(names), order="none")

    def constant(self, value):
        term = Term(self.spell(value), value, atom=False)
        return self.define(term) if self.chance(.3) else term

    def state(self, point, side):
        piece = self.pieces[side]
        return {X: point, U: piece.subs(X, point), DU: piece.diff(X).subs(X, point),
                SIDE: sympy.Integer(side)}

    def disguised(self, term):
        """The same, perhaps as a definition or as a function."""
        kind = self.random.randrange(4)
        if kind == 0:
            return term
        if kind == 1:
            return self.define(term)
        parameter = self.x if kind == 2 else self.u
        name = self.define_function([parameter], term).name
        return term.named(self.random.choice([name, f"{name}({parameter.text})"]))

    # ---- The equation ----

    def step(self):
        self.has_jump = True
        shift = f"{self.x.text} - ({self.jump})"
        text = self.random.choice([f"step({shift})", f"((1 + sign({shift}))/2)"])
        if self.chance(.3):
            parameter = self.local("s")
            function = self.define_function([parameter], Term("step(s)", SIDE))
            text = f"{function.name}({shift})"
        return Term(text, SIDE, frozenset([X]))

    def kink(self):
        self.has_jump = self.has_kink = True
        shift = f"{self.x.text} - ({self.jump})"
        text, factor = self.random.choice([(f"abs({shift})", 2 * SIDE - 1),
                                           (f"max({shift}, 0)", SIDE)])
        return Term(text, factor * (X - self.jump), frozenset([X]))

    def perturbation(self, bound, without=frozenset()):
        if self.chance(.25):
            without = {U, DU}
        return self.scaled(self.formula(self.scope, 2, without), bound)

    def principal_part(self):
        """Returns it with the flux, which is continuous."""
        p = number(2) + self.perturbation(1 / 4, {DU})
        if self.chance(.35):
            p = p + (self.step() if self.chance(.7) else self.kink())
        p = self.disguised(p)
        if self.chance(.3):
            second = self.du.differentiated(self.u.text + self.random.choice(["''", "″"]))
            return p * second, self.du
        flux = p * self.du
        if self.chance(.4):
            flux = self.define(flux)
            return flux.differentiated(f"{flux.text}'"), flux
        return flux.differentiated(), flux

    def bend_solution(self, flux, gain):
        """Gives u the kink that makes the flux gain this much across the jump."""
        before, after = (self.state(self.jump, side) for side in (0, 1))
        slope = (flux.value.xreplace(before) + gain) / flux.value.diff(DU).xreplace(after)
        self.pieces[1] += (slope - before[DU]) * (X - self.jump) + (X - self.jump) ** 2 / 5

    def add_equation(self):
        principal, flux = self.principal_part()
        gain = 0
        # A point source is supported beside a flux that is smooth or is known to jump.
        if flux is not self.du and not self.has_kink and self.chance(.2):
            gain = sympy.Rational(1, 2)
            principal = principal - self.step().differentiated() / number(2)
        if self.has_jump:
            self.bend_solution(flux, gain)
        newest = self.call(self.scope, list(self.scope.functions.values())[-1], 2)
        rest = (number(self.random.randint(2, 4)) * self.u + self.perturbation(1 / 4)
                + self.scaled(newest, 1 / 4))
        residual = (rest - principal).value
        source = self.spell(residual, 0)
        if self.has_jump:
            source += (f" + step({self.x.text} - ({self.jump}))"
                       f"*({self.spell(residual, 1)} - ({source}))")
        source = self.disguised(Term(source, 0, atom=False))
        weight = number(1) + self.x ** 2
        left, right = self.random.choice([
            (rest - principal, source), (principal, rest - source),
            ((rest - principal) / weight, source / weight)])
        self.statements.append(f"{left.text} {self.random.choice(['=', '=', '=='])} {right.text}")
        return flux

    # ---- The conditions ----

    def at_end(self, term, end):
        """The value there of a name, with its primes."""
        return term.substituted(f"{term.text}({self.end_terms[end].text})", {
            key: Term("", value) for key, value in self.state(self.ends[end], end).items()})

    def boundary_term(self, end, flux):
        """It rises with u and with the outward slope."""
        u, du = self.at_end(self.u, end), self.at_end(self.du, end)
        sign = number(2 * end - 1)
        kind = self.random.choice(["value", "slope", "mixed", "nonlinear", "flux", "defined",
                                   "function", "operator"])
        if kind == "flux":
            return self.at_end(self.define(flux), end)
        if kind == "defined":
            term = sign * self.du + self.u + self.perturbation(1 / 4, {DU})
            name = self.define_function([self.x], term).name
            return self.at_end(term.named(name), end)
        if kind == "function":
            law = self.u + self.define(self.u ** 3) / number(8)
            name = self.define_function([self.u], law).name
            return sign * du + law.substituted(f"{name}({u.text})", {U: u})
        if kind == "operator":
            term = sign * self.du.named(f"{self.du.text}(s)") + self.u.named(f"{self.u.text}(s)")
            return self.at_end(term.named(self.define_function([self.local("s")], term).name), end)
        return {"value": u, "slope": du, "mixed": sign * du + number(2) * u,
                "nonlinear": sign * du + u + u ** 3 / number(8)}[kind]

    def add_conditions(self, flux):
        if self.chance(.15):
            terms = [self.at_end(term, 0) - self.at_end(term, 1) for term in (self.u, self.du)]
        else:
            terms = [self.boundary_term(end, flux) for end in (0, 1)]
        sides = [(term.text, self.spell(term.value)) for term in terms]
        if self.chance(.15):
            self.statements.append(" = ".join(f"{a} - ({b})" for a, b in sides) + " = 0")
        else:
            self.statements += [f"{a} = {b}" if self.chance(.8) else f"0 + {b} = {a}"
                                for a, b in sides]

    # ---- The text ----

    def add_reserved(self):
        near = self.spell(self.smooth + sympy.Rational(1, 50))
        self.statements.append(f"guess = {near}")
        if self.chance(.2):
            self.statements.append(f"breaks = {self.constant(self.ends[0] + sympy.S(1) / 9).text}")
        if not self.has_jump and self.chance(.4):
            inner = self.define(Term(self.spell(self.smooth.subs(X, X / 2)), 0))
            function = self.define_function([self.x, self.local("v")], inner)
            self.statements.append(f"exact = {function.name}(2 {self.x.text}, 1)")

    def case(self):
        self.add_conditions(self.add_equation())
        self.add_reserved()
        settings = []
        if self.chance(.25):
            name = self.random.choice(self.constants).text
            settings = ["--set", f"{name}={self.definitions[name]}"]
            self.definitions[name] = "7"
        lines = self.statements + [f"{head} = {body}" for head, body in self.definitions.items()]
        self.random.shuffle(lines)
        left, right = self.ends
        points = [left, left + sympy.Rational(1, 4), left + sympy.Rational(4, 5), right]
        at = [self.end_terms[0].text, *map(str, points[1:3]), self.end_terms[1].text]
        states = [self.state(point, int(bool(point > self.jump))) for point in points]
        return Case(self.random.choice(["\n", "\n", "; "]).join(lines), settings, self.u.text,
                    self.x.text, ",".join(at), ",".join(map(str, points)),
                    [[str(state[key].evalf(40)) for key in (U, DU)] for state in states])
