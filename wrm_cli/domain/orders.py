"""The orders that are given by radio."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum


class Command(StrEnum):
    DISPATCH = "dispatch"
    LEAVE_FOR_REST = "leave_for_rest"
    RESUME = "resume"
    RELEASE = "release"
    HOLD = "hold"
    """Work on until told that the fire is contained."""


LEAVING = Command.LEAVE_FOR_REST, Command.RELEASE


@dataclass(frozen=True, order=True)
class Order:
    period: int
    """The order is given as this period begins."""
    resource: str
    command: Command
    until: int = 0
    """For a hold, the last period of work: then a rest or the end of its day falls due."""

    def later(self, periods: int) -> "Order":
        return Order(
            self.period + periods, self.resource, self.command, self.until and self.until + periods
        )


@dataclass(frozen=True)
class Changes:
    """How a plan's orders differ from those that stood before it."""

    added: tuple[Order, ...]
    cancelled: tuple[Order, ...]


def count_changes(before: Iterable[Order], after: Iterable[Order]) -> int:
    """An order that is only moved to another time counts once."""
    old, new = set(before), set(after)
    added, cancelled = (
        Counter((order.resource, order.command) for order in part)
        for part in (new - old, old - new)
    )
    return (added | cancelled).total()
