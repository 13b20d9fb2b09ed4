"""Takes back the last step, after saying what that is."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from nicegui import ui

from wrm_cli.domain.problem import Problem
from wrm_cli.language import mark, say, translated
from wrm_cli.views.wording import words
from wrm_cli.views.wording.advance import report_words, reports_in_words
from wrm_cli.web import parts
from wrm_cli.web.desk import Desk
from wrm_cli.web.parts import button, text
from wrm_cli.web.standing import Stamp, claim, turn
from wrm_cli.workflows.history import Step
from wrm_cli.workflows.undo import Undone, undo

_OF_FILES = {"forecast": mark("a new forecast"), "actual": mark("what happened, period by period")}
"""The user has never seen the names of these files."""


def undo_button(desk: Desk) -> None:
    if step := desk.standing.past:
        button(say("Undo the last step"), partial(_ask, desk, step, desk.standing.stamp))


def reported(problem: Problem, step: Step) -> str:
    """All that a step was told."""
    then = replace(problem, start=step.start)
    return reports_in_words(
        step.reports,
        lambda told: translated(_OF_FILES.get(told.kind, "")) or report_words(then, told),
    )


def take_back(shown: Stamp, path: Path) -> Undone:
    with claim(path, shown), turn(path):
        return undo(path)


async def _ask(desk: Desk, step: Step, shown: Stamp) -> None:
    fire, passed = desk.standing.bundle, words.duration(step.tally.minutes)
    back = (
        " " + say("It will be {time} again.", time=words.time_of_day(step.start))
        if step.start
        else ""
    )
    moved = say("It moved the fire on {passed}.", passed=passed)
    if desk.is_province:
        moved = say("It moved the province on {passed}.", passed=passed)
    # A redrawing of the tab must not close it.
    with ui.context.client.content:
        with ui.dialog() as dialog, ui.card().style("align-items: stretch; gap: 0"):
            text("h3", say("Undo step {number}?", number=step.number))
            text(
                "p",
                moved + back if step.periods else say("No time passed."),
            )
            if told := fire and reported(fire.problem, step):
                text("p", say("These reports are taken back: {told}.", told=told))
            text("p", say("Every plan and saved edit since then goes too. A copy is kept."))
            with parts.bar():
                button(say("Undo it"), lambda: dialog.submit(True), main=True)
                button(say("Cancel"), dialog.close)
        agreed = await dialog
        dialog.delete()
        if agreed:
            with desk.notices.catching():
                desk.edits.require_saved()
                undone = await desk.write(partial(take_back, shown))
                desk.go("plan")
                plan = " " + say("The plan that stood is back.") if undone.has_plan else ""
                desk.notices.say(say("Step {number} is undone.", number=step.number) + plan)
