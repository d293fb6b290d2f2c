"""Short sums of scales that hold a function's value at every t from the start on, and their arithmetic."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import cmp_to_key
from typing import NamedTuple, TypeAlias

from flint import arb, fmpq

from symcovert.language.expr import PI
from symcovert.numerics.rigorous.asymptotics.constants import ONE, Constant
from symcovert.numerics.rigorous.asymptotics.scales import Scale, Scales
from symcovert.numerics.rigorous.boxes import Span
from symcovert.numerics.rigorous.evaluator import Evaluator
from symcovert.numerics.rigorous.values import Number, Undecided, ball, is_integer

# A Span stands for a number that may change with t, within those bounds.
Coefficient: TypeAlias = Constant | Span

SWING = Span(fmpq(-1), fmpq(1))
UP_TO_ONE = Span(fmpq(0), fmpq(1))
_HALF = Constant(fmpq(1, 2))


class Wave(NamedTuple):
    """cos(speed*t) or sin(speed*t)."""

    speed: Constant
    is_sine: bool


class Term(NamedTuple):
    coefficient: Coefficient
    scale: Scale
    wave: Wave | None = None  # only beside a Constant

    def swing(self) -> Span:
        """The range of the coefficient times the wave."""
        return span_of(self.coefficient) * SWING if self.wave else span_of(self.coefficient)


def span_of(coefficient: Coefficient) -> Span:
    return coefficient if isinstance(coefficient, Span) else Span.around([coefficient.value])


class Setting(Scales):
    """What the expansions of one function share.

    At most `order` scales are kept apart. With `whole`, t takes only integer values. Without `waves`, a sine
    of a growing angle is just some number from -1 to 1.
    """

    def __init__(self, evaluator: Evaluator, start: Number, order: int, whole: bool, waves: bool):
        super().__init__(start)
        self.evaluator, self.order, self.whole, self.waves = evaluator, order, whole, waves
        self._speeds: dict[Hashable, Constant] = {}

    def constant(self, coefficient: Coefficient) -> Expansion:
        return self.summed([Term(coefficient, self.unit)])

    def of_scale(self, scale: Scale) -> Expansion:
        return Expansion(self, [Term(ONE, scale)])

    def wave(self, speed: Constant, is_sine: bool) -> list[Term]:
        """cos(speed*t) or sin(speed*t), as one term or none."""
        factor = ONE
        if speed.value < 0:
            speed, factor = -speed, -ONE if is_sine else ONE
        if self.whole and (count := (speed.value / arb.pi()).unique_fmpz()) is not None:
            half_turn = Constant(arb.pi(), PI)
            if (speed - half_turn * Constant(int(count))).is_zero:
                if is_sine:
                    return []
                speed = half_turn * Constant(int(count) % 2)
        if speed.is_zero:
            return [] if is_sine else [Term(ONE, self.unit)]
        if not self.waves:
            return [Term(SWING, self.unit)]
        return [Term(factor, self.unit, Wave(self._speeds.setdefault(self.name_of(speed), speed), is_sine))]

    def summed(self, terms: Iterable[Term]) -> Expansion:
        """Like terms are merged. From the first that is not fixed, or one too many, all go into one Span."""
        groups: dict[Scale, dict[Wave | None, Coefficient]] = {}
        for coefficient, scale, wave in terms:
            self.evaluator.spend(4)
            group = groups.setdefault(scale, {})
            group[wave] = _plus(group[wave], coefficient) if wave in group else coefficient
        alive = {
            scale: found
            for scale, group in groups.items()
            if (found := [Term(size, scale, wave) for wave, size in group.items() if not _is_zero(size)])
        }
        ranked = sorted(alive, key=cmp_to_key(self._larger_first))
        kept: list[Term] = []
        for count, scale in enumerate(ranked):
            varies = any(isinstance(term.coefficient, Span) for term in alive[scale])
            if varies or count == self.order or len(kept) + len(alive[scale]) > 4 * self.order:
                rest = Expansion(self, [term for later in ranked[count:] for term in alive[later]])
                return Expansion(self, [*kept, Term(rest.span(scale), scale)])
            kept += alive[scale]
        return Expansion(self, kept)

    def _larger_first(self, one: Scale, other: Scale) -> int:
        return self.trend(self.over(other, one))

    def product(self, left: Term, right: Term) -> list[Term]:
        scale = self.times(left.scale, right.scale)
        if isinstance(left.coefficient, Span) or isinstance(right.coefficient, Span):
            self.evaluator.spend(12)
            return [Term(left.swing() * right.swing(), scale)]
        size = left.coefficient * right.coefficient
        if not (left.wave and right.wave):
            return [Term(size, scale, left.wave or right.wave)]
        one, other = sorted((left.wave, right.wave), key=lambda wave: not wave.is_sine)
        is_sine = one.is_sine != other.is_sine
        halves = (
            (one.speed - other.speed, _HALF),
            (one.speed + other.speed, -_HALF if other.is_sine else _HALF),
        )
        return [
            term
            for speed, share in halves
            for part in self.wave(speed, is_sine)
            for term in self.product(Term(size * share, scale), part)
        ]


def _plus(left: Coefficient, right: Coefficient) -> Coefficient:
    if isinstance(left, Constant) and isinstance(right, Constant):
        return left + right
    return span_of(left) + span_of(right)


def _is_zero(coefficient: Coefficient) -> bool:
    if isinstance(coefficient, Constant):
        return coefficient.is_zero
    return bool(coefficient.low == 0 and coefficient.high == 0)


class Expansion:
    """Terms in falling order of scale. A comparison is True only if it is sure for every t."""

    __slots__ = ("setting", "terms")

    def __init__(self, setting: Setting, terms: list[Term]):
        self.setting, self.terms = setting, terms

    def __add__(self, other: Expansion) -> Expansion:
        return self.setting.summed(self.terms + other.terms)

    def __neg__(self) -> Expansion:
        return Expansion(self.setting, [term._replace(coefficient=-term.coefficient) for term in self.terms])

    def __sub__(self, other: Expansion) -> Expansion:
        return self + -other

    def __mul__(self, other: Expansion) -> Expansion:
        product = self.setting.product
        return self.setting.summed(
            t for left in self.terms for right in other.terms for t in product(left, right)
        )

    def __lt__(self, other: Expansion) -> bool:
        return (gap := self._gap(other)) is not None and bool(gap.high < 0)

    def __le__(self, other: Expansion) -> bool:
        return (gap := self._gap(other)) is not None and bool(gap.high <= 0)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Expansion) and self <= other and other <= self

    def _gap(self, other: Expansion) -> Span | None:
        try:
            difference = self - other
            return difference.span(difference.scale)
        except Undecided:
            return None

    @property
    def scale(self) -> Scale:
        return self.terms[0].scale if self.terms else self.setting.unit

    def over(self, scale: Scale) -> Expansion:
        over = self.setting.over
        return Expansion(self.setting, [term._replace(scale=over(term.scale, scale)) for term in self.terms])

    def span(self, scale: Scale | None = None) -> Span:
        """The range of the function, or of its quotient by `scale`. Raises Undecided if that may grow."""
        setting, total = self.setting, Span(fmpq(0), fmpq(0))
        for term in self.terms:
            setting.evaluator.spend(12)
            ratio = setting.over(term.scale, scale or setting.unit)
            if (trend := setting.trend(ratio)) > 0:
                raise Undecided
            total += term.swing() * Span(fmpq(0), setting.largest(ratio)) if trend else term.swing()
        return total

    def split(self) -> tuple[list[Term], Expansion]:
        """The terms that grow, and the bounded rest."""
        count = sum(self.setting.trend(term.scale) > 0 for term in self.terms)
        return self.terms[:count], Expansion(self.setting, self.terms[count:])

    def limit(self) -> tuple[Constant, Expansion] | None:
        """A finite limit and the vanishing rest, if the terms show that there is one."""
        lasting = [term for term in self.terms if self.setting.trend(term.scale) >= 0]
        if not lasting:
            return Constant(0), self
        (size, scale, wave), *others = lasting
        if others or wave or isinstance(size, Span) or scale is not self.setting.unit:
            return None
        return size, Expansion(self.setting, self.terms[1:])

    def whole_part(self) -> tuple[Expansion, Expansion]:
        """The terms that are integers at every t, and the others."""
        whole = [self._is_whole(term) for term in self.terms]
        integers, others = (
            Expansion(
                self.setting, [term for term, flag in zip(self.terms, whole, strict=True) if flag == side]
            )
            for side in (True, False)
        )
        return integers, others

    def _is_whole(self, term: Term) -> bool:
        rates = term.scale.rates
        if term.wave or not _is_integer(term.coefficient):
            return False
        return not rates or (
            self.setting.whole and rates.keys() == {1} and _is_integer(rates[1]) and rates[1].value > 0
        )

    def is_integer(self) -> bool | None:
        """True if it is an integer at every t, and False if at none."""
        rest = self.whole_part()[1]
        if not rest.terms:
            return True
        try:
            return None if ball(rest.span().number()).contains_integer() else False
        except Undecided:
            return None


def _is_integer(coefficient: Coefficient) -> bool:
    return (
        isinstance(coefficient, Constant) and coefficient.is_rational and bool(is_integer(coefficient.value))
    )
