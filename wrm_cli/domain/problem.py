"""A fire and the fleet that can fight it.

Times are whole periods, numbered from 1. A per-period tuple holds period t at index t - 1.
"""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from functools import cached_property
from itertools import accumulate
from math import fsum
from typing import Literal

from wrm_cli.domain.clock import after


class Rules(StrEnum):
    """What a resource may do. docs/model.md states both sets."""

    PAPER = "paper"
    OPERATIONAL = "operational"


Hours = tuple[int, int] | Literal["daylight"]
"""The minutes after midnight at which a working day opens and closes. It may run past midnight."""


@dataclass(frozen=True, kw_only=True)
class State:
    """Where a resource stands when period 1 begins."""

    on_this_fire: bool = False
    on_other_fire: bool = False
    arrival_periods: int = 0
    periods_since_rest: int = 0
    """Time since its last complete rest, including `rest_taken`."""
    rest_taken: int = 0
    used_today: int = 0

    fixed_cost_paid: bool = False
    periods_to_base: int | None = None
    """For a resource on this fire, the travel it owes before it can rest or be released.

    At most its `travel_periods`. None leaves it as in the paper: it can be dropped for nothing.
    """
    rest_due: int = 0
    """For a released resource, the periods until it is rested and can be sent again."""
    off_duty_periods: int = 0
    """How long it has been off duty, towards the restart of its daily limit."""
    day_span: int | None = None
    """The periods since its day's first departure. None is as few as the rest allows."""

    available_from: int = 1
    """The first period in which it may be on duty."""
    available_until: int | None = None
    """The last period in which it may be on duty, its trip home included."""
    withdrawn: bool = False


@dataclass(frozen=True, kw_only=True)
class Resource:
    """One aircraft, engine or brigade."""

    name: str
    group: str
    line_rate: float
    fixed_cost: float
    period_cost: float
    travel_periods: int
    max_work_periods: int
    rest_periods: int
    """Zero means that it has no rest rule."""
    max_daily_periods: int
    state: State = State()
    efficiency: tuple[float, ...] = ()
    """One value per period, or empty when all are 1."""
    required: bool = False
    """It must work in at least one period. A what-if, never read from a bundle."""

    def line_in(self, period: int) -> float:
        """The line it builds by working in this period."""
        return self.line_rate * self.efficiency[period - 1] if self.efficiency else self.line_rate


@dataclass(frozen=True, kw_only=True)
class Group:
    """How many of a kind of resource should, and may, work in each period."""

    name: str
    minimum: tuple[int, ...]
    maximum: tuple[int | None, ...]
    """None is no limit."""
    hours: Hours | None = None
    """When its sorties may be. This and what follows count only under the operational rules."""
    daily_rest_minutes: float | None = None
    """In place of the problem's."""
    max_span_minutes: float | None = None
    """From a day's first departure to its last return."""


@dataclass(frozen=True, kw_only=True)
class Problem:
    """Everything a plan depends on. Every resource's group is among `groups`."""

    resources: tuple[Resource, ...]
    groups: tuple[Group, ...]
    perimeter_growth: tuple[float, ...]
    """Period 1 holds the whole perimeter so far; later periods hold increments."""
    loss: tuple[float, ...]
    period_minutes: float = 10
    start: datetime | None = None
    shortfall_penalty: float | None = None
    """The price of one missing resource for one period. None ranks shortfall before cost."""
    daily_rest_minutes: float | None = None
    """Unbroken time off duty after which the daily limit restarts. None is never."""
    length_unit: str = "km"
    """A label, empty when unknown. So is `currency`."""
    currency: str = "EUR"
    rules: Rules = Rules.PAPER
    lookahead_hours: float = 24
    """How far from now a plan provides for a fire that the forecast does not see contained."""
    latitude: float | None = None
    longitude: float | None = None
    safety_margin: float = 0
    """The plan should contain a fire that grows this much faster: 0.3 is 30%."""
    opening_growth: float = field(default=0, compare=False)
    """The part of period 1's perimeter that is known to grow within that period."""
    line_in_place: bool = field(default=False, compare=False)
    """Earlier steps built line, so a perimeter of 0 is a fire that it holds. From the history."""

    @property
    def horizon(self) -> int:
        return len(self.perimeter_growth)

    @property
    def periods(self) -> range:
        return range(1, self.horizon + 1)

    @cached_property
    def perimeter(self) -> tuple[float, ...]:
        """The whole perimeter at the end of each period."""
        return tuple(accumulate(self.perimeter_growth))

    @cached_property
    def ignition(self) -> int:
        """The first period in which there is a fire to contain."""
        burning = (t for t, length in enumerate(self.perimeter_growth, 1) if length)
        return 1 if self.line_in_place else next(burning, 1)

    @cached_property
    def by_name(self) -> dict[str, Resource]:
        return {resource.name: resource for resource in self.resources}

    @cached_property
    def dearest(self) -> float:
        """No plan costs more."""
        late = self.rules is Rules.OPERATIONAL  # Then a trip home may follow the forecast.
        periods = ((r, self.horizon + late * r.travel_periods) for r in self.resources)
        fleet = fsum(r.fixed_cost + r.period_cost * most for r, most in periods)
        return fleet + fsum(self.loss)

    @cached_property
    def longest_line(self) -> float:
        """No plan builds more."""
        return fsum(r.line_rate * sum(r.efficiency or [self.horizon]) for r in self.resources)

    def penalty(self, contained: bool) -> float | None:
        """None if shortfall ranks first, as it also does at a price that nothing can outweigh.

        Adding so large a price to a cost would only drown the cost in rounding error.
        """
        penalty, most = self.shortfall_penalty, self.dearest if contained else self.longest_line
        return None if penalty is None or penalty > most else penalty

    def group_of(self, resource: Resource) -> Group:
        return self._groups[resource.group]

    @cached_property
    def _groups(self) -> dict[str, Group]:
        return {group.name: group for group in self.groups}

    def members(self, group: str) -> tuple[Resource, ...]:
        return tuple(resource for resource in self.resources if resource.group == group)

    def clock(self, period: int) -> datetime | None:
        """When this period begins, if the problem has a start. It ends at `clock(period + 1)`.

        It goes by elapsed time, so summer time neither adds nor loses a period.
        """
        if self.start is None:
            return None
        return after(self.start, (period - 1) * self.period_minutes)
