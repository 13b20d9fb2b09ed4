"""The verdict and the next orders, and then the whole report."""

from functools import partial

from nicegui import ui

from wrm_cli.bundle.contents import Role
from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.domain.plans.orders import orders_of
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.domain.settings import Settings
from wrm_cli.language import mark, say, say_as
from wrm_cli.views.html.report import report_html
from wrm_cli.views.wording import facts
from wrm_cli.views.wording.catalogue import PAGE
from wrm_cli.views.wording.dangers import notices
from wrm_cli.views.wording.digest import already_contained
from wrm_cli.views.wording.order_list import calls, order_titles
from wrm_cli.views.wording.shifts import glosses
from wrm_cli.web import jobs, parts
from wrm_cli.web.desk import Desk
from wrm_cli.web.frames import frame
from wrm_cli.web.parts import button, text
from wrm_cli.web.province import show_fires
from wrm_cli.web.tabs.downloads import show_downloads
from wrm_cli.web.tabs.editor import list_marks
from wrm_cli.web.tabs.undo import undo_button
from wrm_cli.workflows.solve import brief

_NEXT_PERIODS = 3
"""The next orders are those of this many periods that have any, and all of the next hour."""


def show(desk: Desk) -> None:
    async def make_plan() -> None:
        with desk.notices.catching():
            await desk.edits.save()
            desk.search(mark("Planning"), jobs.plan)

    async def stop_learning() -> None:
        if draft := desk.edits.draft:
            draft.sheets[Role.REGULATIONS].row_for("learning").cells[1] = "off"
            draft.record()
            await make_plan()

    def report_on(fire: str) -> None:
        desk.report.fire = fire
        desk.go("move")

    def actions() -> None:
        is_main = briefing is not None and not standing.over
        button(say("Report from the field"), lambda: desk.go("move"), main=is_main)
        if desk.is_province:
            button(say("Add a fire"), lambda: desk.go("add"), main=standing.over)
        problem = briefing and briefing.result.plan.problem
        if problem and any(one.fire.corrected for one in (problem, *fires_of(problem).values())):
            button(say("Turn learning off"), stop_learning)
        ui.space()
        undo_button(desk)

    def state() -> object:
        return desk.edits.unsaved, [mark for mark in desk.edits.marks if mark.is_error]

    standing, drawn = desk.standing, state()
    # The last edit may still be being checked.
    desk.edits.on_marks.append(lambda: desk.redraw() if state() != drawn else None)
    briefing = None if desk.edits.unsaved else standing.briefing
    if standing.over and not desk.edits.unsaved:
        text("p", standing.summary(), "verdict")
        with parts.bar():
            show_downloads(desk, None)
            actions()
        if (idle := standing.bundle) and idle.problem.province:
            frame(say("The report"), lambda: report_html(brief(idle, Settings()), PAGE))
        return
    if briefing:
        show_verdict(briefing)
        with parts.bar():
            actions()
        if desk.is_province:
            show_fires(briefing, report_on)
        show_orders(briefing)
    else:
        _show_obstacles(desk)
    with parts.bar():
        label = (
            say("Save and plan")
            if desk.edits.unsaved
            else say("Plan again")
            if standing.stored
            else say_as("button", "Plan")
        )
        button(label, make_plan, main=briefing is None)
        time_limit(desk)
        show_downloads(desk, briefing)
        if (standing.past or desk.is_province) and not briefing:
            actions()
    if briefing:
        frame(say("The report"), partial(report_html, briefing, PAGE))


def time_limit(desk: Desk) -> None:
    box = parts.field(say("Time limit, in seconds"), desk.memory, "seconds")
    box.classes("narrow").props(remove="hint")


def show_verdict(briefing: Briefing) -> None:
    verdict = facts.verdict(briefing)
    with ui.element().classes("verdict" if verdict.contained else "verdict failed"):
        text("strong", verdict.word)
        text("span", f" {verdict.detail}")
        for notice in notices(briefing):
            text("p", notice.text(PAGE), "danger" * notice.dangerous)
        if not already_contained(briefing):
            text("p", facts.figures(briefing, PAGE))
            for fact in facts.would_contain(briefing):
                text("p", fact.text)


def show_orders(briefing: Briefing) -> None:
    plan = briefing.result.plan
    every = calls(plan.problem, orders_of(plan), glosses(plan))
    soon = sorted({call.period for call in every})[:_NEXT_PERIODS]
    last = max([plan.problem.hour + 1, *soon])
    text("h2", say("Next orders"))
    if every:
        rows = [(c.when, *c.read_out(", ".join(c.resources))) for c in every if c.period <= last]
        parts.table((say("When"), *order_titles(plan.problem, say("Who"))), rows, "orders")
    else:
        text("p", say("There is no order to give."))


def _show_obstacles(desk: Desk) -> None:
    standing, errors = desk.standing, [mark for mark in desk.edits.marks if mark.is_error]
    text("p", desk.summary(), "verdict idle")
    if errors:
        list_marks(desk, errors)
    elif standing.fault and not desk.edits.unsaved:
        for error in standing.fault.errors:
            text("p", desk.plain(error))
    if standing.stored:
        text("p", say("If the earlier plan was already being carried out, move the fire on first."))
    forecast = desk.edits.draft and desk.edits.draft.sheets.get(Role.FIRE)
    if forecast and errors and not forecast.filled().rows:
        button(say("Make a forecast from a first report"), lambda: desk.go("forecast"), main=True)
