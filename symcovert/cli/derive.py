"""`symcovert derive`"""

import json

import click

from symcovert.cli import support
from symcovert.language.errors import InputError, NoClosedForm


@click.command("derive", context_settings=support.TAKES_FORMULA)
@click.argument("expression", metavar="EXPR")
@support.given_option
@click.option("--latex", "as_latex", is_flag=True, help="Print the equation as LaTeX, and nothing else.")
@support.explain_option
@support.timeout_option
@support.json_option
def command(
    expression: str, given: tuple[str, ...], as_latex: bool, explain: bool, timeout: float, as_json: bool
) -> None:
    """Find the closed form of an integral, sum, limit, probability, mean or optimum, and prove it.

    \b
        symcovert derive "Integral(x*exp(-a*x), (x, 0, oo))" --given "a > 0"

    The exit status is 0 if one is proved, 2 for bad input, and 3 if none is found.
    """
    from symcovert.language.internals import internals
    from symcovert.language.latex import latex
    from symcovert.quantities.deriving import derive
    from symcovert.report.json import to_json
    from symcovert.report.terminal import print_result, say

    def document(results: str, **fields: str | None) -> str:
        return json.dumps(
            json.loads(results) | {"closed_form": None, "latex": None, "reason": None} | fields, indent=2
        )

    try:
        formula = derive(expression, given, timeout=timeout)
    except NoClosedForm as error:
        say(document(to_json([]), reason=str(error)) if as_json else str(error), err=not as_json)
        raise click.exceptions.Exit(support.UNDECIDED) from None
    except InputError as error:
        if as_json:
            click.echo(document(to_json([], errors=[str(error)])))
        raise
    closed_form, claim = str(internals(formula).shown), internals(formula.proof).claim
    claim.file = claim.line = None
    if as_json:
        click.echo(document(to_json([formula.proof]), closed_form=closed_form, latex=latex(formula.proof)))
    elif as_latex:
        click.echo(latex(formula.proof))
    else:
        say(f"{closed_form}\n")
        print_result(formula.proof, explain=explain)
