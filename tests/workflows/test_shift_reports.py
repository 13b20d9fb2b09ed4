"""The hand-over and the final report, on fires that were really followed."""

import csv
import io
import shutil
from decimal import Decimal

import pytest

import wrm_cli
from tests.builders import ROOT, SAMPLES, wrm
from wrm_cli.domain.plans.account import Entry, Item, merged, total
from wrm_cli.workflows import shift_reports


def rows_of(report, part="spent"):
    rows = csv.DictReader(io.StringIO(report.csv().decode()))
    return [row for row in rows if row["part"] == part]


def assert_adds_up(bundle):
    rows, tally = rows_of(wrm_cli.final_report(bundle)), wrm_cli.read_history(bundle)[-1].so_far
    for column, amount in ("spending", tally.resource_cost), ("damage", tally.fire_cost):
        assert sum(Decimal(row[column]) for row in rows) == Decimal(f"{amount:.2f}")
    assert sum(float(row["line"]) for row in rows) == pytest.approx(tally.line_built)
    return rows


def step(bundle, *arguments, **reports):
    wrm_cli.write_results(bundle, wrm_cli.solve(bundle, safety_margin=0))
    wrm_cli.advance(bundle, *arguments, **reports)


def reprice(bundle, name, factor):
    path = bundle / "resources.csv"
    header, *rows = csv.reader(line for line in path.read_text().splitlines() if line[:1] != "#")
    [row] = (row for row in rows if row[0] == name)
    cost = header.index("C")
    row[cost] = str(float(row[cost]) * factor)
    path.write_text("".join(",".join(row) + "\n" for row in [header, *rows]))


@pytest.fixture(scope="module")
def fresh(tmp_path_factory):
    bundle = tmp_path_factory.mktemp("fresh") / "fire"
    assert wrm("init", bundle).returncode == 0
    with (bundle / "regulations.yaml").open("a") as regulations:
        regulations.write("start: 2026-08-14 23:30\n")
    return bundle


@pytest.fixture(scope="module")
def followed(fresh, tmp_path_factory):
    """Over midnight, with a new price and two reports, up to the report of containment."""
    bundle = shutil.copytree(fresh, tmp_path_factory.mktemp("followed") / "fire")
    step(bundle, 2, line=1.4, down="engine2")
    reprice(bundle, "engine1", 1.0371)
    step(bundle, 4, contained=True)
    return bundle


@pytest.fixture
def guarded(followed, tmp_path):
    return shutil.copytree(followed, tmp_path / "fire")


def test_each_day_has_the_rates_that_held_and_all_adds_up(followed):
    rows = assert_adds_up(followed)
    engine = {r["day"]: float(r["usage_cost"]) for r in rows if r["resource"] == "engine1"}
    # 12 a period for two periods, and then 12.4452.
    assert engine == pytest.approx({"2026-08-14": 36.4452, "2026-08-15": 37.3356}, abs=0.01)
    assert {row["item"] for row in rows} == {"resource", "line_correction", "damage"}


def test_the_guard_is_shown_apart_until_it_is_over(run, guarded):
    report = wrm_cli.final_report(guarded)
    assert report.final
    assert total(report.account.to_come).work_hours == pytest.approx(2)
    step(guarded, 20)
    after = wrm_cli.final_report(guarded)
    assert after.account.to_come == []
    spent = total([*report.account.spent, *report.account.to_come])
    assert total(after.account.spent)[4:] == pytest.approx(spent[4:], abs=0.011)
    assert_adds_up(guarded)
    assert run("report", guarded).code == 0
    assert "Final report for fire" in (guarded / "results/report.html").read_text()
    assert "ALREADY CONTAINED" in wrm_cli.handover(guarded)


@pytest.mark.parametrize("name", ["format1", "format2"])
def test_older_histories_add_up(name, tmp_path):
    bundle = shutil.copytree(ROOT / "tests/stored" / name, tmp_path / name)
    assert {row["item"] for row in assert_adds_up(bundle)} == {"resource", "damage"}
    assert "At the fire" in wrm_cli.handover(bundle)


def test_a_step_whose_inputs_are_lost_still_adds_up(guarded):
    shutil.rmtree(guarded / "history/0001/inputs")
    assert "not_itemised" in {row["item"] for row in assert_adds_up(guarded)}


def test_a_fire_with_no_history_is_not_final_and_is_not_solved(fresh, monkeypatch):
    monkeypatch.delattr(shift_reports, "brief")
    report = wrm_cli.final_report(fresh)
    assert (report.final, report.account) == (False, ([], None))
    assert "NOT FINAL" in report.html


def test_thirds_of_a_cent_do_not_go_missing():
    entries = [Entry("day 1", Item.RESOURCE, str(n), usage_cost=1 / 3) for n in range(300)]
    assert sum(round(row.usage_cost * 100) for row in merged(entries)) == 10_000


def test_the_handover_has_the_log_and_the_positions(followed):
    page = wrm_cli.handover(followed)
    assert "<td>14 Aug 23:50</td><td>1.4 km of line holds; engine2 out of service" in page
    assert "<td>Out of service</td><td></td><td>engine2</td>" in page
    assert "1 of brigade until 02:30" in page


def test_neither_report_replaces_another_file(run, guarded):
    results = guarded / "results"
    assert run("report", guarded).code == 0
    live = (results / "report.html").read_bytes()
    for flag in ("--handover", "--final"):
        assert run("report", guarded, flag, "--out", results / "report.html").code == 2
        assert run("report", guarded, flag).code == 0
    assert (results / "report.html").read_bytes() == live

    assert run("report", guarded, "--final", "--excel-es").err == ""
    edited = (results / "final.csv").read_bytes() + b"my note\n"
    assert edited.startswith(b"\xef\xbb\xbfpart;day;")
    (results / "final.csv").write_bytes(edited)
    assert "final.edited1.csv" in run("report", guarded, "--final").err
    assert (results / "final.edited1.csv").read_bytes() == edited
    (results / "final.csv").write_text("mine\n")
    assert run("report", guarded, "--final").code == 2
    assert (results / "final.csv").read_text() == "mine\n"


def test_one_removed_after_the_solve_is_costed_to_the_steps_end(fresh, tmp_path, monkeypatch):
    bundle = shutil.copytree(fresh, tmp_path / "fire")
    step(bundle, 1)
    wrm_cli.write_results(bundle, wrm_cli.solve(bundle, safety_margin=0))
    for path in bundle / "resources.csv", bundle / "initial_state.csv":
        lines = path.read_text().splitlines(keepends=True)
        path.write_text("".join(line for line in lines if not line.startswith("engine1")))
    now = wrm_cli.read_bundle(bundle).problem.clock(2).timestamp()
    monkeypatch.setattr("time.time", lambda: now)
    wrm_cli.advance(bundle, None)
    rows = assert_adds_up(bundle)
    assert [row["usage_cost"] for row in rows if row["resource"] == "engine1"] == ["24"]


def test_an_assumed_containment_adds_up_with_its_trips_home(tmp_path):
    bundle = shutil.copytree(SAMPLES / "paper_case", tmp_path / "fire")
    step(bundle, 14)
    assert {row["item"] for row in assert_adds_up(bundle)} == {"resource", "damage"}
    assert wrm_cli.final_report(bundle).final
