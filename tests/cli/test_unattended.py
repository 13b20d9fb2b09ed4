"""Real processes, killed, starved of disk, and run as cron would run them."""

import json
import os
import shutil
import subprocess
import sys
from contextlib import suppress
from itertools import count
from pathlib import Path

import psutil
import pytest

import wrm_cli
from tests.builders import ROOT, SAMPLES, WRM, wrm
from tests.cli.folders import posix_only
from tests.processes import OWN_CONSOLE, REQUESTS_TO_STOP, ended, is_cbc, until
from wrm_cli.system import LOCK_FILE, WINDOWS
from wrm_cli.workflows.results import read_stored

KILLED_AT_NTH_WRITE = """
import os, sys
left = int(sys.argv.pop(1))
bundle = sys.argv[2]

def die(event, arguments):
    global left
    writes = event in ("os.rename", "os.remove", "os.rmdir") or (
        event == "open" and "w" in str(arguments[1])
    )
    if writes and str(arguments[0]).startswith(bundle):
        left -= 1
        if left < 0:
            os._exit(137)

sys.addaudithook(die)
from wrm_cli.__main__ import main
main()
"""


@pytest.fixture
def solved(tmp_path):
    ignore = shutil.ignore_patterns("results", "history")
    bundle = shutil.copytree(SAMPLES / "paper_case", tmp_path / "fire 42", ignore=ignore)
    wrm_cli.write_results(bundle, wrm_cli.solve(bundle))
    return bundle


def as_the_next_run_sees_it(bundle):
    """Every file after recovery, but for those that hold a solve's duration."""
    wrm_cli.read_bundle(bundle)
    stored = read_stored(bundle / "results")
    files = {
        path.relative_to(bundle).as_posix(): path.read_bytes()
        for path in bundle.rglob("*")
        if path.is_file() and not {".wrm-staging", LOCK_FILE} & set(path.parts)
    }
    summary = files.pop("results/summary.csv", b"\n").split(b"\n")[1].split(b",")[:6]
    files.pop("results/result.json", None)
    return files, summary, stored and stored.result.plan.schedule


@pytest.mark.parametrize(
    "command", [["solve", "-q", "--without", "7brigade1"], ["advance", "-q", "--periods", "2"]]
)
def test_death_at_any_write_leaves_the_old_files_or_the_new(solved, command):
    old, seen = as_the_next_run_sees_it(solved), []
    for nth in count(0, 5 if WINDOWS else 2):
        copy = shutil.copytree(solved, solved.with_name(f"copy{nth}"))
        arguments = [str(nth), command[0], str(copy), *command[1:]]
        code = subprocess.run([sys.executable, "-c", KILLED_AT_NTH_WRITE, *arguments]).returncode
        seen.append(as_the_next_run_sees_it(copy))
        if code == 0:
            break
        assert code == 137
    new = seen.pop()
    assert new != old and old in seen and new in seen
    assert all(state in (old, new) for state in seen)


@posix_only
@pytest.mark.parametrize("command", [["solve", "--html"], ["advance", "--periods", "2"]])
def test_a_full_disk_changes_nothing(solved, command):
    import resource

    before = {path: path.is_file() and path.read_bytes() for path in solved.rglob("*")}

    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    # Python would cache a module that it compiles now cut short, and then fail to import it.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    run = wrm(command[0], solved, *command[1:], preexec_fn=little_room, env=environment)
    assert run.returncode == 1 and "as they were" in run.stderr
    assert {path: path.is_file() and path.read_bytes() for path in solved.rglob("*")} == before


def start(command, scratch):
    bare = {name: os.environ[name] for name in ["SYSTEMROOT"] * WINDOWS}
    environment = bare | {"TMPDIR": str(scratch)}
    return psutil.Popen(command, stdout=subprocess.PIPE, env=environment, **OWN_CONSOLE)


def running_solver(process):
    def find():
        assert process.poll() is None, "the solve ended before its solver was seen"
        with suppress(psutil.Error, OSError):
            return next(filter(is_cbc, process.children(recursive=True)), None)
        return None

    return until(find)


@pytest.mark.parametrize("stop", REQUESTS_TO_STOP)
def test_a_signal_writes_the_best_plan_and_leaves_nothing_behind(solved, tmp_path, stop):
    (scratch := tmp_path / "a temp").mkdir()
    command = [*WRM, "solve", str(solved), "--formulation", "paper", "--json"]
    process = start(command, scratch)
    solver = running_solver(process)
    assert wrm("solve", solved).returncode == 4
    stop(process)
    answer = json.loads(process.communicate(timeout=120)[0])
    assert process.returncode == 0
    assert (answer["status"], answer["optimal"]) == ("contained", False)
    assert wrm_cli.check(solved, solved / "results" / "schedule.csv").passed
    assert ended(solver) and list(scratch.iterdir()) == []


def test_a_dead_run_leaves_no_lock(solved, tmp_path):
    command = [*WRM, "solve", str(solved), "--formulation", "paper", "-q"]
    process = start(command, tmp_path)
    solver = running_solver(process)
    process.kill()
    process.communicate()
    try:
        if WINDOWS:
            until(lambda: ended(solver))
        assert wrm("solve", solved, "-q").returncode == 0
    finally:
        with suppress(psutil.Error):
            solver.kill()


@posix_only
def test_the_loop_script_reaches_containment_in_a_bare_environment(solved):
    rows = "".join(f"{t},0.4,400\n" for t in range(2, 13))
    (solved / "forecast.csv").write_text("Period,PER,NVC\n1,11.5,400\n" + rows)
    environment = {"PATH": "/usr/bin:/bin", "WRM": str(Path(sys.executable).with_name("wrm"))}
    command = ["sh", ROOT / "docs" / "replan.sh", solved, "3"]
    run = subprocess.run(
        command,
        env=environment,
        cwd="/",
        stdin=subprocess.DEVNULL,
        capture_output=True,
        timeout=120,
    )
    assert run.returncode == 0, run.stderr
    steps = wrm_cli.read_history(solved)
    assert len(steps) > 1 and steps[0].forecast_digest and steps[-1].contained
    assert json.loads(run.stdout.splitlines()[-1])["cost_so_far"] == steps[-1].so_far.cost
