"""What is refused or doubted, and how the message leads to the fix."""

import pytest

from tests.builders import fire, resource
from tests.bundle.folders import Folder
from wrm_cli.bundle import bundle_files, limits

REFUSED = [
    ("resources", "0.45", "-0.45", 'row 2, column BPR: "-0.45" is negative'),
    ("resources", "0.45", "nan", 'row 2, column BPR: "nan" is not a finite'),
    ("resources", "0.45", "1e999", "above the limit"),
    ("resources", ",480,1,12", ",480,1.5,12", "row 2, column TRP: 1.5 is not a whole number"),
    ("resources", ",480,1,12", ",480,1,", "row 2, column WP: is blank"),
    ("resources", "BPR", "BRP", "column BRP: is not a column of the resources table. Did you"),
    ("resources", "TRP", "TRP (km)", "row 1, column TRP (km): the column is in km, not a unit of"),
    ("resources", "machine1,engine", "machine1,engnie", "row 6, column G: the group"),
    ("resources", "helicopter2", '"helicopter2', "row 3: a quotation mark opens here"),
    ("resources", "\nhelicopter1", "\n,,line,,,,,,\nhelicopter1", "row 2: holds no number"),
    ("initial_state", "airplane1", "aeroplane1", "Did you mean airplane1?"),
    ("initial_state", "machine1,0,0,5,0,0,0\n", "", 'has no row for "machine1"'),
    ("initial_state", "helicopter1,1,0", "helicopter1,1,1", "row 2, column IOW: ITW and IOW"),
    ("initial_state", "16,3", "2,3", "row 2, column CRP: CRP (3) is above CWP (2)"),
    ("initial_state", "16,3", ",3", "row 2, column CWP: is blank"),
    ("initial_state", "CUP", "CUP,withdrawed", "Did you mean withdrawn?"),
    ("fire", "3,0.2,200\n", "", "row 4, column Period: period 3 is missing"),
    ("fire", "14,0.8", "13,0.8", '"13" is already on row 14'),
    ("fire", "NVC", "NVC,per", "repeats the column PER"),
    ("fire", "NVC", "NVC,EF.airplan1", "Did you mean EF.airplane1?"),
    ("fire", "NVC", "NVC,nMx.engine", "Did you mean nMax.engine?"),
    ("fire", "NVC", "NVC,limit engine", "is about engine, but does not say what"),
    ("fire", "NVC", "NVC,nMax.engines", "Did you mean nMax.engine?"),
    ("fire", "920\n", "920\nTotal,16.6,9290\n", "row 16: is a row of totals"),
    ("fire", "14,0.8", "14,0,8", 'row 15: "920" is under no heading. Look for a decimal comma'),
    ("fire", "Period,", "15,1,990\nPeriod,", "row 1: looks like data, but is above the header"),
    ("regulations", "period_minutes", "period_minute", "Did you mean period_minutes?"),
    ("regulations", "nMax: 3", "nMx: 3", 'row 7: unknown key "nMx". Did you mean nMax?'),
    ("regulations", "nMax: 3", "nMax:3", "put a space after each colon"),
    ("regulations", "nMax: 3", "nMax: [3, 3]", "lists 2 values, but the fire has 14 periods"),
    ("regulations", "groups:", "period_minutes: 5\ngroups:", "is already on row 5"),
    ("regulations", "groups:", "start: 01/02/2026 15:20\ngroups:", "day or the month first"),
    ("regulations", "groups:", "start: 14:30\ngroups:", '"14:30" is not a date and time'),
    ("regulations", "groups:", "units: minutes\ngroups:", "the times look like periods"),
    ("regulations", "  engine", "\tengine", "row 8: is not valid YAML"),
]
DOUBTED = [
    ("regulations", "nMin: 2, nMax: 3", "nMin: 4, nMax: 3", 'nMin is above nMax for "aircraft"'),
    ("regulations", "period_minutes: 10\n", "", "periods last 10 minutes"),
    ("regulations", "  engine: {nMin: 1, nMax: 4}\n", "", 'the group "engine" has no limits'),
    ("resources", "UP", "UP,Owner", "column Owner: is not a column of the resources table, and"),
    ("initial_state", "airplane1,0,0,9,0", "airplane1,0,0,9,11", "counts as rested"),
    ("resources", "UP", "UP,Base,Unit", "column Base: is not a column of the resources table, and"),
    ("fire", "NVC", "NVC,Max speed,rate", "and is ignored (likewise rate)"),
    ("fire", "10.2", "10200", "same unit of length"),
]


@pytest.mark.parametrize(("table", "old", "new", "message"), REFUSED)
def test_a_fault_gets_one_error_with_its_place(paper, table, old, new, message):
    error = paper.replace(table, old, new).error()
    assert message in error


@pytest.mark.parametrize(("table", "old", "new", "message"), DOUBTED)
def test_something_suspect_gets_a_warning(paper, table, old, new, message):
    assert message in paper.replace(table, old, new).warnings()


def test_errors_in_every_file_are_reported_at_once(paper):
    paper.replace("resources", "machine2", "machine1").replace("fire", "230", "x")
    paper.replace("regulations", "nMin: 1", "nMin: -1")
    assert [(e.file.rpartition("/")[2], e.row, e.column) for e in paper.errors()] == [
        ("regulations.yaml", 8, "nMin"),
        ("resources.csv", 7, "Name"),
        ("initial_state.csv", 7, "Name"),
        ("fire.csv", 3, "NVC"),
    ]


def test_increments_that_look_like_totals_are_doubted(tiny):
    tiny.write(fire="Period,PER,NVC\n1,2.5,900\n2,3,1000\n3,3.5,1100\n")
    assert [w.column for w in tiny.read().warnings if "totals" in w.message] == ["PER", "NVC"]


def test_a_row_that_lost_a_cell_is_doubted_even_if_its_group_fills_the_gap(tiny):
    tiny.replace("regulations", "nMax: 2", "nMax: 2, UP: 48").replace("resources", "0.5,0,", "0.5,")
    assert "row 2: has 8 cells, and the header has 9" in tiny.warnings()


def test_a_comma_that_splits_a_number_in_yaml_is_refused(tiny):
    tiny.put({"fire.csv": None, "fire.yaml": b"- {Period: 1, PER: 2, NVC: 1,234.5}"})
    assert '"234.5" stands alone' in tiny.error()


def test_a_group_in_the_state_must_agree(tiny):
    assert "column G" in tiny.column("initial_state", "G", "ground").error()


@pytest.mark.parametrize("table", ["resources", "initial_state", "fire", "regulations"])
def test_a_missing_file_is_named(tiny, table):
    tiny.file(table).unlink()
    assert f"Add {tiny.file(table).name}" in tiny.error()


def test_two_files_for_one_table_are_refused(tiny):
    assert "second fire table" in tiny.put({"fire.yaml": b"- {Period: 1, PER: 1, NVC: 1}"}).error()


BOMB = "".join(f"k{n}: &k{n} [{f'*k{n - 1},' * 9 if n else 'x'}]\n" for n in range(12))
PAST_A_LIMIT = {
    "size": ("fire", lambda: "x" * (limits.FILE_BYTES + 1)),
    "cells": ("fire", lambda: "," * (limits.CELLS + 1)),
    "periods": ("fire", lambda: "Period,PER,NVC\n" + "1,1,1\n" * (limits.PERIODS + 1)),
    "minutes": ("fire", lambda: "minutes,total_perimeter,total_loss\n1e9,1,1\n"),
    "resources": ("resources", lambda: "Name,G\n" + "a,b\n" * (limits.RESOURCES + 1)),
    "nesting": ("regulations", lambda: "[" * 100_000),
    "aliases": ("regulations", lambda: BOMB),
}


@pytest.mark.parametrize("limit", PAST_A_LIMIT)
def test_a_file_past_a_limit_is_refused(tiny, limit):
    table, text = PAST_A_LIMIT[limit]
    tiny.write(**{table: text()})
    assert "limit" in tiny.error()


@pytest.mark.parametrize(("size", "periods"), [(1400, 30), (140, 288)])
def test_the_largest_real_fires_are_within_the_limits(tmp_path, size, periods):
    fleet = (resource(f"r{n}", efficiency=(n / size,) * periods) for n in range(size))
    problem = fire(*fleet, periods=periods)
    assert Folder(tmp_path).put(bundle_files(problem)).problem() == problem
