"""The first pass over a sentence: what it defines, assumes and sets. None of that is a claim."""

from contextlib import suppress
from dataclasses import dataclass, field

from symcovert.language.errors import InputError
from symcovert.language.expr import INFINITY, Expr, call, rational_value, sym
from symcovert.language.laws import POINT, Distribution
from symcovert.language.size_limits import check_size
from symcovert.manuscript.document.chains import Chain, branches
from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import Atom, spelling, walk_atoms
from symcovert.manuscript.maths.names import stem_name
from symcovert.manuscript.maths.notation import Notation, is_variable, names_in, open_node, variable_name
from symcovert.manuscript.maths.parser import read_value
from symcovert.manuscript.meaning.conditions import read_condition, subject_of
from symcovert.manuscript.meaning.doubts import Relations
from symcovert.manuscript.meaning.heads import Head, read_head
from symcovert.manuscript.meaning.links import Tie
from symcovert.manuscript.meaning.passages import Statement
from symcovert.manuscript.meaning.prose import stated_law
from symcovert.manuscript.meaning.scope import Condition, Definition, Premises, RandomVariable, Scope
from symcovert.manuscript.meaning.unfolding import Unfolder

EQUALS = tex.DEFINING | {"="}
_CALCULATED = frozenset({"int", "sum", "lim", "erfc", "erf", "!", "Gamma", "Q", "Phi", "Ei"})


@dataclass
class Position:
    """How far the reader has come. A theorem's number is 0 outside any."""

    sentence: int = 0
    section: int = 0
    theorem: int = 0
    in_proof: bool = False
    references: set[str] = field(default_factory=set)  # the labels cited in this paragraph


@dataclass
class Context:
    notation: Notation
    scope: Scope
    relations: Relations
    position: Position = field(default_factory=Position)

    def value(self, member: list[Atom], owner: Atom) -> Expr | InputError:
        try:
            return check_size(read_value(member, owner, self.notation))
        except InputError as error:
            return error
        except RecursionError:
            return InputError("the formula is nested too deeply")

    def symbols_of(self, tree: Expr, bound: frozenset[str] = frozenset()) -> frozenset[str]:
        try:
            return Unfolder(self.scope).unfold(tree, bound).free
        except InputError:
            return tree.free

    def assume(self, trees: list[Expr], *targets: Premises) -> None:
        for tree in trees:
            for target in targets:
                target.add(Condition(tree, subject_of(tree), self.position.sentence))

    def assume_from_here(self, trees: list[Expr], briefly: bool) -> None:
        scope = self.scope
        if scope.local and not (briefly and self.position.in_proof):
            self.assume(trees, scope.local[-1])
            return
        self.assume(trees, scope.paragraph)
        self.assume([] if briefly else [tree for tree in trees if subject_of(tree)], scope.standing)

    def definition(self, statement: Statement, head: Head, first: int = 1) -> Definition:
        """What the members from `first` on say that the head is."""
        chain, bodies = statement.chain, []
        for sign, value in zip(statement.signs[first - 1 :], statement.values[first:], strict=False):
            if sign not in EQUALS:
                break
            bodies += [value] if isinstance(value, Expr) else []
        names = frozenset().union(*(tree.free for tree in (*bodies, *head.params)))
        stated = [tree for tree in statement.own.trees if tree.free & names]
        return Definition(
            head.variable,
            head.params,
            bodies,
            chain.first.token,
            statement.label_at(chain.first),
            self.position.section,
            self.position.theorem,
            frozenset(names_in(chain.atoms)),
            tuple(stated),
            is_one_case=bool(statement.settings)
            or (statement.signs[0] == "=" and bool(statement.cues.other_case)),
            doubt=statement.chain.doubt,
        )


def take_premises(statements: list[Statement], context: Context) -> None:
    for statement in statements:
        _declare(statement, context)
    for statement in statements:
        chain = statement.chain
        owners = [chain.first, *chain.relations]
        statement.values = [
            context.value(member, owner) for member, owner in zip(chain.members, owners, strict=True)
        ]
    shared = Statement(Chain(), statements[0].maths, statements[0].cues)
    for statement in statements:
        if not statement.defines:
            _take_assumption(statement, shared, context)
    for statement in statements:
        statement.settings |= shared.settings
        statement.doubt = statement.doubt or shared.doubt
        statement.own.by_subject |= shared.own.by_subject
        for condition in statement.chain.conditions:
            take_side_condition(condition, statement, context)
    for statement in statements:
        if statement.defines:
            _define(statement, context)


def _declare(statement: Statement, context: Context) -> None:
    """Reserve the name that a statement defines, so that the parser knows it in the whole sentence."""
    chain, signs, scope = statement.chain, statement.signs, context.scope
    if not signs or signs[0] not in EQUALS or chain.listed or chain.is_continued:
        return
    heads = [read_head(member, context.notation) for member in chain.members[:2]]
    if heads[1] and (signs == ["=:"] or (signs == [":="] and not heads[0])):
        chain.members.reverse()
        heads.reverse()
    head = statement.head = heads[0]
    if not head or statement.is_ordered("claim"):
        return
    if head.params and head.name not in scope.definitions:
        _keep_main_case(chain)
    explicit = signs[0] in (":=", "=:") or statement.is_ordered("definition", "define")
    if not explicit:
        in_use = head.special in context.notation.topics and not statement.cues.names
        if (
            head.special
            and head.name not in scope.definitions
            and (in_use or is_closed_form(chain.members[1]))
        ):
            return
        first = context.value(chain.members[1], chain.relations[0])
        if isinstance(first, Expr) and _is_no_definition(statement, head, first, context):
            return
        known = head.name in scope.definitions
        if (known and not statement.cues.names) or (
            statement.cues.supposes and not statement.maths.is_display
        ):
            return
    statement.defines = scope.definitions[head.name] = Definition(
        head.variable, head.params, [], chain.first.token
    )


def _keep_main_case(chain: Chain) -> None:
    """A function that is constant outside one range, as a density is, is defined on that range."""
    cases = branches(chain.members[1]) if len(chain.members) == 2 else None
    varying = [case for case in cases or [] if not spelling(case[0]).isdigit()]
    if len(varying) == 1 and varying[0][1]:
        chain.members[1], conditions = varying[0]
        chain.conditions += [part for condition in conditions for part in (condition, *condition.conditions)]


def is_closed_form(atoms: list[Atom]) -> bool:
    """Whether it could be a formula for a known function, and not some other function of the same letter."""
    return any(atom.text.lstrip("\\") in _CALCULATED for atom in walk_atoms(atoms))


def _is_no_definition(statement: Statement, head: Head, value: Expr, context: Context) -> bool:
    if head.params:
        return rational_value(value) is not None and not statement.chain.conditions
    plain = (
        rational_value(value) is not None
        or value.head == "sym"
        or (is_variable(value) and not statement.maths.is_display and not _is_gain(value))
    )
    if plain and len(statement.signs) == 1 and not (value.head == "sym" and statement.cues.names):
        return True
    return head.name in context.symbols_of(value, frozenset({head.name}))


def _is_gain(value: Expr) -> bool:
    """Whether it is the squared modulus of a complex symbol."""
    return value.head == "pow" and is_variable(value) and variable_name(value).startswith("abs_")


def _define(statement: Statement, context: Context) -> None:
    head, scope = statement.head, context.scope
    assert head
    definition = scope.definitions[head.name] = statement.defines = context.definition(statement, head)
    statement.settled = f"it defines {head.name}"
    body = definition.bodies[0] if definition.bodies else None
    if body and not head.params and _is_gain(body):
        # In g = |h|^2 it is g that the formulas use, so |h|^2 is written as g and not the reverse.
        del scope.definitions[head.name]
        definition.variable, definition.bodies = body, [head.variable]
        scope.definitions[variable_name(body)] = definition
        if random := scope.random.get(variable_name(body)):
            scope.random.setdefault(head.name, random._replace(variable=head.variable))
            scope.random.pop(variable_name(body), None)
    elif body and len(head.params) == 1 and head.name.startswith(("f_", "p_")):
        _take_density(statement, definition, context)


def random_variable(statement: Statement) -> str:
    """The X of a density f_X."""
    script = statement.chain.members[0][0].sub or []
    return stem_name(script[0]) if len(script) == 1 and script[0].is_name and not script[0].sups else ""


def _take_density(statement: Statement, definition: Definition, context: Context) -> None:
    name, (point,) = random_variable(statement), definition.params
    lower, upper = None, INFINITY
    for condition in definition.conditions:
        if condition.head in ("<", "<=", ">", ">=") and point in condition.args:
            small, large = condition.args if condition.head[0] == "<" else reversed(condition.args)
            lower, upper = (small, upper) if large == point else (lower, large)
    if name and lower and point.head == "sym" and name not in context.scope.random:
        density = open_node("apply", variable_name(definition.variable), [sym(POINT)])
        context.scope.random[name] = RandomVariable(sym(name), Distribution(density, lower, upper))


def _take_assumption(statement: Statement, shared: Statement, context: Context) -> None:
    """Distributions, ranges and values. `shared` gathers what holds for this sentence alone."""
    signs, cues, inline = statement.signs, statement.cues, not statement.maths.is_display
    if signs == [r"\sim"]:
        statement.settled = "it states a distribution"
        with suppress(InputError):
            context.scope.random.pop(spelling(statement.chain.members[0]), None)
            if random := stated_law(statement.chain, context.notation):
                context.scope.random[variable_name(random.variable)] = random
        return
    try:
        trees = read_condition(statement.chain, context.notation)
    except InputError:
        if signs[:1] == ["="]:
            _take_equation(statement, shared, context)
        elif inline and set(signs) & tex.APPROXIMATE:
            shared.doubt = "the text makes it an approximation"
        elif inline and cues.assumes and set(signs) & tex.COMPARISONS.keys():
            shared.doubt = "it is stated under a condition that could not be read"
        return
    bounds_symbols = all(subject_of(t) and not t.free & context.scope.definitions.keys() for t in trees)
    is_range = bounds_symbols and all(len(tree.free) == 1 for tree in trees)
    is_premise = (cues.assumes or bounds_symbols) if inline else cues.assumes_display
    if (is_range or is_premise or signs == [r"\in"]) and not statement.is_ordered("claim"):
        statement.settled = "it is taken as a condition"
        context.assume(trees if inline else [], shared.own)
        context.assume_from_here(trees, briefly=cues.supposes and not context.position.theorem)


def _take_equation(statement: Statement, shared: Statement, context: Context) -> None:
    left, right = statement.values[0], statement.values[-1]
    inline = not statement.maths.is_display
    if not (isinstance(left, Expr) and isinstance(right, Expr)):
        if inline and statement.cues.supposes:
            shared.doubt = "it is stated under a condition that could not be read"
        return
    if is_variable(left) and not left.free & right.free:
        name = variable_name(left)
        if inline and statement.cues.supposes:
            shared.settings[left] = right
        if inline or name not in context.scope.definitions or rational_value(right) is not None:
            context.scope.values[name] = left, right
        for other in statement.chain.subjects:
            context.scope.values[stem_name(other)] = sym(stem_name(other)), right
        if inline and len(statement.values) > 2:  # a = b = 1
            context.relations.equated |= names_in(statement.chain.atoms)
            shared.doubt = shared.doubt or "it is stated for equal symbols" * statement.cues.supposes
    elif inline:
        names = context.symbols_of(call("==", left, right))
        context.relations.tie(Tie(names, statement.chain.first.token.line))


def take_side_condition(chain: Chain, statement: Statement, context: Context) -> None:
    try:
        context.assume(read_condition(chain, context.notation), statement.own)
    except InputError:
        sides = [context.value(member, chain.first) for member in chain.members]
        left, right = sides[0], sides[-1]
        if (
            [r.text for r in chain.relations] == ["="]
            and isinstance(left, Expr)
            and isinstance(right, Expr)
            and is_variable(left)
        ):
            statement.settings[left] = right
        else:
            statement.doubt = "it is stated under a condition that could not be read"
