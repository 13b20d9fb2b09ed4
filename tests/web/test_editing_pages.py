"""Editing in Chromium, by touch, keyboard and clipboard."""

import pytest
from playwright.sync_api import expect

from tests.builders import SAMPLES
from tests.web.conftest import context_in
from tests.web.test_folder import CALC, FILES
from tests.web.test_pages import cell, click, paste, tab, type_in, upload
from wrm_cli.bundle import read_bundle
from wrm_cli.workflows.store import commit


def opened(page, server, name, files=FILES, at="fleet"):
    commit(server.folder / name, files)
    page.goto(f"{server.link}fire?name={name}&tab={at}")
    return server.folder / name


def begin_typing(page, text):
    page.locator(".ag-cell input[type=text]").fill(text)


def said(page, text):
    expect(page.get_by_role("alert")).to_contain_text(text)


@pytest.fixture
def tablet(browser):
    with context_in(browser.browser, has_touch=True, is_mobile=True) as context:
        yield context.new_page()


def test_a_tap_on_a_tab_or_on_save_takes_the_open_cell(tablet, server):
    fire = opened(tablet, server, "touch")
    cell(tablet, 0, 0).tap()
    begin_typing(tablet, "kestrel")
    tablet.get_by_role("tab", name="State").tap()
    expect(cell(tablet, 0, 1)).to_have_text("1")
    expect(cell(tablet, 0, 0)).to_have_text("kestrel")
    cell(tablet, 1, 3).tap()
    begin_typing(tablet, "5")
    tablet.get_by_role("button", name="Save").tap()
    said(tablet, "Saved.")
    one, two, *_ = read_bundle(fire).problem.resources
    assert (one.name, one.state.on_this_fire, two.state.arrival_periods) == ("kestrel", True, 5)


def test_typing_outlives_a_change_on_disk_and_the_clash_is_named_first(page, server):
    fire = opened(page, server, "clash")
    cell(page, 0, 3).dblclick()
    begin_typing(page, "31")
    expect(page.locator("footer")).to_contain_text("Unsaved")
    theirs = FILES["resources.csv"].replace(b"0.45,300", b"0.45,400")
    (fire / "resources.csv").write_bytes(theirs)
    page.wait_for_timeout(1500)  # The page looks at the files every second.
    page.keyboard.type("1\n")
    expect(page.locator("footer")).to_contain_text("heli1, Cost to call it: your 311 replaces 400")
    click(page, "Carry my edits over")
    expect(cell(page, 1, 3)).to_have_text("400")

    cell(page, 2, 3).dblclick()
    begin_typing(page, "7")
    page.get_by_role("button", name="Save").evaluate("button => (button.click(), button.click())")
    said(page, "Saved.")
    expect(page.locator("footer")).to_be_hidden()
    assert [r.fixed_cost for r in read_bundle(fire).problem.resources][:3] == [311, 400, 7]
    said(page, "Saved.")


def test_undo_a_double_click_and_the_link_to_an_error(page, server):
    opened(page, server, "undo", at="forecast")
    type_in(page, 5, 1, "0.9")
    paste(page, 5, 1, (CALC / "periods.txt").read_text())
    expect(cell(page, 0, 2)).to_have_text("111")
    page.keyboard.press("ControlOrMeta+z")
    expect(cell(page, 0, 2)).to_have_text("1500")
    expect(cell(page, 5, 1)).to_have_text("0.9")
    page.keyboard.press("ControlOrMeta+z")
    expect(page.locator("footer")).to_be_hidden()
    paste(page, 0, 1, "1\t" * 600_000)
    said(page, "upload")

    type_in(page, 7, 2, "lots")
    tab(page, "Fleet")
    page.locator('.ag-row[row-index="1"] input[type=checkbox]').check()
    page.get_by_role("button", name="Remove ticked rows").dblclick()
    expect(cell(page, 1, 0)).to_have_text("engine1")
    page.locator("footer").get_by_role("button", name="Forecast, period 8, Loss added").click()
    expect(cell(page, 7, 2)).to_be_focused()
    tab(page, "State")
    names = page.locator('.ag-cell[col-id="c0"]')
    expect(names).to_have_text(["heli1", "engine1", "engine2", "brigade1", "brigade2"])
    click(page, "Undo")
    expect(cell(page, 1, 0)).to_have_text("heli2")


def test_every_upload_is_used_or_refused_by_name(page, server):
    page.goto(server.link)
    page.get_by_label("Name").fill("uploaded")
    upload(page, "Upload files", FILES | {"limits.ods": (CALC / "forecast.ods").read_bytes()})
    said(page, "limits.ods")
    six = FILES | {"groups.csv": b"G,nMin\nengine,1\n", "sixth.csv": FILES["fire.csv"]}
    upload(page, "Upload files", six)
    said(page, "sixth.csv")
    assert not (server.folder / "uploaded").exists()


def test_a_fleet_taken_for_a_new_fire_asks_for_its_time_place_and_doubtful_numbers(page, server):
    commit(server.folder / "old", {p.name: p.read_bytes() for p in SAMPLES.glob("two_days/*.*")})
    page.goto(server.link)
    row = page.get_by_role("row").filter(has=page.get_by_role("link", name="old", exact=True))
    row.get_by_role("button", name="Rename").click()
    page.get_by_label("New name").fill("source")
    page.keyboard.press("Enter")
    page.get_by_role("row", name="source").get_by_role("button", name="Put away").click()
    page.get_by_text("Put away (1)").click()
    click(page, "Bring back")
    expect(page.get_by_role("link", name="source")).to_be_visible()

    page.get_by_label("Name", exact=True).fill("next")
    page.get_by_label("Fire", exact=True).click()
    page.get_by_role("option", name="source").click()
    click(page, "Take its fleet")
    steps = [
        ({"Area": "1.200", "Spread": "1", "Wind": "10", "Loss per": "1.500"}, "could be 1200"),
        ({"Area": "1200"}, "could be 1500"),
        ({"Loss per": "1500"}, "Fill in: Period 1 begins, Latitude, Longitude"),
        ({"Period 1": "2026-07-01 12:00+02:00", "Latitude": "40", "Longitude": "-3"}, "at base"),
    ]
    for typed, told in steps:
        for label, text in typed.items():
            page.get_by_label(label).fill(text)
        click(page, "Make the forecast")
        said(page, told)
    click(page, "Save")
    said(page, "Saved.")
    bundle = read_bundle(server.folder / "next")
    assert (bundle.problem.latitude, bundle.loss_per_hectare) == (40, 1500)
