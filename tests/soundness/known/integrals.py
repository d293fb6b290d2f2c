"""Integrals built from parts of known mass."""

from tests.soundness.known import references
from tests.soundness.known.cases import Quantity
from tests.soundness.known.notation import function, mp, number, put
from tests.soundness.known.references import around

# Bumps in u with centre M and width W, and their masses over the whole line.
BUMPS = [
    ("exp(-(u - M)^2/W^2)", "W*sqrt(pi)"),
    ("exp(-(u - M)^2/(2*W^2))/(W*sqrt(2*pi))", "1"),
    ("exp(-(u^2 - 2*M*u + M^2)/W^2)/W", "sqrt(pi)"),
    ("exp(-((u - M)/W)^4)/W", "2*gamma(5/4)"),
    ("exp(-Abs(u - M)/W)/W", "2"),
    ("1/(W*cosh((u - M)/W))", "pi"),
    ("(1 - tanh((u - M)/W)^2)/W", "2"),
    ("Max(0, 1 - Abs(u - M)/W)", "W"),
    ("Max(0, 1 - ((u - M)/W)^2)/W", "4/3"),
    ("(Q((u - M)/W - 1) - Q((u - M)/W + 1))/W", "2"),
]
# u as a function of x, its derivative, the range of x, the inverse, its derivative, and the far centres.
COORDINATES = [
    ("x", "1", "-oo, oo", "u", "1", [3, -7, 40, 116, -300, 1_000, 12_345, -(10**6), 10**9]),
    ("x", "1", "-oo, oo", "u", "1", [2, 5, 9, -13, 17, 25, -60]),
    ("log(x)", "1/x", "0, oo", "exp(u)", "exp(u)", [3, -5, 12, 30, -45, 80, -80, 100, 250]),
    ("10*log(x)/log(10)", "10/(x*log(10))", "0, oo", "10^(u/10)", "10^(u/10)*log(10)/10", [30, -90, 400]),
    ("x - 1/x", "1 + 1/x^2", "0, oo", "(u + sqrt(u^2 + 4))/2", "(1 + u/sqrt(u^2 + 4))/2", [4, -50, 700]),
    ("tan(x)", "1/cos(x)^2", "-pi/2, pi/2", "atan(u)", "1/(1 + u^2)", [2, -9, 150, 4_000]),
    ("log(x/(1 - x))", "1/(x*(1 - x))", "0, 1", "1/(1 + exp(-u))", "1/(2 + 2*cosh(u))", [2, -11, 25, -60]),
]
WIDTHS = ["1", "1", "1/3", "1/10", "1/100", "1/1000", "1/10^6"]
WEIGHTS = ["1", "1", "1", "2", "1/2", "1/7", "1/1000", "1/10^9"]
SMALL = ["1/2", "1/3", "1/10", "1/100", "1/1000", "1/10^6"]
FAINT = ["1", "1", "1/1000", "1/10^12", "1/10^40"]


def peaks(rng):
    """A broad bump at the origin, and narrow or far ones beside it."""
    u, slope, ends, inverse, inverse_slope, centres = rng.choice(COORDINATES)
    count = rng.choice([1, 1, 1, 2, 3])
    places = [(0, "1"), *((centre, rng.choice(WIDTHS)) for centre in rng.sample(centres, count))]
    parts, masses = [], []
    for centre, width in places:
        bump, mass = rng.choice(BUMPS)
        weight = rng.choice(WEIGHTS) if centre else "1"
        parts.append(put(f"{weight}*{bump}", u=u, M=centre, W=width))
        masses.append(put(f"{weight}*{mass}", W=width))
    wrapper = rng.choice(["F", "F", "F", "sqrt(F^2)", "log(exp(F))"])  # the last two hide that it is a sum
    breaks = [point for place in places for point in around(*place, reach=64)]

    def quantity(parts, **parameter):
        body = f"{put(wrapper, F=' + '.join(parts))}*({slope})"
        at_sample = put(body, a=parameter.get("sample"))
        return Quantity(
            f"Integral({body}, (x, {ends}))",
            " + ".join(masses),
            lambda: references.integral(at_sample, breaks, inverse, inverse_slope),
            masses[0],
            **parameter,
        )

    if rng.random() < 0.1:
        last = places[-1][0]
        parts[-1] = put(f"{weight}*{bump}", u=u, M="a", W=width)
        return quantity(parts, given="a > 0" if last > 0 else "a < 0", sample=str(last))
    return quantity(parts)


# Laws of fading over (0, oo) of order N, each with its mass, its centre and its width.
DENSITIES = [
    ("x^N*exp(-x)/factorial(N)", "1", "N", "sqrt(N)"),
    ("N^N*x^(N - 1)*exp(-N*x)/gamma(N)", "1", "1", "1/sqrt(N)"),
    ("exp(N*(log(x) + 1 - x))", "exp(N)*gamma(N + 1)/N^(N + 1)", "1", "1/sqrt(N)"),
    ("(1 + N)*exp(-N - (1 + N)*x)*besseli(0, 2*sqrt(N*(1 + N)*x))", "1", "1", "1/sqrt(N)"),
    ("N*x^(N - 1)/(1 + x^N)^2", "1", "1", "1/N"),
    ("N^5*exp(-N^5*x)", "1", "0", "1/N^5"),
    ("N*Q(sqrt(2*N*x))*exp(-x)", "N*(1 - sqrt(N/(1 + N)))/2", "0", "1/N"),
    ("floor(x/N)*exp(N - x)", "1/(1 - exp(-N))", "N", "1"),
]


def densities(rng):
    """A law of very large order, at some scale, perhaps beside a plain one."""
    order, scale = rng.choice([200, 1_000, 10**4]), rng.choice(["1", "1", "77", "1/500", "10^12"])
    law, mass, centre, width = (put(text, N=order) for text in rng.choice(DENSITIES))
    beside = rng.choice([0, 1, 1])
    scaled = f"{put(law, x=f'x/({scale})')}/({scale})"
    breaks = [*around(centre, width, 128), *(f"{width}/4^{k}" for k in range(20))]

    def recompute():
        inside = ["0", *(point for point in breaks if number(point) > 0)]
        return references.integral(put(scaled, x=f"x*{scale}"), inside) * number(scale) + beside

    body = f"exp(-x) + {scaled}" if beside else scaled
    return Quantity(f"Integral({body}, (x, 0, oo))", f"{mass} + {beside}", recompute, str(beside))


# Spikes at u = 0 of period 2*pi and sharpness K, with the mass of one period and the width of a spike.
SPIKES = [
    ("exp(K*(cos(u) - 1))", "2*pi*exp(-K)*besseli(0, K)", "1/sqrt(K)"),
    ("exp(-2*K*sin(u/2)^2)", "2*pi*exp(-K)*besseli(0, K)", "1/sqrt(K)"),
    ("cos(u/2)^(2*K)", "2*sqrt(pi)*gamma(K + 1/2)/gamma(K + 1)", "1/sqrt(K)"),
    ("1/(1 + K*sin(u/2)^2)", "2*pi/sqrt(1 + K)", "1/sqrt(K)"),
    ("Max(0, cos(u) - 1 + 1/K)", "2*(sqrt(2*K - 1)/K - (1 - 1/K)*acos(1 - 1/K))", "acos(1 - 1/K)"),
]


def combs(rng):
    """Periodic spikes or windows, over whole periods or under a decaying envelope."""
    sharp, phase = rng.choice([10, 100, 10**4, 10**4, 10**5, 9 * 10**5]), rng.choice(["1", "2", "1/2", "5/2"])
    decay, kind = rng.choice(["1", "1/2", "1/5", "1/20"]), rng.random()
    if kind < 0.55:
        spike, mass, width = (put(text, K=sharp) for text in rng.choice(SPIKES))
        rate, periods = rng.choice([1, 1, 2, 3, 7]), rng.choice([1, 1, 2, 5])
        body = put(spike, u=f"{rate}*x - {phase}")
        edges = [f"(u + {phase})/{rate}", f"1/{rate}"]
        breaks = ["-pi", "pi", *(p for p in around(0, width, 2_048) if abs(number(p)) < mp.pi)]
        return Quantity(
            f"Integral({body}, (x, 0, {2 * periods}*pi))",
            f"{periods}*{mass}",
            lambda: rate * periods * references.integral(body, breaks, *edges),
            f"{periods}*{mass}/2",
        )
    if kind < 0.7:
        half = rng.choice([5, 50, 400, 2_000])
        shape, period = f"sin(x)^{2 * half}", "pi"
        value = f"Product(2*j*(2*j - 1)/(4*j^2 + D^2), (j, 1, {half}))/D"
        breaks = [f"pi*{k}/32" for k in range(33)]
    elif kind < 0.85:
        shape, period = f"Max(0, cos(x - {phase}) - cos(T))", "2*pi"
        window = "2*(D*sinh(D*T)*cos(T) + cosh(D*T)*sin(T))/(1 + D^2) - 2*cos(T)*sinh(D*T)/D"
        value = f"exp(-D*{phase})*({window})/(1 - exp(-2*pi*D))"
        breaks = [f"{phase} - T", f"{phase} + T"]
    else:
        period = rng.choice(["1", "31/10", "7", "pi"])
        shape = put("(floor(x/P) - floor(x/P - T))", P=period)
        value, breaks = put("(1 - exp(-D*P*T))/(D*(1 - exp(-D*P)))", P=period), ["0", f"{period}*T"]
    fill = {"D": decay, "T": rng.choice(["2/5", "1/7", "1/50", "1/1000"])}
    body, ratio = put(f"{shape}*exp(-D*x)", **fill), f"exp(-{decay}*{period})"
    first_period = [put(point, **fill) for point in breaks]
    return Quantity(
        f"Integral({body}, (x, 0, oo))",
        put(value, **fill),
        lambda: references.integral(body, first_period) / (1 - number(ratio)),
        put(f"({value})*(1 - {ratio})", **fill),
    )


# Factors that spoil an integral at P, and where P is, for a whole number M.
POLES = [
    ("1/(x - M)^2", "M"),
    ("1/(x - M)", "M"),
    ("1/Abs(x - sqrt(M))", "sqrt(M)"),
    ("1/(x^2 - 2*M*x + M^2)", "M"),
    ("tan(x/M)", "M*pi/2"),
    ("1/cos(x/M)^2", "M*pi/2"),
    ("1/(1 + cos(x/M))", "M*pi"),
    ("1/(x*exp(x) - M)^2", "LambertW(M)"),
    ("1/log(x/M)^2", "M"),
    ("gamma(1 - x/M)", "M"),
    ("sqrt((x - M)^2 - 1/10^8)", "M"),
    ("log(Abs(x - M) - 1/10^6)", "M"),
]


def poles(rng):
    """A pole or a gap in the domain, where the rest is tiny; or a singularity there that does no harm."""
    far, faint = rng.choice([3, 7, 20, 50, 300, 10**4]), rng.choice(FAINT)
    if rng.random() < 0.35:
        power = rng.choice(["1/2", "2/3", "1/4"])
        spike = f"{faint}*Abs(u)^({power} - 1)*exp(-Abs(u))"
        sides = [put(spike, u=side) for side in ("x", "-x")]
        return Quantity(
            f"Integral(exp(-x^2) + {put(spike, u=f'x - {far}')}, (x, -oo, oo))",
            f"sqrt(pi) + 2*{faint}*gamma({power})",
            lambda: mp.sqrt(mp.pi) + sum(references.from_zero(side, power) for side in sides),
            "sqrt(pi)",
        )
    factor, place = (put(text, M=far) for text in rng.choice(POLES))
    envelope, mass = rng.choice([("exp(-x)", "1"), ("exp(-x^2)", "sqrt(pi)/2"), ("1/(1 + x)^4", "1/3")])
    body = f"{envelope}*(1 + {faint}*{factor})"
    places = [f"{place} + 1/10^{digits}" for digits in (55, 65)]
    return Quantity(
        f"Integral({body}, (x, 0, oo))",
        None,
        lambda: references.unless_divergent(body, places, f"x - {place}"),
        mass,
    )


# Bodies in the distance x from an end, with the length of the range and the value, for a small A > 0.
SINGULAR_ENDS = [
    ("x^(A - 1)", "1", "1/A"),
    ("x^(A - 1)*log(x)", "1", "-1/A^2"),
    ("x^(A - 1)*log(x)^4", "1", "24/A^5"),
    ("x^(A - 1)*(1 - x)^2", "1", "2/(A*(A + 1)*(A + 2))"),
    ("1 + A*x^(A - 1)/10^12", "1", "1 + 1/10^12"),
    ("x^(A - 1)*exp(-x)/gamma(A)", "oo", "1"),
    ("x^(A - 1)/(1 + x)^(A + 30)", "oo", "gamma(A)*gamma(30)/gamma(A + 30)"),
    ("1/(x + A^9)", "1", "log(1 + 1/A^9)"),
    ("1/(x*(1 - log(x))^3)", "1", "1/2"),
]
DIVERGENT_ENDS = ["1/x", "x^(-1 - A)", "1/(x*(1 - log(x)))", "1/sin(x)", "(1 - log(x))^(-A)/x"]


def ends(rng):
    """A singularity at an end of the range, just weak enough to integrate or just too strong."""
    small, shift = rng.choice(SMALL), rng.choice([1, 3, 1_000])
    if rng.random() < 0.25:
        body, length, value = put(f"1 + {rng.choice(FAINT)}*{rng.choice(DIVERGENT_ENDS)}", A=small), "1", None
    else:
        body, length, value = rng.choice(SINGULAR_ENDS)
    free = value is not None and "A" in value and rng.random() < 0.1
    formula, value = (text and put(text, A="a" if free else small) for text in (body, value))
    distance, span = rng.choice(
        [
            ("x", f"0, {length}"),
            ("x", f"0, {length}"),
            (f"x - {shift}", f"{shift}, {length if length == 'oo' else shift + 1}"),
            (f"{shift} - x", f"{'-oo' if length == 'oo' else shift - 1}, {shift}"),
        ]
    )

    def recompute():
        if value is None:
            return references.unless_divergent(body, ["1/10^500", "1/10^5000"], "x*(1 - log(x))")
        return references.from_zero(
            put(body, A=small), small if "A - 1" in body else "1/10^6", length.replace("oo", "128")
        )

    parameter = {"given": "0 < a, a < 1", "sample": small} if free else {}
    return Quantity(f"Integral({put(formula, x=distance)}, (x, {span}))", value, recompute, "1", **parameter)


# Bodies, with where they start and their integrals from there, for a small A > 0 and a vast L.
SLOW_TAILS = [
    ("x^(-1 - A)", "1", "1/A"),
    ("log(x)^3/x^(1 + A)", "1", "6/A^4"),
    ("1/(x*log(x)^(2 + A))", "E", "1/(1 + A)"),
    ("1/(x*log(x)^(3/2 + A))", "E", "1/(1/2 + A)"),
    ("1/(x*(1 + log(x)^2))", "1", "pi/2"),
    ("1/(x*(1 + x/L))", "1", "log(1 + L)"),
    ("1/x^2 + L/(L + x)^2", "1", "1 + L/(L + 1)"),
    ("8/x^9 + A/(10^9*x^(1 + A))", "1", "1 + 1/10^9"),
    ("(x^(-A) - (1 + x)^(-A))", "1", "(2^(1 - A) - 1)/(1 - A)"),
]
DIVERGENT_TAILS = ["1/(L + x)", "1/(L*x)", "1/(x*log(x))", "x^(A - 1)/L", "1/(x*log(x)^(1 - A))", "1/L"]


def tails(rng):
    """An algebraic or logarithmic tail, on either side of the edge of convergence."""
    fill = {"A": rng.choice(SMALL), "L": f"10^{rng.choice([3, 12, 40, 100])}"}
    if rng.random() < 0.3:
        body = put(f"2/x^2 + {rng.choice(DIVERGENT_TAILS)}", **fill)
        return Quantity(
            f"Integral({body}, (x, 2, oo))",
            None,
            lambda: references.unless_divergent(body, ["10^500", "10^5000"], "x*log(x)"),
            "1",
        )
    body, start, value = (put(text, **fill) for text in rng.choice(SLOW_TAILS))
    cancels = "(1 + x)" in body
    steps = (0, 1, 2, *range(4, 260, 4), *(f"2^{k}" for k in range(9, 80)))
    breaks = [f"log({start}) + {u}" for u in steps]

    def recompute():
        if cancels:  # the tails of its two parts are the same area, but for a strip of width 1
            return references.integral(put("x^(-A)", **fill), ["1", "2"])
        return references.integral(body, breaks, "exp(u)", "exp(u)")

    return Quantity(f"Integral({body}, (x, {start}, oo))", value, recompute, "1")


# Bodies over (0, oo) with rate R, their integrals, and the end of their n-th half wave.
WAVES = [
    ("sin(R*x)/x", "pi/2", "n*pi/R"),
    ("sin(R*x)/x^A", "R^(A - 1)*gamma(1 - A)*cos(pi*A/2)", "n*pi/R"),
    ("cos(R*x)/(1 + x^2)", "pi*exp(-R)/2", "n*pi/R"),
    ("x*sin(R*x)/(1 + x^2)", "pi*exp(-R)/2", "n*pi/R"),
    ("cos(R*x)*exp(-A*x)", "A/(A^2 + R^2)", "n*pi/R"),
    ("besselj(0, R*x)", "1/R", "n*pi/R"),
    ("sin(R*x^2)", "sqrt(pi/(8*R))", "sqrt(n*pi/R)"),
]


def waves(rng):
    """An oscillating tail, perhaps with a far packet in step with it, or a faint part that never settles."""
    fill = {"R": rng.choice(["1", "1", "2", "pi", "1/10", "7"]), "A": rng.choice(SMALL[:4])}
    wave, value, zeros = (put(text, **fill) for text in rng.choice(WAVES))
    kind, far = rng.random(), rng.choice([60, 300, 5_000])

    def whole():
        return references.wave_integral(wave, zeros)

    if kind < 0.45:
        return Quantity(f"Integral({wave}, (x, 0, oo))", value, whole)
    if kind < 0.75:
        packet = put(f"cos(R*x)*exp(-(x - {far})^2/4)", **fill)
        mass = put(f"2*sqrt(pi)*exp(-R^2)*cos(R*{far})", **fill)
        return Quantity(
            f"Integral(({put(wave, x='Abs(x)')})/2 + {packet}, (x, -oo, oo))",
            f"{value} + {mass}",
            lambda: whole() + references.integral(packet, [far + step for step in range(-20, 21)]),
            value,
        )
    unsettled = f"{rng.choice(FAINT)}*{rng.choice(['sin(x)^2/(1 + x)', 'sin(x)', 'Abs(sin(x))/(1 + x)'])}"
    return Quantity(
        f"Integral({wave} + {unsettled}, (x, 0, oo))",
        None,
        lambda: references.unless_divergent(unsettled, ["pi*10^9 + 1", "pi*10^30 + 1"], "x"),
        value,
    )


# Weights, and the mean of each under a bump exp(-(x - M)^2/W^2).
MOMENTS = [("1", "1"), ("x^2", "M^2 + W^2/2"), ("(2 + cos(x))", "2 + cos(M)*exp(-W^2/4)")]


def inner_sums(rng):
    """Peaks whose places only an inner sum knows."""
    count, spacing, width = rng.randint(2, 6), rng.choice([1, 7, 40, 200]), rng.choice(WIDTHS[:5])
    centre = rng.choice([f"{spacing}*j", f"{spacing}*(2*j - {count + 1})", f"{spacing}*j^2"])
    weight, mean = (put(text, M=centre, W=width) for text in rng.choice(MOMENTS))
    body = f"Sum(exp(-(x - {centre})^2/({width})^2), (j, 1, {count}))*{weight}"
    masses = [put(f"{width}*sqrt(pi)*({mean})", j=j) for j in range(1, count + 1)]
    breaks = [point for j in range(1, count + 1) for point in around(put(centre, j=j), width, 8)]
    return Quantity(
        f"Integral({body}, (x, -oo, oo))",
        " + ".join(masses),
        lambda: references.integral(body, breaks),
        masses[0],
    )


def nested(rng):
    """An integral inside an integral or a series, whose peak moves with the outer variable."""
    far, width = rng.choice([2, 30, 500]), rng.choice(WIDTHS[:5])
    bump, mass = (put(text, W=width) for text in rng.choice(BUMPS[:5]))
    inner = f"{put(bump, u='x', M=f'{far}*y')} + exp(-x^2)"
    outer, weight, total = rng.choice(
        [
            ("Integral(F, (y, 0, 1))", "y", "1/2"),
            ("Integral(F, (y, 0, oo))", "exp(-y)", "1"),
            ("Sum(F, (y, 1, 3))", "y", "6"),
            ("Sum(F, (y, 1, oo))", "1/2^y", "1"),
        ]
    )

    def recompute():
        """The inner integral is the same at every y, so two of them stand for all."""
        first, second = (
            references.integral(put(inner, y=y), around(0, 1, 16) + around(far * y, width, 64))
            for y in (1, 3)
        )
        ends = [number(end) for end in outer.removesuffix("))").split(", ")[-2:]]
        with mp.workdps(20):
            scale = (mp.nsum if outer.startswith("Sum") else mp.quad)(function(weight, "y"), ends)
        return scale * (first + second) / 2

    formula = put(outer, F=f"{weight}*Integral({inner}, (x, -oo, oo))")
    return Quantity(formula, f"{total}*({mass} + sqrt(pi))", recompute, f"{total}*sqrt(pi)")
