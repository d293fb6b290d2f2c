"""`symcovert check`."""

import sys

import click

from symcovert.cli import support
from symcovert.language.errors import InputError


@click.command("check", context_settings=support.TAKES_FORMULA)
@click.argument("claim")
@support.given_option
@click.option("--assume", multiple=True, metavar="LEMMA", help="A lemma to take on trust. May be repeated.")
@support.explain_option
@support.strict_option
@support.timeout_option
@support.json_option
def command(
    claim: str,
    given: tuple[str, ...],
    assume: tuple[str, ...],
    explain: bool,
    strict: bool,
    timeout: float,
    as_json: bool,
) -> None:
    """Prove or refute one CLAIM.

    \b
        symcovert check "Q(x) <= exp(-x^2/2)/2" --given "x >= 0"

    The exit status is 0 if it is proved or tested, 1 if refuted, 2 for bad input, and 3 if unknown.
    """
    from symcovert.checking.api import check
    from symcovert.checking.wording import UNNAMED
    from symcovert.language.claims import Claim
    from symcovert.report.json import to_json
    from symcovert.report.terminal import print_result

    try:
        stated = Claim(UNNAMED, claim, given, assume=assume)
        stated.file = stated.line = None
        result = check(stated, timeout=timeout)
    except InputError as error:
        if as_json:
            click.echo(to_json([], errors=[str(error)]))
        raise
    if as_json:
        click.echo(to_json([result]))
    else:
        print_result(result, explain=explain)
    sys.exit(support.exit_status([result], strict=strict))
