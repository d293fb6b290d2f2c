"""What symcovert knows of one kind of node."""

import re
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Literal

Sort = Literal["value", "statement", "law"]

EVERYWHERE = ""
OR, AND, RELATION, SUM, PRODUCT, POWER, ATOM = range(7)  # how tightly text binds


@dataclass(frozen=True)
class Kind:
    """Each default claims nothing. Statements and formulas are text in the names of the signature."""

    name: str
    signature: str  # the arguments as they are typed; with ... at its end, any number of them
    _: KW_ONLY
    gives: Sort = "value"
    takes: tuple[Sort, ...] = ("value",)  # repeated over the arguments
    variable: int | None = None  # which argument is a symbol that it speaks of
    bound_in: tuple[int, ...] = ()  # the arguments in which that symbol is bound
    internal: bool = False  # whether only the program makes it, so that no claim holds one

    strict: bool = False  # whether it is undefined wherever an argument outside `bound_in` is
    # As in a function's record, where the arguments are defined. None says that it is not known.
    domain: str | None = None
    undefined: str = ""
    continuous: str | None = None
    smooth: str | None = None
    derivatives: tuple[str | None, ...] = ()  # in each argument, unless `calculus` has a rule for the kind
    signs: frozenset[int] = frozenset()  # of a relation: those of left - right that it allows

    typed: bool = False  # whether text may call it as name(signature)
    also_a_symbol: bool = False  # whether its name is a plain symbol wherever no bracket follows
    spelling: str = ""  # a template for the text, if it is not that call
    infix: str = ""  # or what stands between its arguments
    strengths: tuple[int, int, int] = (ATOM, OR, OR)  # its own, and what the first and later arguments need
    latex: str = ""  # the sign, or the words, of a statement
    sympy: str = ""  # SymPy's name for a connective
    summary: str = ""

    @cached_property
    def params(self) -> tuple[str, ...]:
        return tuple(re.findall(r"\w+", self.signature))

    @cached_property
    def arity(self) -> int | None:
        return None if self.signature.endswith("...") else len(self.params)
