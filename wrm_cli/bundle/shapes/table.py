"""Shapes as the table that they give."""

from collections.abc import Sequence
from functools import lru_cache
from importlib.util import find_spec

from wrm_cli.bundle import limits
from wrm_cli.bundle.csv_text import number_text
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.formats.grid import Grid, Row
from wrm_cli.bundle.parts.outline import outline_text
from wrm_cli.bundle.shapes import Clock, Hints, Stage
from wrm_cli.bundle.tables import columns as c
from wrm_cli.domain.errors import Finding, InputError

Columns = dict[str, list[str]]
PERIMETER = f"{c.TOTAL_PERIMETER.name} (km)"
_LIBRARIES = ("shapely", "pyproj", "pyogrio")


def read_shapes(
    files: Sequence[File], place: Place, findings: Findings, hints: Hints | None = None
) -> tuple[Stage, ...]:
    """`files` are all that is read: a shapefile's side files must be among them."""
    if not all(map(find_spec, _LIBRARIES)):
        raise place.refusal("gis_extra_missing")
    loaded, size = [], 0
    for file in files:
        loaded.append(File(file.path, content := file.read()))
        if (size := size + len(content)) > limits.SHAPE_BYTES:
            break  # They are refused when they are counted.
    stages, warnings = _measured(tuple(loaded), hints or Hints(), place)
    for warning in warnings:
        findings.warn(Place(warning.file or place.file), warning.code, **warning.fields)
    return stages


def shapes_grid(file: File, findings: Findings, hints: Hints | None = None) -> Grid:
    """Of a file or a folder on disk."""
    columns = columns_of(read_shapes(file.members(), file.place, findings, hints))
    rows = [list(columns), *map(list, zip(*columns.values(), strict=True))]
    return Grid(file.place.file, [Row(*row) for row in enumerate(rows, 1)], decimal_mark=".")


def columns_of(stages: Sequence[Stage], clocks: bool = True, outlines: bool = True) -> Columns:
    """Each figure has four decimals, so that none can be taken for thousands."""
    columns = {
        "elapsed_minutes": [number_text(round(stage.minutes, 2)) for stage in stages],
        PERIMETER: [f"{stage.perimeter:.3f}0" for stage in stages],
        c.BURNED_AREA.name: [f"{round(s.area, 2 if s.area > 10 else 4):.4f}" for s in stages],
    }
    if clocks and stages[0].clock:
        columns |= _clock_columns([stage.clock for stage in stages if stage.clock])
    if outlines:
        columns[c.OUTLINE.name] = [outline_text(stage.outline) for stage in stages]
    return columns


def _clock_columns(clocks: list[Clock]) -> Columns:
    def column(form: str) -> list[str]:
        zone = clocks[0].moment.tzinfo
        return [format(m.astimezone(zone) if zone else m, form) for m, _ in clocks]

    first, tells = clocks[0]
    if tells == "yearless":
        return {"month": column("%m"), "day": column("%d"), "hour": column("%H:%M")}
    title = f"time (UTC{first:%z})" if first.tzinfo else "time"
    seconds = ":%S" * any(clock.moment.second for clock in clocks)
    return {title: column("%Y-%m-%d " * (tells != "time of day") + "%H:%M" + seconds)}


@lru_cache(maxsize=4)
def _measured(
    files: tuple[File, ...], hints: Hints, place: Place
) -> tuple[tuple[Stage, ...], tuple[Finding, ...]]:
    """A run reads its bundle several times, and a page does so at every edit."""
    from shapely.errors import ShapelyError

    from wrm_cli.bundle.shapes.growth import stages_of

    findings = Findings()
    try:
        return tuple(stages_of(files, hints, place, findings)), findings.warnings
    except InputError as error:
        raise InputError(error.errors, findings.warnings) from error
    except ShapelyError as error:
        raise place.refusal("shapes_beyond_repair") from error
