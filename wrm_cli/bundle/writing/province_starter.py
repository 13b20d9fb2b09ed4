"""A small invented fleet with no fire yet, for people to overwrite with their own."""

from dataclasses import replace
from datetime import datetime

from wrm_cli.bundle.writing import starter, tabulate
from wrm_cli.bundle.writing.files import Form, render
from wrm_cli.domain.problem import Problem, Province, State
from wrm_cli.domain.problem.province import Point
from wrm_cli.domain.problem.sites import with_province
from wrm_cli.language import mark, translated

# No commas or semicolons, so that a spreadsheet shows each note in one cell.
_NOTES: dict[str, tuple[str, ...]] = {
    "resources": (
        "base: its row in the bases table. speed: km/h on its way to a fire.",
        "turnout: the time from an order to setting off. A group may give these for its members.",
    ),
    "initial_state": (
        "Optional. A resource with no row is at its base and rested. Times are in periods.",
        "fire: where it is or is bound. A: time to arrive there.",
    ),
    "bases": (
        "Where the resources rest and set off from. In degrees. West and south are negative.",
    ),
    "fires": (
        "One row for each fire. Its forecast is the table of the same name in the folder fires.",
        "Add one with wrm add-fire. Optional columns: priority (1 comes first).",
        "Rows with the same part_of are sectors of one fire. Each has a table or a share.",
    ),
    "groups": (
        "nMin and nMax hold at each fire unless its own table gives others.",
        "detour: the length of the way by road over the straight distance. Aircraft need none.",
        "1.4 is only an example: compare a few real trips with a map.",
        "An optional table called travel gives known trips instead: from and to and G and travel.",
    ),
}
mark(_NOTES)
_BASES = {"North": Point(42.31, -7.95), "South": Point(41.94, -7.44)}
_TRAVEL = {"aircraft": (180, 10, 1), "engine": (50, 5, 1.4), "brigade": (60, 5, 1.4)}
"""Speed, turnout in minutes, and detour."""


def starter_province() -> Problem:
    one, bases = starter.starter_problem(), list(_BASES)
    fleet = tuple(
        replace(
            resource,
            travel_periods=0,
            state=State(),
            base=bases[number % len(bases)],
            speed=_TRAVEL[resource.group][0],
            turnout_minutes=_TRAVEL[resource.group][1],
        )
        for number, resource in enumerate(one.resources)
    )
    # Not every small fire needs an aircraft, or an engine.
    groups = tuple(
        replace(group, minimum=(int(bool(group.guard)),), detour=_TRAVEL[group.name][2])
        for group in one.groups
    )
    return with_province(replace(one, resources=fleet, groups=groups), Province(bases=_BASES))


def province_files(
    form: Form, start: datetime | None = None, price: float | None = None
) -> dict[str, bytes]:
    """`price` is that of a burned hectare."""
    problem = replace(starter_province(), start=start)
    settings = tabulate.settings(problem) | {"units": "periods"}
    settings |= {} if price is None else {"loss_per_hectare": price}
    usual = starter.notes_for(form)
    notes = _NOTES | {
        "resources": (*_but(usual["resources"], "TRP:"), *_NOTES["resources"]),
        "initial_state": (
            *_NOTES["initial_state"],
            *_but(usual["initial_state"], "Where each", "ITW:"),
        ),
        "regulations": _but(usual["regulations"], "rules:"),
        "groups": (*usual["groups"], *_NOTES["groups"]),
    }
    said = {table: tuple(map(translated, lines)) for table, lines in notes.items()}
    return render(problem, form, settings, said)


def _but(lines: tuple[str, ...], *openings: str) -> tuple[str, ...]:
    return tuple(line for line in lines if not line.startswith(openings))
