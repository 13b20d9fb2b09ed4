"""How to plan, as opposed to what to plan for."""

from dataclasses import dataclass
from enum import StrEnum


class Solver(StrEnum):
    CBC = "cbc"
    HIGHS = "highs"


class Formulation(StrEnum):
    DUTY = "duty"
    PAPER = "paper"


@dataclass(frozen=True, kw_only=True)
class Settings:
    time_limit: float = 60
    """Seconds of wall-clock time."""
    gap: float = 0
    """Stop once the plan is proved to be within this fraction of the best."""
    solver: Solver = Solver.CBC
    formulation: Formulation = Formulation.DUTY
    contain_by: int | None = None
    without: tuple[str, ...] = ()
    require: tuple[str, ...] = ()
    growth: float = 1
    """Multiplies the perimeter's growth in every period after the first."""
