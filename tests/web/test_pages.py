"""The pages as a coordinator uses them, in Chromium."""

from weakref import WeakKeyDictionary

import psutil
from playwright.sync_api import expect

from tests.builders import SAMPLES, resource
from tests.builders import fire as small_fire
from wrm_cli.bundle import bundle_files, read_bundle
from wrm_cli.bundle.writing.starter import starter_files
from wrm_cli.domain.plans.result import Stop
from wrm_cli.domain.problem import Containment, Rules
from wrm_cli.domain.schedule import Activity
from wrm_cli.workflows.generate import generate_fire
from wrm_cli.workflows.history import read_history
from wrm_cli.workflows.results import read_stored
from wrm_cli.workflows.store import commit, hold

MARKUP = "<img src=x onerror=console.log(1)>${1}`"
_CLICKED = WeakKeyDictionary()


def click(page, name):
    """A button ignores a click that comes just after its last, as a quick machine's would."""
    clicked = _CLICKED.setdefault(page, [])
    if name in clicked[-2:]:
        page.wait_for_timeout(400)
    clicked.append(name)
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


def open_grid(page, time):
    tab(page, "Move on")
    page.get_by_label("Time passed").fill(time)
    page.get_by_text("What happened, period by period").click()


def downloaded(page, file):
    page.get_by_role("button", name="Download").click()
    with page.expect_download() as download:
        page.get_by_role("menuitem", name=file).click()
    page.keyboard.press("Escape")
    expect(page.get_by_role("menuitem")).to_have_count(0)
    return download.value.suggested_filename, download.value.path().read_text(encoding="utf-8-sig")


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

    open_grid(page, "30min")
    expect(cell(page, 0, 3)).to_have_text("work")
    paste(page, 0, 3, "wait\n")
    expect(page.locator(".ag-cell.warning")).to_have_text(["wait"])
    click(page, "Move the fire on")
    expect(page.locator(".verdict")).to_contain_text("Cost to come")
    (step,) = read_history(fire)
    assert (step.periods, step.carried_out.timeline("helicopter1")[3]) == (3, Activity.WAIT)

    name, html = downloaded(page, "report.html")
    assert name == "Río 42 report.html"
    assert "Plan for Río 42" in html
    saved = (fire / "results/schedule.csv").read_text(encoding="utf-8")
    assert downloaded(page, "schedule.csv") == ("Río 42 schedule.csv", saved)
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
    expect(page.locator(".verdict")).to_contain_text("LINE EXPECTED TO CLOSE in")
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


def test_a_search_belongs_to_its_fire_and_outlives_a_dropped_socket_and_its_tab(
    page, browser, server
):
    fire = server.folder / "large"
    commit(fire, bundle_files(generate_fire(40, 50, 50, periods=144, seed=1)))
    first = browser.new_page()
    first.goto(f"{server.link}fire?name=large")
    first.get_by_label("Time limit").fill("600")
    click(first, "Plan")
    expect(first.get_by_role("status")).to_contain_text("gap")
    first.evaluate("() => new Promise(back => socket.once('connect', back).io.engine.close())")
    tab(first, "Fleet")
    expect(cell(first, 0, 0)).to_be_visible()
    expect(first.get_by_role("status")).to_contain_text("gap")
    first.close()

    page.route("**/frame/*", lambda route: route.fulfill(body=""))  # Its charts are slow to draw.
    page.goto(server.link)
    row = page.get_by_role("row").filter(has_text="large")
    expect(row).to_contain_text("Search under way")
    row.get_by_role("link").click()
    expect(page.get_by_role("status")).to_contain_text("gap")
    click(page, "Stop and keep the best")
    expect(page.locator(".verdict")).to_contain_text("not proved best")
    assert read_stored(fire / "results").result.stop is Stop.INTERRUPTED
    children = psutil.Process(server.process.pid).children(recursive=True)
    assert not [child for child in children if "cbc" in child.name()]
    page.goto(server.link)
    expect(row).to_contain_text("Not proved best")


def planned(page, server, name):
    """Open at its plan: all three close the line in period 4, for 130 a period."""
    fleet = (resource(name, line_rate=0.45) for name in ("heli1", "heli2", "engine1"))
    settings = {"rules": Rules.OPERATIONAL, "containment": Containment.CONFIRMED}
    problem = small_fire(
        *fleet, perimeter=4.05, growth=0.45, periods=6, daily_rest_minutes=600, **settings
    )
    commit(server.folder / name, bundle_files(problem))
    page.route("**/frame/*", lambda route: route.fulfill(body=""))
    page.goto(f"{server.link}fire?name={name}")
    click(page, "Plan")
    expect(page.locator(".verdict")).to_contain_text("520 EUR, shortfall 0, proved best")
    return server.folder / name


def test_what_ifs_compare_by_containment_and_a_later_time_gives_its_own_plan(page, server):
    fire = planned(page, server, "compared")
    tab(page, "What if")
    page.get_by_label("Without").click()
    page.get_by_role("option", name="heli2").click()
    page.keyboard.press("Escape")
    click(page, "Try it")
    without = page.get_by_role("row").filter(has_text="without heli2")
    # Two close it in period 8, after the forecast, for 120 a period.
    expect(without.get_by_role("cell")).to_contain_text(["960", "+440"])

    page.reload()
    expect(without).to_be_visible()
    page.get_by_label("Safety margin").fill("10")
    click(page, "List containment times")
    expect(page.get_by_text("What if: a safety margin of 10%.")).to_be_visible()
    # Equal plans for period 6 at the margin close the line at different times as forecast.
    later = page.get_by_role("row").filter(has_text="Try this deadline").last
    expect(later).to_contain_text("after 1 h")
    cost = later.get_by_role("cell").nth(1).inner_text()
    later.get_by_role("button").click()
    trial = page.get_by_role("row").filter(has_text="contain by period 6")
    expect(trial).to_contain_text(cost)
    trial.get_by_role("button", name="Adopt").dblclick()
    expect(page.locator(".verdict")).to_contain_text("not proved best")
    expect(page.get_by_role("alert")).to_contain_text("Adopted")
    adopted = read_stored(fire / "results").result
    assert (adopted.plan.totals.containment_period, adopted.safety.achieved) == (6, 0.1)


def test_corrections_are_typed_and_outlive_a_reload_and_an_adopt(page, server):
    fire = planned(page, server, "corrected")
    open_grid(page, "30min")
    expect(cell(page, 0, 3)).to_have_text("work")
    cell(page, 0, 2).click()
    page.keyboard.press("w")
    expect(cell(page, 0, 2).locator("input")).to_be_focused()
    with (fire / "resources.csv").open("a") as table:
        table.write("# Changed while a cell is open.\n")
    page.wait_for_timeout(1500)  # Longer than the page takes to notice.
    page.keyboard.type("ait\n")
    expect(page.get_by_role("alert")).to_contain_text("The files changed")
    paste(page, 0, 1, "engine1\twork\twork\twait\n")
    expect(page.locator(".ag-cell.warning")).to_have_text(["wait", "wait"])
    page.reload()
    tab(page, "What if")
    page.get_by_label("grows faster").fill("5")
    click(page, "Try it")
    click(page, "Adopt")
    expect(page.get_by_role("alert")).to_contain_text("Adopted")
    tab(page, "Move on")
    expect(page.locator(".ag-cell.warning")).to_have_text(["wait", "wait"])
    page.get_by_role("button", name="Move the fire on").dblclick()
    expect(page.get_by_role("alert")).to_contain_text("Moved on 30 min")
    (step,) = read_history(fire)
    waits = [(name, t) for name, t, activity in step.carried_out if activity is Activity.WAIT]
    assert waits == [("engine1", 3), ("heli1", 2)]


def test_unsaved_edits_put_the_plan_out_of_date_and_a_double_click_acts_once(page, server):
    fire = planned(page, server, "edited")
    table = fire / "resources.csv"
    table.write_bytes(table.read_bytes().replace(b"heli1,g,0.45", b"heli1,g,x"))
    expect(page.locator(".verdict")).to_have_text("1 error to correct")
    tab(page, "Fleet")
    type_in(page, 0, 2, "0.5")
    tab(page, "Plan")
    expect(page.locator(".verdict")).to_have_text(
        "The plan is out of date: the tables have unsaved edits"
    )
    expect(page.locator(".finding")).to_have_count(0)
    page.get_by_role("button", name="Save", exact=True).dblclick()
    expect(page.get_by_role("alert")).to_contain_text("Saved.")
    click(page, "Plan again")
    expect(page.locator(".verdict")).to_contain_text("proved best")

    tab(page, "Fleet")
    page.locator('.ag-row[row-index="1"] input[type=checkbox]').check()
    page.get_by_role("button", name="Remove ticked rows").dblclick()
    expect(page.locator('.ag-cell[col-id="c0"]')).to_have_count(2)
    tab(page, "Plan")
    expect(page.locator(".verdict")).to_contain_text("The plan is out of date")
    click(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("Saved.")
    assert [*read_bundle(fire).problem.by_name] == ["heli1", "engine1"]


def test_added_resources_are_tried_but_cannot_be_adopted(page, server):
    planned(page, server, "reinforced")
    tab(page, "What if")
    page.get_by_label("One more like").click()
    page.get_by_role("option", name="heli2").click()
    page.keyboard.press("Escape")
    table = b"Name,G,BPR,P,C,TRP,WP,RP,UP\nlent,g,0.45,0,10,0,48,0,48\n"
    upload(page, "Add resources from a file", {"more.csv": table})
    expect(page.get_by_role("button", name="Leave out more.csv")).to_be_visible()
    click(page, "Try it")
    trial = page.get_by_role("row").filter(has_text="with heli2 +1, lent added")
    expect(trial).to_contain_text("period 2")
    expect(trial.get_by_role("button")).to_have_text(["Show"])
