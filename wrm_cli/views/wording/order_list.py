"""Orders as they would be read out: one line for each time and command."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from wrm_cli.domain.orders import Changes, Command, Order
from wrm_cli.domain.problem import Problem
from wrm_cli.views.wording import words


class Call(NamedTuple):
    period: int
    when: str
    """The clock time, or else the time from the start."""
    command: str
    resources: list[str]


def calls(problem: Problem, orders: Iterable[Order]) -> list[Call]:
    commands = list(Command)
    place = {resource.name: index for index, resource in enumerate(problem.resources)}
    alike: dict[tuple[int, int], list[str]] = defaultdict(list)
    for order in sorted(orders, key=lambda order: place.get(order.resource, len(place))):
        alike[order.period, commands.index(order.command)].append(order.resource)
    return [
        Call(period, _when(problem, period), commands[command].replace("_", " "), resources)
        for (period, command), resources in sorted(alike.items())
    ]


def changed_orders(changes: Changes) -> dict[str, tuple[Order, ...]]:
    """By title. Empty when nothing has changed."""
    kinds = {"New": changes.added, "Cancelled": changes.cancelled}
    return {f"{kind} since the previous plan": orders for kind, orders in kinds.items() if orders}


def _when(problem: Problem, period: int) -> str:
    elapsed = (period - 1) * problem.period_minutes
    return words.clock(problem, period) or (f"+{words.duration(elapsed)}" if elapsed else "now")
