"""wrm replaces only what it wrote."""

import codecs
import shutil

import pytest

import wrm_cli
from tests.builders import ROOT
from tests.cli.folders import snapshot

RELEASED = ROOT / "tests" / "stored" / "format1"
MINE = {
    "schedule.csv": "resource,group,period,activity\nmine,g,1,work\n",
    "summary.csv": "status,total_cost\ncontained,1\n",
    "report.html": "<!DOCTYPE html><title>Mine</title>",
    "result.json": '{"format": 1, "mine": true}',
}


def put(folder, name, text=None):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / name).write_text(text or MINE[name])
    return folder / name


def assert_refused(run, root, *command, naming):
    before = snapshot(root)
    done = run(*command)
    assert done.code == 2 and naming in done.err
    assert snapshot(root) == before


@pytest.mark.parametrize("name", MINE)
def test_solve_keeps_a_file_of_the_users(run, tiny, tmp_path, name):
    out = put(tmp_path / "out", name).parent
    assert_refused(run, tmp_path, "solve", tiny, "--out", out, naming=name)


@pytest.mark.parametrize("name", ["summary.csv", "report.html", "año 1/schedule.csv"])
def test_batch_keeps_a_file_of_the_users(run, tiny, tmp_path, name):
    file = tmp_path / "out" / name
    put(file.parent, file.name)
    assert_refused(run, tmp_path, "batch", tiny.parent, "--out", tmp_path / "out", naming=file.name)


def test_a_users_report_among_wrms_results_survives_every_command(run, tiny):
    run("solve", tiny)
    mine = put(tiny / "results", "report.html")
    assert_refused(run, tiny, "solve", tiny, naming="report.html")
    assert_refused(run, tiny, "report", tiny, naming="report.html")
    assert run("report", tiny, "--out", tiny / "plan.html").code == 0
    assert run("advance", tiny, "--periods", 1).code == 0
    assert list(mine.parent.iterdir()) == [mine] and mine.read_text() == MINE["report.html"]


@pytest.mark.parametrize("command", [["solve"], ["advance", "--periods", 1]])
def test_an_edited_result_is_kept_under_another_name(run, tiny, command):
    note = "kind,resource,group,my note\n"
    for number in (1, 2):
        run("solve", tiny)
        put(tiny / "results", "reasons.csv", note * number)
        assert run(command[0], tiny, *command[1:]).code == 0
    kept = [file.read_text() for file in sorted(tiny.glob("results/reasons.edited*.csv"))]
    assert kept == [note, note * 2]


def test_solving_again_mends_a_damaged_record(run, tiny):
    run("solve", tiny)
    put(tiny / "results", "result.json", "{")
    assert "Run wrm solve again" in run("report", tiny).err
    assert run("solve", tiny).code == run("report", tiny).code == 0


@pytest.mark.parametrize("flag", ["--html", "--excel", "--excel-es"])
def test_wrm_replaces_its_own_results_and_model_without_a_word(run, tiny, flag):
    for suffix in (".lp", ".lp", ".mps", ".mps"):
        done = run("solve", tiny, "-q", flag, "--write-model", tiny.parent / f"model{suffix}")
        assert (done.code, done.err) == (0, "")


def test_results_of_the_first_release_are_wrms_own(run, tmp_path):
    bundle = shutil.copytree(RELEASED, tmp_path / "fire")
    names = set(snapshot(bundle))
    assert run("solve", bundle).code == 0
    assert set(snapshot(bundle)) == names


def test_a_batch_of_the_first_release_is_wrms_own_and_an_edit_to_the_next_is_kept(run, tiny):
    out = tiny.parent.with_name("out")
    shutil.copytree(RELEASED / "results", out / tiny.name)
    table = put(out, "summary.csv", "fire,case,resources,periods,status,optimal\n")
    done = run("batch", tiny, "--out", out, "-q", "--html", "--excel")
    assert (done.code, done.err) == (0, "")
    assert (out / tiny.name / "schedule.csv").read_bytes().startswith(codecs.BOM_UTF8)
    edited = table.read_bytes() + b"a note\n"
    table.write_bytes(edited)
    done = run("batch", tiny, "--out", out)
    assert done.code == 0 and "kept as summary.edited1.csv" in done.err
    assert (out / "summary.edited1.csv").read_bytes() == edited
    assert edited.startswith(codecs.BOM_UTF8) and not (out / "report.html").exists()


@pytest.mark.parametrize("name", ["fire.csv", "fire.yaml", "results/schedule.csv", "notes.md"])
def test_a_report_takes_the_place_of_nothing_else(run, tiny, name):
    run("solve", tiny)
    put(tiny, "notes.md", "mine")
    assert_refused(run, tiny, "report", tiny, "--out", tiny / name, naming=name.split("/")[-1])


def test_a_model_takes_the_place_of_nothing_else(run, tiny):
    mine = put(tiny, "mine.lp", "Minimize\nOBJ: x\nEnd\n")
    assert_refused(run, tiny, "solve", tiny, "--write-model", mine, naming="mine.lp")


@pytest.mark.parametrize("command", ["solve", "batch"])
@pytest.mark.parametrize("inside", [".", "results", "history/0002"])
def test_results_do_not_go_into_another_bundle(run, tiny, tmp_path, command, inside):
    other = shutil.copytree(RELEASED, tmp_path / "other")
    assert_refused(run, tmp_path, command, tiny, "--out", other / inside, naming="bundle")


def test_a_bundle_is_known_by_its_columns_too(run, tiny, tmp_path):
    other = shutil.copytree(tiny, tmp_path / "other")
    (other / "resources.csv").rename(other / "medios de hoy.csv")
    (other / "fire.csv").rename(other / "run 7.csv")
    assert_refused(run, tmp_path, "solve", tiny, "--out", other, naming="holds a bundle")


def test_the_inputs_in_a_history_can_be_solved_again(run, tmp_path):
    bundle = shutil.copytree(RELEASED, tmp_path / "fire")
    assert run("solve", bundle / "history/0001/inputs").code == 0


def test_the_python_api_is_as_careful(tiny, tmp_path):
    result = wrm_cli.solve(tiny)
    out = put(tmp_path / "out", "schedule.csv").parent
    before = snapshot(tmp_path)
    for folder in (out, tiny):
        with pytest.raises(wrm_cli.InputError):
            wrm_cli.write_results(tiny, result, folder)
    assert snapshot(tmp_path) == before


def test_excel_adds_the_mark_and_nothing_else(run, tiny):
    schedule = tiny / "results" / "schedule.csv"
    run("solve", tiny)
    plain = schedule.read_bytes()
    assert plain.startswith("resource,group,period,activity\nCamión,".encode())
    run("solve", tiny, "--excel")
    assert schedule.read_bytes() == codecs.BOM_UTF8 + plain
    assert run("check", tiny, schedule).code == 0
