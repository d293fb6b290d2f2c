"""`symcovert fuzz`"""

from __future__ import annotations

import json
import math
from typing import TYPE_CHECKING, Any

import click

from symcovert.cli import BAD_INPUT
from symcovert.cli.support import AS_EXPECTED, CONTRARY, UNDECIDED, json_option, load_and_warn
from symcovert.cli.targets import has_text, in_file, split_target
from symcovert.language.errors import InputError

if TYPE_CHECKING:
    from symcovert.quantities.formula import Formula
    from symcovert.testing.fuzzing import Findings, Trial

_AGAINST = {
    "integral": "its integral",
    "probability": "its probability",
    "mean": "its mean",
    "root": "the root of its equation",
    "expression": "its definition",
    "itself": "itself at high precision, as it has no definition",
}


def _find(targets: tuple[str, ...], faults: list[str]) -> dict[str, Formula]:
    from symcovert import formulas
    from symcovert.testing.fuzzing import formulas_among

    objects = {name: getattr(formulas, name) for name in formulas.__all__ if name in targets or not targets}
    named = {target: split for target in targets if (split := split_target(target)) and split[1]}
    paths = [target for target in targets if target not in objects and target not in named]
    objects |= dict(in_file(*split) for split in named.values())
    if paths or not targets:
        loaded = load_and_warn(paths)
        faults += loaded.faults
        objects |= {f"{name}_2" if name in objects else name: item for name, item in loaded.objects.items()}
    return formulas_among(objects)


def _trial_fields(trial: Trial | None) -> dict[str, Any] | None:
    if trial is None:
        return None
    numbers = {"computed": trial.computed, "expected": trial.expected, "error": trial.error}
    # JSON has no nan and no infinity.
    shown = {key: x if math.isfinite(x) else str(x) for key, x in numbers.items()}
    return {"at": trial.point, **shown, "raised": trial.raised or None}


def _fields(name: str, reference: str, findings: Findings) -> dict[str, Any]:
    return {
        "name": name,
        "status": findings.status,
        "reference": reference,
        "points": findings.compared,
        "skipped": findings.skipped,
        "reason": findings.fault or findings.reason or None,
        "worst": _trial_fields(findings.worst),
        "failure": _trial_fields(findings.failure),
    }


@click.command("fuzz")
@click.argument("targets", nargs=-1, metavar="[PATH | NAME | FILE.py:NAME]...")
@click.option("-k", "texts", multiple=True, metavar="TEXT", help="Only formulas with TEXT in their name.")
@click.option("--examples", type=click.IntRange(1), default=50, show_default=True, help="Points for each.")
@click.option("--seed", type=int, default=0, show_default=True, help="Another seed draws other points.")
@click.option(
    "--decades", type=click.IntRange(1, 150), default=6, show_default=True, help="Either side of 1."
)
@click.option(
    "--timeout",
    type=click.FloatRange(0, min_open=True),
    default=600,
    show_default=True,
    metavar="SECONDS",
    help="The limit for one formula.",
)
@json_option
def command(
    targets: tuple[str, ...],
    texts: tuple[str, ...],
    examples: int,
    seed: int,
    decades: int,
    timeout: float,
    as_json: bool,
) -> None:
    """Compare each formula's numeric function with the integral or equation that defines it.

    It takes the Formulas and Models in proof files and folders, or the names of the paper's formulas.
    With nothing named, it takes all the bundled ones.
    """
    from symcovert.testing.batch import fuzz_each
    from symcovert.testing.fuzzing import reference_kind

    faults: list[str] = []
    found = _find(targets, faults)
    chosen = {name: formula for name, formula in found.items() if has_text(texts, name, formula.name)}
    if not chosen and not faults:
        wanted = f"with {' or '.join(map(repr, texts))} in its name" if found else f"in {', '.join(targets)}"
        raise InputError(f"there is no Formula or Model {wanted}")
    results = []
    for name, findings in fuzz_each(chosen, timeout=timeout, examples=examples, seed=seed, decades=decades):
        formula = chosen[name]
        if isinstance(findings, InputError):
            faults.append(f"{name}: {findings}")
            continue
        results.append(_fields(name, reference_kind(formula), findings))
        if not as_json:
            click.echo(
                f"{findings.status:8}{name}, against {_AGAINST[reference_kind(formula)]}\n{'':8}{findings}"
            )
    statuses = [result["status"] for result in results]
    if as_json:
        click.echo(json.dumps({"schema": 1, "seed": seed, "results": results, "errors": faults}, indent=2))
    elif results:
        counts = (f"{statuses.count(s)} {s}" for s in ("passed", "failed", "unknown") if s in statuses)
        click.echo(f"\n{', '.join(counts)} (seed {seed})")
    for fault in faults:
        click.echo(f"error: {fault}", err=True)
    status = CONTRARY if "failed" in statuses else UNDECIDED if "unknown" in statuses else AS_EXPECTED
    raise click.exceptions.Exit(BAD_INPUT if faults else status)
