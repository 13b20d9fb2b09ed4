"""The fire table's EF, nMin and nMax columns, matched to resources and groups."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

from wrm_cli.bundle.names import Names
from wrm_cli.bundle.parts.fire import FireTable
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables import words
from wrm_cli.bundle.tables.columns import Column
from wrm_cli.bundle.tables.headings import split_target
from wrm_cli.bundle.tables.table import Series
from wrm_cli.domain.errors import Finding


class Course(NamedTuple):
    """One column's value in each period: None where it is blank, infinity for no limit."""

    series: Series
    values: list[float | None]


def read_efficiency(
    fire: FireTable, groups_of: Mapping[str, str], groups: Names, lenient: bool
) -> dict[str, tuple[float, ...]]:
    """By resource, for those that have a column or whose group has. Their own comes first.

    `lenient` makes a column for nobody a warning instead of an error.
    """
    own, shared = _efficiencies(fire, groups_of, groups, lenient)
    for course in (*own.values(), *shared.values()):
        warn_of_blanks(course.series, "blank_efficiency")
    filled = {group: _filled(course, (1.0,) * len(fire.rows)) for group, course in shared.items()}
    efficiency = {name: filled[group] for name, group in groups_of.items() if group in filled}
    for name, course in own.items():
        efficiency[name] = _filled(course, efficiency.get(name) or (1.0,) * len(fire.rows))
    return efficiency


def stated_efficiency(
    fire: FireTable, groups_of: Mapping[str, str], groups: Names
) -> dict[str, tuple[float | None, ...]]:
    """Likewise, with None for a blank that something else is to fill."""
    own, shared = _efficiencies(fire, groups_of, groups, lenient=False)
    usual = {group: tuple(course.values) for group, course in shared.items()}
    stated = {name: usual[group] for name, group in groups_of.items() if group in usual}
    for name, course in own.items():
        pairs = zip(course.values, stated.get(name, course.values), strict=True)
        stated[name] = tuple(theirs if its is None else its for its, theirs in pairs)
    return stated


def _efficiencies(
    fire: FireTable, groups_of: Mapping[str, str], groups: Names, lenient: bool
) -> tuple[dict[str, Course], dict[str, Course]]:
    """The columns of resources, and those of groups."""
    if not (fire.table.ignored or _columns(fire, c.EFFICIENCY)):
        return {}, {}
    resources, findings = Names(groups_of), fire.table.findings
    own: dict[str, Course] = {}
    shared: dict[str, Course] = {}
    strangers = []
    for series in _columns(fire, c.EFFICIENCY):
        share = partial(fire.table.numerals.share, assumed=series.heading.unit)
        course = _course(fire, series, share, min)
        target = series.heading.target
        resource = resources.find(target) if target in resources or target not in groups else None
        if name := resource or groups.find(target):
            _keep(own if resource else shared, name, course)
            _warn_of_efficiency(course)
        else:
            strangers.append(series)
        if resource in groups and any(g == resource != r for r, g in groups_of.items()):
            findings.warn(series.place(), "resource_and_group", text=target)
    if strangers:
        free = [name for name in (*resources, *groups) if name not in own and name not in shared]
        for series in strangers:
            _report_stranger(series, free, lenient)
    _refuse_ignored_about(fire, resources, groups)
    return own, shared


def read_limits(fire: FireTable, column: Column, groups: Names, lenient: bool) -> dict[str, Course]:
    """nMin or nMax, by group."""
    numerals = fire.table.numerals
    courses: dict[str, Course] = {}
    for series in _columns(fire, column):
        if column is c.MINIMUM:
            course = _course(fire, series, numerals.whole, max)
        else:
            course = _course(fire, series, partial(words.ceiling, numerals=numerals), min)
        if group := groups.find(series.heading.target):
            _keep(courses, group, course)
        else:
            _report_stranger(series, list(groups), lenient)
    return courses


def warn_of_blanks(series: Series, code: str) -> None:
    for index, text in enumerate(series.texts):
        if not text:
            series.table.findings.warn(series.place(index), code, once=True)


def _refuse_ignored_about(fire: FireTable, resources: Names, groups: Names) -> None:
    """A column such as "max engine" was surely meant to count."""
    table = fire.table
    for title in table.ignored:
        _, target = split_target(title) or ("", "")
        if name := resources.find(target) or groups.find(target):
            place = table.place._replace(column=title)
            table.findings.error(place, "column_lacks_prefix", name=name)


def _columns(fire: FireTable, column: Column) -> list[Series]:
    return [series for series in fire.table.series if series.heading.column is column]


def _course(
    fire: FireTable,
    series: Series,
    parse: Callable[[str], float],
    safest: Callable[[list[float]], float],
) -> Course:
    cells = series.read(parse)
    given = ([v for index in rows if (v := cells[index]) is not None] for rows in fire.rows)
    return Course(series, [safest(values) if values else None for values in given])


def _keep(courses: dict[str, Course], name: str, course: Course) -> None:
    if name in courses:
        course.series.table.findings.error(
            course.series.place(), "column_repeated", title=courses[name].series.title
        )
    courses[name] = course


def _filled(course: Course, defaults: tuple[float, ...]) -> tuple[float, ...]:
    return tuple(d if v is None else v for v, d in zip(course.values, defaults, strict=True))


def _warn_of_efficiency(course: Course) -> None:
    series = course.series
    if (highest := max(filter(None, course.values), default=0)) > 1:
        series.table.findings.warn(series.place(), "efficiency_above_1", highest=highest)


def _report_stranger(series: Series, choices: list[str], lenient: bool) -> None:
    findings, (column, _, target) = series.table.findings, series.heading
    near = findings.nearest(target, choices)
    remedy = (
        Finding("did_you_mean", name=f"{column.name}.{near}") if near else Finding("correct_column")
    )
    efficiency = column is c.EFFICIENCY
    if not lenient:
        findings.error(
            series.place(),
            "unknown_owner" if efficiency else "unknown_group",
            text=target,
            remedy=remedy,
        )
    elif efficiency:
        findings.warn(series.place(), "unknown_owner_ignored", text=target, remedy=remedy)
    else:
        findings.warn(series.place(), "unknown_group_ignored", text=target, remedy=remedy)
