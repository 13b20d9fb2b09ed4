"""Where an advance leaves each resource, and the check of the next plan joined to the history."""

import json
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

import wrm_cli
from tests.builders import fire, letters, resource, schedule
from tests.workflows.chains import report, write
from wrm_cli.bundle import bundle_files
from wrm_cli.domain.problem import Rules, State
from wrm_cli.domain.rules.operational import OperationalRules
from wrm_cli.workflows.store import commit

START = datetime(2026, 8, 14, 15, tzinfo=UTC)
PILOT = {"travel_periods": 2, "arrival_periods": 2, "max_work_periods": 7, "rest_periods": 4}


def solved(tmp_path, *fleet, rules=Rules.OPERATIONAL, **changes):
    usual = {"rules": rules, "lookahead_hours": 0, "start": START, "periods": 20}
    bundle = write(tmp_path / "fire", fire(*fleet, **usual | changes))
    plan_again(bundle)
    return bundle


def plan_again(bundle):
    result = wrm_cli.solve(bundle)
    wrm_cli.write_results(bundle, result)
    return letters(result.plan.schedule.timeline("a"))


def edit(bundle, **changes):
    problem = wrm_cli.read_bundle(bundle).problem
    if state := changes.pop("state", None):
        changes["resources"] = (replace(problem.resources[0], state=state),)
    commit(bundle, bundle_files(replace(problem, **changes)))


def burn_again(bundle):
    path = bundle.parent / "again.csv"
    path.write_text("Period,PER,NVC\n1,1,100\n" + "".join(f"{t},0,100\n" for t in range(2, 20)))
    wrm_cli.advance(bundle, 0, forecast=path, forecast_covers="open")
    return plan_again(bundle)


@pytest.mark.parametrize("rules", Rules)
@pytest.mark.parametrize(("later", "waits"), [(0, 6), (3, 3), (9, 0)])
def test_a_fire_that_burns_again_credits_only_the_rest_taken(tmp_path, rules, later, waits):
    """Contained after period 5, home after 7, rested after 11."""
    bundle = solved(tmp_path, resource(**PILOT), rules=rules)
    assert wrm_cli.advance(bundle, 9).step.periods == 5
    edit(bundle, start=START + timedelta(minutes=10 * (5 + later)))
    assert burn_again(bundle) == "." * waits + "ttWtt"


def test_so_does_one_that_format_2_recorded_as_contained(tmp_path):
    bundle = solved(tmp_path, resource(**PILOT))
    wrm_cli.advance(bundle, 9)
    step = bundle / "history/0001/step.json"
    new = "logs", "course", "orders", "expected", "new_day"
    record = {key: value for key, value in json.loads(step.read_text()).items() if key not in new}
    step.write_text(json.dumps(record | {"format": 2}))
    edit(bundle, state=State(arrival_periods=2, used_today=7, rest_due=3, off_duty_periods=1))
    assert burn_again(bundle) == "......ttWtt"


@pytest.mark.parametrize("ordered", [True, False])
def test_a_long_trip_that_is_reported_rests_at_its_limit(tmp_path, ordered):
    far = resource(travel_periods=1, arrival_periods=5, max_work_periods=4, rest_periods=2)
    bundle = solved(tmp_path, far, perimeter=1)
    if not ordered:
        (bundle / "results/result.json").unlink()
    wrm_cli.advance(bundle, 4, actual=report(tmp_path, schedule(a="tttt")))
    assert letters(wrm_cli.solve(bundle).plan.schedule.timeline("a")) == "..tWt"


@pytest.mark.parametrize("steps", [[5], [2, 3], [3, 1, 1]])
def test_one_that_is_late_is_still_on_its_way(tmp_path, steps):
    bundle = solved(tmp_path, resource(travel_periods=2, arrival_periods=2))
    for periods in steps:
        wrm_cli.advance(bundle, periods, actual=report(tmp_path, schedule(a="t" * periods)))
    assert plan_again(bundle) == "WWWtt"


def test_a_state_that_was_carried_wrongly_gives_no_plan(tmp_path, monkeypatch):
    bundle = solved(tmp_path, resource(**PILOT), perimeter=6)
    monkeypatch.setattr(OperationalRules, "carry", lambda *_: State(arrival_periods=2))
    wrm_cli.advance(bundle, 8, open=2)  # With no news, the orders that stand would be kept.
    with pytest.raises(wrm_cli.WrmError, match=r"joined to the history.*rest_too_short"):
        wrm_cli.solve(bundle)


def test_a_state_that_was_edited_gives_a_warning(tmp_path, capsys):
    from wrm_cli.cli import solve

    bundle = solved(tmp_path, resource(**PILOT), perimeter=6)
    wrm_cli.advance(bundle, 8)
    edit(bundle, state=State(arrival_periods=2))
    solve.command(bundle, quiet=True)
    assert "joined to the history" in " ".join(capsys.readouterr().err.split())


def test_a_search_starts_from_the_stored_plan(tmp_path, monkeypatch):
    bundle = solved(tmp_path, resource(), resource("b", period_cost=500))
    best = wrm_cli.solve(bundle).plan.totals.total_cost
    monkeypatch.setattr("wrm_cli.planning.goals.lexicographic.DutySearch.run", lambda search: None)
    assert wrm_cli.solve(bundle).plan.totals.total_cost == best
    (bundle / "results/result.json").unlink()
    assert wrm_cli.solve(bundle).plan.totals.total_cost > best
