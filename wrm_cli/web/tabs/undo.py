"""Takes back the last step, after saying what that is."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from nicegui import ui

from wrm_cli.domain.problem import Problem
from wrm_cli.views.wording import words
from wrm_cli.views.wording.advance import report_words
from wrm_cli.web import parts
from wrm_cli.web.desk import Desk
from wrm_cli.web.parts import button, text
from wrm_cli.web.standing import Stamp, claim, turn
from wrm_cli.workflows.history import Step
from wrm_cli.workflows.undo import Undone, undo

_OF_FILES = {"forecast": "a new forecast", "actual": "what happened, period by period"}
"""The user has never seen the names of these files."""


def undo_button(desk: Desk) -> None:
    if step := desk.standing.past:
        button("Undo the last step", partial(_ask, desk, step, desk.standing.stamp))


def reported(problem: Problem, step: Step) -> str:
    """All that a step was told."""
    then = replace(problem, start=step.start)
    return "; ".join(_OF_FILES.get(told.kind) or report_words(then, told) for told in step.reports)


def take_back(shown: Stamp, path: Path) -> Undone:
    with claim(path, shown), turn(path):
        return undo(path)


async def _ask(desk: Desk, step: Step, shown: Stamp) -> None:
    fire, passed = desk.standing.bundle, words.duration(step.tally.minutes)
    back = f" It will be {words.time_of_day(step.start)} again." if step.start else ""
    # A redrawing of the tab must not close it.
    with ui.context.client.content:
        with ui.dialog() as dialog, ui.card().style("align-items: stretch; gap: 0"):
            text("h3", f"Undo step {step.number}?")
            text(
                "p", f"It moved the fire on {passed}.{back}" if step.periods else "No time passed."
            )
            if told := fire and reported(fire.problem, step):
                text("p", f"These reports are taken back: {told}.")
            text("p", "Every plan and saved edit since then goes too. A copy is kept.")
            with parts.bar():
                button("Undo it", lambda: dialog.submit(True), main=True)
                button("Cancel", dialog.close)
        agreed = await dialog
        dialog.delete()
        if agreed:
            with desk.notices.catching():
                desk.edits.require_saved()
                undone = await desk.write(partial(take_back, shown))
                desk.go("plan")
                plan = " The plan that stood is back." * undone.has_plan
                desk.notices.say(f"Step {step.number} is undone.{plan}")
