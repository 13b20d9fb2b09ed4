"""A new fire's name, rank and place in its province, and the trips to it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from wrm_cli.bundle import limits
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.names import Names, loose, tidy
from wrm_cli.bundle.parts import operations
from wrm_cli.bundle.province.fire_list import fire_name
from wrm_cli.bundle.province.places import Spot, check_nearness, middle_of
from wrm_cli.bundle.typed_time import periods_until
from wrm_cli.domain.errors import Finding, InputError, refusal
from wrm_cli.domain.problem import Problem, Province, Site
from wrm_cli.domain.problem.province import HOME, Point
from wrm_cli.domain.problem.sites import with_fires, with_province
from wrm_cli.domain.problem.trips import travel
from wrm_cli.quantities import BadValueError
from wrm_cli.workflows.add_fire.new_fire import NewFire
from wrm_cli.workflows.history import Step


def named(province: Province, new: NewFire) -> NewFire:
    """With its name tidied, and that of its whole fire as the province spells it."""
    if len(province.sites) >= limits.FIRES:
        raise refusal("province_full", limit=limits.FIRES)
    name, whole = _name(new.name), new.part_of and _name(new.part_of)
    places = {loose(n): n for n in (*province.bases, *province.by_name)}
    wholes = {loose(site.part_of): site.part_of for site in province.sites if site.part_of}
    if taken := (places | wholes).get(loose(name)):
        raise refusal("fire_name_taken", name=taken)
    if whole and (loose(whole) in places or loose(whole) == loose(name)):
        raise refusal("part_of_undivided", name=name, whole=whole)
    if new.priority is not None and not (new.priority >= 1 and new.priority % 1 == 0):
        raise refusal("not_a_priority", priority=new.priority)
    return replace(new, name=name, part_of=whole and wholes.get(loose(whole), whole))


def with_site(
    problem: Problem, new: NewFire, one: Problem, steps: Sequence[Step]
) -> tuple[Problem, list[Finding]]:
    """`one` has the fire's table. A sector with no place lies amid its fire's others."""
    assert problem.province is not None
    fire = one.fire.mapped(one.fire.outline)
    sectors = problem.province.wholes.get(new.part_of or "", ()) if fire.latitude is None else ()
    others = list(filter(None, (problem.province.point(site.name) for site in sectors)))
    if point := middle_of(others) if new.place is None else _point(new.place):
        fire = replace(fire, latitude=point[0], longitude=point[1])
    priority, sites, warnings = _ranked(problem.province, new, steps)
    site = Site(name=new.name, fire=fire, priority=priority, part_of=new.part_of or "")
    trips = {**problem.province.trips, **dict(_trips(problem, new, warnings))}
    province = replace(problem.province, sites=(*sites, site), trips=trips)
    warnings += _nearness(problem, province, new.name)
    later = with_province(problem, province)
    if unknown := list(dict.fromkeys(_out_of_reach(later, new.name))):
        raise refusal("new_fire_unplaced", name=new.name, names=unknown)
    return with_fires(later, {new.name: replace(one, fire=fire)}), warnings


def _name(text: str) -> str:
    try:
        return fire_name(text)
    except BadValueError as bad:
        what = Finding("the_fire_name")
        raise refusal("bad_value", what=what, fault=bad.finding, remedy=bad.finding) from bad


def _point(text: str) -> Point:
    """With decimal commas, a semicolon or a space parts the two."""
    for separator in (";", ",", r",\s+", r"\s+"):
        if len(parts := re.split(separator, text.strip())) == 2:
            break
    else:
        raise refusal("not_a_place", text=text)
    try:
        return Point(operations.latitude(parts[0].strip()), operations.longitude(parts[1].strip()))
    except BadValueError as bad:
        what = Finding("the_place")
        raise refusal("bad_value", what=what, fault=bad.finding, remedy=bad.finding) from bad


def _ranked(
    province: Province, new: NewFire, steps: Sequence[Step]
) -> tuple[int, tuple[Site, ...], list[Finding]]:
    """As in the fires table, those with no priority come after one that is marked as first."""
    sites, ranks = province.sites, {site.priority for site in province.sites}
    if whole := province.wholes.get(new.part_of or ""):
        if new.priority not in (None, priority := whole[0].priority):
            raise refusal(
                "sector_has_priority", name=new.name, whole=new.part_of, priority=priority
            )
        return priority, sites, []
    marked = {t.fire for step in steps for t in step.reports if t.kind == "added" and t.value == 1}
    unranked = ranks <= {1} and marked.isdisjoint(province.by_name)
    if new.priority is None:
        last = 1 if unranked else max(2, *ranks)
        return last, sites, [Finding("priority_taken_as", new.name, priority=last)] * (last > 1)
    if new.priority == 1 and sites and unranked:
        lower = Finding("others_come_after", new.name, names=list(province.wholes))
        return 1, tuple(replace(site, priority=2) for site in sites), [lower]
    return new.priority, sites, []


def _trips(
    problem: Problem, new: NewFire, warnings: list[Finding]
) -> Iterator[tuple[tuple[str, str, str], int]]:
    assert problem.province is not None
    province = problem.province
    places = Names([*province.bases, *province.wholes, *province.by_name])
    for text in new.travel:
        typed, _, time = text.rpartition("=")
        if not (place := places.find(tidy(typed))) or not time.strip():
            raise refusal("not_a_trip", text=text, example=next(iter(places)), names=list(places))
        what, timeless = Finding("the_trip_to", name=place), replace(problem, start=None)
        periods, rounded = periods_until(what, time, timeless, round_up=True)
        warnings += rounded
        yield (place, new.name, ""), periods


def _nearness(problem: Problem, province: Province, name: str) -> list[Finding]:
    findings = Findings()
    bases = {base: Spot(point, Place(base)) for base, point in province.bases.items()}
    stated = None
    if problem.latitude is not None and problem.longitude is not None:
        stated = Point(problem.latitude, problem.longitude)
    check_nearness(bases, {name: Spot(province.point(name), Place(name))}, stated, findings)
    findings.raise_errors()
    return [warning for warning in findings.warnings if warning.file == name]


def _out_of_reach(problem: Problem, name: str) -> Iterator[str]:
    assert problem.province is not None
    kinds = {(r.group, r.base, bool(r.speed)): r for r in problem.resources}
    for resource in kinds.values():
        for place in (HOME, *problem.province.by_name):
            try:
                travel(problem, resource, place, name)
            except InputError:
                yield place or resource.base
