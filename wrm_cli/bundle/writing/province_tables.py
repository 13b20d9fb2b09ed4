"""A province's own tables as plain columns."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from wrm_cli.bundle.csv_text import Value
from wrm_cli.bundle.province.fire_list import fire_name
from wrm_cli.bundle.province.sites import Stated, layered
from wrm_cli.bundle.writing import tabulate
from wrm_cli.bundle.writing.tabulate import Columns
from wrm_cli.domain.errors import refusal
from wrm_cli.domain.problem import Group, Problem, Province, Site
from wrm_cli.domain.problem.province import Limits, Point
from wrm_cli.domain.problem.sites import fitted, with_province
from wrm_cli.quantities import BadValueError

FIRES = "fires/"
Limited = Mapping[str, Mapping[str, object]]
"""By group, the nMin and nMax that the regulations give."""


def province_of(problem: Problem) -> Province:
    assert problem.province is not None
    return problem.province


def steadied(problem: Problem) -> Problem:
    """The same limits at every fire, with each group's own being its last throughout."""
    province = province_of(problem)
    groups = tuple(
        replace(g, minimum=g.minimum[-1:], maximum=g.maximum[-1:]) for g in problem.groups
    )
    sites = tuple(replace(site, limits=limits_at(site, problem.groups)) for site in province.sites)
    return with_province(replace(problem, groups=groups), replace(province, sites=sites))


def limits_at(site: Site, groups: Sequence[Group]) -> dict[str, Limits]:
    length = len(site.fire.perimeter_growth)
    own = {g.name: site.limits.get(g.name, Limits(g.minimum, g.maximum)) for g in groups}
    return {name: Limits(fitted(a, length), fitted(b, length)) for name, (a, b) in own.items()}


def province_tables(problem: Problem, groups: Limited) -> dict[str, Columns]:
    """By the name of the file, without its suffix."""
    province = province_of(problem)
    tables = {"bases": place_columns(province.bases), "fires": list_columns(province.sites, {})}
    if province.trips:
        tables["travel"] = trip_columns(problem, minutes=False)
    return tables | {
        FIRES + file_stem(site.name): site_columns(problem, site, groups) for site in province.sites
    }


def file_stem(name: str) -> str:
    """Raises InputError for a name that would be no file's, or would leave the folder."""
    try:
        return fire_name(name)
    except BadValueError as bad:
        raise refusal(bad.code, **bad.fields) from bad


def place_columns(places: Mapping[str, Point | None]) -> Columns:
    points = [point or (None, None) for point in places.values()]
    return {
        "Name": list(places),
        "latitude": [point[0] for point in points],
        "longitude": [point[1] for point in points],
    }


def list_columns(
    sites: Sequence[Site], wholes: Mapping[str, Point | None], ranked: bool = False
) -> Columns:
    """`wholes` are the fires that have a row above their sectors'. Optional columns if used."""
    province, rows = Province(sites=tuple(sites)), dict[str, tuple[Point | None, int, Value]]()
    for site in sites:
        if site.part_of in wholes:
            rows.setdefault(site.part_of, (wholes[site.part_of], site.priority, None))
        rows[site.name] = province.point(site.name), site.priority, site.part_of or None
    columns = place_columns({name: row[0] for name, row in rows.items()})
    if ranked or any(site.priority != 1 for site in sites):
        columns["priority"] = [row[1] for row in rows.values()]
    if any(site.part_of for site in sites):
        columns["part_of"] = [row[2] for row in rows.values()]
    return columns


def trip_columns(problem: Problem, minutes: bool) -> Columns:
    trips = province_of(problem).trips
    return {
        "from": [trip[0] for trip in trips],
        "to": [trip[1] for trip in trips],
        "G": [trip[2] or None for trip in trips],
        "travel": [tabulate.time_value(periods, problem, minutes) for periods in trips.values()],
    }


def site_columns(
    problem: Problem, site: Site, groups: Limited, rows: Sequence[Stated] = ()
) -> Columns:
    """Its forecast, with what neither the regulations nor its `rows` of the fires table say."""
    usual = layered(
        site, rows, tuple(_as_stated(g, groups.get(g.name, {})) for g in problem.groups)
    )
    limits, full = limits_at(site, problem.groups), (1.0,) * len(site.fire.perimeter_growth)
    fleet = problem.resources if usual.efficiency != site.efficiency else ()
    one = replace(
        problem,
        province=None,
        fire=site.fire,
        groups=tuple(replace(g, **limits[g.name]._asdict()) for g in problem.groups),
        resources=tuple(
            replace(r, efficiency=site.efficiency.get(r.name, full * (r.name in usual.efficiency)))
            for r in fleet
        ),
    )
    stated = {name: {"nMin": low, "nMax": high} for name, (low, high) in usual.limits.items()}
    return tabulate.fire_columns(one, stated)


def _as_stated(group: Group, stated: Mapping[str, object]) -> Group:
    low, high = stated.get("nMin", 0), stated.get("nMax")
    low, high = (value if isinstance(value, tuple) else (value,) for value in (low, high))
    return replace(group, minimum=low, maximum=high)
