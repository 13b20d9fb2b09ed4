"""Each remedy is followed to the letter, and must give the bundle that was meant."""

import re

import pytest

from wrm_cli.domain.errors import InputError


def remedy(folder, about):
    """Of the one finding, error or warning, whose message has these words."""
    try:
        findings = folder.read().warnings
    except InputError as refused:
        findings = refused.errors
    (found,) = (finding for finding in findings if about in finding.message)
    return found.remedy


@pytest.mark.parametrize("written", ["1.200 €", "€1.200", "1.200 EUR", "1.200"])
@pytest.mark.parametrize(("choice", "cost"), [(1, 1200), (2, 1.2)])
def test_either_way_to_settle_a_thousand(tiny, written, choice, cost):
    tiny.replace("resources", "0.5,0", f"0.5,{written}")
    offered = re.match(
        r"Write (.+?)(?: if that is meant)?, or (.+) (?:for|to) ", remedy(tiny, "1200")
    )
    tiny.replace("resources", written, offered[choice])
    assert (tiny.problem().resources[0].fixed_cost, tiny.warnings()) == (cost, "")


@pytest.mark.parametrize(
    ("header", "values", "title", "about"),
    [
        ("perimeter,area (ha)", "1500,10 1600,11 1800,13", "perimeter", "too little"),
        ("perimeter (km),AREA", "1.5,0.1 1.6,0.11 1.8,0.13", "AREA", "too little"),
        ("perimeter (km),AREA", "1.5,1e5 1.6,11e4 1.8,13e4", "AREA", "too much"),
        ("perimeter (km),AREA", "1.5,10 1.6,11 1.8,13", "AREA", "no unit is stated"),
        ("perimetre (m),area (ha)", "1500,10 1600,11 1800,13", "perimetre (m)", "not a column"),
        ("perimter_m,area (ha)", "1500,10 1600,11 1800,13", "perimter_m", "not a column"),
    ],
)
def test_a_heading_that_is_offered(simulated, header, values, title, about):
    clean = simulated.problem()
    rows = "".join(f"{10 * n},{row}\n" for n, row in enumerate(values.split()))
    simulated.write(fire=f"minutes,{header}\n{rows}")
    offered = re.search(r"(?:call it|as in|you mean) (.+?)[.?]", remedy(simulated, about))[1]
    assert (simulated.replace("fire", title, offered).problem(), simulated.warnings()) == (
        clean,
        "",
    )


def test_a_heading_that_is_offered_keeps_its_unit(tiny):
    clean = tiny.problem()
    tiny.write(fire="Period,perimeter (m),NVC\n1,2500,900\n2,3000,100\n3,3500,100\n")
    offered = re.search(r", or (.+) for running", remedy(tiny, "could hold"))[1]
    assert tiny.replace("fire", "perimeter (m)", offered).problem() == clean


def test_unknown_columns_may_all_be_called_notes(tiny):
    assert "call each notes" in remedy(tiny.column("resources", "Base,Pilot", "a,b"), "ignored")
    assert tiny.replace("resources", "Base,Pilot", "notes,notes").warnings() == ""


def test_a_currency_that_is_offered(tiny):
    tiny.replace("resources", "480", "£480")
    setting = re.search(r"set (.+) in the regulations", remedy(tiny, "no currency"))[1]
    assert tiny.add("regulations", setting).problem().currency == "GBP"


def test_minutes_that_were_taken_for_periods(in_minutes):
    clean = in_minutes.problem()
    in_minutes.replace("regulations", "units: minutes\n", "")
    setting = re.search(r"set (.+?)\.", remedy(in_minutes, "look like minutes"))[1]
    assert in_minutes.add("regulations", setting).problem() == clean


@pytest.mark.parametrize(
    ("start", "written", "about", "periods"),
    [
        ("2026-08-14 15:20", "18 h", "could be a clock time", (16, 108)),
        ("2026-08-14 15:20", "08:00", "on the next day", (0, 100)),
        ("2026-10-25 01:30", "02:30", "occurs twice", (6, 12)),
        ("2026-03-29 01:00", "02:30", "does not exist", (3, 9)),
    ],
)
@pytest.mark.parametrize("choice", [0, 1])
def test_either_way_to_settle_a_time(tiny, madrid, start, written, about, periods, choice):
    tiny.add("regulations", f"start: {start}\n").column("initial_state", "available_until", written)
    offered = re.fullmatch(r"Write (.+), or (.+)\.", remedy(tiny, about))[choice + 1]
    state = tiny.replace("initial_state", written, offered).problem().resources[0].state
    assert (state.available_until, tiny.warnings()) == (periods[choice], "")
