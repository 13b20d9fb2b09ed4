"""Notes, extra columns and comments stay with their rows through an advance."""

import pytest
from openpyxl import load_workbook
from openpyxl.comments import Comment

import wrm_cli
from tests.builders import fire, resource, schedule
from tests.bundle.folders import Folder
from tests.workflows.chains import report
from wrm_cli.bundle import bundle_files
from wrm_cli.bundle.writing import tabulate
from wrm_cli.domain.errors import WrmError

FLEET = "Name,G,BPR,P,C,TRP,WP,RP,UP\nheli,air,1,0,5,1,12,4,48\nplane,air,1,0,5,1,12,4,48\n"
STATE = """\
Morning roster
# from the duty officer
Name,notes,G,ITW,IOW,A,CWP,CRP,CUP,radio,notes
plane,"slow, but cheap",air,0,0,2,0,0,0,007,
# back from repair, on trial
Heli,,air,0,0,1,0,0,0,12,second
# end
"""
FIRE = """\
# run 4
Period,PER,NVC,notes,chill
1,9,100,crown fire,-1
# wind turns
2,1,100,,-2
3,1,100,road,-3
4,1,100,village,-4
"""


@pytest.fixture
def folder(tmp_path):
    tables = {"resources": FLEET, "initial_state": STATE, "fire": FIRE}
    return Folder(tmp_path / "fire").write(**tables, regulations="period_minutes: 10\n")


def advance(folder, periods, **options):
    actual = report(folder.path.parent, schedule(heli="t"))
    return wrm_cli.advance(folder.path, periods, actual=actual, **options)


@pytest.mark.parametrize("lengths", [[2], [1, 1]])
def test_csv_remarks_stay_with_their_resource_or_their_time(folder, lengths):
    for periods in lengths:
        advance(folder, periods)
    assert folder.text("fire") == (
        "# run 4\nPeriod,PER,NVC,notes,chill\n# wind turns\n1,11,100,road,-3\n2,1,100,village,-4\n"
    )
    title, comment, header, plane, between, heli, end = folder.text("initial_state").splitlines()
    assert [title, comment, between, end] == [STATE.splitlines()[n] for n in (0, 1, 4, 6)]
    assert header.endswith(",notes,G,radio,notes (2)")
    assert plane.startswith("plane,") and plane.endswith(',"slow, but cheap",air,007,')
    assert heli.startswith("heli,") and heli.endswith(",,air,12,second")


@pytest.mark.parametrize("separator", [";", "\t", "|"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_any_dialect_keeps_them(folder, separator, encoding):
    text = FIRE.replace(",", separator).replace("road", "vía, 2").replace("wind", "1, 2, 3: wind")
    folder.put({"fire.csv": text.replace("\n", "\r\n").encode(encoding)})
    advance(folder, 1)
    lines = folder.file("fire").read_text("utf-8-sig").splitlines()
    assert "# 1, 2, 3: wind turns" in lines[2] and "vía, 2" in lines[4]
    assert folder.problem().perimeter_growth == (10, 1, 1)


def test_notes_keep_their_time_under_a_new_forecast(folder, tmp_path):
    (tmp_path / "new.csv").write_text("Period,PER,NVC\n1,20,7\n2,2,7\n3,2,7\n")
    advance(folder, 2, forecast=tmp_path / "new.csv")
    assert folder.text("fire").endswith("1,20,7,road,-3\n2,2,7,village,-4\n3,2,7,,\n")


def test_a_simulators_rows_go_to_the_period_in_which_they_fall(folder):
    rows = "0,5,0,lit,1\n15,6,10,ridge,2\n20,7,20,road,3\n40,9,40,village,4\n"
    folder.write(fire="elapsed_minutes,total_perimeter,total_loss,notes,wind\n" + rows)
    advance(folder, 1)
    cells = [line.split(",")[3:] for line in folder.text("fire").splitlines()]
    assert cells == [["notes", "wind"], ["ridge; road", "3"], ["", ""], ["village", "4"]]


def test_a_cell_that_csv_cannot_hold_as_it_stands_is_put_on_one_line(folder):
    rows = '- {Period: 1, PER: 9, NVC: 1}\n- {Period: 2, PER: 1, NVC: 1, crews: "a\\n1,2,3"}\n'
    fleet = "- {Name: heli, G: air, BPR: 1, P: 0, C: 5, TRP: 1, WP: 12, RP: 4, UP: 48, "
    state = "ITW: 0, IOW: 0, A: 1, CWP: 0, CRP: 0, CUP: 0}\n"
    whole = f"period_minutes: 10\nresources:\n{fleet}{state}fire:\n{rows}"
    folder = Folder(folder.path.parent / "one").put({"bundle.yaml": whole.encode()})
    advance(folder, 1)
    assert folder.text("fire") == 'Period,PER,NVC,notes (crews)\n1,10,1,"a 1,2,3"\n'


def test_yaml_comments_stay_with_their_rows(folder):
    text = """\
# run 4
- {Period: 1, PER: 9, NVC: 100}  # passed
# wind turns
- Period: 2
  PER: 1  # a guess
  NVC: 100
  notes: "road #2"
- {Period: 3, PER: 1, NVC: 100, crew: north}
# end
"""
    folder.put({"fire.csv": None, "fire.yaml": text.encode()})
    advance(folder, 1)
    assert (folder.path / "fire.yaml").read_text().splitlines() == [
        "# run 4",
        "# wind turns",
        '- {Period: 1, PER: 10, NVC: 100, notes: "road #2"}  # a guess',
        "- {Period: 2, PER: 1, NVC: 100, crew: north}",
        "# end",
    ]


def test_comments_inside_a_list_of_limits_stay(folder):
    limits = "    nMax:\n    - 2  # dawn\n    # fuel\n    - 1\n    - 2\n    - 1  # dusk\n"
    folder.add("regulations", "groups:\n  air:\n" + limits)
    advance(folder, 1)
    assert folder.text("regulations").endswith("[1, 2, 1]  # dusk\n# dawn\n# fuel\n")


def test_one_yaml_file_gives_each_table_its_own_remarks(tmp_path):
    text = """\
period_minutes: 10  # as agreed
# the fleet
resources:
  - {Name: heli, G: air, BPR: 1, P: 0, C: 5, TRP: 1, WP: 12, RP: 4, UP: 48, base: Laza}
initial_state:
  - {Name: heli, ITW: 0, IOW: 0, A: 1, CWP: 0, CRP: 0, CUP: 0}  # refuelled
fire:
  - {Period: 1, PER: 9, NVC: 100}
  # wind turns
  - {Period: 2, PER: 1, NVC: 100}
"""
    folder = Folder(tmp_path / "fire").put({"bundle.yaml": text.encode()})
    advance(folder, 1)
    assert folder.text("regulations").startswith("# as agreed\n")
    assert folder.text("resources").startswith("# the fleet\n")
    assert folder.text("resources").endswith(",Laza\n")
    assert folder.text("initial_state").endswith(",refuelled\n")
    assert folder.text("fire") == "Period,PER,NVC\n# wind turns\n1,10,100\n"


def test_a_workbook_keeps_its_extra_cells_and_the_comments_on_cells(tmp_path):
    folder = Folder(tmp_path / "fire").put(bundle_files(fire(resource("heli")), "xlsx"))
    book = load_workbook(folder.path / "bundle.xlsx")
    book["resources"]["J1"], book["resources"]["J2"] = "base", "Laza"
    book["initial_state"]["D2"].comment = Comment("ask\nthe pilot", "")
    book["fire"]["D1"], book["fire"]["D3"] = "chill", -2.5
    book["regulations"]["C1"], book["regulations"]["C2"] = "why", "as agreed"
    book["groups"]["D1"], book["groups"]["D2"] = "notes", "few pilots"
    book.save(folder.path / "bundle.xlsx")
    advance(folder, 1)
    assert folder.text("resources").endswith(",Laza\n")
    assert folder.text("initial_state").endswith(",ask the pilot\n")
    assert folder.text("fire").splitlines()[1] == "1,3,100,-2.5"
    kept = "# period_minutes: as agreed\n# g, notes: few pilots\n"
    assert folder.text("regulations").startswith(kept)


def test_a_table_of_groups_is_left_as_it_is(folder):
    groups = "G,nMin,nMax,notes\nair,0,2,few pilots\n"
    advance(folder.write(groups=groups), 1)
    assert folder.text("groups") == groups


def test_nothing_changes_if_the_files_would_not_read_back_as_meant(folder, monkeypatch):
    honest = tabulate.fire_columns
    monkeypatch.setattr(tabulate, "fire_columns", lambda *a: honest(*a) | {"NVC": [1, 1, 1]})
    before = {path: path.read_bytes() for path in folder.path.iterdir()}
    with pytest.raises(WrmError, match="nothing was changed: it would read back differently"):
        advance(folder, 1)
    assert {path: path.read_bytes() for path in folder.path.iterdir()} == before


def test_a_row_of_units_is_not_carried_but_titles_and_comments_are(folder):
    rows = "Roster\nName,ITW,IOW,A,CWP,CRP,CUP\n,,,min,min,min,min\n# first out\n"
    advance(folder.write(initial_state=rows + "heli,0,0,30,0,0,0\nplane,0,0,20,0,0,0\n"), 1)
    title, header, comment, *_ = folder.text("initial_state").splitlines()
    assert (title, header[:5], comment) == ("Roster", "Name,", "# first out")
    assert "min" not in folder.text("initial_state")
    assert folder.problem().by_name["plane"].state.arrival_periods == 2
