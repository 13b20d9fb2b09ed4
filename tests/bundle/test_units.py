"""Minutes, availability and the R application's layout."""

import pytest

from tests.builders import SHARED, needs_shared
from tests.bundle.folders import Folder
from wrm_cli.bundle import read_bundle

START = "start: 2026-08-14 15:20\n"


def test_minutes_and_hourly_rates_become_periods(in_minutes):
    bundle = in_minutes.read()
    heli = bundle.problem.resources[0]
    assert (bundle.units, bundle.warnings) == ("minutes", ())
    assert (heli.line_rate, heli.period_cost, heli.max_work_periods) == (0.5, 480, 12)


def test_times_are_rounded_to_the_safe_side_with_a_warning_each(in_minutes):
    in_minutes.replace("resources", "10,120,40,480", "11,129,41,489")
    bundle = in_minutes.replace("initial_state", "0,0,20,0,0,0", "1,0,21,131,19,151").read()
    r = bundle.problem.resources[0]
    s = r.state
    assert (r.travel_periods, r.rest_periods) == (2, 5)
    assert (r.max_work_periods, r.max_daily_periods, s.rest_taken) == (12, 48, 1)
    assert (s.arrival_periods, s.periods_since_rest, s.used_today) == (3, 14, 16)
    assert len({warning.column for warning in bundle.warnings}) == 8


def test_a_work_limit_shorter_than_a_period_is_refused(in_minutes):
    assert "shorter than one period" in in_minutes.replace("resources", "120", "8").error()


def test_minutes_read_as_periods_are_refused(in_minutes):
    assert "look like minutes" in in_minutes.replace("regulations", "units: minutes", "").error()


def test_a_group_fills_the_rules_that_a_resource_leaves_out(in_minutes):
    in_minutes.replace("regulations", "nMax: 2", "nMax: 2, WP: 90, RP: 30")
    heli = in_minutes.replace("resources", "120,40", ",40").problem().resources[0]
    assert (heli.max_work_periods, heli.rest_periods) == (9, 4)


def window(folder, first, last):
    folder.column("initial_state", "available_from,available_until", f"{first},{last}")
    state = folder.problem().resources[0].state
    return state.available_from, state.available_until


@pytest.mark.parametrize(
    ("first", "last", "periods"),
    [
        ("", "", (1, None)),
        ("3", "7", (3, 7)),
        ("15:40", "16:30", (3, 7)),
        ("", "46248.75", (1, 16)),
        ("20 min", "1 h 10 min", (3, 7)),
        ("15:41", "4:39 pm", (4, 7)),
        ("15:00", "01:20", (1, 60)),
        ("14/08/2026 12:00", "2026-08-14 15:00", (1, 0)),
        ("15 ago 2026 15:20", "", (145, None)),
    ],
)
def test_availability_by_period_or_by_the_clock(tiny, first, last, periods):
    assert window(tiny.add("regulations", START), first, last) == periods


def test_availability_in_minutes_counts_from_the_start(in_minutes):
    assert window(in_minutes, 21, 79) == (4, 7)


@pytest.mark.parametrize(
    ("start", "time", "message"),
    [("", "18:00", "no start"), (START, "08:00", "on the next day"), (START, "18.00", "or a time")],
)
def test_an_unclear_time_of_availability_is_refused(tiny, start, time, message):
    tiny.add("regulations", start).column("initial_state", "available_from", time)
    assert message in tiny.error()


@pytest.mark.parametrize(("here", "trip", "message"), [(0, 1, "not on this"), (1, 2, "its TRP")])
def test_a_trip_to_base_must_be_possible(tiny, here, trip, message):
    tiny.replace("initial_state", "heli,0", f"heli,{here}")
    assert message in tiny.column("initial_state", "periods_to_base", trip).error()


def test_the_r_layout_is_known_by_its_columns(tmp_path):
    Folder(tmp_path).write(
        a="Name;G;ITW;IOW;A;CWP;CRP;CUP;BPR;P;C;TRP;WP;RP;UP\nh;air;0;0;20;0;0;0;3;0;60;20;120;40;480",
        b="Period;PER;NVC;EF.h;nMin.air;nMax.air\n1;2,125;70;1;1;2\n2;1;80;0;0;0",
    )
    problem = read_bundle(tmp_path, period_minutes=20).problem
    (heli,), (air,) = problem.resources, problem.groups
    assert (heli.line_rate, heli.max_work_periods, heli.efficiency) == (1, 6, (1, 0))
    assert (air.minimum, air.maximum, problem.perimeter_growth) == ((1, 0), (2, 0), (2.125, 1))
    assert (problem.length_unit, problem.currency) == ("", "")


@needs_shared
@pytest.mark.parametrize(
    ("name", "size", "rate", "remedies"),
    [
        ("feasible", 13, 0.45, ["Did you mean EF.airplane1?", "Did you mean EF.airplane2?"]),
        ("Oia", 36, 450, []),
        ("infeasible", 9, 2.08 / 6, []),
    ],
)
def test_the_r_applications_examples_read_unchanged(name, size, rate, remedies):
    bundle = read_bundle(SHARED / "r_app_examples" / name)
    assert (len(bundle.problem.resources), bundle.problem.horizon) == (size, 14)
    assert bundle.problem.resources[0].line_rate == pytest.approx(rate)
    assert [warning.remedy for warning in bundle.warnings] == remedies
