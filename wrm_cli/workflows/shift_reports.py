"""The hand-over page and the final report, from a fire and its whole history."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from wrm_cli.bundle.csv_text import csv_bytes
from wrm_cli.domain.errors import Finding, InputError
from wrm_cli.domain.plans.account import Account, merged
from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.domain.plans.told import Told
from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.settings import Settings
from wrm_cli.views.files.account_table import account_table
from wrm_cli.views.files.tables import Table
from wrm_cli.views.html.final import final_page
from wrm_cli.views.html.handover import handover_page
from wrm_cli.views.wording.catalogue import COMMAND, Wording
from wrm_cli.views.wording.facts import final_verdict
from wrm_cli.views.wording.handover import Logged
from wrm_cli.workflows import accounts
from wrm_cli.workflows.destinations import check_file
from wrm_cli.workflows.history import Step, read_history
from wrm_cli.workflows.incident import Incident
from wrm_cli.workflows.results import results_folder
from wrm_cli.workflows.solve import brief, stored_briefing
from wrm_cli.workflows.store import digest, write_file

A_HANDOVER = rb'<!DOCTYPE html>\s<html lang="[^"]+" class="handover">'
A_FINAL_REPORT = rb'<!DOCTYPE html>\s<html lang="[^"]+" class="final">'
_A_COST_TABLE = rb'(\xef\xbb\xbf)?"?part"?[,;]"?day"?[,;]"?item'


@dataclass(frozen=True)
class FinalReport:
    final: bool
    """The fire is contained."""
    account: Account
    html: str
    by_fire: bool = False
    """It is a province's."""

    @property
    def table(self) -> Table:
        return account_table(self.account, self.final, self.by_fire)

    def csv(self, excel: bool = False) -> bytes:
        return csv_bytes(*self.table, excel=excel)


def handover_html(
    fire: Incident, briefing: Briefing | None = None, wording: Wording = COMMAND
) -> str:
    """Of this plan, or else of the one in the fire's results, or else of a new one."""
    if briefing is None and not fire.over:
        briefing = stored_briefing(fire, results_folder(fire.path))
    log = _log(fire.problem, read_history(fire.path))
    return handover_page(briefing or brief(fire, Settings.given()), log, wording)


def final_report(
    fire: Incident, briefing: Briefing | None = None, folder: Path | None = None
) -> FinalReport:
    """What is to come is by this plan, or the one in `folder`. Only a guard is planned anew."""
    steps, guarded = read_history(fire.path), fire.problem.fire.phase is Phase.CONTAINED
    if briefing is None and not fire.over:
        with suppress(InputError):  # A plan that is out of date says nothing of what was spent.
            briefing = stored_briefing(fire, folder or results_folder(fire.path))
        briefing = briefing or (brief(fire, Settings.given()) if guarded else None)
    minutes = fire.past.so_far.minutes if fire.past else 0
    to_come = [] if fire.over else merged(accounts.to_come(briefing, minutes)) if briefing else None
    account = Account(merged(accounts.spent(fire, steps)), to_come)
    final = guarded or fire.contained
    verdict = final_verdict(fire.problem, final, fire.over)
    html = final_page(fire.name, fire.problem, verdict, account, _log(fire.problem, steps))
    return FinalReport(final, account, html, fire.problem.province is not None)


def write_final(html: str, costs: bytes, page: Path, table: Path) -> Iterator[Finding]:
    """The page ends with its table's digest. A table that differs from that is kept aside."""
    check_file(page, A_FINAL_REPORT)
    check_file(table, _A_COST_TABLE)
    old = table.read_bytes() if table.is_file() else costs
    if old != costs and not (page.is_file() and digest(old).encode() in page.read_bytes()):
        spares = (table.with_stem(f"{table.stem}.edited{n}") for n in count(1))
        spare = next(spare for spare in spares if not spare.exists())
        write_file(spare, old)
        yield Finding("edited_file_kept", table, name=spare.name)
    write_file(table, costs)
    write_file(page, f"{html}\n<!-- {digest(costs)} -->\n".encode())


def _log(problem: Problem, steps: Sequence[Step]) -> list[Logged]:
    def logged(step: Step) -> Logged:
        began = step.so_far.minutes - step.tally.minutes - steps[-1].so_far.minutes
        if step.start and problem.start:
            began = (step.start.timestamp() - problem.start.timestamp()) / 60
        # Formats 1 and 2 kept no more than this.
        noted = {"forecast": step.forecast_digest, "new_day": step.new_day}
        reports = step.reports or [Told(kind) for kind, given in noted.items() if given]
        return Logged(began, began + step.tally.minutes, reports)

    return list(map(logged, steps))
