"""What a `% symcovert:` comment orders."""

import re

from symcovert.language.errors import InputError
from symcovert.manuscript.document.sentences import INLINE, Maths, Sentence
from symcovert.manuscript.maths.atoms import Atom
from symcovert.manuscript.maths.fences import nest
from symcovert.manuscript.maths.typesetting import AtomReader
from symcovert.manuscript.meaning.conditions import ordered_conditions
from symcovert.manuscript.meaning.passages import cause_of, statements_in
from symcovert.manuscript.meaning.premises import Context, take_premises
from symcovert.manuscript.meaning.scope import Premises
from symcovert.manuscript.tex.expansion import Expander
from symcovert.manuscript.tex.sources import Source
from symcovert.manuscript.tex.tokens import Token

_ORDER = re.compile(
    r"%(?P<verb>skip|definition|define|claim|given|assume|let|read)\b[\s:]*(?P<rest>.*)", re.I
)


def obey(order: Token, maths: Maths | None, premises: Premises, context: Context, expander: Expander) -> str:
    """Take a comment's conditions into `premises`, and return its verb."""
    if not (match := _ORDER.fullmatch(order.text)):
        raise order.error(
            "a symcovert comment begins with given, assume, let, read, definition, claim or skip"
        )
    verb, rest = match["verb"].lower(), match["rest"]
    if verb in ("given", "assume"):
        context.position = context.position._replace(sentence=context.position.sentence + (verb == "assume"))
        context.assume(ordered_conditions(order, rest, expander, context.notation), premises)
    elif verb == "let":
        _let(Maths(order, False, 4, [], _atoms(order, rest, expander)), context)
    elif verb == "read" and maths:
        maths.atoms, maths.fault = _atoms(order, rest, expander), ""
        maths.labels = dict(enumerate([*maths.labels.values()][:1]))
        context.notation.learn(maths.atoms)
    return verb


def _atoms(order: Token, text: str, expander: Expander) -> list[Atom]:
    try:
        tokens = [order._replace(text=token.text) for token in expander.expand(Source(text))]
        if atoms := nest(AtomReader(tokens).atoms):
            return atoms
        raise InputError("it gives no formula")
    except InputError as error:
        raise order.error(f"the symcovert comment is not understood: {cause_of(error)}") from None


def _let(maths: Maths, context: Context) -> None:
    """As if the text had said so in words."""
    context.notation.learn(maths.atoms)
    if statements := statements_in(Sentence(f"let {INLINE}", [maths])):
        take_premises(statements, context)
    faults = [value for each in statements for value in each.values[:1] if isinstance(value, InputError)]
    faults += [v for each in statements if not each.settled for v in each.values if isinstance(v, InputError)]
    if faults or not statements or not all(each.defines or each.settled for each in statements):
        cause = cause_of(faults[0]) if faults else "let takes a definition, a law or a limit"
        raise maths.token.error(f"the symcovert comment is not understood: {cause}")
