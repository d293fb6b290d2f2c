"""Where one node is defined, continuous and smooth, given that its arguments are."""

from typing import Literal

from symcovert.language.expr import Expr, rational_value, substitute
from symcovert.language.functions import FUNCTIONS
from symcovert.language.parser import parse_text

Aspect = Literal["domain", "undefined", "continuous", "smooth"]

# 0^0 is 1, as in a power series. A negative number has only integer powers.
_POWER = {
    "domain": "x > 0 or (x >= 0 and y >= 0) or (integer(y) and (y >= 0 or x != 0))",
    "undefined": "(x == 0 and y < 0) or (x < 0 and not integer(y))",
    "continuous": "x > 0 or (x >= 0 and y > 0) or (integer(y) and x != 0)",
    "smooth": "x > 0 or (integer(y) and x != 0)",
}
_RECIPROCAL = {"domain": "x != 0", "undefined": "x == 0"}
_QUOTIENT = {"domain": "y != 0", "undefined": "y == 0"}


def instantiate(template: str, node: Expr, **others: Expr) -> Expr:
    """A record's formula or statement, at the arguments of `node` and any `others` that it names."""
    params = FUNCTIONS[node.head].params if node.head in FUNCTIONS else ("x", "y")
    return substitute(parse_text(template), dict(zip(params, node.args, strict=True)) | others)


def condition_for(node: Expr, aspect: Aspect) -> Expr | None:
    """The node's own condition, as `Function` describes each aspect, or None if it sets none."""
    if node.head in FUNCTIONS:
        template = getattr(FUNCTIONS[node.head], aspect)
    elif node.head == "div":
        template = _QUOTIENT.get(aspect)
    elif node.head == "pow":
        exponent = rational_value(node.args[1])
        if exponent is None or exponent.denominator != 1:
            template = _POWER[aspect]
        else:
            template = _RECIPROCAL.get(aspect) if exponent < 0 else None
    else:
        return None
    return instantiate(template, node) if template else None
