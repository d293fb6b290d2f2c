"""One formula on its own, from text to a tree."""

from itertools import pairwise

from symcovert.language.errors import InputError
from symcovert.language.expr import Expr, call
from symcovert.language.parts import unfold
from symcovert.language.size_limits import MAX_DEPTH, MAX_LENGTH, check_size
from symcovert.manuscript.maths import vocabulary as tex
from symcovert.manuscript.maths.atoms import Atom
from symcovert.manuscript.maths.fences import has_mark, nest, split_at, without_layout
from symcovert.manuscript.maths.notation import Notation
from symcovert.manuscript.maths.parser import read_value
from symcovert.manuscript.maths.typesetting import AtomReader
from symcovert.manuscript.tex.expansion import Expander
from symcovert.manuscript.tex.sources import Source

_RELATIONS = tex.COMPARISONS | {":=": "==", "=:": "=="}
_MATH_MODE = frozenset({r"\[", r"\]", r"\(", r"\)"})


def read_formula(text: str, preamble: str = "") -> Expr:
    """An expression, a relation or a chain of relations."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"the formula has {len(text)} characters (the limit is {MAX_LENGTH})")
    expander = Expander()
    expander.expand(Source(preamble, "preamble"))
    tokens = [token for token in expander.expand(Source(text)) if token.text not in _MATH_MODE]
    try:
        atoms = nest(AtomReader(tokens).atoms)
        return check_size(_with_named_parts(atoms))
    except RecursionError:
        raise InputError(f"the formula is nested too deeply (the limit is {MAX_DEPTH} levels)") from None


def _with_named_parts(atoms: list[Atom]) -> Expr:
    r"""A formula may be followed by its parts, as in `A + 1, \quad A \triangleq x^2`."""
    notation = Notation()
    notation.learn(atoms)
    main, *rest = split_at(atoms, ",")
    rest = [part for part in rest if without_layout(part)]
    if not all(has_mark(without_layout(part)[1:2], (":=",)) for part in rest):
        return unfold(_statement(atoms, notation), {})
    parts = {}
    for part in rest:
        definition = _statement(part, notation)
        if definition.head != "==" or definition.args[0].head != "sym":
            raise part[0].token.error("a named part must be one symbol, defined by one formula")
        parts[definition.args[0].value] = definition.args[1]
    return unfold(_statement(main, notation), parts)


def _statement(atoms: list[Atom], notation: Notation) -> Expr:
    rows = [row for row in map(without_layout, split_at(atoms, ("\\\\",))) if row]
    for above, below in pairwise(rows):
        joints = tex.OPERATORS | tex.RELATIONS
        if not {above[-1].mark, below[0].mark} & joints and any(atom.mark in tex.RELATIONS for atom in below):
            raise below[0].token.error("a second equation begins here: pass one at a time")
    atoms = without_layout(atoms)
    while atoms and atoms[-1].mark in tex.PUNCTUATION:
        atoms.pop()
    if not atoms:
        raise InputError("the formula is empty")
    signs = [atom for atom in atoms if atom.mark in _RELATIONS]
    owners = [atoms[0], *signs]
    sides = [
        read_value(part, owner, notation)
        for part, owner in zip(split_at(atoms, _RELATIONS), owners, strict=True)
    ]
    links = [call(_RELATIONS[sign.mark], *pair) for sign, pair in zip(signs, pairwise(sides), strict=True)]
    return call("and", *links) if len(links) > 1 else (links or sides)[0]
