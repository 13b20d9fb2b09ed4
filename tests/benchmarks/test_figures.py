"""The benchmarks' arithmetic, on made-up measurements."""

from dataclasses import replace
from itertools import combinations

import pytest

from benchmarks.agree import report
from benchmarks.answers import Answer, compare, disagree, gap_to
from benchmarks.measure import Measurement, ratio_text, time_rounds
from benchmarks.tables import set_table
from benchmarks.trials import Method, Run, Trial, spread
from wrm_cli.domain.settings import Solver

METHOD = Method(solver="cbc", time_limit=60, baseline=2, baseline_cap=30)


def row(**changes):
    cells = {"fire": "a", "status": "contained", "optimal": "true", "shortfall": 0}
    cells |= {"total_cost": 1000, "line_built": 5, "gap": 0, "seconds": 1}
    return {key: str(value) for key, value in (cells | changes).items()}


def answer(**changes):
    return Answer.of(row(**changes))


def run(seconds, **changes):
    return Run(Measurement(0, seconds, 50_000_000, ""), row(**changes))


def test_results_rank_by_status_then_shortfall_then_cost_or_line():
    best_first = [
        answer(total_cost=900),
        answer(),
        answer(shortfall=1, total_cost=1),
        answer(status="not_contained", line_built=6),
        answer(status="not_contained", total_cost=1),
    ]
    for better, worse in combinations(best_first, 2):
        assert (compare(better, worse), compare(worse, better)) == (-1, 1)


def test_the_gap_is_a_share_of_the_best_and_needs_the_same_shortfall():
    assert gap_to(answer(total_cost=1010), answer()) == pytest.approx(0.01)
    assert gap_to(answer(total_cost=1000.005), answer()) == 0
    assert gap_to(answer(shortfall=1), answer()) is None


@pytest.mark.parametrize(
    ("one", "other", "disputed"),
    [
        ({}, {}, False),
        ({}, {"total_cost": 1100, "optimal": "false"}, False),
        ({}, {"total_cost": 900, "optimal": "false"}, True),
        ({"status": "not_contained"}, {}, True),
        ({"status": "not_contained"}, {"status": "not_contained", "total_cost": 900}, True),
    ],
)
def test_only_a_refuted_proof_is_a_disagreement(one, other, disputed):
    assert disagree(answer(**one), answer(**other)) is disputed
    assert disagree(answer(**other), answer(**one)) is disputed


@pytest.mark.parametrize(
    ("changes", "text"),
    [({"total_cost": 900}, "Disagreements: 1"), ({"status": "error"}, "Proved by both: 0")],
)
def test_a_disagreement_or_a_failed_fire_fails_the_comparison(changes, text, capsys):
    assert report({Solver.CBC: [row()], Solver.HIGHS: [row(**changes)]}) == 1
    assert text in capsys.readouterr().out


def test_the_sample_is_spread_over_the_sizes():
    assert spread(range(10), 2) == [2, 7]
    assert spread(range(3), 10) == [0, 1, 2]


def test_the_table_says_when_the_baseline_was_capped():
    trials = [
        Trial("a", run(1), baseline=run(4), expected=answer()),
        Trial("b", run(2), baseline=run(32, optimal="false", total_cost=2000)),
        Trial("c", run(9, optimal="false", total_cost=1030, gap=0.05), expected=answer()),
    ]
    table = set_table("set", trials, METHOD)
    assert "| Proved | 2 (66.7%) |" in table
    assert "| Gap to the best known | mean 1.000%, worst 3.000% |" in table
    assert "| Median time | 2.00 s |\n| Slowest time | 9.00 s (c) |" in table
    assert "| Largest gap | 5.000% (c) |" in table
    assert "8.0 times faster" in table
    assert "1 of the baseline's runs hit the cap of 30 s, so the ratio is a lower bound" in table


def test_a_run_without_a_bound_is_not_shown_as_a_small_gap():
    trials = [Trial("a", run(1)), Trial("b", run(1, optimal="false", gap=""))]
    assert "| Largest gap | no bound (b) |" in set_table("set", trials, METHOD)


def test_another_checkout_is_compared_in_time_and_schedules():
    def made(seconds, schedule):
        return replace(run(seconds), schedule=schedule)

    trials = [
        Trial("a", made(1, b"x"), other=made(2, b"x")),
        Trial("b", made(1, b"x"), other=made(8, b"y")),
        Trial("c", made(1, b"x"), other=Run(Measurement(2, 0.1, 0, "error"), {})),
    ]
    table = set_table("set", trials, METHOD)
    assert "0.25 times its time (geometric mean of 2); 1 left out" in table
    assert "| Identical schedules | 1 of 3; not b, c |" in table


def test_the_ways_take_turns_and_are_compared_within_rounds(capsys):
    time_rounds([{way: ["true"] for way in "abc"}] * 3)
    assert "".join(line[0] for line in capsys.readouterr().err.splitlines()) == "abcbcacab"
    assert ratio_text([2, 30, 4], [1, 10, 4]) == "2.00 times (1.00 to 3.00)"
