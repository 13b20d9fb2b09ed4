"""A province's plan as each of its fires sees it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import IntEnum, auto
from math import fsum, inf
from typing import NamedTuple

from wrm_cli.domain.plans.hold import last_at_fire
from wrm_cli.domain.plans.plan import Plan, once_per_plan
from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.domain.rules.totals import Totals
from wrm_cli.domain.schedule import Activity, Assignment, Schedule, fire_in


@dataclass(frozen=True, kw_only=True)
class Share(Plan):
    """One fire's part of a checked plan, for what reads a plan of one fire. It has no trips."""

    own: Totals = field(repr=False)
    present: Schedule = field(repr=False)
    """As planned until its line closes, and from then on as ordered."""

    def __post_init__(self) -> None:
        vars(self).update(totals=self.own, ordered=self.present)


class Prospect(IntEnum):
    """The worst first."""

    OPEN = auto()
    """Nothing that is planned closes its line."""
    OVERDUE = auto()
    PROJECTED = auto()
    """Its line closes after its forecast ends, on assumed growth."""
    CLOSES = auto()
    CONTAINED = auto()
    """Before this plan."""


class End(NamedTuple):
    prospect: Prospect
    closes: int = 0
    """The period in which its line closes, as forecast."""
    contained: int = 0
    """And its containment period, which is later at a margin."""
    missing: float = 0
    """For an open fire, the line that it lacks as its forecast ends."""


class KeptBack(NamedTuple):
    """The plan counts on it elsewhere, but it holds where it is unless a report comes."""

    resource: str
    fire: str
    leaves: int
    """The period in which it would have to set off."""
    onward: str
    due: int
    """Its first period there."""


@once_per_plan
def shares_of(plan: Plan) -> dict[str, Share]:
    """By name, for each fire and sector. Empty for a plan of one fire."""
    if not (fires := fires_of(plan.problem)):
        return {}
    planned, ordered = _at_fires(plan.whole.schedule), _at_fires(plan.ordered)

    def share(name: str, source: Plan, projection: Share | None = None) -> Share:
        one, closes = fires_of(source.problem)[name], plan.closings.get(name, inf)
        present = [row for row in planned[name] if row.period <= closes]
        present += [row for row in ordered[name] if row.period > closes]
        rows = Schedule.from_rows(row for row in planned[name] if row.period <= one.horizon)
        own = source.totals.by_fire[name]
        return Share(one, rows, projection, own=own, present=Schedule.from_rows(present))

    def ahead(name: str) -> Share | None:
        longer = fires_of(plan.whole.problem)[name].horizon > fires[name].horizon
        burns_on = not plan.totals.by_fire[name].contained
        return share(name, plan.whole) if longer and burns_on else None

    return {name: share(name, plan, ahead(name)) for name in fires}


def ends_of(problem: Problem, totals: Totals, ahead: Totals | None = None) -> dict[str, End]:
    """Of each fire and sector. `ahead` are the totals of a projection."""

    def end(one: Problem, own: Totals, whole: Totals) -> End:
        if (phase := one.fire.phase) is not Phase.BURNING:
            return End(Prospect.OVERDUE if phase is Phase.OVERDUE else Prospect.CONTAINED)
        for prospect, some in ((Prospect.CLOSES, own), (Prospect.PROJECTED, whole)):
            if period := some.containment_period:
                return End(prospect, some.line_closes or period, period)
        return End(Prospect.OPEN, missing=max(0, own.perimeter - own.line_built))

    return {
        name: end(one, totals.by_fire[name], (ahead or totals).by_fire[name])
        for name, one in fires_of(problem).items()
    }


def together(ends: Iterable[End]) -> End:
    """A fire is no further on than the last of its sectors."""
    prospects, closes, contained, missing = zip(End(Prospect.CONTAINED), *ends, strict=True)
    if (worst := min(prospects)) < Prospect.PROJECTED:
        return End(worst, missing=fsum(missing))
    return End(worst, max(closes), max(contained))


def whole_ends(problem: Problem, totals: Totals, ahead: Totals | None = None) -> dict[str, End]:
    """Of each fire, with its sectors taken together."""
    ends = ends_of(problem, totals, ahead)
    wholes = problem.province.wholes if problem.province else {}
    return {name: together(ends[site.name] for site in sites) for name, sites in wholes.items()}


@once_per_plan
def kept_back(plan: Plan) -> list[KeptBack]:
    return list(_kept_back(plan)) if plan.problem.province and plan.closings else []


def _kept_back(plan: Plan) -> Iterator[KeptBack]:
    for name, planned in plan.whole.schedule.timelines.items():
        ordered = plan.ordered.timeline(name)
        there = [t for t, does in planned.items() if does in (Activity.WORK, Activity.WAIT)]
        if lost := [t for t in there if fire_in(ordered, t) != fire_in(planned, t)]:
            leaves = max(t for t in there if t < lost[0]) + 1
            stays_at = fire_in(ordered, last_at_fire(ordered))
            yield KeptBack(name, stays_at, leaves, fire_in(planned, lost[0]), lost[0])


def _at_fires(schedule: Schedule) -> dict[str, list[Assignment]]:
    rows = defaultdict(list)
    for name, period, fire in schedule.places:
        if (does := schedule.timeline(name)[period]) in (Activity.WORK, Activity.WAIT):
            rows[fire].append(Assignment(name, period, does))
    return rows
