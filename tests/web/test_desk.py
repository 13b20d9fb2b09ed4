"""What the pages show of a fire agrees with the commands. These need no browser."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import datetime

import pytest

from tests.builders import fire, resource
from wrm_cli.bundle import bundle_files
from wrm_cli.domain.errors import InputError
from wrm_cli.domain.problem import Rules
from wrm_cli.domain.settings import Settings
from wrm_cli.web import jobs
from wrm_cli.web.desk import Desk
from wrm_cli.web.folder import Folder
from wrm_cli.web.history_report import _Axis
from wrm_cli.web.parts import plain
from wrm_cli.web.standing import standing_of
from wrm_cli.workflows.advance import Request, advance
from wrm_cli.workflows.store import commit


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
    with ThreadPoolExecutor() as pool:  # The browser's loop may be running on this thread.
        pool.submit(asyncio.run, desk.load()).result()
    assert "running_totals" in {mark.finding.tag for mark in desk.edits.draft.marks()}
    assert "running_totals" not in {mark.finding.tag for mark in desk.edits.marks}


def test_the_history_shades_a_night_that_has_passed():
    # The fire began at 20:00, and with no place a night lasts from 22:00 to 06:00.
    problem = fire(resource(), rules=Rules.OPERATIONAL, start=datetime(2026, 8, 15, 8))
    (night,) = _Axis(problem, now=720, end=800).nights()
    assert (night["x0"], night["x1"]) == (120, 600)
