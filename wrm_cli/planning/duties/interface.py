"""How the bounds and the search see a set of rules: as duties, to price and to choose among."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from wrm_cli.language import english
from wrm_cli.planning.solvers.model import Answer, Model, Terms

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

BARRED = 1e30
"""The cost of what the rules forbid. Infinity would make NaN of differences."""

FAR = english("{count} cannot arrive yet")
RESTING = english("{count} away for a rest")
SPENT = english("{count} out of duty time")
"""Obstacles to work that every set of rules has, each to be filled in with how many it stops."""

Span = tuple[int, int]
"""The first and last period of a run."""


class Duty(NamedTuple):
    """All that one resource does in a plan, but for whether it works or waits at the fire."""

    kind: int
    start: int
    shifts: tuple[Span, ...]
    """The runs of periods in which it is at the fire. Never empty."""
    rests: tuple[Span, ...]

    @property
    def last(self) -> int:
        return self.shifts[-1][1]

    def until(self, last: int) -> "Duty":
        """The same duty, ended in one of its periods at the fire."""
        shifts = tuple((first, min(end, last)) for first, end in self.shifts if first <= last)
        return Duty(self.kind, self.start, shifts, tuple(r for r in self.rests if r[0] < last))

    def presence(self, periods: int) -> Bools:
        present = np.zeros(periods, dtype=bool)
        for first, last in self.shifts:
            present[first - 1 : last] = True
        return present


class Total(NamedTuple):
    """A whole number to branch on: how many of a group are sent, or how many shifts they make."""

    group: int
    per_shift: bool
    wage: float | None = None
    """Only those with this cost of a period, where a set of rules can tell them apart."""


class Rewards(NamedTuple):
    """What a duty earns under some dual prices. Its net cost is its cost less this."""

    presence: Floats
    """By kind and period."""
    totals: Mapping[Total, float]


class Mix(NamedTuple):
    """The fleet spread over its duties, the more of it the lower their net cost."""

    net_cost: float
    presence: Floats
    """By kind and period. Kinds of one group and line rate may be counted under one of them."""
    totals: Floats
    """In the order of the rewards' totals."""


class Variables(ABC):
    """The part of an integer program that gives duties to resources of one group and line rate."""

    kind: int
    """Any of their kinds."""
    count: int
    priority: int
    """Those that must rest come in lumps, so they are decided first."""
    presence: Mapping[int, Terms]
    """By period, how many are at the fire."""
    sent: Terms
    returns: Terms
    """How many shifts they make besides their first."""

    @abstractmethod
    def cost(self) -> Terms:
        """Beyond what it costs to leave them all idle."""

    @abstractmethod
    def ending(self, period: int) -> Terms:
        """How many of a required kind are at the fire for the last time in this period."""

    @abstractmethod
    def duties(self, answer: Answer) -> Iterator[Duty]: ...

    def listed(self) -> Iterator[tuple[Duty, Terms]]:
        """How many take each duty, where the variables tell that."""
        return iter(())


class Duties(ABC):
    """The duties that end by some period, idleness among them."""

    complete = True
    """False if a required resource is known to have none."""
    can_model = True
    """False if they can be priced, but are too many to shortlist."""
    rough_climbs = 1
    """For how many temperatures a `sample` will do."""

    @abstractmethod
    def cheapest(self, rewards: Rewards) -> Floats:
        """By kind, the least net cost of a duty: the pricing problem."""

    @abstractmethod
    def softened(self, rewards: Rewards, temperature: float) -> Mix:
        """The same with a soft minimum, which has a slope everywhere."""

    @abstractmethod
    def shortlist(self, rewards: Rewards, room: float, size: int) -> tuple[Self, float]:
        """Those of least reduced cost, up to `room` and to about `size` variables.

        Also returns the least reduced cost of any that is within the room but left out.
        """

    @abstractmethod
    def add_to(self, model: Model, listed: bool = False) -> list[Variables]:
        """`listed` prefers variables that tell each duty apart to fewer of them."""

    def pruned(self, rewards: Rewards, room: float) -> Self | None:
        """Those with a reduced cost up to `room`, if they are worth keeping in memory."""
        return None

    def sample(self) -> Self:
        """Few enough to find rough prices from quickly."""
        return self
