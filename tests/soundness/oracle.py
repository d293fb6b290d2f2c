"""Judges a goal at a point with mpmath alone. It shares nothing with symcovert but the syntax tree.

Every answer is True, False, or None for "not sure". It is sure only where two precisions agree.
"""

import math
import operator
from fractions import Fraction

from symcovert.language.expr import infinite_sign, walk
from tests.soundness.oracle_functions import (
    NoValue,
    Unsure,
    alike,
    function,
    is_whole,
    mp,
    need,
    power,
    real,
    side_of,
)
from tests.soundness.oracle_limits import Approach

COMPARE = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
COSTS = {"besselk": 3_000, "marcumq": 2_000, "hyp2f1": 100, "Q": 10, "erfc": 10, "erfcx": 10, "polygamma": 40}
COSTS |= dict.fromkeys(("lowergamma", "uppergamma", "expint", "besselj", "besseli", "bessely"), 60)
COSTS |= dict.fromkeys(("Qinv", "erfinv", "erfcinv", "LambertW", "LambertWm1"), 60)


class Oracle:
    def __init__(self, careful=False):
        """A careful oracle cuts a range of integration finely, to find narrow peaks."""
        self.steps = 1_000_000 if careful else 60_000
        self.noise = 0
        sizes = [1.1**k for k in range(-40, 90)] if careful else [1, 8]
        self.cuts = sorted([0, *sizes, *(-size for size in sizes)])

    def value(self, node, at):
        head = node.head
        self.steps -= COSTS.get(head, 1) * (1 + (mp.dps / 40) ** 2)
        need(self.steps > 0, Unsure)
        if head == "num":
            return node.value
        if head == "sym":
            return at[node.value]
        if head == "const":
            need(node.value != "oo", Unsure)
            return +{"pi": mp.pi, "E": mp.e, "EulerGamma": mp.euler}[node.value]
        if head == "Limit":
            limit = self.extended_value(node, at)
            return need(not mp.isinf(real(limit))) and limit
        if head in ("Integral", "Sum", "Product", "Derivative"):
            body, variable, *rest = node.args
            ends = [self.extended_value(end, at) for end in rest]
            return getattr(self, head.lower())(lambda x: self.value(body, {**at, variable.value: x}), *ends)
        if head == "Piecewise":
            for value, condition in zip(node.args[::2], [*node.args[1::2], None], strict=False):
                if condition is None or self.applies(condition, at):
                    return self.value(value, at)
            raise NoValue
        args = [self.value(arg, at) for arg in node.args]
        if head == "add":
            total = sum(alike(*args))
            noise = 2**10 * mp.eps * max(abs(real(arg)) for arg in args)
            if isinstance(total, Fraction) or abs(total) > noise:
                return total
            # What cancels to nothing may be an exact zero, or may hide a tiny term.
            self.noise = max(self.noise, noise)
            return mp.zero
        if head == "mul":
            return (
                Fraction(0)
                if any(isinstance(a, Fraction) and not a for a in args)
                else math.prod(alike(*args))
            )
        if head == "div":
            return need(side_of(args[1])) and operator.truediv(*alike(*args))
        if head in ("neg", "Abs", "Min", "Max"):
            return {"neg": operator.neg, "Abs": abs, "Min": min, "Max": max}[head](*alike(*args))
        if head in ("floor", "ceiling"):
            is_whole(args[0])
            x = (
                args[0]
                if isinstance(args[0], Fraction)
                else Fraction(int(mp.floor(args[0]))) + Fraction(1, 2)
            )
            return Fraction(math.floor(x) if head == "floor" else math.ceil(x))
        try:
            result = power(*args) if head == "pow" else function(head, args)
        except (ValueError, ZeroDivisionError, OverflowError, mp.NoConvergence):
            raise Unsure from None
        need(
            isinstance(result, Fraction)
            or (mp.isfinite(result) and abs(mp.im(result)) <= mp.eps * abs(result)),
            Unsure,
        )
        return result if isinstance(result, Fraction) else mp.re(result)

    def applies(self, condition, at):
        if condition.head in ("and", "or", "not"):
            parts = (self.applies(part, at) for part in condition.args)
            return all(parts) if condition.head == "and" else any(parts) == (condition.head == "or")
        return COMPARE[condition.head](side_of(self.value(condition.args[0] - condition.args[1], at)), 0)

    def extended_value(self, node, at):
        """As `value`, but `oo` and a limit may be infinite."""
        if node.head == "Limit":
            body, variable, point = node.args
            return Approach(self, variable.value, self.extended_value(point, at), at).limit(body)
        return infinite_sign(node) * mp.inf if infinite_sign(node) else self.value(node, at)

    def integral(self, f, lower, upper):
        if lower == upper:
            return Fraction(0)
        low, high = sorted((real(lower), real(upper)))
        cuts = [low, *(mp.mpf(x) for x in self.cuts if low < x < high), high]
        gaps = []

        def height(x):
            try:
                return real(f(x))
            except NoValue:
                gaps.append(x)
            except Unsure:
                need(self.steps > 0 and (abs(x) > 1e4 or min(abs(x - cut) for cut in cuts) < 1e-6), Unsure)
            return mp.zero

        total, error = mp.quad(height, cuts, error=True, maxdegree=5)
        if error > 1e-6 and total and not gaps:  # the estimate is capped at 1, and so means little
            scale = abs(total)
            total, error = (
                scale * part for part in mp.quad(lambda x: height(x) / scale, cuts, error=True, maxdegree=5)
            )
        need(sum(min(abs(x - cut) for cut in cuts) > 1e-3 for x in gaps) < 4)
        need(not gaps and error < abs(total) * mp.mpf(10) ** -(mp.dps - 4), Unsure)
        return total if real(lower) < real(upper) else -total

    def sum(self, f, first, last):
        need(first != -mp.inf, Unsure)
        if last != mp.inf:
            return sum(alike(Fraction(0), *self.terms(f, first, last)))
        terms = [real(term) for term in self.terms(f, first, first + 8 * mp.dps)]
        if not any(terms[-4:]):  # a run of exact zeros says nothing of what follows
            terms = [real(term) for term in self.terms(f, first, first + 2_500)]
        later = [real(f(first + k)) for k in (1_000, 1_001, 20_000)]
        if max(map(abs, terms[-4:] + later)) <= mp.eps * abs(mp.fsum(terms)):
            return mp.fsum(terms)
        # Extrapolation is safe for a plain power law, and for little else.
        slope = mp.log(abs(later[2] / later[0]), 20) if later[0] * later[1] > 0 and later[2] else 0
        need(slope < -1.5 and abs(slope - mp.nint(slope)) < 0.01, Unsure)
        return mp.nsum(lambda k: real(f(Fraction(int(k)))), [int(first), mp.inf], method="richardson")

    def product(self, f, first, last):
        need(first != -mp.inf and last != mp.inf, Unsure)
        return math.prod(alike(Fraction(1), *self.terms(f, first, last)))

    def terms(self, f, first, last):
        need(is_whole(first) and is_whole(last))
        need(last - first < 3_000, Unsure)
        return [f(Fraction(k)) for k in range(int(first), int(last) + 1)]

    def derivative(self, f, point):
        step, tolerance = +mp.eps, mp.sqrt(mp.eps)
        with mp.workdps(2 * mp.dps + 10):
            middle = real(f(point))
            try:
                left, right = ((real(f(real(point) + h)) - middle) / h for h in (-step, step))
            except NoValue:
                raise Unsure from None
        need(
            abs(left - right) < 1e-3 * max(abs(left), abs(right))
            or max(abs(left), abs(right)) < 1e-3
            or abs(left - right) > 1e6
        )
        need(abs(left - right) < tolerance * (1 + abs(left)), Unsure)
        need(abs(left + right) > step * 1e6, Unsure)  # a tiny slope is lost beside the value
        return (left + right) / 2

    def relation(self, head, sides, digits):
        """`sides()` computes both at the working precision."""
        runs = []
        for dps in (digits, digits + 8):
            with mp.workdps(dps):
                left, right = alike(*sides())
                if isinstance(left, Fraction):
                    return COMPARE[head](left, right)
                runs.append((left - right, max(abs(left), abs(right))))
        (rough, _), (gap, size) = runs
        if abs(gap) > size * mp.mpf(10) ** (6 - digits) + self.noise and abs(gap - rough) < abs(gap) / 1_000:
            return COMPARE[head](gap, 0)
        agree = size and abs(gap) + abs(rough) < size * mp.mpf(10) ** (4 - digits)
        return True if agree and head in ("==", "<=", ">=") else None

    def holds(self, statement, point, digits):
        """For a condition or a relation, at a point of closed expressions. Raises NoValue or Unsure."""
        head, args = statement.head, statement.args

        def place():
            return {name: self.value(value, {}) for name, value in point.items()}

        if head in ("and", "or", "not"):
            answers = [self.holds(arg, point, digits) for arg in args]
            need(None not in answers, Unsure)
            return {"and": all, "or": any, "not": lambda a: not a[0]}[head](answers)
        if head == "integer":
            return is_whole(self.value(args[0], place()))
        if head == "==" and args[0].head == "Limit" and infinite_sign(args[1]):
            with mp.workdps(digits):
                return self.extended_value(args[0], place()) == self.extended_value(args[1], {})
        return self.relation(head, lambda: [self.value(side, place()) for side in args], digits)

    def has_shape(self, statement, points, digits):
        function, variable = statement.args

        def sides():
            places = [{name: self.value(value, {}) for name, value in point.items()} for point in points]
            heights = [self.value(function, place) for place in places]
            if len(points) == 1:
                return Fraction(0), Fraction(0)
            if len(points) == 2:
                return heights
            a, b, c, fa, fb, fc = alike(*(place[variable.value] for place in places), *heights)
            return fb, (fa * (c - b) + fc * (b - a)) / (c - a)

        head = {"Increasing": "<", "Decreasing": ">", "Convex": "<=", "Concave": ">="}[statement.head]
        return self.relation(head if len(points) > 1 else "==", sides, digits)


def meets(conditions, point):
    try:
        answers = [Oracle().holds(condition, point, 30) for condition in conditions]
    except NoValue:
        return False
    except Unsure:
        return None
    return False if False in answers else None if None in answers else True


def truth_at(statement, points, extra_digits=0, careful=False):
    """A relation takes one point, and a shape one, two or three in rising order."""
    slow = any(node.head == "Integral" for node in walk(statement))
    digits = extra_digits + (12 if slow else 30)
    try:
        if statement.head in COMPARE:
            return Oracle(careful).holds(statement, points[0], digits)
        return Oracle(careful).has_shape(statement, points, digits)
    except NoValue:
        return False
    except Unsure:
        return None
