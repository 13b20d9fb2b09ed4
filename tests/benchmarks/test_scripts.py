"""Each benchmark, run for real on tiny inputs."""

import pytest

from benchmarks import (
    agree,
    one_by_one,
    pairs,
    replay,
    speed,
    startup,
    throughput,
    trials,
    uncertain,
)
from benchmarks.answers import read_rows
from benchmarks.measure import Measurement
from tests.builders import fire, resource
from tests.provinces import province, site, unit
from wrm_cli.bundle import bundle_files
from wrm_cli.workflows.generate import Recipe, Size
from wrm_cli.workflows.store import commit


@pytest.fixture
def fires(tmp_path):
    # Three periods of work at 10, and of loss at 100.
    commit(tmp_path / "fires/tiny", bundle_files(fire(resource())))
    return tmp_path / "fires"


def test_speed_compares_with_the_best_known_and_with_the_paper(fires, tmp_path, capsys):
    (fires / "expected.csv").write_text("fire,status,shortfall,total_cost\ntiny,contained,0,300\n")
    assert speed.main([str(fires), "--csv", str(tmp_path / "rows.csv")]) == 0
    assert "mean 10.000%, worst 10.000%" in capsys.readouterr().out
    [row] = read_rows(tmp_path / "rows.csv")
    assert (row["against_best"], row["baseline_optimal"]) == ("worse", "true")
    assert float(row["peak_mb"]) > 0


def test_speed_runs_the_other_checkouts_own_code(fires, tmp_path, capsys):
    (tmp_path / "old/wrm_cli").mkdir(parents=True)
    (tmp_path / "old/wrm_cli/__init__.py").touch()
    (tmp_path / "old/wrm_cli/__main__.py").write_text("raise SystemExit('the old one')")
    speed.main([str(fires), "--baseline", "0", "--against", str(tmp_path / "old")])
    shown = capsys.readouterr()
    assert "the old one" in shown.err
    assert "| Identical schedules | 0 of 1; not tiny |" in shown.out


def test_operational_rules_are_passed_on_and_have_no_baseline(fires, monkeypatch, capsys):
    (fires / "expected.csv").write_text("fire,status,shortfall,total_cost\ntiny,contained,0,300\n")
    commands = []

    def measure(command, cwd):
        commands.append(" ".join(map(str, command)))
        return Measurement(1, 1, 0, "failed")

    monkeypatch.setattr(trials, "measure", measure)
    speed.main([str(fires), "--rules", "operational"])
    [command] = commands
    assert "--rules operational" in command
    assert "no other result to compare with" in capsys.readouterr().out


def test_replay_counts_escapes_and_averages_the_fires_that_both_contain():
    def trial(contained, extra):
        return replay.Trial("f", "paper", 1.3, 0.3, True, True, contained, extra, 2, 0, 3)

    row = replay.table([trial(True, 0.01), trial(True, 0.03), trial(False, None)]).splitlines()[-1]
    assert row == "| paper | 1.3 | 30% | 3 of 3 | 1 | +2.0% | +3.0% | +2.0 | 3.0 |"


def test_replay_runs_a_fire_in_every_way():
    trials = replay.replay_all_ways(Recipe("tiny", Size(0, 1, 0, 6), 1), (0, 0.3), time_limit=60)
    assert [(t.faster, t.margin) for t in trials] == [
        (f, m) for f in (0.75, 1, 1.3) for m in (0, 0.3)
    ]


def test_startup_gives_a_ratio(capsys):
    assert startup.main(["--rounds", "1"]) == 0
    assert " times (" in capsys.readouterr().out


def test_the_solvers_are_compared_on_a_folder(fires, capsys):
    pytest.importorskip("highspy")
    assert agree.main([str(fires)]) == 0
    assert "Proved by both: 1. Disagreements: 0." in capsys.readouterr().out


def test_throughput_runs_every_way(capsys):
    assert throughput.main(["--fires", "1", "--rounds", "1"]) == 0
    lines = capsys.readouterr().out.splitlines()
    ways = [throughput.ONE, throughput.TWO, throughput.LOOP]
    assert [line.split(" | ")[0] for line in lines[-3:]] == [f"| {way}" for way in ways]


def test_an_uncertain_fire_has_the_error_that_it_is_named_for():
    for error, late in (("right", 1), ("slower", 0.75), ("wind_shift", 1.6)):
        _, real, told = uncertain.generated(error, 1)
        assert real.perimeter[0] == told.perimeter[0]
        assert real.perimeter_growth[50] == pytest.approx(
            late * told.perimeter_growth[50], rel=0.01
        )


def test_a_lost_fire_is_counted_and_leaves_no_mean():
    policy = uncertain.Policy("confirmed", True, 0.1)
    found = [("right", 0.01, 2, 0), ("right", 0.03, 4, 0), ("faster", None, 6, 5)]
    table = uncertain.table([uncertain.Trial(error, policy, *rest) for error, *rest in found])
    assert table.splitlines()[-1].endswith("| 2.0% | 1 of 1 lost | 1 of 3 lost | 4.0 | 5 |")


def test_pairs_time_both_rules_and_a_second_plan(fires, tmp_path):
    results = [result for _, result in pairs.rules(fires, tmp_path / "out")]
    assert [result.split("; ")[1] for result in results] == ["1 of 1 proved"] * 2
    [made] = pairs.generated(tmp_path / "made", pairs.fleet(7, 14))
    assert min(pairs.replan(made, 0.5)) > 0
    assert (made / "history" / "0001").is_dir()


def test_one_at_a_time_a_fire_is_lost_that_one_fleet_contains():
    """One engine closes each fire in two periods, and they are a period apart."""
    day = province([unit()], [site("A"), site("B")])
    _, together, apart, dearer = one_by_one.row("day", day, 60)
    assert (together[:6], apart[:6], dearer) == ("0 lost", "1 lost", "")
