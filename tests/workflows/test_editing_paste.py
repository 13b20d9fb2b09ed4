"""A paste means what the same table means in a file, wherever the cursor is."""

from pathlib import Path

import pytest

from tests.workflows.test_editing import FILES, FIRE, FLEET, GROUPS, STATE, put, write
from wrm_cli.bundle import read_bundle
from wrm_cli.domain.errors import InputError
from wrm_cli.workflows.editing import Draft, paste

CALC = Path(__file__).parents[1] / "libreoffice"


@pytest.fixture
def draft(tmp_path):
    return Draft(write(tmp_path, FILES))


def copied(name):
    return (CALC / name).read_text(encoding="utf-8")


def problem(draft):
    draft.record()
    draft.save()
    return read_bundle(draft.folder).problem


def column(sheet, title):
    return [row.cells[sheet.find(title)] for row in sheet.rows]


@pytest.mark.parametrize("cursor", [(0, 0), (2, 1)])
def test_rows_go_by_period(draft, cursor):
    paste(draft.sheets[FIRE], copied("periods.txt"), *cursor)
    paste(draft.sheets[FIRE], "Period\tNVC\r\n3\t44\r\n", *cursor)
    after = problem(draft)
    assert (after.perimeter_growth, after.loss) == ((2, 0.1, 0.1), (111, 22, 44))


def test_other_columns_and_periods_stay_and_the_user_is_told(draft):
    put(draft, FIRE, "2", "nMax.air", "0")
    notes = paste(draft.sheets[FIRE], "Period\tPER\tNVC\n1\t3\t5\n2\t0.2\t6\n", 0, 0)
    assert notes == ["These rows were not in the paste, and stay: 3."]
    after = problem(draft)
    assert (after.loss, after.groups[0].maximum) == ((5, 6, 10), (1, 0, 2))


def test_the_pages_headings_under_a_title_in_spanish_numbers(draft):
    assert paste(draft.sheets[FLEET], copied("rates.txt"), 0, 0) == []
    assert column(draft.sheets[FLEET], "notes") == ["", 'two lines, "quoted"']
    assert [(r.name, r.line_rate, r.period_cost) for r in problem(draft).resources] == [
        ("heli", 0.75, 1250.5),
        ("crew", 0.25, 12.5),
    ]


@pytest.mark.parametrize(
    ("text", "top", "cells"),
    [
        (copied("column.txt"), 0, ["", "17"]),
        ("Cost on duty\n1,5\n2,5\n", 1, ["1,5", "2,5"]),
        ("August\nC\n7\n", 1, ["100", "7"]),
        ("Name,C\ncrew,7\n", 0, ["100", "7"]),
    ],
)
def test_a_column_lands_under_its_heading(draft, text, top, cells):
    paste(draft.sheets[FLEET], text, top, 0)
    assert column(draft.sheets[FLEET], "C") == cells
    assert column(draft.sheets[FLEET], "Name") == ["heli", "crew"]


def test_a_unit_holds_for_the_pasted_rows_and_for_no_others(draft):
    put(draft, STATE, "heli", "CWP", "2")
    paste(draft.sheets[STATE], "Name\tCWP (min)\nCREW\t30\n", 0, 0)
    paste(draft.sheets[FLEET], "Name\tTRP\tC\n\tmin\t€/h\nheli\t20\t60\ncrew\t40\t120\n", 0, 0)
    paste(draft.sheets[FLEET], "Name\tTRP\tC\ncrew\t3\t7\n", 0, 0)
    assert [
        (r.name, r.state.periods_since_rest, r.travel_periods, r.period_cost)
        for r in problem(draft).resources
    ] == [("heli", 2, 2, 10), ("crew", 3, 3, 7)]


def test_a_block_with_no_headings_goes_by_its_names_if_it_has_them(draft):
    paste(draft.sheets[FIRE], "4\t0,3\t30\r\n2\t0,2\t20\r\n", 0, 0)
    assert column(draft.sheets[FIRE], "NVC") == ["100", "20", "10", "30"]
    paste(draft.sheets[FIRE], "1\n\n3,5\n\n", 0, 2)
    assert column(draft.sheets[FIRE], "NVC") == ["1", "", "3,5", ""]
    paste(draft.sheets[GROUPS], "ground\t5\n", 0, 0)
    assert column(draft.sheets[GROUPS], "nMin") == ["1", "5"]
    paste(draft.sheets[FLEET], "A\nC\n", 0, 0)
    assert column(draft.sheets[FLEET], "Name") == ["A", "C"]


@pytest.mark.parametrize(
    "text",
    [
        "minutes\tperimeter\tloss\n10\t1\t5\n20\t2\t6\n30\t4\t9\n",
        "Period\ttotal_perimeter\n1\t1\n2\t2\n3\t4\n",
    ],
)
def test_running_totals_replace_increments(draft, text):
    (note,) = paste(draft.sheets[FIRE], text, 1, 1)
    assert "replaces" in note and problem(draft).perimeter == (1, 2, 4)


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("minutes\tperimeter\tloss\n10\t1\t5\n", "would lose nMax.air"),
        ("minutes\tloss\n10\t5\n", "whole forecast"),
        ("Period\ttotal_perimeter\n2\t3\n", "only some periods"),
        ("NVC\n1\n2\n3\n4\n", "Copy the names or periods"),
        ("Period\tNVC\tLoss added\n1\t2\t3\n", "twice"),
        ("Period\tNVC\n1\t2\t3\n", "under no heading"),
        ("Period\tNVC\n", "no rows"),
        ('"windy', "not closed"),
    ],
)
def test_a_paste_that_cannot_be_placed_changes_nothing(draft, text, told):
    put(draft, FIRE, "2", "nMax.air", "0")
    before = draft.files()
    with pytest.raises(InputError, match=told):
        paste(draft.sheets[FIRE], text, 0, 0)
    assert draft.files() == before


def test_what_spills_over_or_is_named_twice_is_shown_and_refused(draft):
    paste(draft.sheets[FIRE], "1\tnote\tspilt\n", 0, 2)
    paste(draft.sheets[STATE], "Name\tA\nheli\t1\nheli\t2\n", 0, 0)
    told = " ".join(mark.finding.message for mark in draft.marks() if mark.is_error)
    assert "spilt" in told and "already on row" in told
