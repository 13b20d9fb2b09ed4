import json
from dataclasses import replace
from datetime import datetime, timedelta

import pytest

import wrm_cli
from tests.builders import fire, letters, resource
from tests.workflows.chains import write
from wrm_cli.domain.orders import Command
from wrm_cli.domain.plans.orders import orders_of
from wrm_cli.domain.schedule import Activity

PILOT = {"max_work_periods": 4, "rest_periods": 3, "travel_periods": 1, "fixed_cost": 50}


@pytest.fixture
def solved(tmp_path):
    def make(*resources, **changes):
        changes = {"perimeter": 6, "periods": 18} | changes
        bundle = write(tmp_path / "a fire", fire(*resources or [resource(**PILOT)], **changes))
        wrm_cli.write_results(bundle, wrm_cli.solve(bundle))
        return bundle

    return make


def problem_of(bundle):
    return wrm_cli.read_bundle(bundle).problem


def plan_of(bundle):
    timelines = wrm_cli.solve(bundle).plan.schedule.timelines
    return {name: letters(timeline) for name, timeline in timelines.items()}


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def table(path, *lines):
    path.write_text("\n".join(lines) + "\n")
    return path


def actual(path, row):
    names = {"W": "work", "t": "travel", "r": "rest"}
    rows = (f"a,{t},{names[letter]}" for t, letter in enumerate(row, 1))
    return table(path / "happened.csv", "resource,period,activity", *rows)


def edit(bundle, problem):
    for name, content in wrm_cli.bundle.bundle_files(problem).items():
        (bundle / name).write_bytes(content)


def minutes_ago(minutes):
    return datetime.now().replace(microsecond=0) - timedelta(minutes=minutes)


@pytest.mark.parametrize("periods", range(1, 11))
def test_the_plan_goes_on_from_any_period(solved, periods):
    bundle = solved()
    wrm_cli.advance(bundle, periods)
    assert plan_of(bundle) == {"a": "WWWtrrrtWWtrrrtWt"[periods:]}


def test_a_released_aircraft_rests_before_it_is_sent_again(solved, tmp_path):
    bundle = solved()
    wrm_cli.advance(bundle, 4, actual=actual(tmp_path, "WWt"))
    assert plan_of(bundle)["a"].startswith("..tWW")
    assert wrm_cli.solve(bundle).plan.totals.fixed_cost == 0


def test_a_rule_broken_in_reality_is_reported_and_carried(solved, tmp_path):
    bundle = solved()
    step = wrm_cli.advance(bundle, 5, actual=actual(tmp_path, "WWWWW")).step
    assert [(v.rule, v.period) for v in step.violations] == [("work_limit", 5)]
    assert problem_of(bundle).resources[0].state.periods_since_rest == 5
    assert plan_of(bundle) == {"a": "t"}


@pytest.mark.parametrize("periods", range(1, 9))
def test_a_duty_under_way_breaks_no_rule(solved, tmp_path, periods):
    happened = actual(tmp_path, "WWWtrrrt"[:periods])
    assert wrm_cli.advance(solved(), periods, actual=happened).step.violations == ()


@pytest.mark.parametrize(("covers", "left"), [("whole", 5.5), ("open", 7.5)])
def test_a_forecast_counts_the_line_built_once(solved, tmp_path, covers, left):
    bundle = solved(limits={"g": (1, 2)})
    forecast = table(tmp_path / "new.csv", "Period,PER,NVC", "1,7.5,30", "2,0.5,40")
    wrm_cli.advance(bundle, 2, forecast=forecast, forecast_covers=covers)
    problem = problem_of(bundle)
    assert (problem.perimeter_growth, problem.loss) == ((left, 0.5), (30, 40))
    assert problem.groups[0].maximum == (2, 2)


def test_a_forecast_smaller_than_the_line_built_is_refused(solved, tmp_path):
    forecast = table(tmp_path / "new.csv", "Period,PER,NVC", "1,1,30")
    with pytest.raises(wrm_cli.InputError, match="--forecast-covers open"):
        wrm_cli.advance(solved(), 2, forecast=forecast)


def test_a_first_loss_that_looks_like_a_total_is_warned_of(solved, tmp_path):
    forecast = table(tmp_path / "new.csv", "Period,PER,NVC", "1,7,300", "2,0,90")
    warnings = wrm_cli.advance(solved(), 2, forecast=forecast).warnings
    assert any("counted twice" in str(warning) for warning in warnings)


def test_running_out_of_forecast_changes_nothing(solved):
    bundle = solved(perimeter=99, periods=4)
    before = snapshot(bundle)
    with pytest.raises(wrm_cli.InputError, match="forecast has run out"):
        wrm_cli.advance(bundle, 4)
    assert snapshot(bundle) == before


def test_a_very_late_run_goes_on_with_a_new_forecast(solved, tmp_path):
    bundle = solved(perimeter=99, periods=4)
    forecast = table(tmp_path / "new.csv", "Period,PER,NVC", "1,120,5", "2,1,5", "3,1,5")
    step = wrm_cli.advance(bundle, 9, forecast=forecast).step
    assert (step.tally.line_built, step.tally.fire_cost) == (3, 900)
    assert plan_of(bundle) == {"a": "tWt"}


def test_to_now_counts_whole_periods_and_is_idempotent(solved):
    start = minutes_ago(25)
    bundle = solved(start=start)
    assert wrm_cli.advance(bundle, None).step.periods == 2
    assert problem_of(bundle).start == start + timedelta(minutes=20)
    before = snapshot(bundle)
    assert wrm_cli.advance(bundle, None).step is None
    assert snapshot(bundle) == before


def test_to_now_falls_back_on_the_orders_that_stood(solved):
    bundle = solved(start=minutes_ago(35))
    wrm_cli.advance(bundle, 1)
    with pytest.raises(wrm_cli.InputError, match="holds no plan"):
        wrm_cli.advance(bundle, 1)
    step = wrm_cli.advance(bundle, None).step
    assert (step.source, step.periods, step.tally.line_built) == ("standing", 2, 2)


def test_edits_after_the_solve_are_noticed(solved):
    bundle = solved(start=minutes_ago(25))
    edit(bundle, replace(problem_of(bundle), loss=(1,) * 18))
    for periods in (2, None):
        with pytest.raises(wrm_cli.InputError, match="the forecast changed after the solve"):
            wrm_cli.advance(bundle, periods)


def test_an_edited_schedule_is_noticed(solved):
    bundle = solved()
    path = bundle / "results" / "schedule.csv"
    path.write_text(path.read_text().replace("work", "wait", 1))
    with pytest.raises(wrm_cli.InputError, match="--actual"):
        wrm_cli.advance(bundle, 2)


def test_roster_changes_get_through_an_unattended_run(solved):
    bundle = solved(start=minutes_ago(25))
    problem = problem_of(bundle)
    roster = resource(**PILOT, withdrawn=True), resource("b", available_from=4)
    edit(bundle, replace(problem, resources=roster))
    assert "a, b changed after the solve" in str(wrm_cli.advance(bundle, None).warnings[-1])
    assert plan_of(bundle) == {"a": "t", "b": ".WWWW"}


def test_the_daily_limit_restarts_by_rule_or_by_option(solved, tmp_path):
    bundle = solved(resource(max_daily_periods=2), daily_rest_minutes=30)
    happened = actual(tmp_path, "WW")

    def used(to, periods, **options):
        advanced = wrm_cli.advance(bundle, periods, to=tmp_path / to, actual=happened, **options)
        return advanced.problem.resources[0].state.used_today

    assert (used("x", 4), used("y", 5), used("z", 2, new_day=True)) == (2, 0, 0)


def test_to_leaves_the_bundle_alone_and_never_overwrites(solved, tmp_path):
    bundle = solved()
    before = snapshot(bundle)
    wrm_cli.advance(bundle, 2, to=tmp_path / "next")
    assert snapshot(bundle) == before
    assert problem_of(tmp_path / "next" / "history" / "0001" / "inputs") == problem_of(bundle)
    with pytest.raises(wrm_cli.InputError, match="already holds files"):
        wrm_cli.advance(bundle, 2, to=tmp_path / "next")


def test_containment_closes_the_history_with_the_trips_home(solved):
    bundle = solved(perimeter=2, limits={"g": (1, None)})
    step = wrm_cli.advance(bundle, 2).step
    assert step.contained and step.so_far.cost == 50 + 30 + 200
    assert step.carried_out.timeline("a")[3] is Activity.TRAVEL
    totals = wrm_cli.solve(bundle).plan.totals
    assert (totals.total_cost, totals.shortfall) == (0, 0)
    assert wrm_cli.advance(bundle, 1).step is None


def test_among_equal_plans_the_standing_orders_are_kept(solved):
    twins = resource("a"), resource("b")
    bundle = solved(*twins, limits={"g": (0, 1)}, perimeter=4)
    wrm_cli.write_results(bundle, wrm_cli.solve(bundle, without="a"))
    wrm_cli.advance(bundle, 1)
    edit(bundle, replace(problem_of(bundle), perimeter_growth=(5,) + (0,) * 16))
    assert plan_of(bundle) == {"b": "WWWWW"}


@pytest.mark.parametrize("name", ["results/result.json", "history/0001/step.json"])
@pytest.mark.parametrize("damage", ["cut", "newer", "empty"])
def test_stored_files_that_cannot_be_read_are_named(solved, name, damage):
    bundle = solved()
    wrm_cli.advance(bundle, 1)
    wrm_cli.write_results(bundle, wrm_cli.solve(bundle))
    text = (bundle / name).read_text()
    newer = json.dumps(json.loads(text) | {"format": 99})
    (bundle / name).write_text({"cut": text[:50], "newer": newer, "empty": '{"format": 1}'}[damage])
    with pytest.raises(wrm_cli.InputError, match=name):
        wrm_cli.advance(bundle, 1)


def test_what_is_left_of_a_forecast_is_not_taken_for_running_totals(tmp_path):
    problem = replace(fire(resource(), perimeter=6), loss=(900, 100, 110, 120, 130, 140, 150, 160))
    bundle = write(tmp_path / "fire", problem)
    wrm_cli.write_results(bundle, wrm_cli.solve(bundle))
    wrm_cli.advance(bundle, 1)
    assert wrm_cli.read_bundle(bundle).warnings == ()
    edit(bundle, replace(problem_of(bundle), loss=(100, 110, 120, 130, 140, 150, 999)))
    assert "running totals" in str(*wrm_cli.read_bundle(bundle).warnings)


@pytest.mark.parametrize(("perimeter", "contained"), [(3, True), (30, False)])
def test_a_larger_fire_than_forecast_is_not_taken_as_contained(
    solved, tmp_path, perimeter, contained
):
    bundle = solved(perimeter=1.5, growth=0.5)
    forecast = table(tmp_path / "new.csv", "Period,PER,NVC", f"1,{perimeter - 0.5},5", "2,0.5,5")
    assert wrm_cli.advance(bundle, 2, forecast=forecast).contained is contained


def test_a_contained_fire_can_be_opened_again(solved, tmp_path):
    bundle = solved(resource(), perimeter=2)
    wrm_cli.advance(bundle, 2)
    forecast = table(tmp_path / "new.csv", "Period,PER,NVC", "1,3,5", "2,0,5")
    assert "is not used" in str(wrm_cli.advance(bundle, 1, forecast=forecast).warnings)
    assert not wrm_cli.advance(bundle, 0, forecast=forecast).contained
    assert plan_of(bundle) == {"a": "W"}


@pytest.mark.parametrize("start", ["", "0,7,200"])
def test_total_loss_is_counted_once_with_or_without_a_row_at_the_start(solved, tmp_path, start):
    header = "elapsed_minutes,total_perimeter,total_loss"
    forecast = table(tmp_path / "new.csv", header, start, "30,8,260")
    assert wrm_cli.advance(solved(), 2, forecast=forecast).problem.loss == (20, 20, 20)


@pytest.mark.parametrize("trip", [0, 1, 2])
def test_no_order_is_lost_by_advancing_to_it(solved, tmp_path, trip):
    pilot = resource(max_work_periods=6, rest_periods=2, travel_periods=trip)
    bundle = solved(pilot, perimeter=8 - 2 * trip + 1)
    orders = orders_of(wrm_cli.solve(bundle).plan)
    assert {order.command for order in orders} == set(Command) - {Command.HOLD, Command.DIVERT}
    for order in orders[1:-1]:
        wrm_cli.advance(bundle, order.period - 1, to=tmp_path / str(order.period))
        due = orders_of(wrm_cli.solve(tmp_path / str(order.period)).plan)
        assert replace(order, period=1) in due


def test_a_resource_on_its_way_home_is_told_when_it_must_turn_round(solved, tmp_path):
    bundle = solved(resource(travel_periods=3), perimeter=1, periods=9)
    forecast = table(
        tmp_path / "new.csv", "Period,PER,NVC", "1,2,5", *(f"{t},0,5" for t in range(2, 7))
    )
    wrm_cli.advance(bundle, 2, forecast=forecast)
    assert orders_of(wrm_cli.solve(bundle).plan)[0].command is Command.RESUME


def test_travel_up_to_the_work_limit_is_taken_as_bound_for_rest(solved, tmp_path):
    bundle = solved(resource(**PILOT, on_other_fire=True, periods_since_rest=2, arrival_periods=3))
    wrm_cli.write_results(bundle, wrm_cli.solve(bundle, without="a"))
    wrm_cli.advance(bundle, 2, actual=actual(tmp_path, "tt"))
    assert plan_of(bundle)["a"].startswith("rrrtW")
