"""The verdict and the next orders, and then the whole report."""

import asyncio
from functools import partial

from nicegui import ui

from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.csv_text import marked
from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.domain.plans.orders import orders_of
from wrm_cli.views.files.tables import csv_files
from wrm_cli.views.html.report import report_html
from wrm_cli.views.wording import facts
from wrm_cli.views.wording.catalogue import PAGE
from wrm_cli.views.wording.digest import already_contained
from wrm_cli.views.wording.order_list import calls
from wrm_cli.views.wording.shifts import glosses
from wrm_cli.web import jobs, parts
from wrm_cli.web.desk import Desk
from wrm_cli.web.frames import frame
from wrm_cli.web.parts import button, text
from wrm_cli.web.tabs.editor import list_marks
from wrm_cli.workflows.destinations import REPORT

_NEXT_PERIODS = 3
"""The next orders are those of this many periods that have any."""


def show(desk: Desk) -> None:
    async def make_plan() -> None:
        with desk.notices.catching():
            await desk.edits.save()
            desk.search("Planning", jobs.plan)

    def state() -> object:
        return desk.edits.unsaved, [mark for mark in desk.edits.marks if mark.is_error]

    standing, drawn = desk.standing, state()
    # The last edit may still be being checked.
    desk.edits.on_marks.append(lambda: desk.redraw() if state() != drawn else None)
    briefing = None if desk.edits.unsaved else standing.briefing
    if standing.over and not desk.edits.unsaved:
        text("p", standing.summary(), "verdict")
        button("See its history", lambda: desk.go("history"))
        return
    if briefing:
        show_verdict(desk, briefing)
    else:
        _show_obstacles(desk)
    with parts.bar():
        label = (
            "Save and plan" if desk.edits.unsaved else "Plan again" if standing.stored else "Plan"
        )
        button(label, make_plan, main=briefing is None)
        time_limit(desk)
        if briefing:
            _downloads(briefing)
    if briefing:
        frame("The report", partial(report_html, briefing, PAGE))


def time_limit(desk: Desk) -> None:
    box = parts.field("Time limit, in seconds", desk.memory, "seconds")
    box.classes("narrow").props(remove="hint")


def show_verdict(desk: Desk, briefing: Briefing) -> None:
    verdict, plan = facts.verdict(briefing), briefing.result.plan
    with ui.element().classes("verdict" if verdict.contained else "verdict failed"):
        text("strong", verdict.word)
        text("span", f" {verdict.detail}")
        if already_contained(briefing):
            return
        text("p", facts.recap(briefing, PAGE))
    every = calls(plan.problem, orders_of(plan), glosses(plan))
    soon = sorted({call.period for call in every})[:_NEXT_PERIODS]
    text("h2", "Next orders")
    if every:
        rows = [(c.when, c.command, ", ".join(c.resources)) for c in every if c.period in soon]
        parts.table(("When", "Order", "Who"), rows, "orders")
    else:
        text("p", "There is no order to give.")


def _show_obstacles(desk: Desk) -> None:
    standing, errors = desk.standing, [mark for mark in desk.edits.marks if mark.is_error]
    text("p", desk.summary(), "verdict idle")
    if errors:
        list_marks(desk, errors)
    elif standing.fault and not desk.edits.unsaved:
        for error in standing.fault.errors:
            text("p", desk.plain(error))
    if standing.stored:
        text("p", "If the earlier plan was already being carried out, move the fire on first.")
    if desk.edits.draft and errors and not desk.edits.draft.sheets[Role.FIRE].filled().rows:
        button("Make a forecast from a first report", lambda: desk.go("forecast"), main=True)


def _downloads(briefing: Briefing) -> None:
    async def report() -> None:
        html = await asyncio.to_thread(report_html, briefing)
        ui.download.content(html, f"{briefing.name} {REPORT}", "text/html")

    async def table(name: str) -> None:
        files = await asyncio.to_thread(csv_files, briefing, bool(excel.value))
        content = marked(files, bool(accents.value))[name]
        ui.download.content(content, f"{briefing.name} {name}", "text/csv")

    button("Download the report", report)
    with ui.dropdown_button("Download CSV").props("no-caps outline"):
        for name in csv_files(briefing):
            ui.item(name, on_click=partial(table, name)).props("role=menuitem")
        accents = ui.checkbox("For Excel with decimal points").classes("q-pr-md")
        excel = ui.checkbox("For Excel with decimal commas").classes("q-pr-md")
