"""A fire, its fleet and the regulations, together."""

from dataclasses import dataclass, fields, replace
from datetime import datetime
from enum import StrEnum
from functools import cached_property, wraps
from math import ceil, fsum
from typing import Any, Final, Generic, Literal, Self, TypeVar

from wrm_cli.domain.problem.clock import after
from wrm_cli.domain.problem.fire import Fire, Phase
from wrm_cli.domain.problem.fleet import Group, Resource
from wrm_cli.domain.problem.province import Province

_T = TypeVar("_T")

BASE: Final = "base"
Place = Fire | Literal["base"]
"""A fire, or a resource's own base."""


class Rules(StrEnum):
    """Names a set of rules, as docs/model.md states them. `rules.rules_of` gives its logic."""

    PAPER = "paper"
    OPERATIONAL = "operational"

    @property
    def has_days(self) -> bool:
        """Whether resources make many sorties, with working hours, daily rests and reliefs."""
        return self is Rules.OPERATIONAL

    @property
    def outlasts_forecast(self) -> bool:
        """Whether trips home may follow the forecast's end, and a plan may look beyond it."""
        return self is Rules.OPERATIONAL


class Containment(StrEnum):
    """What makes a fire contained."""

    ASSUMED = "assumed"
    """The plan's own reckoning."""
    CONFIRMED = "confirmed"
    """Only a report from the field. It needs the operational rules."""


class _OfTheFire(Generic[_T]):
    """An attribute of a problem that is read from its fire."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, problem: "Problem", owner: type) -> _T:
        value: _T = getattr(problem.fire, self._name) if problem else self  # type: ignore[assignment]
        return value


def _taking_fire_fields(cls: type[_T]) -> type[_T]:
    """Lets `Problem(...)` and `replace` take the fire's fields too, as the Python API promises."""
    init, names = cls.__init__, [field.name for field in fields(Fire)]

    @wraps(init)
    def with_fire_fields(self: _T, **values: Any) -> None:
        if own := {name: values.pop(name) for name in names if name in values}:
            values["fire"] = replace(values["fire"], **own) if "fire" in values else Fire(**own)
        init(self, **values)

    cls.__init__ = with_fire_fields  # type: ignore[method-assign,assignment]
    return cls


@_taking_fire_fields
@dataclass(frozen=True, kw_only=True)
class Problem:
    """Everything a plan depends on. Every resource's group is among `groups`."""

    resources: tuple[Resource, ...]
    groups: tuple[Group, ...]
    fire: Fire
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
    safety_margin: float = 0
    """The plan should contain a fire that grows this much faster: 0.3 is 30%."""
    containment: Containment = Containment.ASSUMED
    learning: bool = True
    """Under the operational rules, correct the forecast by the pace that reports show."""
    line_slows_fire: bool = False
    """Under the operational rules, only the open share of the perimeter grows and does damage."""
    province: Province | None = None
    """For several fires, or none. `fire` is then their sum; see `sites`."""
    sun: tuple[float, float] | None = None
    """The place whose daylight the groups keep, if that is not the fire's."""

    perimeter_growth = _OfTheFire[tuple[float, ...]]()
    perimeter = _OfTheFire[tuple[float, ...]]()
    loss = _OfTheFire[tuple[float, ...]]()
    latitude = _OfTheFire[float | None]()
    longitude = _OfTheFire[float | None]()
    opening_growth = _OfTheFire[float]()
    line_in_place = _OfTheFire[bool]()
    ignition = _OfTheFire[int]()

    def with_fire(self, **changes: Any) -> Self:
        return replace(self, fire=replace(self.fire, **changes))

    def travel(self, resource: Resource, origin: Place, destination: Place) -> int:
        """The periods that a trip takes. The first trip out is part of the resource's position."""
        return 0 if origin is destination else resource.travel_periods

    def trip(self, resource: Resource) -> int:
        """From the fire to its base, or back."""
        return self.travel(resource, self.fire, BASE)

    @property
    def confirms(self) -> bool:
        return self.containment == Containment.CONFIRMED and self.rules.has_days

    @property
    def slowed(self) -> bool:
        """Whether line slows the fire."""
        return self.line_slows_fire and self.rules.has_days

    @property
    def hour(self) -> int:
        """The periods that begin within an hour."""
        return self.periods_in(60)

    def periods_in(self, minutes: float) -> int:
        """Rounded up."""
        return ceil(minutes / self.period_minutes - 1e-9)

    @property
    def longest_guard(self) -> int:
        """In periods, among all groups."""
        return max(map(self.guard_periods, self.groups), default=0)

    def guard_periods(self, group: Group) -> int:
        """For how many more its guard stays, once the fire is contained."""
        since = self.fire.phase_minutes if self.fire.phase is Phase.CONTAINED else 0
        if not group.guard or (self.fire.phase is Phase.CONTAINED and not self.confirms):
            return 0
        return max(0, self.periods_in(group.guard.minutes - since))

    @property
    def horizon(self) -> int:
        return len(self.perimeter_growth)

    @property
    def periods(self) -> range:
        return range(1, self.horizon + 1)

    @cached_property
    def by_name(self) -> dict[str, Resource]:
        return {resource.name: resource for resource in self.resources}

    @cached_property
    def dearest(self) -> float:
        """No plan costs more."""
        late = self.rules.outlasts_forecast
        periods = ((r, self.horizon + late * self.trip(r)) for r in self.resources)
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
