"""The bar at the foot of a fire's page, which is there while edits are unsaved."""

from nicegui import ui

from wrm_cli.views.wording import words
from wrm_cli.web.desk import Desk
from wrm_cli.web.parts import button


def show(desk: Desk, footer: ui.element) -> None:
    """It is drawn anew only when it changes, or a click could fall on a button that is gone."""

    async def save() -> None:
        with desk.notices.catching():
            await desk.edits.save()
            desk.notices.say("Saved.")

    async def discard() -> None:
        with desk.notices.catching():
            await desk.load(discard=True)
            desk.notices.say()
            desk.redraw()

    async def carry_over() -> None:
        if desk.edits.draft and desk.edits.newer:
            notes = desk.edits.newer.adopt_edits(desk.edits.draft)
            desk.edits.draft, desk.edits.newer = desk.edits.newer, None
            told = "Your edits are in the new tables. Check them, then save."
            desk.notices.say(told, *notes, kind="warning")
            await desk.edits.check()
            desk.redraw()

    state = "clash" if desk.edits.newer else "unsaved" if desk.edits.unsaved else ""
    if footer.props.get("data-state", "") != state:
        footer.props["data-state"] = state
        with footer.clear():
            if state:
                ui.label().classes("grow")
                button(
                    *("Carry my edits over", carry_over) if desk.edits.newer else ("Save", save),
                    True,
                )
                button("Discard my edits", discard)
    for label in footer.default_slot.children[:1]:
        assert isinstance(label, ui.label)
        errors = sum(mark.is_error for mark in desk.edits.marks)
        label.text = (
            "The files were changed elsewhere while you were editing. Your edits are not saved."
            if desk.edits.newer
            else f"Unsaved edits. No plan can be made with {words.count(errors, 'error')}."
            if errors
            else "Unsaved edits."
        )
