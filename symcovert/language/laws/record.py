"""What symcovert knows of one probability law."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from symcovert.language.errors import InputError
from symcovert.language.expr import ONE, ZERO, Expr, mul, rational_value, rewrite, substitute, sym
from symcovert.language.parser import parse_text

if TYPE_CHECKING:
    from numpy.typing import NDArray

POINT = "#x"  # no author can type this name, so no parameter can hold it


class Distribution(NamedTuple):
    """`density` and `below`, the distribution function, are in the symbol `POINT`, between the two ends."""

    density: Expr
    lower: Expr
    upper: Expr
    below: Expr | None = None
    conditions: tuple[Expr, ...] = ()  # on the parameters
    is_discrete: bool = False


@dataclass(frozen=True, kw_only=True)
class Law:
    """Statements and formulas are text in the names of `params`, and in x for the variable."""

    name: str
    params: tuple[str, ...]
    reciprocals: Mapping[str, str] = field(default_factory=dict)  # other names, each for 1 over a parameter
    conditions: tuple[str, ...]
    support: tuple[str, str] = ("0", "oo")
    density: str
    below: str = ""  # the distribution function, within the support
    is_discrete: bool = False  # on the integers of its support, ends included; `density` is then a mass
    is_complex: bool = False  # a circular variable; x then stands for its squared modulus
    doubt: str = ""  # where books disagree on its bare parameters: how. They must then be named.
    moments: tuple[str, ...] = ()  # the means of x, x^2 and so on, where a proof of them would be long
    # Laws that stay in a family. Each is text such as "Gamma(shape=1, scale=mean)".
    same_as: str = ""  # the same law, in the family that its sums and multiples belong to
    squared: str = ""  # the law of its square, where the parameters that this leaves out are 0
    scaled: str = ""  # the law of c*x + d, for c > 0; d must be 0 unless it occurs here
    adds: tuple[str, ...] = ()  # the parameters that add up in an independent sum, if the others are shared
    # In `sympy.stats`: its name, the law in terms of that class's attributes, and its arguments.
    sympy: tuple[str, str, str] | None = None
    latex: str = ""  # a template, if papers write it otherwise than by its name and keywords
    spellings: tuple[str, ...] = ()  # in manuscripts, in lower case
    # Each way that books read its bare arguments, the likeliest first. "0" is an argument that must be 0.
    readings: tuple[tuple[str, ...], ...]
    draw: Callable[..., "NDArray"]  # takes a NumPy generator, the shape of the array, then `params` by name

    def values(self, given: Mapping[str, Expr]) -> dict[str, Expr]:
        """Each of `params`, from these or from their other names."""
        values = {self.reciprocals.get(n, n): 1 / x if n in self.reciprocals else x for n, x in given.items()}
        if len(values) < len(given) or values.keys() != set(self.params):
            names = (
                " or ".join([p, *(n for n, of in self.reciprocals.items() if of == p)]) for p in self.params
            )
            raise InputError(f"{self.name} takes {', '.join(names)}, not {', '.join(given)}")
        return values

    def at(self, **given: Expr) -> Distribution:
        """The law with these parameters."""
        values = self.values(given)

        def written(text: str) -> Expr:
            return rewrite(substitute(parse_text(text), {**values, "x": sym(POINT)}), tidied)

        lower, upper = map(written, self.support)
        below = written(self.below) if self.below else None
        conditions = tuple(map(written, self.conditions))
        return Distribution(written(self.density), lower, upper, below, conditions, self.is_discrete)


def tidied(node: Expr) -> Expr:
    """Writes x/(1/r) as r*x and 1/r > 0 as r > 0, and leaves out what is 0 or 1."""
    first, last = (node.args[0], node.args[-1]) if len(node.args) == 2 else (node, node)
    if node.head == "div" and last.head == "div" and last.args[0] == ONE:
        return last.args[1] if first == ONE else last.args[1] * first
    if node.head in ("div", "pow") and last == ONE:
        return first
    if node.head == "mul" and ONE in node.args:
        return mul(*(factor for factor in node.args if factor != ONE))
    if node.head in ("add", "div") and rational_value(node) == 0:
        return ZERO
    if node.head == "pow" and (last == ZERO or (first == ONE and last.head == "num")):
        return ONE
    if node.head == ">" and last == ZERO and first.head == "div" and first.args[0] == ONE:
        return node.with_args((first.args[1], ZERO))
    return first if node.head == "add" and last == -ZERO else node
