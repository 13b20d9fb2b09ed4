"""How to plan, as opposed to what to plan for."""

from dataclasses import dataclass
from enum import StrEnum
from math import inf
from typing import Any, Self
from warnings import warn

from wrm_cli.domain.problem import Containment, Resource, Rules, State

GOOD_ENOUGH = 0.005
"""The gap within which a search that `stops_early` may end."""


class Solver(StrEnum):
    CBC = "cbc"
    HIGHS = "highs"


class Formulation(StrEnum):
    DUTY = "duty"
    PAPER = "paper"


class Covers(StrEnum):
    """What the first period of a new forecast includes."""

    WHOLE = "whole"
    OPEN = "open"


class LargeMarginWarning(UserWarning):
    """A safety margin of 100% or more, which may have been meant as a percentage."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    time_limit: float = 60
    """Seconds of wall-clock time."""
    gap: float = 0
    """Stop once the plan is proved to be within this fraction of the best."""
    stops_early: bool = False
    """End at a plan that is proved to be within `GOOD_ENOUGH`, unless its proof is in sight."""
    solver: Solver = Solver.CBC
    formulation: Formulation = Formulation.DUTY
    contain_by: int | None = None
    without: tuple[str, ...] = ()
    require: tuple[str, ...] = ()
    growth: float = 1
    """Multiplies the perimeter's growth in every period after the first."""
    rules: Rules | None = None
    """In place of the problem's, like `safety_margin`."""
    safety_margin: float | None = None
    """0.3 is 30%."""
    containment: Containment | None = None
    learning: bool | None = None
    fire: str | None = None
    """In a province, the one fire that `contain_by` and `growth` are for."""
    added: tuple[Resource, ...] = ()
    """To the fleet, as a what-if. `bundle.added` reads them from a table."""
    line_slows_fire: bool | None = None

    @classmethod
    def given(cls, time_limit: float | None = None, gap: float | None = None, **rest: Any) -> Self:
        """As a user gives them. With neither a time limit nor a gap, the search stops early."""
        limits = {"time_limit": time_limit, "gap": gap}
        stated: dict[str, Any] = {key: value for key, value in limits.items() if value is not None}
        return cls(**{"stops_early": not stated, **stated, **rest})

    @property
    def has_what_ifs(self) -> bool:
        changes = self.contain_by or self.without or self.require or self.growth != 1 or self.added
        return bool(changes) or self.line_slows_fire is not None

    def __post_init__(self) -> None:
        """Accept plain strings and lists from Python callers, and refuse what makes no sense."""
        names = {key: getattr(self, key) for key in ("without", "require")}
        values = {
            "solver": Solver(self.solver),
            "formulation": Formulation(self.formulation),
            "rules": self.rules and Rules(self.rules),
            "containment": self.containment and Containment(self.containment),
            "added": tuple(map(_resource, self.added)),
            **{key: (v,) if isinstance(v, str) else tuple(v) for key, v in names.items()},
        }
        for key, value in values.items():
            object.__setattr__(self, key, value)
        if not (self.time_limit > 0 and 0 <= self.gap < 1 and 0 < self.growth < inf):
            raise ValueError("time_limit and growth must be above 0, and gap from 0 to below 1")
        margin = self.safety_margin
        if margin is not None and (isinstance(margin, str) or not 0 <= margin < inf):
            raise ValueError("safety_margin must be a fraction of 0 or more, such as 0.3")
        if margin is not None and margin >= 1:
            message = f"safety_margin is a fraction: {margin:g} is {margin:.0%}, and 0.3 is 30%"
            warn(message, LargeMarginWarning, stacklevel=3)
        if self.contain_by is not None and self.contain_by < 1:
            raise ValueError("contain_by must be at least 1")


def _resource(given: Resource | dict[str, Any]) -> Resource:
    """Stored settings have each as plain data."""
    if isinstance(given, Resource):
        return given
    parts: dict[str, Any] = {
        "state": State(**given["state"]),
        "efficiency": tuple(given["efficiency"]),
    }
    return Resource(**given | parts)
