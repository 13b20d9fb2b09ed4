"""The form for a first report, from which a forecast is estimated."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from nicegui import ui

from wrm_cli.bundle.contents import Role, role_named
from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.formats.grid import Grid
from wrm_cli.bundle.parts.fire import Sighting, sighting_in
from wrm_cli.bundle.parts.units import Units
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.headings import FIRE
from wrm_cli.bundle.tables.table import Table
from wrm_cli.domain.errors import Finding, InputError, refusal
from wrm_cli.language import english, mark, say
from wrm_cli.web import labels, parts
from wrm_cli.workflows.editing import Draft, Line, setting_name
from wrm_cli.workflows.forecast import FirstReport, forecast_csv, price_of, read_report
from wrm_cli.workflows.forecast.lone_fleet import missing_files
from wrm_cli.workflows.forecast.typed import undoubted

_FIELDS = {
    "area": (mark("Area now"), mark("hectares")),
    "spread": (mark("Spread at the head"), mark("metres a minute")),
    "wind": (mark("Wind"), mark("km/h, at 10 m")),
    "length_ratio": (mark("Or length over breadth"), mark("such as 2.5")),
    "hours": (mark("How far ahead"), mark("hours")),
}
_PRICE = "loss_per_hectare"
_SETTINGS = ("start", "latitude", "longitude", _PRICE)


def show_form(memory: dict[str, Any]) -> None:
    memory.setdefault("hours", "6")
    parts.text("p", say("An estimate for a free-burning fire in steady conditions."), "soft")
    with ui.element().classes("form"):
        for key, (label, hint) in _FIELDS.items():
            parts.field(say(label), memory, key, say(hint))


def take_shape(memory: dict[str, Any], draft: Draft) -> bool:
    """Whether the draft's forecast is a single shape, which then gives the area."""
    grid, seen = draft.layout().parts.get(Role.FIRE), None
    with suppress(InputError):
        if isinstance(grid, Grid):
            seen = sighting_in(Table(grid, FIRE, Findings()), Units())
    if seen and seen != memory.get("seen"):
        memory.update(seen=seen, area=_area_of(seen))
    return seen is not None


def _area_of(seen: Sighting) -> str:
    return f"{seen.area:.2f}"


def report_in(memory: Mapping[str, Any]) -> FirstReport:
    area, *others = (undoubted(say(label), memory[key]) for key, (label, _) in _FIELDS.items())
    seen = memory.get("seen")
    return read_report(seen if seen and area == _area_of(seen) else area, *others)


def show_settings(memory: dict[str, Any], draft: Draft) -> None:
    """The regulations that belong to one fire, as they now stand."""
    for name in _SETTINGS:
        memory[name] = _setting(draft, name).cells[1] or memory.get(name, "")
    with ui.element().classes("form"):
        for name in _SETTINGS:
            label, hint = map(say, labels.SETTINGS[name])
            parts.field(label, memory, name, say("0 counts no damage") if name == _PRICE else hint)


def estimate(memory: Mapping[str, Any], draft: Draft) -> list[Finding]:
    """Put the forecast, and whatever a lone fleet lacks, in the draft. Returns the warnings."""
    trial = draft.copy()
    _fill(memory, trial)
    rules, groups = trial.sheets[Role.REGULATIONS], trial.sheets[Role.GROUPS]
    for error in (each for each in trial.marks() if each.is_error and each.row is not None):
        name = setting_name(rules.rows[error.row or 0].cells[0]) if error.role is rules.role else ""
        if name in _SETTINGS:
            raise refusal(
                "bad_value",
                what=labels.setting_words(name),
                fault=error.finding,
                remedy=error.finding,
            )
        blank = [labels.setting_words(name) for name in _SETTINGS if not memory[name]]
        if blank and (error.role, error.column) == (groups.role, groups.find(c.HOURS.name)):
            raise refusal("hours_need_time_and_place", labels=list(blank))
    return _fill(memory, draft)


def _fill(memory: Mapping[str, Any], draft: Draft) -> list[Finding]:
    report, typed, units = report_in(memory), memory[_PRICE], draft.units()
    price = None
    if not typed or typed != _setting(draft, _PRICE).cells[1]:
        price = price_of(undoubted(labels.setting_words(_PRICE), typed), units.currency)
    table = forecast_csv(report, units.period_minutes, length_unit=units.length)
    lost = draft.take(Role.FIRE, File(Path(english("The forecast")), table))
    files, warnings = missing_files(draft.layout(), price)
    for name, content in files.items():
        draft.take(role_named(name) or Role.REGULATIONS, File(Path(name), content))
    for name in _SETTINGS:
        _setting(draft, name).cells[1] = memory[name]
    return [*warnings, *lost, *[Finding("containment_now_confirmed")] * draft.confirm_containment()]


def _setting(draft: Draft, name: str) -> Line:
    return draft.sheets[Role.REGULATIONS].row_for(name)
