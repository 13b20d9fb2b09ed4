"""What a search returns: plans, and what is proved about them."""

from dataclasses import dataclass
from enum import StrEnum

from wrm_cli.domain.plans.margin import Safety
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.settings import Settings


class Stop(StrEnum):
    """Why the search ended."""

    PROVED = "proved"
    GAP = "gap"
    GOOD_ENOUGH = "good_enough"
    """No gap or time limit was given, the gap is small, and a proof was not in sight."""
    STALLED = "stalled"
    """A province's plan had ceased to improve, and a proof was not in sight."""
    PROJECTED = "projected"
    """The forecast cannot be contained, and the plan for assumed growth is as good as it gets."""
    TOO_LARGE = "too_large"
    TIME_LIMIT = "time_limit"
    INTERRUPTED = "interrupted"
    SOLVER_FAILED = "solver_failed"
    REPLAYED = "replayed"
    """No one search made it: it is what came of following several plans."""
    BALANCED = "balanced"
    """It has the least mean cost that was found over the margin's two endings."""
    STEADY = "steady"
    """A better plan would change orders that stand, and does not earn that."""
    CHOSEN = "chosen"
    """Someone picked it from the best plans for each containment period."""


@dataclass(frozen=True)
class ClosestCall:
    """The nearest that any plan found comes to containing a fire that is not contained."""

    period: int
    missing_line: float
    proved: bool
    """No plan at all comes nearer, in any period."""


@dataclass(frozen=True, kw_only=True)
class Result:
    plan: Plan
    """Its problem has the settings' what-ifs applied."""
    settings: Settings
    stop: Stop
    gap: float
    """A proved bound: a fraction of the cost, or of the line when not contained."""
    seconds: float
    shortfall_proved: bool
    """No plan of the same status has less shortfall. Always False under a shortfall penalty."""
    containment_impossible: bool = False
    """Proved. A fire that is not contained without this may just have run out of time."""
    closest_call: ClosestCall | None = None
    notes: tuple[str, ...] = ()
    """Warnings from the search, such as a solver that crashed."""
    safety: Safety | None = None
    """For a contained fire with a safety margin. The proofs then speak of plans with as much."""

    @property
    def optimal(self) -> bool:
        return self.stop is Stop.PROVED


@dataclass(frozen=True)
class Progress:
    """The best plan so far, during a search."""

    plan: Plan
    gap: float
    seconds: float


@dataclass(frozen=True)
class Option:
    """The best plan found that contains the fire in one period."""

    period: int
    plan: Plan
    optimal: bool
    """Proved best for its period."""
    gap: float


@dataclass(frozen=True, kw_only=True)
class Options:
    options: tuple[Option, ...]
    """In order of period."""
    best_period: int | None
    best_proved: bool
    undecided: tuple[int, ...]
    """Periods for which no plan was found in time, and containment was not ruled out."""
    seconds: float
    contain_by: int | None = None
    """Later periods were not looked at."""
    safety_margin: float = 0
    """Every option has it. It is less than the problem's if the whole was not found."""
    notes: tuple[str, ...] = ()
