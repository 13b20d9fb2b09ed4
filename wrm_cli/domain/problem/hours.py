"""A group's working hours and days, in periods. They count only under the operational rules."""

from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from itertools import pairwise
from math import ceil, floor

from wrm_cli.domain.errors import refusal
from wrm_cli.domain.problem import Group, Hours, Phase, Problem
from wrm_cli.domain.problem.clock import wall_clock

Coordinates = tuple[float, float]
"""Latitude and longitude."""

SUNSET_DEGREES = -0.833
"""The true elevation of the sun's centre when its upper edge is seen on the horizon."""

_Window = tuple[float, float]
"""When it opens and closes, as timestamps."""
_SLACK = 1e-6
_DAY_SECONDS = 86_400
_DAY_ZERO = date(1970, 1, 1)


def open_periods(problem: Problem, group: Group, count: int) -> tuple[bool, ...]:
    """For periods 1 to `count`, whether all of it lies within the group's hours."""
    if not problem.rules.has_days or group.hours is None:
        return (True,) * count
    start, place = start_and_place(problem, group)
    zone = wall_clock(start).tzinfo
    return _open(group.hours, place, start.timestamp(), zone, problem.period_minutes, count)


def start_and_place(problem: Problem, group: Group) -> tuple[datetime, Coordinates]:
    """Refuses a problem that lacks what the group's hours need."""
    if problem.start is None:
        raise refusal("group_hours_need_start", group=group.name)
    if problem.sun:
        return problem.start, problem.sun
    if group.hours == "daylight" and None in (problem.latitude, problem.longitude):
        raise refusal("group_daylight_needs_position", group=group.name)
    return problem.start, (problem.latitude or 0, problem.longitude or 0)


def minimum_of(problem: Problem, group: Group) -> tuple[int, ...]:
    """Outside its hours a group has no minimum. After containment its minimum is its guard."""
    minimum, phase = group.minimum, problem.fire.phase
    if phase is Phase.CONTAINED:
        size, last = group.guard.size if group.guard else 0, problem.guard_periods(group)
        minimum = tuple(size * (period <= last) for period in problem.periods)
    elif phase is Phase.OVERDUE and group is _watchman(problem):
        everyone = zip(*(_in_hours(problem, g, g.minimum) for g in problem.groups), strict=True)
        minimum = tuple(n or int(not any(all_)) for n, all_ in zip(minimum, everyone, strict=True))
    return _in_hours(problem, group, minimum)


def _in_hours(problem: Problem, group: Group, numbers: tuple[int, ...]) -> tuple[int, ...]:
    is_open = open_periods(problem, group, problem.horizon)
    return tuple(number * within for number, within in zip(numbers, is_open, strict=True))


def _watchman(problem: Problem) -> Group | None:
    """Where no minimum keeps anyone at an overdue fire, the cheapest group with no hours does."""
    able = (r for r in problem.resources if not r.state.withdrawn)
    able = (r for r in able if set(problem.group_of(r).maximum) != {0})
    cheapest = min(
        able, key=lambda r: (bool(problem.group_of(r).hours), r.period_cost), default=None
    )
    return problem.group_of(cheapest) if cheapest else None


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
    zone = wall_clock(start).tzinfo
    noon = datetime.combine(start.date(), time(12), zone).timestamp()
    day = round((noon - _solar_midnight(0, longitude)) / _DAY_SECONDS - 0.5)
    windows = _joined(w for n in (-1, 0, 1) for w in _daylight(day + n, (latitude, longitude)))
    middle = _solar_midnight(day, longitude) + _DAY_SECONDS / 2
    for rises, sets in windows:
        if rises - 3600 < middle < sets + 3600 and sets - rises < _DAY_SECONDS:
            return datetime.fromtimestamp(rises, zone), datetime.fromtimestamp(sets, zone)
    return None


@lru_cache(maxsize=64)
def _open(
    hours: Hours, place: Coordinates, start: float, zone: tzinfo | None, minutes: float, count: int
) -> tuple[bool, ...]:
    is_open, length = [False] * count, minutes * 60
    today = int(start // _DAY_SECONDS)
    days = range(today - 2, today + ceil(count * minutes / 1440) + 3)
    if hours == "daylight":
        windows = [window for day in days for window in _daylight(day, place)]
    elif hours[0] == hours[1] % 1440:
        return (True,) * count
    else:
        windows = [_shift(_DAY_ZERO + timedelta(day), hours, zone) for day in days]
    for opens, closes in _joined(windows):
        low, high = ceil((opens - start) / length - _SLACK), (closes - start) / length + _SLACK
        for index in range(max(0, low), min(count, floor(high))):
            is_open[index] = True
    return tuple(is_open)


def _joined(windows: Iterable[_Window]) -> list[_Window]:
    """Windows that meet, as under the midnight sun, are one."""
    joined: list[_Window] = []
    for opens, closes in windows:
        joined.append((joined.pop()[0] if joined and opens <= joined[-1][1] else opens, closes))
    return joined


def _shift(day: date, hours: tuple[int, int], zone: tzinfo | None) -> _Window:
    """By the wall clock. Where it shows an end twice, the window is the smaller one."""
    midnight, (opens, closes) = datetime.combine(day, time(), zone), hours
    closes += 1440 * (closes <= opens)
    begins, ends = (_passes(midnight + timedelta(minutes=end)) for end in (opens, closes))
    return begins[1], ends[0]


def _passes(shown: datetime) -> tuple[float, float]:
    """The first and last moment at which the clock shows this time, or jumps over it."""
    first, last = (shown.replace(fold=fold).timestamp() for fold in (0, 1))
    return (first, last) if first <= last else _passes(shown + timedelta(minutes=1))


@lru_cache(maxsize=1024)
def _daylight(day: int, place: Coordinates) -> tuple[_Window, ...]:
    """The morning's and the afternoon's, to the second. The day is the sun's, counted from 1970.

    It goes by the sun's elevation, since astral's sunrise fails where that is near 00:00 UTC.
    """
    midnight = _solar_midnight(day, place[1])
    turns = [_turn(midnight + half * _DAY_SECONDS // 2, half == 1, place) for half in range(3)]
    windows = []
    for begins, ends in pairwise(turns):
        first, last = _height(begins, place) > 0, _height(ends, place) > 0
        if first and not last:
            ends = _last_light(begins, ends, place)
        elif last and not first:
            begins = _last_light(ends, begins, place)
        if first or last:
            windows.append((begins, ends))
    return tuple(windows)


def _solar_midnight(day: int, longitude: float) -> int:
    """Give or take a quarter of an hour over the year."""
    return round((day - longitude / 360) * _DAY_SECONDS)


def _turn(near: int, highest: bool, place: Coordinates) -> int:
    """When the sun is highest or lowest. The very moment matters only if it grazes the horizon."""
    if abs(_height(near, place)) > 1:
        return near
    minutes = range(near - 3 * 3600, near + 3 * 3600, 60)
    extreme = max if highest else min
    minute = extreme(minutes, key=lambda second: _height(second, place))
    return extreme(range(minute - 60, minute + 60), key=lambda second: _height(second, place))


def _last_light(light: int, dark: int, place: Coordinates) -> int:
    """The second of daylight that is nearest to the dark one."""
    while abs(dark - light) > 1:
        middle = (light + dark) // 2
        light, dark = (middle, dark) if _height(middle, place) > 0 else (light, middle)
    return light


def _height(second: int, place: Coordinates) -> float:
    """In degrees above where the sun sets."""
    from astral import Observer, sun

    moment = datetime.fromtimestamp(second, UTC)
    return sun.elevation(Observer(*place), moment, with_refraction=False) - SUNSET_DEGREES
