"""Real processes that die, locally and on a real Dask cluster on loopback."""

import json
import os
import shutil
import subprocess
import sys
from contextlib import closing, suppress
from threading import Event

import psutil
import pytest

from benchmarks.answers import read_rows
from tests.builders import SAMPLES, WRM, fire, resource, wrm
from tests.processes import OWN_CONSOLE, REQUESTS_TO_STOP, ended, is_cbc, kill, until
from wrm_cli import WrmError
from wrm_cli.bundle import bundle_files
from wrm_cli.system import WINDOWS
from wrm_cli.workflows.batch.cluster import DaskPool
from wrm_cli.workflows.batch.dispatch import solve_all
from wrm_cli.workflows.batch.fires import Fire
from wrm_cli.workflows.batch.job import Options
from wrm_cli.workflows.store import commit

# With the paper's formulation its test case keeps CBC busy for many seconds.
BATCH = [*WRM, "batch", "fires", "--out", "out", "--formulation", "paper", "--json"]
IN_THIS_PROCESS = {
    "processes": False,
    "protocol": "tcp://",
    "host": "127.0.0.1",
    "dashboard_address": None,
}

# A sitecustomize. It acts as the solver starts, where a test that polled for it would race it.
MEDDLER = """
import os, subprocess, sys
from pathlib import Path

start = subprocess.Popen.__init__

def meddle(process, args, **options):
    copies = Path(os.environ["TMPDIR"]).rglob("resources.csv") if "solve" in args else ()
    if any("helicopter1" in copy.read_text() for copy in copies):
        {action}
    else:
        start(process, args, **options)

subprocess.Popen.__init__ = meddle
"""
CRASH = "start(process, args, **options); process.kill()"
HANG_ONCE = """hung = Path(__file__).with_name("hung")
        if hung.exists():
            return start(process, args, **options)
        start(process, [sys.executable, "-c", "import time; time.sleep(600)"], **options)
        hung.write_text(str(process.pid))"""


class Yard:
    """Three fires, of which the second is slow, and the processes started on them."""

    def __init__(self, root):
        self.root, self.started = root, []
        self.scratch, self.out = root / "scratch", root / "out"
        self.scratch.mkdir()
        self.environment = os.environ | {"TMPDIR": str(self.scratch)}
        for name in ("1", "3"):
            commit(root / "fires" / name, bundle_files(fire(resource())))
        shutil.copytree(SAMPLES / "paper_case", root / "fires/2")

    def meddle(self, action):
        """From now on, `action` takes the place of starting a solver on the slow fire."""
        commit(self.root / "site", {"sitecustomize.py": MEDDLER.format(action=action).encode()})
        self.environment["PYTHONPATH"] = str(self.root / "site")

    def start(self, *command, cwd=None):
        process = psutil.Popen(
            [str(word) for word in command],
            cwd=cwd or self.root,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            **OWN_CONSOLE,
        )
        self.started.append(process)
        return process

    def slow_solver(self):
        """The CBC process that is at work on the slow fire, if there is one."""
        with suppress(psutil.Error, OSError):
            for child in self.family():
                # One that has just been killed may not answer, and must not hide the next.
                with suppress(psutil.Error, OSError):
                    if is_cbc(child) and not ended(child) and self._holds_slow_fire(child):
                        return child
        return None

    def family(self):
        alive = [process for process in self.started if not ended(process)]
        return [child for process in alive for child in process.children(recursive=True)]

    def statuses(self):
        return [row["status"] for row in read_rows(self.out / "summary.csv")]

    def close(self):
        for process in (*self.family(), *self.started):
            with suppress(psutil.NoSuchProcess):
                process.kill()
        for process in self.started:
            process.communicate()

    def _holds_slow_fire(self, solver):
        copies = (self.scratch / solver.environ()["TMPDIR"]).rglob("resources.csv")
        return any("helicopter1" in copy.read_text() for copy in copies)


@pytest.fixture
def yard(tmp_path):
    yard = Yard(tmp_path)
    yield yard
    yard.close()


def answer(batch):
    return json.loads(batch.communicate(timeout=120)[0])


def test_a_solver_that_keeps_crashing_costs_one_fire(yard):
    yard.meddle(CRASH)
    batch = yard.start(*BATCH, "--jobs", 1)
    assert "the solver failed" in answer(batch)["fires"][1]["error"]
    assert batch.returncode == 1
    assert yard.statuses() == ["contained", "error", "contained"]


def test_a_killed_worker_costs_one_fire_and_leaves_no_solver(yard):
    batch = yard.start(*BATCH, "--jobs", 1)
    solver = until(yard.slow_solver)
    psutil.Process(solver.ppid()).kill()
    death = "ended unexpectedly" if WINDOWS else "was killed by signal 9"
    assert answer(batch)["fires"][1]["error"].startswith(f"the worker {death}")
    assert (batch.returncode, yard.statuses()) == (1, ["contained", "error", "contained"])
    until(lambda: ended(solver))
    assert not any(yard.scratch.iterdir())


def test_a_fire_that_runs_out_of_time_has_not_failed(yard):
    done = wrm(*BATCH[len(WRM) :], "--time-limit", 1, cwd=yard.root)
    row = json.loads(done.stdout)["fires"][1]
    assert (done.returncode, row["stopped"], row["error"]) == (0, "time_limit", None)
    assert row["containment"] != "impossible"


@pytest.mark.parametrize("stop", [REQUESTS_TO_STOP[-1], kill])
def test_an_interrupted_batch_leaves_nothing_running_and_resumes(stop, yard):
    batch = yard.start(*BATCH, "--jobs", 1)
    until(lambda: (yard.out / "1/summary.csv").exists() and yard.slow_solver())
    family = yard.family()
    stop(batch)
    batch.communicate(timeout=120)
    until(lambda: all(map(ended, family)))
    assert not any(yard.scratch.iterdir())
    if stop is not kill:
        assert (batch.returncode, yard.statuses()) == (1, ["contained"])
    shutil.rmtree(yard.root / "fires/2")
    assert answer(yard.start(*BATCH))["skipped"] == 1
    assert yard.statuses() == ["contained", "contained"]


def test_a_dask_worker_that_is_killed_loses_no_fire(yard):
    pytest.importorskip("distributed")
    yard.meddle(HANG_ONCE)
    card, hung = yard.root / "scheduler.json", yard.root / "site/hung"
    options = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    options += ["--scheduler-file", card]

    def dask(*words):
        # In another folder, where the batch's relative paths lead nowhere.
        return yard.start(sys.executable, "-m", "dask", *words, *options, cwd=yard.scratch)

    dask("scheduler", "--port", 0)
    workers = [dask("worker", "--nthreads", 1, "--no-nanny") for _ in range(2)]
    until(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
    address = json.loads(card.read_text())["address"]
    batch = yard.start(*BATCH, "--scheduler", address, "--formulation", "duty")
    solver = psutil.Process(int(until(lambda: hung.exists() and hung.read_text())))
    [victim] = [worker for worker in workers if worker.pid == solver.parent().ppid()]
    victim.kill()
    rows = answer(batch)["fires"]
    assert batch.returncode == 0
    assert [row["stopped"] for row in rows] == ["proved"] * 3
    assert (yard.out / "2/schedule.csv").exists()
    until(lambda: ended(solver))


def test_a_fire_is_done_again_if_its_dask_worker_dies_before_the_result_is_fetched(monkeypatch):
    distributed = pytest.importorskip("distributed")
    fetch, died, replaced = distributed.Future.result, Event(), Event()

    def die_then_fetch(task):
        cluster.scale(0)
        until(lambda: not cluster.scheduler.workers)
        died.set()
        return fetch(task)

    def stopped():
        # The batch must come by here meanwhile, or it would not heed a signal either.
        if died.is_set() and not replaced.is_set():
            replaced.set()
            cluster.scale(1)
        return False

    with (
        distributed.LocalCluster(n_workers=1, **IN_THIS_PROCESS) as cluster,
        closing(DaskPool(cluster.scheduler_address, None, print)) as pool,
    ):
        monkeypatch.setattr(distributed.Future, "result", die_then_fetch)
        fires = [Fire("paper", SAMPLES / "paper_case")]
        [finished] = solve_all(fires, Options(), pool, stopped)
    assert replaced.is_set() and finished.outcome.row["total_cost"] == 25440


def test_a_scheduler_too_old_to_connect_to_is_named_by_its_version():
    distributed = pytest.importorskip("distributed")
    packages = {"python": "3.11.0", "distributed": "2020.1.0"}
    with distributed.LocalCluster(n_workers=0, **IN_THIS_PROCESS) as cluster:
        cluster.scheduler.handlers["identity"] = lambda something_else: None
        cluster.scheduler.handlers["versions"] = lambda: {"packages": packages}
        with pytest.raises(WrmError, match=r"The cluster has Dask 2020\.1\.0"):
            DaskPool(cluster.scheduler_address, None, print)
