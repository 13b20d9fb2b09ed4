"""A safety margin through the files: solve, tell, store and advance."""

import json

import pytest

import wrm_cli
from tests.builders import fire, resource
from tests.workflows.chains import write
from wrm_cli.cli import solve
from wrm_cli.workflows.results import read_stored


def steady(folder, periods=12, **changes):
    """Its line closes in period 5, or in period 7 if it grows 30% faster."""
    return write(folder / "fire", fire(resource(), growth=0.5, periods=periods, **changes))


def test_the_summary_agrees_with_the_check_and_gives_both_outcomes(tmp_path, capsys):
    bundle = steady(tmp_path, safety_margin=0.3)
    solve.command(bundle, json=True)
    told = json.loads(capsys.readouterr().out)
    checked = wrm_cli.check(bundle, bundle / "results/schedule.csv")
    assert checked.passed and told["total_cost"] == checked.totals.total_cost == 770
    keys = "margin_achieved", "as_forecast_period", "as_forecast_cost", "margin_cost"
    assert [told[key] for key in keys] == [0.3, 5, 550, 0]
    assert read_stored(bundle / "results").result.safety == wrm_cli.solve(bundle).safety


def test_a_part_of_the_margin_is_said_to_be_so(tmp_path, capsys):
    solve.command(steady(tmp_path, 6), safety_margin=0.3)
    assert "ONLY 20% of the 30% asked for; no plan has more" in capsys.readouterr().out


def test_the_setting_lasts_and_the_real_forecast_decides_containment(tmp_path):
    bundle = steady(tmp_path, safety_margin=0.3)
    solve.command(bundle, quiet=True)
    assert not wrm_cli.advance(bundle, 2).warnings
    later = wrm_cli.read_bundle(bundle).problem
    assert (later.safety_margin, later.opening_growth) == (0.3, 0.5)
    solve.command(bundle, quiet=True)
    last = wrm_cli.advance(bundle, 9)
    assert (last.contained, last.step.periods, last.so_far.cost) == (True, 3, 550)


def test_a_faster_forecast_keeps_the_plan_going(tmp_path):
    bundle = steady(tmp_path, safety_margin=0.3)
    solve.command(bundle, quiet=True)
    (tmp_path / "new.csv").write_text("Period,PER,NVC\n1,6.9,100\n2,0.65,100\n")
    later = wrm_cli.advance(bundle, 6, forecast=tmp_path / "new.csv")
    assert (later.contained, later.so_far.line_built) == (False, 6)
    assert later.problem.opening_growth == 0.65


@pytest.mark.parametrize("flag", [None, 0.3])
def test_the_flag_lasts_for_one_plan_and_only_a_margin_adds_a_column(tmp_path, flag):
    bundle = steady(tmp_path)
    solve.command(bundle, quiet=True, safety_margin=flag)
    warnings = wrm_cli.advance(bundle, 2).warnings
    assert any("safety_margin: 30%" in str(warning) for warning in warnings) == bool(flag)
    assert ("opening_growth" in (bundle / "fire.csv").read_text()) == bool(flag)
