"""Where the rules for cases, optima and bounds near a point apply, and where they must refuse."""

from symcovert.language.expr import INFINITY, call
from symcovert.prover.kernel.regions import Cut
from tests.prover.binder_cases import area, total
from tests.prover.cases import Applies, Refuses, cases_of
from tests.prover.setting import tree

STEP = "Piecewise((1, x < c), (0, True))"
STEPS = "Piecewise((1, k < 2), (0, True))"
GAP = "Piecewise((x, x < 1), (5, x == 1), (2 - x, True))"
FADES = area("exp(-r*x)", 0, 1)


def cut(point, below, above):
    return lambda _: Cut(tree(point), tree(below), tree(above))


def size_near(body, point):
    return lambda _: call("Limsup", tree(f"Abs({body})"), tree("x"), tree(point))


def bounded(body, point):
    return call("<", size_near(body, point)(None), INFINITY)


def least(body, lower, upper):
    return f"Minimum({body}, (x, {lower}, {upper}))"


def passes(integral, edge, bounds, point="oo"):
    """The hints for a limit in r of one integral."""
    return f"Limit({integral}, r, {point})", edge, integral, "0", bounds


# fmt: off
CASES = [
    *cases_of("negation",
        (Applies, "x > 1", "not (x < 0 or x == 1)", "not (x < 0 or x == 1)"),
        (Refuses, "x >= 1", "not x <= 1", "they may be equal"),
        (Refuses, "x < 0", "not log(x) > 0", "it has no meaning"),
        (Refuses, "", "not integer(x)", "it has no opposite"),
    ),
    *cases_of("stays_bounded",
        (Applies, "", size_near("sin(x)/x", "0"), bounded("sin(x)/x", "0")),
        (Refuses, "", size_near("log(x)", "0"), "it grows slowly"),
        (Refuses, "", size_near("x^a", "oo"), "it may grow"),
        (Refuses, "", size_near("x*sin(x)", "oo"), "it swings ever wider"),
        (Refuses, "", size_near("sqrt(-x)", "0"), "it is undefined near the point"),
        (Refuses, "", "Limit(1, x, 0)", "not an upper limit"),
    ),
    *cases_of("limit_inside",
        (Applies, "", *passes(FADES, "1", ("0", "1")), f"Limit({FADES}, r, oo) == 0"),
        (Refuses, "", *passes(area("r*exp(-r*x)", 0, 1), "1", ("0", "1")), "the bound fails"),
        (Refuses, "", *passes(area("r*exp(-r*x)", 0, 1), "1", ("0", "1/x")), "the bound has no integral"),
        (Refuses, "", *passes(area("r*exp(-r*x)", 0, 1), "1", ("0", "r")), "the bound moves"),
        (Refuses, "", *passes(area("exp(-x/r)/r", 0, "oo"), "1", ("0", "1")), "the mass escapes"),
        (Refuses, "", *passes(area("1/r", 0, "r"), "1", ("0", "1")), "the range moves"),
        (Refuses, "", *passes(area("exp(-x/r)/r", 0, 1), "0", ("0", "0"), 0), "the edge is the point"),
        (Refuses, "", *passes(area("r*exp(-r*x)", 1, 0), "1", ("0", "0")), "the range runs backwards"),
        (Refuses, "", "Limit(1, r, oo)", "1", FADES, "0", ("0", "1"), "the body is another"),
        (Refuses, "x == 1", *passes(area("r*exp(-r*x)", 0, 2), "1", ("0", "1")), "x is assumed of"),
    ),
    *cases_of("value_by_cases",
        (Applies, "", "Abs(x)", "x > 0", "Abs(x) == Max(x, -x)"),
        (Refuses, "", "1", "log(x) > 0", "the condition may have no meaning"),
        (Refuses, "", "1/x", "x > 0", "one case has no value"),
        (Refuses, "", "1", "x + 1", "not a condition"),
    ),
    *cases_of("by_pieces",
        (Applies, "0 < c < 1", area(STEP, 0, 1), cut("c", "1", "0"), f"{area(STEP, 0, 1)} == c"),
        (Applies, "", total(STEPS, 0, 5), cut("1", "1", "0"), f"{total(STEPS, 0, 5)} == 2"),
        (Refuses, "c > 0", area(STEP, 0, 1), cut("c", "1", "0"), "the cut may lie above the range"),
        (Refuses, "c < 1", area(STEP, 0, 1), cut("c", "1", "0"), "the cut may lie below the range"),
        (Refuses, "0 < c < 1", area(STEP, 0, 1), cut("c", "0", "1"), "the regions are swapped"),
        (Refuses, "0 < c < 1", area(STEP, 0, 1), cut("c/2", "1", "0"), "the cut is elsewhere"),
        (Refuses, "", area("1", 0, 1), cut("x", "1", "1"), "the cut moves"),
        (Refuses, "", area("1", 1, 0), "7", "the range runs backwards"),
        (Refuses, "", total(STEPS, 0, 5), cut("2", "1", "0"), "a term on the boundary is miscounted"),
        (Refuses, "", total(STEPS, 0, 5), cut("3/2", "1", "0"), "a sum is cut between its terms"),
        (Refuses, "", total("0", 0, "1/2"), "0", "an end is not whole"),
        (Refuses, "", area("Piecewise((0, x < 1/2))", 0, 1), "0", "no case covers a part"),
    ),
    *cases_of("monotone_pieces",
        (Applies, "", least("x^2", -1, 2), cut("0", "x^2", "x^2"), ("<=", ">="),
            f"{least('x^2', -1, 2)} == 0"),
        (Applies, "", least("1/x", 0, "oo"), "1/x", ("<=",), f"{least('1/x', 0, 'oo')} == 0"),
        (Applies, "", f"Maximum({GAP}, (x, 0, 2))", cut("1", "x", "2 - x"), (">=", "<="),
            f"Maximum({GAP}, (x, 0, 2)) == 5"),
        (Applies, "", least("Piecewise((-3, x == 1), (x, True))", 0, 1), "x", (">=",),
            f"{least('Piecewise((-3, x == 1), (x, True))', 0, 1)} == -3"),
        (Refuses, "", least("x^2", -1, 2), "x^2", (">=",), "it turns"),
        (Refuses, "", least("x^2", -1, 2), cut("0", "x^2", "x^2"), ("<=",), "a piece has no trend"),
        (Refuses, "", least("1/x", -1, 1), "1/x", ("<=",), "a pole inside"),
        (Refuses, "", least("x - floor(x)", "1/2", "3/2"), "x - floor(x)", (">=",), "it jumps"),
        (Refuses, "", least("x/x", -1, 1), cut("0", "1", "1"), (">=", ">="), "it has no value at a cut"),
        (Refuses, "", least("log(x)", 0, 1), "log(x)", (">=",), "it is unbounded"),
        (Refuses, "", least("x", 1, "a"), "x", (">=",), "the range may be empty"),
        (Refuses, "", least("1/x", 0, 0), "1/x", (">=",), "the range holds no value"),
        (Refuses, "", area("x", 0, 1), "x", (">=",), "not an optimum"),
    ),
    *cases_of("bound_on_all",
        (Applies, "", least("exp(x)", "-oo", "oo"), "0", f"{least('exp(x)', '-oo', 'oo')} >= 0"),
        (Refuses, "", least("x", 0, 1), "1/2", "it is no bound"),
        (Refuses, "", least("x", 0, 1), "x", "the bound varies"),
        (Refuses, "", least("Piecewise((-3, x == 1), (x, True))", 0, 1), "0", "it fails at an end"),
        (Refuses, "", least("x", 1, 0), "0", "the range is empty"),
    ),
    *cases_of("no_better",
        (Applies, "0 <= c <= 1", least("x", 0, 1), "c", f"c >= {least('x', 0, 1)}"),
        (Refuses, "", least("x", 0, 1), "-1", "the point is outside"),
        (Refuses, "", least("1/x", 0, 1), "0", "the point has no value"),
        (Refuses, "", least("x", "-oo", 1), "0", "there is no infimum"),
    ),
]
