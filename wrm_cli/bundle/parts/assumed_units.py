"""Which units a simulator's bare headings are taken to be in, and whether its numbers agree."""

import math

from wrm_cli.bundle.names import key
from wrm_cli.bundle.parts.units import Units
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.table import Series
from wrm_cli.domain.errors import Finding
from wrm_cli.quantities import Unit
from wrm_cli.quantities.units import convert, is_length, unit_in

_RAGGED = 90
"""A circle has the most area for its perimeter. Real fires hold more than a 90th of it."""
_METRES_FOR_KILOMETRES = 1e5


def warn_of_assumed_units(
    perimeter: Series, length: float, areas: Series, hectares: float, units: Units
) -> None:
    """With each column goes its largest total. `areas` counts only if it holds areas, not money."""
    findings, label = perimeter.table.findings, unit_in(units.length).of
    has_area = areas.heading.column is c.BURNED_AREA
    assumed = ((perimeter, label), (areas, "ha" if has_area else ""))
    bare = [(series, unit) for series, unit in assumed if unit and series.has_bare_numbers()]
    own = (key(c.TOTAL_PERIMETER.name), key(c.BURNED_AREA.name))
    if foreign := [(series, unit) for series, unit in bare if key(series.title) not in own]:
        read = [
            Finding("column_in_hectares", title=series.title)
            if unit == "ha"
            else Finding("column_in_unit", title=series.title, unit=unit)
            for series, unit in foreign
        ]
        findings.warn(
            perimeter.table.place,
            "units_assumed",
            read=read,
            title=foreign[0][0].title,
            unit=foreign[0][1],
        )
    if not (bare and has_area and length and hectares and is_length(label)):
        return
    circle = convert(length, Unit(label), Unit("m")) ** 2 / (4 * math.pi) / 10_000
    ratio = circle / hectares
    if 0.9 <= ratio <= _RAGGED:
        return
    suspect, likely = areas, "km2" if ratio > 1 else "ac" if ratio > 0.1 else "m2"
    if not areas.has_bare_numbers() or (
        ratio > _METRES_FOR_KILOMETRES and perimeter.has_bare_numbers()
    ):
        suspect, likely = perimeter, "m" if ratio > 1 else "km" if label != "km" else "mi"
    findings.warn(
        suspect.place(),
        "area_too_small" if ratio > 1 else "area_too_large",
        hectares=hectares,
        length=length,
        unit=label,
        likely=likely,
        title=suspect.title,
    )
