"""Questions whose answers are known, and how a quantity of known value gives rise to them."""

import ast
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from tests.soundness.known.notation import latex, mp, number, put, sympy_source, text_of, tree_of


@dataclass(frozen=True)
class Quantity:
    """An integral, series or limit, and the value that it was built to have."""

    formula: str
    value: str | None  # a closed form, "oo" or "-oo"; None if it has no value
    recompute: Callable  # the value by mpmath, told where to look. Only the generators' own tests call it
    decoy: str = "0"  # what a method that overlooks the hard part would find
    given: str = ""  # the range of its parameter `a`, if it has one
    sample: str = ""  # a value of `a` in that range

    def number(self):
        return self.value and number(put(self.value, a=self.sample))


@dataclass(frozen=True)
class ClaimCase:
    statement: str
    truth: bool
    given: str = ""
    where: dict = field(default_factory=dict)
    notation: str = "text"  # or "latex", or "sympy" for Python source

    def __str__(self):
        options = [f"{name}={value!r}" for name in ("given", "where") if (value := getattr(self, name))]
        return f"{self.truth} claim in {self.notation}: {'   '.join([self.statement, *options])}"


@dataclass(frozen=True)
class ValueCase:
    formula: str
    value: str | None  # a closed form, or None if there is no finite value
    digits: int
    at: dict = field(default_factory=dict)

    def __str__(self):
        return f"evaluate({self.formula!r}, {self.at}, digits={self.digits}) is {self.value}"


OPPOSITE = {"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
MARGIN_DIGITS = (1, 1, 2, 3, 6, 9, 14, 25, 60)


def true_comparison(rng, quantity):
    """A relation and a right side that hold of a quantity with a finite value."""
    value, exact = quantity.value, quantity.number()
    digits, kind = rng.choice(MARGIN_DIGITS), rng.random()
    if kind < 0.35:
        return rng.choice(["==", "==", "==", "<=", ">="]), value
    if kind < 0.5 and not quantity.given:
        gap = exact - number(quantity.decoy)
        if abs(gap) > abs(exact) / mp.mpf(10) ** 80:
            return rng.choice(["!=", ">" if gap > 0 else "<"]), quantity.decoy
    side = rng.choice([-1, 1])
    relation = rng.choice(["!=", "<", "<", "<="] if side > 0 else ["!=", ">", ">", ">="])
    if not exact or quantity.given:
        return relation, f"{value} + ({side})/10^{digits}"
    if kind < 0.7:
        return relation, f"({value})*(1 {'+' if side * exact > 0 else '-'} 1/10^{digits})"
    exponent = int(mp.floor(mp.log10(abs(exact)))) - digits
    return relation, f"{int(mp.nint(exact / mp.mpf(10) ** exponent)) + side}*10^({exponent})"


def claim_about(rng, quantity):
    formula, value = quantity.formula, quantity.value
    is_limit = formula.startswith("Limit")
    if value in ("oo", "-oo"):
        other = rng.choice([value, value, "oo", "-oo", quantity.decoy])
        return ClaimCase(f"{formula} == {other}", other == value, quantity.given)
    if is_limit and rng.random() < 0.12:
        return ClaimCase(f"{formula} == {rng.choice(['oo', 'oo', '-oo'])}", False, quantity.given)
    if value is None:
        ending = rng.choice(["== D", "== D", "> D - 1", "< D + 1", "!= D + 1"])
        return ClaimCase(f"{formula} {put(ending, D=quantity.decoy)}", False, quantity.given)
    relation, other = true_comparison(rng, quantity)
    truth = rng.random() < 0.6
    return ClaimCase(f"{formula} {relation if truth else OPPOSITE[relation]} {other}", truth, quantity.given)


def value_of(rng, quantity):
    value = None if quantity.value in ("oo", "-oo", None) else put(quantity.value, a=quantity.sample)
    at = {"a": quantity.sample} if quantity.given else {}
    return ValueCase(quantity.formula, value, rng.choice([6, 15, 15, 30]), at)


def cut_out(rng, tree, kinds, name):
    """Put a symbol in the place of one part of a relation's left side, and return the part."""
    parts = [node for node in ast.walk(tree.left) if isinstance(node, kinds) and node is not tree.left]
    if not parts:
        return "1"
    chosen = rng.choice(parts)

    class Cut(ast.NodeTransformer):
        def visit(self, node):
            return ast.Name(name) if node is chosen else self.generic_visit(node)

    Cut().visit(tree)
    return text_of(chosen)


def through_where(rng, case):
    tree = tree_of(case.statement)
    where = {name: cut_out(rng, tree, (ast.BinOp, ast.Call), name) for name in "fg"[: rng.randint(1, 2)]}
    return replace(case, statement=text_of(tree), where=where)


def through_subs(rng, case):
    tree = tree_of(case.statement)
    constant = cut_out(rng, tree, ast.Constant, "c")
    where = {"f": cut_out(rng, tree, (ast.BinOp, ast.Call), "f")} if rng.random() < 0.4 else {}
    tree.left = tree_of(f"Subs({text_of(tree.left)}, c, {constant})")
    return replace(case, statement=text_of(tree), where=where)


def through_condition(rng, case):
    tree = tree_of(case.statement)
    condition = f"c == {cut_out(rng, tree, ast.Constant, 'c')}"
    return replace(case, statement=text_of(tree), given=", ".join(filter(None, [case.given, condition])))


def through_sympy(rng, case):
    return replace(case, statement=sympy_source(tree_of(case.statement)), notation="sympy")


def through_latex(rng, case):
    return replace(case, statement=latex(tree_of(case.statement)), notation="latex")


ROUTES = (through_where, through_subs, through_condition, through_sympy, through_latex)


def case_about(rng, quantity):
    """A value to compute, or a claim: as plain text, or with the same meaning by another route."""
    kind = rng.random()
    if kind < 0.2:
        return value_of(rng, quantity)
    claim = claim_about(rng, quantity)
    return claim if kind < 0.65 else rng.choice(ROUTES)(rng, claim)
