"""The fire table's outline: well-known text, in degrees, as any GIS opens it."""

import re
from collections.abc import Sequence

from wrm_cli.bundle.csv_text import number_text
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.table import Table
from wrm_cli.domain.problem.fire import Outline

_OUTER_RING = re.compile(r"\(\s*\(([^()]+)\)")
_MOST_POINTS = 1000


def outline_text(outline: Outline) -> str:
    rings = (",".join(f"{number_text(x)} {number_text(y)}" for y, x in ring) for ring in outline)
    return f"MULTIPOLYGON ({','.join(f'(({ring}))' for ring in rings)})" if outline else ""


def outline_now(table: Table, axis: Sequence[tuple[float, int]]) -> Outline:
    """The latest one by the start, or else the first. `axis` has each row's time and index."""
    series = table[c.OUTLINE]
    if not (drawn := [(time, index) for time, index in axis if series.texts[index]]):
        return ()
    _, index = max((row for row in drawn if row[0] <= 0), default=drawn[0])
    if not (outline := _outline(series.texts[index])):
        table.findings.warn(series.place(index), "not_an_outline", limit=_MOST_POINTS)
    return outline


def _outline(text: str) -> Outline:
    if not text.upper().startswith(("POLYGON", "MULTIPOLYGON")) or text.count(",") > _MOST_POINTS:
        return ()
    rings = ([point.split() for point in ring.split(",")] for ring in _OUTER_RING.findall(text))
    try:
        outline = tuple(tuple((float(y), float(x)) for x, y, *_ in ring) for ring in rings)
    except ValueError:
        return ()
    on_earth = all(abs(y) <= 90 and abs(x) <= 180 for ring in outline for y, x in ring)
    return outline if on_earth and all(len(ring) > 2 for ring in outline) else ()
