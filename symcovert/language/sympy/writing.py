"""Trees to SymPy, with none of SymPy's automatic evaluation on the way."""

from typing import Any

import mpmath
import sympy

from symcovert.language.errors import InputError
from symcovert.language.expr import (
    CONSTANTS,
    Expr,
    infinite_sign,
    rational_value,
    substitute,
    unchained,
    walk,
)
from symcovert.language.functions import FUNCTIONS, Function
from symcovert.language.laws import POINT, distribution_of
from symcovert.language.laws.forms import is_real
from symcovert.language.laws.nodes import parameters_of, record_of
from symcovert.language.laws.stating import variables_of
from symcovert.language.nodes import KINDS
from symcovert.language.nodes.chance import FORMS
from symcovert.language.parser import parse_items, parse_text
from symcovert.language.statements import RELATIONS
from symcovert.language.sympy import classes

_CONSTANTS = {name: getattr(sympy, name) for name in CONSTANTS}


class _Recorded(sympy.Function):
    """A function that SymPy lacks. All that it knows comes from the record of the same name."""

    record: Function

    def filled(self, template: str) -> Any:
        names = (sympy.Symbol(name, real=True) for name in self.record.params)
        return parse(template).doit().xreplace(dict(zip(names, self.args, strict=True)))

    def fdiff(self, argindex: int = 1) -> Any:
        template = self.record.derivatives[argindex - 1]
        return self.filled(template) if template else super().fdiff(argindex)

    def _eval_evalf(self, prec: int) -> Any:
        args = [arg.evalf(prec // 3 + 20) for arg in self.args]
        if not all(arg.is_Number and arg.is_finite for arg in args):
            return None
        if self.record.domain and self.func(*args, evaluate=False).filled(self.record.domain) != sympy.true:
            return None
        context = mpmath.mp.clone()
        context.prec = prec + 60
        return sympy.Float(self.record.mpmath(context, *map(context.convert, args)), precision=prec)

    def _eval_is_real(self) -> bool | None:
        return (not self.record.domain and all(arg.is_real for arg in self.args)) or None

    def _eval_rewrite_as_erfc(self, *args: Any, **hints: Any) -> Any:
        always = [case.formula for case in self.record.exactly if not case.given and "erfc" in case.formula]
        return self.filled(always[0]) if always else None

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        template = self.record.latex.replace("<", r"\left(").replace(">", r"\right)")
        plain = template.format(*map(printer.doprint, self.args))
        if exp and self.record.power_on_name:
            return plain.replace(r"\left(", rf"^{{{exp}}}\left(", 1)
        return rf"\left[{plain}\right]^{{{exp}}}" if exp else plain


def _class_for(record: Function) -> Any:
    equal = f", which is {record.exactly[0].formula}" if record.exactly else ""
    summary = f"{record.name}({', '.join(record.params)}){equal}."
    fields = {"record": record, "nargs": len(record.params), "__doc__": summary, "__module__": __name__}
    return type(record.name, (_Recorded,), fields)


_MADE = {name: _class_for(record) for name, record in FUNCTIONS.items() if not record.in_sympy}
globals().update(_MADE)  # where pickle and `symcovert.Q` look for them


def parse(text: str) -> Any:
    """Read an expression or statement into SymPy, in the form it was typed. Its symbols are real."""
    if not isinstance(text, str):
        raise InputError(f"parse takes text, not {type(text).__name__}")
    return to_sympy(parse_text(text))


def to_sympy(tree: Expr) -> Any:
    head = tree.head
    if head == "num":
        return sympy.Rational(tree.value.numerator, tree.value.denominator)
    if head == "sym":
        return sympy.Symbol(tree.value, real=True)
    if head == "const":
        return _CONSTANTS[tree.value]
    if head == "Drawn":
        return _with_random_symbols(tree)
    if head in FORMS:
        raise InputError(f"{tree} needs its laws to become SymPy: state them within it, after a comma")
    args = [to_sympy(arg) for arg in tree.args]
    if head == "Piecewise":
        return sympy.Piecewise(*zip(args[::2], [*args[1::2], True], strict=False), evaluate=False)
    if head in ("Minimum", "Maximum"):
        return getattr(classes, head)(args[0], args[1:])
    if head in ("add", "mul", "neg", "div", "pow", "sqrt", "logb"):
        return _arithmetic(head, args)
    if head in RELATIONS:
        return sympy.Basic.__new__(sympy.Rel.ValidRelationOperator[head], *args)
    if head == "Iff" and args[0] == args[1]:  # SymPy would make it True, even where it is undefined
        head = "Implies"
    if KINDS[head].sympy:
        return getattr(sympy, KINDS[head].sympy)(*args, evaluate=False)
    if head in ("Integral", "Sum", "Product"):
        home = sympy if head == "Integral" or _never_reversed(*tree.args[2:]) else classes
        return _unevaluated(getattr(home, head), args[0], sympy.Tuple(*args[1:]), is_commutative=True)
    if head == "Limit":
        return _unevaluated(sympy.Limit, *args, sympy.Symbol("-" if args[2] is sympy.oo else "+"))
    if head == "Derivative":
        derivative = _unevaluated(sympy.Derivative, args[0], sympy.Tuple(args[1], 1))
        return derivative if args[1] == args[2] else sympy.Subs(derivative, args[1], args[2])
    if head == "LambertWm1":
        return sympy.LambertW(args[0], -1, evaluate=False)
    if head in ("Min", "Max"):
        node = _unevaluated(getattr(sympy, head), *args)
        node._argset = frozenset(args)  # noqa: SLF001
        return node
    if record := FUNCTIONS.get(head):
        function = _MADE.get(head) or getattr(sympy, record.family or head)
        return function(*record.grouped(args), evaluate=False)
    if not hasattr(classes, head):
        raise InputError(f"{tree} has no counterpart in SymPy")
    return getattr(classes, head)(*args)


def _with_random_symbols(node: Expr) -> Any:
    from sympy import stats

    form, laws = unchained(node)
    if any(inner.head == "Drawn" and inner.free & variables_of(laws) for inner in walk(form)):
        raise InputError(f"{node} has no counterpart in SymPy, which fixes no variable in an inner mean")
    random: dict[Any, Any] = {}
    for stated in laws:
        if not is_real(stated):
            raise InputError(f"{stated} has no counterpart in SymPy")
        try:
            random[to_sympy(stated.args[0])] = _random_symbol(stated, random)
        except (ValueError, TypeError) as error:
            raise InputError(f"{stated} has no counterpart in SymPy ({error})") from None
    with sympy.evaluate(False):
        args = [to_sympy(arg).xreplace(random) for arg in form.args]
    return getattr(stats, form.head)(*args)


def _random_symbol(stated: Expr, earlier: dict[Any, Any]) -> Any:
    from sympy import stats

    variable, law = stated.args
    record, distribution, x = record_of(law), distribution_of(law), to_sympy(variable)
    if record and record.sympy:
        args = (to_sympy(substitute(arg, parameters_of(law))).doit() for arg in parse_items(record.sympy[2]))
        try:
            return getattr(stats, record.sympy[0])(x, *(arg.xreplace(earlier) for arg in args))
        except ValueError:  # SymPy allows fewer parameters, as with half a degree of freedom
            if record.is_discrete:
                raise
    density, *ends = (
        to_sympy(substitute(part, {POINT: variable})).xreplace(earlier) for part in distribution[:3]
    )
    return stats.ContinuousRV(x, density, sympy.Interval(*ends))


def _never_reversed(lower: Expr, upper: Expr) -> bool:
    gap = rational_value(upper - lower)
    return infinite_sign(lower) < 0 or infinite_sign(upper) > 0 or (gap is not None and gap >= -1)


def _unevaluated(kind: Any, *args: Any, **slots: Any) -> Any:
    """These classes' constructors rearrange their arguments, whatever `evaluate` says."""
    node = sympy.Expr.__new__(kind, *args)
    for name, value in slots.items():
        setattr(node, name, value)
    return node


def _arithmetic(head: str, args: list[Any]) -> Any:
    if head == "add":
        return sympy.Add(*args, evaluate=False)
    if head == "pow":
        return sympy.Pow(*args, evaluate=False)
    if head == "sqrt":
        return sympy.Pow(args[0], sympy.S.Half, evaluate=False)
    if head == "logb":
        return _arithmetic("div", [sympy.log(arg, evaluate=False) for arg in args])
    if head == "neg":
        if args[0].is_Number:
            return -args[0]
        args = [sympy.S.NegativeOne, *args]
    if head == "div":
        top, bottom = args
        if bottom.is_Rational and bottom != 0 and top.is_Rational:
            return top / bottom
        exact = bottom.is_Integer and bottom != 0
        args = [top, 1 / bottom if exact else sympy.Pow(bottom, -1, evaluate=False)]
    factors = [factor for arg in args for factor in sympy.Mul.make_args(arg) if factor is not sympy.S.One]
    return sympy.Mul(*factors, evaluate=False)
