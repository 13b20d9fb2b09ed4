from tests.views.briefings import flat, options, printed
from wrm_cli.views.terminal.options import print_options

PROBLEM = options().options[0].plan.problem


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
