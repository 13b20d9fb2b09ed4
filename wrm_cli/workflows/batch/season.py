"""A whole batch: skip what is up to date, solve the rest, and write the table."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field
from pathlib import Path

from wrm_cli.bundle.csv_text import csv_bytes, marked
from wrm_cli.domain.errors import WrmError
from wrm_cli.language import english, retell, say
from wrm_cli.views.files.batch_table import batch_columns, batch_row
from wrm_cli.views.terminal.progress import Meter
from wrm_cli.views.wording.words import Row, listing
from wrm_cli.workflows.batch import ledger
from wrm_cli.workflows.batch.dispatch import Finished, solve_all
from wrm_cli.workflows.batch.fires import Fire
from wrm_cli.workflows.batch.job import Job, Options, Outcome, failure
from wrm_cli.workflows.batch.parcel import pack
from wrm_cli.workflows.batch.pool import Pool
from wrm_cli.workflows.destinations import BATCH_TABLE, REPORT, RESULTS, SUMMARY
from wrm_cli.workflows.records import record_bytes
from wrm_cli.workflows.store import hold_destination, recover


@dataclass(kw_only=True)
class Season:
    fires: Sequence[Fire]
    out: Path
    options: Options
    html: bool
    meter: Meter
    stopped: Callable[[], bool]
    skipped: int = field(default=0, init=False)
    _rows: dict[Fire, Row] = field(default_factory=dict, init=False)
    _warned: dict[str, list[str]] = field(default_factory=dict, init=False)

    @property
    def rows(self) -> list[Row]:
        """Of the fires that are done, in their order."""
        return [self._rows[fire] for fire in self.fires if fire in self._rows]

    def run(self, open_pool: Callable[[], Pool]) -> None:
        """However the run ends, short of being killed, the table lists the fires that are done."""
        with closing(open_pool()) as pool, hold_destination(self.out):
            waiting = [fire for fire in self.fires if not self._recall(fire)]
            self.skipped = len(self._rows)
            for fire in waiting:
                if (self.out / fire.name).is_dir():
                    RESULTS.check(self.out / fire.name)
            # A run that is killed must not leave the last run's table beside newer results.
            self._warn(BATCH_TABLE.replace(self.out, {}))
            self.meter.start(len(self.fires), self.skipped)
            try:
                for finished in solve_all(waiting, self.options, pool, self.stopped):
                    self._finish(finished)
            finally:
                self._warn_of_repeats()
                self.meter.erase()
                self._write_table()

    def _recall(self, fire: Fire) -> bool:
        folder = self.out / fire.name
        if folder.is_dir():
            recover(folder)
            with suppress(WrmError):
                fingerprint = Job(pack(fire.path), self.options).fingerprint
                if outcome := ledger.recall(folder, fingerprint):
                    self._note(fire, outcome)
        return fire in self._rows

    def _finish(self, finished: Finished) -> None:
        outcome = self._store(finished)
        self._note(finished.fire, outcome)
        self.meter.advance(outcome.failed)

    def _store(self, finished: Finished) -> Outcome:
        fire, outcome, fingerprint = finished
        if fire.name.split("/")[0] in (SUMMARY, REPORT):
            return failure(
                english("its results would take the place of the batch's own; rename it")
            )
        if not outcome.failed:
            try:
                self._warn(ledger.store(self.out / fire.name, fingerprint, outcome))
                return outcome
            except (WrmError, OSError) as error:
                outcome = failure(str(error))
        with suppress(WrmError, OSError):
            ledger.forget(self.out / fire.name)
        return outcome

    def _note(self, fire: Fire, outcome: Outcome) -> None:
        self._rows[fire] = batch_row(fire.name, outcome.row, bool(self.options.routine))
        self._warn(
            f"{fire.name}: {retell(new)}" for new in outcome.warnings if new not in self._warned
        )
        for warning in dict.fromkeys(outcome.warnings):
            self._warned.setdefault(warning, []).append(fire.name)
        if outcome.failed:
            self.meter.say(
                say("error: {error}", error=f"{fire.name}: {retell(outcome.row['error'])}")
            )

    def _warn_of_repeats(self) -> None:
        """One line for each, or a warning that half the fires share would bury the others."""
        for warning, (_, *others) in self._warned.items():
            if others:
                self._warn(
                    [
                        say(
                            "also {names}: {warning}",
                            names=listing(others, 5),
                            warning=retell(warning),
                        )
                    ]
                )

    def _warn(self, warnings: Iterable[object]) -> None:
        for warning in warnings:
            self.meter.warn(warning)

    def _write_table(self) -> None:
        rows = self.rows
        columns = batch_columns(bool(self.options.routine), any("fires" in row for row in rows))
        cells = (tuple(map(row.get, columns)) for row in rows)
        files = {SUMMARY: csv_bytes(columns, cells, excel=self.options.excel_es)}
        files = marked(files, self.options.excel) | {BATCH_TABLE.record: record_bytes({})}
        if self.html and rows:
            from wrm_cli.views.html.batch_report import batch_html

            settings, deadline = self.options.settings, self.options.contain_by
            files[REPORT] = batch_html(rows, settings, len(self.fires), deadline).encode()
        self._warn(BATCH_TABLE.replace(self.out, files))
