"""What the sample province says of tables that are nearly right, and of a doubtful report."""

import shutil
from pathlib import Path

import pytest

import wrm_cli as wrm
from wrm_cli.bundle.parts.operations import latitude
from wrm_cli.cli import init
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.reinforcements import reinforcements
from wrm_cli.domain.schedule import Schedule
from wrm_cli.domain.settings import Settings
from wrm_cli.planning.policy.what_if import apply_what_ifs
from wrm_cli.views.html.report.map_frame import Box, Frame, Spot
from wrm_cli.views.wording.as_read import province_rows

SAMPLE = Path(__file__).parents[2] / "sample_instances" / "ourense"


@pytest.fixture
def province(tmp_path):
    return shutil.copytree(SAMPLE, tmp_path / "ourense", ignore=shutil.ignore_patterns("results"))


@pytest.mark.parametrize(
    ("file", "gone", "place"),
    [
        ("regulations.yaml", "speed: 55, ", ("resources.csv", 5, "speed")),
        ("bases.csv", "42.315,-7.954", ("bases.csv", 2, "latitude")),
    ],
)
def test_the_cause_of_unknown_trips_is_told_once_at_its_cell(province, file, gone, place):
    path = province / file
    path.write_text(path.read_text("utf-8").replace(gone, "," * (file == "bases.csv")), "utf-8")
    with pytest.raises(wrm.InputError) as refused:
        wrm.read_bundle(province)
    assert [(Path(e.file).name, e.row, e.column) for e in refused.value.errors] == [place]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("Name,fire,CWP\nH-Laza,Cualedro,110\n", ["initial_state.csv"]),
        ("origen;destino;tiempo\nLaza;Cualedro;90\n", ["travel.csv"]),
        ("Name,telephone\nH-Laza,112\n", []),
        ("resource,group,period,activity,fire\nH-Laza,aircraft,1,work,Cualedro\n", []),
    ],
)
def test_an_optional_table_under_another_name_is_not_passed_over_in_silence(province, text, meant):
    (province / "initial_state.csv").unlink()
    (province / "today.csv").write_text(text, "utf-8")
    assert [warning.fields["name"] for warning in wrm.read_bundle(province).warnings] == meant


@pytest.mark.parametrize(
    "text", ["42°18'54''N", "42º 18\u2019 54\u201d N", "42º18\u00b454\u00b4\u00b4"]
)
def test_minutes_and_seconds_are_read_as_keyboards_give_them(text):
    assert latitude(text) == pytest.approx(42.315)


def test_a_doubtful_containment_names_its_fire(province):
    advanced = wrm.advance(province, fire="Maceda", contained=True)
    doubts = [w.file for w in advanced.warnings if w.code == "contained_while_open"]
    assert doubts == ["Maceda head", "Maceda flank"]
    read = [text for _, text in province_rows(wrm.read_bundle(province).problem)]
    assert "Maceda head: contained; part of Maceda" in read


def test_no_more_are_asked_for_of_a_group_that_is_barred_from_a_sector(province):
    (province / "initial_state.csv").unlink()
    problem = apply_what_ifs(wrm.read_bundle(province).problem, Settings(growth=22, fire="Maceda"))
    asked = {(more.fire, more.group) for more in reinforcements(Plan(problem, Schedule()))}
    assert {("Maceda head", "aircraft"), ("Maceda flank", "engine")} <= asked
    assert ("Maceda head", "engine") not in asked


def test_a_label_leaves_an_arrows_head_in_view():
    frame, fire = Frame([(42, -8), (43, -7)], 400, 400), Spot(200, 200)
    frame.keep_way_clear(Spot(350, 200), fire)
    assert not frame.label(fire, 60, 17).overlap(Box(206, 196, 10, 8))


def test_a_start_may_be_typed_in_spanish_whatever_the_language(tmp_path):
    init.command(tmp_path, start="ahora", province=True, quiet=True)
    assert wrm.read_bundle(tmp_path).problem.start
