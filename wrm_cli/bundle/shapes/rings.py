"""The ground that polygons and lines enclose."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry, LineString, Polygon

from wrm_cli.bundle import limits
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.shapes.feature import Feature

_WIDEST_GAP = 0.1
"""Of a line's length. With a wider gap between its ends, nobody can say what it encloses."""
_SHORTEST_OPEN_METRES = 100
_LEAST_SQUARE_METRES = 1
_ISLAND = "enclave fire"
"""FARSITE's Fire_Type for the edge of unburned ground. Any other type is burned ground."""


class Patch(NamedTuple):
    """What one feature encloses."""

    ground: Geometry
    feature: Feature
    is_island: bool | None
    """None for a line that does not say: it is one if it lies within another."""


def patches_of(features: Sequence[Feature], place: Place, findings: Findings) -> list[Patch]:
    patches, faults = [], Counter[str]()
    for feature in features:
        parts = list(_parts(feature.geometry))
        polygons = [part for part in parts if isinstance(part, Polygon)]
        lines = _closed([part for part in parts if isinstance(part, LineString)], faults)
        filled = [_repaired(shape, feature.place) for shape in (*polygons, *lines)]
        faults["strays"] += sum(shape.area < _LEAST_SQUARE_METRES for shape in filled)
        ground = burned(
            Patch(shape, feature, False if index < len(polygons) else None)
            for index, shape in enumerate(filled)
            if shape.area >= _LEAST_SQUARE_METRES
        )
        kind = {name.lower(): text.lower() for name, text in feature.fields.items()}.get(
            "fire_type"
        )
        if not ground.is_empty:
            is_island = kind == _ISLAND if kind or polygons else None
            patches.append(Patch(ground, feature, is_island))
    if faults["gaps"]:
        findings.warn(place, "gaps_closed", count=faults["gaps"])
    if faults["open"]:
        findings.warn(place, "open_lines_left_out", count=faults["open"])
    if faults["strays"]:
        findings.warn(place, "strays_left_out", count=faults["strays"])
    return patches


def burned(patches: Iterable[Patch]) -> Geometry:
    """Their union, less the islands. A spot fire on an island counts."""
    ordered = sorted(patches, key=lambda patch: -patch.ground.area)
    grounds = [patch.ground for patch in ordered]
    if all(patch.is_island is False for patch in ordered):
        return shapely.union_all(grounds)
    tree, around = shapely.STRtree(grounds), dict[int, tuple[int, float]]()
    by_depth: defaultdict[int, list[Geometry]] = defaultdict(list)  # Odd depths are unburned.
    for index, (ground, _, is_island) in enumerate(ordered):
        depth, area = around.get(index, (0, 0))
        if is_island is None:
            is_island = depth % 2 == 0 and 2 * ground.area < area
        depth += is_island != depth % 2
        by_depth[depth].append(ground)
        around |= dict.fromkeys(tree.query(ground, "covers").tolist(), (depth, ground.area))
    whole: Geometry = Polygon()
    for depth in sorted(by_depth):
        layer = shapely.union_all(by_depth[depth])
        whole = whole.difference(layer) if depth % 2 else whole.union(layer)
    return whole


def polygons_in(geometry: Geometry) -> list[Polygon]:
    return [part for part in _parts(geometry) if isinstance(part, Polygon)]


def _parts(geometry: Geometry) -> Iterator[Geometry]:
    if hasattr(geometry, "geoms"):
        for part in geometry.geoms:
            yield from _parts(part)
    elif not geometry.is_empty:
        yield geometry


def _closed(lines: list[LineString], faults: Counter[str]) -> list[Polygon]:
    rings = [line for line in lines if line.is_closed]
    if pieces := [line for line in lines if not line.is_closed]:
        rings += _parts(shapely.line_merge(shapely.MultiLineString(pieces)))
    polygons = []
    for line in rings:
        points = shapely.get_coordinates(line)
        gap = np.hypot(*(points[0] - points[-1]))
        if len(points) < 4 or (gap and line.length < _SHORTEST_OPEN_METRES):
            faults["strays" if line.length < _SHORTEST_OPEN_METRES else "open"] += 1
        elif gap > _WIDEST_GAP * line.length:
            faults["open"] += 1
        else:
            faults["gaps"] += int(gap > 1)
            polygons.append(Polygon(points))
    return polygons


def _repaired(polygon: Polygon, place: Place) -> Geometry:
    """Ground that a ring goes round twice has burned all the same."""
    if polygon.is_valid:
        return polygon
    _refuse_scribbles(polygon, place)
    return shapely.make_valid(polygon, method="structure", keep_collapsed=False)


def _refuse_scribbles(polygon: Polygon, place: Place) -> None:
    """A few thousand points can cross each other millions of times."""
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(polygon)]
    edges = shapely.linestrings(np.concatenate([np.stack([r[:-1], r[1:]], 1) for r in rings]))
    tree, near = shapely.STRtree(edges), 0
    for start in range(0, len(edges), 64):
        near += tree.query(edges[start : start + 64]).shape[1]
        if near > limits.CROSSINGS + 10 * len(edges):
            raise place.refusal("ring_is_scribble")
