"""The keys of the operational rules and the margin."""

import csv

import pytest

import wrm_cli
from tests.builders import SAMPLES, SHARED, needs_shared
from tests.bundle.folders import Folder
from wrm_cli.bundle import read_forecast, updated_files
from wrm_cli.cli import generate, report, validate
from wrm_cli.domain.errors import InputError
from wrm_cli.domain.problem import Rules
from wrm_cli.domain.problem.hours import night_periods

DAYS = "rules: operational\ndaily_rest_minutes: 600\n"
START = "start: 2026-08-14 15:20+02:00\n"
PLACE = "latitude: 42.878\nlongitude: -8.544\n"


def with_air(folder, keys, settings=DAYS + START + PLACE):
    return folder.replace("regulations", "nMax: 2", f"nMax: 2, {keys}").add("regulations", settings)


@pytest.mark.parametrize(
    ("text", "field", "value"),
    [
        ("reglas: operativas", "rules", Rules.OPERATIONAL),
        ("safety_margin: 30%", "safety_margin", 0.3),
        ("margen de seguridad: 0,3", "safety_margin", 0.3),
        ("lookahead_hours: 2 d", "lookahead_hours", 48),
        ("latitud: 42,878", "latitude", 42.878),
        ("latitude: 33°30'S", "latitude", -33.5),
        ("longitud: 8.5 O", "longitude", -8.5),
    ],
)
def test_a_setting(tiny, text, field, value):
    assert getattr(tiny.add("regulations", text).problem(), field) == value


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("rules: real", "Write operational or paper"),
        ("safety_margin: 30", "could be 30% or 3000%. Write it with its sign, as 30%"),
        ("safety_margin: 1.3", "could be 30% or 130%"),
        ("lookahead_hours: 1440", "Give it in hours"),
        ("latitude: 4752000", "is not a position"),
        ("latitude: 120", "not within 90 degrees"),
        ("longitude: -8.5 W", "is not a position"),
    ],
)
def test_a_bad_setting(tiny, text, said):
    error = tiny.add("regulations", text).error()
    assert (said in error, "row 4" in error) == (True, True)


@pytest.mark.parametrize(
    ("keys", "field", "value"),
    [
        ('hours: "07:30-21:30"', "hours", (450, 1290)),
        ("horario: 22:00 a 6:00", "hours", (1320, 360)),
        ("hours: 9:00 am to 5:00 pm", "hours", (540, 1020)),
        ("horario: de día", "hours", "daylight"),
        ("daily_rest_minutes: 11 h", "daily_rest_minutes", 660),
        ("max_span: 72", "max_span_minutes", 720),
        ("presencia máxima: 12 h", "max_span_minutes", 720),
    ],
)
def test_a_groups_day(tiny, keys, field, value):
    assert (getattr(with_air(tiny, keys).problem().groups[0], field), tiny.warnings()) == (
        value,
        "",
    )


def test_a_groups_table_may_give_units_in_its_headings(in_minutes):
    groups = "G,nMin,Horario,max_span (h),daily_rest_minutes\nair,1,07:30-21:30,12,660\n"
    settings = "period_minutes: 10\nunits: minutes\n" + DAYS + START
    (air,) = in_minutes.write(regulations=settings, groups=groups).problem().groups
    assert (air.hours, air.max_span_minutes, air.daily_rest_minutes) == ((450, 1290), 720, 660)


@pytest.mark.parametrize(
    ("keys", "settings", "said"),
    [
        ("hours: 9-5", DAYS + START, "two times of day"),
        ("hours: 07:30-21:30", DAYS, "row 3, column hours: hours need a start"),
        ("hours: daylight", DAYS + START + "latitude: 42", "Add longitude"),
    ],
)
def test_hours_that_cannot_be_placed(tiny, keys, settings, said):
    assert said in with_air(tiny, keys, settings).error()


@pytest.mark.parametrize(
    ("keys", "settings", "said"),
    [
        ("max_span: 72", "lookahead_hours: 9", "lookahead_hours, max_span have no effect"),
        ("WP: 12", "rules: operational", "nobody in air can start a second day"),
        ("daily_rest_minutes: 10", DAYS, "10 minutes is very short"),
        ("max_span: 12", DAYS, "read as 120 minutes, which is less than UP"),
        ("max_span: 720", DAYS, "more than a day"),
        ("hours: 9:00-5:00", DAYS + START, "24-hour clock"),
        ("hours: daylight", DAYS + START + "latitude: 38\nlongitude: 121", "West is negative"),
    ],
)
def test_a_doubt(tiny, keys, settings, said):
    (warning,) = with_air(tiny, keys, settings).read().warnings
    assert said in str(warning)


def test_a_bundle_is_judged_by_the_rules_of_the_run(tiny, capsys):
    with_air(tiny, "hours: 07:30-21:30", "daily_rest_minutes: 600\n")
    assert "no effect" in tiny.warnings()
    for run in (wrm_cli.solve, wrm_cli.options, validate.command):
        with pytest.raises(InputError, match="need a start"):
            run(tiny.path, rules=Rules.OPERATIONAL)
    validate.command(tiny.add("regulations", START).path, rules=Rules.OPERATIONAL)
    out, err = capsys.readouterr()
    assert ("air: 07:30-21:30, daily rest 10 h" in out, err) == (True, "")


def test_a_report_is_not_of_a_plan_under_other_rules_than_asked(tiny):
    wrm_cli.write_results(tiny.path, wrm_cli.solve(tiny.path, rules="operational"))
    with pytest.raises(InputError, match="made with --rules operational"):
        report.command(tiny.path, quiet=True, rules=Rules.PAPER)


@pytest.mark.parametrize(("first", "growth"), [("0,1.5", 0.1), ("-10,1.2", 0.2), ("5,1.5", 0)])
def test_running_totals_from_the_start_tell_the_growth_in_period_1(simulated, first, growth):
    problem = simulated.replace("fire", "0,1.5", first).problem()
    forecast = read_forecast(simulated.file("fire"), problem, problem.start, 100)
    assert problem.opening_growth == forecast.opening_growth == growth


def test_the_opening_growth_is_written(simulated):
    bundle = simulated.read()
    assert simulated.put(updated_files(bundle, bundle.problem)).problem().opening_growth == 0.1


def test_only_period_1_has_an_opening_growth(tiny):
    assert "row 3" in tiny.column("fire", "opening_growth", 0.5, 0.5, "").error()


def test_generated_operational_fires_read_with_no_warning(tmp_path):
    generate.command(tmp_path, count=1, rules=Rules.OPERATIONAL, quiet=True)
    bundle = Folder(tmp_path / "fire01").read()
    problem, aircraft = bundle.problem, bundle.problem.groups[0]
    assert (problem.rules, bundle.warnings) == (Rules.OPERATIONAL, ())
    assert (aircraft.hours, night_periods(problem, aircraft)) == ((450, 1290), 60)


def test_the_two_day_sample_outlasts_a_working_day():
    bundle = wrm_cli.read_bundle(SAMPLES / "two_days")
    a_day = sum(r.line_rate * r.max_daily_periods for r in bundle.problem.resources)
    assert bundle.warnings == ()
    assert a_day < bundle.problem.perimeter[47]


@needs_shared
def test_the_long_fires_plans_pass_at_their_costs():
    with (SHARED / "benchmarks/long/expected.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert rows
    for row in rows:
        bundle = wrm_cli.read_bundle(SHARED / "benchmarks/long" / row["fire"])
        outcome = wrm_cli.check(bundle, SHARED / f"benchmarks/long_plans/{row['fire']}.csv")
        assert (bundle.warnings, outcome.violations) == ((), ())
        assert outcome.totals.shortfall == int(row["shortfall"])
        assert outcome.totals.total_cost == pytest.approx(float(row["total_cost"]), abs=0.5)
