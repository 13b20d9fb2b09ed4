"""Each rule has a schedule that breaks it alone, beside one that keeps it."""

import pytest

from tests.builders import fire, resource, schedule
from wrm_cli.domain.plans.plan import BrokenPlanError, Plan
from wrm_cli.domain.rules.check import check
from wrm_cli.domain.schedule import Activity, Assignment, Schedule

PILOT = {"max_work_periods": 3, "rest_periods": 2}
HERE = {"on_this_fire": True}
RESTING = PILOT | HERE | {"periods_since_rest": 4, "rest_taken": 1}

# The rule, the resource, a timeline that keeps it, one that breaks it, and the period named.
CASES = [
    ("horizon", {}, ".......W", ".......WW", 9),
    ("one_duty", {}, "WwW", "W.W", 2),
    ("already_on_fire", HERE, "wW", ".W", 2),
    ("availability", {"available_from": 3}, "..W", ".WW", 2),
    ("availability", {"available_until": 2}, "WW", "WWW", 3),
    ("availability", {"withdrawn": True}, "", "W", 1),
    ("rest_before_recall", PILOT | {"rest_due": 2}, "..W", ".W", 2),
    ("no_work", {}, "wW", "ww", 1),
    ("arrival", {"arrival_periods": 2}, "ttW", "tW", 2),
    ("arrival", {"arrival_periods": 2}, "twtW", "twW", 3),
    ("trip_home", {"travel_periods": 2}, "Wtt", "WWt", 3),
    ("trip_home", HERE | {"travel_periods": 1, "periods_to_base": 1}, "t", "", 1),
    ("daily_limit", {"max_daily_periods": 5, "used_today": 3}, "WW", "WWW", 3),
    ("rest_travel", PILOT | {"travel_periods": 1}, "WWtrrtWt", "WWWrrtWt", 3),
    ("rest_travel", PILOT | {"travel_periods": 1}, "WWtrrtWt", "WWtrrWWt", 6),
    ("work_limit", PILOT, "WWW", "WWWW", 4),
    ("work_limit", PILOT, "WwWrrW", "WwWW", 4),
    ("work_limit", PILOT | HERE | {"periods_since_rest": 2}, "W", "WW", 2),
    ("work_limit", PILOT | {"on_other_fire": True}, ".rrW", ".W", 2),
    ("work_limit", RESTING | {"periods_since_rest": 5}, "rW", "rrW", 1),
    ("rest_not_due", PILOT, "WWWrrW", "WWrrW", 3),
    ("rest_not_due", {}, "WwW", "WrW", 2),
    ("rest_too_short", PILOT, "WWWrrW", "WWWrW", 4),
    ("rest_too_short", RESTING, "rWWWrrW", "rWWWrW", 5),
    ("rest_too_short", RESTING | {"periods_since_rest": 2}, "WWrrW", "WWrW", 3),
    ("rest_too_long", PILOT, "WWWrrW", "WWWrrrW", 6),
    ("required", {"required": True}, "W", "", 1),
]


def broken(problem, **rows):
    return [(v.rule, v.resource, v.period) for v in check(problem, schedule(**rows)).violations]


@pytest.mark.parametrize(("rule", "fields", "good", "bad", "period"), CASES)
def test_each_rule_is_caught_alone(rule, fields, good, bad, period):
    problem = fire(resource(**fields), perimeter=100)
    assert broken(problem, a=good) == []
    assert broken(problem, a=bad) == [(rule, "a", period)]


def test_group_maximum_names_everyone_at_work():
    problem = fire(resource("a"), resource("b"), perimeter=100, limits={"g": (0, 1)})
    assert broken(problem, a="Ww", b="wW") == []
    assert broken(problem, a="WW", b=".W") == [("group_maximum", "a, b", 2)]


def test_work_after_containment():
    # The line closes in period 1 and never again, since the fire would outgrow it.
    problem = fire(resource(), perimeter=1, growth=5)
    assert broken(problem, a="WW") == [("work_after_containment", "a", 2)]


def test_unknown_resource_and_two_activities():
    problem = fire(resource(), perimeter=100)
    assert broken(problem, b="W") == [("unknown_resource", "b", 1)]
    twice = Schedule.from_rows([Assignment("a", 1, Activity.WORK)] * 2)
    assert [v.rule for v in check(problem, twice).violations] == ["one_activity"]


def test_a_broken_schedule_cannot_become_a_plan():
    with pytest.raises(BrokenPlanError, match="a, period 4"):
        Plan(fire(resource(**PILOT), perimeter=100), schedule(a="WWWW"))
