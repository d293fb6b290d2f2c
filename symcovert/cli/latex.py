"""`symcovert latex`"""

from __future__ import annotations

import json
import os
import re
from typing import TYPE_CHECKING, Any

import click

from symcovert.cli import BAD_INPUT
from symcovert.cli.support import TAKES_FORMULA, force_option, json_option, load_and_warn
from symcovert.cli.targets import files_named, has_text, in_file, refuse_stray_option, split_target
from symcovert.language.errors import InputError
from symcovert.language.internals import internals

if TYPE_CHECKING:
    from symcovert.language.latex.display import Display

# Such as lemma-1 or power-ceiling/positive. If no bundled claim has that id, it is a subtraction.
_LIKE_AN_ID = re.compile(r"[a-z]{4,}([-/][\w-]+)*")


def _pairs(option: str, typed: tuple[str, ...]) -> dict[str, str]:
    for item in typed:
        if "=" not in item:
            raise InputError(f"write {option} NAME=VALUE, not {option} {item!r}")
    return {name.strip(): value for name, _, value in (item.partition("=") for item in typed)}


def _in_proof_files(paths: list[str], faults: list[str], variables: dict[str, str]) -> list[Display]:
    """Each formula, model, claim and derivation. A bad one adds to `faults`, and does not stop the rest.

    `variables` gains the variable of each formula, by the name that it is shown under.
    """
    from symcovert.language.latex.display import chains, display_of, display_of_chain, renamed
    from symcovert.quantities.formula import Formula

    loaded = load_and_warn(paths)
    faults += loaded.faults
    formulas: dict[str, Any] = {}
    for name, item in loaded.objects.items():
        if isinstance(item, Formula):
            shown = name if item.name in formulas else item.name
            formulas[shown], variables[shown] = item, name
        elif hasattr(type(item), "_formulas_"):
            formulas |= {formula.name: formula for formula in item._formulas_(name)}
    faults += [f"{claim.id}: {internals(claim).fault}" for claim in loaded.claims if internals(claim).fault]
    displays = [renamed(display_of(formula), name) for name, formula in formulas.items()]
    return displays + list(map(display_of_chain, chains(c for c in loaded.claims if not internals(c).fault)))


def _is_path(target: str) -> bool:
    return target.lower().endswith(".py") or (os.path.isdir(target) and (len(target) > 2 or "." in target))


def _find(target: str, faults: list[str], where: dict[str, str], variables: dict[str, str]) -> list[Display]:
    from symcovert import formulas
    from symcovert.language.latex.display import display_of

    if target in formulas.__all__:
        return [display_of(getattr(formulas, target))]
    refuse_stray_option(target)
    if (split := split_target(target)) and split[1]:
        return [display_of(in_file(*split)[1])]
    if _is_path(target):
        earlier = len(faults)
        found = _in_proof_files([target], faults, variables)
        if not found and len(faults) == earlier:
            faults.append(f"{target} holds no formula, model or claim")
        return found
    if _LIKE_AN_ID.fullmatch(target):
        bundled = _in_proof_files([], [], variables)
        if found := [item for item in bundled if f"{item.name}/".startswith(f"{target}/")]:
            return found
    _hint_at_misspelling(target, formulas.__all__)
    return [display_of(target, where)]


def _hint_at_misspelling(target: str, names: list[str]) -> None:
    from difflib import get_close_matches

    if target.isidentifier() and (nearest := get_close_matches(target, names, n=1, cutoff=0.8)):
        click.echo(f"note: {target} is printed as a symbol. Did you mean {nearest[0]}?", err=True)


@click.command("latex", context_settings=TAKES_FORMULA)
@click.argument("targets", nargs=-1, metavar="[NAME | EXPR | FILE.py[:NAME]]...")
@click.option("-k", "texts", multiple=True, metavar="TEXT", help="Only what has TEXT in its name or id.")
@click.option("--bare", is_flag=True, help="The expression alone, on one line.")
@click.option("--label", metavar="LABEL", help="Number the equation. Of several, each gets LABEL:NAME.")
@click.option("--macros", is_flag=True, help=r"A file to \input, with a macro for each.")
@click.option("--where", multiple=True, metavar="NAME=EXPR", help="A part to keep folded.")
@click.option("--notation", multiple=True, metavar="NAME=LATEX", help="How to write a symbol.")
@click.option(
    "--width", type=float, default=252, metavar="POINTS", help="The column's.  [default: IEEE, 252]"
)
@click.option("--out", metavar="FILE", help="Write to this file.")
@force_option
@json_option
def command(
    targets: tuple[str, ...],
    texts: tuple[str, ...],
    bare: bool,
    label: str | None,
    macros: bool,
    where: tuple[str, ...],
    notation: tuple[str, ...],
    width: float,
    out: str | None,
    force: bool,
    as_json: bool,
) -> None:
    """Print LaTeX for a formula's name, a bundled claim's id, an expression, or all that a proof file holds.

    With nothing named, it prints every formula of the paper.
    """
    from symcovert import formulas
    from symcovert.checking.proof_files import files_read
    from symcovert.cli.overwriting import check_output
    from symcovert.language.files import write_whole
    from symcovert.language.latex import latex
    from symcovert.language.latex.environments import heading

    if bare + macros + (label is not None) > 1:
        raise InputError("choose one of --bare, --label and --macros")
    if out:
        check_output(
            out,
            force=force,
            inputs=lambda: [*files_read(t for t in targets if _is_path(t)), *files_named(targets)],
        )
    faults: list[str] = []
    variables: dict[str, str] = {}
    parts = _pairs("--where", where)
    displays = [
        item for target in targets or formulas.__all__ for item in _find(target, faults, parts, variables)
    ]
    displays = [item for item in displays if has_text(texts, item.name, variables.get(item.name, ""))]
    if not displays and not faults:
        raise InputError(f"nothing has {' or '.join(map(repr, texts))} in its name")
    options: dict[str, Any] = {
        "where": parts,
        "notation": _pairs("--notation", notation),
        "width": width,
    }
    several = len(displays) > 1
    if macros:
        printed = [("macros", latex(displays, form="macros", **options).rstrip())]
        text = printed[0][1]
    else:
        printed = []
        for number, item in enumerate(displays, start=1):
            suffix = f":{re.sub(r'[^A-Za-z0-9_./-]', '-', item.name) or number}" * several
            form = "bare" if bare else "equation"
            printed.append((item.name, latex(item, form=form, label=label and label + suffix, **options)))
        titles = [f"{heading(item)}\n" * several for item in displays]
        text = "\n\n".join(title + body for title, (_, body) in zip(titles, printed, strict=True))
    # A manuscript must not be left with a file that silently lacks a formula.
    if out and not faults:
        write_whole(out, f"{text}\n")
    if as_json:
        listed = [{"name": name, "latex": body} for name, body in printed]
        click.echo(json.dumps({"schema": 1, "formulas": listed, "errors": faults}, indent=2))
    elif displays and not out:
        click.echo(text)
    for fault in faults:
        click.echo(f"error: {fault}", err=True)
    if faults:
        raise click.exceptions.Exit(BAD_INPUT)
