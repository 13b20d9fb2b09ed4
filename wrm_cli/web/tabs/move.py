"""Moves the fire on: how far, what really happened, and the forecast from then on."""

import time
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from nicegui import ui

from wrm_cli.bundle import Bundle
from wrm_cli.bundle.csv_text import csv_bytes
from wrm_cli.bundle.formats.files import File
from wrm_cli.domain.errors import refusal
from wrm_cli.domain.settings import Covers
from wrm_cli.views.wording import words
from wrm_cli.web import first_report, parts
from wrm_cli.web.desk import Desk
from wrm_cli.web.happened import Rows
from wrm_cli.web.parts import button, text
from wrm_cli.web.standing import Stamp, claim, turn
from wrm_cli.web.tabs.actual import show_actual
from wrm_cli.web.tabs.editor import offer_folder
from wrm_cli.web.uploads import upload_button
from wrm_cli.workflows.advance import Advanced, Request, advance
from wrm_cli.workflows.editing.uploads import checked
from wrm_cli.workflows.forecast import forecast_csv

_FAR = 100_000
"""Periods. An advance refuses fewer, and the clock could not count many more."""
_FORECASTS = {"keep": "Keep the forecast", "report": "From a new report", "file": "From a file"}


def show(desk: Desk) -> None:
    bundle, memory = desk.standing.bundle, desk.memory
    if desk.path.is_file():
        offer_folder(desk)
        return
    if bundle is None:
        text("p", desk.summary(), "verdict idle")
        return
    problem = bundle.problem
    if desk.standing.over:
        text("p", "The fire is contained. If it burns again, give a new forecast.", "verdict")
        desk.happened.periods = 0

    def set_periods(value: float | None) -> None:
        periods = desk.happened.periods = min(max(0, int(value or 0)), _FAR)
        until = f", to {words.clock(problem, periods + 1)}" if problem.start else ""
        span.set_text(words.duration(periods * problem.period_minutes) + until)
        with happened.clear():
            show_actual(desk)

    def up_to_now(start: datetime) -> None:
        count.value = max(0, (time.time() - start.timestamp()) // (60 * problem.period_minutes))

    async def move() -> None:
        with desk.notices.catching():
            desk.edits.require_saved()
            covers = Covers.OPEN if memory.get("open") else Covers.WHOLE
            request = Request(
                periods=desk.happened.periods, new_day=memory["new_day"], forecast_covers=covers
            )
            rows, files = desk.happened.report(desk.standing), _forecast(desk, bundle)
            moved = await desk.write(partial(record, request, rows, files, desk.standing.stamp))
            memory.update(source="keep", new_day=False, open=False, file=None)
            desk.go("plan")
            doubts = [*moved.warnings, *(moved.step.violations if moved.step else ())]
            desk.notices.say(*_account(moved), *doubts, kind="warning" if doubts else "done")

    text("h2", "How far")
    with parts.bar():
        count = ui.number("Periods passed", value=desk.happened.periods, min=0, precision=0)
        count.props("outlined dense debounce=150").classes("narrow")
        span = ui.label()
        if start := problem.start:
            button("Up to now", partial(up_to_now, start))
        _tick("A new day: restart everyone's daily limit", memory, "new_day")
    happened = ui.element()
    count.on_value_change(lambda event: set_periods(event.value))
    count.on_value_change(desk.keep_happened)
    set_periods(count.value)
    _choose_forecast(desk, bundle)
    with parts.bar():
        button("Move the fire on", move, main=True)


def _tick(label: str, memory: dict[str, Any], key: str) -> None:
    box = ui.checkbox(label, value=memory.setdefault(key, False))
    box.on_value_change(lambda event: memory.update({key: event.value}))


def _choose_forecast(desk: Desk, bundle: Bundle) -> None:
    memory, problem = desk.memory, bundle.problem

    async def take(files: list[File]) -> None:
        memory["file"] = checked(files[0])
        choose("file")

    def choose(source: str) -> None:
        memory["source"] = source
        with details.clear():
            if source == "keep":
                text("p", f"It covers {words.count(problem.horizon, 'period')} in all.", "soft")
            elif source == "report":
                first_report.show_form(memory)
                if bundle.loss_per_hectare is None:
                    with parts.bar():
                        parts.field("Loss per hectare", memory, "price", "0 counts no damage")
            else:
                with parts.bar():
                    upload_button("Choose a file", desk.notices, take)
                    text("span", memory["file"].path.name if memory.get("file") else "")
            if source != "keep":
                _tick("It is only the open part, which the line does not hold", memory, "open")

    text("h2", "The forecast from then on")
    choice = ui.radio(_FORECASTS, value=memory.get("source", "keep")).props("inline")
    details = ui.element()
    choice.on_value_change(lambda event: choose(event.value))
    choose(choice.value)


def _forecast(desk: Desk, bundle: Bundle) -> dict[str, bytes]:
    memory, problem = desk.memory, bundle.problem
    if memory["source"] == "report":
        report, price = first_report.report_in(memory), None
        if bundle.loss_per_hectare is None:
            price = first_report.price_in(memory["price"], problem.currency)
        step, unit = problem.period_minutes, problem.length_unit
        return {"forecast.csv": forecast_csv(report, step, price, unit)}
    if memory["source"] == "keep":
        return {}
    if not (file := memory.get("file")):
        raise refusal("no_forecast_chosen")
    return {f"forecast{file.path.suffix.lower()}": file.read()}


def record(
    request: Request, rows: Rows | None, files: dict[str, bytes], shown: Stamp, path: Path
) -> Advanced:
    """Advance, with the rows of what happened and the file of any new forecast."""
    if rows is not None:
        files = files | {"actual.csv": csv_bytes(("resource", "period", "activity"), rows)}
    with claim(path, shown), turn(path), TemporaryDirectory(prefix=parts.GIVEN, dir=path) as given:
        for name, content in files.items():
            Path(given, name).write_bytes(content)
        paths = {Path(name).stem: Path(given, name) for name in files}
        request = replace(request, forecast=paths.get("forecast"), actual=paths.get("actual"))
        moved = advance(path, request)
    # Doubts about a file of what happened do not apply to a grid that the user has seen.
    doubts = (doubt for doubt in moved.warnings if doubt.file != str(request.actual))
    return replace(moved, warnings=tuple(doubts))


def _account(moved: Advanced) -> Iterator[str]:
    problem, step = moved.problem, moved.step
    if step is None:
        yield "Nothing changed."
        return
    line, cost = words.length(problem, step.tally.line_built), words.money(problem, step.tally.cost)
    yield f"Moved on {words.count(step.periods, 'period')}: {line} of line for {cost}."
    if step.contained:
        yield "The fire is contained, and everyone's trip home is counted."
    if step.violations:
        yield f"{words.count(len(step.violations), 'broken rule')} recorded and carried forward."
