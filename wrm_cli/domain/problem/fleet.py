"""The aircraft, engines and brigades, and the limits on each group of them."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, Self

Hours = tuple[int, int] | Literal["daylight"]
"""The minutes after midnight at which a working day opens and closes. It may run past midnight."""


@dataclass(frozen=True, kw_only=True)
class State:
    """A resource's row of the initial state. `position.position_of` reads where it is from it."""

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
    on_its_way: bool = False
    """It is due at this fire, with no travel to go, but has not been seen there yet."""
    home_in: int = 0
    """For a released resource, the periods until it is home. That trip is already counted."""

    available_from: int = 1
    """The first period in which it may be on duty."""
    available_until: int | None = None
    """The last period in which it may be on duty, its trip home included."""
    withdrawn: bool = False
    sorties_today: int = 0
    """Begun in its present day, one under way included. Kept only where a rule needs it."""
    fire: str = ""
    """In a province, where it is or is bound. It takes the place of the first two fields."""

    def later(self, periods: int) -> Self:
        """With its availability counted from that many periods on."""
        until = self.available_until
        return replace(
            self,
            available_from=max(1, self.available_from - periods),
            available_until=None if until is None else max(0, until - periods),
        )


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
    base: str = ""
    """In a province, in place of `travel_periods`. So are the two that follow."""
    speed: float | None = None
    """In km an hour."""
    turnout_minutes: float = 0
    """From an order to setting off. It counts as part of a trip from its base."""

    def line_in(self, period: int) -> float:
        """The line it builds by working in this period."""
        return self.line_rate * self.efficiency[period - 1] if self.efficiency else self.line_rate


class Guard(NamedTuple):
    """How many of a group stay for mop-up after a confirmed containment, and for how long."""

    size: int
    minutes: float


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
    guard: Guard | None = None
    max_sorties: int | None = None
    """Between two daily rests."""
    detour: float = 1
    """In a province, the length of its way over the straight distance."""
