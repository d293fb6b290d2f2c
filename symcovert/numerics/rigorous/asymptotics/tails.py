"""The integral of an expansion from its start to infinity, or its sum over the integers there."""

import math
from collections.abc import Iterator
from itertools import islice, pairwise

from flint import acb, arb, ctx, fmpq

from symcovert.numerics.rigorous.asymptotics.constants import ONE, Constant
from symcovert.numerics.rigorous.asymptotics.expansion import Expansion, Setting, Term, Wave
from symcovert.numerics.rigorous.asymptotics.scales import Scale
from symcovert.numerics.rigorous.boxes import Span
from symcovert.numerics.rigorous.operations import operation
from symcovert.numerics.rigorous.values import Number, Undecided, ball, precision, sign, widen

_MARGINS = (fmpq(1), fmpq(1, 16), fmpq(1, 2**20))  # by which a scale may fall faster than 1/t
_MAX_DERIVATIVES = 200


class Endless(Exception):
    """The tail diverges: to infinity with the sign of `direction`, or if that is 0 by swinging."""

    def __init__(self, direction: int):
        super().__init__()
        self.direction = direction


def total_of(expansion: Expansion) -> arb:
    """It is a sum if the setting is `whole`. Raises Endless or Undecided."""
    setting = expansion.setting
    doubtful = [term for term in expansion.terms if not _converges(setting, term)]
    if doubtful:
        raise _divergence(expansion, doubtful)
    return sum((ball(_total_of_term(setting, term)) for term in expansion.terms), arb(0))


def _converges(setting: Setting, term: Term) -> bool:
    if curve := _PowerLog.of(setting, term.scale):
        return setting.trend(term.scale) < 0 if _turns(setting, term.wave) else curve.has_area()
    return any(setting.trend(_lifted(setting, term.scale, margin)) < 0 for margin in _MARGINS)


def _turns(setting: Setting, wave: Wave | None) -> bool:
    """Whether there is a wave, and it surely is not a constant in disguise."""
    if wave is None:
        return False
    speed = ball(wave.speed.value)
    return bool(sign((speed / 2).sin()) if setting.whole else speed > 0)


def _lifted(setting: Setting, scale: Scale, margin: Number) -> Scale:
    return setting.times(scale, setting.made([(1, Constant(1 + margin))]))


def _divergence(expansion: Expansion, doubtful: list[Term]) -> Exception:
    """The other terms converge, so the largest of these decides, if it keeps its sign or its swing."""
    setting, scale = expansion.setting, doubtful[0].scale
    leading = [term for term in doubtful if term.scale is scale]
    if any(setting.trend(setting.over(term.scale, scale)) >= 0 for term in doubtful[len(leading) :]):
        return Undecided()
    size = Expansion(setting, leading).span(scale)
    barely_divergent = setting.made((depth, -ONE) for depth in (1, 2, 3))  # 1/(t*log(t)*log(log(t)))
    if size.avoids_zero() and setting.trend(setting.over(scale, barely_divergent)) >= 0:
        return Endless(1 if size.low > 0 else -1)
    speeds = {term.wave.speed if term.wave else None for term in leading}
    speed = speeds.pop()
    if speed is None or speeds or setting.trend(scale) < 0:
        return Undecided()
    swinging = [
        term.wave for term in leading if isinstance(c := term.coefficient, Constant) and sign(c.value)
    ]
    if setting.whole:  # on the integers a sine may be 0 throughout, but a cosine keeps returning near 1
        lasts = bool(swinging) and (Wave(speed, False) in swinging or sign(ball(speed.value).sin()))
    else:
        lasts = bool(swinging) and sign(speed.value)
    return Endless(0) if lasts else Undecided()


def _total_of_term(setting: Setting, term: Term) -> Number:
    setting.evaluator.spend(100)
    curve = _PowerLog.of(setting, term.scale)
    if curve is None:
        margin = next(m for m in _MARGINS if setting.trend(_lifted(setting, term.scale, m)) < 0)
        bound = setting.largest(_lifted(setting, term.scale, margin)) * setting.start ** arb(-margin) / margin
        return (term.swing() * Span.around([fmpq(0), 2 * bound])).number()  # twice covers a sum's first term
    if term.wave and _turns(setting, term.wave) and isinstance(term.coefficient, Constant):
        speed = ball(term.wave.speed.value)
        spiral = curve.spiral_sum(speed) if setting.whole else curve.spiral_area(speed)
        return term.coefficient.value * (spiral.imag if term.wave.is_sine else spiral.real)
    return term.swing().number() * (curve.sum() if setting.whole else curve.area())


class _PowerLog:
    """s(t) = t^p*log(t)^q, from the start on."""

    def __init__(self, setting: Setting, p: Number, q: Number):
        self.setting, self.start, self.p, self.q = setting, setting.start, p, q

    @staticmethod
    def of(setting: Setting, scale: Scale) -> "_PowerLog | None":
        if not scale.rates.keys() <= {1, 2}:
            return None
        return _PowerLog(setting, *(scale.rates.get(key, Constant(0)).value for key in (1, 2)))

    def has_area(self) -> bool:
        return bool(self.p < -1 or (self.p == -1 and self.q < -1))

    def area(self, fall: int = 0) -> Number:
        """The integral of s(t)/t^fall."""
        rate, log = fall - 1 - self.p, self.start.log()
        if rate == 0:
            return log ** ball(self.q + 1) / -(self.q + 1)
        if self.q == 0:
            return self.start ** ball(-rate) / rate
        return operation("uppergamma")(self.q + 1, rate * log) / ball(rate) ** ball(self.q + 1)

    def _at(self, t: arb) -> arb:
        return t ** ball(self.p) * t.log() ** ball(self.q)

    def _factors(self) -> Iterator[list[arb]]:
        """The n-th derivative is s(t)/t^n times a polynomial in 1/log(t). These are its coefficients."""
        factors, count = [arb(1)], 0
        while True:
            self.setting.evaluator.spend(3 * len(factors))
            yield factors
            lowered = [arb(0), *((self.q - power) * factor for power, factor in enumerate(factors))]
            factors = [(self.p - count) * a + b for a, b in zip([*factors, arb(0)], lowered, strict=True)]
            factors = factors[:-1] if factors[-1].is_zero() else factors
            factors, count = factors or [arb(0)], count + 1

    def _derivatives(self, gap: Number) -> tuple[list[arb], Number]:
        """An even number of them at the start, from the 0th, and the integral of the size of the next.

        Each is smaller than the last by about its order over `gap` times the start.
        """
        useful = float((gap * self.start).min(4 * _MAX_DERIVATIVES)) / 4
        count = 2 * max(1, int(min(useful, ctx.prec / 6, _MAX_DERIVATIVES / 2)))
        *rows, last = islice(self._factors(), count + 1)
        log, height = self.start.log(), self._at(self.start)
        values = [
            height / self.start**order * sum(factor / log**power for power, factor in enumerate(row))
            for order, row in enumerate(rows)
        ]
        return values, self.area(count) * sum(abs(factor) / log**power for power, factor in enumerate(last))

    def sum(self) -> Number:
        """Euler and Maclaurin's formula, DLMF 2.10.1."""
        values, rest = self._derivatives(2 * arb.pi())
        total = self.area() + values[0] / 2
        for order in range(2, len(values) + 1, 2):
            total -= arb.bernoulli(order) / math.factorial(order) * values[order - 1]
        return widen(total, 4 * rest / (2 * arb.pi()) ** len(values))

    def spiral_area(self, speed: arb) -> acb:
        """The integral of s(t)*exp(i*speed*t), by parts."""
        values, rest = self._derivatives(speed)
        turn = acb(0, 1) / speed
        total = acb(0, speed * self.start).exp() * sum(
            v * turn ** (order + 1) for order, v in enumerate(values)
        )
        return _blurred(total, rest / speed ** len(values))

    def spiral_sum(self, speed: arb) -> acb:
        """The sum of s(k)*exp(i*speed*k), by parts. The n-th differences add up to less than |s^(n)| does."""
        turn = acb(0, speed).exp()
        gap = abs(1 - turn)
        if not gap > 0:
            raise Undecided
        values, rest = self._derivatives(gap)
        total, weight = acb(0), acb(0, speed * self.start).exp() / (1 - turn)
        with precision(ctx.prec + len(values) * (2 + max(0, int(-float(gap.log()) * 1.5)))):
            differences = [self._at(self.start + step) for step in range(len(values))]
            while differences:
                self.setting.evaluator.spend(len(differences))
                total, weight = total + weight * differences[0], weight * turn / (1 - turn)
                differences = [after - before for before, after in pairwise(differences)]
        return _blurred(total, rest / gap ** len(values))


def _blurred(value: acb, error: arb) -> acb:
    return acb(widen(value.real, error), widen(value.imag, error))
