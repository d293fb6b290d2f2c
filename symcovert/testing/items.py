"""A proof file as pytest sees it."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

from symcovert.checking.proof_files import load_proof_files
from symcovert.language.claims import Claim
from symcovert.language.errors import InputError
from symcovert.quantities.formula import Formula
from symcovert.testing.assertions import assert_holds
from symcovert.testing.fuzzing import formulas_among, fuzz


class ProofFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        loaded = load_proof_files([self.path])
        if loaded.faults:
            raise self.CollectError("\n".join(loaded.faults))
        for claim in loaded.claims:
            yield ClaimItem.from_parent(self, name=claim.id, subject=claim)
        for name, formula in formulas_among(loaded.objects).items():
            yield FormulaItem.from_parent(self, name=f"fuzz/{name}", subject=formula)


class _Item(pytest.Item):
    def __init__(self, *, subject: Any, **fields: Any):
        super().__init__(**fields)
        self.subject = subject

    def reportinfo(self) -> tuple[Path, int, str]:
        is_here = Path(self.subject.file or "") == self.path.resolve()
        return self.path, self.subject.line - 1 if is_here else 0, self.name

    def repr_failure(self, excinfo: Any, style: Any = None) -> Any:
        if isinstance(excinfo.value, AssertionError | InputError):
            return str(excinfo.value)
        return super().repr_failure(excinfo, style)


class ClaimItem(_Item):
    subject: Claim

    def runtest(self) -> None:
        option = self.config.getoption
        assert_holds(self.subject, strict=option("symcovert_strict"), timeout=option("symcovert_timeout"))


class FormulaItem(_Item):
    subject: Formula

    def runtest(self) -> None:
        findings = fuzz(self.subject)
        if findings.status != "passed":
            raise AssertionError(f"{findings.status}: {findings}")
