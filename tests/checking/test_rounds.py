"""The order of claims within a run, and what is kept from one run to the next."""

import gc
import time
from functools import partial

import pytest

from symcovert import Claim, check_claims
from symcovert.checking import head_start, schedule
from symcovert.checking.api import results_of
from symcovert.checking.decide import decide
from symcovert.checking.memory import Memory
from symcovert.checking.pool import Pool
from symcovert.checking.turns import Turns
from symcovert.language.internals import internals
from symcovert.prover.tactics.search.state import Search


@pytest.fixture
def again(monkeypatch):
    """Runs a round, and gives its results and the ids of the claims that went to a worker."""
    memory, sent, plan = Memory(), [], schedule._task
    monkeypatch.setattr(schedule, "_task", lambda claim, *rest: sent.append(claim.id) or plan(claim, *rest))

    def run(*claims, **options):
        sent.clear()
        with memory.round():
            return check_claims(claims, **options), sorted(sent)

    return run


def test_only_what_changed_is_checked_again(again):
    again(Claim("a", "x^2 >= 0"), Claim("b", "exp(x) > 0"))
    results, sent = again(Claim("renamed", "x^2 >= 0"), Claim("b", "exp(x) > 1"))
    assert sent == ["b"]
    assert [(result.id, result.verdict) for result in results] == [("renamed", "proved"), ("b", "refuted")]
    assert results[0].steps
    assert again(Claim("undone", "exp(x) > 0"))[1] == []


@pytest.mark.parametrize(
    "change", [{"given": "x > 1"}, {"expect": "refuted"}, {"assume": ["x > -1"]}, {"statement": "x > 0.50"}]
)
def test_whatever_bears_on_a_result_is_a_change(again, change):
    parts = {"statement": "x > 0.5", "given": "x > 0"}
    again(Claim("c", **parts))
    assert again(Claim("c", **parts | change))[1] == ["c"]


def test_a_longer_time_limit_is_a_change(again):
    again(Claim("c", "x^2 >= 0"))
    assert again(Claim("c", "x^2 >= 0"), timeout=20)[1] == ["c"]


def test_a_claim_falls_with_the_lemma_that_it_uses(again):
    def theorem(lemma):
        return Claim("theorem", "exp(x) > 0", uses=[Claim("lemma", lemma)])

    assert again(theorem("x^2 >= 0"))[0][0].verdict == "proved"
    assert again(theorem("x^2 > 0"))[0][0].verdict == "tested"


def test_old_results_are_let_go(again):
    again(Claim("c", "x^2 >= 0"))
    for _ in range(10):
        again()
    assert again(Claim("c", "x^2 >= 0"))[1] == ["c"]


def test_nothing_is_kept_outside_a_round(again):
    check_claims([Claim("c", "x^2 >= 0")])
    assert again(Claim("c", "x^2 >= 0"))[1] == ["c"]


def test_the_longest_line_goes_first_and_a_worker_keeps_to_its_conditions():
    short, long = Claim("short", "x > 0", "x > 1"), Claim("long", "x + x^2 + x^3 > 0", "x > 2")
    lemma = Claim("lemma", "x > 0", "x > 1")
    waits = Claim("waits", "Integral(t, (t, 0, x)) > 0", "x > 3", uses=[lemma])
    turns = Turns({claim: internals(claim).uses for claim in (short, long, lemma, waits)})
    assert turns.take(None) is lemma
    turns.done(lemma)
    assert [turns.take(lemma), turns.take(short), turns.take(None)] == [short, waits, long]
    assert not turns.has_ready()


def _begin(pool, claims, monkeypatch, seconds=10):
    """Offers the claims, and stays busy until they have all ended."""
    monkeypatch.setattr(head_start, "cores_for", lambda jobs: 2)
    with head_start.head_start(pool, seconds, None) as offer:
        for claim in claims:
            offer(claim)
        deadline = time.monotonic() + 120
        while len(pool.ended) < len(claims):
            assert time.monotonic() < deadline
            time.sleep(0.01)


def test_a_claim_with_a_head_start_is_checked_once(monkeypatch):
    early, dropped, late = Claim("", "exp(x) > 1"), Claim("dropped", "x < 0"), Claim("late", "x^2 >= 0")
    with Pool() as pool:
        _begin(pool, [early, dropped], monkeypatch)
        early.id, sent, plan, arrived = "early", [], schedule._task, []
        monkeypatch.setattr(schedule, "_task", lambda claim, *rest: sent.append(claim) or plan(claim, *rest))
        results = results_of([early, late], 10, None, arrived.append, pool)
    assert [(result.id, result.verdict) for result in results] == [("early", "refuted"), ("late", "proved")]
    assert sent == [late] and arrived == results


def test_the_time_limit_holds_while_the_caller_is_busy(monkeypatch):
    monkeypatch.setattr(schedule, "_task", lambda *_: partial(map, time.sleep, [60]))
    with Pool() as pool:
        _begin(pool, [claim := Claim("hangs", "x > 0")], monkeypatch, seconds=0.2)
        [result] = results_of([claim], 0.2, None, None, pool)
    assert result.verdict == "unknown" and "time limit of 0.2 s" in result.reason


@pytest.mark.parametrize(
    "claim, jobs", [(Claim("c", "x^2 >= 0"), 1), (Claim("c", "x^2 >= 0", uses=[Claim("lemma", "1 > 2")]), 2)]
)
def test_no_head_start_is_given_with_one_job_or_before_a_lemma(claim, jobs):
    with Pool() as pool:
        with head_start.head_start(pool, 10, jobs) as offer:
            offer(claim)
            time.sleep(0.2)
        assert not pool.keys()


def test_nothing_keeps_a_finished_search_alive():
    def searches():
        gc.collect()
        return sum(isinstance(each, Search) for each in gc.get_objects())

    decide(Claim("c", "log(1 + x) <= x", "x > 0"))
    before = searches()
    assert decide(Claim("c", "log(1 + y/3) <= y/3", "y > 0")).verdict == "proved"
    assert searches() <= before
