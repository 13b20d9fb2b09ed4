"""Several fires, the bases of the fleet that they share, and the ways between them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Final, NamedTuple

from wrm_cli.domain.problem.fire import Fire

HOME: Final = ""
"""In place of a fire's name: a resource's own base."""


class Point(NamedTuple):
    latitude: float
    longitude: float


class Limits(NamedTuple):
    """A group's, at one fire, by period."""

    minimum: tuple[int, ...]
    maximum: tuple[int | None, ...]


@dataclass(frozen=True, kw_only=True)
class Site:
    """One fire of a province, or one sector of a fire. Its forecast has a length of its own."""

    name: str
    fire: Fire
    priority: int = 1
    """The lowest comes first."""
    part_of: str = ""
    """For a sector, the fire's name."""
    limits: Mapping[str, Limits] = field(default_factory=dict, hash=False)
    """By group. One that is missing has the problem's."""
    efficiency: Mapping[str, tuple[float, ...]] = field(default_factory=dict, hash=False)
    """By resource, for those that are not 1 throughout."""

    @property
    def whole(self) -> str:
        """The name of the fire that it is, or is part of."""
        return self.part_of or self.name


@dataclass(frozen=True, kw_only=True)
class Province:
    """No base has the name of a fire."""

    sites: tuple[Site, ...] = ()
    bases: Mapping[str, Point | None] = field(default_factory=dict, hash=False)
    trips: Mapping[tuple[str, str, str], int] = field(default_factory=dict, hash=False)
    """The periods from one place to another, or back, for a group. An empty group is any."""

    @cached_property
    def by_name(self) -> dict[str, Site]:
        return {site.name: site for site in self.sites}

    @cached_property
    def wholes(self) -> dict[str, list[Site]]:
        """Each fire's sectors, or the fire alone."""
        wholes: dict[str, list[Site]] = {}
        for site in self.sites:
            wholes.setdefault(site.whole, []).append(site)
        return wholes

    def point(self, place: str) -> Point | None:
        if place not in self.by_name:
            return self.bases.get(place)
        fire = self.by_name[place].fire
        if fire.latitude is None or fire.longitude is None:
            return None
        return Point(fire.latitude, fire.longitude)

    def listed_trip(self, group: str, one: str, other: str) -> int | None:
        """A sector's own comes before its fire's, and a group's own before any group's."""
        for a in self._names(one):
            for b in self._names(other):
                for key in ((a, b, group), (b, a, group), (a, b, ""), (b, a, "")):
                    if key in self.trips:
                        return self.trips[key]
        return None

    def kilometres(self, one: str, other: str) -> float | None:
        start, end = self.point(one), self.point(other)
        return _geodesic(min(start, end), max(start, end)) if start and end else None

    def _names(self, place: str) -> tuple[str, ...]:
        site = self.by_name.get(place)
        return (place, site.part_of) if site and site.part_of else (place,)


@lru_cache(maxsize=50_000)
def _geodesic(start: Point, end: Point) -> float:
    from geographiclib.geodesic import Geodesic

    metres: float = Geodesic.WGS84.Inverse(*start, *end, Geodesic.DISTANCE)["s12"]
    return metres / 1000
