"""Whether a period lies within a group's hours, for the rule check.

The planner works out when each day opens and closes (`hours`). This is the second opinion: it
reads the clock, or the height of the sun, during the period itself.
"""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta, tzinfo
from functools import cache, lru_cache
from math import ceil, cos, floor, radians

from wrm_cli.domain.problem import Group, Hours, Problem
from wrm_cli.domain.problem.clock import after, wall_clock
from wrm_cli.domain.problem.hours import SUNSET_DEGREES, Coordinates, start_and_place

_DAY = timedelta(days=1)
_INSTANT = 1e-5
"""In minutes."""


def within_hours(problem: Problem, group: Group) -> Callable[[int], bool]:
    """A test of whether the whole of a period, numbered from 1, is within the group's hours."""
    if group.hours is None:
        return lambda period: True
    start, place = start_and_place(problem, group)
    return _test(group.hours, place, start.timestamp(), start.tzinfo, problem.period_minutes)


@lru_cache(maxsize=64)
def _test(
    hours: Hours, place: Coordinates, timestamp: float, zone: tzinfo | None, minutes: float
) -> Callable[[int], bool]:
    start = datetime.fromtimestamp(timestamp, zone)

    @cache
    def is_within(period: int) -> bool:
        begins, ends = (period - 1) * minutes + _INSTANT, period * minutes - _INSTANT
        if hours == "daylight":
            return _sun_stays_up(place, floor(timestamp + begins * 60), ceil(timestamp + ends * 60))
        if (hours[1] - hours[0]) % 1440 == 0:
            return True
        first, last = (_working_day(hours, start, elapsed) for elapsed in (begins, ends))
        return first is not None and first == last

    return is_within


def _working_day(hours: tuple[int, int], start: datetime, elapsed: float) -> datetime | None:
    """What the clock showed when the working day opened, or None outside the hours."""
    now, zone = after(start, elapsed), wall_clock(start).tzinfo
    shown = now.replace(tzinfo=None)
    since = (shown - datetime.min - timedelta(minutes=hours[0])) % _DAY
    length = timedelta(minutes=hours[1] - hours[0]) % _DAY
    # Of a time that the clock shows twice, the second opens the day and the first closes it.
    opened = (shown - since).replace(tzinfo=zone, fold=1)
    closed = (shown - since + length).replace(tzinfo=zone, fold=0)
    is_open = since < length and opened.timestamp() <= now.timestamp() < closed.timestamp()
    return shown - since if is_open else None


def _sun_stays_up(place: Coordinates, second: int, last: int) -> bool:
    """Each step is shorter than the sun would need to set at its fastest."""
    from astral import Observer, sun

    degrees_a_second = (15.1 * cos(radians(place[0])) + 0.1) / 3600
    while True:
        moment = datetime.fromtimestamp(second, UTC)
        height = sun.elevation(Observer(*place), moment, with_refraction=False) - SUNSET_DEGREES
        if height <= 0 or second == last:
            return height > 0
        second = min(last, second + max(1, int(height / degrees_a_second)))
