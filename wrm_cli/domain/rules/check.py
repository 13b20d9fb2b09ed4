"""The independent check of a whole schedule."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from wrm_cli.domain.problem import Phase, Problem, Resource
from wrm_cli.domain.problem.outlook import window
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.domain.rules import rules_of
from wrm_cli.domain.rules.interface import Breach, Breaches
from wrm_cli.domain.rules.totals import Totals, add_up, is_guard
from wrm_cli.domain.schedule import Activity, Schedule, Timeline
from wrm_cli.language import english, say


@dataclass(frozen=True)
class Violation:
    rule: str
    resource: str
    """For a group's limit, the resources that work in that period, joined by commas."""
    period: int
    message: str

    def __str__(self) -> str:
        return english(
            "{resource}, period {period}: {message} ({rule})",
            resource=self.resource,
            period=self.period,
            message=self.message,
            rule=self.rule,
        )


@dataclass(frozen=True)
class Check:
    violations: tuple[Violation, ...]
    totals: Totals

    @property
    def passed(self) -> bool:
        return not self.violations


def check(problem: Problem, schedule: Schedule) -> Check:
    """Find every rule that a schedule breaks, and compute its totals."""
    totals = add_up(problem, schedule)
    violations = (
        *_violations(problem, schedule, totals, partial(_in_a_plan, rules_of(problem).breaches)),
        *_at_each_fire(_work_after_containment, problem, schedule, totals),
    )
    return Check(violations, totals)


def broken_in_history(problem: Problem, done: Schedule) -> tuple[Violation, ...]:
    """Over several plans, a resource may be called back early, or work after the line closes."""
    breaches = rules_of(problem).breaches_in_history
    return tuple(_violations(problem, done, add_up(problem, done), breaches))


def broken_so_far(problem: Problem, done: Schedule, periods: int) -> tuple[Violation, ...]:
    """In the first periods of a plan, which goes on."""
    trips = max(map(problem.trip, problem.resources), default=0)
    length = periods if problem.rules.outlasts_forecast else max(problem.horizon, periods + trips)
    problem = window(problem, 0, max(1, length))
    breaches = partial(rules_of(problem).breaches_so_far, periods=periods)
    return tuple(_violations(problem, done, add_up(problem, done), breaches))


def _violations(
    problem: Problem, schedule: Schedule, totals: Totals, breaches: Breaches
) -> Iterator[Violation]:
    yield from _bad_rows(problem, schedule)
    for resource in problem.resources:
        for breach in breaches(problem, resource, schedule.timeline(resource.name)):
            yield Violation(breach.rule, resource.name, breach.period, breach.message)
    yield from _at_each_fire(_crowding, problem, schedule, totals)


def _at_each_fire(
    rule: Callable[[Problem, Schedule, Totals], Iterator[Violation]],
    problem: Problem,
    schedule: Schedule,
    totals: Totals,
) -> Iterator[Violation]:
    if problem.province is None:
        yield from rule(problem, schedule, totals)
        return
    from wrm_cli.domain.rules.by_fire import work_by_fire

    work = work_by_fire(schedule)
    for name, one in fires_of(problem).items():
        for violation in rule(one, work[name], totals.by_fire[name]):
            message = say("{breach}, at {fire}", breach=violation.message, fire=name)
            yield replace(violation, message=message)


def _bad_rows(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    for name, timeline in schedule.timelines.items():
        if name not in problem.by_name:
            yield Violation(
                "unknown_resource", name, min(timeline), english("is not in the bundle")
            )
    for (name, period), rows in Counter(row[:2] for row in schedule).items():
        if rows > 1:
            yield Violation(
                "one_activity", name, period, english("has {rows} activities at once", rows=rows)
            )


def _in_a_plan(
    breaches: Breaches, problem: Problem, resource: Resource, timeline: Timeline
) -> Iterator[Breach]:
    if resource.required and Activity.WORK not in timeline.values():
        yield Breach("required", 1, english("is required but never works"))
    yield from breaches(problem, resource, timeline)


def _crowding(problem: Problem, schedule: Schedule, totals: Totals) -> Iterator[Violation]:
    for group in problem.groups:
        for period, limit in zip(totals.periods, group.maximum, strict=True):
            if limit is not None and period.working[group.name] > limit:
                names = [
                    resource.name
                    for resource in problem.members(group.name)
                    if schedule.timeline(resource.name).get(period.period) is Activity.WORK
                ]
                message = english(
                    "{count} of group {name} work; the maximum is {limit}",
                    count=len(names),
                    name=group.name,
                    limit=limit,
                )
                yield Violation("group_maximum", ", ".join(names), period.period, message)


def _work_after_containment(
    problem: Problem, schedule: Schedule, totals: Totals
) -> Iterator[Violation]:
    if (end := totals.containment_period) is None or problem.fire.phase is Phase.CONTAINED:
        return
    later = (p for p in totals.periods[end:] if any(p.working.values()))
    late = {
        p.period
        for p in later
        if not (problem.confirms and is_guard(problem, p.working, p.period - end))
    }
    # In a province, another fire's forecast may be longer than this one's.
    late |= {t for _, t, does in schedule if t > problem.horizon and does is Activity.WORK}
    for name, timeline in schedule.timelines.items() if late else ():
        if works := [t for t, does in timeline.items() if does is Activity.WORK and t in late]:
            message = english("works after the fire is contained in period {end}", end=end)
            yield Violation("work_after_containment", name, works[0], message)
