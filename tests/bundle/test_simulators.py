"""Tables in the shapes that simulators write."""

from datetime import datetime

import pytest

from wrm_cli.bundle import read_forecast


def table(header, *times, values=("1.5,10", "1.6,11", "1.8,13")):
    return "\n".join([header, *map(",".join, zip(times, values, strict=True))])


MEASURES = "Perimeter (km),Area (ha)"
TIMES = [
    ("Elapsed Time", "00:00:00", "00:10:00", "00:20:00"),
    ("Elapsed", "00 00:00", "00 00:10", "00 00:20"),
    ("Elapsed (mm:ss)", "00:00", "10:00", "20:00"),
    ("Time", "0 min", "10 min", "20 min"),
    ("Time (sec)", "0", "600", "1200"),
    ("Time (h)", "0", "0.166666667", "0.333333333"),
    ("Time (hours)", "0.00", "0.17", "0.33"),
    ("Elapsed (d)", "0", "0.0069", "0.0139"),
    ("Hora (h)", "13:00", "13:10", "13:20"),
    ("Hour", "13:00", "13:10", "13:20"),
    ("Hour", "0:00", "0:10", "0:20"),
    ("Tiempo transcurrido (min)", "0", "10", "20"),
    ("Fecha y hora", "14/08/2026 13:00", "14/08/2026 13:10", "14/08/2026 13:20"),
    ("Elapsed,Current", "00 01:00,08/14 13:00", "00 01:10,08/14 13:10", "00 01:20,08/14 13:20"),
    ("Date", "2026-08-14 13:00", "2026-08-14 13:10", "2026-08-14 13:20"),
    ("Date,Time", "2026/08/14,1300", "2026/08/14,1310", "2026/08/14,1320"),
    ("Elapsed \uff08s\uff09", "0", "600", "1200"),
    ("time", "46248.5416667", "46248.5486111", "46248.5555556"),
    ("Hour,Elapsed (s)", "13,0", "13,600", "13,1200"),
]


@pytest.mark.parametrize("times", TIMES, ids=lambda times: times[0])
def test_any_kind_of_time(simulated, times):
    clean = simulated.problem()
    simulated.write(fire=table(f"{times[0]},{MEASURES}", *times[1:]))
    assert (simulated.problem(), simulated.warnings()) == (clean, "")


def test_metres_and_acres(simulated):
    values = "1500.00,24.7105", "1600.00,27.1816", "1800.00,32.1237"
    header = 'minutes,"Total Perimeter  (m)","Area (ac)"'
    problem = simulated.write(fire=table(header, "0", "10", "20", values=values)).problem()
    assert (problem.perimeter, problem.loss) == ((1.6, 1.8), pytest.approx((1100, 200), 1e-4))


def test_hour_counts_from_the_start_unless_it_looks_like_the_hour_of_the_day(simulated):
    hourly = simulated.write(fire=table(f"Hours,{MEASURES}", "1", "2", "3")).problem()
    assert simulated.replace("fire", "Hours", "Hour").problem() == hourly
    simulated.write(fire=table(f"Hour,{MEASURES}", "14", "15", "16"))
    assert "could count from midnight or from the start" in simulated.error()
    assert simulated.column("fire", "Date", *["2026-08-14"] * 3).problem() == hourly


def test_a_new_forecast_is_placed_by_its_clock_and_not_by_its_elapsed_time(simulated):
    times = (f"2026-08-14 13:{m}0:00,00:{m}0:00" for m in range(3))
    simulated.write(forecast=table(f"Date and Time,Elapsed Time,{MEASURES}", *times))
    later = datetime(2026, 8, 14, 13, 10)
    new = read_forecast(simulated.file("forecast"), simulated.problem(), later, 100)
    assert (new.perimeter_growth, new.loss, new.warnings) == ((1.8,), (200,), ())


def test_a_faulty_clock_is_not_passed_over_for_the_elapsed_time(simulated):
    simulated.column("fire", "time", "13:00", "13:10", "13:2O")
    assert "row 4, column time" in simulated.error()


def test_dozens_of_unknown_columns_make_one_warning(simulated):
    clean = simulated.problem()
    titles = [*(f"Output {n}" for n in range(30)), "Max. ROS (m/min)", "Min RH", "Active Perimeter"]
    simulated.column("fire", ",".join(titles), *[",".join("1" * 33)] * 3)
    (warning,) = simulated.read().warnings
    assert "and 27 more" in warning.message
    assert simulated.problem() == clean


def test_a_total_in_two_units_is_read_once(simulated):
    clean = simulated.problem()
    assert simulated.column("fire", "Area (ac)", 25, 27, 32).problem() == clean


def test_a_fault_down_a_column_makes_one_error(simulated):
    simulated.write(fire=f"minutes,{MEASURES}\n" + "".join(f"t{n},1,1\n" for n in range(900)))
    assert "(likewise rows 3, 4, 5, 6, 7 and 894 more)" in simulated.error()


def test_a_time_and_a_perimeter_are_enough(simulated):
    simulated.write(fire="minutes,total_perimeter\n10,1.6\n20,1.8")
    assert (simulated.problem().perimeter, simulated.problem().loss) == ((1.6, 1.8), (0, 0))
    assert "has no loss or area" in simulated.warnings()


def test_a_table_with_no_perimeter_is_told_so(simulated):
    simulated.write(fire="ID,Hour,NonBurned,Burned,%Burned\n1,1,98,2,0.020\n1,2,93,7,0.070")
    assert "has no perimeter column" in simulated.error()


def test_a_fire_may_ignite_after_the_start(simulated):
    simulated.write(
        fire=table(f"time,{MEASURES}", "13:00", "13:10", "13:20", values=("0,0", "0,0", "1.2,2"))
    )
    assert (simulated.problem().perimeter, simulated.warnings()) == ((0, 1.2), "")


def test_an_assumed_unit_is_named(simulated):
    simulated.write(fire=table("minutes,PERIMETER,AREA", "0", "10", "20"))
    (warning,) = simulated.read().warnings
    assert "PERIMETER in km and AREA in hectares" in warning.message


def test_metres_taken_for_kilometres_are_doubted_however_long_the_forecast(simulated):
    rows = "".join(f"{10 * n},{1500 + n},{n}\n" for n in range(300))
    simulated.write(fire="minutes,total_perimeter,total_loss\n" + rows)
    assert "same unit of length" in simulated.warnings()
