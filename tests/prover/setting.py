"""Contexts and trees for the tests of the kernel, from text."""

from symcovert.language.expr import call
from symcovert.language.parser import parse_text
from symcovert.language.reading import read_conditions
from symcovert.prover.tactics.solver import Solver


def tree(text):
    """The text syntax, and the kernel's own statement `defined(e)`."""
    if not isinstance(text, str):  # what has no text comes as a tree
        return text
    if text.startswith("defined("):
        return call("defined", parse_text(text.removeprefix("defined")))
    return parse_text(text)


def context_of(given="", lemmas=()):
    solver = Solver(20_000, lemmas)
    solver.depth, solver.splitting_depth = 3, 2
    return solver.root.assuming(*read_conditions(given))


def proved(context, text):
    return context.oracle.prove(context, tree(text))
