"""A group's working hours and days, in periods. They count only under the operational rules."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from math import ceil, floor

from wrm_cli.domain.errors import refusal
from wrm_cli.domain.problem import Group, Hours, Problem

Place = tuple[float, float]
"""Latitude and longitude."""

_SLACK = 1e-6


def open_periods(problem: Problem, group: Group, count: int) -> tuple[bool, ...]:
    """For periods 1 to `count`, whether all of it lies within the group's hours."""
    if not problem.rules.has_days or group.hours is None:
        return (True,) * count
    if problem.start is None:
        raise refusal(f"the hours of {group.name} need a start", "Add start to the regulations.")
    if group.hours == "daylight" and None in (problem.latitude, problem.longitude):
        raise refusal(f"daylight for {group.name} needs a position", "Add latitude and longitude.")
    place = problem.latitude or 0, problem.longitude or 0
    start = problem.start
    return _open(group.hours, place, start.timestamp(), start.tzinfo, problem.period_minutes, count)


def minimum_of(problem: Problem, group: Group) -> tuple[int, ...]:
    """Outside its hours a group has no minimum."""
    is_open = open_periods(problem, group, problem.horizon)
    return tuple(low * within for low, within in zip(group.minimum, is_open, strict=True))


def night_periods(problem: Problem, group: Group) -> int | None:
    """The unbroken periods at base that end a working day. None if nothing does."""
    own = group.daily_rest_minutes
    minutes = problem.daily_rest_minutes if own is None else own
    return None if minutes is None else max(1, ceil(minutes / problem.period_minutes - _SLACK))


def span_periods(problem: Problem, group: Group) -> int | None:
    minutes = group.max_span_minutes
    return None if minutes is None else floor(minutes / problem.period_minutes + _SLACK)


def first_daylight(problem: Problem) -> tuple[datetime, datetime] | None:
    """Sunrise and sunset on the start's day, by its clock. None in polar day and night."""
    start, latitude, longitude = problem.start, problem.latitude, problem.longitude
    if start is None or latitude is None or longitude is None:
        return None
    rises, sets = _daylight(start.date(), (latitude, longitude))
    if not 0 < sets - rises < 86_400:
        return None
    return datetime.fromtimestamp(rises, start.tzinfo), datetime.fromtimestamp(sets, start.tzinfo)


@lru_cache(maxsize=64)
def _open(
    hours: Hours, place: Place, start: float, zone: tzinfo | None, minutes: float, count: int
) -> tuple[bool, ...]:
    is_open, length = [False] * count, minutes * 60
    first = datetime.fromtimestamp(start, zone).date() - timedelta(days=2)
    days = [first + timedelta(days=n) for n in range(ceil(count * minutes / 1440) + 5)]
    windows = (_daylight(d, place) if hours == "daylight" else _shift(d, hours, zone) for d in days)
    for opens, closes in _joined(windows):
        low, high = ceil((opens - start) / length - _SLACK), (closes - start) / length + _SLACK
        for index in range(max(0, low), min(count, floor(high))):
            is_open[index] = True
    return tuple(is_open)


def _joined(windows: Iterator[tuple[float, float]]) -> Iterator[tuple[float, float]]:
    """Windows that meet, as under the midnight sun, are one."""
    opens, closes = next(windows)
    for begins, ends in windows:
        if begins > closes + 60:
            yield opens, closes
            opens = begins
        closes = ends
    yield opens, closes


def _shift(day: date, hours: tuple[int, int], zone: tzinfo | None) -> tuple[float, float]:
    """By the wall clock, so that it follows summer time."""
    midnight, (opens, closes) = datetime.combine(day, time(), zone), hours
    closes += 1440 * (closes <= opens)
    begins, ends = (midnight + timedelta(minutes=minutes) for minutes in (opens, closes))
    return begins.timestamp(), ends.timestamp()


def _daylight(day: date, place: Place) -> tuple[float, float]:
    """By the place's solar day, so that the machine's time zone does not matter."""
    from datetime import timezone

    from astral import Observer, sun

    observer, zone = Observer(*place), timezone(timedelta(hours=place[1] / 15))
    noon = datetime.combine(day, time(12), zone)
    try:
        sunrise, sunset = sun.daylight(observer, day, zone)
    except ValueError:  # The sun does not rise, or does not set.
        half = 43_200 * (sun.elevation(observer, noon + timedelta(hours=6)) > 0)
        return noon.timestamp() - half, noon.timestamp() + half
    return sunrise.timestamp(), sunset.timestamp()
