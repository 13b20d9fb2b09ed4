"""The starter's fire from first report to guard, in Chromium, editing no file."""

from playwright.sync_api import expect

from tests.web.test_pages import charts, click, downloaded, tab
from wrm_cli.domain.schedule import Activity
from wrm_cli.workflows.history import read_history


def fill(page, **typed):
    for label, text in typed.items():
        page.get_by_label(label.replace("_", " ")).first.fill(text)


def report_on(page, kind, name, time):
    rows = page.locator(".service")
    count = rows.count()
    click(page, f"{kind} …")
    rows.nth(count).get_by_label(kind).fill(time)
    rows.nth(count).locator(".q-select").click()
    page.get_by_role("option", name=name).click()
    expect(page.get_by_role("option")).to_have_count(0)


def test_the_starter_is_followed_from_first_report_to_guard(page, server):
    verdict, alert = page.locator(".verdict"), page.get_by_role("alert").first
    page.route("**/frame/*", lambda route: route.fulfill(body=""))  # Charts are slow to draw.
    page.goto(server.link)
    page.get_by_label("Name").fill("Monte")
    click(page, "Use the example")
    path = server.folder / "Monte"
    tab(page, "Regulations")
    # A margin, and a whole day's look ahead for an overdue fire, would only slow its many plans.
    fill(page, Period_1_begins="2026-08-14 15:00", Look_ahead="4", Safety_margin="0")
    click(page, "Save")
    expect(alert).to_contain_text("Saved.")

    tab(page, "Move on")
    fill(page, Area="160", Spread="10", Wind="15")
    click(page, "Move the fire on")
    expect(verdict).to_contain_text("LINE EXPECTED TO CLOSE")
    expect(page.locator(".orders")).to_contain_text("work on until told, at the latest until")

    click(page, "Report from the field")
    expect(page.get_by_text("Reckoned: 160.0 ha")).to_be_visible()
    fill(page, Time_now="15:20", Area="150")
    report_on(page, "Broke down at", "heli1", "15:10")
    report_on(page, "Late until", "brigade2", "15:40")
    click(page, "Move the fire on")
    expect(alert).to_contain_text("The area is 150 ha, but step 1 reported 160 ha")
    assert len(read_history(path)) == 1
    fill(page, Area="230")
    click(page, "Move the fire on")
    expect(alert).to_contain_text("heli1 down from 15:10; brigade2 reaches the fire at 15:40")
    expect(verdict).to_contain_text("times the forecast")
    expect(page.locator(".orders")).not_to_contain_text("heli1")
    click(page, "Turn learning off")
    expect(verdict).to_contain_text("this plan does not allow for that")

    click(page, "Report from the field")
    page.get_by_role("checkbox", name="The fire is contained").click()
    click(page, "Report it contained")
    expect(verdict).to_contain_text("CONTAINED, as reported at 15:20")
    click(page, "Undo the last step")
    expect(page.get_by_role("dialog")).to_contain_text("taken back: contained")
    page.get_by_role("button", name="Undo it").dblclick()
    expect(verdict).to_contain_text("LINE EXPECTED TO CLOSE")
    assert len(read_history(path)) == 2

    click(page, "Report from the field")
    fill(page, Time_now="18:00")
    click(page, "Move the fire on")
    expect(verdict).to_contain_text("REPORT OVERDUE")
    click(page, "Report from the field")
    fill(page, Time_now="18:20")
    page.get_by_role("checkbox", name="The fire is contained").click()
    click(page, "Report it contained")
    expect(verdict).to_contain_text("Guard: 1 of brigade until 20:20")
    expect(page.locator(".orders")).to_contain_text("release")
    with page.expect_popup() as opened:
        page.get_by_role("link", name="Hand-over").click()
    expect(opened.value.get_by_role("heading").first).to_contain_text("Hand-over for Monte")
    opened.value.close()
    name, table = downloaded(page, "final.csv")
    assert (name, "heli1" in table) == ("Monte final.csv", True)

    click(page, "Report from the field")
    fill(page, Time_now="21:00")
    click(page, "Move the fire on")
    expect(verdict).to_contain_text("everyone is released")
    steps = read_history(path)
    assert [violation for step in steps for violation in step.violations] == []
    assert steps[1].carried_out.timeline("heli1") == {1: Activity.WORK, 2: Activity.TRAVEL}
    assert not any(step.carried_out.timeline("heli1") for step in steps[2:])
    page.unroute("**/frame/*")
    tab(page, "History")
    for told in ("heli1 down from 15:10", "the plan: hold", "the plan: guard"):
        expect(charts(page).get_by_role("cell", name=told)).to_be_visible()

    tab(page, "Move on")
    fill(page, Perimeter_still_open="300m")
    click(page, "Move the fire on")
    expect(verdict).to_contain_text("LINE EXPECTED TO CLOSE")
