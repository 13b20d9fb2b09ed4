"""Plain words for the reader's columns and settings. One with none goes by its own name."""

from wrm_cli.bundle.contents import Role
from wrm_cli.bundle.parts.units import Units
from wrm_cli.bundle.tables.columns import Datatype
from wrm_cli.bundle.tables.headings import Heading
from wrm_cli.domain.problem import Containment, Rules
from wrm_cli.language import mark, say, translated
from wrm_cli.views.wording.words import term
from wrm_cli.workflows.editing import Sheet, setting_name

_COLUMNS = {
    "Name": "Name",
    "G": "Group",
    "BPR": "Line it builds",
    "P": "Cost to call it",
    "C": "Cost on duty",
    "TRP": "Trip to base",
    "WP": "Longest duty",
    "RP": "Rest",
    "UP": "Most in a day",
    "ITW": "On this fire",
    "IOW": "On another fire",
    "A": "Time to arrive",
    "CWP": "Since full rest",
    "CRP": "Rest taken",
    "CUP": "On duty today",
    "to_base": "Trip home owed",
    "rest_due": "Until rested",
    "day_span": "Since first departure",
    "opening_growth": "Growth within period 1",
    "PER": "Perimeter added",
    "NVC": "Loss added",
    "elapsed": "Time from now",
    "EF": "Efficiency",
    "nMin": "Fewest at work",
    "nMax": "Most at work",
    "hours": "Working hours",
    "daily_rest_minutes": "Daily rest",
    "max_span": "Longest day",
    "max_sorties": "Most sorties a day",
    "sorties_today": "Sorties today",
    "guard_count": "Guard size",
    "guard_for": "Guard lasts",
    "fixed_cost_paid": "Fixed cost paid",
    "off_duty": "Off duty",
    "available_from": "Available from",
    "on_its_way": "On its way",
    "home_in": "Home in",
    "available_until": "Available until",
    "withdrawn": "Withdrawn",
    "Period": "Period",
    "hour": "Hour",
    "time": "Time",
    "date": "Date",
    "month": "Month",
    "day": "Day",
    "total_perimeter": "Total perimeter",
    "total_loss": "Total loss",
    "burned_area": "Burned area",
    "perimeter": "Perimeter",
    "loss": "Loss",
    "activity": "Activity",
    "notes": "Notes",
    "base": "Base",
    "speed": "Speed",
    "turnout": "Time to set off",
    "detour": "Detour",
    "fire": "At or bound for",
    "latitude": "Latitude",
    "longitude": "Longitude",
    "priority": "Priority",
    "part_of": "Sector of",
    "share": "Share of the fire",
    "from": "From place",
    "to": "To place",
    "travel": "Travel time",
}
_UNITS = {
    **dict.fromkeys(("ITW", "IOW", "withdrawn", "fixed_cost_paid"), mark("yes or no")),
    "hours": mark("07:30-21:30 or daylight"),
    "daily_rest_minutes": mark("minutes"),
    "speed": "km/h",
    "fire": mark("blank if at its base"),
    "priority": mark("1 comes first"),
    "latitude": mark("degrees north"),
    "longitude": mark("degrees east"),
}
TABLES = {
    Role.RESOURCES: "Fleet",
    Role.INITIAL_STATE: "State",
    Role.FIRE: "Forecast",
    Role.REGULATIONS: "Regulations",
    Role.GROUPS: "Groups",
    Role.FIRES: "Fires",
    Role.BASES: "Bases",
    Role.TRAVEL: "Trips",
}
SETTINGS = {
    "period_minutes": ("Length of a period", "Minutes. Times given in periods change with it"),
    "units": ("Times are given in", "Periods if blank. With minutes, rates are per hour"),
    "start": ("Period 1 begins", "Such as 2026-08-14 15:20, to see clock times"),
    "rules": ("Rest rules", "Operational allows reliefs and nights. Paper if blank"),
    "containment": ("Containment", "Confirmed waits for your report. Assumed if blank"),
    "learning": ("Learning", "Corrects the forecast by the reports. On if blank"),
    "line_slows_fire": ("Line slows the fire", "Only the open part grows. Off if blank"),
    "safety_margin": ("Safety margin", "30% also contains a fire that grows that much faster"),
    "lookahead_hours": ("Look ahead", "Hours to provide for if the fire is not contained"),
    "daily_rest_minutes": ("Daily rest", "Unbroken minutes off duty that start a new day"),
    "loss_per_hectare": ("Loss per hectare", "For a forecast that gives burned area"),
    "shortfall_penalty": (
        "Price of a missing resource",
        "Per period. Blank puts minimums first",
    ),
    "latitude": ("Latitude", "Degrees north, for sunrise and sunset"),
    "longitude": ("Longitude", "Degrees east, for sunrise and sunset"),
    "length_unit": ("Unit of length", "km if blank"),
    "currency": ("Currency", "EUR if blank"),
}
mark((_COLUMNS, TABLES, SETTINGS))
CHOICES = {
    "units": ["periods", "minutes"],
    "rules": [rules.value for rules in Rules],
    "containment": [kind.value for kind in Containment],
    "learning": ["on", "off"],
    "line_slows_fire": ["on", "off"],
}


def spelled_out(name: str) -> str:
    return name.replace("_", " ").capitalize()


def setting_words(name: str) -> str:
    return say(SETTINGS[key][0]) if (key := setting_name(name)) in SETTINGS else name


def table_words(sheet: Sheet) -> str:
    assert sheet.role is not None
    return say("Forecast of {fire}", fire=sheet.fire) if sheet.fire else say(TABLES[sheet.role])


def row_words(sheet: Sheet, name: str) -> str:
    """A row, given what is in its first cell."""
    if sheet.role is Role.FIRE and sheet.key_columns():
        return f"{translated(sheet.titles[sheet.label]).lower()} {name}"
    return setting_words(name) if sheet.role is Role.REGULATIONS else name


def column_words(title: str, heading: Heading | None) -> str:
    if heading is None:
        return title or say("No heading")
    words = translated(_COLUMNS.get(heading.column.name) or spelled_out(heading.column.name))
    return f"{words}: {heading.target}" if heading.target else words


def column_unit(title: str, heading: Heading | None, units: Units) -> str:
    """What a bare number is in. The paper's symbol goes first, since findings speak of it."""
    if heading is None:
        return say("not read")
    if any(heading.unit):
        return str(heading.unit)
    per = {"minutes": say("per hour"), "periods": say("per period"), None: say("per ?")}[units.time]
    unit = translated(_UNITS.get(heading.column.name, "")) or {
        Datatype.TIME: units.time and term(units.time),
        Datatype.LENGTH: units.length,
        Datatype.MONEY: units.currency,
        Datatype.AREA: "ha",
        Datatype.LINE_RATE: f"{units.length} {per}".strip(),
        Datatype.COST_RATE: f"{units.currency} {per}".strip(),
    }.get(heading.column.datatype)
    is_symbol = (
        len(title) <= 4 and title != _COLUMNS.get(heading.column.name) and not title.islower()
    )
    return " · ".join(filter(None, (title * is_symbol, unit)))
