"""The pages as a coordinator uses them, in Chromium."""

import time
from contextlib import suppress

import psutil
from playwright.sync_api import expect

from tests.builders import SAMPLES
from wrm_cli.bundle import bundle_files, read_bundle
from wrm_cli.bundle.writing.starter import starter_files
from wrm_cli.domain.errors import BusyError
from wrm_cli.domain.plans.result import Stop
from wrm_cli.domain.schedule import Activity
from wrm_cli.workflows.generate import generate_fire
from wrm_cli.workflows.history import read_history
from wrm_cli.workflows.results import read_stored
from wrm_cli.workflows.store import commit, hold

MARKUP = "<img src=x onerror=console.log(1)>${1}`"


def click(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def tab(page, name):
    page.get_by_role("tab", name=name).click()


def cell(page, row, column):
    return page.locator(f'.ag-row[row-index="{row}"] .ag-cell[col-id="c{column}"]')


def type_in(page, row, column, text):
    cell(page, row, column).click()
    page.keyboard.press("Enter")
    page.keyboard.insert_text(text)
    page.keyboard.press("Enter")


def paste(page, row, column, text):
    cell(page, row, column).click()
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("ControlOrMeta+v")


def upload(page, button, files):
    with page.expect_file_chooser() as chooser:
        click(page, button)
    chooser.value.set_files(
        [{"name": name, "mimeType": "text/plain", "buffer": data} for name, data in files.items()]
    )


def charts(page):
    frame = page.frame_locator("iframe")
    frame.locator("body[data-charts=drawn]").wait_for()
    fits = "(f => f.clientHeight >= f.contentDocument.body.scrollHeight)"
    page.wait_for_function(f"() => {fits}(document.querySelector('iframe'))")
    return frame


def test_from_an_empty_folder_to_a_second_plan_and_its_report(page, server):
    page.goto(server.link)
    expect(page.get_by_text("There is no fire here yet.")).to_be_visible()
    page.get_by_label("Name").fill("Río 42")
    files = {path.name: path.read_bytes() for path in (SAMPLES / "paper_case").glob("*.*")}
    files["resources.csv"] = files["resources.csv"].replace(b"0.45", b"fast", 1)
    upload(page, "Upload files", files)
    fire = server.folder / "Río 42"

    page.get_by_role("button", name="helicopter1, Line it builds").click()
    expect(page.locator(".ag-cell.error")).to_have_text(["fast"])
    type_in(page, 0, 2, "0.45")
    expect(page.locator(".ag-cell.error")).to_have_count(0)
    tab(page, "Plan")
    click(page, "Save and plan")
    expect(page.locator(".verdict")).to_contain_text("CONTAINED in period 11")
    expect(page.locator(".verdict")).to_contain_text("25,440")
    expect(charts(page).locator("#reasons")).to_be_visible()
    page.route("**/frame/*", lambda route: route.fulfill(body=""))  # Charts are slow to draw.

    tab(page, "What if")
    page.get_by_label("grows faster").fill("20")
    click(page, "Try it")
    expect(page.get_by_role("button", name="Adopt")).to_be_visible()
    assert read_stored(fire / "results").result.settings.growth == 1
    click(page, "Adopt")
    expect(page.locator(".verdict")).to_contain_text("What if")
    assert read_stored(fire / "results").result.settings.growth == 1.2

    tab(page, "Move on")
    page.get_by_label("Periods passed").fill("3")
    expect(cell(page, 0, 3)).to_have_text("work")
    paste(page, 0, 3, "wait\n")
    expect(page.locator(".ag-cell.warning")).to_have_text(["wait"])
    click(page, "Move the fire on")
    click(page, "Plan")
    expect(page.locator(".verdict")).to_contain_text("Cost to come")
    (step,) = read_history(fire)
    assert (step.periods, step.carried_out.timeline("helicopter1")[3]) == (3, Activity.WAIT)

    with page.expect_download() as download:
        click(page, "Download the report")
    assert "Plan for Río 42" in download.value.path().read_text(encoding="utf-8")
    page.get_by_text("Download CSV").click()
    with page.expect_download() as download:
        page.get_by_role("menuitem", name="schedule.csv").click()
    saved = download.value.path().read_text(encoding="utf-8-sig")
    assert saved == (fire / "results/schedule.csv").read_text(encoding="utf-8")
    page.keyboard.press("Escape")
    page.unroute("**/frame/*")
    tab(page, "History")
    expect(charts(page).get_by_text("as reported")).to_be_visible()


def test_a_fleet_and_a_first_report_give_a_plan_and_names_stay_text(page, server):
    page.goto(server.link)
    page.get_by_label("Name").fill("first")
    fleet = f"Name,G,BPR,P,C,TRP,WP,RP,UP,{MARKUP}\n{MARKUP},{MARKUP},3,0,600,20,120,40,480,x\n"
    upload(page, "Upload files", {"ours.csv": fleet.encode()})
    click(page, "Make a forecast from a first report")
    typed = {"Area": "2", "Spread": "1", "Wind": "10", "How far": "2", "Loss per": "900"}
    for label, text in typed.items():
        page.get_by_label(label).fill(text)
    click(page, "Make the forecast")
    expect(page.get_by_role("alert")).to_contain_text("at base and rested")
    tab(page, "Fleet")
    expect(cell(page, 0, 0)).to_have_text(MARKUP)
    tab(page, "Plan")
    click(page, "Save and plan")
    expect(page.locator(".verdict")).to_contain_text("CONTAINED in")
    expect(page.get_by_role("cell", name=MARKUP).first).to_be_visible()
    assert read_bundle(server.folder / "first").loss_per_hectare == 900


def test_the_page_and_another_run_share_a_fire_and_lose_no_edit(page, server):
    fire = server.folder / "shared"
    commit(fire, starter_files("csv"))
    page.goto(f"{server.link}fire?name=shared&tab=fleet")
    table = fire / "resources.csv"
    expect(cell(page, 0, 0)).to_have_text("heli1")
    table.write_bytes(table.read_bytes().replace(b"heli1,aircraft,0.45", b"heli1,aircraft,0.5"))
    expect(cell(page, 0, 2)).to_have_text("0.5")

    paste(page, 1, 3, "333\t444\n")
    expect(cell(page, 1, 4)).to_have_text("444")
    with hold(fire):
        click(page, "Save")
        expect(page.get_by_role("alert")).to_contain_text("Try again when")
    table.write_bytes(table.read_bytes().replace(b"heli1,aircraft,0.5", b"heli1,aircraft,0.75"))
    click(page, "Carry my edits over")
    click(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("Saved.")
    page.reload()
    expect(cell(page, 1, 3)).to_have_text("333")
    one, two, *_ = read_bundle(fire).problem.resources
    assert (one.line_rate, two.fixed_cost, two.period_cost) == (0.75, 333, 444)
    assert "# One row for each aircraft" in table.read_text()


def test_a_long_search_can_be_stopped_and_ends_with_its_tab(page, server):
    fire = server.folder / "large"
    commit(fire, bundle_files(generate_fire(40, 50, 50, periods=144, seed=1)))
    page.route("**/frame/*", lambda route: route.fulfill(body=""))  # Its charts are slow to draw.
    page.goto(f"{server.link}fire?name=large")
    page.get_by_label("Time limit").fill("600")
    click(page, "Plan")
    expect(page.get_by_role("status")).to_contain_text("gap")
    tab(page, "Fleet")
    expect(cell(page, 0, 0)).to_be_visible()
    click(page, "Stop and keep the best")
    tab(page, "Plan")
    expect(page.locator(".verdict")).to_contain_text("not proved best")
    kept = (fire / "results/result.json").read_bytes()
    assert read_stored(fire / "results").result.stop is Stop.INTERRUPTED

    click(page, "Plan again")
    expect(page.get_by_role("status")).to_contain_text("gap")
    page.close()
    for _ in range(600):
        with suppress(BusyError), hold(fire):
            break
        time.sleep(0.1)
    else:
        raise AssertionError("the search goes on")
    children = psutil.Process(server.process.pid).children(recursive=True)
    assert not [child for child in children if "cbc" in child.name()]
    assert (fire / "results/result.json").read_bytes() == kept
