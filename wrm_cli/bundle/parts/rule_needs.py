"""What each set of rules lacks in the regulations, and what it leaves unused."""

from collections.abc import Iterator
from datetime import datetime, time, timedelta
from itertools import product
from typing import NamedTuple

from wrm_cli.bundle.findings import Place
from wrm_cli.bundle.parts.regulations import Regulations
from wrm_cli.bundle.parts.units import DAY_MINUTES
from wrm_cli.bundle.tables import clock
from wrm_cli.bundle.tables import columns as c
from wrm_cli.domain.errors import Finding
from wrm_cli.domain.problem import Containment, Problem, Rules
from wrm_cli.domain.problem.hours import night_periods

_CLOCK_AHEAD_OF_SUN = (-1.5, 3.5)
"""In hours. Nearly every country's clock is within this, in summer too."""


class Needs(NamedTuple):
    errors: tuple[Finding, ...] = ()
    warnings: tuple[Finding, ...] = ()


def needs_under(rules: Rules, problem: Problem, stated: Regulations) -> Needs:
    if problem.province and not rules.has_days:
        place = stated.nodes["rules"].place if problem.rules is rules else Place(stated.file)
        return Needs((place.finding("province_needs_operational"),))
    if not rules.has_days:
        errors, warnings = [], [*_unused(stated)]
    else:
        errors = [*_unplaced_hours(problem, stated)]
        warnings = [*_no_tomorrow(problem, stated), *_unlikely_days(problem, stated)]
        warnings += (
            () if errors else (*_foreign_clock(problem, stated), *_changing_clock(problem, stated))
        )
    warnings += _idle_guards(problem, stated)
    if problem.containment is Containment.CONFIRMED and not rules.has_days:
        place = stated.nodes["containment"].place
        if problem.rules.has_days:
            warnings.append(place.finding("confirmed_unused"))
        else:
            errors.append(place.finding("confirmed_needs_operational"))
    if problem.line_slows_fire and not rules.has_days:
        place = stated.nodes["line_slows_fire"].place
        if problem.rules.has_days:
            warnings.append(place.finding("slowing_unused"))
        else:
            errors.append(place.finding("slowing_needs_operational"))
    return Needs(tuple(errors), tuple(warnings))


def _unused(stated: Regulations) -> Iterator[Finding]:
    keys = ("lookahead_hours", "latitude", "longitude")
    places = {key: stated.nodes[key].place for key in keys if key in stated.options}
    for group in stated.groups.values():
        places = {column.name: place for column, place in group.day.places.items()} | places
    if places:
        first = min(places.values(), key=lambda place: (place.file, place.row or 0))
        yield first.finding("unused_by_the_paper", keys=sorted(places), count=len(places))


def _idle_guards(problem: Problem, stated: Regulations) -> Iterator[Finding]:
    for group in problem.groups:
        if not (guard := group.name in stated.groups and stated.groups[group.name].guard):
            continue
        (size, _), place = guard
        members, limit = len(problem.members(group.name)), group.maximum[-1]
        if problem.containment is not Containment.CONFIRMED:
            yield place.finding("guard_unconfirmed")
        elif size > (most := members if limit is None else min(members, limit)):
            yield place.finding("guard_too_large", size=size, most=most, group=group.name)


def _unplaced_hours(problem: Problem, stated: Regulations) -> Iterator[Finding]:
    lacking = [key for key in ("latitude", "longitude") if getattr(problem, key) is None]
    for group in (group for group in problem.groups if group.hours):
        place = stated.groups[group.name].day.places[c.HOURS]
        if problem.start is None:
            yield place.finding("hours_without_start")
        if group.hours == "daylight" and lacking and not problem.sun:
            yield place.finding("daylight_without_position", keys=list(lacking))


def _no_tomorrow(problem: Problem, stated: Regulations) -> Iterator[Finding]:
    periods = max(problem.horizon, problem.lookahead_hours * 60 / problem.period_minutes)
    spent = [
        group.name
        for group in problem.groups
        if night_periods(problem, group) is None
        and any(member.max_daily_periods < periods for member in problem.members(group.name))
    ]
    if spent:
        yield Place(stated.file).finding(
            "no_second_day", hours=periods * problem.period_minutes / 60, groups=spent
        )


def _unlikely_days(problem: Problem, stated: Regulations) -> Iterator[Finding]:
    """Most often a figure in the wrong unit."""
    for group in (group for group in problem.groups if group.name in stated.groups):
        places = stated.groups[group.name].day.places
        span, days = group.max_span_minutes, problem.members(group.name)
        least = min((r.max_daily_periods for r in days), default=0) * problem.period_minutes
        if span is not None and not least <= span <= DAY_MINUTES:
            code = "span_below_daily_limit" if span < least else "span_over_a_day"
            yield places[c.MAX_SPAN].finding(code, minutes=span)
        if isinstance(group.hours, tuple) and 0 < group.hours[1] < group.hours[0] <= 12 * 60:
            yield places[c.HOURS].finding("hours_end_next_morning")


def _foreign_clock(problem: Problem, stated: Regulations) -> Iterator[Finding]:
    start, longitude = problem.start, problem.longitude
    if start is None or longitude is None or all(g.hours != "daylight" for g in problem.groups):
        return
    offset = (start if start.tzinfo else start.astimezone()).utcoffset()
    ahead = ((offset.total_seconds() / 3600 if offset else 0) - longitude / 15 + 12) % 24 - 12
    if not _CLOCK_AHEAD_OF_SUN[0] <= ahead <= _CLOCK_AHEAD_OF_SUN[1]:
        yield stated.nodes["longitude"].place.finding("clock_far_from_sun", hours=abs(ahead))


def _changing_clock(problem: Problem, stated: Regulations) -> Iterator[Finding]:
    """Hours that open or close, while the plan lasts, at a time that the clocks skip or repeat."""
    if (start := stated.units.clock_start) is None:
        return
    minutes = max(problem.horizon * problem.period_minutes, problem.lookahead_hours * 60)
    midnight = datetime.combine(start.date(), time(), start.tzinfo)
    for group in problem.groups:
        ends = group.hours if isinstance(group.hours, tuple) else ()
        for day, end in product(range(int(minutes / DAY_MINUTES) + 2), ends):
            then = midnight + timedelta(day, minutes=end)
            after = clock.minutes_after(start, then)
            if after[1:] and after[1] >= 0 and after[0] <= minutes:
                place = stated.groups[group.name].day.places[c.HOURS]
                yield place.finding(
                    "smaller_window" if clock.exists(then) else "smaller_window_at_jump",
                    doubt=clock.doubt_about(then),
                )
