"""The fire at each time: all that has burned by then, measured."""

from collections.abc import Iterator, Sequence
from math import dist

import shapely
from shapely import Geometry

from wrm_cli.bundle import limits
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.shapes import Clock, Hints, Stage
from wrm_cli.bundle.shapes.feature import FILE, chosen, field_names, values_of
from wrm_cli.bundle.shapes.ground import Ground, on_the_ground
from wrm_cli.bundle.shapes.rings import Patch, burned, patches_of, polygons_in
from wrm_cli.bundle.shapes.sources import features_in
from wrm_cli.bundle.shapes.times import Timing, timing_of
from wrm_cli.bundle.tables.numerals import is_ambiguous
from wrm_cli.domain.errors import InputError, refusal
from wrm_cli.quantities import BadValueError, parse_quantity

_ONE_TIME = "none"
_SHRUNK = 0.9
"""A new survey may give a little ground back. Below this share, it is no later shape."""
_CRACK_METRES = 0.05
_FARTHEST_SPOT_METRES = 20_000


def stages_of(files: Sequence[File], hints: Hints, place: Place, findings: Findings) -> list[Stage]:
    features = [f for f in features_in(files, findings) if shapely.length(f.geometry) != 0]
    if features and (features := chosen(features, hints.where, place)):
        ground, features = on_the_ground(features, hints.crs, findings)
    if not (patches := patches_of(features, place, findings)):
        raise place.refusal("no_shapes")
    timing = _timing(patches, hints, place)
    times: dict[float, dict[bytes, Patch]] = {}
    for minutes, patch in zip(timing.minutes, patches, strict=True):
        times.setdefault(minutes, {}).setdefault(patch.ground.wkb, patch)
    if len(times) > limits.SHAPE_TIMES:
        raise place.refusal("too_many_times", count=len(times), limit=limits.SHAPE_TIMES)
    shapes = {minutes: list(times[minutes].values()) for minutes in sorted(times)}
    if timing.name != _ONE_TIME:
        _refuse_scenarios(list(shapes.values()), place)
    clocks = dict(zip(timing.minutes, timing.clocks or (), strict=False))
    stages = [
        _stage(minutes, clocks.get(minutes), fire, ground, place)
        for minutes, fire in _fires(shapes, timing.name, place)
    ]
    if not stages:
        raise place.refusal("no_shapes")
    if len(stages) == 1:
        return [stages[0]._replace(minutes=0, clock=None)]
    if hints.every:
        step = _step(hints.every)
        return [s._replace(minutes=n * step, clock=None) for n, s in enumerate(stages, 1)]
    if not timing.has_unit:
        raise place.refusal("time_without_unit", name=timing.name)
    return stages


def _timing(patches: list[Patch], hints: Hints, place: Place) -> Timing:
    features = [patch.feature for patch in patches]
    if len(patches) == 1 or (hints.time_field or "").lower() == _ONE_TIME:
        return Timing(_ONE_TIME, [0] * len(patches))
    try:
        timing = timing_of(features, hints.time_field, place)
    except InputError:
        if hints.time_field or not hints.every:
            raise
        timing = None
    if timing and len(set(timing.minutes)) > 1:
        return timing
    order = _in_order(patches)
    if hints.every:
        return Timing("", order)
    if max(order) and (timing is None or len(values_of(features, FILE)) > 1):
        raise place.refusal("shapes_have_no_time", names=list(field_names(features)))
    return Timing("", [0] * len(patches))


def _in_order(patches: list[Patch]) -> list[float]:
    """Each file is a time. In a lone file, so is each shape that touches the ones before it."""
    files = list(dict.fromkeys(patch.feature.place for patch in patches))
    if files[1:]:
        return [files.index(patch.feature.place) for patch in patches]
    order: list[float] = [0]
    latest = [patches[0].ground]
    for patch in patches[1:]:
        if is_next := not patch.is_island and shapely.intersects(patch.ground, latest).any():
            latest = []
        latest.append(patch.ground)
        order.append(order[-1] + int(is_next))
    return order


def _refuse_scenarios(times: list[list[Patch]], place: Place) -> None:
    """Shapes of one time that lie over each other, and that a field tells apart at other times."""
    features = [patch.feature for patches in times for patch in patches]
    seen = [
        {item for patch in patches for item in patch.feature.fields.items()} for patches in times
    ]
    for patches in times:
        largest, *others = sorted(patches, key=lambda patch: -patch.ground.area)
        for other in (
            o for o in others if not o.is_island and _lies_on(o.ground, largest.ground, 0.2)
        ):
            own = largest.feature.fields
            telling = [
                name
                for name, value in other.feature.fields.items()
                if own.get(name, value) != value
                and sum((name, value) in items for items in seen) >= min(2, len(times))
            ]
            if telling:
                name = min(telling, key=lambda name: len(values_of(features, name)))
                values = values_of(features, name)
                raise place.refusal("several_scenarios", name=name, values=values, value=own[name])


def _fires(
    shapes: dict[float, list[Patch]], field: str, place: Place
) -> Iterator[tuple[float, Geometry]]:
    fire: Geometry = shapely.Polygon()
    for minutes, patches in shapes.items():
        if (own := burned(patches)).is_empty:
            continue
        if own.area < _SHRUNK * fire.area and _lies_on(own, fire):
            sizes = {"area": own.area / 1e4, "earlier": fire.area / 1e4}
            if text := patches[0].feature.fields.get(field):
                raise place.refusal("shapes_shrink_by_field", name=field, text=text, **sizes)
            raise place.refusal("shapes_shrink", **sizes)
        joins = patches[1:] or not _lies_on(fire, own)
        fire = fire.union(own)
        if joins:  # Shapes that meet along an edge leave a crack, whose sides are no perimeter.
            wider = fire.buffer(_CRACK_METRES, join_style="mitre")
            fire = wider.buffer(-_CRACK_METRES, join_style="mitre")
        yield minutes, fire


def _lies_on(shape: Geometry, other: Geometry, share: float = 0.8) -> bool:
    return bool(shape.intersection(other).area >= share * shape.area)


def _stage(
    minutes: float, clock: Clock | None, fire: Geometry, ground: Ground, place: Place
) -> Stage:
    parts = polygons_in(fire)
    edges = [ground.measure(part.exterior) for part in parts]
    islands = sum(ground.measure(ring)[1] for part in parts for ring in part.interiors)
    metres, area = sum(length for length, _ in edges), sum(inside for _, inside in edges) - islands
    if (across := dist(fire.bounds[:2], fire.bounds[2:])) > _FARTHEST_SPOT_METRES + metres / 2:
        raise place.refusal("shapes_far_apart", distance=across / 1000)
    return Stage(minutes, clock, metres / 1000, area / 1e4, ground.outline(parts))


def _step(text: str) -> float:
    try:
        minutes = 0 if is_ambiguous(text) else parse_quantity(text, "min")
    except BadValueError:
        minutes = 0
    if not 0 < minutes < limits.NUMBER:
        raise refusal("not_a_step", text=text)
    return minutes
