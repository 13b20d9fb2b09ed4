"""Fire tables as simulators give them, in a bundle or on their own."""

import random
from datetime import datetime
from itertools import accumulate

import pytest

from wrm_cli.bundle import read_forecast
from wrm_cli.domain.errors import InputError

TOTALS = "elapsed_minutes,total_perimeter,total_loss\n"


def test_totals_at_each_period_become_increments(tiny):
    clean = tiny.problem()
    bundle = tiny.write(fire=TOTALS + "0,2,800\n10,2.5,900\n30,3.5,1100\n20,3,1000\n").read()
    assert (bundle.problem, bundle.warnings) == (clean, ())


def test_between_rows_the_perimeter_is_the_later_one_and_the_loss_is_interpolated(tiny):
    problem = tiny.write(fire=TOTALS + "0,1,0\n20,3,200\n45,4,700\n").problem()
    assert (problem.perimeter, problem.loss) == ((3, 3, 4, 4), (100, 100, 200, 200))
    assert "over a period apart" in tiny.warnings()


@pytest.mark.parametrize("seed", range(20))
def test_no_growing_fire_is_ever_understated(tiny, seed):
    dice = random.Random(seed)
    truth = list(accumulate(dice.choice([0, 0, 0.1, 3]) for _ in range(121)))
    minutes = [*sorted(dice.sample(range(120), dice.randint(0, 40))), 120]
    tiny.write(fire=TOTALS + "".join(f"{t},{truth[t]},{t}\n" for t in minutes))
    perimeter = tiny.problem().perimeter
    assert len(perimeter) == 12
    assert all(length >= truth[10 * n] - 1e-9 for n, length in enumerate(perimeter, 1))


@pytest.mark.parametrize(
    ("heading", "times"),
    [
        ("time", ["23:50", "00:00", "00:10"]),
        ("Hora", ["01/02/2026 23:50", "02/02/2026 0:00", "02/02/2026 0:10"]),
        ("date,time", ["2026-02-01,23:50", "2026-02-02,00:00", "2026-02-02,00:10"]),
        ("Time (s)", ["600", "1200", "1800"]),
        ("elapsed", ["0:10", "0:20", "0:30"]),
    ],
)
def test_burned_area_against_any_kind_of_time(tiny, heading, times):
    clean = tiny.add("regulations", "start: 2026-02-01 23:40\nloss_per_hectare: 100\n").problem()
    rows = "".join(f"{time},{2.5 + n / 2},{9 + n}\n" for n, time in enumerate(times))
    assert tiny.write(fire=f"{heading},Perimeter (km),area_ha\n{rows}").problem() == clean


def test_several_rows_in_a_period_give_it_the_safest_of_their_values(tiny):
    tiny.write(fire=TOTALS + "5,1,1\n10,2,2\n20,3,3\n")
    problem = tiny.column("fire", "EF.air,nMin.air,nMax.air", "50%,2,3", "1,1,4", "1,0,").problem()
    assert problem.resources[0].efficiency == (0.5, 1)
    assert (problem.groups[0].minimum, problem.groups[0].maximum) == ((2, 0), (3, 2))


def test_a_small_dip_keeps_the_higher_perimeter(tiny):
    assert tiny.write(fire=TOTALS + "10,5,1\n20,4.5,2\n").problem().perimeter == (5, 5)
    assert "below an earlier total" in tiny.warnings()


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (TOTALS + "10,5,1\n20,0.5,2", "falls too far to be a running total"),
        (TOTALS + "5,5,1", "ends before period 1"),
        ("time,perimeter,loss\n15:30,1,1", "need the bundle's start"),
        ("time,perimeter,loss\n10,1,1", "numbers with no unit"),
        ("minutes,perimeter,area\n10,1,1", "Add loss_per_hectare"),
        ("minutes,perimeter_ha,loss\n10,1,1", "not a unit of length"),
        ("minutes,PER,total_loss\n10,1,1", "holds increments"),
        ("Period,perimeter,NVC\n1,1,1", "increments or running totals"),
        ("Period,minutes,PER,NVC\n1,30,1,1\n2,60,1,1", "rows are 30 minutes apart"),
    ],
)
def test_an_unclear_forecast_is_refused(tiny, table, message):
    assert message in tiny.write(fire=table).error()


def forecast(folder, table, start=None):
    return read_forecast(folder.write(forecast=table).file("forecast"), folder.problem(), start)


def test_a_new_forecast_holds_only_what_its_file_gives(tiny):
    new = forecast(tiny, "Period;PER;NVC;EF.AIR;nMax.air\n1;4,5;10;0,9;none\n2;1;20;1;0\n")
    assert (new.perimeter_growth, new.loss) == ((4.5, 1), (10, 20))
    assert (new.efficiency, new.minimum, new.maximum) == (
        {"heli": (0.9, 1)},
        {},
        {"air": (None, 0)},
    )


def test_a_new_forecast_leaves_out_the_loss_before_its_start(tiny):
    table = "time,perimeter,loss\n15:00,1,1000\n15:30,4,1300\n15:40,5,1500\n"
    new = forecast(tiny, table, datetime(2026, 8, 14, 15, 20))
    assert (new.perimeter_growth, new.loss, new.loss_includes_past) == ((4, 1), (100, 200), False)
    assert forecast(tiny, TOTALS + "10,4,1300\n").loss_includes_past


def test_a_new_forecast_has_nothing_to_fill_a_blank_limit_with(tiny):
    with pytest.raises(InputError, match=r"row 3, column nMin\.air: is blank"):
        forecast(tiny, "Period,PER,NVC,nMin.air\n1,4,10,1\n2,1,20,\n")
