"""A province through a step. The fleet is carried once, and each fire as a lone one would be."""

from collections.abc import Mapping
from dataclasses import replace
from math import fsum
from typing import NamedTuple

from wrm_cli.domain.errors import Finding
from wrm_cli.domain.plans.logbook import Logbook
from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.problem.outlook import assumed, window
from wrm_cli.domain.problem.sites import fires_of, with_fires
from wrm_cli.domain.rules.by_fire import bills_of, work_by_fire
from wrm_cli.domain.rules.call_off import states_after
from wrm_cli.domain.rules.check import broken_so_far
from wrm_cli.domain.schedule import Schedule
from wrm_cli.workflows.advance.one_fire import Followed, closure_of, follow_fire
from wrm_cli.workflows.advance.outcome import Closure, Outcome, Source, fought
from wrm_cli.workflows.advance.reckoning import ASSUMED_MINUTES
from wrm_cli.workflows.advance.release import released
from wrm_cli.workflows.advance.report import Report
from wrm_cli.workflows.course import Course
from wrm_cli.workflows.history import FireStep, Step, Tally, fire_digest


class Carried(NamedTuple):
    source: Source
    """Without the work that was still to come at fires that are taken as contained."""
    outcome: Outcome
    whole: Followed
    fires: dict[str, FireStep]


def follow_fires(
    problem: Problem, source: Source, periods: int, past: Step | None, report: Report
) -> Carried:
    before, planned = past.fires if past else {}, source
    closures, warnings = {}, list[Finding]()
    for name, own in _sources(source).items():
        line = before[name].so_far.line_built if name in before else 0
        closure, doubts = closure_of(own, periods, report.fires.get(name, Report()), line, name)
        warnings += doubts
        if closure:
            closures[name], source = closure, released(source, name, closure.called_off)
    done, fires = source.schedule.until(periods), fires_of(problem)
    # A fleet that has stood idle for months is checked only as far as it has rows.
    busy = min(periods, 1 + max((row.period for row in done), default=0))
    bills = _bills(source.problem, done, busy, (past and past.logs) or {})
    followed = {
        name: _follow(
            *(name, fires[name], own, periods, closures.get(name)),
            *(before.get(name), report.fires.get(name, Report()), bills.get(name, Tally())),
        )
        for name, own in _sources(source).items()
    }
    later = _moved_on(problem, periods, {name: each.problem for name, each in followed.items()})
    records = {name: each.record for name, each in followed.items()}
    tally = sum((record.tally for record in records.values()), bills.get("", Tally()))
    tally = replace(tally, minutes=periods * problem.period_minutes)
    outcome = Outcome(
        periods=periods,
        contained=False,
        tally=tally,
        still_open=None,
        done=done,
        states=states_after(source.problem, source.schedule, periods, source.recorded),
        violations=broken_so_far(source.problem, done, busy),
    )
    whole = Followed(
        problem=later,
        record=summed(later, tally, past.so_far if past else Tally()),
        as_planned=source == planned and all(each.as_planned for each in followed.values()),
        line_taken_off=fsum(each.line_taken_off for each in followed.values()),
        loss_taken_off=fsum(each.loss_taken_off for each in followed.values()),
        warnings=(*warnings, *(w for each in followed.values() for w in each.warnings)),
    )
    return Carried(source, outcome, whole, records)


def summed(later: Problem, tally: Tally, before: Tally) -> FireStep:
    """The record of a whole province."""
    return FireStep(
        contained=later.fire.phase is Phase.CONTAINED,
        tally=tally,
        so_far=before + tally,
        forecast_digest=None,
        fire_digest=fire_digest(later),
        course=Course(phase=later.fire.phase),
    )


def with_new_fire(
    step: Step, later: Problem, name: str, course: Course, so_far: Tally, digest: str | None = None
) -> Step:
    """The step that ends with this fire added. What it has cost until then counts in that step."""
    record = FireStep(
        contained=course.phase is Phase.CONTAINED,
        tally=so_far,
        so_far=so_far,
        forecast_digest=digest,
        fire_digest=fire_digest(fires_of(later)[name]),
        course=course,
    )
    brought = replace(so_far, minutes=0)
    whole = replace(summed(later, brought, step.so_far), tally=step.tally + brought)
    fires = {**step.fires, name: record}
    return replace(step, **vars(whole), fires=fires, expected=None, expected_cost=None)


def _sources(source: Source) -> dict[str, Source]:
    """Each fire's, with only the work that is done there."""
    work = work_by_fire(source.schedule)
    return {
        name: replace(source, problem=one, schedule=work[name])
        for name, one in fires_of(source.problem).items()
    }


def _follow(
    name: str,
    one: Problem,
    source: Source,
    periods: int,
    closure: Closure | None,
    past: FireStep | None,
    report: Report,
    bill: Tally,
) -> Followed:
    """A forecast that runs out is carried on, so that it does not stop the other fires' time."""
    was, burns, covered = one.fire.phase, closure.period if closure else periods, one.horizon
    done, table = source.schedule.until(periods), source.problem
    runs_out = was is not Phase.CONTAINED and not closure and periods > max(0, covered - 2)
    if runs_out:
        length = periods + one.periods_in(ASSUMED_MINUTES) + 1
        one, table = assumed(one, length), assumed(table, length)
    costly = min(burns, one.longest_guard) if was is Phase.CONTAINED else burns
    outcome = fought(table, done, costly, closure is not None)
    own = replace(
        outcome.tally,
        minutes=periods * one.period_minutes,
        usage_cost=bill.usage_cost,
        fixed_cost=bill.fixed_cost,
    )
    outcome = replace(outcome, periods=burns, tally=own)
    followed = follow_fire(one, source, outcome, past, report, name, ends_history=False)
    record = followed.record
    if closure:
        course = replace(record.course, phase_minutes=(periods - burns) * one.period_minutes)
        later = course.onto(followed.problem, record.so_far.line_built)
        return replace(followed, problem=later, record=replace(record, course=course))
    if not runs_out or record.course.phase is not Phase.BURNING:
        return followed
    doubts = [Finding("forecast_carried_on", name)] * (not report.forecast)
    doubts += [Finding("old_forecast_ran_out", name)] * (not doubts and periods > covered)
    return replace(followed, as_planned=False, warnings=(*doubts, *followed.warnings))


def _bills(problem: Problem, done: Schedule, periods: int, logs: Logbook) -> dict[str, Tally]:
    """A trip home that began in an earlier step still goes to the fire that was left."""
    assert problem.province is not None
    left = {
        name: [log.origin.fire, *(fire for _, fire in log.fires if fire)][-1]
        for name, log in logs.items()
    }
    left = {name: fire for name, fire in left.items() if fire in problem.province.by_name}
    long = replace(problem, fire=replace(problem.fire, perimeter_growth=(0,) * (periods + 1)))
    return {
        name: Tally(usage_cost=fsum(bill.usage), fixed_cost=fsum(bill.fixed))
        for name, bill in bills_of(long, done, left).items()
    }


def _moved_on(problem: Problem, periods: int, fires: Mapping[str, Problem]) -> Problem:
    length = max((one.horizon for one in fires.values()), default=1)
    later = window(replace(problem, province=None, resources=()), periods, length)
    return with_fires(replace(problem, groups=later.groups, start=later.start), fires)
