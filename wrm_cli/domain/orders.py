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


@dataclass(frozen=True, order=True)
class Order:
    period: int
    """The order is given as this period begins."""
    resource: str
    command: Command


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
