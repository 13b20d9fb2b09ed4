"""The hand-over page and the final report, from a fire and its whole history."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from itertools import count
from math import fsum, isclose
from pathlib import Path

from wrm_cli.bundle import read_bundle
from wrm_cli.bundle.csv_text import csv_bytes
from wrm_cli.domain.errors import Finding, InputError
from wrm_cli.domain.plans.account import Account, Entry, Item, duties, merged, total
from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.domain.plans.told import Told
from wrm_cli.domain.problem import Phase, Problem, State
from wrm_cli.domain.problem.outlook import window
from wrm_cli.domain.rules.totals import add_up, burn
from wrm_cli.domain.schedule import Schedule
from wrm_cli.domain.settings import Settings
from wrm_cli.language import english
from wrm_cli.views.files.account_table import account_table
from wrm_cli.views.files.tables import Table
from wrm_cli.views.html.final import final_page
from wrm_cli.views.html.handover import handover_page
from wrm_cli.views.wording.catalogue import COMMAND, Wording
from wrm_cli.views.wording.facts import final_verdict
from wrm_cli.views.wording.handover import Logged
from wrm_cli.workflows.destinations import check_file
from wrm_cli.workflows.history import Step, fire_digest, read_history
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

    @property
    def table(self) -> Table:
        return account_table(self.account, self.final)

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
    to_come = [] if fire.over else merged(_to_come(briefing, minutes)) if briefing else None
    account = Account(merged(_spent(fire, steps)), to_come)
    final = guarded or fire.contained
    verdict = final_verdict(fire.problem, final, fire.over)
    html = final_page(fire.name, fire.problem, verdict, account, _log(fire.problem, steps))
    return FinalReport(final, account, html)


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


def _spent(fire: Incident, steps: Sequence[Step]) -> Iterator[Entry]:
    """Each step's entries add up to its tally."""
    before = None
    for earlier, step in zip([None, *steps], steps, strict=False):
        minutes = step.tally.minutes / step.periods if step.periods else fire.problem.period_minutes
        then = _inputs(fire, step, minutes)
        if earlier and earlier.fire_digest == fire_digest(then):
            then = earlier.course.onto(then)
        if earlier and before:
            then = _with_removed(then, before, earlier)
        day, tally = _days(then, step.so_far.minutes - step.tally.minutes), step.tally
        entries = list(duties(then, step.carried_out, day))
        itemised, last, before = total(entries), day(max(1, step.periods)), then
        yield from entries
        usage, fixed = (
            tally.usage_cost - itemised.usage_cost,
            tally.fixed_cost - itemised.fixed_cost,
        )
        if not (_same(usage, 0) and _same(fixed, 0)):
            yield Entry(last, Item.NOT_ITEMISED, usage_cost=usage, fixed_cost=fixed)
        if not _same(tally.line_built, itemised.line):
            yield Entry(last, Item.LINE_CORRECTION, line=tally.line_built - itemised.line)
        yield from _damage(_as_burnt(then, step.carried_out), step.periods, tally.fire_cost, day)


def _inputs(fire: Incident, step: Step, minutes: float) -> Problem:
    """If they are lost, nothing of the step can be itemised."""
    with suppress(InputError):
        return read_bundle(fire.path / step.folder / "inputs", minutes).problem
    return replace(fire.problem, resources=(), start=step.start, period_minutes=minutes)


def _with_removed(then: Problem, before: Problem, earlier: Step) -> Problem:
    """One that left the roster after the solve still carried that plan out, at its old rates."""
    gone = (
        replace(r, state=State(fixed_cost_paid=True))
        if r.name in earlier.carried_out.timelines
        else r
        for r in window(before, earlier.periods, then.horizon).resources
        if r.name not in then.by_name
    )
    return replace(then, resources=(*then.resources, *gone))


def _to_come(briefing: Briefing, minutes_so_far: float) -> Iterator[Entry]:
    plan = briefing.result.plan
    problem, totals, day = plan.problem, plan.totals, _days(plan.problem, minutes_so_far)
    yield from duties(problem, plan.schedule, day)
    problem = _as_burnt(problem, plan.schedule)
    yield from _damage(problem, totals.containment_period or problem.horizon, totals.fire_cost, day)


def _as_burnt(problem: Problem, schedule: Schedule) -> Problem:
    """With the loss that is left, where line slows the fire."""
    if not problem.slowed:
        return problem
    line = [period.line_built for period in add_up(problem, schedule).periods]
    return problem.with_fire(loss=tuple(burn(problem, line).loss))


def _damage(
    problem: Problem, periods: int, amount: float, day: Callable[[int], str]
) -> Iterator[Entry]:
    """Shared among the periods as the forecast's loss is, since reports may have changed it."""
    losses = window(problem, 0, max(1, periods)).loss
    shares = losses if any(losses) else (1,)
    whole = fsum(shares)
    for period, share in enumerate(shares, 1):
        if amount and share:
            yield Entry(day(period), Item.DAMAGE, damage=amount * share / whole)


def _days(problem: Problem, minutes_before: float) -> Callable[[int], str]:
    """The date on which a period begins. With no start, days count from the first step."""

    @cache
    def day(period: int) -> str:
        if moment := problem.clock(period):
            return moment.date().isoformat()
        minutes = minutes_before + (period - 1) * problem.period_minutes
        return english("day {day}", day=int(minutes // 1440) + 1)

    return day


def _same(one: float, other: float) -> bool:
    return isclose(one, other, rel_tol=1e-9, abs_tol=1e-6)
