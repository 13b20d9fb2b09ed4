"""Orders as they would be read out: one line for each time and command."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from wrm_cli.domain.orders import Changes, Command, Order
from wrm_cli.domain.problem import Problem
from wrm_cli.views.wording import words
from wrm_cli.views.wording.shifts import Gloss


class Call(NamedTuple):
    period: int
    when: str
    """The clock time, or else the time from the start."""
    command: str
    resources: list[str]


def calls(
    problem: Problem, orders: Iterable[Order], glosses: Mapping[Order, Gloss] | None = None
) -> list[Call]:
    """An order with a gloss is read in its words, and its remark follows the name."""
    commands = list(Command)
    place = {resource.name: index for index, resource in enumerate(problem.resources)}
    alike: dict[tuple[int, int, str], list[str]] = defaultdict(list)
    for order in sorted(orders, key=lambda order: place.get(order.resource, len(place))):
        command, remark = (glosses or {}).get(order, Gloss(order.command.replace("_", " ")))
        name = f"{order.resource} ({remark})" if remark else order.resource
        alike[order.period, commands.index(order.command), str(command)].append(name)
    return [
        Call(period, words.when(problem, period), command, resources)
        for (period, _, command), resources in sorted(alike.items())
    ]


def changed_orders(changes: Changes) -> dict[str, tuple[Order, ...]]:
    """By title. Empty when nothing has changed."""
    kinds = {"New": changes.added, "Cancelled": changes.cancelled}
    return {f"{kind} since the previous plan": orders for kind, orders in kinds.items() if orders}
