"""The small changes by which a slip of the pen differs from what was meant, the likeliest first."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from symcovert.language.expr import BINDERS, ONE, ZERO, Expr, add, call, mul, num, sym
from symcovert.language.statements import RELATIONS
from symcovert.manuscript.maths.atoms import Atom
from symcovert.manuscript.maths.notation import Origins
from symcovert.manuscript.meaning.unknowns import described

_COUNTERPARTS = {
    "Min": "Max", "Max": "Min", "sin": "cos", "cos": "sin", "floor": "ceiling", "ceiling": "floor",
    "erf": "erfc", "erfc": "erf", "Q": "Qinv", "Qinv": "Q", "<": ">", ">": "<", "<=": ">=", ">=": "<=",
}  # fmt: skip
_LONGEST_PART = 40  # characters of a formula that the words of an edit quote
_COUNTING = frozenset({"Sum", "Product", "factorial", "gamma", "binomial"})


class Edit(NamedTuple):
    tree: Expr  # the whole member, mended
    old: Expr
    new: Expr
    atom: Atom | None  # where it is typed
    calls: frozenset[str]  # the author's functions in whose arguments it stands
    is_sign: bool = False
    may_be_symmetry: bool = False  # it moves an end of a range, or turns a whole side of an event
    may_be_neglect: bool = False  # it restores a term, which an approximation may have dropped
    moves_name: bool = False  # it swaps, drops or puts in a symbol


class _Site(NamedTuple):
    node: Expr
    parent: Expr | None
    at: int
    rebuild: Callable[[Expr], Expr]
    atom: Atom | None
    calls: frozenset[str]

    @property
    def role(self) -> str:
        return self.parent.head if self.parent else ""

    @property
    def is_term(self) -> bool:
        """Whether a factor or a sign could stand before it."""
        return (
            self.role not in ("mul", "neg") and (self.role, self.at) != ("pow", 0) and self.node.head != "add"
        )


def edits_of(member: Expr, names: Sequence[Expr], origins: Origins) -> Iterator[Edit]:
    """`names` are the symbols that may have been meant in place of another, or left out."""
    sites = list(_sites(_Site(member, None, 0, lambda tree: tree, origins.of(member), frozenset()), origins))
    for site in sites:
        if (new := _with_other_sign(site)) is not None:
            atom = origins.of(site.node, is_sign=True) or site.atom
            yield Edit(site.rebuild(new), site.node, new, atom, site.calls, True, site.role in RELATIONS)
    for change in _CHANGES:
        for site in sites:
            for new in change(site, names):
                shown = (
                    site.parent if site.parent and site.node.head == "num" and site.role != "add" else None
                )
                mended = shown and _replaced(shown, site.at, new)
                yield Edit(
                    site.rebuild(new),
                    shown or site.node,
                    mended or new,
                    site.atom,
                    site.calls,
                    may_be_symmetry=site.role in ("Integral", "Sum") and site.at > 1,
                    may_be_neglect=change is _other_terms,
                    moves_name=change in (_other_names, _lost_names),
                )


def change_in_words(edit: Edit) -> str:
    old, new = edit.old, edit.new
    if edit.is_sign:
        return f"with the sign before {_quoted(old.args[0] if old.head == 'neg' else old, 'term')} changed"
    if old.head in RELATIONS and old.head != new.head:
        return f"with `{new.head}` in place of `{old.head}`"
    if max(len(described(old)), len(described(new))) <= _LONGEST_PART:
        return f"with `{described(new)}` in place of `{described(old)}`"
    if old.head == "div" and new.args == old.args[::-1]:
        return "with the marked fraction inverted"
    factors = [arg for arg in new.args if arg != old and not (old.head == "mul" and arg in old.args)]
    if new.head in ("mul", "div") and len(factors) == 1 and (old in new.args or old.head == "mul"):
        verb = "multiplied" if new.head == "mul" else "divided"
        return f"with {_quoted(old, 'part')} {verb} by {_quoted(factors[0], 'factor')}"
    return f"with `{_outline(new)}` in place of `{_outline(old)}`"


def _quoted(tree: Expr, noun: str) -> str:
    return f"`{text}`" if len(text := described(tree)) <= _LONGEST_PART else f"the marked {noun}"


def _outline(tree: Expr) -> str:
    """With dots for its long parts."""
    return described(tree.with_args(arg if len(described(arg)) <= 8 else sym("...") for arg in tree.args))


def _replaced(parent: Expr, at: int, new: Expr) -> Expr:
    args = [*parent.args[:at], new, *parent.args[at + 1 :]]
    if new == ONE and parent.head == "mul":
        return mul(*args[:at], *args[at + 1 :])
    if new == ONE and at and parent.head in ("pow", "div"):
        return args[0]
    if parent.head == "div" and args[0] == args[1]:
        return ONE
    return Expr(parent.head, tuple(args), parent.value)


def _sites(site: _Site, origins: Origins) -> Iterator[_Site]:
    node = site.node
    if node.head not in ("list", "set_end") and node.kind.gives != "law":
        yield site
    calls = site.calls | {node.value} if node.head == "apply" else site.calls
    has_variable = node.head in BINDERS or node.head in ("over_square", "optimum", "Subs", "antiderivative")
    for at, arg in enumerate(node.args if node.head not in ("set_end", "list") else ()):
        if not (has_variable and (at == 1 or (node.head == "Derivative" and at))):

            def rebuild(new: Expr, at: int = at) -> Expr:
                return site.rebuild(_replaced(node, at, new))

            yield from _sites(_Site(arg, node, at, rebuild, origins.of(arg) or site.atom, calls), origins)


def _is_value(node: Expr) -> bool:
    return node.kind.gives == "value"


def _with_other_sign(site: _Site) -> Expr | None:
    node = site.node
    if node.head == "neg":
        return node.args[0]
    if not _is_value(node) or node == ZERO or site.role in ("mul", "neg", "div") or node.head == "add":
        return None
    return -node if (site.role, site.at) != ("pow", 0) else None


def _other_numbers(site: _Site, names: Sequence[Expr]) -> Iterator[Expr]:
    if site.node.head != "num":
        return
    value = site.node.value
    near = (
        value - 1,
        value + 1,
        value / 2,
        value * 2,
        *range(1, 10),
        value / 3,
        value * 3,
    )
    for other in dict.fromkeys(map(Fraction, near)):
        is_whole_enough = other.denominator == 1 or value.denominator > 1
        may_vanish = site.role in BINDERS or site.role in RELATIONS
        if other != value and is_whole_enough and (other > 0 or (other == 0 and may_vanish)):
            yield num(other)


def _other_powers(site: _Site, names: Sequence[Expr]) -> Iterator[Expr]:
    node = site.node
    if node.head in ("sqrt", "factorial"):
        yield node.args[0]
    is_factor = site.role in ("mul", "div") or node.head in ("sym", "apply", "mean") or site.role == "add"
    is_raised = node.head in ("pow", "neg") or (site.role, site.at) == ("pow", 0)
    if is_factor and _is_value(node) and node.free and not is_raised:
        yield from (node**2, call("sqrt", node))


def _other_factors(site: _Site, names: Sequence[Expr]) -> Iterator[Expr]:
    node = site.node
    is_argument = site.parent is None or len(site.parent.args) == 1 and site.role != "neg"
    if _is_value(node) and node.head != "num" and (site.is_term or is_argument):
        yield from (2 * node, node / 2, 3 * node, 4 * node)


def _other_forms(site: _Site, names: Sequence[Expr]) -> Iterator[Expr]:
    node = site.node
    if node.head in _COUNTERPARTS:
        yield Expr(_COUNTERPARTS[node.head], node.args)
    if node.head == "div":
        yield from (node.args[1] / node.args[0], node.args[0] * node.args[1])
    if node.head == "mul":
        yield mul(*node.args[:-1]) / node.args[-1]
    if node.head in ("add", "mul") and len(node.args) == 2 and all(arg.free for arg in node.args):
        yield mul(*node.args) if node.head == "add" else add(*node.args)
    if node.head == "log":
        yield call("logb", node.args[0], 2)
    if node.head == "logb":
        yield call("log", node.args[0])
    if site.role in _COUNTING - {"Sum", "Product"} or (site.role in ("Sum", "Product", "pow") and site.at):
        if node.head == "add" and node.args[-1] in (ONE, -ONE):
            yield add(*node.args[:-1])
        elif node.head != "num" and node.free:
            yield from (node - 1, node + 1)


def _other_terms(site: _Site, names: Sequence[Expr]) -> Iterator[Expr]:
    """A 1 that was dropped or has strayed in."""
    node = site.node
    if node.head == "add" and len(node.args) == 2 and (ones := {ONE, -ONE} & {*node.args}):
        rest = node.args[node.args[0] in ones]
        yield rest.args[0] if rest.head == "neg" else rest
    elif _is_value(node) and node.free and site.role not in ("add", "neg") and node.head != "neg":
        yield ONE - node
        if site.role not in ("", "mul"):
            yield from (ONE + node, node - ONE)


def _other_names(site: _Site, names: Sequence[Expr]) -> Iterator[Expr]:
    if site.node.head == "sym":
        yield from (name for name in names if name != site.node)
    if site.node.head == "pow" and site.node.args[0].head == "sym" and site.node.args[1] == num(2):
        yield from (site.node.args[0] * name for name in names if name != site.node.args[0])
    if site.node.free and site.node.head in ("sym", "pow") and site.role in ("mul", "div"):
        yield ONE


def _lost_names(site: _Site, names: Sequence[Expr]) -> Iterator[Expr]:
    if _is_value(site.node) and site.role in ("", "add", "exp", "div"):
        yield from (site.node * name for name in names)
        factors = site.node.args if site.node.head == "mul" else (site.node,)
        yield from (site.node / name for name in names if site.role != "div" and name not in factors)


_CHANGES = (
    _other_numbers, _other_powers, _other_factors, _other_forms, _other_names, _lost_names, _other_terms,
)  # fmt: skip
