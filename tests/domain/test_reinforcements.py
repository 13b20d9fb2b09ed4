"""What more would contain a fire: each answer is a plan that has passed the rule check."""

from dataclasses import replace

import pytest

from tests.builders import fire, resource, schedule
from tests.provinces import province, routes, site, unit
from tests.random_fires import operational_fire, slowed
from wrm_cli.domain.plans import reinforcements as module
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.reinforcements import reinforcements
from wrm_cli.domain.problem import Rules, State
from wrm_cli.domain.schedule import Schedule
from wrm_cli.views.wording.reinforcements import reinforcement_lines


def short_by_nine(maximum=None, perimeter=14, rules=Rules.OPERATIONAL):
    """One resource builds 5 km by period 6. Each copy of it could build as much."""
    one = resource(travel_periods=1, arrival_periods=1)
    problem = fire(one, perimeter=perimeter, periods=6, limits={"g": (0, maximum)}, rules=rules)
    return Plan(problem, schedule(a="tWWWWW" if rules.has_days else "tWWWWt"))


@pytest.mark.parametrize(
    ("perimeter", "count", "arrive_by"), [(14, 2, 2), (13, 2, 3), (11, 2, 4), (10, 1, 2), (6, 1, 6)]
)
def test_it_takes_the_fewest_and_then_the_latest(perimeter, count, arrive_by):
    (way,) = reinforcements(short_by_nine(perimeter=perimeter))
    assert (way.count, way.arrive_by, way.containment_period, way.maximum) == (
        count,
        arrive_by,
        6,
        None,
    )
    assert (len(way.plan.problem.resources), way.plan.totals.contained) == (1 + count, True)


def test_it_says_when_the_maximum_stands_in_the_way():
    assert list(reinforcement_lines(short_by_nine(maximum=2))) == [
        "2 more of g, like a and at work by period 2, would contain it in period 6."
        " The group's maximum stands in the way: it must be 3."
    ]
    assert reinforcements(short_by_nine(maximum=3))[0].maximum is None


def test_it_says_when_no_group_could():
    (line,) = reinforcement_lines(short_by_nine(perimeter=1000))
    assert line.startswith("Up to 30 more of one group would not")


def test_nothing_is_asked_of_a_contained_fire_or_under_the_papers_rules():
    for plan in (short_by_nine(perimeter=5), short_by_nine(rules=Rules.PAPER)):
        assert (reinforcements(plan), list(reinforcement_lines(plan))) == ((), [])


def test_in_a_province_each_fire_left_burning_has_its_own_from_the_nearest_base():
    fleet = [unit("a"), unit("b", base="far")]
    sites = [site("A", 2, periods=5), site("B", 7, periods=5), site("C", 3, periods=5, priority=2)]
    trips = {("far", "B"): 3, ("home", "C"): 3}
    plan = Plan(province(fleet, sites, trips), routes(a="tA WA WA t"))
    ways = reinforcements(plan)
    assert [(w.fire, w.like, w.count, w.arrive_by) for w in ways] == [
        ("B", "a", 2, 2),
        ("C", "b", 1, 3),
    ]
    assert ways[0].plan.totals.contained


def test_every_duty_that_is_drafted_keeps_the_rules():
    """A draft that broke one would be dropped unsaid, and the answer with it."""
    answered = 0
    for seed in range(150):
        problem = operational_fire(seed, periods=(5, 30))
        fleet = tuple(replace(r, state=State(), required=False) for r in problem.resources)
        problem = replace(problem, resources=fleet)
        plan = Plan(slowed(problem, seed) if seed % 3 == 0 else problem, Schedule())
        groups = problem.groups if module.left_burning(plan) else ()
        drafted = {group.name for group in groups if module._draft(plan, "", group.name)}
        assert {way.group for way in reinforcements(plan)} == drafted, seed
        answered += len(drafted)
    assert answered > 50
