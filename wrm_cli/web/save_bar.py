"""The bar at the foot of a fire's page, which is there while edits are unsaved."""

from functools import partial

from nicegui import ui

from wrm_cli.bundle.contents import Role
from wrm_cli.language import say
from wrm_cli.views.wording import words
from wrm_cli.web import labels, parts
from wrm_cli.web.desk import Desk
from wrm_cli.web.parts import button, text
from wrm_cli.web.tabs.editor import list_errors, undo
from wrm_cli.workflows.editing import Clash, Draft, Mark

_MOST_ERRORS = 3


def show(desk: Desk, footer: ui.element) -> None:
    """Each part is drawn anew only when it changes, or a click could fall on one that is gone."""
    edits = desk.edits
    if edits.grid:
        edits.grid.on_typing = partial(show, desk, footer)
    state = "clash" if edits.newer else "unsaved" if edits.unsaved or edits.typing else ""
    errors = [mark for mark in edits.marks if mark.is_error]
    if footer.props.get("data-state", "") != state:
        footer.props["data-state"] = state
        with footer.clear():
            if state:
                _draw(desk)
    if not state:
        return
    listed, bar = footer.default_slot.children
    label = bar.default_slot.children[0]
    assert isinstance(label, ui.label) and isinstance(listed, _Listed)
    if edits.newer:
        lost = (
            say("Carrying them over does what is listed above.")
            if edits.clashes
            else say("None clashes.")
        )
        label.text = say(
            "The files were changed elsewhere, and your edits are not saved. {lost}", lost=lost
        )
    else:
        label.text = say("Unsaved edits.")
        if errors:
            label.text += " " + say(
                "No plan can be made with {errors}.", errors=words.count(len(errors), "error")
            )
    if edits.newer and edits.draft and listed.clashes != edits.clashes:
        listed.clashes = edits.clashes
        with listed.clear():
            for clash in edits.clashes:
                text("p", _clash_words(edits.draft, clash))
    elif not edits.newer and listed.errors != errors:
        listed.errors = errors
        with listed.clear():
            list_errors(desk, _MOST_ERRORS)


class _Listed(ui.element):
    """The list above the buttons, and what it shows."""

    def __init__(self) -> None:
        super().__init__()
        self.clashes: list[Clash] = []
        self.errors: list[Mark] = []


def _draw(desk: Desk) -> None:
    async def save() -> None:
        with desk.notices.catching():
            await desk.edits.save()
            desk.notices.say(say("Saved."))

    async def discard() -> None:
        with desk.notices.catching():
            await desk.load(discard=True)
            desk.notices.say()
            desk.redraw()

    async def carry_over() -> None:
        if desk.edits.carry_over(listed.clashes):
            desk.notices.say(say("Your edits are in the new tables. Check them, then save."))
            desk.edits.marks = []
            desk.redraw()
        await desk.edits.check()

    listed = _Listed().classes("listed")
    with parts.bar():
        ui.label().classes("grow")
        button(say("Undo"), partial(undo, desk)).classes("repeats")
        button(
            *(say("Carry my edits over"), carry_over) if desk.edits.newer else (say("Save"), save),
            True,
        )
        button(say("Discard my edits"), discard)


def _clash_words(draft: Draft, clash: Clash) -> str:
    assert clash.role is not None
    place = [labels.table_words(sheet := draft.sheets[clash.role])]
    if clash.row:
        place.append(labels.row_words(sheet, clash.row))
    if clash.column and clash.role is not Role.REGULATIONS:
        place.append(labels.column_words(clash.column, sheet.heading(clash.column)))
    return f"{', '.join(place)}: {clash.outcome}."
