"""Editing a bundle's cells: what is written, what is kept, and where findings are placed."""

import codecs
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from wrm_cli.bundle import read_bundle
from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.writing.starter import starter_files
from wrm_cli.domain.errors import BusyError
from wrm_cli.workflows.editing import ChangedError, Draft
from wrm_cli.workflows.store import hold

FLEET, STATE, FIRE, RULES, GROUPS, *_ = Role
FILES = {
    "resources.csv": (
        "Our fleet, August\n# checked by radio\nName,group,BPR,P,C,TRP,WP,RP,UP,pilot,notes\n"
        'heli,air,0.5,0,100,1,12,4,48,Ana,"new, fast"\n# the ground\n'
        "crew,ground,0.1,0,10,1,48,0,48,,\n# the end\n"
    ),
    "initial_state.yaml": (
        "# at noon\n- {Name: heli, ITW: 0, IOW: 0, A: 2, CWP: 0, CRP: 0, CUP: 0}  # refuelled\n"
        "- Name: crew\n  ITW: 1  # on foot\n  IOW: 0\n  A: 0\n  CWP: 0\n  CRP: 0\n  CUP: 0\n"
        "  notes: 'van #3'\n"
    ),
    "fire.csv": "Period,PER,NVC\n1,2,100\n2,0.1,10\n3,0.1,10\n",
    "regulations.yaml": (
        "# the circular\nperiod_minutes: 10  # fixed\ngroups:\n  # flying\n  air:\n    nMin: 1\n"
        "    nMax: [1, 1, 2]  # smoke\n  ground: {nMin: 0}\ncurrency:\n"
    ),
}


def write(folder, files):
    for name, content in files.items():
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


@pytest.fixture
def fire(tmp_path):
    return write(tmp_path, FILES)


def put(draft, role, name, title, text):
    sheet = draft.sheets[role]
    column = sheet.column(title)
    sheet.row_for(name).cells[column] = text


def errors(draft):
    """Each by its sheet, the label of its row, and its column's title."""
    return [
        (m.role, sheet.rows[m.row].cells[0], sheet.titles[m.column])
        for m in draft.marks()
        if m.is_error and (sheet := draft.sheets[m.role])
    ]


def test_an_untouched_draft_writes_nothing(fire):
    draft = Draft(fire)
    draft.sheets[FLEET].add_row()
    assert (draft.changed, draft.files()) == ([], {})


def test_a_csv_table_changes_only_in_the_cell_that_was_edited(fire):
    draft = Draft(fire)
    put(draft, FLEET, "crew", "C", "12")
    edited = FILES["resources.csv"].replace("0,10,1", "0,12,1")
    assert draft.files() == {"resources.csv": edited.encode()}


def test_excels_separator_line_ends_and_accents_stay(fire):
    old = "sep=;\r\nPeriod;PER;NVC;notes\r\n1;2,5;100;pinar quemado ñ\r\n"
    draft = Draft(write(fire, {"fire.csv": old.encode("cp1252")}))
    put(draft, FIRE, "1", "PER", "3,5")
    assert draft.files()["fire.csv"] == codecs.BOM_UTF8 + old.replace("2,5", "3,5").encode()


def test_yaml_keeps_its_comments_beside_what_they_were_about(fire):
    before, draft = read_bundle(fire).problem, Draft(fire)
    put(draft, STATE, "heli", "A", "3")
    put(draft, GROUPS, "ground", "nMax", "[2, 3, 4]")
    put(draft, RULES, "start", "value", "2026-08-14 15:20")
    draft.save()
    assert (fire / "regulations.yaml").read_text() == (
        "# the circular\nperiod_minutes: 10  # fixed\ngroups:\n  # flying\n"
        "  air: {nMin: 1, nMax: [1, 1, 2]}  # smoke\n  ground: {nMin: 0, nMax: [2, 3, 4]}\n"
        "currency: none\nstart: 2026-08-14 15:20\n"
    )
    top, heli, crew = (fire / "initial_state.yaml").read_text().splitlines()
    assert (top, heli[-11:]) == ("# at noon", "# refuelled")
    assert crew.endswith('notes: "van #3"}  # on foot')
    after = read_bundle(fire).problem
    assert (after.by_name["heli"].state.arrival_periods, after.groups[1].maximum) == (3, (2, 3, 4))
    assert (after.by_name["crew"], after.currency) == (before.by_name["crew"], "")


def test_the_operational_settings_are_offered_and_outlive_other_edits(fire):
    draft = Draft(fire)
    settings = {"rules": "operational", "safety_margin": "30%", "start": "2026-08-14 15:20"}
    settings |= {"latitude": "42.9", "longitude": "-8.5", "lookahead_hours": "12"}
    day = {"hours": "07:30-21:30", "daily_rest_minutes": "600", "max_span": "12 h"}
    for name, text in settings.items():
        draft.sheets[RULES].named(name).cells[1] = text
    for title, text in day.items():
        draft.sheets[GROUPS].named("air").cells[draft.sheets[GROUPS].find(title)] = text
    draft.save()
    draft = Draft(fire)
    put(draft, GROUPS, "ground", "hours", "daylight")
    draft.save()
    problem = read_bundle(fire).problem
    air, ground = problem.groups
    assert (problem.rules, problem.safety_margin, problem.longitude) == ("operational", 0.3, -8.5)
    assert (air.hours, air.daily_rest_minutes, air.max_span_minutes) == ((450, 1290), 600, 720)
    assert (ground.hours, problem.lookahead_hours) == ("daylight", 12)


@pytest.mark.parametrize("form", ["csv", "csv-es", "yaml", "xlsx"])
def test_one_edit_changes_one_figure_in_every_form(tmp_path, form):
    files = starter_files(form)
    before, draft = read_bundle(write(tmp_path, files)).problem, Draft(tmp_path)
    put(draft, FLEET, "heli2", "P", "77")
    draft.save()
    fleet = tuple(replace(r, fixed_cost=77) if r.name == "heli2" else r for r in before.resources)
    assert read_bundle(tmp_path).problem == replace(before, resources=fleet)
    told = "".join(path.read_text() for path in tmp_path.glob("*.*"))
    assert "One row for each aircraft" in told and "nMin and nMax: how many" in told
    kept = [path.read_bytes() for path in tmp_path.glob("history/originals/*")]
    assert kept == ([files["bundle.xlsx"]] if form == "xlsx" else [])


def test_a_bundle_in_one_yaml_file_becomes_four_with_its_comments(tmp_path):
    files = {name[:-5]: text.decode() for name, text in starter_files("yaml").items()}
    whole = files.pop("regulations") + "".join(f"{name}:\n{text}" for name, text in files.items())
    before, draft = read_bundle(write(tmp_path, {"all.yaml": whole})).problem, Draft(tmp_path)
    put(draft, RULES, "shortfall_penalty", "value", "5")
    draft.save()
    assert read_bundle(tmp_path).problem == replace(before, shortfall_penalty=5)
    assert "One row for each" in "".join(path.read_text() for path in tmp_path.glob("*.*"))


def test_the_r_layout_keeps_its_units_when_it_gains_regulations(tmp_path):
    fleet = (
        "Name;G;BPR;P;C;TRP;WP;RP;UP;ITW;IOW;A;CWP;CRP;CUP\nh;a;2,7;0;60;10;120;40;480;0;0;0;0;0;0"
    )
    write(tmp_path, {"Aeronaves.csv": fleet, "Incendio1.csv": "Period;PER;NVC\n1;0,5;10\n"})
    before, draft = read_bundle(tmp_path).problem, Draft(tmp_path)
    assert STATE not in draft.sheets
    put(draft, RULES, "shortfall_penalty", "value", "5")
    draft.save()
    assert read_bundle(tmp_path).problem == replace(before, shortfall_penalty=5)


def test_every_error_is_at_its_cell_whatever_lies_between_the_rows(fire):
    draft = Draft(fire)
    draft.sheets[FLEET].rows.insert(1, draft.sheets[FLEET].add_row())
    draft.sheets[FLEET].rows.pop()
    cells = [
        (FLEET, "heli", "C"),
        (FLEET, "crew", "C"),
        (STATE, "crew", "CUP"),
        (FIRE, "3", "NVC"),
        (RULES, "shortfall_penalty", "value"),
        (GROUPS, "ground", "nMin"),
    ]
    for cell in cells:
        put(draft, *cell, "lots")
    assert sorted(errors(draft)) == sorted(cells)
    draft.save()
    assert sorted(errors(Draft(fire))) == sorted(cells)


@pytest.mark.parametrize(
    "text", ["a: b", "x}, nMin: 9, y: {", "[1] # c", "=1+1", "a\nb", "'", "*a"]
)
def test_whatever_is_typed_is_read_back_as_one_cell(fire, text):
    draft = Draft(fire)
    cells = [(FLEET, "heli", "pilot"), (STATE, "heli", "notes"), (GROUPS, "air", "nMin")]
    for cell in cells:
        put(draft, *cell, text)
    draft.save()
    for role, name, title in cells:
        sheet = Draft(fire).sheets[role]
        assert sheet.named(name).cells[sheet.find(title)] == text


def test_a_misspelled_heading_can_be_renamed_and_a_column_removed(fire):
    write(fire, {"resources.csv": FILES["resources.csv"].replace("BPR", "BRP")})
    draft = Draft(fire)
    sheet = draft.sheets[FLEET]
    assert (FLEET, None, 2) in [mark[2:] for mark in draft.marks() if mark.is_error]
    sheet.rename(2, "BPR")
    assert draft.files() == {"resources.csv": FILES["resources.csv"].encode()}
    sheet.rename(sheet.find("pilot"), "")
    assert b"Ana" not in draft.files()["resources.csv"] and not draft.marks()


def test_a_table_that_cannot_be_read_is_put_aside_when_it_is_replaced(fire):
    write(fire, {"initial_state.yaml": "- {Name: [\n"})
    draft = Draft(fire)
    assert any("not valid YAML" in mark.finding.message for mark in draft.marks())
    draft.take(STATE, File(fire / "x.yaml", FILES["initial_state.yaml"].encode()))
    draft.save()
    assert read_bundle(fire).problem.by_name["crew"].state.on_this_fire
    assert (fire / "history/originals/1-initial_state.yaml").read_text() == "- {Name: [\n"


def test_replacing_a_table_names_the_columns_that_go_with_it(fire):
    draft = Draft(fire)
    put(draft, FIRE, "2", "nMax.air", "0")
    (warning,) = draft.take(FIRE, File(fire / "new.csv", FILES["fire.csv"].encode()))
    assert "has no nMax.air, unlike" in warning.message


def test_edits_on_both_sides_are_never_lost_silently(fire):
    mine = Draft(fire)
    put(mine, FLEET, "heli", "C", "111")
    put(mine, FLEET, "crew", "P", "5")
    theirs = FILES["resources.csv"].replace("0.5,0,100", "0.7,0,222")
    write(fire, {"resources.csv": theirs})
    with pytest.raises(ChangedError):
        mine.save()
    assert (fire / "resources.csv").read_text() == theirs
    merged, clashes = Draft(fire).with_edits_of(mine)
    assert clashes == [(FLEET, "heli", "C", "your 111 replaces 222")]
    merged.save()
    heli, crew = read_bundle(fire).problem.resources
    assert (heli.line_rate, heli.period_cost, crew.fixed_cost) == (0.7, 111, 5)


def test_a_save_waits_for_no_other_run(fire):
    draft = Draft(fire)
    put(draft, FLEET, "heli", "C", "1")
    with hold(fire), ThreadPoolExecutor() as other, pytest.raises(BusyError):
        other.submit(draft.save).result()


def test_another_fire_takes_the_fleet_and_the_limits_but_not_its_time_or_place(
    fire, tmp_path_factory
):
    source, new = Draft(fire), Draft(tmp_path_factory.mktemp("new"))
    for name, text in {"start": "2026-08-14 15:20", "latitude": "42", "longitude": "-8"}.items():
        put(source, RULES, name, "value", text)
    source.save()
    new.take_fleet(fire)
    files = new.files()
    assert sorted(files) == ["regulations.yaml", "resources.csv"]
    assert b"Ana" in files["resources.csv"]
    assert files["regulations.yaml"].decode().splitlines() == [
        "period_minutes: 10",
        "groups:",
        "  air: {nMin: 1}",
        "  ground: {nMin: 0}",
        "currency: none",
    ]


def edit(draft, *cell):
    put(draft, *cell)
    return draft.record()


def states(draft):
    return {row.cells[0]: row.cells[1:4] for row in draft.sheets[STATE].filled().rows}


def test_a_renamed_resource_keeps_its_state_even_by_way_of_a_blank_or_taken_name(fire):
    draft = Draft(fire)
    edit(draft, FIRE, "1", "EF.crew", "0.5")
    row = draft.sheets[FLEET].named("crew")
    for name in ("", "heli", "squad"):
        row.cells[0] = name
        assert draft.record() == []
    draft.save()
    squad = read_bundle(fire).problem.by_name["squad"]
    assert (squad.state.on_this_fire, squad.efficiency[0]) == (True, 0.5)


def test_a_removed_resource_takes_its_state_along_and_brings_it_back(fire):
    draft = Draft(fire)
    before = states(draft)
    draft.sheets[FLEET].remove_rows([1])
    draft.record()
    assert list(states(draft)) == ["heli"] and not errors(draft)
    assert edit(draft, FLEET, "crew", "G", "ground") == []
    assert states(draft) == before


def test_a_new_resource_is_said_to_be_at_base_a_trip_away(fire):
    draft = Draft(fire)
    (note,) = edit(draft, FLEET, "van", "G", "ground")
    assert "at base and rested: van" in note
    edit(draft, FLEET, "van", "TRP", "3")
    assert states(draft)["van"] == ["0", "0", "3"]
    edit(draft, STATE, "van", "A", "9")
    edit(draft, FLEET, "van", "TRP", "4")
    assert states(draft)["van"] == ["0", "0", "9"]


def test_undo_takes_back_one_edit_in_every_table_that_it_reached(fire):
    draft = Draft(fire)
    edit(draft, STATE, "crew", "CUP", "5")
    first = draft.files()
    draft.take(FLEET, File(fire / "new.csv", b"Name,G,BPR,P,C,TRP\nvan,ground,1,0,1,2\n"))
    draft.record()
    assert list(states(draft)) == ["van"]
    assert draft.steps.undo() == [FLEET, STATE] and draft.files() == first
    assert draft.steps.undo() == [STATE] and draft.files() == {}
    assert draft.steps.undo() == []


def test_a_finding_counts_the_grids_rows_and_not_the_files_lines(fire):
    draft = Draft(fire)
    draft.sheets[FLEET].rows[1].cells[0] = "heli"
    mark = next(mark for mark in draft.marks() if mark.role is FLEET)
    assert (mark.row, mark.column) == (1, 0) and mark.finding.message.endswith("on row 1")


@pytest.mark.parametrize(
    ("role", "name", "title", "text", "is_error"),
    [
        (STATE, "heli1", "CWP", "90", False),
        (RULES, "daily_rest_minutes", "value", "10", False),
        (GROUPS, "aircraft", "daily_rest_minutes", "10", False),
        (GROUPS, "engine", "WP", "30", False),
        (GROUPS, "", "nMin", "1", True),
        (GROUPS, "aircraft", "hours", "daylight", True),
    ],
)
def test_a_suspect_value_is_marked_at_its_cell(tmp_path, role, name, title, text, is_error):
    draft = Draft(write(tmp_path, starter_files("csv")))
    put(draft, role, name, title, text)
    sheet = draft.sheets[role]
    cell = sheet.rows.index(sheet.named(name)), sheet.find(title) if name else None
    assert {mark[1:] for mark in draft.marks()} == {(is_error, role, *cell)}
