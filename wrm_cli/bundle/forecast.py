"""A new forecast for a fire that is already being fought."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from wrm_cli.bundle.contents import Role, read_parts
from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.formats.grid import Grid
from wrm_cli.bundle.names import Names
from wrm_cli.bundle.parts.fire import FireTable, Sighting, read_fire, sighting_in
from wrm_cli.bundle.parts.groups import ceilings
from wrm_cli.bundle.parts.per_period import read_efficiency, read_limits
from wrm_cli.bundle.parts.resampling import increments
from wrm_cli.bundle.parts.units import Units
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.columns import Column
from wrm_cli.bundle.tables.headings import FIRE
from wrm_cli.bundle.tables.table import Table
from wrm_cli.domain.errors import Finding
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.problem.fire import Outline

if TYPE_CHECKING:
    from wrm_cli.bundle.shapes import Hints


@dataclass(frozen=True)
class Forecast:
    """The mappings, by resource or by group, hold only what the file gives."""

    perimeter_growth: tuple[float, ...]
    """Period 1 holds the whole perimeter at its end; later periods hold increments."""
    loss: tuple[float, ...]
    """What is lost in each period. A running total's value at the start is left out."""
    efficiency: Mapping[str, tuple[float, ...]]
    minimum: Mapping[str, tuple[int, ...]]
    maximum: Mapping[str, tuple[int | None, ...]]
    warnings: tuple[Finding, ...] = ()
    loss_includes_past: bool = False
    """The file gives totals but none at or before the start, so period 1 holds all loss so far."""
    opening_growth: float = 0
    """The part of period 1's perimeter that is known to grow within that period."""
    loss_so_far: float | None = None
    """A running total's value at the start, if the file gives that."""
    outline: Outline = ()


def read_forecast(
    path: Path | str,
    problem: Problem,
    start: datetime | None,
    loss_per_hectare: float | None = None,
    loss_so_far: float = 0,
    hints: "Hints | None" = None,
) -> Forecast:
    """Read a fire table in any form, whose period 1 or minute 0 begins at `start`.

    Running totals that have no row by then are taken to stand at `loss_so_far`. For a fire of a
    province, `problem` is the province or that fire alone: only its fleet and units count.
    """
    findings = Findings()
    units = Units("periods", problem.period_minutes, start, problem.length_unit, problem.currency)
    fire = read_fire(
        Table(_grid(File(Path(path)), findings, hints), FIRE, findings),
        units,
        loss_per_hectare,
        loss_so_far,
    )
    groups = Names(group.name for group in problem.groups)
    members = {resource.name: resource.group for resource in problem.resources}
    efficiency = read_efficiency(fire, members, groups, lenient=True)
    minimum, maximum = (_limits(fire, column, groups) for column in (c.MINIMUM, c.MAXIMUM))
    findings.raise_errors()
    return Forecast(
        perimeter_growth=fire.growth,
        loss=increments(fire.loss[:1], fire.loss_before or 0) + fire.loss[1:],
        efficiency=efficiency,
        minimum={group: tuple(map(int, values)) for group, values in minimum.items()},
        maximum={group: ceilings(values) for group, values in maximum.items()},
        warnings=findings.warnings,
        loss_includes_past=fire.loss_before is None,
        opening_growth=fire.opening_growth,
        loss_so_far=fire.loss_before,
        outline=fire.outline,
    )


def read_sighting(
    path: Path, length_unit: str, hints: "Hints | None"
) -> tuple[Sighting | None, tuple[Finding, ...]]:
    """The fire now and any warnings, if that is all that the file gives."""
    findings = Findings()
    table = Table(_grid(File(path), findings, hints), FIRE, findings)
    seen = sighting_in(table, Units(length=length_unit or "km"))
    return seen, findings.warnings if seen else ()


def _grid(file: File, findings: Findings, hints: "Hints | None") -> Grid:
    if hints and file.is_shapes:
        from wrm_cli.bundle.shapes.table import shapes_grid

        return shapes_grid(file, findings, hints)
    grid = read_parts(file, findings, Role.FIRE).get(Role.FIRE)
    if not isinstance(grid, Grid):
        raise file.place.refusal("forecast_without_fire")
    return grid


def _limits(fire: FireTable, column: Column, groups: Names) -> dict[str, list[float]]:
    courses = read_limits(fire, column, groups, lenient=False)
    for course in courses.values():
        course.series.read(str, if_blank=Finding("give_every_row"))
    return {group: [value or 0 for value in course.values] for group, course in courses.items()}
