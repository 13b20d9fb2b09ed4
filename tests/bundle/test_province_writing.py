"""A province is written, and rewritten in place, so that it reads back and keeps users' words."""

import re
from dataclasses import replace

import pytest

from tests.bundle.province_files import FILES, written
from tests.provinces import site
from wrm_cli.bundle import bundle_files, read_bundle, updated_files
from wrm_cli.bundle.writing.province_update import comparable
from wrm_cli.domain.errors import InputError
from wrm_cli.domain.problem import State
from wrm_cli.domain.problem.province import Limits
from wrm_cli.domain.problem.sites import with_province


def changed(problem, **changes):
    return with_province(problem, replace(problem.province, **changes))


def two_periods_on(problem):
    def later(one):
        fire = one.fire
        growth = (sum(fire.perimeter_growth[:3]), *fire.perimeter_growth[3:])
        return replace(
            one,
            fire=replace(fire, perimeter_growth=growth, loss=fire.loss[2:]),
            limits={g: Limits(low[2:], high[2:]) for g, (low, high) in one.limits.items()},
            efficiency={name: values[2:] for name, values in one.efficiency.items()},
        )

    heli, *others = problem.resources
    heli = replace(heli, state=State(fire="Head", arrival_periods=1, periods_since_rest=2))
    moved = replace(problem, resources=(heli, *others))
    return changed(moved, sites=tuple(map(later, problem.province.sites)))


def update(folder, problem, periods=0):
    changes = updated_files(read_bundle(folder), problem, periods)
    written(folder, changes, {})
    assert comparable(read_bundle(folder).problem) == comparable(problem)
    return changes


@pytest.mark.parametrize("form", ["csv", "csv-es", "yaml", "xlsx"])
@pytest.mark.parametrize("burning", [True, False])
def test_every_form_reads_back(tmp_path, form, burning):
    problem = read_bundle(written(tmp_path / "a")).problem
    if not burning:
        fleet = tuple(replace(resource, state=State()) for resource in problem.resources)
        problem = changed(replace(problem, resources=fleet), sites=(), trips={})
    folder = written(tmp_path / "b", bundle_files(problem, form), {})
    again = read_bundle(folder)
    assert (again.problem, again.warnings) == (problem, ())
    assert set(again.named_files) == set(bundle_files(problem, form))


def test_nothing_is_rewritten_when_nothing_has_changed(tmp_path):
    assert update(written(tmp_path), read_bundle(tmp_path).problem) == {}


def test_a_new_fire_touches_only_the_list_its_table_and_its_trips(tmp_path):
    problem = read_bundle(written(tmp_path)).problem
    new = site("Oímbra", fire={"latitude": 41.88, "longitude": -7.47})
    trips = {**problem.province.trips, ("Toén", "Oímbra", ""): 3}
    changes = update(tmp_path, changed(problem, sites=(*problem.province.sites, new), trips=trips))
    assert sorted(changes) == ["fires.csv", "fires/Oímbra.csv", "travel.csv"]
    assert b"by the ridge" in changes["fires.csv"]
    assert b"60%" in changes["fires.csv"]
    assert b"# Timed in June" in changes["travel.csv"]


def test_moving_on_keeps_remarks_and_gives_each_sector_its_table(tmp_path):
    problem = two_periods_on(read_bundle(written(tmp_path)).problem)
    changes = update(tmp_path, problem, 2)
    assert changes.pop("fires/Maceda.csv") is None
    assert "resources.csv" not in changes
    assert b"wind turns" in changes["fires/Cualedro.csv"].splitlines()[2]
    assert b"# From the simulator" in changes["fires/Head.csv"]
    assert b"nMax" not in changes["fires/Flank.csv"]  # Its row still says that.
    assert b"share" not in changes["fires.csv"]
    assert changes["initial_state.csv"].startswith(b"Name,fire,A,CWP,CRP,CUP\n")


@pytest.mark.parametrize("form", ["csv-es", "yaml"])
def test_a_new_fire_and_the_old_ones_keep_the_bundles_form(tmp_path, form):
    problem = read_bundle(written(tmp_path / "a")).problem
    files = bundle_files(problem, form)
    changes = update(written(tmp_path / "b", files, {}), two_periods_on(problem), 2)
    assert changes.keys() <= files.keys()
    assert all((b";" in content) == (form == "csv-es") for content in changes.values())


def test_a_workbook_becomes_files(tmp_path):
    problem = read_bundle(written(tmp_path / "a")).problem
    folder = written(tmp_path / "b", bundle_files(problem, "xlsx"), {})
    changes = update(folder, two_periods_on(problem), 2)
    assert changes.pop("bundle.xlsx") is None
    assert changes.keys() == FILES.keys() - {"fires/Maceda.csv"} | {
        "fires/Head.csv",
        "fires/Flank.csv",
    }


def test_each_comment_of_one_yaml_file_goes_with_its_own_table(tmp_path):
    problem = read_bundle(written(tmp_path / "a")).problem
    files = bundle_files(problem, "yaml")
    text = files.pop("regulations.yaml")
    text += b"".join(f"{n[:-5]}:\n# On {n[:-5]}\n".encode() + rows for n, rows in files.items())
    changes = update(written(tmp_path / "b", {"bundle.yaml": text}, {}), two_periods_on(problem), 2)
    comments = {
        name: re.findall(r"# On (.*)", (new or b"").decode()) for name, new in changes.items()
    }
    own = {f"{name[:-5]}.csv": [name[:-5]] for name in files}
    assert comments == own | {"bundle.yaml": [], "regulations.yaml": []}


def test_the_last_fire_may_go(tmp_path):
    problem = read_bundle(written(tmp_path)).problem
    fleet = tuple(replace(resource, state=State()) for resource in problem.resources)
    changes = update(tmp_path, changed(replace(problem, resources=fleet), sites=(), trips={}))
    assert b"# Timed in June" in changes["travel.csv"]
    assert not any((tmp_path / "fires").iterdir())


@pytest.mark.parametrize("name", ["../up", "a\\b", "NUL", "com1.x", "end.", "x.csv"])
def test_no_name_leaves_the_folder_or_fails_on_windows(tmp_path, name):
    bundle = read_bundle(written(tmp_path))
    new = site(name, fire={"latitude": 42, "longitude": -7.5})
    problem = changed(bundle.problem, sites=(*bundle.problem.province.sites, new))
    for write in (bundle_files, lambda problem: updated_files(bundle, problem)):
        with pytest.raises(InputError, match="name of the fire's file"):
            write(problem)
