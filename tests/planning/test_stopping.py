"""Stopping when waiting no longer pays."""

import pytest

import wrm_cli
from tests.builders import SAMPLES, tune
from wrm_cli.domain.plans.result import Stop
from wrm_cli.domain.settings import Settings
from wrm_cli.planning.tuning import TREE

CASE = SAMPLES / "paper_case"


def test_only_the_defaults_stop_early():
    assert Settings.given() == Settings(stops_early=True)
    assert Settings.given(gap=0) == Settings.given(60) == Settings()


def test_a_proof_that_is_in_sight_is_waited_for():
    assert wrm_cli.solve(CASE, rules="operational").optimal


@pytest.mark.parametrize(
    ("given", "stop"), [({}, Stop.GOOD_ENOUGH), ({"gap": 0}, Stop.PROVED)], ids=str
)
def test_with_no_proof_in_sight_a_small_gap_will_do(monkeypatch, given, stop):
    tune(monkeypatch, TREE, hopeful_runs=(0, 0))
    monkeypatch.setattr("wrm_cli.planning.goals.lexicographic.GOOD_ENOUGH", 0.1)
    result = wrm_cli.solve(CASE, **given)
    assert (result.stop, result.shortfall_proved) == (stop, True)
    assert (0 < result.gap <= 0.1) == (stop is Stop.GOOD_ENOUGH)


def test_a_fire_of_days_ends_within_half_a_percent_and_says_so():
    result = wrm_cli.solve(SAMPLES / "two_days", time_limit=600, stops_early=True)
    assert (result.stop, result.optimal) == (Stop.GOOD_ENOUGH, False)
    assert 0 < result.gap <= 0.005
