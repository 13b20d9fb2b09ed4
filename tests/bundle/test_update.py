"""The next bundle keeps what the user wrote."""

from dataclasses import replace
from datetime import datetime

import pytest

from tests.bundle.folders import Folder
from wrm_cli.bundle import bundle_files, read_bundle, updated_files
from wrm_cli.domain.errors import WrmError


def one_period_on(problem):
    (heli,) = problem.resources
    state = replace(heli.state, on_this_fire=True, arrival_periods=1, available_from=3)
    return replace(
        problem,
        resources=(replace(heli, state=state),),
        groups=tuple(
            replace(g, minimum=g.minimum[1:], maximum=g.maximum[1:]) for g in problem.groups
        ),
        perimeter_growth=(3.125, 0.5),
        loss=problem.loss[1:],
        start=problem.clock(2),
    )


def advance(folder):
    bundle = folder.read()
    problem = one_period_on(bundle.problem)
    files = updated_files(bundle, problem)
    assert folder.put(files).problem() == problem
    return files


def test_the_resources_units_and_comments_stay(in_minutes):
    rules = (
        "# Región norte\nunits: minutes\nperiod_minutes: 10\nstart: {}  # señal\n"
        "groups:\n  air:\n    nMin: {} # by the hour\n    nMax:{}\n    UP: 480\n"
    )
    block = "\n    - 3\n    - 2\n    - 1"
    in_minutes.write(regulations=rules.format("2026-08-14 15:20", "[1, 2, 0]", block))
    assert set(advance(in_minutes)) == {"regulations.yaml", "initial_state.csv", "fire.csv"}
    assert in_minutes.text("regulations") == rules.format(
        "2026-08-14 15:30", "[2, 0]", "\n      [2, 1]"
    )
    assert "heli,1,0,10,0,0,0,20" in in_minutes.text("initial_state")


def test_a_resource_added_later_still_has_its_groups_efficiency(paper):
    bundle = paper.column("fire", "EF.aircraft,EF.airplane1", *["0.5,0.9"] * 14).read()
    paper.put(updated_files(bundle, bundle.problem))
    paper.add("resources", "new,aircraft,1,0,1,1,12,4,48\n").add("initial_state", "new,0,0,3,0,0,0")
    fleet = paper.problem().by_name
    assert (fleet["new"].efficiency[0], fleet["airplane1"].efficiency[0]) == (0.5, 0.9)


def test_a_new_setting_is_added(tiny):
    bundle, before = tiny.read(), tiny.text("regulations")
    tiny.put(updated_files(bundle, replace(bundle.problem, start=datetime(2026, 8, 14, 9))))
    assert tiny.text("regulations") == before + "start: 2026-08-14 09:00\n"


def test_the_r_layout_becomes_four_files_in_its_own_units_and_dialect(tmp_path):
    folder = Folder(tmp_path).write(
        Medios="Name;G;ITW;IOW;A;CWP;CRP;CUP;BPR;P;C;TRP;WP;RP;UP\nh;a;0;0;20;0;0;0;2,08;0;97;10;120;40;480",
        Fire="Period;PER;NVC;nMin.a;nMax.a\n1;2;70;1;2\n2;1;80;0;2\n3;1;80;1;2",
    )
    assert advance(folder)["Medios.csv"] is None
    assert "h;a;2,08;0;97;10;120;40;480" in folder.text("resources")
    assert (len(list(tmp_path.iterdir())), folder.read().units) == (4, "minutes")


def test_a_workbook_becomes_a_whole_folder(tiny, tmp_path):
    folder = Folder(tmp_path / "book").put(bundle_files(tiny.problem(), "xlsx"))
    bundle = read_bundle(folder.path / "bundle.xlsx")
    problem = one_period_on(bundle.problem)
    assert folder.put(updated_files(bundle, problem)).problem() == problem


def test_a_problem_that_no_bundle_can_hold_is_not_written(tiny):
    with pytest.raises(WrmError, match="is negative"):
        updated_files(tiny.read(), replace(tiny.problem(), loss=(1, 1, -1)))
