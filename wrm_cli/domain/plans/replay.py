"""How a fire is replayed, and what came of it."""

from dataclasses import dataclass, field
from math import inf

from wrm_cli.domain.plans.history import History
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.result import Result
from wrm_cli.domain.settings import Settings


@dataclass(frozen=True, kw_only=True)
class Routine:
    every: int
    """The periods from one plan to the next."""
    window: int | None = None
    """The periods that each forecast covers. None is all that are left."""
    faster: float = 1
    """The fire grows this many times as fast as each forecast says."""
    forecast: str | None = None
    """The file of what was forecast for each period. None is the real growth and loss."""

    def __post_init__(self) -> None:
        if self.every < 1 or not 0 < self.faster < inf:
            raise ValueError("every must be at least 1, and faster above 0")
        if self.window is not None and self.window < self.every:
            raise ValueError("window must be at least every, so that each plan lasts to the next")


@dataclass(frozen=True, kw_only=True)
class Round:
    """One plan, and the periods for which it was followed."""

    first_period: int
    periods: int
    open_perimeter: float
    """At the end of its first period, as forecast."""
    expected_period: int | None
    """Of containment, by this plan and its forecast, counted from the fire's start."""
    safety_margin: float | None
    """What the plan achieved."""
    optimal: bool
    orders_changed: int
    cost_so_far: float
    """After these periods."""
    seconds: float
    pace: float = 1
    """Reported over forecast growth, as learnt when the plan was made."""


@dataclass(frozen=True, kw_only=True)
class Replay:
    history: History
    """Its problem is the fire as it really was."""
    rounds: tuple[Round, ...] = field(repr=False)
    foresight: Result = field(repr=False)
    """The plan for the whole fire as it really was, with no margin."""
    routine: Routine
    settings: Settings
    seconds: float
    notes: tuple[str, ...] = ()

    @property
    def orders_changed(self) -> int:
        return sum(each.orders_changed for each in self.rounds)

    @property
    def escaped(self) -> bool:
        """Foresight contains the fire, or more of a province's, and re-planning did not."""
        return _lost(self.history) > _lost(self.foresight.plan)

    @property
    def extra_cost(self) -> float | None:
        """As a fraction of foresight's. None unless both contain the fire."""
        real, ideal = self.history.totals, self.foresight.plan.totals
        if not (real.contained and ideal.contained and ideal.total_cost):
            return None
        return real.total_cost / ideal.total_cost - 1


def _lost(plan: Plan) -> int:
    if (province := plan.problem.province) is None:
        return not plan.totals.contained
    return len({s.whole for s in province.sites if not plan.totals.by_fire[s.name].contained})
