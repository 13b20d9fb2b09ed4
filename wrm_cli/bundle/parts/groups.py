"""Each group's limits in every period, from the regulations and the fire table."""

import math
from collections.abc import Collection, Mapping, Sequence
from operator import ne

from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.names import Names
from wrm_cli.bundle.parts.fire import FireTable
from wrm_cli.bundle.parts.fleet import Fleet
from wrm_cli.bundle.parts.per_period import Course, read_limits, warn_of_blanks
from wrm_cli.bundle.parts.regulations import Regulations, Stated
from wrm_cli.bundle.tables import columns as c
from wrm_cli.domain.problem import Group

_DEFAULTS = {c.MINIMUM: 0.0, c.MAXIMUM: math.inf}


def group_names(fleet: Fleet, rules: Regulations) -> Names:
    return Names((*rules.groups, *(r.group for r in fleet.resources.values() if r.group)))


def read_groups(
    fire: FireTable, fleet: Fleet, rules: Regulations, lenient: bool
) -> tuple[Group, ...]:
    """A column of the fire table comes before the regulations, in the periods that it fills."""
    names, findings = group_names(fleet, rules), fire.table.findings
    courses = {column: read_limits(fire, column, names, lenient) for column in _DEFAULTS}
    check_membership(fleet, rules, {*rules.groups, *courses[c.MINIMUM], *courses[c.MAXIMUM]})
    groups = []
    for name in names if fire.rows else ():
        stated = rules.groups[name].stated if name in rules.groups else {}
        low, high = (
            _limits(stated.get(column), courses[column].get(name), default, fire, findings)
            for column, default in _DEFAULTS.items()
        )
        groups.append(group_of(name, low, high, rules))
        if crossed := [n for n, (a, b) in enumerate(zip(low, high, strict=True), 1) if a > b]:
            _warn_of_crossing(name, crossed, courses[c.MINIMUM], rules, findings)
    return tuple(groups)


def group_of(name: str, low: Sequence[float], high: Sequence[float], rules: Regulations) -> Group:
    day = rules.groups[name].day[:4] if name in rules.groups else (None,) * 4
    hours, rest, span, sorties = day
    guard = rules.groups[name].guard if name in rules.groups else None
    return Group(
        name=name,
        minimum=tuple(map(int, low)),
        maximum=ceilings(high),
        hours=hours,
        daily_rest_minutes=rest,
        max_span_minutes=span,
        max_sorties=sorties,
        guard=guard[0] if guard else None,
    )


def ceilings(values: Sequence[float]) -> tuple[int | None, ...]:
    return tuple(None if value == math.inf else int(value) for value in values)


def _limits(
    stated: Stated | None,
    course: Course | None,
    default: float,
    fire: FireTable,
    findings: Findings,
) -> Sequence[float]:
    horizon = len(fire.rows)
    value = stated.value if stated else default
    if stated and isinstance(value, tuple) and len(value) != horizon:
        findings.error(
            stated.node.place, "limits_not_per_period", count=len(value), horizon=horizon
        )
        value = default
    values = value if isinstance(value, tuple) else (value,) * horizon
    if course is None:
        return values
    if stated is None:
        warn_of_blanks(course.series, "blank_limit")
    limits = [v if own is None else own for own, v in zip(course.values, values, strict=True)]
    if stated and all(map(ne, limits, values)):
        findings.warn(stated.node.place, "group_limit_unused", title=course.series.title)
    return limits


def _warn_of_crossing(
    name: str,
    periods: list[int],
    minimums: Mapping[str, Course],
    rules: Regulations,
    findings: Findings,
) -> None:
    place = minimums[name].series.place() if name in minimums else rules.groups[name].place
    findings.warn(place, "limits_cross", text=name, periods=periods, count=len(periods))


def check_membership(fleet: Fleet, rules: Regulations, listed: Collection[str]) -> None:
    """A misspelled group would escape its limits, so one that resembles another is an error."""
    if not listed or rules.units.time is None or c.GROUP not in fleet.table:
        return
    findings = fleet.table.findings
    members: dict[str, str] = {}
    for resource in fleet.resources.values():
        members.setdefault(resource.group, resource.name)
    empty = [name for name in rules.groups if name not in members]
    for group, member in members.items():
        if not group or group in listed:
            continue
        place = fleet.place(member, c.GROUP)
        if meant := findings.nearest(group, sorted(listed), 0.75) or next(iter(empty), None):
            findings.error(place, "group_misspelled", text=group, meant=meant)
        else:
            findings.warn(place, "group_unlimited", text=group)
    for name in empty:
        findings.warn(rules.groups[name].place, "group_empty", text=name)
