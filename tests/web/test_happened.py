"""The history is the grid that was accepted. These need no browser."""

import re
import shutil

import pytest

from tests.builders import fire, resource
from wrm_cli.bundle import bundle_files, read_bundle
from wrm_cli.domain.errors import InputError
from wrm_cli.domain.problem import Containment, Rules
from wrm_cli.domain.settings import Settings
from wrm_cli.web import jobs
from wrm_cli.web.happened import Happened, paste_rows
from wrm_cli.web.reckoned import reckoned
from wrm_cli.web.reporting import ServiceReport, TypedReport, record
from wrm_cli.web.standing import standing_of
from wrm_cli.web.tabs.history import stages_of
from wrm_cli.web.tabs.undo import take_back
from wrm_cli.workflows.advance import Request
from wrm_cli.workflows.editing import ChangedError, Line, Sheet
from wrm_cli.workflows.store import commit


def planned_in(path, **changes):
    """A period costs 110. The line closes in period 5, and at the margin in period 6."""
    fleet = (resource(name, line_rate=0.5, period_cost=5) for name in ("heli1", "engine1"))
    settings = {"rules": Rules.OPERATIONAL, "safety_margin": 0.2, "daily_rest_minutes": 600}
    commit(path, bundle_files(fire(*fleet, growth=0.5, periods=12, **settings, **changes)))
    jobs.plan(jobs.Job("Planning", Settings()), path)
    return path


@pytest.fixture(scope="module")
def planned(tmp_path_factory):
    return planned_in(tmp_path_factory.mktemp("planned"))


@pytest.fixture
def path(planned, tmp_path):
    return shutil.copytree(planned, tmp_path / "fire")


def move_on(path, periods, new_day=False):
    standing, happened = standing_of(path), Happened(periods=periods)
    request = Request(periods=periods, new_day=new_day)
    moved = record(request, happened.report(standing), {}, standing.stamp, path)
    done = {(name, t): activity for name, t, activity in moved.step.carried_out.until(periods)}
    assert done == happened.cells(standing)
    assert moved.step.violations == ()
    return moved


def edit_fleet(path, pattern, replacement):
    for table in (path / "resources.csv", path / "initial_state.csv"):
        table.write_text(re.sub(pattern, replacement, table.read_text(), flags=re.M))


@pytest.mark.parametrize(("periods", "cost"), [(5, 550), (6, 660), (7, 660), (30, 660)])
def test_the_work_of_the_margin_is_recorded_if_it_was_shown(path, periods, cost):
    assert move_on(path, periods).so_far.cost == cost


@pytest.mark.parametrize("plan_again", [True, False])
def test_the_same_holds_over_two_steps(path, plan_again):
    move_on(path, 2)
    if plan_again:
        jobs.plan(jobs.Job("Planning", Settings()), path)
    assert move_on(path, 6).so_far.minutes == 60


@pytest.mark.parametrize("steps", [[8], [2, 6], [6, 2]])
def test_the_grid_shows_the_holds_that_are_carried_out(tmp_path, steps):
    planned_in(tmp_path, containment=Containment.CONFIRMED)
    *_, moved = (move_on(tmp_path, periods) for periods in steps)
    assert (moved.so_far.cost, moved.contained) == (880, False)
    assert steps[0] < 5 or stages_of(tmp_path)[0].closings == {"": 5}
    assert "actual" not in {stage.source for stage in stages_of(tmp_path)}
    assert standing_of(tmp_path).summary().startswith("Report overdue")


def test_a_breakdown_is_recorded_as_the_grid_shows_it_beside_a_correction(path):
    standing, happened = (
        standing_of(path),
        Happened(periods=3, corrections={("engine1", 2): "wait"}),
    )
    report = TypedReport(service=[ServiceReport("down", "heli1", "10min")])
    cells = report.cells(happened, standing)
    assert [t for name, t in cells if name == "heli1"] == [1]
    # Three periods of work at 0.5 km, on a perimeter of 4 km.
    assert reckoned(standing.bundle, cells, 3, None) == {"line": "1.5 km", "open": "2.5 km"}
    step = record(report.request(3), happened.report(standing), {}, standing.stamp, path).step
    assert {(name, t): does for name, t, does in step.carried_out} == cells
    assert (step.violations, step.so_far.line_built) == ((), 1.5)


def test_an_undo_acts_only_on_the_step_that_was_shown(path):
    move_on(path, 1)
    shown = standing_of(path).stamp
    move_on(path, 1)
    with pytest.raises(ChangedError):
        take_back(shown, path)
    assert take_back(standing_of(path).stamp, path).step.number == 2


def test_a_removed_resources_past_counts_and_it_is_gone(path, tmp_path):
    untouched = move_on(shutil.copytree(path, tmp_path / "untouched"), 3)
    edit_fleet(path, r"^heli1,.*\n", "")
    moved = move_on(path, 3)
    assert (moved.so_far, moved.warnings) == (untouched.so_far, ())
    assert "heli1" not in read_bundle(path).problem.by_name
    assert "heli1" not in move_on(path, 1).step.carried_out.timelines


def test_a_renamed_resource_keeps_its_past_and_its_hours(path, tmp_path):
    untouched = move_on(shutil.copytree(path, tmp_path / "untouched"), 3)
    edit_fleet(path, "^heli1,", "bravo,")
    moved = move_on(path, 3)
    assert (moved.so_far, moved.warnings) == (untouched.so_far, ())
    assert moved.problem.by_name["bravo"].state == untouched.problem.by_name["heli1"].state


def test_the_history_knows_of_a_new_day(path):
    move_on(path, 1, new_day=True)
    move_on(path, 1)
    assert [stage.new_day for stage in stages_of(path)] == [True, False]


def pasted(text, top, left):
    sheet = Sheet(None, ["Resource", "1", "2"], [Line([n, "work", "work"]) for n in "ab"])
    try:
        paste_rows(sheet, text, top, left)
    except InputError as refused:
        assert [row.cells for row in sheet.rows] == [[n, "work", "work"] for n in "ab"]
        return str(refused)
    return " / ".join(",".join(row.cells) for row in sheet.rows)


@pytest.mark.parametrize(
    ("text", "top", "left", "expected"),
    [
        ("b\twait\trest\n", 0, 0, "a,work,work / b,wait,rest"),
        ("B\twait\t\r\na\trest\r\n", 1, 2, "a,rest,work / b,wait,"),
        ("Resource\tPeriod 2\nb\twait\n", 0, 0, "a,work,work / b,work,wait"),
        ("wait\nrest\n", 0, 2, "a,work,wait / b,work,rest"),
        ("a\twait\nc\twait\n", 0, 0, '"c" is not a resource'),
        ("wait\nrest\n", 1, 1, "The paste does not fit"),
        ("a\twait\twait\twait\n", 0, 0, "The paste does not fit"),
    ],
)
def test_a_paste_goes_by_name_and_period_or_is_refused_whole(text, top, left, expected):
    assert pasted(text, top, left).startswith(expected)
