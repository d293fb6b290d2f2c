"""Fuzzes many formulas on every core, each under a time limit."""

import tempfile
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from hypothesis.configuration import set_hypothesis_home_dir

from symcovert.checking.pool import Pool, core_count
from symcovert.language.errors import InputError
from symcovert.language.internals import internals
from symcovert.quantities.formula import Formula
from symcovert.testing.fuzzing import Findings, fuzz


def fuzz_each(
    formulas: Mapping[str, Formula], *, timeout: float, **options: int
) -> Iterator[tuple[str, Findings | InputError]]:
    """In the order given. One bad formula does not stop the others."""
    waiting, ended = list(formulas)[::-1], {}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch, Pool() as pool:
        for name in formulas:
            while name not in ended:
                while waiting and len(pool) < core_count():
                    f = formulas[waiting[-1]]
                    # A plain copy, since a worker cannot import the classes of a user's file.
                    copy = Formula(
                        f.name,
                        internals(f).tree,
                        internals(f).conditions,
                        arguments=f.arguments,
                        definition=internals(f).definition,
                    )
                    pool.start(waiting.pop(), partial(_job, copy, scratch, options), timeout)
                run = pool.wait()
                ended[run.key] = Findings(fault=run.fault) if run.fault else run.value
            yield name, ended[name]


def _job(formula: Formula, scratch: str, options: dict[str, Any]) -> Iterator[Findings | InputError]:
    set_hypothesis_home_dir(scratch)  # or it would leave a cache in the user's folder
    try:
        yield fuzz(formula, **options)
    except InputError as error:
        yield error
