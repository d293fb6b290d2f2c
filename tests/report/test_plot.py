import csv
import json
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

import symcovert as sc
from symcovert import formulas
from symcovert.cli import commands
from symcovert.formulas import P, outage

LINK = {"R": 1, "Omega_b": 1, "sigma_b2": 1}
QUICK = {"simulate": True, "trials": 20_000, "points": 4}


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line: CliRunner().invoke(commands, line, catch_exceptions=False)


def test_the_command_writes_a_figure_and_its_numbers(run):
    line = "plot outage --over P=0dB:20dB --set R=1,2 --simulate --trials 20000 --out f.png --csv f.csv"
    assert "agree at every point" in run(line).output
    first = Path("f.csv").read_text(), Path("f.png").read_bytes()
    rows = [
        {name: float(text) for name, text in row.items()} for row in csv.DictReader(first[0].splitlines())
    ]
    assert list(rows[0]) == ["P", "R", "value", "simulated", "low", "high"]
    assert [rows[at]["P"] for at in (0, 10, 20, 21)] == [1, 10, 100, 1]
    assert all(row["value"] == outage(row["P"], row["R"], 1, 1) != row["simulated"] for row in rows)
    assert all(row["low"] < row["value"] < row["high"] < row["low"] + 0.04 for row in rows)
    assert run(line).exit_code == 0  # it knows its own files
    assert first == (Path("f.csv").read_text(), Path("f.png").read_bytes())
    run(f"{line} --seed 1")
    assert first[0] != Path("f.csv").read_text()


@pytest.mark.parametrize("name", ["f.pdf", "f.svg"])
def test_it_replaces_its_own_figure_and_no_other(run, name):
    line = f"plot outage --over P=1:2 --set R=1 --out {name}"
    assert [run(line).exit_code for _ in range(2)] == [0, 0]
    Path(name).write_text("%PDF-1.4\n/Creator (Matplotlib)\nmy own figure, drawn by hand")
    assert run(line).exit_code == 2 and "by hand" in Path(name).read_text()


def test_a_wrong_closed_form_leaves_its_markers():
    options = {"given": "t > 0, X ~ Exponential(mean=m)", "definition": "Probability(X < t)"}
    right, wrong = sc.Formula("f", "1 - exp(-t/m)", **options), sc.Formula("f", "1 - exp(-t*m)", **options)
    markers = sc.plot(right, "m=0.5,1,2", {"t": 1}, **QUICK)
    with pytest.warns(UserWarning, match="DISAGREES with its simulation at 2 of 3 points: m = 0.5, 2"):
        found = sc.plot(wrong, "m=0.5,1,2", {"t": 1}, **QUICK)
    assert [row["simulated"] for row in found.rows] == [row["simulated"] for row in markers.rows]
    assert [row["m"] for row in found.disagreements] == [0.5, 2] and not markers.disagreements
    assert "They disagree" in [text.get_text() for text in found.figure.axes[0].get_legend().get_texts()]


@pytest.mark.parametrize(
    ("closed", "experiment", "laws"),
    [
        ("a^2/12", "Variance(X)", "X ~ Uniform(0, a)"),
        ("1 + a", "Expectation(X, X > 1)", "X ~ Exponential(mean=a)"),
        ("exp(-1/a)", "Probability(X > 2, X > 1)", "X ~ Exponential(mean=a)"),
        ("(1 - exp(-1/a))^3", "Probability(Max(X[k], (k, 1, 3)) < 1)", "X[k] ~ Exponential(mean=a)"),
        ("exp(-1/a)", "Probability(Abs(h)^2 > 1)", "h ~ ComplexNormal(variance=a)"),
        ("-1/a", "log(Probability(X > 1))", "X ~ Exponential(mean=a)"),
        (
            "1 - a/4",
            "Minimum(Probability(J > t) + Probability(J + a < t), (t, 0, oo))",
            "a > 0, J ~ Uniform(0, 4)",
        ),
    ],
)
def test_each_kind_of_experiment(closed, experiment, laws):
    assert not sc.plot(sc.Formula("f", closed, laws, definition=experiment), "a=1,2", **QUICK).disagreements
    with pytest.warns(UserWarning, match="2 of 2 points"):
        sc.plot(sc.Formula("f", f"1.4*({closed})", laws, definition=experiment), "a=1,2", **QUICK)


@pytest.mark.parametrize("name", ["xi_exact", "xi_midpoint", "xi_averaged"])
def test_the_papers_errors_agree_with_their_experiments(name):
    at = {"Omega_w": 0.2} if name == "xi_averaged" else {}
    assert not sc.plot(getattr(formulas, name), (P, 0.1, 2), at, **QUICK).disagreements


def test_the_surrogate_parts_from_the_radiometer_at_high_power():
    with pytest.warns(UserWarning, match="only approximates"):
        found = sc.plot(formulas.xi_surrogate, (P, [0.05, 2]), **QUICK)
    assert [row["P"] for row in found.disagreements] == [2]


@pytest.mark.parametrize("law", ["Nakagami(m=2, power=Omega)", "4*g/Omega^2*exp(-2*g/Omega)"])
def test_a_fading_law_is_drawn_from(law):
    fading = sc.Fading(law)
    model = sc.Model(outage=fading.outage("lowergamma(2, 2*(2^R - 1)*sigma_b2/(P*Omega_b))"))
    assert not sc.plot(model, (P, 1, 4), {"R": 1}, show="outage", **QUICK).disagreements
    at = {"sigma_w2": 1, "Omega_w": 1, "N": 4}
    assert not sc.plot(fading.average(formulas.xi_midpoint), (P, [1]), at, **QUICK).disagreements
    with pytest.warns(UserWarning, match="DISAGREES"):
        sc.plot(fading.outage(outage), (P, 2, 4), LINK, **QUICK)


def test_rare_events_raise_no_false_alarm():
    tail = sc.Formula("f", "exp(-t)", "t > 0, X ~ Exponential(mean=1)", definition="Probability(X > t)")
    error = sc.derive("Expectation(Q(sqrt(2*X)))", "X ~ Gamma(shape=2, scale=g/2)")
    for seed in range(5):
        assert not sc.plot(tail, "t=5:15", simulate=True, trials=2000, seed=seed).disagreements
        found = sc.plot(error, "g=0dB:40dB", simulate=True, trials=2000, seed=seed)
        assert not found.disagreements and np.isnan(found.rows[-1]["high"])


def test_memory_does_not_grow_with_the_trials():
    def peak(trials):
        tracemalloc.start()
        sc.plot(outage, "P=1,2", LINK, simulate=True, trials=trials)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    peak(10)
    assert peak(3_000_000) < 1.5 * peak(300_000)


def test_designs(run):
    rows = json.loads(run("plot design --over u_b,u_w=0:0.1:0.6 --show loss --json").stdout)["rows"]
    assert [round(100 * rows[at]["value"], 2) for at in (1, 2, 6)] == [18.80, 35.70, 83.82]
    assert sc.plot(sc.design, "u_w=0,0.3", {"g_w_range": (0.1, 0.2)}, show="P").rows[1][
        "value"
    ] == pytest.approx(0.177343)


def test_ranges():
    def places(source, over, **options):
        return [next(iter(row.values())) for row in sc.plot(source, over, **options).rows]

    assert places("x", "x=0dBm:10dB:25dBm") == pytest.approx([0.001, 0.01, 0.1])
    assert places("n", "n=1:4", given="integer(n)") == [1, 2, 3, 4]
    assert places("x", ("x", np.array([3.0, 1.0]))) == [1, 3]


def test_labels_stay_text(tmp_path):
    import sympy

    symbol = sympy.Symbol("=a$b", positive=True)
    found = sc.plot([sc.Formula("f", symbol**2, notation=r"\nosuchmacro"), 2 * symbol], (symbol, 1, 2))
    found.save(tmp_path / "f.svg")
    found.save(tmp_path / "f.csv")
    assert (tmp_path / "f.csv").read_text().startswith("'=a$b,formula,value\n1.0,f,1.0\n")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("outage --over P=1:2", "needs a value for R"),
        ("outage --over P=2:1 --set R=1", "must rise"),
        ("outage --over P=0dB:5 --set R=1", "one unit"),
        ("outage --over P=-1:1 --set R=1", "P > 0"),
        ("outage --over P=1:0:2 --set R=1", "step"),
        ("outage --over P --set R=1", "say what to sweep"),
        ("outage --over Z=1:2 --set R=1", "no symbol Z"),
        ("outage --over P=1:2 --set R=1 --set Z=1", "has the symbol Z"),
        ("outage --over P=1:2 --set R=1 --set P=1", "both swept and set"),
        ("outage --over P=1:2 --set R=1:2", "needs a value for R"),
        ("outage --over P=1:2 --set R=one", "finite number"),
        ("outage --over P=1:2 --set R=1 --points 99999", "points must"),
        ("outage --over P=1:2 --set R=1 --show P", "neither"),
        ("low^2 --over low=1:2", "names a column"),
        ("rate --over P=1:2 --simulate", "no random experiment"),
        ("design --over u_w=0:0.5 --simulate", "no random experiment"),
        ("design --over u_w=0:0.5 --show methods", "show one of"),
        ("outage --over P=1:2 --set R=1 --out f.gif", "must end in"),
        ("outage --over P=1:2 --set R=1 --out f.csv", "same file"),
    ],
)
def test_bad_input_writes_nothing(run, words, message):
    done = run(f"plot {words} --csv f.csv")
    assert done.exit_code == 2 and message in done.output, done.output
    assert not list(Path().iterdir())
