"""Theorems come from the kernel alone, and a search that lies to it gets none."""

import ast
import dataclasses
from pathlib import Path

import pytest

from symcovert import prover
from symcovert.language.expr import ZERO
from symcovert.language.statements import Goal
from symcovert.prover import api
from symcovert.prover.algebra.forms import Refused
from symcovert.prover.facts.bounds import BOUNDS
from symcovert.prover.facts.record import Fact
from symcovert.prover.kernel import logic, order
from symcovert.prover.kernel.core import RULES, Conclusion, Context, Inference, Theorem, rule
from symcovert.prover.outcome import Lemma
from symcovert.prover.tactics.solver import Solver
from tests.prover.setting import context_of, proved, tree

ABSURD = tree("0 == 1")
FALSE_FACT = Fact("made up", "nowhere", ABSURD)
PROVER = Path(prover.__file__).parent


class Liar:
    """An oracle that gives one answer to every question."""

    def __init__(self, answer):
        self.answer = answer

    def prove(self, context, statement, *, quickly=False):
        return self.answer(context, statement)

    evaluate = prove

    def charge(self, work=1):
        pass


def look_alike(context, statement):
    return type("Theorem", (), {"context": context, "statement": statement})()


def subclass(context, statement):
    members = {"__init__": lambda self: None, "context": context, "statement": statement}
    return type("Forged", (Theorem,), members)()


def another_statement(context, statement):
    return logic.has_value(context, ZERO)


def assumed(context, statement):
    return logic.hypothesis(context.assuming(statement), statement)


def own_lemma(context, statement):
    fact = Fact("made up", "nowhere", statement)
    return logic.cite(Context(context.oracle, lemmas=[fact]), fact, {})


LIES = [lambda context, statement: True, look_alike, subclass, another_statement, assumed, own_lemma]


def test_a_theorem_cannot_be_built():
    with pytest.raises(TypeError, match="kernel"):
        Theorem(object(), context_of(), "given", Conclusion(ABSURD, ""), ())


def test_a_theorem_cannot_be_changed():
    theorem = proved(context_of(), "1 > 0")
    with pytest.raises(AttributeError):
        theorem.conclusion = Conclusion(ABSURD, "")
    with pytest.raises((TypeError, ValueError)):
        dataclasses.replace(theorem, conclusion=Conclusion(ABSURD, ""))


def test_a_rule_cannot_be_added_from_outside():
    def anything(step):
        return Conclusion(ABSURD, "")

    with pytest.raises(TypeError, match="kernel"):
        rule("anything")(anything)
    assert "anything" not in RULES


@pytest.mark.parametrize("lie", LIES)
def test_a_false_premise_is_caught(lie):
    with pytest.raises(Refused):
        logic.conjunction(Context(Liar(lie)), tree("0 == 1 and 0 == 2"))


@pytest.mark.parametrize("lie", [look_alike, subclass, assumed, own_lemma])
def test_a_false_theorem_has_no_instance(lie):
    context = context_of()
    with pytest.raises(Refused):
        logic.instance(context, lie(context, ABSURD), {})


@pytest.mark.parametrize("known", ["Sum(k, (k, 1, 2)) == 3", "Sum(k, (k, 1, 9)) >= 3"])
def test_a_false_value_of_a_binder_is_caught(known):
    theorem = proved(context_of(), known)
    with pytest.raises(Refused):
        order.arithmetic(Context(Liar(lambda *_: theorem)), tree("Sum(k, (k, 1, 9)) == 3"), ZERO, [])


@pytest.mark.parametrize("lie", LIES[1:])
def test_the_last_theorem_is_checked_too(lie, monkeypatch):
    monkeypatch.setattr(Solver, "prove", lambda self, context, statement, **_: lie(context, statement))
    assert not api.prove(Goal(ABSURD)).proved


def test_a_normal_form_does_not_outlive_its_hypotheses():
    root, claim = context_of(), tree("Abs(x) == x")
    positive = root.assuming(tree("x > 0"))
    order.arithmetic(positive, claim, ZERO, [])
    with pytest.raises(Refused):
        order.arithmetic(root, claim, ZERO, [])
    with pytest.raises(Refused):
        Inference(root).use(order.arithmetic(Context(root.oracle, (), positive), claim, ZERO, []))


def test_a_copy_of_a_fact_is_not_citable():
    with pytest.raises(Refused):
        logic.cite(context_of(), dataclasses.replace(BOUNDS["exp"][0], text="exp(x) >= 2"), {})


def test_a_lemma_is_citable_only_where_it_was_supplied():
    assert logic.cite(context_of(lemmas=[FALSE_FACT]), FALSE_FACT, {}).statement == ABSURD
    with pytest.raises(Refused):
        logic.cite(context_of(), FALSE_FACT, {})


def test_a_lemma_keeps_its_conditions_and_is_named():
    claim = tree("besselj(0, x)^2 > 1/2")
    lemma = Lemma("near-zero", Goal(claim, (tree("x^2 < 1"),)), assumed=True)
    attempt = api.prove(Goal(claim, (tree("x^2 < 1"),)), [lemma])
    assert "near-zero" in {step.source for step in attempt.steps}
    assert not api.prove(Goal(claim), [lemma], effort=0.2).proved


def nodes_in(folder):
    return [
        node for path in (PROVER / folder).rglob("*.py") for node in ast.walk(ast.parse(path.read_bytes()))
    ]


@pytest.mark.parametrize("folder", ["algebra", "kernel", "facts"])
def test_the_trusted_part_imports_no_tactic_and_no_estimate(folder):
    imported = {node.module for node in nodes_in(folder) if isinstance(node, ast.ImportFrom)}
    imported |= {
        name.name for node in nodes_in(folder) if isinstance(node, ast.Import) for name in node.names
    }
    assert not {name for name in imported if "tactics" in name or name.startswith(("sympy", "mpmath"))}
    rigorous = {f"symcovert.numerics.rigorous.{name}" for name in ("boxes", "enclosure", "values")}
    assert {name for name in imported if "numerics" in name} <= rigorous


def test_no_tactic_reaches_into_the_kernel():
    """Python cannot hide these, so this test does."""
    nodes = nodes_in("tactics")
    named = {getattr(node, field, None) for node in nodes for field in ("id", "attr", "name")}
    assert not named & {"_SEAL", "seal", "normaliser", "_children", "__setattr__", "__dict__", "__wrapped__"}
    stored = {node.attr for node in nodes if isinstance(node, ast.Attribute) and type(node.ctx) is ast.Store}
    assert not stored & {"held", "hypotheses", "names", "parent", "lineage", "entries", "equations"}
