"""Small pieces that every page is made of. All text in them is shown as text."""

import inspect
import math
import os
import time
from collections.abc import Awaitable, Callable, Iterable, Iterator, MutableMapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from nicegui import ui

from wrm_cli.domain.errors import Finding, InputError, WrmError
from wrm_cli.language import retell, say
from wrm_cli.views.wording.catalogue import PAGE
from wrm_cli.views.wording.words import printable

GIVEN = ".given-"
"""Begins the name of a temporary folder, which holds what a page hands to a workflow as files."""
_DEAF_SECONDS = 0.3
"""How long a button ignores clicks after its action has ended."""


def text(tag: str, content: str, classes: str = "") -> ui.element:
    label = ui.label(printable(content)).classes(classes)
    label.tag = tag
    return label


def button(label: str, action: Callable[[], object], main: bool = False) -> ui.button:
    """A second click is ignored, unless the button is given the class `repeats`."""
    act = once(action)
    element: ui.button = ui.button(
        label, on_click=lambda: action() if "repeats" in element.classes else act()
    )
    return element.props(f"no-caps {'unelevated' if main else 'outline'}")


def once(action: Callable[[], object]) -> Callable[[], Awaitable[None]]:
    """Calls are ignored while the action runs, and just after."""
    deaf_until = -math.inf

    async def act() -> None:
        nonlocal deaf_until
        if time.monotonic() < deaf_until:
            return
        deaf_until = math.inf
        try:
            if inspect.isawaitable(outcome := action()):
                await outcome
        finally:
            deaf_until = time.monotonic() + _DEAF_SECONDS

    return act


def bar() -> ui.element:
    return ui.element().classes("bar")


def fire_link(name: str, tab: str = "") -> str:
    return "/fire?" + urlencode({"name": name} | ({"tab": tab} if tab else {}))


def field(label: str, memory: MutableMapping[str, Any], key: str, hint: str = "") -> ui.input:
    """What is typed is kept in `memory`, so it outlives a redrawing."""
    box = ui.input(label, value=memory.setdefault(key, "")).props("outlined dense stack-label")
    box.props["hint"] = hint
    return box.on_value_change(lambda event: memory.update({key: event.value.strip()}))


def tick(label: str, owner: object, field: str) -> ui.checkbox:
    """It keeps a field of `owner` true or false."""
    box = ui.checkbox(label, value=getattr(owner, field))
    return box.on_value_change(lambda event: setattr(owner, field, event.value))


def table(
    columns: Sequence[str], rows: Iterable[Sequence[str | Callable[[], object]]], classes: str = ""
) -> None:
    """A cell is text, or a function that draws it."""
    with ui.element().classes("scroll"), ui.element("table").classes(f"plain {classes}"):
        with ui.element("thead"), ui.element("tr"):
            for column in columns:
                text("th", column).props("scope=col")
        with ui.element("tbody"):
            for row in rows:
                with ui.element("tr"):
                    for cell in row:
                        if isinstance(cell, str):
                            text("td", cell)
                        else:
                            with ui.element("td"):
                                cell()


def plain(message: object, folder: Path) -> str:
    """A finding, a failure or a line of text as a page tells it: with no path to the folder."""
    if isinstance(message, InputError):
        return "\n".join(plain(error, folder) for error in message.errors)
    if isinstance(message, WrmError) and isinstance(message.args[0], Finding):
        message = message.args[0]
    if isinstance(message, Finding):
        message = PAGE.whole(replace(message, file=_named(message.file, folder)))
    return retell(str(message)).replace(f"{folder}{os.sep}", "")


def _named(file: str | None, folder: Path) -> str | None:
    """What the user calls a file, if they have never seen its name."""
    if file and Path(file).parent.name.startswith(GIVEN):
        code = "given_actual" if Path(file).stem == "actual" else "given_forecast"
        return PAGE.message(Finding(code))
    return PAGE.message(Finding("this_fire")) if file == str(folder) else file


def at_cell(finding: Finding) -> str:
    """What is wrong and the fix, to be shown at the cell that it is about."""
    return f"{PAGE.message(finding)}. {PAGE.remedy(finding) or ''}"


class Notices:
    """What came of the last action. It stays until the next one."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._box = folder, ui.element().classes("notices").props("role=alert")
        self._kind = "done"

    def say(self, *lines: object, kind: str = "done") -> None:
        self._kind = kind
        with self._box.clear():
            if lines:
                with ui.element().classes(f"notice {kind}"):
                    close = ui.button(icon="close", on_click=self._box.clear)
                    close.props("flat dense round").props["aria-label"] = say("Dismiss")
                    for line in lines:
                        text("p", plain(line, self._folder))

    def drop_if_done(self) -> None:
        """Word of a success is soon out of date. An error or a warning stays."""
        if self._kind == "done":
            self.say()

    @contextmanager
    def catching(self) -> Iterator[None]:
        """Ends the block at a failure, and tells of it."""
        try:
            yield
        except (WrmError, OSError) as error:
            self.say(*(error.errors if isinstance(error, InputError) else [error]), kind="error")
        except Exception as error:
            self.say(say("A fault in wrm: {error!r}", error=error), kind="error")
            raise
