"""The orders that are given by radio."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum


class Command(StrEnum):
    DISPATCH = "dispatch"
    LEAVE_FOR_REST = "leave_for_rest"
    RESUME = "resume"
    RELEASE = "release"
    HOLD = "hold"
    """Work on until told that the fire is contained."""
    DIVERT = "divert"
    """Go straight to another fire."""


LEAVING = Command.LEAVE_FOR_REST, Command.RELEASE


@dataclass(frozen=True, order=True)
class Order:
    period: int
    """The order is given as this period begins."""
    resource: str
    command: Command
    until: int = 0
    """For a hold, the last period of work: then a rest or the end of its day falls due."""
    fire: str = ""
    """In a province, the one that it is to go to, or else to leave or hold."""
    origin: str = ""
    """The fire that a diversion takes it from."""

    def later(self, periods: int) -> "Order":
        until = self.until and self.until + periods
        return replace(self, period=self.period + periods, until=until)


@dataclass(frozen=True)
class Changes:
    """How a plan's orders differ from those that stood before it."""

    added: tuple[Order, ...]
    cancelled: tuple[Order, ...]


def still_to_do(orders: Iterable[Order], periods: int) -> tuple[Order, ...]:
    """After these periods, and counted from then. A hold that is in force counts as due at once."""
    left = (order.later(-periods) for order in orders if max(order.period, order.until) > periods)
    return tuple(replace(order, period=max(1, order.period)) for order in left)


def as_given(orders: Iterable[Order], given: Iterable[Order]) -> tuple[Order, ...]:
    """The same trip home is a hold's limit, a rest or a release, by how the fire stood then."""

    def trip(order: Order) -> Order | tuple[str, int]:
        if order.command is Command.HOLD:
            return order.resource, order.until + 1
        return (order.resource, order.period) if order.command in LEAVING else order

    worded = {trip(order): order for order in given}
    return tuple(sorted(worded.get(trip(order), order) for order in orders))


def count_changes(before: Iterable[Order], after: Iterable[Order]) -> int:
    """An order that is only moved to another time counts once."""
    old, new = set(before), set(after)
    added, cancelled = (
        Counter((order.resource, order.command, order.fire) for order in part)
        for part in (new - old, old - new)
    )
    return (added | cancelled).total()
