"""Locks, and writes that something stands in the way of."""

import errno
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.cli.folders import open_in_excel, posix_only, snapshot, windows_only
from wrm_cli import BusyError, InputError, WrmError, system
from wrm_cli.workflows import store
from wrm_cli.workflows.store import commit, hold, recover


def take(path):
    with hold(path):
        return True


@pytest.mark.parametrize("name", [".", "fire.csv"])
def test_a_lock_excludes_another_thread_but_not_its_own(tiny, name):
    before = snapshot(tiny)
    with ThreadPoolExecutor(1) as other:
        with hold(tiny / name):
            assert take(tiny / name)
            assert isinstance(other.submit(take, tiny / name).exception(), BusyError)
        assert other.submit(take, tiny / name).result()
    assert snapshot(tiny) == before


@posix_only
def test_the_lock_is_the_one_that_the_first_release_takes(tiny):
    import fcntl

    theirs = os.open(tiny, os.O_RDONLY)
    with hold(tiny), pytest.raises(BlockingIOError):
        fcntl.flock(theirs, fcntl.LOCK_EX | fcntl.LOCK_NB)
    fcntl.flock(theirs, fcntl.LOCK_EX | fcntl.LOCK_NB)
    with pytest.raises(BusyError):
        take(tiny)
    os.close(theirs)


def test_a_folder_without_locks_is_refused_in_words(run, tiny, monkeypatch):
    def no_locks(path):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(system, "lock", no_locks)
    done = run("solve", tiny)
    assert done.code == 1 and "network folder" in done.err and "local disk" in done.err
    assert not (tiny / "results").exists()


def test_advance_with_read_only_results_changes_nothing(run, tiny, monkeypatch):
    run("solve", tiny)
    before = snapshot(tiny)
    monkeypatch.setattr(system, "may_change", lambda path: path.name != "results")
    done = run("advance", tiny, "--periods", 1)
    assert done.code == 1 and "results is read-only" in done.err
    assert snapshot(tiny) == before


@posix_only
@pytest.mark.parametrize(("mode", "allowed"), [(0o777, True), (0o555, False)])
def test_what_a_user_without_privileges_may_change(tmp_path, mode, allowed):
    (tmp_path / "file").touch()
    tmp_path.chmod(mode)
    ask = (
        "import os, pathlib; from wrm_cli.system import may_change;"
        "os.geteuid() or os.setuid(65534); print(may_change(pathlib.Path('file')))"
    )
    answer = subprocess.check_output([sys.executable, "-c", ask], cwd=tmp_path, text=True)
    assert answer == f"{allowed}\n"


@pytest.fixture
def cut_short(tmp_path, monkeypatch):
    """A write that counted, but whose files were not moved into place."""
    commit(tmp_path, {"state.csv": b"old", "results/plan.csv": b"old"})
    with monkeypatch.context() as patch:
        patch.setattr(store, "recover", lambda folder: None)
        commit(tmp_path, {"state.csv": b"new", "results/plan.csv": None, "added.csv": b"new"})
    return tmp_path


@pytest.mark.parametrize("first_release", [False, True])
@pytest.mark.parametrize("name", ["state.csv", "results/plan.csv", "added.csv"])
def test_finishing_a_write_never_overwrites_a_later_edit(cut_short, name, first_release):
    edited = cut_short / name
    edited.write_bytes(b"mine")
    if first_release:
        (cut_short / store.COMMITTED / "before.json").unlink()
        os.utime(edited, (later := edited.stat().st_mtime + 5, later))
    before = snapshot(cut_short)
    with pytest.raises(InputError, match="Move it out") as refused:
        recover(cut_short)
    assert refused.value.errors[0].file == str(edited) and snapshot(cut_short) == before
    edited.unlink()
    recover(cut_short)
    files = {path.name: content for path, content in snapshot(cut_short).items() if content}
    assert files == {"state.csv": b"new", "added.csv": b"new"}


@windows_only
@pytest.mark.parametrize("others_may_read", [True, False])
@pytest.mark.parametrize(
    ("command", "name"),
    [
        (["solve"], "results/schedule.csv"),
        (["report"], "results/report.html"),
        (["advance", "--periods", 1], "results/orders.csv"),
        (["advance", "--periods", 1], "fire.csv"),
    ],
)
def test_a_file_open_in_excel_is_named_before_anything_changes(
    run, tiny, command, name, others_may_read
):
    run("solve", tiny)
    run("report", tiny)
    before = snapshot(tiny)
    with open_in_excel(tiny / name, others_may_read):
        done = run(command[0], tiny, *command[1:])
    assert done.code and str(tiny / name) in done.err and "open in Excel" in done.err
    assert snapshot(tiny) == before
    assert run(command[0], tiny, *command[1:]).code == 0


@windows_only
def test_a_batch_names_its_table_if_that_is_open_in_excel(run, tiny, tmp_path):
    batch = "batch", tiny, "--out", tmp_path / "out"
    run(*batch)
    before = snapshot(tmp_path)
    with open_in_excel(tmp_path / "out/summary.csv"):
        done = run(*batch, "--gap", 0.5)
    assert done.code == 1 and "summary.csv is open in Excel" in done.err
    assert snapshot(tmp_path) == before


@windows_only
def test_an_input_that_is_only_read_may_stay_open_in_excel(run, tiny):
    with open_in_excel(tiny / "fire.csv"):
        assert run("solve", tiny).code == 0


@windows_only
def test_a_write_that_was_cut_short_waits_for_excel(cut_short):
    with open_in_excel(cut_short / "state.csv"), pytest.raises(WrmError, match="Close it"):
        recover(cut_short)
    assert (cut_short / "results/plan.csv").exists()
    recover(cut_short)
    assert (cut_short / "state.csv").read_bytes() == b"new"
