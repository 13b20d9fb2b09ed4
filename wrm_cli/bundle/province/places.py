"""The bases, and coordinates that cannot be what was meant."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from math import cos, hypot, radians
from typing import NamedTuple

from wrm_cli.bundle import limits
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.names import loose
from wrm_cli.bundle.parts import operations
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables import words
from wrm_cli.bundle.tables.table import Series, Table
from wrm_cli.domain.errors import Finding
from wrm_cli.domain.problem.province import Point
from wrm_cli.quantities import BadValueError

_NEAR_KM = 400
_FAR_KM = 1000
_CENTRES = 20


class Spot(NamedTuple):
    """A place's coordinates, and where they are written."""

    point: Point | None
    place: Place


def read_bases(table: Table) -> dict[str, Spot]:
    table.require_rows(limits.BASES, Finding("the_bases"))
    table.require([c.BASE_NAME])
    spots = read_spots(table)
    return {name: spots[index] for name, index in distinct_names(table[c.BASE_NAME]).items()}


def distinct_names(series: Series) -> dict[str, int]:
    """The index of each. Letter case and accents do not tell two places apart."""
    rows: dict[str, int] = {}
    seen: dict[str, int] = {}
    for index, name in enumerate(series.read(words.name, Finding("name_place"))):
        if name and (first := seen.setdefault(loose(name), index)) != index:
            row = series.place(first).row
            series.table.findings.error(
                series.place(index), "place_repeated", text=name, first_row=row
            )
        elif name:
            rows[name] = index
    return rows


def read_spots(table: Table) -> list[Spot]:
    """Of each row."""
    north, east, findings = table[c.LATITUDE], table[c.LONGITUDE], table.findings
    spots = []
    for index, texts in enumerate(zip(north.texts, east.texts, strict=True)):
        place, point = north.place(index), None
        if any(texts) and not all(texts):
            blank = east if texts[0] else north
            findings.error(blank.place(index), "blank", remedy=Finding("give_both_coordinates"))
        elif all(texts) and _point(*texts) is None and _point(*texts[::-1]):
            findings.error(place, "coordinates_swapped", latitude=texts[1], longitude=texts[0])
        elif all(texts):
            findings.read(texts[0], place, operations.latitude)
            findings.read(texts[1], east.place(index), operations.longitude)
            point = _point(*texts)
        spots.append(Spot(point, place))
    return spots


def _point(latitude: str, longitude: str) -> Point | None:
    with suppress(BadValueError):
        return Point(operations.latitude(latitude), operations.longitude(longitude))
    return None


def check_nearness(
    bases: Mapping[str, Spot], fires: Mapping[str, Spot], stated: Point | None, findings: Findings
) -> None:
    """One fleet serves them all, so each lies near the regulations' place, or most of the bases."""
    homes, others = ({n: s.point for n, s in spots.items() if s.point} for spots in (bases, fires))

    def support(name: str) -> list[int]:
        centre = (homes | others)[name]
        return [sum(_apart(centre, p) < _NEAR_KM for p in s.values()) for s in (homes, others)]

    if not (best := max([*(homes or others)][:_CENTRES], key=support, default=None)):
        return
    centre = stated or (homes | others)[best]
    other = Finding("the_stated_place") if stated else best
    for name, (point, place) in (*bases.items(), *fires.items()):
        if point is None or (distance := _apart(point, centre)) < _NEAR_KM:
            continue
        north, east = point
        slips = (Point(east, north), Point(north, -east), Point(-north, east), Point(-east, north))
        meant = min(slips, key=lambda slip: _apart(slip, centre))
        if _apart(meant, centre) < min(_NEAR_KM, distance / 4):
            findings.error(
                place,
                "place_swapped" if abs(meant.latitude) != abs(north) else "place_mirrored",
                text=name,
                distance=distance,
                other=other,
                latitude=meant.latitude,
                longitude=meant.longitude,
            )
        elif distance > _FAR_KM:
            findings.warn(place, "place_far", text=name, distance=distance, other=other)


def middle_of(points: Sequence[Point]) -> tuple[float, float] | None:
    if not points:
        return None
    first = points[0].longitude
    east = first + sum(_eastward(first, point.longitude) for point in points) / len(points)
    north = sum(point.latitude for point in points) / len(points)
    return round(north, 4), round(_eastward(0, east), 4)


def _eastward(start: float, end: float) -> float:
    return (end - start + 180) % 360 - 180


def _apart(one: Point, other: Point) -> float:
    """Roughly, in km."""
    across = _eastward(one.longitude, other.longitude)
    across *= cos(radians((one.latitude + other.latitude) / 2))
    return 111.2 * hypot(one.latitude - other.latitude, across)
