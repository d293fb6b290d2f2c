"""Prints whole trees: plain expressions, and those that hold statements, such as cases and chance."""

from symcovert.language.cases import cases_of
from symcovert.language.expr import Expr, unchained
from symcovert.language.latex.breaking import Break, Run, between, concatenate, fence, flat, joined
from symcovert.language.latex.expressions import ExpressionPrinter
from symcovert.language.latex.names import script, symbol_latex
from symcovert.language.latex.statements import clause, over_range
from symcovert.language.laws.nodes import LAWS, parameters_of
from symcovert.language.nodes.chance import FORMS

_COMMA: Run = [",", Break(3, " ")]
_OPERATORS = {
    "Probability": (r"\Pr", "(", ")"),
    "Expectation": (r"\mathbb{E}", "[", "]"),
    "Variance": (r"\operatorname{Var}", "[", "]"),
}


def _keyword(word: str) -> str:
    """A letter, Greek or Latin, is mathematics. A word is text."""
    return symbol_latex(word) if len(word) == 1 or symbol_latex(word) == "\\" + word else rf"\text{{{word}}}"


class Printer(ExpressionPrinter):
    def factor(self, expr: Expr, small: bool) -> Run:
        head, args = expr.head, expr.args
        if head == "Piecewise":
            return [self._cases(expr)]
        if head == "Drawn" or head in FORMS:
            return self._form(*unchained(expr))
        if head == "member":
            family, index = flat(self.value(args[0])), self.small(args[1])
            return [f"{family}[{index}]" if "_" in family else family + script("_", index)]
        if head in ("Minimum", "Maximum"):
            return over_range(self, "inf" if head == "Minimum" else "sup", *args)
        if head in ("Largest", "Smallest"):
            span = r" \le ".join(self.small(args[at]) for at in (2, 1, 3))
            return [
                rf"\{'max' if head == 'Largest' else 'min'}_{{{span}}} ",
                Break(30),
                *self.operand(args[0]),
            ]
        if head == "Limsup":
            return [rf"\limsup_{{{self.approach(*args[1:])}}} ", Break(30), *self.operand(args[0])]
        return self._law(expr) if expr.kind.gives == "law" else super().factor(expr, small)

    def case_row(self, value: Expr, condition: Expr | None) -> tuple[str, str]:
        place = flat(clause(self, condition, fenced=False)) if condition else r"\text{otherwise}"
        return flat(self.value(value)), place

    def _cases(self, expr: Expr) -> str:
        rows = (", & ".join(self.case_row(*case)) for case in cases_of(expr))
        return r"\begin{cases} " + r", \\ ".join(rows) + r" \end{cases}"

    def _form(self, form: Expr, laws: tuple[Expr, ...]) -> Run:
        name, opener, closer = _OPERATORS[form.head]
        inside = joined([clause(self, arg, fenced=False) for arg in form.args], [between(r"\mid", 2)])
        stated = joined([clause(self, law) for law in laws], _COMMA)
        listed: Run = [";", Break(1, r"\; "), *stated] if laws else []
        return fence([*inside, *listed], self.room, opener, closer, name)

    def _law(self, law: Expr) -> Run:
        if law.head == "Density":
            density, x, lower, upper = law.args
            span = [
                r" \text{ on }",
                Break(4),
                *fence([*self.value(lower), *_COMMA, *self.value(upper)], self.room),
            ]
            return [
                concatenate(r"\text{density } ", self.small(x)),
                between(r"\mapsto", 10),
                *self.value(density),
                *span,
            ]
        (name, keywords), values = law.value, parameters_of(law)
        if template := LAWS[name].latex:
            opening, _, listed = template.removesuffix(">").partition("<")
            items: list[Run] = [
                self.value(values[item[1:-1]]) if "{" in item else [item] for item in listed.split(", ")
            ]
            return fence(joined(items, _COMMA), self.room, name=opening.format())
        labels = (word and f"{_keyword(word)} = " for word in keywords)
        items = [[label, *self.value(arg, small=True)] for label, arg in zip(labels, law.args, strict=True)]
        return fence(joined(items, _COMMA), self.room, name=rf"\operatorname{{{name}}}")
