"""A province's tables as sheets: what follows an edit, what is saved, and what a merge keeps."""

from pathlib import Path

import pytest

from wrm_cli.bundle import read_bundle
from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.writing.province_starter import province_files
from wrm_cli.bundle.writing.starter import starter_file
from wrm_cli.domain.errors import InputError
from wrm_cli.workflows.editing import ChangedError, Draft, TableOf, paste
from wrm_cli.workflows.editing.uploads import bundle_of
from wrm_cli.workflows.store import commit

TABLE = "Period,PER,NVC\n1,1.2,300\n" + "".join(f"{t},0.0{t % 3 + 1},90\n" for t in range(2, 13))
FILES = {
    name: text.encode()
    for name, text in {
        "bases.csv": "Name,latitude,longitude\nToén,42.315,-7.954\nXinzo,42.063,-7.725\n",
        "fires.csv": "Name,latitude,longitude\nMaceda,42.27,-7.65\nLobios,41.9,-8.08\n",
        "fires/Maceda.csv": "# From the lookout\n" + TABLE,
        "fires/Lobios.csv": TABLE,
        "travel.csv": "from,to,travel\nToén,Maceda,1\n",
        "resources.csv": "Name,G,BPR,P,C,base,speed,WP,RP,UP\n"
        "heli,aircraft,0.45,0,400,Toén,200,12,4,48\ncrew,brigade,0.3,0,25,Xinzo,50,48,0,48\n",
        "initial_state.csv": "Name,fire,CWP,CUP\ncrew,Maceda,3,3\n",
        "regulations.yaml": "period_minutes: 10\nstart: 2026-08-14 15:20\nlookahead_hours: 0\n"
        "containment: confirmed\nloss_per_hectare: 900\n",
    }.items()
}
MACEDA = TableOf("Maceda")


@pytest.fixture
def folder(tmp_path):
    commit(tmp_path, FILES)
    return tmp_path


def put(draft, part, row, title, text):
    sheet = draft.sheets[part]
    sheet.rows[row].cells[sheet.column(title)] = text
    return draft.record()


def errors(draft):
    return [(m.role, m.row, m.finding.code) for m in draft.marks() if m.is_error]


def fires(folder):
    return read_bundle(folder).problem.province.by_name


def test_only_the_edited_table_is_written_and_an_error_is_at_its_cell(folder):
    draft = Draft(folder)
    assert (draft.changed, errors(draft), [*draft.fire_tables()]) == ([], [], ["Maceda", "Lobios"])
    put(draft, MACEDA, 2, "PER", "x")
    put(draft, Role.BASES, 1, "latitude", "142")
    assert {error[:2] for error in errors(draft)} == {(MACEDA, 2), (Role.BASES, 1)}
    draft.steps.undo()
    put(draft, MACEDA, 2, "PER", "0.5")
    assert [*draft.files()] == ["fires/Maceda.csv"]
    draft.save()
    assert fires(folder)["Maceda"].fire.perimeter_growth[2] == 0.5
    assert (folder / "fires/Maceda.csv").read_text().startswith("# From the lookout\n")


def test_the_other_tables_follow_a_renamed_fire_and_base(folder):
    draft = Draft(folder)
    put(draft, Role.FIRES, 0, "Name", "../out")
    assert all(name.count("/") == 0 for name in draft.files())
    put(draft, Role.FIRES, 0, "Name", "Baldrei")
    put(draft, Role.BASES, 0, "Name", "Ourense")
    assert errors(draft) == []
    draft.save()
    problem = read_bundle(folder).problem
    assert problem.province.trips == {("Ourense", "Baldrei", ""): 1}
    assert (problem.resources[0].base, problem.resources[1].state.fire) == ("Ourense", "Baldrei")
    assert (folder / "fires/Baldrei.csv").read_bytes() == FILES["fires/Maceda.csv"]
    assert not (folder / "fires/Maceda.csv").exists()


def test_a_removed_fire_has_its_table_put_aside_and_undo_brings_it_back(folder):
    draft = Draft(folder)
    draft.sheets[Role.FIRES].remove_rows([1])
    assert "The table of Lobios goes too" in draft.record()[0]
    gone = draft.copy()
    draft.steps.undo()
    assert draft.changed == []
    gone.save()
    assert [*fires(folder)] == ["Maceda"]
    assert [path.read_text() for path in folder.glob("history/originals/**/Lobios.csv")] == [TABLE]


def test_edits_are_carried_over_changes_to_the_same_and_other_tables(folder):
    mine = Draft(folder)
    put(mine, MACEDA, 1, "NVC", "95")
    put(mine, MACEDA, 2, "NVC", "96")
    put(mine, Role.FIRES, 1, "Name", "Xurés")
    paste(mine.sheets[Role.FIRES], "Name\tlatitude\tlongitude\nVerín\t41.94\t-7.44", 0, 0)
    paste(mine.sheets[Role.TRAVEL], "from\tto\ttravel\nMaceda\tToén\t2", 0, 0)
    mine.record()
    paste(mine.sheets[mine.fire_tables()["Verín"]], TABLE, 0, 0)
    mine.record()
    theirs = {
        "fires/Maceda.csv": FILES["fires/Maceda.csv"].replace(b"3,0.01,90", b"3,0.07,80"),
        "fires/Lobios.csv": TABLE.replace("1.2", "2.5").encode(),
        "travel.csv": "from,to,G,travel\nToén,Maceda,,1\nXinzo,Maceda,brigade,4\n".encode(),
    }
    commit(folder, theirs)
    with pytest.raises(ChangedError):
        mine.save()
    merged, clashes = Draft(folder).with_edits_of(mine)
    assert [clash[:3] for clash in clashes] == [(MACEDA, "3", "NVC")]
    merged.save()
    province = read_bundle(folder).problem.province
    maceda, xures, verin = (site.fire for site in province.sites)
    assert [*province.by_name] == ["Maceda", "Xurés", "Verín"]
    assert (maceda.loss[1:3], maceda.perimeter_growth[2]) == ((95, 96), 0.07)
    assert (xures.perimeter[0], verin.perimeter[0]) == (2.5, 1.2)
    assert sorted(province.trips.values()) == [2, 4]


def test_a_workbook_becomes_tables_with_a_file_for_each_fire(tmp_path):
    (tmp_path / "bundle.xlsx").write_bytes(starter_file(True, None, None, province_files))
    before, draft = read_bundle(tmp_path).problem, Draft(tmp_path)
    paste(draft.sheets[Role.FIRES], "Name\tlatitude\tlongitude\nVerín\t41.94\t-7.44", 0, 0)
    draft.record()
    paste(draft.sheets[draft.fire_tables()["Verín"]], TABLE, 0, 0)
    draft.save()
    after = read_bundle(tmp_path).problem
    assert (after.resources, after.province.bases) == (before.resources, before.province.bases)
    assert (tmp_path / "fires/Verín.csv").read_text() == TABLE


def test_uploads_go_by_their_names_and_a_fleet_can_start_another_province(folder, tmp_path_factory):
    uploads = [File(Path(Path(name).name), content) for name, content in FILES.items()]
    assert bundle_of(uploads, folder) == FILES
    with pytest.raises(InputError, match="maceda"):
        bundle_of([*uploads, File(Path("maceda.txt"), TABLE.encode())], folder)
    draft = Draft(other := tmp_path_factory.mktemp("other"))
    draft.take_fleet(folder)
    draft.save()
    problem = read_bundle(other).problem
    assert ([*problem.province.bases], problem.province.sites) == (["Toén", "Xinzo"], ())
