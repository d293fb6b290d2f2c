"""Checks a table of values against the formulas and the parameters that the text gives."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice, product
from typing import NamedTuple

from symcovert.language.errors import InputError
from symcovert.language.expr import ZERO, Expr, call, num, sym, walk
from symcovert.manuscript.document.sentences import Cell, Table
from symcovert.manuscript.judging.digits import as_decimal, last_place
from symcovert.manuscript.judging.links import Ruling, Unsettled
from symcovert.manuscript.judging.routes import Applied
from symcovert.manuscript.judging.trials import Calculator, Trial
from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.fences import split_at
from symcovert.manuscript.maths.notation import bind, is_variable
from symcovert.manuscript.maths.numbers import decimal
from symcovert.manuscript.meaning.options import options_for
from symcovert.manuscript.meaning.premises import Context
from symcovert.manuscript.meaning.quantities import as_quantity, key_of
from symcovert.manuscript.meaning.scope import Formula, Premises
from symcovert.manuscript.meaning.steps import Draft, Reading, Step
from symcovert.manuscript.meaning.unfolding import BY_LAWS, IN_FULL
from symcovert.manuscript.tex.tokens import text_of

_MARKUP = re.compile(r"\\(hline|[a-z]+rule|text\w*|math\w*|bf|num|[,;!()])|\\cline\{[^{}]*\}|[${} ~]")
_NUMBER = re.compile(
    r"(?P<sign>-?)(?P<digits>\d{0,20}\.?\d{1,20})((\\times|\\cdot)10\^|[eE])?(?(3)(?P<power>[-+]?\d{1,2}))"
)
_MOST_ROWS, _MOST_WAYS = 60, 16
_WORK_FOR_A_COLUMN = 4e6


class _Entry(NamedTuple):
    cell: Cell
    value: Expr
    place: Fraction  # of its last digit


class _Column(NamedTuple):
    head: Expr
    unit: str  # "%", "dB" or ""
    entries: list[_Entry | None]

    def linear(self, row: int) -> Expr | None:
        if (entry := self.entries[row]) is None:
            return None
        return (
            10 ** (entry.value / 10) if self.unit == "dB" else entry.value / 100 if self.unit else entry.value
        )


@dataclass(frozen=True)
class _AtRow:
    """A formula at the values of one row, against the entry that is printed for it."""

    formula: Expr
    entry: _Entry
    conditions: tuple[Expr, ...] = ()
    note: str = "It is an entry of a table, checked to the digits that are printed"

    def applied(self, relation: Expr) -> Applied:
        return call(
            "<", call("Abs", self.formula - self.entry.value), as_decimal(float(self.entry.place))
        ), {}


class TableJudge:
    def __init__(self, table: Table, context: Context, calculator: Calculator):
        self.context, self.calculator = context, calculator
        self.rows = [row for row in table.rows[:_MOST_ROWS] if len(row) > 1]

    def outcomes(self) -> Iterator[tuple[Cell, Ruling | Unsettled]]:
        columns = self._columns(self.rows) or self._columns([[*row] for row in zip(*self.rows, strict=False)])
        if not columns:
            self._take_parameters()
        for column in columns:
            self.calculator.allow(_WORK_FOR_A_COLUMN)
            yield from self._judged(column, [other for other in columns if other is not column])

    def _head(self, cell: Cell) -> Expr | None:
        atoms = split_at(cell.formulas[0].atoms, tex.RELATIONS)[0] if cell.formulas else []
        return as_quantity(self.context.value(atoms, atoms[0])) if atoms else None

    def _columns(self, rows: list[list[Cell]]) -> list[_Column]:
        for at, header in enumerate(rows[:3]):
            body = [row for row in rows[at + 1 :] if len(row) == len(header)]
            found = [
                _Column(head, _unit(cell), [_entry(row[index]) for row in body])
                for index, cell in enumerate(header)
                if (head := self._head(cell))
            ]
            numeric = [column for column in found if sum(map(bool, column.entries)) > 1]
            if len(numeric) > 1 and not any(self._head(row[-1]) for row in body):
                return numeric
        return []

    def _take_parameters(self) -> None:
        """A name with a number beside it."""
        for row in self.rows:
            for name, value in zip(row, row[1:], strict=False):
                is_level = (text := _MARKUP.sub("", text_of(value.tokens))).endswith("dB")
                if (head := self._head(name)) and (entry := _entry(value, text.removesuffix("dB"))):
                    body = _Column(head, "dB" if is_level else _unit(name), [entry]).linear(0)
                    self.context.scope.add_formula(
                        Formula(head, body, value.tokens[0], self.context.position)
                    )

    def _judged(self, column: _Column, others: list[_Column]) -> Iterator[tuple[Cell, Ruling | Unsettled]]:
        """The rows are evidence for one another: an entry is a slip only if most of its column agrees."""
        ways = [
            self._rulings(column, others, draft, formula) for draft, formula in self._ways(column, others)
        ]
        if not (best := max(ways, key=lambda way: sum(bool(ruling.holds) for _, ruling in way), default=[])):
            return
        agreed = sum(bool(ruling.holds) for _, ruling in best)
        if agreed > 1 and 2 * agreed >= len(best):
            yield from best
        else:
            share = f"{len(best) - agreed} of {len(best)}"
            reason = f"{share} entries differ from the formula for {key_of(column.head)}"
            yield best[0][0], Unsettled(reason, "doubt")

    def _ways(self, column: _Column, others: list[_Column]) -> Iterator[tuple[Draft, Expr]]:
        """Its formulas in the inputs of the table. Where the text has u, a table may have u_b and u_w."""
        scope, context = self.context.scope, self.context
        inputs = [other.head for other in others if not self._has_formula(other.head)]
        options = options_for(column.head, scope, frozenset(), None)
        for number, given in product(
            range(len(options)), dict.fromkeys([(*inputs,), tuple(o.head for o in others)])
        ):
            step = Step("==", (column.head, column.head), scope, context.position, [Premises(), Premises()])
            step.kept = frozenset(map(key_of, given))
            draft = step.draft({key_of(column.head): number, IN_FULL: 1, BY_LAWS: 0})
            if draft.relation and (formula := draft.relation.args[0]).free and not is_variable(formula):
                yield from ((draft, way) for way in islice(_respelled(formula, step.kept), _MOST_WAYS))

    def _has_formula(self, head: Expr) -> bool:
        options = options_for(head, self.context.scope, frozenset(), None)
        return any(not (option.formula.is_value or option.formula.is_aside) for option in options)

    def _rulings(
        self, column: _Column, others: list[_Column], draft: Draft, formula: Expr
    ) -> list[tuple[Cell, Ruling]]:
        found = []
        scaled = (
            10 * call("logb", formula, 10)
            if column.unit == "dB"
            else 100 * formula
            if column.unit
            else formula
        )
        for row, entry in enumerate(column.entries):
            given = {each.head: value for each in others if (value := each.linear(row)) and each.head.free}
            value = bind(
                scaled, {head: value for head, value in given.items() if head.head in ("sym", "pow")}
            )
            if entry and not value.free:
                try:
                    trial = Trial(Reading(draft, _AtRow(value, entry)), self.calculator)
                except InputError:
                    continue
                if trial.first and trial.first[0].sign is not None:
                    found.append((entry.cell, self._ruling(trial, value)))
        return found

    def _ruling(self, trial: Trial, value: Expr) -> Ruling:
        sample = None if trial.seems_to_hold else self.calculator.compare(call("==", value, ZERO), ())
        return Ruling(trial.reading, trial.seems_to_hold, value=f"{sample.left:.6g}" if sample else "")


def _respelled(formula: Expr, inputs: frozenset[str]) -> Iterator[Expr]:
    """With each factor that holds a symbol which the table lacks given to one of that symbol's variants."""
    if not (lacking := sorted(formula.free - inputs)):
        yield formula
        return
    variants = [sym(name) for name in sorted(inputs) if name.rpartition("_")[0] == lacking[0]]
    if len(lacking) > 1 or sum(node == sym(lacking[0]) for node in walk(formula)) > 4:
        return

    def ways(node: Expr) -> Iterator[Expr]:
        if lacking[0] not in node.free:
            yield node
        elif node.head == "sym":
            yield from variants
        else:
            yield from map(node.with_args, product(*(list(ways(arg)) for arg in node.args)))

    yield from ways(formula)


def _unit(cell: Cell) -> str:
    text = text_of(cell.tokens)
    return "%" if r"\%" in text else "dB" if re.search(r"dB\b", text) else ""


def _entry(cell: Cell, text: str | None = None) -> _Entry | None:
    text = _MARKUP.sub("", text_of(cell.tokens)) if text is None else text
    if not (match := _NUMBER.fullmatch(text.replace("−", "-"))):
        return None
    number, power = decimal(match["digits"]), int(match["power"] or 0)
    value = number * num(10) ** power if power else number
    return _Entry(cell, -value if match["sign"] else value, last_place(number) * Fraction(10) ** power)
