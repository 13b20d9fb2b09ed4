"""The planner's hours and the rule check's, each against the sun's elevation and the wall clock."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from astral import Observer, sun

from tests.builders import fire, resource
from tests.bundle.conftest import madrid  # noqa: F401
from wrm_cli.domain.problem import Rules
from wrm_cli.domain.problem import hours as planner
from wrm_cli.domain.problem.clock import after
from wrm_cli.domain.rules.check import check
from wrm_cli.domain.rules.operational.hours import within_hours
from wrm_cli.domain.schedule import Activity, Assignment, Schedule

PLACES = [
    *((23.8, 90.4), (45, -90), (42.9, -8.5), (-33.9, 151.2), (1.9, -157.4), (-17, 180), (60, -135)),
    *((65.9, 100), (67.5, 26), (69.6, -60), (78.2, 15.6), (-77.8, 166.7), (89, 45)),
]
HOURS = [(510, 1200), (1320, 150), (150, 600), (1320, 120), (180, 1440), (0, 1439), (1410, 30)]


def planned(start, hours, minutes, **place):
    problem = fire(
        resource(), rules=Rules.OPERATIONAL, period_minutes=minutes, start=start, **place
    )
    return replace(problem, groups=(replace(problem.groups[0], hours=hours),))


def agreed(problem, count):
    """Which periods are open, once the two have been found to say the same."""
    is_open, test = (
        planner.open_periods(problem, *problem.groups, count),
        within_hours(problem, *problem.groups),
    )
    assert [n for n in range(count) if is_open[n] != test(n + 1)] == []
    return is_open


@pytest.mark.parametrize(("latitude", "longitude"), PLACES)
def test_daylight_follows_the_sun_all_year(latitude, longitude):
    # 173 minutes do not divide a day, so the periods end at every time of day.
    start, length = datetime(2026, 1, 1, tzinfo=UTC), timedelta(minutes=173)
    problem = planned(start, "daylight", 173, latitude=latitude, longitude=longitude)
    is_open, observer = agreed(problem, 3040), Observer(latitude, longitude)
    heights = [sun.elevation(observer, start + n * length / 2, False) for n in range(6081)]
    for n, within in enumerate(is_open):
        lowest = min(heights[2 * n : 2 * n + 3])
        assert lowest > -0.833 if within else lowest < -0.3, start + n * length


@pytest.mark.parametrize("longitude", range(-180, 180, 15))
def test_the_sun_sets_at_every_longitude_around_the_equinox(longitude):
    start = datetime(2026, 3, 10, tzinfo=UTC)
    is_open = agreed(planned(start, "daylight", 60, latitude=23.8, longitude=longitude + 0.4), 600)
    assert {sum(is_open[n : n + 24]) for n in range(0, 600, 24)} <= {10, 11, 12}


def test_sunset_on_the_day_that_the_sun_rises_at_midnight_utc():
    start = datetime.fromisoformat("2026-03-23 19:00+06:00")
    problem = planned(start, "daylight", 30, latitude=23.8, longitude=90.4)
    assert f"{planner.first_daylight(problem)[1]:%d %H:%M}" == "23 18:10"
    assert not any(agreed(problem, 22))


@pytest.mark.parametrize("hours", HOURS)
@pytest.mark.parametrize("zone", ["Europe/Madrid", "America/Santiago", "Australia/Lord_Howe"])
def test_hours_follow_the_wall_clock_all_year(zone, hours):
    start, step = datetime(2026, 1, 1, tzinfo=ZoneInfo(zone)), 30 * 60
    problem = planned(start, hours, 30)
    is_open, test = (
        planner.open_periods(problem, *problem.groups, 17_520),
        within_hours(problem, *problem.groups),
    )
    for n, within in enumerate(is_open):
        shown = datetime.fromtimestamp(start.timestamp() + n * step, start.tzinfo)
        since = (shown.hour * 60 + shown.minute - hours[0]) % 1440
        by_the_clock = since + 30 <= (hours[1] - hours[0]) % 1440
        twice = shown.replace(fold=0).utcoffset() != shown.replace(fold=1).utcoffset()
        assert within == by_the_clock or (twice and not within), shown
        near_a_change = shown.month in (3, 4, 9, 10) and shown.weekday() >= 5
        assert not (near_a_change or n % 13 == 0) or test(n + 1) == within, shown


@pytest.mark.usefixtures("madrid")
@pytest.mark.parametrize("elapsed", range(6))
def test_a_start_in_the_repeated_hour_keeps_to_the_wall_clock(elapsed):
    problem = planned(after(datetime(2026, 10, 24, 23, 30), 60 * elapsed), (510, 1200), 60)
    assert f"{problem.clock(agreed(problem, 24).index(True) + 1):%H:%M}" == "08:30"


@pytest.mark.usefixtures("madrid")
@pytest.mark.parametrize(("day", "minutes"), [((3, 29), 60), ((10, 25), 90)])
def test_hours_that_end_in_the_changing_hour_end_early(day, minutes):
    is_open = agreed(planned(datetime(2026, *day, 1), (1320, 150), 10), 36)
    assert is_open == tuple(n < minutes / 10 for n in range(36))


def test_the_check_refuses_a_night_flight_that_the_planner_would_allow(monkeypatch):
    monkeypatch.setattr(planner, "_open", lambda *arguments: (True,) * arguments[-1])
    problem = planned(datetime(2026, 8, 14, 3, tzinfo=UTC), (510, 1200), 10)
    flight = Schedule.from_rows([Assignment(problem.resources[0].name, 1, Activity.TRAVEL)])
    assert "hours" in [violation.rule for violation in check(problem, flight).violations]
