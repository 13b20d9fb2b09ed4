"""Inputs that the first release read, and that stricter reading must not refuse."""

import pytest


@pytest.mark.parametrize("header", ["C,Coste", "Coste,C", "Coste,cost_rate (EUR)"])
def test_an_established_name_wins_over_an_alias(tiny, header):
    cells = "480,dear" if header == "C,Coste" else "dear,480"
    tiny.replace("resources", ",C,", f",{header},").replace("resources", "480", cells)
    assert tiny.problem().resources[0].period_cost == 480
    assert "column Coste: is ignored in favour of" in tiny.warnings()


def test_an_alias_of_a_state_column_may_stay_among_the_resources(tiny):
    tiny.column("resources", "Llegada", "by road")
    assert tiny.problem().resources[0].state.arrival_periods == 2
    assert "is ignored" in tiny.warnings()


def test_money_in_one_other_currency_is_read_if_the_bundle_states_none(tiny):
    problem = tiny.replace("resources", ",C,", ",C (£),").problem()
    assert (problem.resources[0].period_cost, problem.currency) == (480, "EUR")
    assert "set currency: GBP" in tiny.warnings()
    assert "never converted" in tiny.replace("fire", "900", "900 €").error()


@pytest.mark.parametrize(
    ("prices", "cost", "doubt"),
    [("0,8.333 €", 8.333, True), ("0.125 €,7.500 €", 7.5, True), ("0,0.125 €", 0.125, False)],
)
def test_a_computed_price_has_three_decimals(tiny, prices, cost, doubt):
    assert tiny.replace("resources", "0,480", prices).problem().resources[0].period_cost == cost
    assert ("is read as a decimal" in tiny.warnings()) == doubt


def test_a_round_thousand_is_still_a_question(tiny):
    assert "could be 1200" in tiny.replace("resources", "0,480", "1.200 €,8.333 €").error()
