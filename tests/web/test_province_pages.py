"""A province from its first fire to its costs, in Chromium."""

from playwright.sync_api import expect

from tests.web.test_editing_pages import opened, said
from tests.web.test_following_pages import fill
from tests.web.test_pages import cell, click, downloaded, paste, tab, type_in
from tests.workflows.test_editing_province import FILES
from wrm_cli.bundle import read_bundle
from wrm_cli.workflows.history import read_history


def choose(page, label, option):
    page.locator(".q-select").filter(has=page.get_by_text(label, exact=True)).first.click()
    page.get_by_role("option", name=option).first.click()
    expect(page.get_by_role("option")).to_have_count(0)


def test_a_province_is_edited_planned_and_followed(page, server):
    verdict, fires = page.locator(".verdict"), page.locator("main .fires")
    page.route("**/frame/*", lambda route: route.fulfill(body=""))  # Charts are slow to draw.
    path = opened(page, server, "Ourense", FILES, "forecast")
    choose(page, "Fire", "Lobios")
    type_in(page, 1, 1, "x")
    tab(page, "Fires")
    type_in(page, 1, 0, "Xurés")
    page.locator("footer").get_by_text("Forecast of Xurés, period 2").click()
    expect(cell(page, 1, 1)).to_have_text("x")
    type_in(page, 1, 1, "0.04")
    tab(page, "Plan")
    fill(page, Time_limit="0.5")  # A proof is slow, and even the first plan will do.
    click(page, "Save and plan")
    expect(verdict).to_contain_text("LINES EXPECTED TO CLOSE")
    expect(fires.locator("tbody tr").first).to_contain_text("crew")
    assert read_bundle(path).problem.province.by_name["Xurés"].fire.perimeter_growth[1] == 0.04

    tab(page, "What if")
    choose(page, "Fire", "Maceda")
    fill(page, Contain_it_by_period="15:50")
    click(page, "Try it")
    expect(page.get_by_role("columnheader", name="contain by period 3 at Maceda")).to_be_visible()

    tab(page, "Add a fire")
    fill(page, Name="Allariz", Time_of_the_report="15:30", Area_now="1", Spread_at_the_head="2")
    click(page, "Add the fire")
    said(page, "cannot be worked out")
    fill(page, Latitude_and_longitude="42.19, -7.80")
    click(page, "Add the fire")
    said(page, "Allariz: new fire")
    expect(fires).to_contain_text("Allariz")

    click(page, "Report on Maceda")
    fill(page, Time_now="15:50")
    page.get_by_text("What happened, period by period").click()
    paste(page, 0, 0, "crew\twork maceda\twait Maceda")
    page.get_by_role("checkbox", name="Maceda is contained").click()
    click(page, "Report it contained")
    expect(fires.locator("tbody tr").last).to_contain_text("contained at 15:50")
    crew = read_history(path)[-1].carried_out.timeline("crew")
    assert (crew[2], crew.fires[2]) == ("wait", "Maceda")
    assert downloaded(page, "final.csv")[1].splitlines()[1].endswith((",Maceda", ",Xurés"))

    click(page, "Undo the last step")
    expect(page.get_by_role("dialog")).to_contain_text("Maceda: contained")
    click(page, "Undo it")
    said(page, "Step 2 is undone")
    page.goto(server.link)
    expect(page.get_by_role("row", name="Ourense")).to_contain_text("3 fires burning")


def test_a_new_province_has_no_fire_and_a_lone_fire_has_none_of_its_tabs(page, server):
    page.route("**/frame/*", lambda route: route.fulfill(body=""))
    page.goto(server.link)
    page.get_by_label("Name").fill("Lugo")
    click(page, "Start a province")
    expect(page.get_by_role("columnheader", name="Latitude")).to_be_visible()
    tab(page, "Plan")
    expect(page.locator(".verdict")).to_have_text("A province with no fire")
    opened(page, server, "alone", at="bases")
    expect(page.get_by_role("tab", name="Plan")).to_have_attribute("aria-selected", "true")
    expect(page.get_by_role("tab", name="Bases")).to_have_count(0)
