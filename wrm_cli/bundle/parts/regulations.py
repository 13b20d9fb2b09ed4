"""The regulations: period length, units, prices, and the limits of each group."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import partial
from typing import Any, NamedTuple

from wrm_cli.bundle import limits
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.formats.yaml_nodes import Node
from wrm_cli.bundle.names import key
from wrm_cli.bundle.parts import operations
from wrm_cli.bundle.parts.settings import Values, is_unset
from wrm_cli.bundle.parts.units import Time, TimeUnit, Units
from wrm_cli.bundle.tables import clock, words
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.columns import Column, Datatype
from wrm_cli.domain.errors import Finding
from wrm_cli.domain.problem import Containment, Guard, Hours
from wrm_cli.language import english
from wrm_cli.quantities import BadValueError, Unit, measure

DEFAULT_PERIOD_MINUTES = 10
_SHORTEST_NIGHT_MINUTES = 120
SETTINGS = {
    "period_minutes": "minutos_por_periodo",
    "units": "unidades",
    "start": "inicio",
    "groups": "grupos",
    "shortfall_penalty": "penalizacion",
    "daily_rest_minutes": "minutos_de_descanso_diario",
    "loss_per_hectare": "perdida_por_hectarea",
    "length_unit": "unidad_de_longitud",
    "currency": "moneda",
    "rules": "reglas",
    "lookahead_hours": "horas_de_anticipacion",
    "latitude": "latitud",
    "longitude": "longitud",
    "safety_margin": "margen_de_seguridad",
    "containment": "contencion",
    "learning": "aprendizaje",
    "line_slows_fire": "la_linea_frena_el_fuego",
}
"""Each key, with its Spanish spelling."""
_SETTING_KEYS = {word: name for name, spanish in SETTINGS.items() for word in (name, spanish)}
_GROUP_COLUMNS = (c.MINIMUM, c.MAXIMUM, *c.WORK_RULES)
_GROUP_KEYS = {
    word: column.name
    for column in (*_GROUP_COLUMNS, *c.DAY_RULES, *c.GUARD)
    for word in (column.name, *column.aliases.split())
}
_GROUP_KEYS |= {"min": "nMin", "minimum": "nMin", "max": "nMax", "maximum": "nMax"}
_GROUP_KEYS |= {"guard": "guard", "reten": "guard"}
_GUARD_KEYS = {"count": "count", "cantidad": "count", "for": "for", "durante": "for"}
_CONTAINMENTS = {
    **dict.fromkeys(("confirmed", "confirmada", "confirmado"), Containment.CONFIRMED),
    **dict.fromkeys(("assumed", "supuesta", "supuesto"), Containment.ASSUMED),
}
_SWITCH = {
    **dict.fromkeys(("on", "yes", "true", "1", "si", "verdadero", "activado"), True),
    **dict.fromkeys(("off", "no", "false", "0", "falso", "desactivado"), False),
}
_TIME_UNITS: dict[str, TimeUnit] = {
    **dict.fromkeys(("periods", "period", "periodos"), "periods"),
    **dict.fromkeys(("minutes", "minute", "min", "minutos"), "minutes"),
}


class Stated(NamedTuple):
    """One of a group's limits. Infinity is no limit."""

    value: float | tuple[float, ...]
    node: Node


class Day(NamedTuple):
    """A group's working day, and where each part of it is stated."""

    hours: Hours | None
    rest_minutes: float | None
    span_minutes: float | None
    sorties: int | None
    places: dict[Column, Place]


class GroupRules(NamedTuple):
    place: Place
    stated: dict[Column, Stated]
    """nMin and nMax."""
    times: dict[Column, tuple[Time, Place]]
    """WP, RP and UP."""
    day: Day
    guard: tuple[Guard, Place] | None
    further: dict[Column, Node]
    """Those that only a province reads."""


@dataclass(frozen=True)
class Regulations:
    units: Units
    groups: dict[str, GroupRules] = field(default_factory=dict)
    shortfall_penalty: float | None = None
    daily_rest_minutes: float | None = None
    loss_per_hectare: float | None = None
    nodes: dict[str, Node] = field(default_factory=dict)
    """Each setting as it stands in the file."""
    options: dict[str, Any] = field(default_factory=dict)
    """Those of the operational rules and the margin that are given, as fields of a Problem."""
    file: str = ""
    values: Values | None = None
    """What reads its nodes."""


UNREADABLE = Regulations(Units(time=None))


def of_r_layout(period_minutes: float | None) -> Regulations:
    return Regulations(Units("minutes", period_minutes or DEFAULT_PERIOD_MINUTES, None, "", ""))


def read_regulations(
    document: Node,
    decimal_mark: str,
    period_minutes: float | None,
    findings: Findings,
    further: Sequence[Column] = (),
) -> Regulations:
    """`further` are the keys that a group has in a province."""
    values = Values(document, decimal_mark, findings)
    errors_before = len(findings.errors)
    nodes = values.known(document, _SETTING_KEYS, "period_minutes: 10")
    for name in ("period_minutes", "units", "rules", "containment"):
        if name in nodes and nodes[name].value == "":
            findings.error(nodes[name].place, "blank", remedy=Finding("give_value"))
    units = Units(
        values.read(nodes.get("units"), _time_unit) or "periods",
        _period_minutes(nodes.get("period_minutes"), document.place, period_minutes, values),
        _start(nodes.get("start"), values),
        _label(nodes.get("length_unit"), "km", values),
        _label(nodes.get("currency"), "EUR", values),
        currency_assumed="currency" not in nodes,
    )
    if len(findings.errors) > errors_before:
        units = replace(units, time=None)

    def amount(name: str, kind: Datatype) -> float | None:
        return values.optional(nodes.get(name), partial(units.amount, kind, values.numerals))

    return Regulations(
        units,
        _groups(nodes["groups"], values, units, further) if "groups" in nodes else {},
        amount("shortfall_penalty", Datatype.MONEY),
        _daily_rest(nodes.get("daily_rest_minutes"), values),
        amount("loss_per_hectare", Datatype.AREA_PRICE),
        nodes,
        _options(nodes, values),
        document.place.file,
        values,
    )


def _options(nodes: dict[str, Node], values: Values) -> dict[str, Any]:
    parsers: dict[str, Callable[[str], object]] = {
        "rules": operations.rules,
        "lookahead_hours": partial(operations.lookahead, values.numerals),
        "latitude": operations.latitude,
        "longitude": operations.longitude,
        "safety_margin": partial(operations.margin, values.numerals),
    }
    read = {name: values.optional(nodes.get(name), parse) for name, parse in parsers.items()}
    read["containment"] = values.one_of(
        nodes.get("containment"), _CONTAINMENTS, "not_a_containment"
    )
    for name in ("learning", "line_slows_fire"):
        read[name] = values.one_of(nodes.get(name), _SWITCH, "not_on_or_off")
    return {name: value for name, value in read.items() if value is not None}


def check_period_minutes(minutes: float) -> float:
    low, high = limits.SHORTEST_PERIOD_MINUTES, limits.LONGEST_PERIOD_MINUTES
    if not low <= minutes <= high:
        raise BadValueError("period_out_of_range", minutes=minutes, low=low, high=high)
    return int(minutes) if minutes == int(minutes) else minutes


def _period_minutes(node: Node | None, file: Place, option: float | None, values: Values) -> float:
    stated = values.read(node, lambda text: check_period_minutes(_minutes(values, text)))
    if node is None and option is None:
        values.findings.warn(Place(file.file), "default_period", minutes=DEFAULT_PERIOD_MINUTES)
    elif node and stated and option and stated != option:
        values.findings.warn(node.place, "period_flag_ignored", minutes=stated)
    return stated or option or DEFAULT_PERIOD_MINUTES


def _minutes(values: Values, text: str) -> float:
    return measure(text, Unit("min"), Unit("min"), values.numerals.amount)


def _daily_rest(node: Node | None, values: Values) -> float | None:
    minutes = values.optional(node, partial(_minutes, values))
    if node and minutes is not None and minutes < _SHORTEST_NIGHT_MINUTES:
        values.findings.warn(node.place, "daily_rest_short", minutes=minutes)
    return minutes


def _start(node: Node | None, values: Values) -> datetime | None:
    start = values.optional(node, clock.moment)
    if node and start and isinstance(node.value, str) and clock.is_day_cell(node.value):
        values.findings.warn(node.place, "start_at_midnight")
    if node and start and (doubt := clock.doubt_about(start)):
        values.findings.warn(
            node.place,
            "earlier_taken" if clock.exists(start) else "later_taken",
            doubt=doubt,
            remedy=clock.settle(start),
        )
        return datetime.fromtimestamp(start.timestamp())
    return start


def _time_unit(text: str) -> TimeUnit:
    if key(text) not in _TIME_UNITS:
        raise BadValueError("unknown_time_unit", text=text)
    return _TIME_UNITS[key(text)]


def _label(node: Node | None, default: str, values: Values) -> str:
    return default if node is None else values.optional(node, words.name) or ""


def _groups(
    node: Node, values: Values, units: Units, further: Sequence[Column]
) -> dict[str, GroupRules]:
    entries = values.entries(
        node, english("a line per group, such as {example}", example="aircraft: {nMin: 2, nMax: 3}")
    )
    if len(entries) > limits.GROUPS:
        raise node.place.refusal("too_many_groups", count=len(entries), limit=limits.GROUPS)
    groups = {}
    for text, entry in entries.items():
        if not text:
            place = entry.place._replace(column=None)
            values.findings.error(place, "group_unnamed")
        elif name := values.findings.read(text, entry.place, words.name):
            groups[name] = _group(entry, values, units, further)
    return groups


def _group(node: Node, values: Values, units: Units, further: Sequence[Column]) -> GroupRules:
    numerals = values.numerals
    parsers: dict[Column, Callable[[str], float]] = {
        c.MINIMUM: numerals.whole,
        c.MAXIMUM: partial(words.ceiling, numerals=numerals),
    }
    keys = {word: own.name for own in further for word in (own.name, *own.aliases.split())}
    entries = values.known(node, _GROUP_KEYS | keys, "{nMin: 2, nMax: 3}")
    stated, times = {}, {}
    for column in _GROUP_COLUMNS:
        entry = entries.get(column.name)
        if entry is None or is_unset(entry):
            continue
        if column not in parsers:
            time = values.read(entry, partial(units.time_in, numerals))
            times[column] = time or Time(0, units.time), entry.place
        elif isinstance(entry.value, list):
            stated[column] = Stated(
                _listed(entry.value, entry.place, parsers[column], values), entry
            )
        else:
            stated[column] = Stated(values.read(entry, parsers[column]) or 0.0, entry)
    day, guard = _day(entries, values, units), _guard(entries, values, units)
    own = {column: entries[column.name] for column in further if column.name in entries}
    return GroupRules(node.place._replace(column=None), stated, times, day, guard, own)


def _guard(entries: dict[str, Node], values: Values, units: Units) -> tuple[Guard, Place] | None:
    """From a mapping, or from the two columns of a table."""
    given = {name: node for name, node in entries.items() if not is_unset(node)}
    count, length = (given.get(column.name) for column in c.GUARD)
    if (node := given.get("guard") or count or length) is None:
        return None
    errors_before = len(values.findings.errors)
    if "guard" in given:
        if count or length:
            values.findings.error(node.place, "guard_twice")
        parts = values.known(node, _GUARD_KEYS, "{count: 2, for: 6 h}")
        count, length = parts.get("count"), parts.get("for")
    size = values.optional(count, values.numerals.whole)
    time = values.optional(length, partial(units.time_in, values.numerals))
    if size and time and (minutes := units.minutes(time)):
        return Guard(int(size), minutes), node.place
    if size != 0 and units.time and len(values.findings.errors) == errors_before:
        values.findings.error(node.place, "half_a_guard")
    return None


def _day(entries: dict[str, Node], values: Values, units: Units) -> Day:
    nodes = {column: entries.get(column.name) for column in c.DAY_RULES}
    span = values.optional(nodes[c.MAX_SPAN], partial(units.time_in, values.numerals))
    return Day(
        values.optional(nodes[c.HOURS], operations.hours),
        _daily_rest(nodes[c.DAILY_REST], values),
        units.minutes(span) if span else None,
        values.optional(nodes[c.MAX_SORTIES], partial(operations.sorties, values.numerals)),
        {column: node.place for column, node in nodes.items() if node and not is_unset(node)},
    )


def _listed(
    items: list[Node], place: Place, parse: Callable[[str], float], values: Values
) -> tuple[float, ...]:
    items = [item._replace(place=place._replace(row=item.place.row)) for item in items]
    for item in items:
        if item.value == "":
            values.findings.error(item.place, "blank_in_list")
    return tuple(values.read(item, parse) or 0 for item in items)
