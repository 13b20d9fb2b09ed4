from tests.views.briefings import broken, flat, printed, small_plan
from wrm_cli.domain.rules.check import check
from wrm_cli.views.terminal.check import print_check


def test_a_schedule_that_passes_is_costed():
    plan = small_plan()
    shown = flat(printed(print_check, plan.problem, check(plan.problem, plan.schedule)))
    assert shown.startswith("PASSED: the schedule keeps every rule Fire contained in period 6")
    assert "Cost 790 EUR" in shown


def test_a_broken_rule_is_named_with_its_resource_and_period():
    shown = flat(printed(print_check, *broken()))
    assert shown.startswith("- heli, period 6: is released without 1 period(s) of travel home")
    assert "FAILED: 1 broken rule" in shown
    assert "Cost 780 EUR" in shown
