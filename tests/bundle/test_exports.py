"""Forecasts as simulators and GIS programs export them, and hours as people write them."""

import pytest

from tests.bundle.test_operations import with_air

PLAIN = "elapsed_minutes,perimeter_km,area_ha\n0,1,4\n60,2,10\n120,3.3,30\n"


def same_fire(simulated, text, start="2026-08-14 13:00"):
    simulated.replace("regulations", "2026-08-14 13:00", start)
    expected = simulated.write(fire=PLAIN).problem()
    return simulated.write(fire=text).problem() == expected


def table(heading, *times):
    rows = (row.partition(",")[2] for row in PLAIN.splitlines())
    return "".join(f"{a},{b}\n" for a, b in zip((heading, *times), rows, strict=True))


@pytest.mark.parametrize(
    ("start", "times"),
    [
        ("2026-08-14 00:00", ("Month,Day,Hour", "8,14,0", "8,14,100", "8,14,200")),
        ("2026-08-14 00:00", ("Month,Day,Hour", *(f"8.0,14.0,{h}.0" for h in (0, 100, 200)))),
        ("2026-08-14 00:00", ("Hour", "0000", "0100", "0200")),
        ("2026-08-14 13:30", ("Hour", "1330", "1430", "1530")),
        ("2026-12-31 23:00", ("Month,Day,Hour", "12,31,2300", "1,1,0", "1,1,100")),
        ("2026-08-14 13:00", ("Month,Day,Hour", "8,14,13", "8,14,14", "8,14,15")),
        ("2026-08-14 13:00", ("date,Hour", *(f"2026-08-14,{h}00" for h in (13, 14, 15)))),
        ("2026-08-14 13:00", ("Hour,Elapsed_Mi", "1300,0", "1400,60", "1500,120")),
        (
            "2026-08-14 13:00",
            ("Month,Day,Hour,Elapsed_Mi", "8,14,1300,60", "8,14,1400,120", "8,14,1500,180"),
        ),
        ("2026-08-14 13:00", ("Elapsed_Ho", "0", "1", "2")),
        ("2026-08-14 13:00", ("t (min)", "0", "60", "120")),
        ("2026-08-14 13:00", ("T_min,t_h", "9,0", "9,1", "9,2")),
        ("2026-08-14 13:00+02:00", ("time", *(f"2026/08/14 {h}:00:00+00" for h in (11, 12, 13)))),
    ],
)
def test_a_time_column(simulated, start, times):
    assert same_fire(simulated, table(*times), start)


def test_month_and_day_place_the_forecast(simulated):
    simulated.write(fire=table("Month,Day,Hour", "8,13,1300", "8,13,1400", "8,13,1500"))
    assert "ends before period 1" in simulated.error()


def test_times_of_day_with_no_start_are_not_hundreds_of_hours(simulated):
    simulated.replace("regulations", "start: 2026-08-14 13:00\n", "")
    assert "need the bundle's start" in simulated.write(fire=table("Hour", 0, 100, 200)).error()


@pytest.mark.parametrize("heading", ["perim_km", "Total_Peri", "Perim (km)"])
def test_a_shortened_perimeter(simulated, heading):
    assert same_fire(simulated, PLAIN.replace("perimeter_km", heading))


def test_the_rings_of_one_time_are_added_up(simulated):
    rings = PLAIN.replace("60,2,10", "120,0.1,1\n60,1.5,8\n60,0.5,2").replace("3.3,30", "3.2,29")
    assert same_fire(simulated, rings)
    assert "added up as parts of one fire" in simulated.warnings()


@pytest.mark.parametrize("text", [PLAIN + "60,2,10\n", table("Hour", 1, 2, 1)])
def test_a_copied_row_or_another_days_hour_is_no_ring(simulated, text):
    assert "is already on row" in simulated.write(fire=text).error()


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        *((text, (420, 1260)) for text in ("7-21", "7h-21h", "0700-2100", "7am-9pm", "7 a 21 h")),
        *(("7.30-21:30", (450, 1290)), ("730-2130", (450, 1290)), ("0-24", (0, 1440))),
    ],
)
def test_hours_in_short(tiny, text, hours):
    assert with_air(tiny, f"hours: {text}").problem().groups[0].hours == hours


@pytest.mark.usefixtures("madrid")
@pytest.mark.parametrize(
    ("day", "doubt"), [("03-29", "does not exist"), ("10-25", "occurs twice"), ("03-30", "")]
)
def test_hours_that_end_as_the_clocks_change_get_a_warning(tiny, day, doubt):
    settings = f"rules: operational\ndaily_rest_minutes: 600\nstart: 2026-{day} 01:00\n"
    warnings = with_air(tiny, "hours: 22:00-02:30", settings).warnings()
    assert f"column hours: 02:30 {doubt}" in warnings if doubt else not warnings
