"""Files and figures that would otherwise count for nothing without a word."""

import pytest

from wrm_cli.bundle import find_bundles, read_bundle, read_forecast, read_schedule
from wrm_cli.domain.errors import InputError

SHEET = b"PK\x03\x04"


@pytest.mark.parametrize("name", ["groups.ods", "Grupos.XLS", "fire.ods", "regulations.xls"])
def test_a_table_in_an_unreadable_format_is_refused_by_name(tiny, name):
    stem = name.partition(".")[0]
    if tiny.file(stem).exists():
        tiny.file(stem).unlink()
    error = tiny.put({name: SHEET}).error()
    assert f"{name}: wrm cannot read" in error and "Save it as .xlsx" in error


@pytest.mark.parametrize("name", ["resources.ods", "rota.xls"])
def test_one_beside_a_complete_bundle_is_named_in_a_warning(tiny, name):
    assert f"{name}: is not read" in tiny.put({name: SHEET}).warnings()
    assert find_bundles(tiny.path.parent) == [tiny.path]


def test_every_reader_refuses_one(tiny, tmp_path):
    path, problem = tmp_path / "north.ods", tiny.problem()
    path.write_bytes(SHEET)
    assert find_bundles(tmp_path) == [path, tiny.path]
    for read in (
        lambda: read_bundle(path),
        lambda: read_forecast(path, problem, None),
        lambda: read_schedule(path, problem),
    ):
        with pytest.raises(InputError, match=r"north\.ods: wrm cannot read \.ods"):
            read()


@pytest.mark.parametrize("key", ["WP", "RP", "UP"])
def test_a_groups_time_that_no_member_takes(tiny, key):
    tiny.replace("regulations", "nMax: 2", f"nMax: 2, {key}: 6")
    assert f"regulations.yaml, row 3, column {key}: has no effect" in tiny.warnings()
    tiny.add("resources", "other,air,0.5,0,480,1,12,4,48\n")
    own = {"WP": ",,4,48", "RP": ",12,,48", "UP": ",12,4,"}[key]
    tiny.replace("resources", ",12,4,48", own).add("initial_state", "other,0,0,2,0,0,0\n")
    assert not tiny.warnings()


def test_a_groups_limit_that_the_fire_table_replaces(tiny):
    tiny.column("fire", "nMax.air", 3, 3, 1)
    assert "row 3, column nMax: has no effect" in tiny.warnings()
    assert not tiny.replace("fire", "100,1", "100,").warnings()


def test_a_time_since_rest_that_today_cannot_hold(tiny):
    tiny.replace("initial_state", "0,0,2,0,0,0", "1,0,0,90,0,6")
    assert "column CWP" in tiny.warnings() and "15 h" in tiny.warnings()
    assert not tiny.replace("initial_state", "90,0", "8,2").warnings()


def test_a_daily_rest_of_minutes(tiny):
    tiny.add("regulations", "daily_rest_minutes: 10\n")
    assert "column daily_rest_minutes: a daily rest of 10 minutes" in tiny.warnings()
    assert not tiny.replace("regulations", "rest_minutes: 10", "rest_minutes: 10 h").warnings()


def test_a_group_with_no_name(tiny):
    assert "row 4: a group has no name" in tiny.add("regulations", '  "": {nMin: 1}\n').error()
