import math
import re
from dataclasses import replace

import pytest
from rich.cells import cell_len

from tests.views.briefings import (
    HOSTILE,
    briefing,
    crowd,
    flat,
    named,
    over,
    past,
    printed,
    small,
    small_plan,
    uncontained,
)
from wrm_cli.domain.orders import Changes, Command, Order
from wrm_cli.domain.plans.briefing import UnusedReason
from wrm_cli.domain.plans.result import ClosestCall, Stop
from wrm_cli.domain.settings import Settings
from wrm_cli.views.terminal.solve import print_briefing


def text(told, **console):
    return flat(printed(print_briefing, told, **console))


def test_the_first_lines_give_verdict_cost_and_proof():
    assert printed(print_briefing, small()).splitlines()[:3] == [
        "CONTAINED in period 6, by 16:20 (after 1 h)",
        " Cost       790 EUR = resources 190 (of which fixed 50) + fire damage 600",
        " Proof      proved best, in 0.25 s",
    ]


@pytest.mark.parametrize(
    "phrase",
    [
        "Margin holds if the fire grows up to 50% faster than forecast",
        "Units times read in periods; a period is 10 min",
        "period 2 15:30 leave for rest heli",
        "aircraft 1 missing in periods 2-5: all are resting (unavoidable)",
        "brigade 1 missing in period 2: a later start costs less Cannot",
        "Cannot be used plane it is withdrawn",
        "Not chosen spare not worth its cost",
    ],
)
def test_margin_units_orders_and_reasons_follow(phrase):
    assert phrase in text(small())


def test_an_unproved_plan_says_what_may_be_better():
    shown = text(small(stop=Stop.TIME_LIMIT, gap=0.00001, shortfall_proved=False))
    assert "not proved best: gap 0.01% of the cost; stopped at the time limit" in shown
    assert "a plan with less may exist" in shown
    assert "no bound on the cost" in text(small(stop=Stop.INTERRUPTED, gap=math.inf))


def test_a_priced_shortfall_makes_no_claim_to_be_least():
    shown = text(briefing(small_plan(shortfall_penalty=40), shortfall_proved=False))
    assert "weighed at 40 EUR each (not in the cost)" in shown
    assert "may exist" not in shown


def test_maximum_effort_is_labelled_with_what_is_missing():
    shown = text(uncontained())
    assert shown.startswith("NOT CONTAINED in 4 periods: 7 km of line is missing Plan MAXIMUM")
    assert "proved impossible" in shown
    assert "7 km of line missing in period 3; no plan comes nearer" in shown


def test_containment_that_was_not_found_is_not_called_impossible():
    closest = ClosestCall(3, 7, False)
    told = uncontained(stop=Stop.TIME_LIMIT, containment_impossible=False, closest_call=closest)
    assert "was not found in time, and is not ruled out" in text(told)
    assert "impossible" not in text(told)
    assert "no plan comes nearer" not in text(told)


def test_the_horizons_end_is_labelled_in_releases_and_shortfall():
    shown = text(uncontained())
    assert ">>>* below minimum" in shown
    assert "* stops only because the forecast ends: not a release." in shown
    assert "add to the shortfall in period 4." in shown


def test_no_unit_is_assumed():
    shown = text(briefing(small_plan(length_unit="", currency=""), units="minutes"))
    assert "km" not in shown
    assert "EUR" not in shown
    assert "times read in minutes, rates per hour" in shown


def test_what_ifs_are_named():
    settings = Settings(contain_by=7, without=("plane",), require=("crew",), growth=1.2)
    assert (
        "What if contain by period 7; without plane; with crew required; growth 1.2 times"
        in text(small(settings=settings))
    )


def test_cost_so_far_stands_beside_cost_to_come():
    shown = text(small(past=past()))
    assert "So far 1,000 EUR in 30 min To come 790 EUR" in shown
    assert "In all 1,790 EUR, 90 more than the previous plan expected" in shown
    assert "No order has changed" in shown


def test_changed_orders_are_listed():
    changes = Changes((Order(1, "crew", Command.DISPATCH),), (Order(3, "gone", Command.DISPATCH),))
    shown = text(small(past=past(changes=changes)))
    assert "New since the previous plan period 1 15:20 dispatch crew" in shown
    assert "Cancelled since the previous plan period 3 15:40 dispatch gone" in shown


def test_a_fire_that_is_over_gets_one_line():
    assert text(over()) == "ALREADY CONTAINED at a cost of 1,000 EUR. Nothing to send."


def test_the_verdict_is_repeated_above_the_orders_when_it_would_scroll_away():
    assert text(small()).count("CONTAINED") == 1
    ending = "CONTAINED in period 6, by 16:20 (after 1 h) Cost 790 EUR, shortfall 6, proved best."
    assert f"{ending} Next orders period 1 15:20 dispatch crew" in text(small(), height=24)


@pytest.mark.parametrize("height", [24, 40])
def test_the_verdict_and_the_next_orders_stay_on_the_screen(height):
    long_names = named(*(f"brigada helitransportada de refuerzo {n}" for n in range(70)))
    for told in (small(past=past()), named("a"), crowd(140, 60), crowd(1400, 30), long_names):
        lines = printed(print_briefing, told, height=height).splitlines()
        screen = flat(" ".join(lines[-(height - 5) :]))
        assert re.search("CONTAINED in period .* Next orders period 1 .*dispatch", screen)


def test_a_shortened_list_of_orders_says_where_the_rest_are():
    told = named(*(f"brigada helitransportada {n}" for n in range(50)))
    assert "helitransportada 49" in text(told).partition("Next orders")[2]
    assert text(told, height=24).endswith("more All 100 are in orders.csv.")


def test_many_unusable_resources_are_gathered_by_reason():
    unused = tuple(UnusedReason(f"r{n}", False, "it is withdrawn") for n in range(100))
    assert "r23 and 76 more: it is withdrawn" in text(replace(small(), unused=unused))


@pytest.mark.parametrize("width", [20, 40, 80, 132])
def test_nothing_is_wider_than_the_terminal(width):
    long_names = named("helicóptero " * 9 + "uno", "消防" * 30, group="x" * 90)
    for told in (small(past=past()), uncontained(), crowd(30, 60), crowd(30, 288), long_names):
        assert max(map(cell_len, printed(print_briefing, told, width=width).splitlines())) <= width


def test_names_are_never_markup():
    shown = printed(print_briefing, named(*HOSTILE))
    assert all(f"\n {name} " in shown for name in HOSTILE)


def test_control_characters_never_reach_the_terminal():
    told = named("a\x1b[2Jb", "c\u202ed\re\x9b", group="g\x07")
    plan = told.result.plan
    plan = replace(plan, problem=replace(plan.problem, currency="\x1b]0;x", length_unit="\b"))
    shown = printed(print_briefing, briefing(plan, settings=Settings(without=("\x1bc",))))
    assert shown.replace("\n", "").isprintable()
    assert r"a\x1b[2Jb" in shown


def test_ascii_drops_accents_unless_they_tell_names_apart():
    assert " Camion " in text(named("Camión"), encoding="ascii")
    assert r"Cami\xf3n, Camion" in text(named("Camión", "Camion"), encoding="ascii")
