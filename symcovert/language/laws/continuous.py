"""The laws that have a density."""

from math import sqrt

from symcovert.language.laws.record import Law

RECORDS = (
    Law(
        name="Exponential",
        params=("mean",),
        reciprocals={"rate": "mean"},
        conditions=("mean > 0",),
        density="exp(-x/mean)/mean",
        below="1 - exp(-x/mean)",
        spellings=("exp", "exponential", "e"),
        readings=(("rate",), ("mean",)),
        draw=lambda rng, size, mean: rng.exponential(mean, size),
    ),
    Law(
        name="Gamma",
        params=("shape", "scale"),
        reciprocals={"rate": "scale"},
        conditions=("shape > 0", "scale > 0"),
        density="x^(shape - 1)*exp(-x/scale)/(gamma(shape)*scale^shape)",
        below="lowergamma(shape, x/scale)/gamma(shape)",
        spellings=("gamma",),
        readings=(("shape", "scale"), ("shape", "rate")),
        draw=lambda rng, size, shape, scale: rng.gamma(shape, scale, size),
    ),
    Law(
        name="Normal",
        params=("mean", "variance"),
        conditions=("variance > 0",),
        support=("-oo", "oo"),
        density="exp(-(x - mean)^2/(2*variance))/(sqrt(2*pi)*sqrt(variance))",
        below="1 - Q((x - mean)/sqrt(variance))",
        spellings=("n", "normal"),
        readings=(("mean", "variance"),),
        draw=lambda rng, size, mean, variance: rng.normal(mean, sqrt(variance), size),
    ),
    Law(
        name="Uniform",
        params=("a", "b"),
        conditions=("a < b",),
        support=("a", "b"),
        density="1/(b - a)",
        below="(x - a)/(b - a)",
        spellings=("u", "unif", "uniform"),
        readings=(("a", "b"),),
        draw=lambda rng, size, a, b: rng.uniform(a, b, size),
    ),
    Law(
        name="ComplexNormal",
        params=("variance",),
        conditions=("variance > 0",),
        density="exp(-x/variance)/variance",
        below="1 - exp(-x/variance)",
        is_complex=True,
        spellings=("cn",),
        readings=(("0", "variance"),),
        draw=lambda rng, size, variance: rng.normal(0, sqrt(variance / 2), (*size, 2)).view(complex)[..., 0],
    ),
)
