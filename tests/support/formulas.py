"""Random formulas, each built twice: as problem text, and in sympy.

The text is never read back, so its value owes nothing to the reader under
test. A call is a simultaneous substitution in sympy, which is the scoping rule
of docs/language.md.
"""

import math
from dataclasses import dataclass, replace

import sympy

X, U, DU, DDU = sympy.symbols("x u du ddu")
NEXT_DERIVATIVE = {U: DU, DU: DDU}

DEFINED_NAMES = ("a b c f g h k m p q w A B E K L e beta nu eps kappa mu "
                 "sigma k_0 c1 ε λ k₁ T_w").split()
LOCAL_NAMES = "s v n σ".split()
# No hyperbolic function: sympy can take minutes to decide whether one is real.
SMOOTH = {"sin": sympy.sin, "cos": sympy.cos, "atan": sympy.atan, "erf": sympy.erf}


@dataclass(frozen=True)
class Term:
    text: str
    value: sympy.Expr
    uses: frozenset = frozenset()  # as written: nothing cancels here
    atom: bool = True

    @property
    def operand(self):
        return self.text if self.atom else f"({self.text})"

    def join(self, text, value, other):
        return Term(text, value, self.uses | other.uses, False)

    def __add__(self, other):
        return self.join(f"{self.text} + {other.operand}", self.value + other.value, other)

    def __sub__(self, other):
        return self.join(f"{self.text} - {other.operand}", self.value - other.value, other)

    def __mul__(self, other):
        sign = " " if other.operand[0].isalpha() and len(self.text) % 2 else "*"
        return self.join(self.operand + sign + other.operand, self.value * other.value, other)

    def __truediv__(self, other):
        return self.join(f"{self.operand}/{other.operand}", self.value / other.value, other)

    def __pow__(self, power):
        return Term(f"{self.operand}^{power}", self.value ** power, self.uses, False)

    def __neg__(self):
        return Term(f"-{self.operand}", -self.value, self.uses, False)

    def named(self, name):
        return replace(self, text=name, atom=True)

    def differentiated(self, text=None):
        """The derivative in x, away from any jump."""
        value = self.value.diff(X) + sum(
            self.value.diff(lower) * higher for lower, higher in NEXT_DERIVATIVE.items())
        uses = self.uses | {NEXT_DERIVATIVE.get(symbol, symbol) for symbol in self.uses}
        return Term(text or f"({self.text})'", value, uses)

    def substituted(self, text, arguments):
        """`arguments` maps symbols to terms."""
        value = self.value.xreplace({key: term.value for key, term in arguments.items()})
        uses = (self.uses - set(arguments)).union(*(term.uses for term in arguments.values()))
        return Term(text, value, uses)


@dataclass(frozen=True)
class Function:
    name: str
    parameters: tuple  # of symbols
    body: Term

    def must_keep(self, parameter):
        """Whether another argument would be a delay, or leave a prime ambiguous."""
        if U in self.parameters:
            return parameter in (X, U) and DU in self.body.uses
        return parameter == X and bool(self.body.uses & {U, DU})


@dataclass(frozen=True)
class Scope:
    terms: dict  # by name
    functions: dict

    def binding(self, *terms):
        new = {term.text: term for term in terms}
        functions = {name: f for name, f in self.functions.items() if name not in new}
        return Scope({**self.terms, **new}, functions)


def number(value):
    value = sympy.Rational(value)
    return Term(str(value), value, atom=bool(value.is_Integer and value >= 0))


def symbol_term(name, symbol):
    return Term(name, symbol, frozenset([symbol]))


def estimate(value, point):
    """In doubles, which is much faster than sympy's own evaluation."""
    if value.is_Atom:
        return point[value] if value.is_Symbol else float(value)
    parts = [estimate(part, point) for part in value.args]
    if value.is_Add or value.is_Mul:
        return sum(parts) if value.is_Add else math.prod(parts)
    return parts[0] ** parts[1] if value.is_Pow else getattr(math, value.func.__name__)(*parts)


class Author:
    """Writes definitions, and formulas that use them."""

    def __init__(self, random):
        self.random = random
        self.x = symbol_term(random.choice("xxxtrzξ"), X)
        self.u = symbol_term(random.choice(["u", "u", "y", "T", "θ", "phi"]), U)
        self.du = self.u.differentiated(self.u.text + random.choice("''′"))
        self.spare_names = random.sample(DEFINED_NAMES, len(DEFINED_NAMES))
        self.scope = Scope({}, {}).binding(self.x, self.u)
        self.definitions = {}  # heads and bodies, as text
        self.constants = []

    def chance(self, share):
        return self.random.random() < share

    def fraction(self):
        text = self.random.choice(["1", "2", "3", "1/2", "2/3", "0.25", "1.5", "-1", "-3/4"])
        return replace(number(text), text=text, atom=text[0] != "-" and "/" not in text)

    def size(self, term):
        """Roughly the largest value or slope that a problem will meet."""
        symbols, largest = sorted(term.value.free_symbols, key=str), 0
        for _ in range(4):
            point = {symbol: self.random.uniform(-2, 2) for symbol in symbols}
            value = estimate(term.value, point)
            largest = max(largest, abs(value), *(
                abs(estimate(term.value, {**point, s: point[s] + 1e-6}) - value) * 1e6
                for s in symbols))
        return largest

    def scaled(self, term, bound):
        divisor = math.ceil(self.size(term) / bound)
        return term / number(divisor) if divisor > 1 else term

    # ---- Formulas ----

    def formula(self, scope, depth, without=frozenset()):
        while True:
            term = self.any_formula(scope, depth)
            if not term.uses & without and sympy.count_ops(term.value) < 40:
                return term

    def any_formula(self, scope, depth):
        if depth == 0:
            return self.leaf(scope)
        kind = self.random.choice(["call"] * 5 + ["+", "-", "*", "*", "^", "/", "f", "'"])
        if kind == "call" and scope.functions:
            return self.call(scope, self.random.choice(list(scope.functions.values())), depth)
        a = self.any_formula(scope, depth - 1)
        if kind == "f":
            name = self.random.choice(list(SMOOTH))
            text = f"{name.title()}[{a.text}]" if self.chance(.2) else f"{name}({a.text})"
            return Term(text, SMOOTH[name](a.value), a.uses)
        if kind == "^":
            return a ** 2
        if kind == "'":
            return a.differentiated() if a.uses <= {X, U} else -a
        b = self.leaf(scope)
        if kind == "/":
            return b / (number(2) + a ** 2)
        return a + b if kind == "+" else a - b if kind == "-" else a * b

    def leaf(self, scope):
        if self.chance(.15):
            return self.fraction()
        terms = list(scope.terms.values())
        term = self.random.choice(terms[-3:] if self.chance(.4) else terms)
        defined = term.text in self.definitions and term.uses and term.uses <= {X, U}
        if defined and term.uses == {X} and self.chance(.2):
            point = self.random.choice("012")
            return term.substituted(f"{term.text}({point})", {X: number(point)})
        if defined and self.chance(.15):
            return term.differentiated(f"{term.text}'")
        if defined and self.chance(.1):
            return term.named(f"{term.text}({self.x.text})")
        return self.du if term is self.u and self.chance(.15) else term

    def call(self, scope, function, depth=1):
        natural = {X: self.x, U: self.u}
        arguments = {
            parameter: natural[parameter]
            if function.must_keep(parameter) or (parameter in natural and self.chance(.3))
            else self.any_formula(scope, self.random.randrange(depth))
            for parameter in function.parameters}
        name, body, first = function.name, function.body, function.parameters[0]
        while (len(arguments) == 1 and self.chance(.35) and "''" not in name
               and not (first in natural and DU in body.uses)):
            if first == X:
                body = body.differentiated()
            else:
                body = replace(body, value=body.value.diff(first))
            name += "'"
        if all(term is natural.get(key) for key, term in arguments.items()) and self.chance(.3):
            return body.named(name)
        listed = ", ".join(term.text for term in arguments.values())
        return body.substituted(f"{name}({listed})", arguments)

    # ---- Definitions ----

    def define(self, term):
        name = self.spare_names.pop()
        self.definitions[name] = term.text
        return term.named(name)

    def define_function(self, parameters, body):
        name = self.spare_names.pop()
        self.definitions[f"{name}({', '.join(term.text for term in parameters)})"] = body.text
        return Function(name, tuple(term.value for term in parameters), body)

    def add_constant(self):
        term = self.fraction()
        if self.constants and self.chance(.6):
            term = term + self.random.choice(self.constants) / number(2)
        self.constants.append(self.define(term))
        self.scope = self.scope.binding(self.constants[-1])

    def add_expression(self):
        term = self.formula(self.scope, 2) + self.random.choice([self.x, self.u]) ** 2
        self.scope = self.scope.binding(self.define(self.scaled(term, 4)))

    def local(self, name):
        return symbol_term(name, sympy.Symbol(f"{name}_{len(self.definitions)}"))

    def publish(self, parameters, body):
        function = self.define_function(parameters, self.scaled(body, 4))
        self.scope = replace(self.scope,
                             functions={**self.scope.functions, function.name: function})

    def add_function(self):
        """Its parameters may be named like the variable, the unknown, a constant or a function."""
        names = [*LOCAL_NAMES[:2], *(term.text for term in self.constants), *self.scope.functions]
        choices = [self.x, self.u, self.u, *map(self.local, self.random.sample(names, 2))]
        parameters = list(dict.fromkeys(self.random.sample(choices, self.random.choice([1, 1, 2]))))
        own = [term for term in parameters if term.value not in (X, U)]
        scope = self.scope.binding(*own)
        body = self.formula(scope, 2)
        for term in own:
            body = body + term * self.leaf(scope)
        self.publish(parameters, body)

    def add_function_through_a_definition(self):
        """k(s) = ... g ..., where g holds s, and s is undefined or is a definition that varies."""
        outer = None
        if self.chance(.5):
            outer = self.define(self.random.choice([self.x, self.u]) / number(2) + self.fraction())
        parameter = self.local(outer.text if outer else self.random.choice(LOCAL_NAMES))
        scope = self.scope.binding(parameter)
        inner = self.define(self.scaled(self.formula(scope, 1) + parameter ** 2, 4))
        body = inner * self.leaf(scope) + self.leaf(scope.binding(inner))
        self.publish([parameter], body)
        if outer:
            self.scope = self.scope.binding(
                outer, inner.substituted(inner.text, {parameter.value: outer}))

    def add_definitions(self):
        self.add_constant()
        self.add_expression()
        for _ in range(self.random.randint(1, 4)):
            self.random.choice([self.add_constant, self.add_expression, self.add_function,
                                self.add_function, self.add_function_through_a_definition])()
        self.add_function()
