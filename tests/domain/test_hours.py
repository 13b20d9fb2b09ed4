from dataclasses import replace
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from tests.builders import fire, resource
from wrm_cli.domain.errors import InputError
from wrm_cli.domain.problem import Rules
from wrm_cli.domain.problem.hours import first_daylight, open_periods

LONDON = {"latitude": 51.507, "longitude": -0.128}
SVALBARD = {"latitude": 78.2, "longitude": 15.6}


def hourly(start, **place):
    start = datetime.fromisoformat(start) if isinstance(start, str) else start
    return fire(resource(), rules=Rules.OPERATIONAL, period_minutes=60, start=start, **place)


def open_hours(problem, hours, count=24):
    """The whole hours after the start at which an open period begins."""
    group = replace(problem.groups[0], hours=hours)
    return [n for n, is_open in enumerate(open_periods(problem, group, count)) if is_open]


def test_only_whole_periods_within_the_hours_are_open():
    assert open_hours(hourly("2026-08-14 00:00Z"), (450, 630)) == [8, 9]


def test_a_night_shift_that_began_yesterday_is_open_at_the_start():
    assert open_hours(hourly("2026-08-14 00:00Z"), (22 * 60, 120)) == [0, 1, 22, 23]


@pytest.mark.parametrize(("day", "hour"), [((3, 29), 7), ((10, 25), 9), ((8, 14), 8)])
def test_hours_follow_the_clock_when_it_changes(day, hour):
    # Eight o'clock is seven hours after midnight in spring, and nine in autumn.
    start = datetime(2026, *day, tzinfo=ZoneInfo("Europe/Madrid"))
    assert open_hours(hourly(start), (480, 540)) == [hour]


def test_daylight_in_london_at_midsummer_is_from_0443_to_2121():
    problem = hourly("2026-06-21 00:00+01:00", **LONDON)
    minutes = [moment.hour * 60 + moment.minute for moment in first_daylight(problem)]
    assert minutes == pytest.approx([4 * 60 + 43, 21 * 60 + 21], abs=2)
    assert open_hours(problem, "daylight") == list(range(5, 21))


@pytest.mark.parametrize(("start", "count"), [("2026-06-21 00:00Z", 72), ("2026-12-21 00:00Z", 0)])
def test_polar_day_has_no_night_and_polar_night_no_day(start, count):
    problem = hourly(start, **SVALBARD)
    assert (len(open_hours(problem, "daylight", 72)), first_daylight(problem)) == (count, None)


@pytest.mark.parametrize(("start", "hours"), [(None, (0, 60)), ("2026-06-21 00:00Z", "daylight")])
def test_hours_that_cannot_be_placed_are_refused_not_ignored(start, hours):
    with pytest.raises(InputError):
        open_hours(hourly(start), hours)
    assert len(open_hours(replace(hourly(start), rules=Rules.PAPER), hours)) == 24
