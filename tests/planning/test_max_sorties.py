"""A limit on each day's sorties, from the bundle to the plan and through an advance."""

from dataclasses import replace

import pytest

import wrm_cli
from tests.builders import fire, letters, resource
from tests.workflows.chains import write
from tests.workflows.test_reports import plan
from wrm_cli.domain.problem import Rules
from wrm_cli.planning.reasons import why_unusable


def limited(limit, night=None, **state):
    """Each sortie builds 2, and a rest takes a period."""
    heli = resource(travel_periods=1, max_work_periods=4, rest_periods=1, **state)
    problem = fire(heli, perimeter=6, periods=30, rules=Rules.OPERATIONAL, lookahead_hours=0)
    groups = (replace(problem.groups[0], max_sorties=limit),)
    return replace(problem, groups=groups, daily_rest_minutes=night)


@pytest.mark.parametrize(("limit", "duty"), [(3, "WWt.tWWt.tWWt"), (2, "WWt.tWWt............tWWt")])
def test_one_more_sortie_waits_for_a_daily_rest(limit, duty):
    result = wrm_cli.solve(limited(limit, night=120, arrival_periods=1))
    assert result.optimal
    assert len(letters(result.plan.schedule.timeline("a"))) == 1 + len(duty)


def test_the_sorties_made_are_carried_over(tmp_path):
    folder = write(tmp_path / "fire", limited(2, night=120, arrival_periods=1))
    first = plan(folder).totals.containment_period
    wrm_cli.advance(folder, 4)
    assert "sorties_today" in (folder / "initial_state.csv").read_text()
    assert 4 + plan(folder).totals.containment_period == first


def test_one_that_has_made_its_sorties_says_so():
    problem = limited(2, used_today=8, sorties_today=2)
    assert "max_sorties" in why_unusable(problem, problem.resources[0])


@pytest.mark.parametrize(
    ("problem", "said"),
    [(limited(0), "nobody of this group"), (limited(2, sorties_today=1), "no time on duty")],
)
def test_what_cannot_be_meant_is_refused(tmp_path, problem, said):
    with pytest.raises(wrm_cli.InputError, match=said):
        wrm_cli.solve(write(tmp_path / "fire", problem))
