import json

from tests.builders import fire, resource, schedule
from tests.views.briefings import flat, printed, small_plan
from wrm_cli.domain.check import check
from wrm_cli.domain.plan import Plan
from wrm_cli.domain.result import Option, Options
from wrm_cli.views.files.json_output import check_json, options_json
from wrm_cli.views.terminal.verdicts import print_check, print_options

PROBLEM = fire(resource("a"), resource("b", period_cost=500), perimeter=2)
NO_TRIP_HOME = schedule(heli="WtrrtW", crew="twWWWWt")


def options(**changes):
    """Two resources contain it in period 1 for 610; the cheap one alone in period 2 for 220."""
    fast = Option(1, Plan(PROBLEM, schedule(a="W", b="W")), False, 0.02)
    slow = Option(2, Plan(PROBLEM, schedule(a="WW")), True, 0)
    defaults = {"options": (fast, slow), "best_period": 2, "best_proved": True, "undecided": ()}
    return Options(seconds=1, **defaults | changes)


def test_a_schedule_that_passes_is_costed():
    plan = small_plan()
    shown = flat(printed(print_check, plan.problem, check(plan.problem, plan.schedule)))
    assert shown.startswith("PASSED: the schedule keeps every rule Fire contained in period 6")
    assert "Cost 790 EUR" in shown


def test_a_broken_rule_is_named_with_its_resource_and_period():
    problem = small_plan().problem
    shown = flat(printed(print_check, problem, check(problem, NO_TRIP_HOME)))
    assert shown.startswith("- heli, period 6: is released without 1 period(s) of travel home")
    assert "FAILED: 1 broken rule" in shown
    assert "Cost 780 EUR" in shown


def test_check_json():
    problem = small_plan().problem
    content = json.loads(check_json(problem, check(problem, NO_TRIP_HOME)))
    assert (content["passed"], content["total_cost"]) == (False, 780)
    [broken] = content["violations"]
    assert (broken["rule"], broken["resource"], broken["period"]) == ("trip_home", "heli", 6)


def test_options_show_what_faster_costs_and_mark_the_optimum():
    shown = flat(printed(print_options, PROBLEM, options()))
    assert "1 10 min 610.00 +390.00 0 2% 2 * 2 20 min 220.00 best 0 proved 1" in shown
    assert "* Period 2 is the optimum, proved." in shown


def test_options_admit_what_time_left_open():
    shown = flat(printed(print_options, PROBLEM, options(best_proved=False, undecided=(3, 4))))
    assert "the best found, not proved best" in shown
    assert "Undecided: periods 3-4" in shown


def test_no_option_is_told_from_none_found():
    none = {"options": (), "best_period": None}
    assert "no plan contains the fire" in printed(print_options, PROBLEM, options(**none))
    timed_out = flat(printed(print_options, PROBLEM, options(**none, undecided=(8,))))
    assert timed_out.startswith("NO OPTION FOUND")
    assert "not ruled out" in timed_out


def test_options_json():
    fast, slow = json.loads(options_json(options()))["options"]
    assert (fast["extra_cost"], fast["fleet"], fast["best"]) == (390, {"g": 2}, False)
    assert (slow["containment_period"], slow["resources"], slow["best"]) == (2, ["a"], True)
