"""Untrusted: integrals, sums and limits by sampling. They can lead to `tested`, never to `refuted`.

`estimator.Estimator` is an evaluator that estimates what it cannot compute. `guesses` guides rigorous code.

>>> from symcovert.language.parser import parse_text
>>> from symcovert.numerics.estimates.estimator import Estimator
>>> round(float(Estimator(1e6).value(parse_text("Integral(exp(-x^2), (x, 0, oo))"), {})), 6)
0.886227
"""

from typing import Any, TypeAlias

Rough: TypeAlias = Any  # a float, a rational or a ball: estimates mix them, since no verdict rests on one
