import csv
import io
import json
import math
import subprocess
import sys
from dataclasses import replace

import pytest

from tests.builders import ROOT
from tests.views.briefings import briefing, named, over, past, small, small_plan, uncontained
from wrm_cli.bundle.csv_text import csv_bytes, unguard
from wrm_cli.domain.orders import Changes, Command, Order
from wrm_cli.domain.plans.result import Stop
from wrm_cli.views.files.frames import frames
from wrm_cli.views.files.json_output import solve_json
from wrm_cli.views.files.tables import (
    LAST_COLUMNS,
    SUMMARY_COLUMNS,
    csv_files,
    schedule_table,
    summary_row,
)

PROMISED = (
    "status,optimal,containment_period,total_cost,resource_cost,fire_cost,shortfall,line_built,"
    "perimeter,resources_used,gap,seconds"
)


def lines(told, name):
    return csv_files(told)[name].decode().splitlines()


def records(told, name):
    return list(csv.DictReader(lines(told, name)))


def test_summary_starts_with_the_promised_columns():
    header, row = lines(small(), "summary.csv")
    assert header.startswith(PROMISED + ",")
    assert row.startswith("contained,true,6,790,190,600,6,6,5.5,2,0,0.25,")
    assert tuple(summary_row(small())) == (*SUMMARY_COLUMNS, *LAST_COLUMNS)


@pytest.mark.parametrize(("impossible", "word"), [(True, "impossible"), (False, "not_found")])
def test_summary_tells_impossible_from_not_found(impossible, word):
    told = uncontained(stop=Stop.TIME_LIMIT, gap=0.1, containment_impossible=impossible)
    [row] = records(told, "summary.csv")
    assert (row["status"], row["optimal"], row["containment"]) == ("not_contained", "false", word)
    assert (row["containment_period"], row["missing_line"], row["margin"]) == ("", "7", "")


def test_a_tiny_gap_is_not_zero_and_no_bound_is_empty():
    assert summary_row(small(stop=Stop.GAP, gap=1e-12))["gap"] > 0
    assert summary_row(small(stop=Stop.TIME_LIMIT, gap=math.inf))["gap"] is None


def test_a_fire_that_is_over_is_contained_and_has_no_period_to_come():
    row = summary_row(over())
    assert (row["status"], row["already_contained"], row["cost_so_far"]) == (
        "contained",
        True,
        1000,
    )
    assert (row["total_cost"], row["containment_period"], row["margin"]) == (0, None, None)


def test_schedule_has_a_row_per_period_on_duty_in_the_bundles_order():
    header, *rows = lines(small(), "schedule.csv")
    assert header == "resource,group,period,activity"
    assert (len(rows), rows[0], rows[8]) == (14, "heli,aircraft,1,work", "crew,brigade,2,wait")


def test_periods_hold_running_totals_and_each_groups_count():
    rows = records(small(), "periods.csv")
    assert [row["line_built"] for row in rows] == list("11234666")
    assert [row["missing.aircraft"] for row in rows] == list("01111000")
    assert [row["working.brigade"] for row in rows] == list("00111100")
    assert (rows[1]["perimeter"], rows[-1]["cost"]) == ("4.7", "790")


def test_orders_have_clock_times_only_with_a_start():
    assert lines(small(), "orders.csv")[:3] == [
        "period,time,resource,group,order,until",
        "1,2026-08-14 15:20,crew,brigade,dispatch,",
        "2,2026-08-14 15:30,heli,aircraft,leave_for_rest,",
    ]
    assert lines(briefing(small_plan()), "orders.csv")[0] == "period,resource,group,order,until"


def test_the_horizons_end_is_no_order():
    assert [row["order"] for row in records(uncontained(), "orders.csv")] == ["dispatch"]


def test_reasons_cover_shortfall_and_unused_resources():
    assert lines(small(), "reasons.csv") == [
        "kind,resource,group,first_period,last_period,missing,unavoidable,reason",
        "shortfall,,aircraft,2,5,1,true,all are resting",
        "shortfall,,brigade,1,1,1,true,nobody can arrive yet",
        "shortfall,,brigade,2,2,1,false,a later start costs less",
        "unusable,plane,aircraft,,,,,it is withdrawn",
        "not_chosen,spare,brigade,,,,,not worth its cost",
    ]


def test_a_name_is_no_formula_in_csv_and_is_itself_in_json():
    told = named("=1+1")
    for name in ("schedule.csv", "orders.csv"):
        cell = records(told, name)[0]["resource"]
        assert (cell, unguard(cell)) == ("'=1+1", "=1+1")
    assert json.loads(solve_json(told))["schedule"][0]["resource"] == "=1+1"


def test_excel_form_has_a_mark_semicolons_and_decimal_commas():
    content = csv_files(small(), excel=True)["summary.csv"]
    assert content.startswith(b"\xef\xbb\xbfstatus;optimal;")
    assert b";5,5;" in content


def test_json_has_the_summarys_keys_and_the_schedule():
    content = json.loads(solve_json(small(notes=("the solver crashed",))))
    assert content.items() >= summary_row(small()).items()
    first = {"resource": "heli", "group": "aircraft", "period": 1, "activity": "work"}
    assert content["schedule"][0] == first
    assert (content["warnings"], content["changes"]) == (["the solver crashed"], None)


def test_json_is_strict_about_infinity():
    content = json.loads(solve_json(named("a", stop=Stop.TIME_LIMIT, gap=math.inf)))
    assert (content["gap"], content["margin"], content["margin_unlimited"]) == (None, None, True)


def test_json_lists_a_cancelled_order_of_a_resource_that_is_gone():
    changes = Changes((), (Order(2, "gone", Command.DISPATCH),))
    content = json.loads(solve_json(replace(small(), past=past(changes=changes))))
    [order] = content["changes"]["cancelled"]
    assert (order["resource"], order["group"], content["cost_so_far"]) == ("gone", None, 1000)


@pytest.mark.parametrize("name", ["schedule", "periods", "orders"])
def test_frames_equal_the_files(name):
    import pandas

    frame = getattr(frames(small().result), name)
    written = pandas.read_csv(io.BytesIO(csv_files(small())[f"{name}.csv"]))
    pandas.testing.assert_frame_equal(frame.fillna(math.nan), written, check_dtype=False)


@pytest.mark.parametrize("excel", [False, True])
def test_the_schedule_file_is_its_table_whatever_the_names(excel):
    awkward = named("=1+1", 'a "b", c;d', "two\nlines", "\ufeffñ", "7", group="-g;,")
    for told in (awkward, small(), over()):
        expected = csv_bytes(*schedule_table(told.result.plan), excel=excel)
        assert csv_files(told, excel)["schedule.csv"] == expected


def test_files_and_json_load_no_slow_library():
    code = (
        "import sys, wrm_cli.views.files.json_output, wrm_cli.views.files.frames,"
        "wrm_cli.views.terminal.progress;"
        "print(*{'rich', 'pandas', 'plotly', 'jinja2'} & set(sys.modules))"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, cwd=ROOT, check=True)
    assert run.stdout.strip() == b""
