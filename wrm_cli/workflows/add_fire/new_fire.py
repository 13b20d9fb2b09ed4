"""A fire that is to be added, as it was typed and as the province takes it in."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from wrm_cli.bundle.shapes import Hints
from wrm_cli.domain.errors import Finding
from wrm_cli.domain.plans.told import Told
from wrm_cli.domain.problem import Fire, Problem
from wrm_cli.workflows.course import Course
from wrm_cli.workflows.history import Tally


@dataclass(frozen=True, kw_only=True)
class NewFire:
    name: str
    place: str | None = None
    """LAT,LON. A shape or a bundle may give it instead."""
    area: str | None = None
    spread: str | None = None
    wind: str | None = None
    forecast: Path | None = None
    hints: Hints = field(default_factory=Hints)
    bundle: Path | None = None
    """One of a single fire, which joins with its history."""
    priority: int | None = None
    part_of: str | None = None
    loss_per_hectare: str | None = None
    travel: tuple[str, ...] = ()
    """Each is PLACE=TIME, for a trip that is not to be worked out from the distance."""


@dataclass(frozen=True, kw_only=True)
class Arrival:
    problem: Problem
    """Its forecast, with the province's groups and resources for its limits and efficiencies."""
    course: Course
    so_far: Tally = field(default_factory=Tally)
    told: tuple[Told, ...] = ()
    digest: str | None = None
    """Of its forecast's file."""
    warnings: tuple[Finding, ...] = ()
    files: Mapping[str, bytes] = field(default_factory=dict)
    """For the step's folder to keep."""


def with_no_fire(province: Problem) -> Problem:
    """As a problem of one fire, whose table is still empty."""
    return replace(province, province=None, fire=Fire(perimeter_growth=(0, 0), loss=(0, 0)))
