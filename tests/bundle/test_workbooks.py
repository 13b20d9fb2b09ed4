"""A workbook is read as its author sees it."""

import io
import re
import zipfile
from datetime import date, datetime, time, timedelta

import pytest
from openpyxl import load_workbook
from openpyxl.styles import Font
from openpyxl.utils.datetime import MAC_EPOCH

from tests.bundle.folders import Folder
from wrm_cli.bundle import bundle_files


class Book:
    """A bundle as one workbook, to edit by cell and then as XML."""

    def __init__(self, folder):
        self.clean = folder.problem()
        self.book = load_workbook(io.BytesIO(bundle_files(self.clean, "xlsx")["bundle.xlsx"]))
        self.folder = Folder(folder.path.parent / "book")

    def __getitem__(self, sheet):
        return self.book[sheet]

    def put(self, sheet, cell, value, form=None):
        self[sheet][cell] = value
        if form:
            self[sheet][cell].number_format = form
        return self

    def saved(self, *rewrites):
        plain = io.BytesIO()
        self.book.save(plain)
        with (
            zipfile.ZipFile(plain) as old,
            zipfile.ZipFile(self.folder.path / "bundle.xlsx", "w") as new,
        ):
            for name in old.namelist():
                xml = old.read(name).decode()
                for pattern, replacement in rewrites:
                    xml = re.sub(pattern, replacement, xml)
                new.writestr(name, xml)
        return self.folder


@pytest.mark.parametrize("epoch", [None, MAC_EPOCH])
def test_numbers_dates_and_times(tiny, epoch):
    book = Book(tiny).put("fire", "C2", 2.125).put("resources", "I2", 1.25, "h:mm")
    book.book.epoch = epoch or book.book.epoch
    book["regulations"].append(["start", datetime(2026, 2, 1, 15, 20)])
    book["fire"].title = "Hoja1"
    book.put("initial_state", "H1", "available_until").put("initial_state", "H2", time(16))
    problem = book.saved().problem()
    (heli,) = problem.resources
    assert (problem.start, problem.loss[0]) == (datetime(2026, 2, 1, 15, 20), 2.125)
    assert (heli.state.available_until, heli.max_daily_periods) == (4, 180)


def test_a_unit_that_the_format_shows_counts(tiny):
    book = Book(tiny).put("resources", "C2", 3, '0.0 "km/h"').put("resources", "F2", time(0, 10))
    book.put("resources", "E2", 480, "#,##0.00\\ [$€-C0A];[Red]-#,##0.00\\ [$€-C0A]")
    book.put("resources", "G2", 2, "0\\ \\h").put("resources", "H2", 40, '0" min"')
    book.put("resources", "I2", timedelta(hours=8)).put("fire", "B2", 2500, '#,##0 "m"')
    book.put("fire", "C2", 900, '"$"#,##0_);("$"#,##0)').put("fire", "C3", 100, '0.0,"k€"')
    assert book.saved().problem() == book.clean


def test_a_percentage_is_a_share_and_nothing_else(tiny):
    book = Book(tiny).put("fire", "D1", "EF.heli (%)").put("fire", "D2", 0.9, "0%")
    book.put("fire", "D3", 50).put("fire", "D4", 1, "0.0%")
    assert book.saved().problem().resources[0].efficiency == (0.9, 0.5, 1)
    assert "is a percentage" in book.put("resources", "C2", 0.5, "0%").saved().error()


def test_settings_and_groups_may_have_units_beside_them(tiny):
    book = Book(tiny).put("resources", "G2", None).put("regulations", "C1", "unit")
    book["regulations"].append(["daily_rest_minutes", 10, "h"])
    problem = book.put("groups", "D1", "WP (h)").put("groups", "D2", 1.5).saved().problem()
    assert (problem.daily_rest_minutes, problem.resources[0].max_work_periods) == (600, 9)


def test_a_merged_value_holds_for_its_whole_range(paper):
    book = Book(paper).put("initial_state", "H1", "withdrawn").put("initial_state", "H3", "yes")
    book.put("initial_state", "I1", "available_until").put("initial_state", "I2", 6)
    for cells in ("H3:H5", "I2:I3", "E4:G4"):
        book["initial_state"].merge_cells(cells)
    book["resources"].merge_cells("B2:B5")
    fleet = book.saved().problem().resources
    assert [r.state.withdrawn for r in fleet[:5]] == [False, True, True, True, False]
    assert [r.state.available_until for r in fleet[:3]] == [6, 6, None]
    assert [r.group for r in fleet] == [r.group for r in book.clean.resources]


def test_cells_that_are_merged_only_to_be_larger_are_read_once(tiny):
    book = Book(tiny).put("resources", "A1", "Name")
    sheet = book["resources"]
    sheet.insert_cols(2)
    sheet.insert_rows(1)
    sheet["A1"] = "Fleet of 14 August"
    for cells in ("A1:J1", "A2:B2", "A3:B4", *(f"{column}3:{column}4" for column in "CDEFGHIJ")):
        sheet.merge_cells(cells)
    book["regulations"].merge_cells("B2:D2")
    assert (book.saved().problem(), book.folder.warnings()) == (book.clean, "")


def saved_as(formula, value):
    return rf"<f>{re.escape(formula)}</f><v ?(/>|></v>)", f"<f>{formula}</f><v>{value}</v>"


COMPUTED = (' fullCalcOnLoad="1"', "")


@pytest.mark.parametrize("rewrites", [[], [saved_as("1*2", 0)]], ids=["no value", "placeholder"])
@pytest.mark.parametrize(("sheet", "cell"), [("groups", "C2"), ("initial_state", "D2")])
def test_a_formula_that_was_never_computed_is_refused(tiny, sheet, cell, rewrites):
    error = Book(tiny).put(sheet, cell, "=1*2").saved(*rewrites).error()
    assert re.search(
        rf'sheet {sheet}, row 2, column \w+: "=1\*2" is a formula with no saved', error
    )


def test_a_computed_formula_is_read_even_if_it_is_zero(tiny):
    book = Book(tiny).put("initial_state", "E2", "=1-1")
    assert book.saved(saved_as("1-1", 0), COMPUTED).problem() == book.clean
    book = Book(tiny).put("fire", "C2", "=9*100").put("fire", "C3", "=1-1")
    assert book.saved(saved_as("9*100", 900), saved_as("1-1", 0)).problem().loss == (900, 0, 100)


def test_formulas_that_may_be_stale_are_doubted(tiny):
    book = Book(tiny).put("initial_state", "D2", "=1*2")
    by_hand = ('fullCalcOnLoad="1"', 'calcMode="manual"')
    assert "out of date" in book.saved(saved_as("1*2", 2), by_hand).warnings()


@pytest.mark.parametrize(
    ("sheet", "cell", "value", "message"),
    [
        ("resources", "B2", "#DIV/0!", "spreadsheet error"),
        ("fire", "B3", "#N/A", "spreadsheet error"),
        ("initial_state", "D2", date(1900, 1, 2), "not a"),
    ],
)
def test_a_cell_with_no_sound_value_is_refused(tiny, sheet, cell, value, message):
    assert message in Book(tiny).put(sheet, cell, value).saved().error()


def test_a_date_is_its_midnight_with_a_warning(tiny):
    book = Book(tiny)
    book["regulations"].append(["start", date(2026, 8, 14)])
    saved = book.saved()
    assert saved.problem().start.isoformat() == "2026-08-14T00:00:00"
    assert "has no time of day, so midnight is taken" in saved.warnings()


def test_a_sheet_that_understates_its_size_is_read_whole(tiny):
    book = Book(tiny)
    assert book.saved(('<dimension ref="[^"]*"', '<dimension ref="A1:B2"')).problem() == book.clean


def test_rows_that_look_removed_are_read_with_a_warning(paper):
    book = Book(paper)
    book["resources"].row_dimensions[3].hidden = True
    book["resources"]["A5"].font = Font(strike=True)
    assert book.saved().problem() == book.clean
    assert "row 3: is hidden, but is read" in book.folder.warnings()
    assert "row 5: is struck through" in book.folder.warnings()
