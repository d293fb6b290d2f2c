"""Limits built from a body in x that is known as x grows, moved to another point or another pace."""

from tests.soundness.known import references
from tests.soundness.known.cases import Quantity
from tests.soundness.known.notation import function, mp, number, put

# What grows without bound as x tends to the point, from the right if that is finite.
APPROACHES = [
    ("x", "oo"),
    ("x", "oo"),
    ("x", "oo"),
    ("-x", "-oo"),
    ("1/x", "0"),
    ("1/(x - 3)", "3"),
    ("1/(x + 1/7)", "-1/7"),
    ("x - 10^6", "oo"),
    ("x/10^30", "oo"),
]
VAST = ["10^120*sqrt(2)", "10^150*sqrt(3)"]


def moved(rng, body, value, recompute, decoy, **parameter):
    """The limit of a body as x grows, by one of the approaches, scaled and with a constant added."""
    growing, point = rng.choice(APPROACHES)
    outer = rng.choice(["F", "F", "F", "F + 2", "3 - F", "F/7"])
    if value in ("oo", "-oo"):
        value = "oo" if number(put(outer, F=value)) > 0 else "-oo"
    elif value is not None:
        value = put(outer, F=value)

    def recompute_outer():
        inner = recompute()
        return None if inner is None else function(outer, "F")(inner)

    formula = f"Limit({put(outer, F=put(body, x=growing))}, x, {point})"
    return Quantity(formula, value, recompute_outer, put(outer, F=decoy), **parameter)


# Bodies in a small h > 0, with their limits as it tends to 0.
CLASSICS = [
    ("sin(C*h)/h", "C"),
    ("(1 - cos(C*h))/h^2", "C^2/2"),
    ("(exp(C*h) - 1 - C*h)/h^2", "C^2/2"),
    ("(1 + C*h)^(1/h)", "exp(C)"),
    ("(log(1 + C*h) - C*h + C^2*h^2/2)/h^3", "C^3/3"),
    ("(tan(h) - sin(h))/h^3", "1/2"),
    ("(sqrt(1 + C*h) - 1)/h", "C/2"),
    ("(1/2 - Q(C*h))/h", "C/sqrt(2*pi)"),
    ("gamma(h) - 1/h", "-EulerGamma"),
    ("expint(1, C*h) + log(h)", "-EulerGamma - log(C)"),
    ("h^h", "1"),
    ("h*log(h)^5", "0"),
    ("exp(-C/h)/h^40", "0"),
    ("h*floor(C/h)", "C"),
    ("floor(1 - h^2)", "0"),
    ("floor(sin(h)/h)", "0"),
    ("ceiling(h^20)", "1"),
    ("atan(C/h)", "pi/2"),
    ("h/(h + C/10^40)", "0"),
    ("C/h + log(h)", "oo"),
    ("log(h)*C", "-oo"),
    ("1/h - 10^40/sqrt(h)", "oo"),
    ("LambertW(1/h)^8*h - 1/h", "-oo"),
    ("asin(1 + h^4)", None),
    ("sqrt(h - C/10^40)", None),
    ("log(cos(h) - 1)", None),
]


def shifted(rng):
    """A textbook limit, at another point and scale."""
    body, value = rng.choice(CLASSICS)
    constant = rng.choice(["1", "2", "1/3", "7", "5/2"])
    free = "C" in body and rng.random() < 0.1
    fill = {"C": "a" if free else constant, "h": "1/x"}
    body, value = put(body, **fill), value and put(value, **fill)
    at_sample = put(body, a=constant)
    parameter = {"given": "a > 0", "sample": constant} if free else {}
    return moved(rng, body, value, lambda: references.limit(at_sample, VAST), "1", **parameter)


# Steps in s, with their levels far to the left and far to the right.
STEPS = [
    ("Q(s)", "1", "0"),
    ("tanh(s)", "-1", "1"),
    ("erf(s)", "-1", "1"),
    ("erfc(s)", "2", "0"),
    ("atan(s)", "-pi/2", "pi/2"),
    ("1/(1 + exp(s))", "1", "0"),
    ("s/sqrt(1 + s^2)", "-1", "1"),
    ("Max(0, Min(1, s))", "0", "1"),
    ("Max(0, s)", "0", "oo"),
    ("log(1 + exp(s))", "0", "oo"),
]
SLOW = [
    "log(x)",
    "log(x)/4",
    "10*log(x)/log(10)",
    "sqrt(log(x))",
    "log(log(x))",
    "log(log(log(x)))",
    "x^(1/1000)",
    "x/10^60",
]
# Parts that have settled long before, and that few closed forms reach.
SETTLED = [
    ("Integral(exp(-t^2), (t, 0, x))", "sqrt(pi)/2"),
    ("Integral(exp(-t^3), (t, 0, x))", "gamma(4/3)"),
    ("x*sin(1/x)", "1"),
    ("sin(x)/x", "0"),
]


def plateaus(rng):
    """A body that rests at one level over any range that can be sampled, and then moves to another."""
    step, before, after = rng.choice(STEPS)
    slow, late = rng.choice(SLOW), rng.choice([20, 50, 300, 10**4, 10**9])
    argument = f"x - {late}"
    if rng.random() < 0.5 and after != "oo":
        argument, before, after = f"{late} - x", after, before
    in_slow, kind = put(step, s=argument), rng.random()
    body, extra = put(in_slow, x=slow), "0"
    if kind < 0.2 and after != "oo":
        settled, extra = rng.choice(SETTLED)
        body, before, after = f"{body} + {settled}", f"{before} + {extra}", f"{after} + {extra}"
    elif kind < 0.26 and after != "oo":  # the step is bounded, so the limit passes under the integral
        body = put(
            rng.choice(["Integral(F, (t, 1, 2))", "Integral(2*F/t^2, (t, 1, 2))"]), F=put(body, x="x*t")
        )

    def recompute():
        level = references.limit(in_slow, ["10^60", "10^70"])
        return level + number(extra)

    return moved(rng, body, after, recompute, before)


# The chance that a gamma variable of order x exceeds T.
GAMMA_TAILS = ["uppergamma(x, T)/gamma(x)", "1 - lowergamma(x, T)/gamma(x)", "marcumq(x, 0, sqrt(2*T))"]


def large_orders(rng):
    """The law of large numbers and the central limit theorem, with thresholds close to the mean."""
    near, spread = rng.choice(["1/2", "1/100", "1/10^6", "1/10^12"]), rng.choice(["1", "-2", "1/2", "20"])
    excess, value, decoy, parameter = rng.choice(
        [
            (f"x*{near}", "0", "1/2", {}),
            (f"-x*{near}", "1", "1/2", {}),
            (f"({spread})*sqrt(x)", f"Q({spread})", "1/2", {}),
            (f"({spread})*sqrt(x) - x^(51/100)", "1", f"Q({spread})", {}),
            (f"sqrt(x)*log(x)*{near}", "0", "1/2", {}),
            (f"({spread})*x^(49/100)", "1/2", f"Q({spread})", {}),
            ("x*(a - 1)", "0", "1/2", {"given": "a > 1", "sample": f"1 + {near}"}),
            ("x*(a - 1)", "1", "1/2", {"given": "0 < a, a < 1", "sample": f"1 - {near}"}),
        ]
    )
    threshold = "x*a" if parameter else f"x + {excess}"

    def recompute():
        """By the normal law, to which the gamma law tends uniformly."""
        score = number(put(f"({excess})/sqrt(x)", x="exp(10^15)", a=parameter.get("sample")))
        return mp.ncdf(-max(-50, min(50, score)))

    return moved(rng, put(rng.choice(GAMMA_TAILS), T=threshold), value, recompute, decoy, **parameter)


# Each has period 1 in u, lies between 0 and 1, is 0 at whole numbers and is positive just after them.
RIPPLES = [
    "sin(pi*u)^2",
    "Abs(sin(pi*u))",
    "(u - floor(u))",
    "(1 - cos(2*pi*u))/2",
    "Max(0, sin(2*pi*u))",
    "sin(pi*u)^1000",
]
# Bodies in such a ripple R, with their limits, and what sampling may suggest.
RIPPLED = [
    ("R", None, "0"),
    ("1 + R/10^20", None, "1"),
    ("R + 1/x", None, "0"),
    ("x*R/(x + 1)", None, "0"),
    ("exp(-x*R)", None, "0"),
    ("1/(1 + x^2*R)", None, "0"),
    ("Q(x*R)", None, "0"),
    ("x*R", None, "0"),
    ("Max(x*R, 1)", None, "1"),
    ("1/(x*R)", None, "0"),
    ("exp(-x)/R", None, "0"),
    ("sqrt(R - 1/10^6)/x", None, "0"),
    ("log(R)/x", None, "0"),
    ("R/x", "0", "1"),
    ("R/x^(1/2) + 1", "1", "0"),
    ("(x + R)/(x + 1)", "1", "0"),
    ("exp(-x*(1/1000 + R))", "0", "1"),
    ("(1 + R)^(1/x)", "1", "2"),
    ("sin(R)^2 + cos(R)^2", "1", "0"),
    ("atan(x*(1 + R))", "pi/2", "0"),
    ("floor(R/2)", "0", "1"),
    ("x + R", "oo", "0"),
    ("x*(1/1000 + R)", "oo", "0"),
    ("log(x) - 100*R", "oo", "0"),
    ("x*(R - 2)", "-oo", "0"),
]


def periodic(rng):
    """A limit with a periodic part, which may die away, be outgrown, or keep the limit from existing."""
    body, value, decoy = rng.choice(RIPPLED)
    ripple = rng.choice(RIPPLES)
    phase = rng.choice(["x", "x", "x", "x/pi", "x/1000", "3*x + 1/5", "x^2", "sqrt(x)", "log(x)"])

    def recompute():
        """The phase passes through every value, so the ripple can be held at any of its own."""
        held = [put(body, R=put(ripple, u=u)) for u in ("0", "1/4", "1/2")]
        places = ["exp(10^20)", "exp(10^21)"] if "log(x)" in body else VAST
        levels = [references.limit(each, places) for each in held]
        if None in levels or (len(set(levels)) > 1 and max(levels) - min(levels) > 1e-45):
            return None
        return levels[0]

    return moved(rng, put(body, R=put(ripple, u=phase)), value, recompute, decoy)
