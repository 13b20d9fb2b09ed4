"""What each resource does in each period."""

from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from itertools import groupby
from typing import NamedTuple, Self


class Activity(StrEnum):
    WORK = "work"
    TRAVEL = "travel"
    REST = "rest"
    WAIT = "wait"


Timeline = Mapping[int, Activity]
"""One resource's periods on duty, in order."""


class Route(dict[int, Activity]):
    """A timeline in a province."""

    def __init__(self, rows: Timeline, fires: Mapping[int, str]) -> None:
        super().__init__(rows)
        self.fires = fires
        """By period, where it is or is bound. A trip home has none."""

    def __eq__(self, other: object) -> bool:
        return super().__eq__(other) and self.fires == getattr(other, "fires", {})

    def __ne__(self, other: object) -> bool:
        return not self == other


def fire_in(timeline: Timeline, period: int) -> str:
    return timeline.fires.get(period, "") if isinstance(timeline, Route) else ""


def routed(rows: Mapping[int, tuple[Activity, str]]) -> Timeline:
    """From each period's activity and fire."""
    timeline = {period: rows[period][0] for period in sorted(rows)}
    fires = {period: rows[period][1] for period in timeline if rows[period][1]}
    return Route(timeline, fires) if fires else timeline


def with_places(timeline: Timeline, shift: int = 0) -> dict[int, tuple[Activity, str]]:
    """What `routed` takes, so many periods later."""
    return {t + shift: (does, fire_in(timeline, t)) for t, does in timeline.items()}


def part(timeline: Timeline, last: int) -> Timeline:
    return routed({t: row for t, row in with_places(timeline).items() if t <= last})


class Posting(NamedTuple):
    resource: str
    period: int
    fire: str


class Assignment(NamedTuple):
    resource: str
    period: int
    activity: Activity


@dataclass(frozen=True)
class Schedule:
    """Any set of assignments, whether or not it keeps the rules, sorted by name and period."""

    assignments: tuple[Assignment, ...] = ()
    places: tuple[Posting, ...] = ()
    """In a province, the fire of each row that has one. Its timelines are then routes."""

    @classmethod
    def of(cls, timelines: Mapping[str, Timeline]) -> Self:
        rows = (
            Assignment(name, period, activity)
            for name, timeline in timelines.items()
            for period, activity in timeline.items()
        )
        routes = ((name, route) for name, route in timelines.items() if isinstance(route, Route))
        places = (Posting(name, *place) for name, route in routes for place in route.fires.items())
        return cls.from_rows(rows, places)

    @classmethod
    def from_rows(cls, rows: Iterable[Assignment], places: Iterable[Posting] = ()) -> Self:
        return cls(tuple(sorted(rows)), tuple(sorted(places)))

    @cached_property
    def timelines(self) -> Mapping[str, Timeline]:
        """The timeline of each resource that is on duty at some point."""
        timelines: dict[str, dict[int, Activity]] = {}
        for name, period, activity in sorted(self.assignments):
            timelines.setdefault(name, {})[period] = activity
        for name, own in groupby(self.places, lambda place: place.resource):
            timelines[name] = Route(timelines[name], {place.period: place.fire for place in own})
        return timelines

    def only(self, resources: Container[str]) -> Self:
        rows = (row for row in self if row.resource in resources)
        return self.from_rows(rows, (at for at in self.places if at.resource in resources))

    def timeline(self, resource: str) -> Timeline:
        return self.timelines.get(resource, {})

    def until(self, period: int) -> Self:
        """Periods 1 to `period`."""
        rows = (row for row in self if row.period <= period)
        return self.from_rows(rows, (at for at in self.places if at.period <= period))

    def after(self, period: int) -> Self:
        """What follows `period`, renumbered from 1."""
        later = (row for row in self if row.period > period)
        places = (at for at in self.places if at.period > period)
        return self.from_rows(
            (row._replace(period=row.period - period) for row in later),
            (at._replace(period=at.period - period) for at in places),
        )

    def __iter__(self) -> Iterator[Assignment]:
        return iter(self.assignments)
