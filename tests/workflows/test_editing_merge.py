"""Carrying edits over to files that have changed: nothing is lost unless it is named."""

import random
from dataclasses import replace

import pytest

from tests import builders
from tests.workflows.test_editing import FILES, FIRE, FLEET, GROUPS, RULES, STATE, put, write
from wrm_cli.bundle import bundle_files, read_bundle
from wrm_cli.bundle.formats.files import File
from wrm_cli.workflows.advance import Request, advance
from wrm_cli.workflows.editing import Draft, Line, Sheet, paste
from wrm_cli.workflows.editing.merging import merge

TITLES = {
    FLEET: ["Name", "BPR", "C", "TRP", "pilot"],
    STATE: ["Name", "A", "CWP", "CUP", "notes"],
    FIRE: ["Period", "PER", "NVC", "nMax.air", "EF.heli"],
    GROUPS: ["G", "nMin", "nMax", "WP", "hours"],
    RULES: ["setting", "value"],
}


def edited(table, titles, dice):
    """A table is a dictionary of rows, each a dictionary of its filled cells."""
    table = {name: dict(cells) for name, cells in table.items()}
    for _ in range(dice.randrange(7)):
        name, title, what = str(dice.randint(1, 6)), dice.choice(titles), dice.random()
        if what < 0.2:
            table.pop(name, None)
        elif what < 0.3:
            table.get(name, {}).pop(title, None)
        elif what < 0.35:
            for cells in table.values():
                cells.pop(title, None)
        else:
            table.setdefault(name, {})[title] = dice.choice("789")
    return {name: cells for name, cells in table.items() if cells}


def sheet_of(role, table, dice):
    """In any order of rows and columns, with or without its blank columns."""
    label, *titles = TITLES[role]
    if role is not RULES:
        titles = [
            t for t in titles if any(t in row for row in table.values()) or dice.random() < 0.5
        ]
        dice.shuffle(titles)
    rows = [Line([name, *(row.get(t, "") for t in titles)]) for name, row in table.items()]
    dice.shuffle(rows)
    return Sheet(role, [label, *titles], rows)


@pytest.mark.parametrize("role", TITLES)
def test_for_any_edits_on_both_sides_a_change_is_kept_or_its_clash_is_named(role):
    dice, titles, named = random.Random(18), TITLES[role][1:], 0
    for _ in range(400):
        base = edited({n: dict.fromkeys(titles[:3], "7") for n in "1234"}, titles, dice)
        mine, theirs = edited(base, titles, dice), edited(base, titles, dice)
        sheet, clashes = merge(*(sheet_of(role, table, dice) for table in (base, mine, theirs)))
        merged = {
            row.cells[0]: dict(zip(sheet.titles, row.cells, strict=True)) for row in sheet.rows
        }
        assert len(merged) == len(sheet.rows)
        places = {(clash.row, clash.column) for clash in clashes}
        named += len(places)
        for name in "123456":
            was, own, new, got = (table.get(name, {}) for table in (base, mine, theirs, merged))
            if was and not (own and new):
                # Removed on one side. It clashes if the other side wrote in it.
                wrote = (own or new).items() - was.items()
                assert (name, "") in places or not (wrote or got)
                assert (name, "") not in places or (own or new) not in ({}, was)
                assert not wrote or {t: got[t] for t in titles if got.get(t)} == own
                continue
            for title in titles:
                changes = {side.get(title, "") for side in (own, new)} - {was.get(title, "")}
                assert ((name, title) in places) == (len(changes) == 2)
                right = (
                    own.get(title, "") if len(changes) == 2 else [*changes, was.get(title, "")][0]
                )
                assert got.get(title, "") == right
    assert named > 40


@pytest.fixture
def mine(tmp_path):
    return Draft(write(tmp_path, FILES))


def carried(mine, name, old, new):
    """The problem once the edits are carried over a change on disk, which must not clash."""
    mine.record()
    write(mine.folder, {name: FILES[name].replace(old, new)})
    merged, clashes = Draft(mine.folder).with_edits_of(mine)
    assert clashes == []
    merged.save()
    return read_bundle(mine.folder).problem


def costs(mine):
    problem = carried(mine, "resources.csv", "0.1,0,10", "0.1,0,15")
    return {resource.name: resource.period_cost for resource in problem.resources}


def test_a_fleet_replaced_from_a_file_is_merged_by_name(mine):
    new = FILES["resources.csv"].replace("0,100", "0,111").replace("Name,group", "resource,G")
    mine.take(FLEET, File(mine.folder / "new.csv", new.encode()))
    assert costs(mine) == {"heli": 111, "crew": 15}
    assert "# the ground\ncrew" in (mine.folder / "resources.csv").read_text()


def test_a_row_that_is_removed_and_added_again_stays(mine):
    mine.sheets[FLEET].remove_rows([0])
    mine.record()
    paste(mine.sheets[FLEET], "heli\tair\t0.5\t0\t111\t1\t12\t4\t48\n", 1, 0)
    assert costs(mine) == {"heli": 111, "crew": 15}


def test_a_new_first_row_takes_nobodys_change(mine):
    rows = [["van", "ground", "1", "0", "5", "1", "48", "0", "48"]]
    rows += [row.cells for row in mine.sheets[FLEET].rows]
    paste(mine.sheets[FLEET], "\n".join(map("\t".join, rows)), 0, 0)
    assert costs(mine) == {"van": 5, "heli": 100, "crew": 15}


def test_a_renamed_row_takes_the_change_made_to_its_old_name(mine):
    put(mine, FLEET, "crew", "Name", "squad")
    assert costs(mine) == {"heli": 100, "squad": 15}


def test_each_side_keeps_its_period_of_the_forecast(mine):
    put(mine, FIRE, "2", "NVC", "22")
    assert carried(mine, "fire.csv", "3,0.1,10", "3,0.1,33").loss == (100, 22, 33)


def test_each_side_keeps_its_setting_and_its_limit(mine):
    put(mine, RULES, "shortfall_penalty", "value", "5")
    put(mine, GROUPS, "ground", "nMax", "4")
    problem = carried(mine, "regulations.yaml", "0}\ncurrency:", "1}\ncurrency: USD")
    ground = problem.groups[1]
    assert (problem.shortfall_penalty, problem.currency) == (5, "USD")
    assert (ground.minimum[0], ground.maximum[0]) == (1, 4)


def test_a_value_keeps_its_unit_when_the_other_side_changes_the_heading(mine):
    put(mine, FIRE, "1", "notes", "windy")
    paste(mine.sheets[FIRE], "Period\tPER (m)\n1\t2000\n2\t100\n3\t100\n", 0, 0)
    put(mine, GROUPS, "air", "nMax", "2")
    problem = carried(mine, "fire.csv", "3,0.1,10\n", "3,0.1,10\n4,0.5,10\n")
    assert problem.perimeter_growth == (2, 0.1, 0.1, 0.5)


def test_edits_to_the_forecast_follow_a_fire_that_has_moved_on(tmp_path):
    problem = replace(builders.fire(builders.resource(), periods=6), loss=(60, 50, 40, 30, 20, 10))
    mine = Draft(write(tmp_path, bundle_files(problem)))
    put(mine, FIRE, "2", "NVC", "55")
    put(mine, FIRE, "5", "NVC", "25")
    (tmp_path / "actual.csv").write_text("resource,period,activity\n")
    advance(tmp_path, Request(periods=2, actual=tmp_path / "actual.csv"))
    merged, clashes = Draft(tmp_path).with_edits_of(mine)
    assert [(clash.role, clash.row) for clash in clashes] == [(FIRE, "2")]
    merged.save()
    assert read_bundle(tmp_path).problem.loss[1:] == (30, 25, 10)
