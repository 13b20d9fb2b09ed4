"""Orders, results and advance keep one clock through both changes of summer time."""

import time
from datetime import UTC, datetime, timedelta, timezone

import pytest

import wrm_cli
from tests.builders import fire, resource
from tests.workflows.chains import write
from wrm_cli.views.wording import words

SPRING, AUTUMN = datetime(2026, 3, 29, 1, 30), datetime(2026, 10, 25, 1, 30)


@pytest.fixture(autouse=True)
def madrid(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3")
        time.tzset()
        yield
    time.tzset()


def solved(bundle):
    wrm_cli.write_results(bundle, wrm_cli.solve(bundle))
    return bundle


def half_hours(start):
    return fire(resource(), perimeter=9, periods=12, period_minutes=30, start=start)


def test_no_period_starts_in_the_hour_that_is_skipped():
    problem = fire(start=SPRING)
    assert [words.clock(problem, t) for t in (3, 4, 5)] == ["01:50", "03:00", "03:10"]


def test_times_in_the_hour_that_repeats_say_which_pass_they_mean(tmp_path):
    problem = half_hours(AUTUMN)
    shown = ["01:30", "02:00 CEST", "02:30 CEST", "02:00 CET", "02:30 CET", "03:00"]
    assert [words.clock(problem, period) for period in range(1, 7)] == shown
    periods = (solved(write(tmp_path / "fire", problem)) / "results" / "periods.csv").read_text()
    assert "2026-10-25 02:30+02:00,2026-10-25 02:00+01:00" in periods


@pytest.mark.parametrize("zone", [UTC, timezone(timedelta(hours=-3))])
def test_a_start_with_an_offset_keeps_it(zone):
    start = AUTUMN.replace(tzinfo=zone)
    assert half_hours(start).clock(5).isoformat() == start.replace(hour=3).isoformat()


def test_an_offset_that_the_user_gave_outlasts_the_hour_that_repeats(tmp_path):
    start = AUTUMN.astimezone()
    bundle = write(tmp_path / "fire", half_hours(start))
    for periods in range(1, 7):
        later = wrm_cli.advance(solved(bundle), 1).problem.start
        assert later.isoformat() == (start + timedelta(minutes=30 * periods)).isoformat()


@pytest.mark.parametrize("start", [SPRING, AUTUMN])
def test_to_now_writes_the_start_that_the_first_plan_gave_that_period(tmp_path, monkeypatch, start):
    first = half_hours(start)
    bundle = write(tmp_path / "fire", first)
    for periods in range(1, 7):
        now = start.timestamp() + periods * 1800 + 60
        monkeypatch.setattr(time, "time", lambda now=now: now)
        assert wrm_cli.advance(solved(bundle), None).step.periods == 1
        assert wrm_cli.advance(bundle, None).step is None
        problem = wrm_cli.read_bundle(bundle).problem
        assert problem.start.isoformat() == first.clock(periods + 1).isoformat()
        assert words.clock(problem, 2) == words.clock(first, periods + 2)
    starts = [step.start.timestamp() - start.timestamp() for step in wrm_cli.read_history(bundle)]
    assert starts == [1800 * n for n in range(6)]
