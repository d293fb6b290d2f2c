"""`symcovert design`"""

from __future__ import annotations

import json
import warnings
from collections.abc import Callable
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import click

from symcovert.cli.support import json_option, load_and_warn, read_settings
from symcovert.covert.scenario import split_list
from symcovert.covert.symbols import BASELINE
from symcovert.language.errors import InputError

if TYPE_CHECKING:
    from symcovert.covert.model import Model

_PARAMETERS = {
    "u_b": "The relative width of Omega_b's interval, in [0, 1).",
    "u_w": "The relative width of sigma_w2's interval, in [0, 1).",
    "Omega_b_range": "An explicit interval, in place of --u-b.",
    "sigma_w2_range": "An explicit interval, in place of --u-w.",
    "Omega_b": "Bob's nominal mean gain.",
    "sigma_w2": "Willie's nominal noise power.",
    "sigma_b2": "Bob's noise power.",
    "g_w": "Willie's gain.",
    "Omega_w": "Willie's mean gain, for a model that averages over it.",
    "P_max": "The power budget.",
    "N": "The block length.",
    "delta": "The largest outage probability.",
    "epsilon": "Willie's error must be at least 1 - epsilon.",
}


def _parameter_options(function: Callable[..., None]) -> Callable[..., None]:
    for name, meaning in reversed(_PARAMETERS.items()):
        flag, is_range = f"--{name.replace('_', '-')}", name.endswith("_range")
        function = click.option(
            *dict.fromkeys([flag.lower(), flag]),
            name,
            nargs=1 + is_range,
            metavar="LOW HIGH" if is_range else "VALUE",
            help=f"{meaning}  [default: {BASELINE[name]}]" if name in BASELINE else meaning,
        )(function)
    return function


def _choose_model(paths: tuple[str, ...], wanted: str | None) -> tuple[str | None, Model]:
    from symcovert.covert.model import Model, paper_model

    if not paths and wanted is None:
        return None, paper_model()
    loaded = load_and_warn(paths)
    if loaded.faults:
        raise InputError("\n".join(loaded.faults))
    models = {name: item for name, item in loaded.objects.items() if isinstance(item, Model)}
    if not models:
        raise InputError(f"there is no Model in {', '.join(paths)}")
    if wanted is None and len(models) > 1:
        raise InputError(f"there are several models: choose one with --model, from {', '.join(models)}")
    if wanted is not None and wanted not in models:
        raise InputError(f"there is no model named {wanted}; there are {', '.join(models)}")
    return models.popitem() if wanted is None else (wanted, models[wanted])


def _as_option(setting: tuple[str, Any]) -> tuple[str, Any]:
    """LOW:HIGH is an interval, and a list is an array."""
    name, value = setting
    if not isinstance(value, str):
        return setting
    if ":" in value:
        return f"{name.removesuffix('_range')}_range", value
    return name, values if (values := split_list(value))[1:] else value


@click.command("design")
@click.argument("paths", nargs=-1, metavar="[FILE.py]...")
@click.option("--model", "wanted", metavar="NAME", help="A model in the files, or else a bundled one.")
@_parameter_options
@click.option("--set", "settings", multiple=True, metavar="NAME=VALUE", help="Any parameter of the model.")
@json_option
def command(
    paths: tuple[str, ...], wanted: str | None, settings: tuple[str, ...], as_json: bool, **flags: Any
) -> None:
    """Find the robust covert power and rate, for the paper's model or for a Model in a proof file.

    A power or a gain may be given in decibels, as in --p-max 10dB. Any parameter may be an interval,
    as in --g-w 0.1:0.3, or a list, as in --u-w 0,0.2,0.4.
    """
    from symcovert.covert.design import Designs, design_for

    options = {name: value for name, value in flags.items() if value is not None}
    for name, value in read_settings(settings).items():
        if name in options:
            raise InputError(f"{name} is given twice")
        options[name] = value
    options = dict(map(_as_option, options.items()))
    label, model = _choose_model(paths, wanted)
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # they are printed below
        design = design_for(model, options)
    designs = list(design) if isinstance(design, Designs) else [design]
    if as_json:
        fields = {"designs": list(map(asdict, designs))} if isinstance(design, Designs) else asdict(design)
        click.echo(json.dumps({"schema": 1, "model": label, **fields}, indent=2))
    else:
        click.echo(f"model {label}\n{design}" if label else design)
    for warning in next((each.warnings for each in designs if each.warnings), ()):
        click.echo(f"warning: {warning}", err=True)
