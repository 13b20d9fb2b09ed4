"""The travel table, and whether every trip that a plan could make can be worked out."""

from collections.abc import Iterator, Mapping
from itertools import combinations

from wrm_cli.bundle.findings import Place
from wrm_cli.bundle.names import Names
from wrm_cli.bundle.parts.fleet import Fleet
from wrm_cli.bundle.parts.units import Units
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables import words
from wrm_cli.bundle.tables.table import Series, Table
from wrm_cli.domain.errors import Finding
from wrm_cli.domain.problem import Province, Resource
from wrm_cli.quantities import BadValueError

Trip = tuple[str, str, str]
"""From, to, and the group."""
_LONG_TRIP_HOURS = 8
_TOLD = 5


def trips_named(table: Table, places: Names, groups: Names) -> list[Trip | None]:
    """Of each row."""

    def place(text: str) -> str:
        if name := places.find(words.name(text)):
            return name
        remedy = table.findings.did_you_mean(text, list(places), Finding("list_the_place"))
        raise BadValueError("place_not_listed", name=text, remedy=remedy)

    def group(text: str) -> str:
        if name := groups.find(words.name(text)):
            return name
        remedy = table.findings.did_you_mean(text, list(groups), Finding("blank_for_any_group"))
        raise BadValueError("unknown_group", text=text, remedy=remedy)

    ends = (table[end].read(place, Finding("name_place")) for end in (c.ORIGIN, c.DESTINATION))
    rows = zip(*ends, table[c.GROUP].read(group), table[c.GROUP].texts, strict=True)
    return [
        (a, b, own or "") if a and b and (own or not text) else None for a, b, own, text in rows
    ]


def read_trips(table: Table, places: Names, groups: Names, units: Units) -> dict[Trip, int]:
    """A row from a fire to itself is the way between its sectors."""
    table.require((c.ORIGIN, c.DESTINATION, c.TRIP))
    series, findings = table[c.TRIP], table.findings
    times = units.times(series, Finding("give_time"))
    trips: dict[Trip, int] = {}
    rows: dict[Trip, int] = {}
    for index, (trip, time) in enumerate(
        zip(trips_named(table, places, groups), times, strict=True)
    ):
        if trip is None or time is None:
            continue
        if (first := rows.setdefault(trip, index)) != index:
            findings.error(
                series.place(index),
                "trip_repeated",
                origin=trip[0],
                destination=trip[1],
                first_row=table.row_numbers[first],
            )
        trips[trip] = units.periods(time, c.TRIP, series.place(index), findings)
        if not time.stated:
            _warn_if_long(series, index, units.minutes(time) / 60)
    return trips


def _warn_if_long(series: Series, index: int, hours: float) -> None:
    if hours > _LONG_TRIP_HOURS:
        series.table.findings.warn(series.place(index), "trip_long", once=True, hours=hours)


def check_trips(
    province: Province, resources: list[Resource], fleet: Fleet, places: Mapping[str, Place]
) -> None:
    """Each cause is told once, at its cell. `places` says where bases and fires are written."""
    told: set[tuple[str, str]] = set()
    for resource, one, other in _unknown(province, resources):
        place = fleet.place(resource.name, c.SPEED)
        if resource.speed:
            unplaced = other if province.point(one) else one
            cause, place = ("place", unplaced), places.get(unplaced, place)
            remedy = Finding("give_coordinates", name=unplaced)
        else:
            cause = "group", resource.group
            remedy = Finding("give_speed", name=resource.name, group=resource.group)
        if cause in told:
            continue
        told.add(cause)
        fleet.table.findings.error(
            place, "trip_unknown", name=resource.name, origin=one, destination=other, remedy=remedy
        )
        if len(told) == _TOLD:
            return


def _unknown(province: Province, fleet: list[Resource]) -> Iterator[tuple[Resource, str, str]]:
    """One resource stands for all that would travel as it does. No distance is measured."""
    fires = list(province.by_name)
    placed = {name for name in (*fires, *province.bases) if province.point(name)}
    homes = {(r.group, bool(r.speed), r.base): r for r in reversed(fleet)}
    movers = {(r.group, bool(r.speed)): r for r in reversed(fleet)}
    ways = [(r, [(r.base, fire) for fire in fires]) for r in reversed(homes.values())]
    ways += [(r, list(combinations(fires, 2))) for r in reversed(movers.values())]
    for resource, pairs in ways:
        for one, other in pairs:
            measured = resource.speed and one in placed and other in placed
            if not measured and province.listed_trip(resource.group, one, other) is None:
                yield resource, one, other
