"""What each resource does in each period."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple, Self


class Activity(StrEnum):
    WORK = "work"
    TRAVEL = "travel"
    REST = "rest"
    WAIT = "wait"


Timeline = Mapping[int, Activity]
"""One resource's periods on duty, in order."""


class Assignment(NamedTuple):
    resource: str
    period: int
    activity: Activity


@dataclass(frozen=True)
class Schedule:
    """Any set of assignments, whether or not it keeps the rules, sorted by name and period."""

    assignments: tuple[Assignment, ...] = ()

    @classmethod
    def of(cls, timelines: Mapping[str, Timeline]) -> Self:
        return cls.from_rows(
            Assignment(name, period, activity)
            for name, timeline in timelines.items()
            for period, activity in timeline.items()
        )

    @classmethod
    def from_rows(cls, rows: Iterable[Assignment]) -> Self:
        return cls(tuple(sorted(rows)))

    @cached_property
    def timelines(self) -> Mapping[str, Timeline]:
        """The timeline of each resource that is on duty at some point."""
        timelines: dict[str, dict[int, Activity]] = {}
        for name, period, activity in sorted(self.assignments):
            timelines.setdefault(name, {})[period] = activity
        return timelines

    def timeline(self, resource: str) -> Timeline:
        return self.timelines.get(resource, {})

    def until(self, period: int) -> Self:
        """Periods 1 to `period`."""
        return self.from_rows(row for row in self if row.period <= period)

    def after(self, period: int) -> Self:
        """What follows `period`, renumbered from 1."""
        later = (row for row in self if row.period > period)
        return self.from_rows(row._replace(period=row.period - period) for row in later)

    def __iter__(self) -> Iterator[Assignment]:
        return iter(self.assignments)
