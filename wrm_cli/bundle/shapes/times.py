"""Which field gives the time of each shape. Where two could, and they disagree, the user says."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import PurePath
from typing import NamedTuple

from wrm_cli.bundle.findings import Place
from wrm_cli.bundle.names import key
from wrm_cli.bundle.shapes import Clock, stamps
from wrm_cli.bundle.shapes.feature import FILE, LAYER, Feature, field_names
from wrm_cli.bundle.tables import clock
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.headings import FIRE, split_unit
from wrm_cli.domain.errors import Finding, InputError
from wrm_cli.quantities.units import minutes_in, unit_in

_NAMES = (FILE, LAYER, "name", "nombre")
"""A time may stand anywhere in these."""
_COUNTS = ("t", "level", "elev", "contour", "arrival", "arrivaltime", "toa", "step", "timestep")
"""These may count time, in a unit that they do not say."""
_UNITS = (1, 1 / 60, 60, 1440)


class Timing(NamedTuple):
    name: str
    """Of the field."""
    minutes: list[float]
    """For each shape."""
    clocks: list[Clock] | None = None
    has_unit: bool = True
    """If not, `minutes` only puts the shapes in order."""

    @property
    def slack(self) -> float:
        """How far it may be from another field that tells the same time."""
        return 1440 if self.clocks and self.clocks[0].tells == "day" else 1


def timing_of(features: Sequence[Feature], typed: str | None, place: Place) -> Timing | None:
    """None if nothing tells the time. `typed` names the field, perhaps with a unit."""
    names = field_names(features)
    if typed:
        name, unit = (typed, "") if names.find(typed) else split_unit(typed)
        if (field := names.find(name)) is None:
            raise place.refusal("no_such_field", text=name, names=list(names))
        if unit and minutes_in(unit_in(unit).of) is None:
            raise place.refusal("not_a_time_unit", text=unit)
        timing = _timing(features, field, unit, asked=True) or Finding("not_times", name=field)
        if isinstance(timing, Finding):
            raise InputError([place.finding(timing.code, **timing.fields)])
        return timing
    found = [*filter(None, (_timing(features, name) for name in names)), *_combined(features)]
    timings = [each for each in found if isinstance(each, Timing)]
    if varying := [timing for timing in timings if len(set(timing.minutes)) > 1]:
        return _agreed(varying, place)
    if doubt := next((each for each in found if isinstance(each, Finding)), None):
        raise InputError([place.finding(doubt.code, **doubt.fields)])
    return next((timing for timing in timings if timing.has_unit), None)


def _timing(
    features: Sequence[Feature], name: str, unit: str = "", asked: bool = False
) -> Timing | Finding | None:
    texts = [feature.fields[name] for feature in features if name in feature.fields]
    texts = [PurePath(text).stem for text in texts] if name == FILE else texts
    heading, in_names = FIRE.heading(name), name.lower() in _NAMES
    is_time = asked or key(name) in _COUNTS or bool(heading and heading.column in c.TIME_AXES[1:])
    if is_time and heading and minutes_in(heading.unit.of) and not unit:
        unit = heading.unit.of
    bare = all(text.isdigit() for text in texts)
    may_be_dates = not bare or is_time or in_names or any(w in key(name) for w in ("dat", "time"))
    counts_up = unit and not any(map(clock.has_date, texts)) and (asked or ":" not in texts[0])
    clocks = stamps.clocks(texts, in_names) if may_be_dates and not counts_up else None
    if isinstance(clocks, Finding):
        return clocks
    if clocks:
        timing = _by_clocks(name, clocks)
    elif minutes := stamps.minutes(texts, unit, in_names):
        timing = Timing(name, minutes)
    elif is_time and (counts := stamps.minutes(texts, "min", in_names)):
        timing = Timing(name, counts, has_unit=False)
    else:
        return None
    if len(texts) == len(features):
        return timing
    lacking = Finding("shapes_without_time", name=name, count=len(features) - len(texts))
    return lacking if asked or len(set(texts)) > 1 else None


def _combined(features: Sequence[Feature]) -> Iterator[Timing]:
    """A date in one field or two, with the time of day in another."""
    titles = {h.column: name for name in field_names(features) if (h := FIRE.heading(name))}
    hour = titles.get(c.CLOCK) or titles.get(c.HOUR, "")
    with suppress(KeyError, ValueError, OverflowError):
        parts = titles[c.MONTH], titles[c.DAY], hour
        yield _by_clocks(
            hour, [stamps.yearless(*map(f.fields.__getitem__, parts)) for f in features]
        )
    with suppress(KeyError):
        texts = [f"{f.fields[titles[c.DATE]]} {f.fields[hour].zfill(4)}" for f in features]
        if isinstance(clocks := stamps.clocks(texts, False), list):
            yield _by_clocks(hour, clocks)


def _by_clocks(name: str, clocks: list[Clock]) -> Timing:
    first = min(each.moment for each in clocks)
    # By the clock's face where the year is not known, and otherwise as time really passes.
    if clocks[0].tells == "moment":
        seconds = [each.moment.timestamp() - first.timestamp() for each in clocks]
    else:
        seconds = [(each.moment - first).total_seconds() for each in clocks]
    return Timing(name, [round(second / 60, 4) for second in seconds], clocks)


def _agreed(timings: list[Timing], place: Place) -> Timing:
    """Elapsed time with the best clock that bears it out, or else the one that all agree with."""
    clocks = sorted((t for t in timings if t.clocks), key=_fullness, reverse=True)
    # An hour that is part of a date is no rival to that date, and no count of hours.
    dated = {t.name for t in clocks if t.clocks and t.clocks[0].tells != "time of day"}
    timings = [t for t in timings if t.name not in dated or t is _first_named(clocks, t.name)]
    clocks = [t for t in clocks if t in timings]
    lengths = [_with_unit(t, clocks) for t in timings if not t.clocks]
    if stated := [timing for timing in lengths if timing.has_unit]:
        best, rivals = stated[0], [t for t in stated if t.name.lower() not in _NAMES]
        borne_out = (t.clocks for t in clocks if t.slack == 1 and _agree(best, t, 61))
        best = best._replace(clocks=next(borne_out, None))
    else:
        best, rivals = (clocks or lengths)[0], clocks or lengths
    if differing := [t.name for t in rivals if not _agree(best, t, max(t.slack, best.slack))]:
        raise place.refusal("times_disagree", names=[best.name, *differing], name=best.name)
    return best


def _first_named(timings: list[Timing], name: str) -> Timing:
    return next(timing for timing in timings if timing.name == name)


def _fullness(timing: Timing) -> tuple[int, bool]:
    assert timing.clocks
    rank = ("day", "time of day", "yearless", "moment").index(timing.clocks[0].tells)
    return rank, timing.clocks[0].moment.tzinfo is not None


def _with_unit(timing: Timing, clocks: list[Timing]) -> Timing:
    """A count gets the unit in which it keeps step with a clock."""
    for size in () if timing.has_unit else _UNITS:
        scaled = Timing(timing.name, [round(value * size, 4) for value in timing.minutes])
        if any(_agree(scaled, other, 0.5) for other in clocks):
            return scaled
    return timing


def _agree(one: Timing, other: Timing, slack: float) -> bool:
    apart = [a - b for a, b in zip(one.minutes, other.minutes, strict=True)]
    return max(apart) - min(apart) <= slack
