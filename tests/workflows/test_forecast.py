"""A forecast from a first report: its geometry, and that the other commands read it as it is."""

import csv
import shutil
from itertools import product

import pytest

from tests.builders import SAMPLES, wrm
from wrm_cli.bundle import read_bundle, read_forecast
from wrm_cli.domain.errors import InputError
from wrm_cli.workflows.forecast import FirstReport, forecast_csv, read_report, write_forecast
from wrm_cli.workflows.forecast.table import is_own

REPORT = FirstReport(area=5, spread=2, length_ratio=2, hours=2)
HEADER = "Name,G,BPR,P,C,TRP,WP,RP,UP"
IN_PERIODS = f"{HEADER}\nheli,air,0.5,0,100,2,12,4,48\n"
IN_MINUTES = f"{HEADER}\nheli,air,3,0,600,20,120,40,480\n"
WITH_STATE = f"{HEADER},ITW,IOW,A,CWP,CRP,CUP\nheli,air,3,0,600,20,120,40,480,0,0,20,0,0,0\n"


@pytest.fixture
def paper(tmp_path):
    ignore = shutil.ignore_patterns("results", "history")
    return shutil.copytree(SAMPLES / "paper_case", tmp_path / "paper", ignore=ignore)


def test_an_hour_from_a_point_gives_the_figures_of_behave():
    report = FirstReport(area=0, spread=9.96881, length_ratio=1.59007, hours=1)
    rows = list(csv.DictReader(forecast_csv(report, 25).decode().splitlines()))
    assert [row["elapsed_minutes"] for row in rows] == ["0", "25", "50", "60"]
    assert float(rows[-1]["burned_area"]) == pytest.approx(22.3725, rel=1e-5)
    assert float(rows[-1]["total_perimeter"]) == pytest.approx(1.74442, rel=1e-5)


def test_a_fire_reported_later_goes_on_as_it_would_have():
    later = FirstReport(area=REPORT.area_at(30), spread=2, length_ratio=2, hours=1)
    assert later.perimeter_at(45) == pytest.approx(REPORT.perimeter_at(75))


@pytest.mark.parametrize(("wind", "ratio"), [("0", 1), ("20", 2.5707), ("50", 6.0659)])
def test_the_wind_gives_the_shape(wind, ratio):
    assert read_report("1", "1", wind, None, "1").length_ratio == pytest.approx(ratio, abs=1e-3)


def test_values_may_carry_units():
    report = read_report("0,5 km2", "0.3 km/h", "10 m/s", None, "90 min")
    assert report == read_report("50", "5", "36", None, "1.5")


@pytest.mark.parametrize(
    ("typed", "told"),
    [
        (("1", "1", "10", "2", "1"), "either the wind or"),
        (("1", "1", None, None, "1"), "either the wind or"),
        (("1", "1", None, "0.5", "1"), "length to breadth is 0.5"),
        (("-1", "1", "10", None, "1"), "the area"),
        (("3 km", "1", "10", None, "1"), "not a unit of area"),
        (("1", "1", "-5", None, "1"), "the wind"),
        (("1", "nan", "10", None, "1"), "the head spread rate"),
        (("1", "1", "10", None, "0"), "length is 0"),
        (("0", "0", "10", None, "1"), "does not spread"),
    ],
)
def test_a_report_that_makes_no_sense_is_refused(typed, told):
    with pytest.raises(InputError, match=told):
        read_report(*typed)


def test_a_fleet_alone_gives_a_plan_in_two_commands(tmp_path):
    (tmp_path / "our fleet.csv").write_text(IN_MINUTES)
    flags = "--area 5 --spread 2 --wind 15 --hours 3 --loss-per-hectare 900 --out fire.csv"
    made = wrm("forecast", *flags.split(), cwd=tmp_path)
    assert "free-burning estimate in steady conditions" in made.stdout
    assert "at base and rested" in made.stderr and "taken as minutes" in made.stderr
    solved = wrm("solve", tmp_path)
    assert (solved.returncode, solved.stderr) == (0, "") and "TO CLOSE in" in solved.stdout


@pytest.mark.parametrize("fleet", [IN_PERIODS, IN_MINUTES, WITH_STATE])
def test_a_lone_fleet_is_read_in_its_own_units_and_arrives_from_base(tmp_path, fleet):
    (tmp_path / "resources.csv").write_text(fleet)
    write_forecast(REPORT, tmp_path / "fire.csv", loss="100")
    bundle = read_bundle(tmp_path)
    (heli,) = bundle.problem.resources
    assert (heli.line_rate, heli.rest_periods, heli.state.arrival_periods) == (0.5, 4, 2)
    assert sum(bundle.problem.loss) == pytest.approx(100 * REPORT.area_at(120))
    assert not bundle.warnings


@pytest.mark.parametrize(
    ("stated", "given", "price"), [(7, None, 7), (7, "900 EUR/km2", 9), (None, None, 0)]
)
def test_a_bundle_reads_it_whoever_prices_the_land(paper, stated, given, price):
    if stated:
        with (paper / "regulations.yaml").open("a") as file:
            file.write(f"loss_per_hectare: {stated}\n")
    written = write_forecast(REPORT, paper / "forecast.csv", given)
    assert any("no price" in warning.message for warning in written.warnings) == (price == 0)
    bundle = read_bundle(paper)
    forecast = read_forecast(paper / "forecast.csv", bundle.problem, None, bundle.loss_per_hectare)
    assert sum(forecast.loss) == pytest.approx(price * (REPORT.area_at(120) - 5), abs=0.01)
    assert sum(forecast.perimeter_growth) == pytest.approx(REPORT.perimeter_at(120))
    assert not forecast.warnings


def test_only_its_own_untouched_forecast_is_replaced(paper):
    own = paper / "forecast.csv"
    write_forecast(REPORT, own)
    write_forecast(FirstReport(area=9, spread=1, length_ratio=3, hours=1), own)
    corrected = own.read_text().replace("9.000000", "9.500000")
    own.write_text(corrected)
    (paper / "run.csv").write_text("elapsed_minutes,total_perimeter,burned_area\n0,1,5\n10,2,20\n")
    for name in ("forecast.csv", "run.csv", "fire.csv", "resources.csv", "regulations.yaml"):
        before = (paper / name).read_bytes()
        with pytest.raises(InputError):
            write_forecast(REPORT, paper / name)
        assert (paper / name).read_bytes() == before


def test_every_forecast_is_known_again():
    sizes = product((0, 0.01, 9e5), (0.01, 3, 900), (1, 9.7), (0.1, 7.3), (None, 0, 0.3, 1e5))
    for area, spread, ratio, hours, price in sizes:
        report = FirstReport(area=area, spread=spread, length_ratio=ratio, hours=hours)
        assert is_own(forecast_csv(report, 7, price)), (report, price)


@pytest.mark.parametrize("name", ["incendio.csv", "fire.tsv"])
def test_a_bundle_is_not_spoiled_with_a_second_fire_table(paper, name):
    (paper / "fire.csv").rename(paper / name)
    with pytest.raises(InputError, match=f"second fire table, beside {name}"):
        write_forecast(REPORT, paper / "fire.csv")
    write_forecast(REPORT, paper / "forecast.csv")
    assert read_bundle(paper).problem.horizon == 14
