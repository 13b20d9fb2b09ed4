"""Coordinates in any system as metres on one flat map, and true measures of shapes on that map."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from threading import Lock
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import CRS, Geod, Proj, Transformer, network
from pyproj.exceptions import ProjError

from wrm_cli.bundle import limits
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.shapes.feature import DEGREES, Feature
from wrm_cli.domain.errors import refusal
from wrm_cli.domain.problem.fire import Outline

Points = NDArray[np.float64]
_LOCAL = "local"
_CODE = re.compile(r"(?:.*[:/])?(EPSG|ESRI|IGNF|OGC)[:/]+(?:[\d.]+[:/])?(\w+)", re.IGNORECASE)
_WKT_CODE = re.compile(r'AUTHORITY\["EPSG", ?"?(\d+)"?\]\s*\]$')
_NAMES_A_FILE = re.compile(r'=|FILE\s*[\[(]|GRIDS|GEOIDMODEL|"PROJ[ -]', re.IGNORECASE)
_OUTLINE_POINTS = 200
_OUTLINE_RINGS = 20
_EARTH = Geod(ellps="WGS84")
_network = Lock()


class Ground:
    """A map of equal areas around the fire. With no centre, it is plain metres."""

    def __init__(self, centre: Points | None) -> None:
        self._map = None
        if centre is not None:
            self._map = Proj(proj="laea", lon_0=centre[0], lat_0=centre[1], ellps="WGS84")

    def from_degrees(self, points: Points) -> Points:
        return np.column_stack(self._map(*points.T)) if self._map else points

    def measure(self, ring: shapely.LinearRing) -> tuple[float, float]:
        """Its length and the area inside it, on the Earth, in metres."""
        if self._map is None:
            return ring.length, shapely.Polygon(ring).area
        longitudes, latitudes = self._degrees(ring)
        area, length = _EARTH.polygon_area_perimeter(longitudes, latitudes)
        return length, abs(area)

    def outline(self, parts: Sequence[shapely.Polygon]) -> Outline:
        """The outer edges of the largest parts, in few points."""
        if self._map is None:
            return ()
        largest = sorted(parts, key=lambda part: -part.area)[:_OUTLINE_RINGS]
        shapes, metres = [shapely.Polygon(part.exterior) for part in largest], 1.0
        while shapely.get_num_coordinates(shapes).sum() > _OUTLINE_POINTS:
            shapes, metres = [shape.simplify(metres) for shape in shapes], metres * 1.5
        rings = (zip(*self._degrees(shape.exterior), strict=True) for shape in shapes)
        return tuple(tuple((round(y, 5), round(x, 5)) for x, y in ring) for ring in rings)

    def _degrees(self, ring: shapely.LinearRing) -> list[list[float]]:
        assert self._map is not None
        x, y = shapely.get_coordinates(ring).T
        return [each.tolist() for each in self._map(x, y, inverse=True)]


def on_the_ground(
    features: Sequence[Feature], typed: str | None, findings: Findings
) -> tuple[Ground, list[Feature]]:
    """`typed` is the user's coordinate system, which takes the place of the files' own."""
    is_local = (typed or "").strip().lower() == _LOCAL
    given = _system(typed) if typed and not is_local else None
    if typed and not (is_local or given):
        raise refusal("unknown_crs", text=typed)
    placed, ways = [], dict[str | None, Any]()
    with _offline():
        for feature in features:
            if feature.crs not in ways:
                ways[feature.crs] = _way(feature, given, is_local, findings)
            geometry = shapely.transform(feature.geometry, ways[feature.crs])
            _check_range(shapely.get_coordinates(geometry), is_local, feature.place)
            placed.append(feature._replace(geometry=geometry))
    ground = Ground(None if is_local else shapely.get_coordinates(placed[0].geometry)[0])
    flat = [f._replace(geometry=shapely.transform(f.geometry, ground.from_degrees)) for f in placed]
    for feature in flat:
        _check_range(shapely.get_coordinates(feature.geometry), True, feature.place)
    return ground, flat


def _way(feature: Feature, given: CRS | None, is_local: bool, findings: Findings) -> Any:
    """From its points to longitude and latitude."""
    own = _system(feature.crs or "")
    overruled = is_local or (own and given and not own.equals(given, ignore_axis_order=True))
    if own and overruled and feature.crs != DEGREES:
        findings.warn(feature.place, "crs_overruled", name=own.name)
    if is_local:
        return lambda points: points
    if not (system := given or own):
        raise feature.place.refusal("no_crs")
    try:
        transformer = Transformer.from_crs(system, DEGREES, always_xy=True)
    except ProjError as error:
        raise feature.place.refusal("no_crs") from error
    return lambda points: np.column_stack(transformer.transform(*points.T))


def _system(text: str) -> CRS | None:
    """Of a code or of WKT. PROJ's own notation, and any WKT that embeds it, can name files."""
    text = text.strip()[: limits.NAME_LENGTH * 50].replace('"inf"', "0")
    if code := re.fullmatch(r"(\d+)", text) or _WKT_CODE.search(text):
        text = f"EPSG:{code[1]}"
    try:
        if len(text) < limits.NAME_LENGTH and (named := _CODE.fullmatch(text)):
            system = CRS.from_authority(named[1].upper(), named[2])
        elif re.match(r"\w+\s*\[", text) and not _NAMES_A_FILE.search(text):
            system = CRS.from_wkt(text)
        else:
            return None
    except ProjError:
        return None
    return system.to_2d() if system.is_geographic or system.is_projected else None


def _check_range(points: Points, in_metres: bool, place: Place) -> None:
    if not (np.abs(points) <= ((1e8, 1e8) if in_metres else (360, 90))).all():
        raise place.refusal("off_the_earth")


@contextmanager
def _offline() -> Iterator[None]:
    """PROJ fetches the grids of a datum if its user has ever asked it to."""
    with _network:
        before = network.is_network_enabled()  # type: ignore[attr-defined]
        network.set_network_enabled(False)  # type: ignore[attr-defined]
        try:
            yield
        finally:
            network.set_network_enabled(before)  # type: ignore[attr-defined]
