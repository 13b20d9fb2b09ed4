"""The map of a province's bases, fires and moves, as SVG that needs nothing else."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean
from typing import NamedTuple

from markupsafe import Markup
from rich.cells import cell_len

from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.shares import Prospect
from wrm_cli.domain.plans.shifts import intended_shifts
from wrm_cli.domain.problem import Fire, Province, Site
from wrm_cli.domain.problem.province import HOME
from wrm_cli.language import say
from wrm_cli.views.html.report.map_frame import Box, Frame, Spot, arrow
from wrm_cli.views.html.report.page import fire_colour, ink_on, render
from wrm_cli.views.wording import days, words
from wrm_cli.views.wording.fire_rows import FireRow, fire_rows
from wrm_cli.views.wording.places import place_name
from wrm_cli.views.wording.short_names import fit_names

WIDE, NARROW, CLOSE = (760, 560), (360, 440), (360, 260)
"""The width, and the greatest height."""
_LETTER, _BADGE = 7.6, 17
_NAME = 20
_ROOM_FOR_A_NAME = 9000
"""In square pixels. With less for each place, a fire shows only its key."""
_BURNING, _GREY = "#d55e00", "#8a929c"
_MOST_CORNERS = 400
_Point = tuple[float, float]


class _Place(NamedTuple):
    spot: Spot
    label: Box
    text: str
    title: str
    key: str = ""
    """A base has none."""
    colour: str = ""
    alarming: bool = False


class _Move(NamedTuple):
    paths: tuple[str, str]
    title: str
    width: float
    colour: str
    later: bool


def map_svg(plan: Plan, size: tuple[int, int] = WIDE, only: str = "") -> Markup | None:
    """None if no place has coordinates. With `only`, a close view of that fire and its sectors."""
    assert plan.problem.province is not None
    province = plan.problem.province
    sites = province.wholes[only] if only else province.sites
    bases = {} if only else {name: at for name, at in province.bases.items() if at}
    fires = {site.name: at for site in sites if (at := _point(province, site))}
    rings = [(site.name, ring) for site in sites for ring in site.fire.outline if ring]
    if not (bases or fires):
        return None
    points: dict[str, _Point] = {**bases, **fires}
    frame = Frame([*points.values(), *(corner for _, ring in rings for corner in ring)], *size)
    spots = {name: frame.spot(point) for name, point in points.items()}
    for spot in spots.values():
        frame.keep_clear(spot)
    rows = {row.name: row for block in fire_rows(plan) for row in block if row.mark}
    colours = {name: _colour(row) for name, row in rows.items()}
    shown = [row for name, row in rows.items() if name in fires]
    kilometres, pixels = frame.bar()
    moves = [] if only else list(_moves(plan, frame, spots, colours))
    legend = [] if only else _legend(frame, plan, bool(bases), shown, moves)
    svg = render(
        "map.svg",
        title=say("Map of {name}", name=only) if only else say("Map of bases, fires and moves"),
        frame=frame,
        outlines=[(colours[name], _path(frame, ring)) for name, ring in rings],
        moves=moves,
        places=list(_places(plan, frame, spots, shown, list(bases))),
        bar=(f"{words.number(kilometres)} km", pixels),
        legend=legend,
        height=max((spot.y + 12 for *_, spot in legend), default=frame.height),
        ink_on=ink_on,
    )
    return Markup(svg)


def outline_svg(fire: Fire, name: str) -> Markup | None:
    """The same map for a lone fire, which has nothing but its outline to show."""
    if not fire.outline:
        return None
    frame = Frame([corner for ring in fire.outline for corner in ring], *CLOSE)
    kilometres, pixels = frame.bar()
    svg = render(
        "map.svg",
        title=say("Map of {name}", name=name),
        frame=frame,
        outlines=[(_BURNING, _path(frame, ring)) for ring in fire.outline],
        bar=(f"{words.number(kilometres)} km", pixels),
        height=frame.height,
        **dict.fromkeys(("moves", "places", "legend"), ()),
    )
    return Markup(svg)


def off_the_map(province: Province) -> str:
    """A sentence on the places that have no coordinates, if any."""
    fires = [site.name for site in province.sites if not _point(province, site)]
    names = [*fires, *(name for name, point in province.bases.items() if not point)]
    listed = words.listing(names, 12)
    return say("Not on the map, for lack of coordinates: {names}.", names=listed) * bool(names)


def _point(province: Province, site: Site) -> _Point | None:
    if point := province.point(site.name):
        return point
    if ring := max(site.fire.outline, key=len, default=()):
        return fmean(latitude for latitude, _ in ring), fmean(longitude for _, longitude in ring)
    return None


def _colour(row: FireRow) -> str:
    return fire_colour(row.mark) if row.mark and row.prospect < Prospect.CONTAINED else _GREY


def _path(frame: Frame, ring: Sequence[_Point]) -> str:
    corners = map(frame.spot, ring[:: 1 + len(ring) // _MOST_CORNERS])
    return "M" + " ".join(f"{x},{y}" for x, y in corners) + "Z"


def _places(
    plan: Plan, frame: Frame, spots: Mapping[str, Spot], rows: list[FireRow], bases: list[str]
) -> Iterator[_Place]:
    short = fit_names([*map(words.printable, spots)], _NAME, "…")
    roomy = frame.width * frame.height >= _ROOM_FOR_A_NAME * len(spots)
    for row in rows:
        named = roomy and (row.prospect < Prospect.CONTAINED or len(rows) < 10)
        text, key = short[words.printable(row.name)] * named, row.mark.key if row.mark else ""
        width = _BADGE + (_LETTER * cell_len(text) + 5) * named
        box = frame.label(spots[row.name], width, _BADGE)
        title = f"{place_name(plan.problem, row.name)}: {row.end}"
        yield _Place(spots[row.name], box, text, title, key, _colour(row), row.alarming)
    for name in bases:
        text = short[words.printable(name)]
        box = frame.label(spots[name], (_LETTER - 0.7) * cell_len(text) + 2, _BADGE - 2)
        yield _Place(spots[name], box, text, say("Base: {name}", name=name))


def _moves(
    plan: Plan, frame: Frame, spots: Mapping[str, Spot], colours: Mapping[str, str]
) -> Iterator[_Move]:
    """One for each way that is taken in the next hours, or that was taken at all in a history."""
    problem, happened = plan.problem, plan.orders_given is not None
    last = problem.horizon if happened else days.periods_in(problem, days.NEXT_HOURS)
    ways: dict[tuple[str, str], list[tuple[int, str]]] = defaultdict(list)
    for resource, sorties, _ in intended_shifts(plan):
        for leg in (leg for sortie in sorties for leg in sortie.legs if leg.travelled):
            origin, fire = leg.origin.place, leg.then.place
            if fire and leg.first <= last:
                origin = resource.base if origin in (HOME, fire) else origin
                ways[origin, fire].append((leg.first, resource.name))
    for (origin, fire), trips in ways.items():
        if origin not in spots or fire not in spots:
            continue
        diverts = origin in colours
        if paths := arrow(spots[origin], spots[fire], 0.18 if diverts else 0.03):
            frame.keep_way_clear(spots[origin], spots[fire])
            who = [f"{name} ({words.when(problem, period)})" for period, name in sorted(trips)]
            title = say(
                "From {origin} to {fire}: {names}",
                origin=origin,
                fire=fire,
                names=words.listing(who, 12),
            )
            later = not happened and min(trips)[0] > problem.hour
            width = min(4, 1 + 0.4 * len({name for _, name in trips})) + diverts * 0.6
            yield _Move(paths, title, round(width, 1), colours[fire] if diverts else "", later)


def _legend(
    frame: Frame, plan: Plan, bases: bool, rows: list[FireRow], moves: list[_Move]
) -> list[tuple[str, str, Spot]]:
    """Each key's kind, words and place, for what the map holds."""
    hours = days.length_of(plan.problem, days.periods_in(plan.problem, days.NEXT_HOURS))
    keys = (
        ("base", say("base"), bases),
        ("fire", say("fire"), any(row.prospect < Prospect.CONTAINED for row in rows)),
        ("alarm", say("not contained, or in danger"), any(row.alarming for row in rows)),
        ("contained", say("contained"), any(row.prospect is Prospect.CONTAINED for row in rows)),
        ("out", say("from a base"), any(not move.colour for move in moves)),
        ("divert", say("from fire to fire"), any(move.colour for move in moves)),
        ("later", say("1 h to {duration} from now", duration=hours), any(m.later for m in moves)),
    )
    placed, x, y = [], 8.0, frame.height + 16
    for kind, text, _ in filter(lambda key: key[2], keys):
        width = 40 + (_LETTER - 0.9) * cell_len(text)
        if x + width > frame.width:
            x, y = 8, y + 20
        placed.append((kind, text, Spot(x, y)))
        x += width
    return placed
