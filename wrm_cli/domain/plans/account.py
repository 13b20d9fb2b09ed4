"""What a fire has cost, for each resource and day."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from enum import StrEnum
from itertools import accumulate, pairwise
from math import fsum
from typing import NamedTuple

from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.problem.outlook import window
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.domain.rules import rules_of
from wrm_cli.domain.schedule import Activity, Schedule, fire_in


class Item(StrEnum):
    RESOURCE = "resource"
    NOT_ITEMISED = "not_itemised"
    """Spending that a step counted, and that the rates in its inputs do not explain."""
    LINE_CORRECTION = "line_correction"
    """The line that holds, less the line that the resources' rates give."""
    DAMAGE = "damage"


class Entry(NamedTuple):
    day: str
    item: Item
    resource: str = ""
    group: str = ""
    hours: float = 0
    """On duty, and paid."""
    work_hours: float = 0
    line: float = 0
    usage_cost: float = 0
    fixed_cost: float = 0
    damage: float = 0
    fire: str = ""
    """In a province. A trip home that began before its step belongs to none."""

    @property
    def spending(self) -> float:
        return self.usage_cost + self.fixed_cost


_FIGURES = slice(Entry._fields.index("hours"), Entry._fields.index("fire"))


class Account(NamedTuple):
    spent: list[Entry]
    to_come: list[Entry] | None
    """By the plan. None if there is none."""


def duties(problem: Problem, schedule: Schedule, day: Callable[[int], str]) -> Iterator[Entry]:
    """An entry for each paid period of each resource that the problem knows."""
    problem = window(problem, 0, max([1, *(row.period for row in schedule)]))
    hours, pays_for_rest = problem.period_minutes / 60, rules_of(problem).pays_for_rest
    fires = fires_of(problem)
    for resource in problem.resources:
        fixed = 0 if resource.state.fixed_cost_paid else resource.fixed_cost
        timeline, fire = schedule.timeline(resource.name), resource.state.fire
        for period, does in timeline.items():
            if does is Activity.REST and not pays_for_rest:
                continue
            works, fire = does is Activity.WORK, fire_in(timeline, period) or fire
            one = fires.get(fire, problem)
            builds = works and one.fire.phase is not Phase.CONTAINED
            line = one.by_name[resource.name].line_in(period) * builds
            figures = hours, hours * works, line, resource.period_cost, fixed
            yield Entry(
                day(period), Item.RESOURCE, resource.name, resource.group, *figures, fire=fire
            )
            fixed = 0


def total(entries: Iterable[Entry], like: Entry | None = None) -> Entry:
    """Their figures added up, under the day, item and names of `like`."""
    sums = map(fsum, zip(*(entry[_FIGURES] for entry in entries), strict=True))
    figures = dict(zip(Entry._fields[_FIGURES], sums, strict=False))
    return _labels(like or Entry("", Item.RESOURCE))._replace(**figures)  # type: ignore[arg-type]


def merged(entries: Iterable[Entry]) -> list[Entry]:
    """One for each day, item, resource and fire, in whole cents that add up to the true totals."""
    alike: dict[object, list[Entry]] = defaultdict(list)
    for entry in entries:
        alike[_labels(entry)].append(entry)
    rows = [total(same, same[0]) for same in alike.values()]
    rows.sort(key=lambda row: (len(row.day), row.day, list(Item).index(row.item)))
    spending = _in_cents(cost for row in rows for cost in (row.fixed_cost, row.usage_cost))
    damage = _in_cents(row.damage for row in rows)
    return [
        row._replace(fixed_cost=next(spending), usage_cost=next(spending), damage=next(damage))
        for row in rows
    ]


def _labels(entry: Entry) -> Entry:
    return Entry(entry.day, entry.item, entry.resource, entry.group, fire=entry.fire)


def _in_cents(amounts: Iterable[float]) -> Iterator[float]:
    """Rounds the running total, so that the errors do not add up."""
    so_far = (round(amount, 2) for amount in accumulate(amounts, initial=0.0))
    return (round(after - before, 2) for before, after in pairwise(so_far))
