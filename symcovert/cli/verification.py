"""One run of `symcovert verify`: from paths to results, with all that went wrong on the way."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from symcovert.checking.api import check_claims
from symcovert.checking.findings import Shown, Skipped
from symcovert.checking.proof_files import load_proof_files
from symcovert.checking.result import Result
from symcovert.cli.inputs import Inputs, Manuscript
from symcovert.cli.targets import has_text
from symcovert.language.claims import Claim
from symcovert.language.errors import InputError
from symcovert.report.terminal import progress


@dataclass
class Verification:
    texts: Sequence[str]  # of which an id must contain one, if there are any
    timeout: float
    jobs: int | None
    results: list[Result] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    formulas: list[Shown] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    interrupted: bool = False
    _ids: list[str] = field(default_factory=list)

    def check(self, paths: Sequence[Path], report: str | None, *, force: bool = False) -> None:
        try:
            inputs = Inputs(paths)
            if report:
                from symcovert.cli.overwriting import check_output
                from symcovert.report.documents import check_report_path, write_report

                check_report_path(report)
                check_output(report, force=force, inputs=inputs.files)
            self.warnings += inputs.warnings
            self.errors += inputs.errors
            if inputs.programs or not paths:
                self._check_proof_files(inputs.programs, claims_needed=inputs.needs_claims)
            for manuscript in inputs.manuscripts.values():
                self._check_manuscript(manuscript)
            if not self.results and not self.errors:
                self._explain_emptiness()
            if report and (self.results or self.skipped):
                # Once more, since the file may have been saved while the claims were checked.
                check_output(report, force=force)
                write_report(report, self.results, self.skipped, force=True, formulas=self.formulas)
        except InputError as error:
            self.errors.append(str(error))
        except KeyboardInterrupt:
            self.interrupted = True
            self.errors.append("interrupted: these are the results so far")

    def _selects(self, claim: Claim) -> bool:
        self._ids.append(claim.id)
        return has_text(self.texts, claim.id)

    def _gather(self, total: int | None, check: Callable[..., list[Result]]) -> None:
        """Keep results as they arrive, in case of Ctrl-C, and at the end put them in order."""
        earlier = len(self.results)
        with progress(total) as advance:

            def keep(result: Result) -> None:
                self.results.append(result)
                advance(result)

            try:
                self.results[earlier:] = check(timeout=self.timeout, jobs=self.jobs, on_result=keep)
            except KeyboardInterrupt:
                self.results.sort(key=lambda result: (result.file or "", result.line or 0, result.id))
                raise

    def _check_proof_files(self, paths: Sequence[Path], *, claims_needed: bool) -> None:
        loaded = load_proof_files(paths)
        self.errors += loaded.faults
        self.warnings += loaded.warnings
        if claims_needed and not loaded.claims and not loaded.faults:
            names = ", ".join(map(str, paths))
            self.errors.append(f'no claims in {names}: write lines such as Claim("square", "x^2 >= 0")')
        claims = [claim for claim in loaded.claims if self._selects(claim)]
        self._gather(len(claims), lambda **options: check_claims(claims, **options))

    def _check_manuscript(self, manuscript: Manuscript) -> None:
        from symcovert.manuscript.api import check_manuscript

        def check(**options: Any) -> list[Result]:
            select = self._selects if self.texts else None
            findings = check_manuscript(**manuscript._asdict(), select=select, **options)
            self.skipped += findings.skipped
            self.formulas += findings.formulas
            self.warnings += findings.warnings
            return findings.results

        try:
            self._gather(None, check)
        except InputError as error:
            self.errors.append(str(error))

    def _explain_emptiness(self) -> None:
        if not has_text(self.texts, *self._ids):
            nearest = get_close_matches(self.texts[0], self._ids, n=1)
            hint = f" Did you mean {nearest[0]}?" if nearest else ""
            self.errors.append(f"no claim has {' or '.join(map(repr, self.texts))} in its id.{hint}")
        else:
            self.warnings.append("nothing could be checked")
