"""The first pass over a sentence: what it defines, assumes and sets. None of that is a claim."""

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace

from symcovert.language.errors import InputError
from symcovert.language.expr import INFINITY, ZERO, Expr, sym, walk
from symcovert.language.size_limits import check_size
from symcovert.manuscript.document.chains import Chain
from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import Atom, walk_atoms
from symcovert.manuscript.maths.events import case_rows
from symcovert.manuscript.maths.fences import split_at
from symcovert.manuscript.maths.names import is_hypothesis, stem_name
from symcovert.manuscript.maths.notation import Notation, is_variable, names_in, open_node, variable_name
from symcovert.manuscript.maths.parser import read_value
from symcovert.manuscript.meaning.conditions import read_condition, subject_of
from symcovert.manuscript.meaning.heads import read_head
from symcovert.manuscript.meaning.laws import read_law
from symcovert.manuscript.meaning.options import options_for
from symcovert.manuscript.meaning.passages import Statement
from symcovert.manuscript.meaning.quantities import as_quantity, key_of, keys_in
from symcovert.manuscript.meaning.random_variables import take_density, take_law
from symcovert.manuscript.meaning.scope import Condition, Formula, Position, Premises, Scope

EQUALS = tex.DEFINING | {"="}
_CALCULATED = frozenset({"int", "sum", "lim", "erfc", "erf", "!", "Gamma", "Q", "Phi", "Ei", "Pr"})
_UNREAD_CONDITION = "it is stated under a condition that could not be read"


@dataclass
class Context:
    notation: Notation
    scope: Scope = field(default_factory=Scope)
    position: Position = field(default_factory=Position)

    def value(self, member: list[Atom], owner: Atom) -> Expr | InputError:
        try:
            return check_size(read_value(member, owner, self.notation))
        except InputError as error:
            return error
        except RecursionError:
            return InputError("the formula is nested too deeply")

    def assume(self, trees: list[Expr], *targets: Premises) -> None:
        for tree in trees:
            for target in targets:
                target.add(Condition(tree, subject_of(tree), self.position.sentence))

    def assume_from_here(self, trees: list[Expr], briefly: bool) -> None:
        scope = self.scope
        scope.supposed |= {subject_of(tree): self.position.sentence for tree in trees if briefly}
        if scope.local and not (briefly and self.position.in_proof):
            self.assume(trees, scope.local[-1])
            return
        self.assume(trees, scope.paragraph)
        self.assume([] if briefly else [tree for tree in trees if subject_of(tree)], scope.standing)

    def give(self, statement: Statement, head: Expr, body: Expr | None, **traits: bool) -> Formula:
        """Note that a statement gives a formula for a quantity."""
        names = head.free | (body.free if body else frozenset())
        conditions = tuple(tree for tree in statement.own.trees if tree.free & names)
        is_one_case = statement.has_settings or (
            statement.signs[:1] == ["="] and bool(statement.cues.other_case)
        )
        formula = Formula(
            head,
            body,
            statement.chain.first.token,
            self.position,
            statement,
            statement.label_at(statement.chain.first),
            self._params(head, body or head, conditions),
            conditions,
            statement.case,
            frozenset(names_in(statement.chain.atoms)),
            is_passing=not (statement.maths.is_display or traits.get("is_anew")),
            is_one_case=is_one_case,
            doubt=statement.chain.doubt,
        )
        formula = self.scope.add_formula(replace(formula, **traits))  # type: ignore[arg-type]
        family, _, index = key_of(head).rpartition("_")
        if head.head == "sym" and family and body and index in body.free:  # a_k = 2^k also gives a_{k+1}
            member = open_node("apply", f"{family}_", [sym(index)])
            self.scope.add_formula(replace(formula, head=member, params=member.args, label=""))
        return formula

    def _params(self, head: Expr, body: Expr, conditions: tuple[Expr, ...]) -> tuple[Expr, ...]:
        """The arguments that stand for any value, and are no labels or particular points."""
        if head.head == "mean":
            return tuple(sym(name) for name in sorted(head.args[0].free & body.free) if name.islower())
        if head.head != "apply":
            return ()
        variables = [arg for arg in head.args if is_variable(arg) and not is_hypothesis(variable_name(arg))]
        plain = [each for each in variables if re.fullmatch("[a-z]+", variable_name(each))]
        mentioned = body.free.union(*(condition.free for condition in conditions))
        earlier = [each for each in self.scope.formulas.get(head.value, ()) if each.params and each.body]
        if not earlier:
            labels = [each for each in variables if _is_label(variable_name(each))]
            return tuple(each for each in variables if each.free <= mentioned or each not in labels)
        first = earlier[-1]
        fresh = [each for each in plain if not each.free & (first.body or head).free]
        return tuple(each for each in variables if each in first.head.args or each in fresh)


def _is_label(name: str) -> bool:
    return bool(re.fullmatch(r"[A-Z]|.*_\d|[a-z]{4,}", name)) and f"\\{name}" not in tex.GREEK


def take_premises(statements: list[Statement], context: Context, case: frozenset[str] = frozenset()) -> None:
    """`case` holds the hypothesis that the prose of the sentence names, if it names one."""
    for statement in statements:
        _declare(statement, context.notation)
    for statement in statements:
        _read_members(statement, context, case)
    shared = Statement(Chain(), statements[0].maths, statements[0].cues)
    for statement in statements:
        _take_assumption(statement, shared, context)
    for statement in statements:
        statement.has_settings |= shared.has_settings
        statement.doubt = statement.doubt or shared.doubt
        statement.own.by_subject |= shared.own.by_subject
        for condition in statement.chain.conditions:
            _take_side_condition(condition, statement, context)
    for statement in statements:
        if not statement.settled:
            _define(statement, context)


def is_explicit(statement: Statement) -> bool:
    return statement.signs[:1] in ([":="], ["=:"]) or statement.is_ordered("definition", "define")


def _declare(statement: Statement, notation: Notation) -> None:
    """Reserve the name that a statement defines, so that the parser knows it in the whole sentence."""
    chain, signs = statement.chain, statement.signs
    if not signs or signs[0] not in EQUALS or chain.listed or chain.is_continued:
        return
    heads = [read_head(member, notation) for member in chain.members[:2]]
    if heads[1] and (signs == ["=:"] or (signs == [":="] and not heads[0])):
        chain.members.reverse()
        heads.reverse()
    if not (head := heads[0]) or statement.is_ordered("claim"):
        return
    if head.special and head.name not in notation.defined:
        in_use = head.special in notation.topics and not statement.cues.names and not is_explicit(statement)
        if in_use or _is_closed_form(chain.members[1]):
            notation.topics.add(head.special)
            statement.is_special = True
            statement.doubt = statement.doubt or (
                "" if _is_closed_form(chain.members[1]) else "it may be a fit"
            )
            return
    notation.defined.add(head.name)
    notation.functions |= {head.name} if head.has_arguments else set()


def _is_closed_form(atoms: list[Atom]) -> bool:
    """Whether it could be a formula for a known function, and not some other function of the same letter."""
    return any(atom.text.lstrip("\\") in _CALCULATED for atom in walk_atoms(atoms))


def _read_members(statement: Statement, context: Context, case: frozenset[str]) -> None:
    chain = statement.chain
    first, *givens = split_at(chain.members[0], tex.CONDITIONING)
    labels = [atom for part in (chain.case, *givens) for atom in part if atom.is_name]
    is_conditioned = len(givens) == 1 and all(atom.is_name or atom.mark == "," for atom in givens[0])
    if is_conditioned:  # as in y | H_0 = w
        chain.members[0] = first
    names = frozenset(map(stem_name, labels if is_conditioned else chain.case))
    statement.case = frozenset(filter(is_hypothesis, names)) or names or case
    owners = [chain.first, *chain.relations]
    statement.values = [context.value(part, owner) for part, owner in zip(chain.members, owners, strict=True)]
    for value in statement.values:
        optima = [node for node in walk(value) if node.head == "optimum"] if isinstance(value, Expr) else []
        for body, variable in (node.args[:2] for node in optima[:1]):
            context.scope.add_objective(
                Formula(variable, body, chain.first.token, context.position, params=(variable,))
            )


def _define(statement: Statement, context: Context) -> None:
    """A name that is new is known in the whole sentence. One that is not waits for its step to be judged."""
    chain, values = statement.chain, statement.values
    for index, sign in enumerate(statement.signs[1:], start=1):
        name, value = values[index : index + 2][:: 1 if sign == ":=" and as_quantity(values[index]) else -1]
        if sign in (":=", "=:") and (head := as_quantity(name)) and isinstance(value, Expr):
            context.give(statement, head, value, is_anew=True).statement = None  # its chain may use it
    head = as_quantity(values[0])
    if not head or statement.signs[:1] not in ([sign] for sign in EQUALS) or chain.is_continued:
        return
    body = values[1] if isinstance(values[1], Expr) else None
    is_anew = is_explicit(statement) or (statement.cues.names and head.head != "mean")
    is_new = not options_for(head, context.scope, statement.case, None) and head.head != "mean"
    if statement.is_ordered("claim") or not (is_anew or is_new) or (body and head in walk(body)):
        return
    is_gain = bool(body and body.head == "pow" and is_variable(body) and key_of(body).startswith("abs_"))
    statement.defines = context.give(statement, head, body, is_anew=is_anew, is_converse=is_gain)
    if body and is_gain:
        _take_gain(statement, head, body, context)
    elif body:
        take_density(statement.defines, context.scope)
        context.scope.add_objective(statement.defines)
    for atoms, condition in case_rows(chain.members[1]) if body is None else []:
        labels = frozenset(filter(is_hypothesis, names_in(condition)))
        if labels and isinstance(tree := context.value(atoms, chain.first), Expr):
            context.give(replace(statement, case=labels), head, tree)


def _take_gain(statement: Statement, name: Expr, modulus: Expr, context: Context) -> None:
    """In g = |h|^2 it is g that the formulas use, so |h|^2 is written as g and not the reverse."""
    context.give(statement, modulus, name, is_anew=True)
    if (random := context.scope.law_of(key_of(modulus), statement.case)) and name.head == "sym":
        context.scope.add_law(name.value, random._replace(variable=name))


def _take_assumption(statement: Statement, shared: Statement, context: Context) -> None:
    """Distributions, ranges and values. `shared` gathers what holds for this sentence alone."""
    signs, cues, inline = statement.signs, statement.cues, not statement.maths.is_display
    if signs[-1:] == [r"\sim"] and set(signs[:-1]) <= EQUALS:
        _take_distribution(statement, context)
    elif signs in ([r"\ll"], [r"\gg"], [r"\to"]):
        statement.settled = "it states a regime"
        _take_regime(signs[0], statement.values, context.scope)
    elif set(signs) == {"="} and not statement.chain.listed and _is_setting(statement):
        _take_setting(statement, shared, context)
    else:
        try:
            _take_condition(read_condition(statement.chain, context.notation), statement, shared, context)
        except InputError:
            if inline and cues.assumes and set(signs) & (tex.COMPARISONS.keys() - {"="}):
                shared.doubt = _UNREAD_CONDITION


def _is_setting(statement: Statement) -> bool:
    if statement.maths.is_display:
        return bool(statement.chain.words.strip()) and _equates(statement)
    return statement.cues.supposes or _equates(statement)


def _equates(statement: Statement) -> bool:
    """As a = b = 1 does."""
    *names, value = statement.values
    return (
        len(names) > 1
        and isinstance(value, Expr)
        and not keys_in(value)
        and all(isinstance(name, Expr) and is_variable(name) for name in names)
    )


def _take_distribution(statement: Statement, context: Context) -> None:
    chain = statement.chain
    statement.settled = "it states a distribution" if len(chain.relations) == 1 else ""
    law = None if "discrete" in statement.cues.before else read_law(chain.members[-1], context.notation)
    for subject in (statement.values[0], *(context.value([atom], atom) for atom in chain.subjects)):
        if isinstance(subject, Expr):
            take_law(subject, law, chain.first.token, statement.case, context.scope, context.position)


def _take_regime(sign: str, values: list[Expr | InputError], scope: Scope) -> None:
    left, right = values
    if not (isinstance(left, Expr) and isinstance(right, Expr)):
        return
    if sign == r"\to":
        scope.regimes += [(left.value, right)] if left.head == "sym" else []
        return
    small, large = (left, right) if sign == r"\ll" else (right, left)
    scope.regimes += [(name, ZERO) for name in sorted(small.free - large.free)]
    scope.regimes += [(name, INFINITY) for name in sorted(large.free - small.free)]


def _take_condition(trees: list[Expr], statement: Statement, shared: Statement, context: Context) -> None:
    cues, inline = statement.cues, not statement.maths.is_display
    bounds_symbols = all(map(subject_of, trees)) and not any(
        part.kind.internal for t in trees for part in walk(t)
    )
    has_formula = any(
        formula.body and keys_in(formula.body) and context.position.is_beside(formula.position)
        for tree in trees
        for name in tree.free
        for formula in context.scope.formulas.get(name, ())[:1]
    )
    is_range = bounds_symbols and not has_formula and all(len(tree.free) == 1 for tree in trees)
    is_plain = bounds_symbols and all(is_variable(side) or not side.free for t in trees for side in t.args)
    is_premise = (cues.assumes or is_plain) if inline else cues.assumes_display
    if (is_range or is_premise or statement.signs in ([r"\in"], ["="])) and not statement.is_ordered("claim"):
        statement.settled = "it is taken as a condition"
        context.assume(trees if inline else [], shared.own)
        in_statement = context.position.theorem and not context.position.in_proof
        context.assume_from_here(trees, briefly=cues.supposes and not in_statement)


def _take_setting(statement: Statement, shared: Statement, context: Context) -> None:
    """As in "for N = 1" and "if a = b = 1"."""
    *names, value = statement.values
    heads = [
        as_quantity(name) for name in (*names, *(context.value([a], a) for a in statement.chain.subjects))
    ]
    if not isinstance(value, Expr):
        statement.settled, shared.doubt = "it is taken as a condition", _UNREAD_CONDITION
    elif all(head and is_variable(head) for head in heads):
        statement.settled, shared.has_settings = "it is taken as a condition", True
        for head in filter(None, heads):
            context.give(statement, head, value, is_supposed=True)


def _take_side_condition(chain: Chain, statement: Statement, context: Context) -> None:
    with suppress(InputError):
        context.assume(read_condition(chain, context.notation), statement.own)
        return
    sides = [context.value(member, chain.first) for member in chain.members]
    signs, head = [relation.text for relation in chain.relations], as_quantity(sides[0])
    if signs == ["="] and head and isinstance(sides[1], Expr):
        context.give(Statement(chain, statement.maths, statement.cues), head, sides[1], is_supposed=True)
        statement.has_settings = True
    elif signs in ([r"\ll"], [r"\gg"], [r"\to"]):
        _take_regime(signs[0], sides, context.scope)
    else:
        statement.doubt = _UNREAD_CONDITION
