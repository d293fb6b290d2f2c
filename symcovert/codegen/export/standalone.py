"""Whole source files: a header, checks of the arguments, the formula, and the helpers that it calls."""

import builtins
import inspect
import re
import textwrap
from collections.abc import Iterator, Mapping
from pathlib import Path

from symcovert import __version__
from symcovert.codegen import sampled
from symcovert.codegen.export.audit import shortfalls
from symcovert.codegen.export.guards import failure, guarded, standalone_form
from symcovert.codegen.printing import MATLAB, PYTHON, Printer, Routine
from symcovert.codegen.rewrite.normal import Scope
from symcovert.codegen.run.function import Emitted
from symcovert.language.errors import InputError
from symcovert.language.expr import has_head, walk
from symcovert.language.functions import TRAITS, exported
from symcovert.language.internals import internals

_WIDTH = 100
# The routines that a file may need, as source, by name.
_PYTHON_HELPERS = {
    name: inspect.getsource(item)
    for module in (exported, sampled)
    for name, item in vars(module).items()
    if inspect.isfunction(item) and name.startswith("_")
}
MATLAB_HELPERS = {
    name: source
    for module in (exported, sampled)
    for source, name in re.findall(
        r"(?ms)^(function .*? = (\w+)\(.*?^end)$", Path(inspect.getfile(module)).with_suffix(".m").read_text()
    )
}
_SAMPLING = (
    "Sampling: integrals, and sums of over a million terms, are only sampled here, and give NaN where the "
    "samples do not settle. A peak that falls between the samples, or a pole, a divergence or an undefined "
    "stretch where the samples are negligible, is not seen, and the value is then wrong without warning. "
    "symcovert.emit bounds what lies between its samples: check against it."
)


def write_source(function: Emitted, language: str, name: str) -> str:
    plan = internals(function)
    if language not in ("python", "matlab"):
        raise InputError(f"the language must be python or matlab, not {language!r}")
    dialect = PYTHON if language == "python" else MATLAB
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z]\w{0,50}", name, re.ASCII):
        raise InputError(f"{name!r} cannot name a function: write a name such as my_outage")
    if name in dialect.reserved | _called_by_helpers(dialect is MATLAB):
        raise InputError(f"{name!r} cannot name the function: the {language} code needs that name itself")
    routines: list[Routine] = []
    printer = Printer(dialect, name, function.arguments, routines)
    checks = list(_checks(function, printer))
    printer.assign_value(
        standalone_form(
            plan.tree,
            plan.stable,
            plan.domain.assumed,
            dialect is MATLAB,
        )
    )
    header = _header(function, printer.names, language)
    return (_python if dialect is PYTHON else _matlab)(routines, header, checks)


def _called_by_helpers(in_matlab: bool) -> set[str]:
    """A file's own function would hide any of these from its helpers."""
    sources = "\n".join((MATLAB_HELPERS if in_matlab else _PYTHON_HELPERS).values())
    called = set(re.findall(r"(?<![.\w])(\w+)\(", sources))
    return called - {"f", "g"} if in_matlab else called & vars(builtins).keys()


def _checks(function: Emitted, printer: Printer) -> Iterator[tuple[str, str, list[str]]]:
    """For each condition: code that finds a failure, its text, and its arguments. Ends and nan pass."""
    for condition in internals(function).domain.assumed:
        if condition.free and (test := failure(condition)) is not None:
            names = [printer.names[name] for name in function.arguments if name in condition.free]
            yield (
                printer.inline(guarded(test, Scope(), printer.dialect is MATLAB)),
                _harmless(str(condition)),
                names,
            )


def _harmless(text: str) -> str:
    """Text that stays text inside a string or comment of either language."""
    return re.sub(r"""[\\'"%{}]|[^ -~]""", "?", text)


def _header(function: Emitted, names: Mapping[str, str], language: str) -> list[str]:
    plan = internals(function)
    paragraphs = [str(plan.tree)]
    if conditions := plan.domain.assumed:
        paragraphs.append(f"Domain: {', '.join(map(str, conditions))}.")
    if renamed := [f"{old} is {new}" for old, new in names.items() if old != new]:
        paragraphs.append(f"In the code, {', '.join(renamed)}.")
    accuracy = shortfalls(function)
    if language == "matlab":
        accuracy += " These figures are for the same steps in SciPy, whose special functions may differ."
        caveats = (TRAITS[node.head].doubles.caveat for node in walk(plan.tree) if node.head in TRAITS)
        accuracy = " ".join([accuracy, *dict.fromkeys(filter(None, caveats))])
    paragraphs.append(f"Accuracy: {accuracy}")
    if has_head(plan.stable, ["Sum", "Integral"]):
        paragraphs.append(_SAMPLING)
    paragraphs.append(f"Written by symcovert {__version__}. Arguments broadcast.")
    wrapped = (textwrap.wrap(_harmless(text), _WIDTH - 8, break_on_hyphens=False) for text in paragraphs)
    return [line for lines in wrapped for line in ("", *lines)][1:]


def _statement(text: str, indent: str, continued: str) -> list[str]:
    """Breaks only inside a list of numbers, which both languages allow."""
    start = text.find("[")
    if len(indent + text) <= _WIDTH or start < 0:
        return [indent + text]
    end = text.index("]", start)
    items = textwrap.wrap(text[start + 1 : end], _WIDTH - len(indent) - 8, break_on_hyphens=False)
    lines = [text[: start + 1], *(f"    {item}" for item in items)]
    return [*(f"{indent}{line}{continued}" for line in lines), indent + text[end:]]


def _needed(text: str, available: Mapping[str, str]) -> list[str]:
    """The source of each helper that the text calls, directly or not."""
    found: dict[str, str] = {}
    while new := [n for n in available if n not in found and re.search(rf"(?<![\w.]){n}\b", text)]:
        found |= {name: available[name] for name in new}
        text += "\n".join(found.values())
    return [source.strip() for source in found.values()]


def _python(routines: list[Routine], header: list[str], checks: list[tuple[str, str, list[str]]]) -> str:
    main, *parts = routines
    lines = [f"def {main.name}({', '.join(main.arguments)}):", f'    """{header[0]}']
    lines += [*(f"    {line}".rstrip() for line in header[1:]), '    """']
    lines += [f"    {name} = np.asarray({name}, dtype=float)" for name in main.arguments]
    for test, condition, names in checks:
        values = ", ".join(
            f"{name} = {{np.broadcast_to({name}, outside.shape)[outside][0]}}" for name in names
        )
        if len(names) == 1:
            values = f"{names[0]} = {{{names[0]}[outside][0]}}"
        lines.append(f"    if (outside := {test}).any():")
        lines.append(f'        raise ValueError(f"{values} is outside the domain, which needs {condition}")')
    lines.append('    with np.errstate(all="ignore"):')
    lines += [line for pair in main.assignments for line in _statement(" = ".join(pair), " " * 8, "")]
    blocks = ["\n".join([*lines, "    return np.asarray(value)[()]"])]
    for part in parts:
        lines = [line for pair in part.assignments for line in _statement(" = ".join(pair), " " * 4, "")]
        blocks.append(
            "\n".join([f"def {part.name}({', '.join(part.arguments)}):", *lines, "    return value"])
        )
    blocks += _needed("\n".join(blocks), _PYTHON_HELPERS)
    body = "\n\n\n".join(blocks)
    imports = "from collections.abc import Callable\n\n" if ": Callable" in body else ""
    imports += "import numpy as np\n"
    return imports + ("from scipy import special\n" if "special." in body else "") + f"\n\n{body}\n"


def _matlab(routines: list[Routine], header: list[str], checks: list[tuple[str, str, list[str]]]) -> str:
    main = routines[0]
    opening = [f"%{main.name.upper()}  {header[0]}", *(f"%   {line}".rstrip() for line in header[1:])]
    if main.arguments:
        opening.append(
            f"    shape = zeros(size({' + '.join(f'double({name})' for name in main.arguments)}));"
        )
        opening += [f"    {name} = double({name}) + shape;" for name in main.arguments]
    for test, condition, names in checks:
        message = (
            f"{', '.join(f'{name} = %g' for name in names)} is outside the domain, which needs {condition}"
        )
        values = ", ".join(f"{name}(outside)" for name in names)
        opening += [f"    outside = find({test}, 1);", "    if outside"]
        opening += [f"        error('{main.name}:domain', '{message}', {values});", "    end"]
    blocks = []
    for routine in routines:
        lines = [
            f"function value = {routine.name}({', '.join(routine.arguments)})",
            *opening * (routine is main),
        ]
        lines += [line for a, b in routine.assignments for line in _statement(f"{a} = {b};", " " * 4, " ...")]
        blocks.append("\n".join([*lines, "end"]))
    code = "\n".join(text for routine in routines for _, text in routine.assignments)
    code += "\n".join(test for test, _, _ in checks)
    return "\n\n".join([*blocks, *_needed(code, MATLAB_HELPERS)]) + "\n"
