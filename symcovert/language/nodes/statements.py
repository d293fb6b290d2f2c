"""The nodes that are true or false: relations, connectives and predicates."""

from functools import partial

from symcovert.language.nodes.record import AND, EVERYWHERE, OR, RELATION, SUM, Kind

_statement = partial(Kind, gives="statement", domain=EVERYWHERE)
_connective = partial(_statement, takes=("statement",))
_predicate = partial(_statement, typed=True, strict=True)


def _relation(name: str, latex: str, *signs: int) -> Kind:
    plain = partial(_statement, strict=True, strengths=(RELATION, SUM, SUM))
    return plain(name, "left, right", infix=f" {name} ", latex=latex, signs=frozenset(signs))


def _shape(name: str, words: str) -> Kind:
    summary = f"f {words} over the whole range that the conditions leave for x"
    return _predicate(name, "f, x", variable=1, latex=words, summary=summary)


SHAPE_RECORDS = (
    _shape("Increasing", "is strictly increasing"),
    _shape("Decreasing", "is strictly decreasing"),
    _shape("Convex", "is convex"),
    _shape("Concave", "is concave"),
)
RECORDS = (
    _relation("==", "=", 0),
    _relation("!=", r"\ne", -1, 1),
    _relation("<", "<", -1),
    _relation("<=", r"\le", -1, 0),
    _relation(">", ">", 1),
    _relation(">=", r"\ge", 0, 1),
    _connective("and", "p...", strict=True, infix=" and ", strengths=(AND, RELATION, RELATION), sympy="And"),
    # It holds where either part does, even if the other is undefined.
    _connective("or", "p...", infix=" or ", strengths=(OR, RELATION, RELATION), sympy="Or"),
    _connective("not", "p", spelling="not {0}", strengths=(RELATION, SUM, SUM), sympy="Not"),
    _connective("Iff", "p, q", typed=True, latex=r"\iff", sympy="Equivalent"),
    _connective("Implies", "p, q", typed=True, latex=r"\implies", sympy="Implies"),
    *SHAPE_RECORDS,
    _predicate("integer", "n", summary="n is a whole number"),
    _predicate("MaxAt", "f, (x, a, b), point", variable=1, summary="on [a, b], f is largest at the point"),
    _predicate("MinAt", "f, (x, a, b), point", variable=1, summary="on [a, b], f is smallest at the point"),
    _predicate("Within", "value, reference, tolerance", summary="the relative error is within the tolerance"),
    _predicate("Asymptotic", "f, g, x, point", variable=2, summary="f/g tends to 1"),
    _predicate("BigO", "f, g, x, point", variable=2, also_a_symbol=True, summary="f/g stays bounded"),
    _statement("defined", "e", strict=True, internal=True),  # in a goal's conditions, and in proofs
)
