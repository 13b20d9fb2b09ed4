"""The form for a first report, from which a forecast is estimated."""

from collections.abc import Mapping
from typing import Any

from nicegui import ui

from wrm_cli.web import parts
from wrm_cli.workflows.forecast import FirstReport, read_report

_FIELDS = {
    "area": ("Area now", "hectares"),
    "spread": ("Spread at the head", "metres a minute"),
    "wind": ("Wind", "km/h, at 10 m"),
    "length_ratio": ("Or length over breadth", "such as 2.5"),
    "hours": ("How far ahead", "hours"),
}


def show_form(memory: dict[str, Any]) -> None:
    memory.setdefault("hours", "6")
    parts.text("p", "An estimate for a free-burning fire in steady conditions.", "soft")
    with ui.element().classes("form"):
        for key, (label, hint) in _FIELDS.items():
            parts.field(label, memory, key, hint)


def report_in(memory: Mapping[str, Any]) -> FirstReport:
    return read_report(**{key: memory[key] for key in _FIELDS})
