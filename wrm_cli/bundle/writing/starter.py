"""A small invented fire, with notes on every column, for people to overwrite with their own."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime

from wrm_cli.bundle.writing import tabulate
from wrm_cli.bundle.writing.files import Form, render
from wrm_cli.domain.problem import Containment, Fire, Group, Guard, Problem, Resource, Rules, State
from wrm_cli.language import mark, speaking, translated
from wrm_cli.language.choice import codes

# No commas or semicolons, so that a spreadsheet shows each note in one cell.
_NOTES: dict[str, tuple[str, ...]] = {
    "resources": (
        "One row for each aircraft or engine or brigade. Times are in periods.",
        "Name: unique. G: its group in the regulations.",
        "BPR: km of line built in a period. P: cost of using it at all. C: cost per period.",
        "TRP: travel time between the fire and its base.",
        "WP: longest time on duty without a rest. RP: length of that rest (0 for no rest rule).",
        "UP: longest time on duty in a day. Set your own agency's WP and RP and UP.",
    ),
    "initial_state": (
        "Where each resource stands now. Every resource needs a row. Times are in periods.",
        "ITW: 1 if it is on this fire. IOW: 1 if it is on another fire. A: time to arrive.",
        "CWP: time since its last full rest (including CRP). CRP: rest taken so far in this break.",
        "CUP: time on duty today.",
        "Optional columns: withdrawn (1 or 0) and available_from and available_until.",
    ),
    "fire": (
        "The forecast. Period 1 holds the whole perimeter and loss so far.",
        "Later periods hold only what is added in them.",
        "PER: km of perimeter. NVC: loss.",
        "Optional columns: EF.<resource or group> (efficiency) and nMin.<group> and nMax.<group>.",
        "Or give a simulator's totals as elapsed_minutes and total_perimeter and total_loss.",
    ),
    "regulations": (
        "The work and rest limits in this bundle are examples. Set your own agency's figures.",
        "rules: operational allows reliefs and early rests and further days. The other is paper.",
        "containment: confirmed waits for wrm advance --contained. The other is assumed.",
        "daily_rest_minutes: the unbroken time at base that ends a working day.",
        "safety_margin: the plan should also contain a fire that grows this much faster.",
        "Optional: only the open part of the perimeter grows. Off is the more cautious:",
        "  line_slows_fire: true",
        "period_minutes: the length of a period.",
        "units: periods or minutes. With minutes all times are minutes and BPR and C are per hour.",
        "Optional: a start gives clock times and is needed for hours. Daylight needs a place too:",
        "  start: 2026-08-14 15:20",
        "  latitude: 42.88",
        "  longitude: -8.54",
        "Optional: length_unit and currency (km and EUR unless given).",
        "Any heading or value may state its own unit such as TRP (min) or 2 h.",
    ),
    "groups": (
        "nMin and nMax: how many of a group should and may work in each period.",
        "A group may also give WP and RP and UP for cells left blank in the resources.",
        "It may have its own daily_rest_minutes and max_span (first departure to last return).",
        "max_sorties limits how many times each of it sets off in a day.",
        "Its guard is how many stay to mop up after containment and for how long.",
    ),
}
_HOURS_IN_YAML = (
    "Its hours bound every sortie:",
    "  aircraft: {nMin: 1, nMax: 2, hours: daylight, max_span: 12 h}",
    '  brigade: {nMin: 1, nMax: 2, hours: "07:30-21:30"}',
)
_HOURS_IN_A_SHEET = ("A column called hours bounds every sortie: daylight or 07:30-21:30.",)
mark((_NOTES, _HOURS_IN_YAML, _HOURS_IN_A_SHEET))
_FLEET = (
    ("heli1", "aircraft", 0.45, 480, State(on_this_fire=True, periods_since_rest=6, used_today=6)),
    ("heli2", "aircraft", 0.45, 480, State(arrival_periods=3)),
    ("engine1", "engine", 0.2, 12, State(on_this_fire=True, periods_since_rest=3, used_today=3)),
    ("engine2", "engine", 0.2, 12, State(arrival_periods=4)),
    ("brigade1", "brigade", 0.1, 30, State(on_this_fire=True, periods_since_rest=2, used_today=2)),
    ("brigade2", "brigade", 0.1, 30, State(arrival_periods=2)),
)
_GROWTH = (4.5, 0.3, 0.3, 0.3, 0.4, 0.4, 0.4, 0.4, 0.5, 0.5, 0.5, 0.5)
_LOSS = (1500, 200, 220, 240, 300, 320, 340, 360, 420, 440, 460, 480)


def starter_problem() -> Problem:
    resources = tuple(
        Resource(
            name=name,
            group=group,
            line_rate=line_rate,
            fixed_cost=300 if group == "aircraft" else 0,
            period_cost=period_cost,
            travel_periods=1,
            max_work_periods=12 if group == "aircraft" else 48,
            rest_periods=4 if group == "aircraft" else 0,
            max_daily_periods=48,
            state=state,
        )
        for name, group, line_rate, period_cost, state in _FLEET
    )
    groups = tuple(
        Group(name=name, minimum=(1,) * len(_GROWTH), maximum=(2,) * len(_GROWTH), guard=guard)
        for name, guard in (("aircraft", None), ("engine", None), ("brigade", Guard(1, 120)))
    )
    return Problem(
        resources=resources,
        groups=groups,
        fire=Fire(perimeter_growth=_GROWTH, loss=_LOSS),
        rules=Rules.OPERATIONAL,
        containment=Containment.CONFIRMED,
        daily_rest_minutes=600,
        safety_margin=0.1,
    )


def starter_files(
    form: Form, start: datetime | None = None, price: float | None = None
) -> dict[str, bytes]:
    """`price` is that of a burned hectare."""
    problem = replace(starter_problem(), start=start)
    settings = tabulate.settings(problem) | {"units": "periods"}
    settings |= {} if price is None else {"loss_per_hectare": price}
    said = {table: tuple(map(translated, lines)) for table, lines in notes_for(form).items()}
    return render(problem, form, settings, said)


def notes_for(form: Form) -> dict[str, tuple[str, ...]]:
    """In English, by table."""
    hours = _HOURS_IN_A_SHEET if form == "xlsx" else _HOURS_IN_YAML
    return _NOTES | {"groups": _NOTES["groups"] + hours}


def is_example_fire(content: bytes) -> bool:
    """Whether this is a starter's fire table, unedited, which a real forecast may replace."""

    def is_example() -> bool:
        return content in (starter_files("csv")["fire.csv"], starter_files("csv-es")["fire.csv"])

    return is_example() or any(speaking(code)(is_example)() for code in codes())


def starter_file(
    workbook: bool,
    start: datetime | None = None,
    price: float | None = None,
    starter: Callable[[Form, datetime | None, float | None], dict[str, bytes]] = starter_files,
) -> bytes:
    """The whole bundle as one workbook, or as one YAML file."""
    if workbook:
        return starter("xlsx", start, price)["bundle.xlsx"]
    written = starter("yaml", start, price)
    files = {name.removesuffix(".yaml"): text for name, text in written.items()}
    settings = files.pop("regulations")
    tables = (f"\n{name}:\n".encode() + text for name, text in files.items())
    return settings + b"".join(tables).replace(b"\n[]\n", b"\n  []\n")
