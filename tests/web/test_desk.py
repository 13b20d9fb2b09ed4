"""What the pages show of a fire agrees with the commands. These need no browser."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from threading import Event
from unittest.mock import Mock

import pytest

from tests.builders import fire, resource
from wrm_cli.bundle import bundle_files, read_bundle
from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.writing.starter import starter_files
from wrm_cli.domain.errors import BusyError, Finding, InputError
from wrm_cli.domain.problem import Guard, Rules
from wrm_cli.domain.settings import Settings
from wrm_cli.web import jobs
from wrm_cli.web.desk import Desk
from wrm_cli.web.folder import Folder
from wrm_cli.web.parts import Notices, once, plain
from wrm_cli.web.reporting import record
from wrm_cli.web.standing import stamp_of, standing_of
from wrm_cli.workflows import store
from wrm_cli.workflows.advance import Request, advance
from wrm_cli.workflows.editing import Draft
from wrm_cli.workflows.store import commit


def run(coroutine):
    with ThreadPoolExecutor() as pool:  # The browser's loop may be running on this thread.
        return pool.submit(asyncio.run, coroutine).result()


def plan(path):
    return jobs.plan(jobs.Job("Planning", Settings()), path)


def planned(path, problem):
    commit(path, bundle_files(problem))
    assert plan(path) == []
    return path


def test_an_edited_schedule_is_told_of_and_the_users_own_stops_the_search(tmp_path, monkeypatch):
    table = planned(tmp_path, fire(resource())) / "results/schedule.csv"
    table.write_bytes(table.read_bytes().replace(b"work", b"wait", 1))
    with pytest.raises(InputError) as refused:
        advance(tmp_path, Request(periods=1))
    assert "under “What happened”" in plain(refused.value, tmp_path)
    (kept,) = plan(tmp_path)
    assert "kept as schedule.edited1.csv" in kept.message

    table.write_text("my,own\n")
    monkeypatch.setattr(jobs, "brief", lambda *_, **__: pytest.fail("it searched"))
    with pytest.raises(InputError, match="not wrm's to replace"):
        plan(tmp_path)


def test_the_orders_to_correct_go_on_past_the_forecast(tmp_path):
    problem = fire(resource(), perimeter=6, periods=2, rules=Rules.OPERATIONAL)
    assert 4 in standing_of(planned(tmp_path, problem)).orders.timeline("a")


def test_a_forecast_that_an_advance_wrote_is_not_taken_for_running_totals(tmp_path):
    problem = replace(fire(resource()), loss=(900, *range(100, 170, 10)))
    advance(planned(tmp_path / "a", problem), Request(periods=1))
    desk = Desk(Folder(tmp_path), "a", None)
    run(desk.load())
    assert "running_totals" in {mark.finding.code for mark in desk.edits.draft.marks()}
    assert "running_totals" not in {mark.finding.code for mark in desk.edits.marks}


def desk_of(path):
    desk = Desk(Folder(path.parent), path.name, Mock(Notices))
    run(desk.load())
    return desk


def test_a_save_does_not_wait_for_the_searches_of_other_fires(tmp_path):
    release = Event()
    for name in "abcdefg":
        commit(tmp_path / name, bundle_files(fire(resource())))
    *others, desk = (desk_of(tmp_path / name) for name in "abcdefg")

    async def save_beside_them():
        asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(1))
        for other in others:
            other.search("Waiting", lambda job, path: release.wait(60) and [])
        desk.edits.draft.sheets[Role.RESOURCES].rows[0].cells[2] = "2"
        await desk.edits.save()
        return [bool(other.searches.running) for other in others]

    try:
        assert run(save_beside_them()) == [True] * 6
        with pytest.raises(BusyError):
            desk_of(tmp_path / "a").search("Planning", jobs.plan)
    finally:
        release.set()
    assert read_bundle(desk.path).problem.resources[0].line_rate == 2


def test_the_end_of_a_search_is_told_even_if_its_page_has_gone(tmp_path):
    commit(tmp_path / "a", bundle_files(fire(resource())))
    first = desk_of(tmp_path / "a")
    first.search("Trying", jobs.what_if, contain_by=1)
    assert first.searches.latest.ended.wait(60)
    second = desk_of(tmp_path / "a")
    assert "no plan contains the fire by period 1" in str(second.ended_search().error)
    assert second.ended_search() is None
    assert desk_of(tmp_path / "a").ended_search() is None


def test_what_ifs_are_the_fires_until_its_inputs_change(tmp_path):
    path = planned(tmp_path / "a", fire(resource()))
    jobs.what_if(jobs.Job("Trying", Settings(growth=2)), path)
    assert [t.result.settings.growth for t in desk_of(path).comparison.trials] == [2]
    commit(path, bundle_files(fire(resource(), loss=7)))
    assert desk_of(path).comparison.trials == []


def test_an_action_is_not_repeated_while_it_runs_or_just_after(monkeypatch):
    calls, now = [], [0]
    monkeypatch.setattr("wrm_cli.web.parts.time", Mock(monotonic=lambda: now[0]))

    async def slow():
        calls.append(now[0])
        now[0] += 10
        await asyncio.sleep(0)

    async def click():
        act = once(slow)
        await asyncio.gather(act(), act())
        await act()
        now[0] += 1
        await act()

    run(click())
    assert calls == [0, 11]


def test_a_reader_does_not_finish_a_write_that_is_still_being_made(tmp_path, monkeypatch):
    def read_meanwhile(*places):
        with ThreadPoolExecutor() as pool:
            met.append(type(pool.submit(store.settle, tmp_path).exception()))
        move_in(*places)

    met, move_in = [], store._move_in
    monkeypatch.setattr(store, "_move_in", read_meanwhile)
    commit(tmp_path, {"fire.csv": b"new"})
    assert (met, (tmp_path / "fire.csv").read_bytes()) == ([BusyError], b"new")


def test_a_guard_is_edited_as_two_cells_with_its_errors_at_them(tmp_path):
    commit(tmp_path, starter_files("csv"))
    draft = Draft(tmp_path)
    groups = draft.sheets[Role.GROUPS]
    size, length = groups.find("guard_count"), groups.find("guard_for")
    row = groups.named("brigade")
    row.cells[size], row.cells[length] = "2", "soon"
    assert [(mark.role, mark.column) for mark in draft.marks()] == [(Role.GROUPS, length)]
    row.cells[length] = "3 h"
    draft.save()
    assert "guard: {count: 2, for: 3 h}" in (tmp_path / "regulations.yaml").read_text()
    assert read_bundle(tmp_path).problem.groups[-1].guard == Guard(2, 180)


@pytest.mark.parametrize(("rules", "confirms"), [(Rules.OPERATIONAL, True), (Rules.PAPER, False)])
def test_a_fire_from_a_fleet_waits_for_its_containment_to_be_reported(tmp_path, rules, confirms):
    commit(tmp_path / "a", bundle_files(fire(resource(), rules=rules)))
    Folder(tmp_path).start_with_fleet("b", "a")
    assert ("containment: confirmed" in (tmp_path / "b/regulations.yaml").read_text()) == confirms


def test_a_what_if_turns_learning_off(tmp_path):
    problem = fire(resource(), growth=0.2, rules=Rules.OPERATIONAL, periods=20)
    advance(planned(tmp_path / "a", problem), Request(periods=2, line="2", open="1.8"))
    for learning in (None, False):
        jobs.what_if(jobs.Job("Trying", Settings(learning=learning)), tmp_path / "a")
    trials = desk_of(tmp_path / "a").comparison.trials
    assert [trial.result.plan.problem.fire.corrected for trial in trials] == [True, False]


@pytest.mark.parametrize(
    ("typed", "told"),
    [({"at": "17:30"}, "The time: "), ({"periods": 0, "down": ("a=17:30",)}, "a's time: ")],
)
def test_a_page_names_no_flag_for_a_bad_time(tmp_path, typed, told):
    commit(tmp_path, bundle_files(fire(resource(), rules=Rules.OPERATIONAL)))
    with pytest.raises(InputError) as refused:
        advance(tmp_path, Request(**typed))
    assert plain(refused.value, tmp_path).startswith(told)


def test_a_page_names_no_temporary_file_and_no_folder(tmp_path):
    files = {"forecast.csv": b"Period,PER,NVC\n1,-1,3\n"}
    commit(tmp_path, starter_files("csv"))
    with pytest.raises(InputError) as refused:
        record(Request(periods=0), None, files, stamp_of(tmp_path), tmp_path)
    assert plain(refused.value, tmp_path).startswith('The new forecast, row 2, column PER: "-1"')
    assert plain(Finding("starts_in_future", tmp_path), tmp_path).startswith("This fire: starts")
