"""The parts of a batch that need no solver."""

import json
from concurrent.futures import Future
from math import inf
from pathlib import Path
from threading import Event

import pytest

from tests.builders import ROOT, SAMPLES
from tests.cli.folders import posix_only
from wrm_cli.domain.errors import InputError, WrmError
from wrm_cli.domain.settings import Settings
from wrm_cli.workflows.batch import ledger
from wrm_cli.workflows.batch.cluster import DaskPool, mismatch
from wrm_cli.workflows.batch.cores import quota
from wrm_cli.workflows.batch.dispatch import solve_all
from wrm_cli.workflows.batch.fires import Fire, check_destination, find_fires
from wrm_cli.workflows.batch.job import Job, Options, Outcome
from wrm_cli.workflows.batch.parcel import pack
from wrm_cli.workflows.batch.worker import Worker
from wrm_cli.workflows.generate import Recipe, Size
from wrm_cli.workflows.generate.writing import write_fires

FILES = {path.name: path.read_bytes() for path in ROOT.glob("tests/stored/format1/results/*")}
SOLVED = Outcome({"status": "contained"}, FILES, ("a warning",))
LINK = pytest.param("link", marks=posix_only)


def write(root, *folders):
    write_fires(root, [Recipe(folder, Size(1, 1, 1, 4), 0) for folder in folders])


def names(*paths):
    return [fire.name for fire in find_fires(paths)]


def test_fires_are_named_from_the_folder_given_and_ordered_by_number(tmp_path):
    write(tmp_path, "2020/fire10", "2020/fire2", "1999/fire1")
    assert names(tmp_path) == ["1999/fire1", "2020/fire2", "2020/fire10"]
    assert names(tmp_path / "2020/fire2") == ["fire2"]


def test_a_fire_given_twice_is_solved_once(tmp_path):
    write(tmp_path, "a", "b")
    assert names(tmp_path, tmp_path / "a", tmp_path) == ["a", "b"]


def test_fires_of_one_name_are_told_apart_by_their_folders(tmp_path):
    write(tmp_path, "north/fire", "south/fire")
    assert names(tmp_path / "south", tmp_path / "north") == ["north/fire", "south/fire"]


@pytest.mark.parametrize(("path", "message"), [("gone", "does not exist"), (".", "no bundle")])
def test_a_path_without_fires_is_refused(path, message, tmp_path):
    with pytest.raises(InputError, match=message):
        find_fires([tmp_path / path])


@pytest.mark.parametrize("out", ["fires", "fires/a", "fires/a/results", LINK])
def test_results_never_go_into_a_bundle(out, tmp_path):
    write(tmp_path, "fires/a")
    if out == "link":
        (tmp_path / "link").symlink_to(tmp_path / "fires")
    with pytest.raises(InputError, match="into the bundle"):
        check_destination(tmp_path / out, find_fires([tmp_path / "fires"]))


def test_a_fingerprint_follows_the_inputs_and_the_options_only(tmp_path):
    write(tmp_path, "a", "moved")
    original = Job(pack(tmp_path / "a"), Options()).fingerprint
    (tmp_path / "moved/results").mkdir()
    (tmp_path / "moved/results/summary.csv").write_text("status\n")
    assert Job(pack(tmp_path / "moved"), Options()).fingerprint == original
    assert Job(pack(tmp_path / "a"), Options(settings=Settings(gap=0.1))).fingerprint != original
    assert Job(pack(tmp_path / "a"), Options(), version="0").fingerprint != original
    (tmp_path / "a/fire.csv").write_text("Period,PER,NVC\n1,1,1\n")
    assert Job(pack(tmp_path / "a"), Options()).fingerprint != original


def test_a_job_travels_as_json_and_only_to_the_same_wrm():
    options = Options(settings=Settings(time_limit=inf, solver="highs", without=["ñ"]), excel=True)
    job = Job(pack(SAMPLES / "paper_case"), options)
    assert json.loads(job.message()) and Job.read(job.message()) == job
    with pytest.raises(WrmError, match="but the batch 0"):
        Job.read(Job(job.parcel, options, version="0").message())


def test_a_cluster_of_other_versions_is_named():
    def machine(python="3.11.7.final.0", dask="2025.1.0"):
        return {"packages": {"python": python, "distributed": dask}}

    same = {"client": machine(), "scheduler": machine("3.11.9.final.0"), "workers": {}}
    assert mismatch(same) == ""
    assert mismatch(same | {"workers": {"a": machine("3.13.0.final.0", "2026.1.0")}}).startswith(
        "The cluster has Dask 2026.1.0 and Python 3.13, but this machine has Dask 2025.1.0 and "
    )


def test_stored_results_are_recalled_only_for_the_same_job(tmp_path):
    ledger.store(tmp_path, "job", SOLVED)
    assert ledger.recall(tmp_path, "job") == Outcome(SOLVED.row, warnings=SOLVED.warnings)
    assert ledger.recall(tmp_path, "another") is None


@pytest.mark.parametrize("damaged", ["schedule.csv", ledger.RECORD])
def test_damaged_results_are_not_recalled(damaged, tmp_path):
    ledger.store(tmp_path, "job", SOLVED)
    (tmp_path / damaged).write_text("[]")
    assert ledger.recall(tmp_path, "job") is None


def test_forgetting_a_fire_keeps_the_users_own_files(tmp_path):
    ledger.store(tmp_path, "job", SOLVED)
    (tmp_path / "notes.txt").write_text("mine")
    ledger.forget(tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["notes.txt"]


class CountingPool:
    held = most_held = 0

    def capacity(self):
        return 3

    def submit(self, job, patience):
        self.held += 1
        self.most_held = max(self.most_held, self.held)
        future = Future()
        future.set_result(None)
        future.result = self.collect
        return future

    def collect(self):
        self.held -= 1
        return SOLVED.message()


def test_only_as_many_bundles_are_in_memory_as_the_pool_can_take():
    fires = [Fire(str(number), SAMPLES / "paper_case") for number in range(50)]
    fires.append(Fire("vanished", Path("no/such/bundle")))
    pool = CountingPool()
    finished = list(solve_all(fires, Options(), pool, lambda: False))
    assert sorted(done.fire for done in finished) == sorted(fires)
    assert [done.fire.name for done in finished if done.outcome.failed] == ["vanished"]
    assert pool.most_held == 3


def test_a_worker_that_does_not_answer_is_stopped():
    worker = Worker()
    job = Job(pack(SAMPLES / "paper_case"), Options())
    outcome = Outcome.read(worker.solve(job.message(), 0, Event()))
    assert "gave no answer" in outcome.row["error"]
    assert not worker.alive


@pytest.mark.parametrize("address", ["dask://127.0.0.1:1", "tcp://127.0.0.1:x", "127.0.0.1", ""])
def test_a_malformed_scheduler_address_is_refused_before_connecting(address):
    pytest.importorskip("distributed")
    with pytest.raises(InputError, match="is not an address"):
        DaskPool(address, None, print)


@pytest.mark.parametrize(
    ("membership", "files", "cores"),
    [
        ("0::/job", {"job/cpu.max": "max 100000"}, None),
        ("0::/job", {"job/cpu.max": "800000 100000", "cpu.max": "250000 100000"}, 2),
        ("0::/", {"cpu.max": "50000 100000"}, 1),
        ("3:cpu,cpuacct:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100"}, None),
        ("3:cpu,cpuacct:/", {"cpu/cpu.cfs_quota_us": "400", "cpu/cpu.cfs_period_us": "100"}, 4),
    ],
)
def test_a_containers_quota_limits_the_cores(membership, files, cores, tmp_path):
    for name, text in {**files, "membership": membership}.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    assert quota(tmp_path, tmp_path / "membership") == cores
