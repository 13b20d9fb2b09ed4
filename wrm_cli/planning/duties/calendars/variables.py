"""The variables that choose one kind's duties."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from wrm_cli.planning.duties.calendars.table import CalendarTable
from wrm_cli.planning.duties.interface import Duty, Variables
from wrm_cli.planning.solvers.model import Answer, Model, Terms, Variable, times


class Pick(NamedTuple):
    calendar: int
    last: int


class Chains(Variables):
    """For each calendar and last period, how many follow that calendar at least that far."""

    presence: dict[int, Terms]

    def __init__(self, model: Model, table: CalendarTable, kind: int, picks: list[Pick]) -> None:
        self.kind, self._table = kind, table
        self.count = int(table.fleet.count[kind])
        self.priority = 3 if table.is_interval[kind] else 1
        self.presence, self.sent, self.returns = defaultdict(list), [], []
        self._chosen: dict[Pick, Terms] = {}
        self._add(model, picks)

    def _variable(self, model: Model, name: str) -> Variable:
        return model.variable(name, self.count, priority=self.priority)

    def _add(self, model: Model, picks: list[Pick]) -> None:
        for calendar, alike in groupby(picks, lambda pick: pick.calendar):
            shifts, before = self._table.calendars[calendar].shifts, None
            for pick in alike:
                stays = self._variable(model, f"stays_{self.kind}_{calendar}_{pick.last}")
                self._chosen[pick] = [(stays, 1)]
                if before is None:
                    self.sent.append((stays, 1))
                else:
                    self._chosen[before].append((stays, -1))
                    model.require(self._chosen[before], ">=", 0)
                since = before.last + 1 if before else 1
                self.returns += [(stays, 1) for t, _ in shifts[1:] if since <= t <= pick.last]
                for first, last in shifts:
                    for period in range(max(first, since), min(last, pick.last) + 1):
                        self.presence[period].append((stays, 1))
                before = pick

    def cost(self) -> Terms:
        """Beyond what it costs to leave them all idle."""
        table, fleet, terms = self._table, self._table.fleet, []
        for (calendar, last), chosen in self._chosen.items():
            cost = table.calendar_cost[calendar] + fleet.period_cost[self.kind] * last
            terms += times(chosen, float(cost - fleet.idle_cost[self.kind]))
        return terms

    def ending(self, period: int) -> Terms:
        return [t for pick, chosen in self._chosen.items() if pick.last == period for t in chosen]

    def duties(self, answer: Answer) -> Iterator[Duty]:
        for pick, chosen in self._chosen.items():
            if taken := answer.total(chosen):
                yield from [self._table.duty(*pick)] * taken

    def listed(self) -> Iterator[tuple[Duty, Terms]]:
        return ((self._table.duty(*pick), chosen) for pick, chosen in self._chosen.items())


class Intervals(Chains):
    """For a kind that never rests: how many have begun work, and ended it, by each period.

    The first to begin is the first to end, which keeps the daily limit if any pairing does.
    """

    def _add(self, model: Model, picks: list[Pick]) -> None:
        shift = {calendar: self._table.calendars[calendar].shifts[0] for calendar, _ in picks}
        self._calendars = {first: calendar for calendar, (first, _) in shift.items()}
        self._begun = begun = self._count_of(model, "begun", set(self._calendars))
        self._ended = ended = self._count_of(model, "ended", {pick.last for pick in picks})
        first, end = begun.periods[0], ended.periods[-1]
        self.sent = begun.by(end)
        model.require([*begun.by(end), *times(ended.by(end), -1)], "==", 0)
        for last in ended.periods:
            if last < begun.periods[-1]:
                model.require([*begun.by(last), *times(ended.by(last), -1)], ">=", 0)
        for start, limit in shift.values():
            if limit < end:
                model.require([*ended.by(limit), *times(begun.by(start), -1)], ">=", 0)
        for period in range(first, end + 1):
            self.presence[period] = [*begun.by(period), *times(ended.by(period - 1), -1)]

    def _count_of(self, model: Model, name: str, periods: set[int]) -> "_Count":
        variables = {t: self._variable(model, f"{name}_{self.kind}_{t}") for t in sorted(periods)}
        return _Count(model, variables)

    def cost(self) -> Terms:
        table, fleet, terms = self._table, self._table.fleet, []
        for first, calendar in self._calendars.items():
            cost = table.calendar_cost[calendar] - fleet.idle_cost[self.kind]
            terms += times(self._begun.at(first), float(cost))
        for last in self._ended.periods:
            terms += times(self._ended.at(last), float(fleet.period_cost[self.kind] * last))
        return terms

    def ending(self, period: int) -> Terms:
        return self._ended.at(period)

    def duties(self, answer: Answer) -> Iterator[Duty]:
        for first, last in zip(self._begun.each(answer), self._ended.each(answer), strict=False):
            yield self._table.duty(self._calendars[first], last)


class _Count:
    """A running count that can rise only in the given periods."""

    def __init__(self, model: Model, by_period: dict[int, Variable]) -> None:
        self.periods, self._variables = list(by_period), list(by_period.values())
        for earlier, later in pairwise(self._variables):
            model.require([(later, 1), (earlier, -1)], ">=", 0)

    def by(self, period: int) -> Terms:
        index = bisect_right(self.periods, period)
        return [(self._variables[index - 1], 1)] if index else []

    def at(self, period: int) -> Terms:
        return [*self.by(period), *times(self.by(period - 1), -1)]

    def each(self, answer: Answer) -> list[int]:
        return [period for period in self.periods for _ in range(answer.total(self.at(period)))]
