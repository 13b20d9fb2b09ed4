"""The independent check of a whole schedule."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from wrm_cli.domain import operational_rules
from wrm_cli.domain.problem import Problem, Resource, Rules
from wrm_cli.domain.rules import RULES, Breach
from wrm_cli.domain.schedule import Activity, Schedule, Timeline
from wrm_cli.domain.totals import Totals, add_up


@dataclass(frozen=True)
class Violation:
    rule: str
    resource: str
    """For a group's limit, the resources that work in that period, joined by commas."""
    period: int
    message: str

    def __str__(self) -> str:
        return f"{self.resource}, period {self.period}: {self.message} ({self.rule})"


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
    violations = [
        *_bad_rows(problem, schedule),
        *(
            Violation(breach.rule, resource.name, breach.period, breach.message)
            for resource in problem.resources
            for breach in _breaches(problem, resource, schedule.timeline(resource.name))
        ),
        *_crowding(problem, schedule, totals),
        *_work_after_containment(schedule, totals),
    ]
    return Check(tuple(violations), totals)


def _bad_rows(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    for name, timeline in schedule.timelines.items():
        if name not in problem.by_name:
            yield Violation("unknown_resource", name, min(timeline), "is not in the bundle")
    for (name, period), rows in Counter(row[:2] for row in schedule).items():
        if rows > 1:
            yield Violation("one_activity", name, period, f"has {rows} activities at once")


def _breaches(problem: Problem, resource: Resource, timeline: Timeline) -> Iterator[Breach]:
    if resource.required and Activity.WORK not in timeline.values():
        yield Breach("required", 1, "is required but never works")
    if problem.rules is Rules.OPERATIONAL:
        yield from operational_rules.breaches(problem, resource, timeline)
        return
    horizon = problem.horizon
    owed = min(resource.state.periods_to_base or 0, horizon)
    if timeline == dict.fromkeys(range(1, owed + 1), Activity.TRAVEL):
        # Unused, or going straight home: no limit can forbid a resource that.
        return
    if not timeline:
        yield Breach("trip_home", 1, f"is dropped without {owed} period(s) of travel home")
        return
    for rule in RULES:
        yield from rule(resource, timeline, horizon)


def _crowding(problem: Problem, schedule: Schedule, totals: Totals) -> Iterator[Violation]:
    for group in problem.groups:
        for period, limit in zip(totals.periods, group.maximum, strict=True):
            if limit is not None and period.working[group.name] > limit:
                names = [
                    resource.name
                    for resource in problem.members(group.name)
                    if schedule.timeline(resource.name).get(period.period) is Activity.WORK
                ]
                message = f"{len(names)} of group {group.name} work; the maximum is {limit}"
                yield Violation("group_maximum", ", ".join(names), period.period, message)


def _work_after_containment(schedule: Schedule, totals: Totals) -> Iterator[Violation]:
    if (end := totals.containment_period) is None:
        return
    for name, timeline in schedule.timelines.items():
        late = [t for t, activity in timeline.items() if activity is Activity.WORK and t > end]
        if late and late[0] <= len(totals.periods):
            message = f"works after the fire is contained in period {end}"
            yield Violation("work_after_containment", name, late[0], message)
