"""Random probabilities, means, cases, optima and limits, rich in boundaries, atoms and shared variables."""

CONDITIONS = {"a": "a > 0", "b": "b > 0", "m": "m >= 1/2", "p": "0 <= p <= 1", "N": "integer(N), N >= 1"}
POSITIVE = (
    *["Exponential(mean={s})"] * 5, "Exponential(rate={s})", "Gamma(shape={m}, scale={s})",
    "Gamma(shape={m}, rate={s})", "Uniform(0, {s})", "Uniform(0, {s})", "Uniform(1, 1 + {s})",
    "Rayleigh(power={s})", "Nakagami(m={m}, power={s})", "Rice(K={k}, power={s})",
    "LogNormal(mu={t}, sigma=1/2)", "ChiSquared({m})", "Density(2*x/a^2, (x, 0, a))",
    "Density(1/(x*log(1 + b)), (x, 1, 1 + b))",
)  # fmt: skip
SIGNED = ("Normal(mean={t}, variance={s})", "Normal(mean=0, variance={s})", "Uniform(-1, {s})")
WHOLE = ("Poisson(mean={s})", "Binomial({n}, {p})", "Bernoulli({p})")
ONE = (
    "X", "X", "{s}*X + {t}", "X^2", "Abs(X - {s})", "Max(X, {s})", "Min(X, {t})", "X*(X - {s})", "exp(-X)",
    "{t}*X",
)  # fmt: skip
POSITIVE_ONE = ("log2(1 + {s}*X)", "X/(1 + X)", "1/X", "log(X)", "sqrt(X)", "{s}*X/(X + {s})")
TWO = ("X + Y", "X - Y", "X - {s}*Y", "Max(X, Y)", "Min(X, {s}*Y)", "X*Y", "X/Y", "X^2 + Y^2", "Abs(X - Y)")
POSITIVE_TWO = ("X/(Y + 1)", "log(1 + X) - log(1 + Y)", "X/(X + Y)", "(1 + X)/(1 + Y)")
THREE = ("X + Min(Y, Z)", "X - Y - Z", "Max(X, Y) - Z", "X + Y + Z", "Min(X, Y, Z)", "X - Y*Z")
FAMILY = (
    "Sum(X[k], (k, 1, {n}))", "Sum(X[k]^2, (k, 1, {n}))", "Max(X[k], (k, 1, {n}))", "Min(X[k], (k, 1, {n}))",
    "Product(X[k], (k, 1, {n}))", "Sum({s}*X[k], (k, 0, {n}))/{n}", "Sum(X[k] - Y, (k, 1, {n}))",
    "X[1] - X[2]", "Max(X[k], (k, 1, {n})) - Y", "Max(X[k], (k, 1, 2)) - Min(X[k], (k, 1, 2))",
    "Sum(X[k] + X[1], (k, 1, {n}))", "Sum(k*X[k], (k, 1, {n}))", "Max(X[k] - Y, (k, 1, {n}))",
)  # fmt: skip
COMPLEX = (
    "Abs(h)", "Abs(h)^2", "Abs({t}*h + g)^2", "Abs({s} + h)", "Abs(h*g)^2", "Abs(h + h)^2",
    "Abs(h)^2 + Abs(g)^2", "Abs(h)^2 - Abs(h + g)^2", "Abs(h - g)/{s}", "Abs(h)^2/Abs(g)^2", "Abs(h*h)",
    "Abs(h*g + g)^2",
)  # fmt: skip
BLANKS = {
    "s": ("a", "a", "b", "1", "2", "1/2"),
    "t": ("t", "t", "t", "1", "0", "2", "a"),
    "m": ("m", "2", "1", "3"),
    "k": ("a", "0", "2"),
    "n": ("N", "N", "2", "3"),
    "p": ("p", "p", "1/3"),
}


def filled(rng, text):
    while "{" in text:
        at = text.index("{")
        text = text[:at] + rng.choice(BLANKS[text[at + 1]]) + text[at + 3 :]
    return text


def variables(rng):
    """Templates of quantities, and the laws that they are under."""
    kind = rng.choices(
        ("one", "two", "three", "whole", "family", "complex", "linked"), (5, 5, 1, 2, 3, 2, 1)
    )[0]
    laws = [rng.choice(POSITIVE if rng.random() < 0.8 else SIGNED) for _ in range(3)]
    positive = set(laws[:2]) <= set(POSITIVE)
    if kind == "complex":
        return COMPLEX, "h ~ ComplexNormal(variance={s}), g ~ ComplexNormal(variance={s})"
    if kind == "family":
        return FAMILY, f"X[k] ~ {rng.choice((laws[0], laws[0], *WHOLE))}, Y ~ {laws[1]}"
    if kind == "linked":
        child = rng.choice(
            ("Exponential(mean=Y)", "Uniform(0, Y)", "Poisson(Y)", "Normal(mean=Y, variance=1)")
        )
        return ONE + TWO[:4], f"Y ~ {rng.choice(POSITIVE[:10])}, X ~ {child}"
    if kind == "whole":
        return ONE + TWO[:4], f"X ~ {rng.choice(WHOLE)}, Y ~ {rng.choice((*WHOLE, laws[1]))}"
    if kind == "three":
        return THREE, ", ".join(f"{name} ~ {rng.choice(POSITIVE[:10])}" for name in "XYZ")
    forms = ONE + POSITIVE_ONE * positive if kind == "one" else TWO + POSITIVE_TWO * positive + ONE[:3]
    return forms, f"X ~ {laws[0]}, Y ~ {laws[1]}"


def event(rng, forms):
    relation = rng.choices(("<", ">", "<=", ">=", "==", "!="), (6, 6, 3, 3, 1, 1))[0]
    test = f"{rng.choice(forms)} {relation} {{t}}"
    if rng.random() < 0.8:
        return test
    return rng.choice(("not ({} and {})", "{} and {}", "{} or {}")).format(test, event(rng, forms))


def quantity(rng, forms):
    kind = rng.choices(range(9), (10, 2, 4, 1, 1, 1, 2, 1, 1))[0]
    one, other, value = event(rng, forms), event(rng, forms), rng.choice(forms)
    best = rng.choice(("Minimum", "Maximum"))
    first, second = (form.replace("X", "u") for form in rng.sample(ONE, 2))
    low, high = rng.choice(("0", "-oo", "1")), rng.choice(("oo", "oo", "1 + b"))
    return (
        f"Probability({one})",
        f"Probability({one}, {other})",
        f"Expectation({value})",
        f"Expectation({value}, {one})",
        f"Variance({value})",
        f"Expectation(Piecewise(({value}, {one}), ({{s}}, True)))",
        f"{best}(Probability({value} > u) + {{s}}*Probability({value} + {{s}} < u), (u, {low}, {high}))",
        f"{best}(Piecewise(({first}, u {rng.choice(('<', '<='))} {{t}}), ({second}, True)), (u, 0, {{s}}))",
        f"Expectation(Max(0, {value} - {{t}}))",
    )[kind]


def near_pair(rng, forms):
    """A limit or a nested mean, and what a careless exchange would make of it."""
    value, relation, law = rng.choice(forms), rng.choice(("<", "<=", ">", ">=")), rng.choice(POSITIVE[:10])
    inner = f"Probability({rng.choice(TWO)} {relation} 1, X ~ {filled(rng, law)})"
    return rng.choice(
        [
            (f"Limit(Probability({value} + 1/r {relation} 1), r, oo)", f"Probability({value} {relation} 1)"),
            (f"Limit(Probability(r*({value}) {relation} 1), r, oo)", f"Probability({value} {relation} 0)"),
            (f"Limit(Expectation(Min(1, r*({value})^2)), r, oo)", f"Probability({value} != 0)"),
            (f"Expectation({inner}^2)", f"Expectation({inner})^2"),
        ]
    )


def random_quantities(rng):
    """Two quantities under the same laws, and those laws."""
    forms, laws = variables(rng)
    if rng.random() < 0.12:
        return tuple(filled(rng, text) for text in (*near_pair(rng, forms), laws))
    return filled(rng, quantity(rng, forms)), filled(rng, quantity(rng, forms)), filled(rng, laws)
