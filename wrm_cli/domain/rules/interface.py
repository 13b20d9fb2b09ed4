"""The questions that a set of rules answers about one resource's timeline."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import NamedTuple

from wrm_cli.domain.orders import Order
from wrm_cli.domain.problem import Problem, Resource, State
from wrm_cli.domain.schedule import Activity, Timeline


class Breach(NamedTuple):
    rule: str
    period: int
    message: str


Breaches = Callable[[Problem, Resource, Timeline], Iterator[Breach]]


class RuleSet(ABC):
    pays_for_rest: bool

    @staticmethod
    @abstractmethod
    def breaches(problem: Problem, resource: Resource, timeline: Timeline) -> Iterator[Breach]:
        """In a whole plan."""

    @staticmethod
    @abstractmethod
    def breaches_so_far(
        problem: Problem, resource: Resource, timeline: Timeline, periods: int
    ) -> Iterator[Breach]:
        """In the first periods of one."""

    @staticmethod
    @abstractmethod
    def breaches_in_history(
        problem: Problem, resource: Resource, timeline: Timeline
    ) -> Iterator[Breach]:
        """In what came of several plans, each of which may have cut the last one short."""

    @staticmethod
    @abstractmethod
    def carry(
        problem: Problem, resource: Resource, timeline: Timeline, periods: int, planned: bool
    ) -> State:
        """Its state after `periods`, but for availability, which stays as it was.

        A `planned` timeline goes on, and so shows where the resource is bound. In any other, what
        comes later is never looked at, since a shorter step would not have known it.
        """

    @staticmethod
    @abstractmethod
    def sent_home(problem: Problem, resource: Resource, timeline: Timeline, periods: int) -> State:
        """The same for one that is released, when the timeline goes on until it is home."""

    @staticmethod
    @abstractmethod
    def orders(
        problem: Problem, resource: Resource, timeline: Timeline, contained: bool
    ) -> Iterator[Order]: ...

    @staticmethod
    def works_until(problem: Problem, resource: Resource, timeline: Timeline, limit: int) -> int:
        """The last period, up to `limit`, to which its last spell of work could be drawn out."""
        return max((t for t, does in timeline.items() if does is Activity.WORK), default=0)

    @staticmethod
    def stops_with_forecast(problem: Problem, resource: Resource, timeline: Timeline) -> bool:
        """Whether it goes home, with the fire burning, only because the forecast ends."""
        return False

    @staticmethod
    def periods_after_forecast(problem: Problem, resource: Resource, timeline: Timeline) -> int:
        """Those of a trip home that ends after the forecast, whether or not they have rows."""
        return 0
