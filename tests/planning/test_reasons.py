from dataclasses import replace

import pytest

import wrm_cli
from tests.builders import fire, resource
from wrm_cli.planning.reasons import shortfall_reasons, unused_reasons, why_unusable

PILOT = {"max_work_periods": 2, "rest_periods": 2}


def shortfalls(problem):
    reasons = shortfall_reasons(wrm_cli.solve(problem))
    return [(r.first_period, r.last_period, r.missing, r.unavoidable, r.reason) for r in reasons]


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"withdrawn": True}, "withdrawn"),
        (PILOT | {"on_this_fire": True, "periods_since_rest": 3}, "flown 3 periods"),
        ({"used_today": 48}, "daily limit"),
        ({"available_from": 9}, "not available"),
        ({"arrival_periods": 8}, "before the forecast ends"),
        ({"arrival_periods": 2, "available_until": 2}, "before its availability ends"),
    ],
)
def test_why_a_resource_cannot_be_used(fields, words):
    problem = fire(resource(**fields))
    assert words in why_unusable(problem, problem.resources[0])


def test_unused_resources_that_could_have_been_used():
    late, dear = resource("late", arrival_periods=5), resource("dear", period_cost=999)
    reasons = unused_reasons(wrm_cli.solve(fire(resource(), late, dear)))
    assert [(r.resource, r.usable, r.reason) for r in reasons] == [
        ("late", True, "it cannot start work before containment"),
        ("dear", True, "no plan that uses it is better"),
    ]


def test_unavoidable_shortfall():
    one = {"g": (1, None)}
    late = fire(resource(arrival_periods=2), limits=one)
    assert shortfalls(late) == [(1, 2, 1, True, "nobody can arrive yet")]
    resting = fire(resource(**PILOT, on_this_fire=True), limits=one)
    assert shortfalls(resting) == [(3, 4, 1, True, "nobody can work: 1 away for a rest")]
    assert shortfalls(fire(resource(), limits={"g": (3, None)})) == [
        (1, 3, 2, True, "the group has only 1")
    ]


def test_a_rest_that_could_fall_elsewhere_is_not_called_unavoidable():
    ((first, last, _, unavoidable, _),) = shortfalls(fire(resource(**PILOT), limits={"g": (1, 1)}))
    assert (first, last, unavoidable) == (3, 4, False)


def test_the_closest_call_may_need_another_plan_than_the_maximum_effort():
    # The most line is built in periods 7 and 8, but the fire is smallest in period 2.
    gusty = resource(max_daily_periods=2, efficiency=(1, 1, 1, 1, 1, 1, 2, 2))
    problem = replace(fire(gusty), perimeter_growth=(3, 0, 1, 1, 1, 1, 1, 1))
    result = wrm_cli.solve(problem)
    assert result.plan.totals.line_built == 4
    call = result.closest_call
    assert (call.period, call.missing_line, call.proved) == (2, 1, True)
