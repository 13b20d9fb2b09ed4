"""Orders as they would be read out: one line for each time and command."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from wrm_cli.domain.orders import Changes, Command, Order
from wrm_cli.domain.problem import Problem
from wrm_cli.language import say
from wrm_cli.views.wording import words
from wrm_cli.views.wording.shifts import Gloss


class Call(NamedTuple):
    period: int
    when: str
    """The clock time, or else the time from the start."""
    command: str
    resources: list[str]
    terms: str = ""
    """For a hold, the end of `command`: what it asks, and for how long."""

    def read_out(self, names: str) -> tuple[str, str]:
        """As two columns of a table, where a hold's terms follow the names."""
        return (
            (words.term(Command.HOLD), f"{names}: {self.terms}")
            if self.terms
            else (self.command, names)
        )


def calls(
    problem: Problem, orders: Iterable[Order], glosses: Mapping[Order, Gloss] | None = None
) -> list[Call]:
    """An order with a gloss is read in its words. The remark follows the name, or a hold's time."""
    commands = list(Command)
    place = {resource.name: index for index, resource in enumerate(problem.resources)}
    alike: dict[tuple[int, int, int, str, str], list[str]] = defaultdict(list)
    for order in sorted(orders, key=lambda order: place.get(order.resource, len(place))):
        command, remark = (glosses or {}).get(order, Gloss(words.term(order.command)))
        name, terms, aside = order.resource, "", f" ({remark})" if remark else ""
        if order.until:
            latest = words.when(problem, order.until + 1)
            terms = say("work on until told, at the latest until {latest}", latest=latest) + aside
            command = f"{command}: {terms}"
        else:
            name += aside
        key = order.period, commands.index(order.command), order.until, str(command), terms
        alike[key].append(name)
    return [
        Call(period, words.when(problem, period), command, resources, terms)
        for (period, _, _, command, terms), resources in sorted(alike.items())
    ]


def changed_orders(changes: Changes) -> dict[str, tuple[Order, ...]]:
    """By title. Empty when nothing has changed."""
    kinds = {
        say("New since the previous plan"): changes.added,
        say("Cancelled since the previous plan"): changes.cancelled,
    }
    return {title: orders for title, orders in kinds.items() if orders}
