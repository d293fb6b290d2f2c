"""What symcovert knows of one function."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, kw_only=True)
class Function:
    """Statements and formulas are text in the names of `params`.

    Between `domain` and `undefined` lie points where conventions differ. No verdict rests on those.
    """

    name: str
    params: tuple[str, ...] = ("x",)
    domain: str = ""  # where it is real and finite; empty for everywhere
    undefined: str = ""  # where it surely is not; empty for nowhere
    smooth: str = ""  # where, within the domain, it is analytic in each argument that has a derivative
    continuous: str = ""  # where, within the domain, it is jointly continuous
    derivatives: tuple[str | None, ...] = (None,)
    trend: int = 0  # 1 or -1 if strictly monotone in the last argument over the whole domain
    spelling: str = ""  # a template for the text syntax, if not name(params)
    latex: str  # a template: {0} is the first argument, and <...> are brackets that grow
    arb: Callable[..., Any]  # takes Arb balls in the domain
    takes_rationals: bool = False  # whether `arb` is also given an `fmpq` where the value is exact
    mpmath: Callable[..., Any]  # takes an mpmath context, then its numbers
    cost: int = 1  # roughly the time of `arb`, as a multiple of that of exp
    terms: Callable[..., float] | None = None  # the extra time, from the sizes of the arguments as floats
    max_order: int = 10**6  # beyond this size of any argument but the last, `arb` may not return
    # Templates for exported code, which may call its helpers. They give a right value or nan.
    numpy: str = ""
    matlab: str = ""
