"""Orders as they would be read out: one line for each time and command."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from wrm_cli.domain.orders import Changes, Command, Order
from wrm_cli.domain.problem import Problem
from wrm_cli.language import say
from wrm_cli.views.wording import words
from wrm_cli.views.wording.places import place_name
from wrm_cli.views.wording.shifts import Gloss


class Route(NamedTuple):
    command: Command
    fire: str
    origin: str


class Call(NamedTuple):
    period: int
    when: str
    """The clock time, or else the time from the start."""
    command: str
    resources: list[str]
    terms: str = ""
    """For a hold, the end of `command`: what it asks, and for how long."""
    route: Route | None = None
    """In a province."""

    def read_out(self, names: str) -> tuple[str, ...]:
        """As the columns of `order_titles`, where a hold's terms follow the names."""
        if self.route:
            return (_radioed(self, self.route, names),)
        return (
            (words.term(Command.HOLD), f"{names}: {self.terms}")
            if self.terms
            else (self.command, names)
        )


def order_titles(problem: Problem, who: str) -> tuple[str, ...]:
    """In a province an order is one sentence, with its places."""
    return (say("Order"),) if problem.province else (say("Order"), who)


def calls(
    problem: Problem, orders: Iterable[Order], glosses: Mapping[Order, Gloss] | None = None
) -> list[Call]:
    """An order with a gloss is read in its words. The remark follows the name, or a hold's time."""
    commands = list(Command)
    place = {resource.name: index for index, resource in enumerate(problem.resources)}
    alike: dict[tuple[int, int, int, str, str, Route | None], list[str]] = defaultdict(list)
    for order in sorted(orders, key=lambda order: place.get(order.resource, len(place))):
        command, remark = (glosses or {}).get(order, Gloss(words.term(order.command)))
        name, terms, aside = order.resource, "", f" ({remark})" if remark else ""
        if order.until:
            latest = words.when(problem, order.until + 1)
            terms = say("work on until told, at the latest until {latest}", latest=latest) + aside
            command = f"{command}: {terms}"
        else:
            name += aside
        places = (place_name(problem, fire) for fire in (order.fire, order.origin))
        route = Route(order.command, *places) if problem.province else None
        key = order.period, commands.index(order.command), order.until, str(command), terms, route
        alike[key].append(name)
    return [
        Call(period, words.when(problem, period), command, resources, terms, route)
        for (period, _, _, command, terms, route), resources in sorted(alike.items())
    ]


def _radioed(call: Call, route: Route, names: str) -> str:
    command, fire, origin = route
    if not fire:  # It was given before its fire joined the province.
        return f"{call.command}: {names}"
    match command:
        case Command.DISPATCH:
            return say("dispatch {names} to {fire}", names=names, fire=fire)
        case Command.DIVERT:
            return say(
                "divert {names} from {origin} to {fire}", names=names, origin=origin, fire=fire
            )
        case Command.RELEASE:
            return say("release {names} from {fire}", names=names, fire=fire)
        case Command.HOLD:
            return say("hold {names} at {fire}: {terms}", names=names, fire=fire, terms=call.terms)
        case Command.RESUME:
            return say("{order}: {names} to {fire}", order=call.command, names=names, fire=fire)
    return say("{order}: {names} from {fire}", order=call.command, names=names, fire=fire)


def changed_orders(changes: Changes) -> dict[str, tuple[Order, ...]]:
    """By title. Empty when nothing has changed."""
    kinds = {
        say("New since the previous plan"): changes.added,
        say("Cancelled since the previous plan"): changes.cancelled,
    }
    return {title: orders for title, orders in kinds.items() if orders}
