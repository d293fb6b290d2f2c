"""The laws on the integers."""

from symcovert.language.functions.libraries import np
from symcovert.language.laws.record import Law

RECORDS = (
    Law(
        name="Poisson",
        params=("mean",),
        conditions=("mean > 0",),
        density="mean^x*exp(-mean)/factorial(x)",
        is_discrete=True,
        adds=("mean",),
        sympy=("Poisson", "Poisson(mean=lamda)", "mean"),
        spellings=("poisson", "poiss", "pois", "poi", "po"),
        readings=(("mean",),),
        draw=lambda rng, size, mean: rng.poisson(mean, size),
    ),
    Law(
        name="Binomial",
        params=("n", "p"),
        conditions=("integer(n)", "n >= 0", "p >= 0", "p <= 1"),
        support=("0", "n"),
        density="binomial(n, x)*p^x*(1 - p)^(n - x)",
        is_discrete=True,
        moments=("n*p", "n*p*(1 - p) + n^2*p^2"),
        adds=("n",),
        sympy=("Binomial", "Binomial(n, p)", "n, p"),
        spellings=("binomial", "binom", "bin"),
        readings=(("n", "p"),),
        draw=lambda rng, size, n, p: rng.binomial(np.asarray(n).astype(int), p, size),
    ),
    Law(
        name="Bernoulli",
        params=("p",),
        conditions=("p >= 0", "p <= 1"),
        support=("0", "1"),
        density="x*p + (1 - x)*(1 - p)",
        is_discrete=True,
        same_as="Binomial(1, p)",
        sympy=("Bernoulli", "Bernoulli(p)", "p"),
        spellings=("bernoulli", "bern", "ber"),
        readings=(("p",),),
        draw=lambda rng, size, p: rng.binomial(1, p, size),
    ),
)
