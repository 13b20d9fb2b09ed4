"""The form that adds a fire to a province: by a first report, a forecast, or another bundle."""

from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from nicegui import ui

from wrm_cli.bundle.formats.files import File
from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.language import mark, say
from wrm_cli.views.wording import words
from wrm_cli.web import parts
from wrm_cli.web.desk import Desk
from wrm_cli.web.parts import GIVEN, button, text
from wrm_cli.web.standing import Stamp, claim, turn
from wrm_cli.web.tabs.editor import offer_folder
from wrm_cli.web.tabs.move import after_step, plan_again
from wrm_cli.web.uploads import upload_button
from wrm_cli.workflows.add_fire import NewFire, add_fire
from wrm_cli.workflows.advance import Advanced, Request
from wrm_cli.workflows.editing.uploads import checked
from wrm_cli.workflows.forecast import figure
from wrm_cli.workflows.forecast.typed import undoubted

_FIRST = {
    "name": (mark("Name"), mark("as it is called by radio")),
    "place": (mark("Latitude and longitude"), mark("such as 41.99, -7.59")),
    "at": (mark("Time of the report"), mark("Blank is now")),
    "area": (mark("Area now"), mark("hectares")),
    "spread": (mark("Spread at the head"), mark("metres a minute")),
    "wind": (mark("Wind"), mark("km/h, at 10 m")),
    "loss_per_hectare": (mark("Loss per hectare"), mark("Blank takes the regulations' own")),
}
_FURTHER = {
    "priority": (mark("Priority"), mark("1 comes first")),
    "part_of": (mark("Sector of"), mark("the fire that it is part of")),
    "travel": (mark("Trips to it"), mark("such as Toén=20min; Xinzo=1h")),
}


def show(desk: Desk) -> None:
    if desk.path.is_file():
        offer_folder(desk)
        return
    if (province := desk.standing.bundle) is None:
        text("p", desk.summary(), "verdict idle")
        return
    typed: dict[str, Any] = desk.memory.setdefault("new_fire", {})
    if since := words.clock(province.problem, 1):
        told = say(
            "The province stands at {time}, and is first moved on to the report.", time=since
        )
    else:
        told = say("With no start, give the time since the last step, such as 30min.")
    text("p", told, "soft")
    _fields(_FIRST, typed)
    is_used = any(typed.get(key) for key in (*_FURTHER, "file", "bundle"))
    with ui.expansion(say("Priority, sectors, trips, or a forecast that you have"), value=is_used):
        _fields(_FURTHER, typed)
        _sources(desk, typed)
    with parts.bar():
        button(say("Add the fire"), partial(_send, desk, typed), main=True)
        plan_again(desk)


def _fields(fields: Mapping[str, tuple[str, str]], typed: dict[str, Any]) -> None:
    with ui.element().classes("form"):
        for key, (label, hint) in fields.items():
            parts.field(say(label), typed, key, say(hint))


def _sources(desk: Desk, typed: dict[str, Any]) -> None:
    def keep(file: File | None) -> None:
        typed["file"] = file
        desk.redraw()

    async def take(files: list[File]) -> None:
        keep(checked(files[0]))

    others = [name for name in desk.folder.names() if name != desk.name]
    typed["bundle"] = typed.get("bundle") if typed.get("bundle") in others else None
    with parts.bar():
        if file := typed.get("file"):
            text("strong", say("New forecast: {name}", name=file.path.name))
            button(say("Remove"), partial(keep, None))
        else:
            upload_button(say("Forecast file …"), desk.notices, take)
        if others:
            label = say("Or bring in this fire, with its history")
            box = ui.select(others, label=label, value=typed["bundle"], clearable=True)
            box.props("outlined dense stack-label").classes("grow wide")
            box.on_value_change(lambda event: typed.update(bundle=event.value))


def _new_fire(desk: Desk, typed: Mapping[str, Any]) -> NewFire:
    def given(key: str) -> str | None:
        return undoubted(say(_FIRST[key][0]), typed[key]) or None

    priority = figure(Finding("the_priority"), typed["priority"], "") if typed["priority"] else None
    if priority is not None and not priority.is_integer():
        raise refusal("not_a_priority", priority=priority)
    other = desk.folder.path(typed["bundle"]) if typed["bundle"] else None
    return NewFire(
        name=typed["name"] or (other.stem if other else ""),
        place=typed["place"] or None,
        area=given("area"),
        spread=given("spread"),
        wind=given("wind"),
        bundle=other,
        priority=None if priority is None else int(priority),
        part_of=typed["part_of"] or None,
        loss_per_hectare=given("loss_per_hectare"),
        travel=tuple(filter(str.strip, typed["travel"].split(";"))),
    )


async def _send(desk: Desk, typed: dict[str, Any]) -> None:
    with desk.notices.catching():
        desk.edits.require_saved()
        if desk.happened.corrections:
            raise refusal("corrections_unsent")
        new, request = _new_fire(desk, typed), Request(at=typed["at"] or None)
        shown = desk.standing.stamp
        moved = await desk.write(partial(record, new, request, typed.get("file"), shown))
        # The price of land seldom changes from one fire to the next.
        desk.memory["new_fire"] = {"loss_per_hectare": typed["loss_per_hectare"]}
        after_step(desk, moved, [])


def record(new: NewFire, request: Request, file: File | None, shown: Stamp, path: Path) -> Advanced:
    with ExitStack() as held:
        for own, stamp in ((path, shown), (new.bundle, None)):
            if own:
                held.enter_context(claim(own, stamp))
                held.enter_context(turn(own))
        if file:
            given = held.enter_context(TemporaryDirectory(prefix=GIVEN, dir=path))
            new = replace(new, forecast=Path(given, f"forecast{file.path.suffix.lower()}"))
            assert new.forecast is not None
            new.forecast.write_bytes(file.read())
        return add_fire(path, new, request)
