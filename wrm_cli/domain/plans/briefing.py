"""Everything that is shown or written about one solve."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from wrm_cli.domain.errors import Finding
from wrm_cli.domain.orders import Changes
from wrm_cli.domain.plans.result import Result
from wrm_cli.domain.problem import Problem

if TYPE_CHECKING:  # A solve starts sooner without it.
    from wrm_cli.domain.plans.replay import Replay


@dataclass(frozen=True)
class ShortfallReason:
    """A run of periods in which a group lacks the same number for the same reason."""

    group: str
    first_period: int
    last_period: int
    missing: int
    """In each of those periods."""
    unavoidable: bool
    """No plan at all could fill these places in these periods."""
    reason: str
    """A lower-case phrase, such as "nobody can arrive yet"."""
    fire: str = ""
    """In a province."""


@dataclass(frozen=True)
class UnusedReason:
    resource: str
    usable: bool
    """False if the rules bar it from any work in the horizon; True if it was just not chosen."""
    reason: str
    """A lower-case phrase."""


@dataclass(frozen=True, kw_only=True)
class Past:
    """The fire before period 1, for a bundle that has been advanced."""

    steps: int
    minutes: float
    resource_cost: float
    fire_cost: float
    line_built: float
    shortfall: int
    contained: bool
    """The fire is already contained and everyone is home: the plan is empty."""
    changes: Changes
    expected_cost: float | None
    """What the previous plan expected the whole fire to cost."""

    @property
    def cost(self) -> float:
        return self.resource_cost + self.fire_cost


@dataclass(frozen=True, kw_only=True)
class Briefing:
    name: str
    """The bundle's name, for titles."""
    result: Result
    problem: Problem | None = None
    """Before the what-ifs. None when that is the plan's own problem."""
    units: str = "periods"
    """How the bundle gave its times: `periods` or `minutes`."""
    warnings: tuple[Finding, ...] = ()
    shortfalls: tuple[ShortfallReason, ...] = ()
    unused: tuple[UnusedReason, ...] = ()
    past: Past | None = None
    replay: "Replay | None" = None
    """Then the result's plan is its history."""
