"""What each set of rules lacks in the regulations, and what it leaves unused."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, time, timedelta
from itertools import product
from typing import NamedTuple

from wrm_cli.bundle.findings import Place, some_of
from wrm_cli.bundle.parts.regulations import Regulations
from wrm_cli.bundle.parts.units import DAY_MINUTES
from wrm_cli.bundle.tables import clock
from wrm_cli.bundle.tables import columns as c
from wrm_cli.domain.errors import Finding
from wrm_cli.domain.problem import Containment, Group, Problem, Rules
from wrm_cli.domain.problem.hours import night_periods

TAG = "rules"
_CLOCK_AHEAD_OF_SUN = (-1.5, 3.5)
"""In hours. Nearly every country's clock is within this, in summer too."""


class Needs(NamedTuple):
    errors: tuple[Finding, ...] = ()
    warnings: tuple[Finding, ...] = ()


def needs_under(rules: Rules, problem: Problem, stated: Regulations) -> Needs:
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
    return Needs(
        tuple(errors),
        tuple(replace(warning, fields={**warning.fields, TAG: True}) for warning in warnings),
    )


def _unused(stated: Regulations) -> Iterator[Finding]:
    keys = ("lookahead_hours", "latitude", "longitude")
    places = {key: stated.nodes[key].place for key in keys if key in stated.options}
    for group in stated.groups.values():
        places = {column.name: place for column, place in group.day.places.items()} | places
    if places:
        verb = "have" if len(places) > 1 else "has"
        message = f"{', '.join(sorted(places))} {verb} no effect under the paper's rules"
        first = min(places.values(), key=lambda place: (place.file, place.row or 0))
        yield first.finding(message, "To plan by them, set rules: operational.")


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
            remedy = "Add one to the regulations, such as start: 2026-08-14 15:20."
            yield place.finding("hours need a start, and the bundle has none", remedy)
        if group.hours == "daylight" and lacking:
            remedy = f"Add {' and '.join(lacking)} to the regulations, in degrees."
            yield place.finding("daylight needs the fire's position", remedy)


def _no_tomorrow(problem: Problem, stated: Regulations) -> Iterator[Finding]:
    periods = max(problem.horizon, problem.lookahead_hours * 60 / problem.period_minutes)
    spent = [
        group.name
        for group in problem.groups
        if night_periods(problem, group) is None
        and any(member.max_daily_periods < periods for member in problem.members(group.name))
    ]
    if spent:
        message = (
            f"the plan may cover {periods * problem.period_minutes / 60:.3g} hours, but with no "
            f"daily rest nobody in {some_of(spent)} can start a second day"
        )
        yield Place(stated.file).finding(message, "Add daily_rest_minutes, such as 600.")


def _unlikely_days(problem: Problem, stated: Regulations) -> Iterator[Finding]:
    """Most often a figure in the wrong unit."""
    for group in (group for group in problem.groups if group.name in stated.groups):
        places = stated.groups[group.name].day.places
        if (span := group.max_span_minutes) is not None and (why := _odd(span, problem, group)):
            message = f"is read as {span:g} minutes, which is {why}"
            yield places[c.MAX_SPAN].finding(message, "Write its unit, as in 12 h.")
        if isinstance(group.hours, tuple) and 0 < group.hours[1] < group.hours[0] <= 12 * 60:
            message = "is read as ending in the morning of the next day"
            yield places[c.HOURS].finding(message, "Use the 24-hour clock, as in 09:00-17:00.")


def _odd(span: float, problem: Problem, group: Group) -> str:
    days = [member.max_daily_periods for member in problem.members(group.name)]
    if span < min(days, default=0) * problem.period_minutes:
        return "less than UP"
    return "more than a day" if span > DAY_MINUTES else ""


def _foreign_clock(problem: Problem, stated: Regulations) -> Iterator[Finding]:
    start, longitude = problem.start, problem.longitude
    if start is None or longitude is None or all(g.hours != "daylight" for g in problem.groups):
        return
    offset = (start if start.tzinfo else start.astimezone()).utcoffset()
    ahead = ((offset.total_seconds() / 3600 if offset else 0) - longitude / 15 + 12) % 24 - 12
    if not _CLOCK_AHEAD_OF_SUN[0] <= ahead <= _CLOCK_AHEAD_OF_SUN[1]:
        message = f"the start's clock is {abs(ahead):.0f} hours from the sun's at this longitude"
        remedy = "West is negative. Give the start its offset, as in 2026-08-14 15:20+02:00."
        yield stated.nodes["longitude"].place.finding(message, remedy)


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
                taken = "the smaller window is taken"
                if not clock.exists(then):
                    taken += ", which ends or begins as they jump"
                place = stated.groups[group.name].day.places[c.HOURS]
                yield place.finding(f"{clock.doubt_about(then)}; to be safe {taken}", None)
