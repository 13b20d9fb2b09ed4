"""What is believed of a solver, and what happens when it misbehaves."""

import random
import stat
import time
from itertools import count

import pytest

import wrm_cli
from tests.builders import SAMPLES
from tests.planning.written_model import optimum_of_written_model, value_of
from tests.random_fires import random_fire
from wrm_cli.domain.plans.result import Stop
from wrm_cli.domain.settings import Solver
from wrm_cli.planning.duties.rounding import step_of
from wrm_cli.planning.solvers import cbc, session
from wrm_cli.planning.solvers.model import Limits, Model
from wrm_cli.system import WINDOWS

PAPER = SAMPLES / "paper_case"
LIMITS = Limits(seconds=10)


@pytest.fixture
def replace_cbc(tmp_path, monkeypatch):
    if WINDOWS:
        pytest.skip("the stand-in is a shell script")
    real = cbc.bundled_cbc()

    def install(script):
        path = tmp_path / "cbc"
        path.write_text(f"#!/bin/sh\nREAL='{real}'\nHERE='{tmp_path}'\n{script}\n")
        path.chmod(stat.S_IRWXU)
        monkeypatch.setattr(cbc, "bundled_cbc", lambda: str(path))

    return install


def test_infeasible_is_believed_only_from_a_run_that_ended_in_time():
    text = "Integer infeasible - objective value 0\n"
    assert cbc.read_answer(text, "", LIMITS, in_time=True).finished
    assert not cbc.read_answer(text, "", LIMITS, in_time=False).finished


def test_a_stopped_run_gives_the_logs_bound_and_no_proof():
    log = "Cbc0005I Partial search - best objective 12 (best possible 10.5), took 3 iterations"
    answer = cbc.read_answer("Stopped on time - objective value 12\n 0 x 1 0\n", log, LIMITS, True)
    assert (answer.finished, answer.values) == (False, {"x": 1})
    assert answer.bound == pytest.approx(10.5)


def test_values_without_an_integer_solution_are_dropped():
    status = (
        "Stopped on time (no integer solution - continuous used) - objective value 3\n 0 x .5 0"
    )
    assert cbc.read_answer(status, "", LIMITS, True).values is None


def test_a_gap_stop_is_no_proof():
    text = "Optimal (within gap tolerance) - objective value 12\n"
    answer = cbc.read_answer(text, "", Limits(seconds=10, gap=2), True)
    assert (answer.finished, answer.bound) == (False, 10)


@pytest.mark.parametrize("formulation", ["duty", "paper"])
@pytest.mark.parametrize(
    ("script", "stop"),
    [
        ("kill -SEGV $$", Stop.SOLVER_FAILED),
        ('for last; do :; done; echo rubbish > "$last"', Stop.SOLVER_FAILED),
        ("trap '' INT TERM; exec sleep 60", Stop.TIME_LIMIT),
    ],
)
def test_a_broken_solver_still_leaves_a_checked_plan(replace_cbc, script, stop, formulation):
    replace_cbc(script)
    limit = 1 if stop is Stop.TIME_LIMIT else 30
    result = wrm_cli.solve(PAPER, time_limit=limit, formulation=formulation)
    totals = result.plan.totals
    assert result.stop is stop and totals.contained
    assert totals.total_cost * (1 - result.gap) <= 25440 < totals.total_cost


def test_one_crash_is_retried(replace_cbc):
    replace_cbc('[ -e "$HERE/crashed" ] && exec "$REAL" "$@"; : > "$HERE/crashed"; kill -SEGV $$')
    result = wrm_cli.solve(PAPER)
    assert result.optimal and result.plan.totals.total_cost == 25440


NO_LIBRARY = "echo 'Error loading shared library libstdc++.so.6' >&2; exit 127"


def test_a_cbc_that_cannot_start_is_quoted_and_highs_is_named(replace_cbc, monkeypatch):
    replace_cbc(NO_LIBRARY)
    monkeypatch.setattr(session, "has_highs", lambda: False)
    result = wrm_cli.solve(PAPER)
    (note,) = result.notes
    assert result.stop is Stop.SOLVER_FAILED
    assert "libstdc++.so.6" in note and "pip install highspy" in note


@pytest.mark.parametrize("missing", [False, True])
def test_highs_takes_the_place_of_a_cbc_that_cannot_start(request, monkeypatch, missing):
    pytest.importorskip("highspy")
    if missing:
        monkeypatch.setattr(cbc, "bundled_cbc", lambda: str(PAPER / "no such cbc"))
    else:
        request.getfixturevalue("replace_cbc")(NO_LIBRARY)
    result = wrm_cli.solve(PAPER)
    (note,) = result.notes
    assert result.optimal and result.plan.totals.total_cost == 25440
    assert "CBC cannot start" in note and "HiGHS was used" in note


@pytest.mark.parametrize("solver", Solver)
def test_a_solver_hands_over_its_best_solution_at_the_time_limit(solver, monkeypatch):
    """A market split problem: any choice is a solution, and a proof takes hours."""
    pytest.importorskip("highspy")
    dice, model = random.Random(0), Model()
    chosen = [model.variable(f"x{j}", 1) for j in range(50)]
    over = [model.variable(f"s{i}", 5000, integer=False) for i in range(12)]
    for i in range(6):
        weights = [(x, dice.randrange(100)) for x in chosen]
        half = sum(weight for _, weight in weights) // 2
        model.require([*weights, (over[i], 1), (over[i + 6], -1)], "==", half)
    model.minimise([(s, 1) for s in over])
    # The solver's own limit is far off, and it is given all the time it needs to answer.
    monkeypatch.setattr(session, "_GRACE", 15)

    def values_after(ticks):
        run, answers, clock = session.Session(solver, time.monotonic() + 600, 1), [], count(1)

        def tick():
            if next(clock) == ticks:
                run.deadline = 0

        run.supervise(lambda: answers.append(run.solve(model, Limits())), tick)
        assert run.cut_short and not any(answer.finished for answer in answers)
        return answers and answers[0].values

    # On a busy machine it may not have started by the first.
    assert any(map(values_after, (6, 20, 60)))


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("formulation", ["duty", "paper"])
@pytest.mark.parametrize("seed", range(5))
def test_a_written_model_has_the_plans_optimum(tmp_path, seed, formulation, suffix):
    result = wrm_cli.solve(random_fire(seed), formulation=formulation)
    assert optimum_of_written_model(result, tmp_path / f"model{suffix}") == value_of(result)


@pytest.mark.parametrize(
    ("values", "step"),
    [([0.45, 0.6, 0.06], 0.03), ([100 / 6, 50], 50 / 3), ([1, 2**0.5], 0), ([0], 0)],
)
def test_the_grid_of_sums(values, step):
    assert step_of(values) == pytest.approx(step)
