"""Clock times are read by the time that really passes."""

from datetime import datetime

import pytest

pytestmark = pytest.mark.usefixtures("madrid")
SPRING, AUTUMN = "2026-03-29 01:30", "2026-10-25 01:30"


@pytest.mark.parametrize(
    ("start", "time", "window", "warning"),
    [
        (SPRING, "2026-03-29 03:30", (7, 6), ""),
        (SPRING, "03:30", (7, 6), ""),
        (SPRING, "02:40", (8, 1), "does not exist"),
        (SPRING, "02:10", (5, 0), "does not exist"),
        (AUTUMN, "03:30", (19, 18), ""),
        (AUTUMN, "02:30", (13, 6), "occurs twice"),
        ("2026-10-25 02:10+02:00", "04:00", (18, 17), ""),
        ("2026-10-25 02:10+01:00", "02:30", (3, 2), ""),
        ("2026-10-24 23:30", "03:00", (28, 27), ""),
        (f"{SPRING}+01:00", "2026-03-29 03:30+02:00", (7, 6), ""),
    ],
)
def test_a_window_across_a_change_is_never_too_wide(tiny, start, time, window, warning):
    tiny.add("regulations", f"start: {start}\n")
    tiny.column("initial_state", "available_from,available_until", f"{time},{time}")
    state = tiny.problem().resources[0].state
    assert (state.available_from, state.available_until) == window
    assert [w.message for w in tiny.read().warnings if "clocks" in w.message and not warning] == []
    assert warning in tiny.warnings()


def forecast(folder, start, header, times):
    rows = "".join(f"{time},{n + 1},0\n" for n, time in enumerate(times))
    folder.replace("regulations", "minutes: 10", "minutes: 30").replace("initial_state", "2", "0")
    folder.add("regulations", f"start: {start}\n")
    return folder.write(fire=f"{header},total_perimeter,total_loss\n{rows}")


@pytest.mark.parametrize("dated", [False, True])
@pytest.mark.parametrize(
    ("start", "times"),
    [
        (SPRING, "01:30 03:00 03:30 04:00 04:30 05:00"),
        (AUTUMN, "01:30 02:00 02:30 02:00 02:30 03:00"),
    ],
)
def test_a_forecast_across_a_change_has_a_row_per_period(tiny, start, times, dated):
    times = [start[:11] * dated + time for time in times.split()]
    assert forecast(tiny, start, "time", times).problem().perimeter == (2, 3, 4, 5, 6)


def test_a_forecast_may_begin_in_the_second_pass_of_the_repeated_hour(tiny):
    folder = forecast(tiny, "2026-10-25 02:00+01:00", "time", ["02:00", "02:30", "03:00"])
    assert folder.problem().perimeter == (2, 3)


@pytest.mark.parametrize("start", [SPRING, AUTUMN])
def test_elapsed_time_corrects_a_simulator_that_ignores_the_change(tiny, start):
    times = ["01:30,0", "02:00,30", "02:30,60", "03:00,90"]
    assert forecast(tiny, start, "time,minutes", times).problem().perimeter == (2, 3, 4)


def test_a_row_at_a_time_that_does_not_exist_is_refused(tiny):
    error = forecast(tiny, SPRING, "time", ["01:30", "02:00", "02:30"]).error()
    assert "row 3, column time: 02:00 does not exist" in error


def test_a_start_that_does_not_exist_is_moved_on(tiny):
    tiny.add("regulations", "start: 2026-03-29 02:30\n")
    assert tiny.problem().start == datetime(2026, 3, 29, 3, 30)
    assert "does not exist" in tiny.warnings()


@pytest.mark.parametrize("day", ["", "2026-08-14 "])
@pytest.mark.parametrize(
    ("heading", "hour"),
    [("Time (UTC)", 13), ("time_utc", 13), ("Hora (GMT+1)", 14), ("Time [UTC-07:00]", 6)],
)
def test_a_forecast_is_in_the_zone_of_its_heading(tiny, heading, hour, day):
    times = [f"{day}{hour + n // 2:02}:{n % 2 * 3}0" for n in range(4)]
    forecast(tiny, "2026-08-14 15:00", heading, times)
    assert "as in 2026-08-14 15:00+02:00" in tiny.error()
    tiny.replace("regulations", "15:00", "15:00+02:00")
    assert tiny.problem().perimeter == (2, 3, 4)


def test_a_window_is_in_the_zone_of_its_heading(tiny):
    tiny.add("regulations", "start: 2026-08-14 15:00+02:00\n")
    tiny.column("initial_state", "available_until (UTC)", "14:00")
    assert tiny.problem().resources[0].state.available_until == 6


@pytest.mark.parametrize(("zone", "doubted"), [("CEST", False), ("UTC+2", False), ("PDT", True)])
def test_a_zone_known_only_by_name_is_doubted_unless_it_is_ours(tiny, zone, doubted):
    forecast(tiny, "2026-08-14 15:00", f"Time ({zone})", ["15:00", "15:30"])
    assert (tiny.problem().perimeter, "not converted" in tiny.warnings()) == ((2,), doubted)
