"""A bundle of one fire that joins a province: whether it can, and the fire that it brings."""

from dataclasses import replace
from math import floor

from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.plans.told import Told
from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.problem.outlook import window
from wrm_cli.views.wording.words import Later, date_and_time
from wrm_cli.workflows.add_fire.new_fire import Arrival, NewFire, with_no_fire
from wrm_cli.workflows.advance.sighting import origin_of_table
from wrm_cli.workflows.course import Course
from wrm_cli.workflows.destinations import REPORT, RESULTS
from wrm_cli.workflows.history import Tally, history_files
from wrm_cli.workflows.incident import Incident, open_fire
from wrm_cli.workflows.results import results_folder

JOINED = "joined"
"""In the step's folder, a copy of the bundle with its results and history."""


def opened(bundle: Incident, new: NewFire) -> Incident:
    assert new.bundle is not None
    if new.forecast or any(text is not None for text in (new.area, new.spread, new.wind)):
        raise refusal("join_with_report", new.bundle)
    other = open_fire(new.bundle, repair=False)
    own, ours, path = other.problem, bundle.problem, new.bundle
    if own.province:
        raise refusal("join_needs_one_fire", path)
    if not own.rules.has_days:
        raise refusal("join_needs_operational", path)
    if own.period_minutes != ours.period_minutes:
        raise refusal(
            "join_periods_differ", path, own=own.period_minutes, other=ours.period_minutes
        )
    for units in ((own.length_unit, ours.length_unit), (own.currency, ours.currency)):
        if all(units) and units[0] != units[1]:
            raise refusal("join_units_differ", path, own=units[0], other=units[1])
    if (start := own.start or ours.start) and not (own.start and ours.start):
        raise refusal("join_needs_clocks", path, time=Later.of(date_and_time, start))
    return other


def periods_behind(province: Problem, other: Incident | None) -> int:
    return max(0, floor(round(_lag(province, other.problem), 6))) if other else 0


def in_time(later: Problem, other: Incident, at_rest: bool) -> Problem:
    """A fleet that is at rest may skip part of a period, to fall in with the fire's."""
    own, lag = other.problem, round(_lag(later, other.problem), 6)
    if not (own.start and later.start and lag):
        return later
    if at_rest and 0 < lag < 1:
        return replace(later, start=own.start)
    times = {
        "own": Later.of(date_and_time, own.start),
        "other": Later.of(date_and_time, later.start),
    }
    raise refusal("join_clocks_differ", other.path, **times)


def arrival_of(other: Incident, later: Problem, price: float | None) -> Arrival:
    own, past = other.problem, other.past
    course, so_far = (past.course, past.so_far) if past else (Course(), Tally())
    course = course.in_phase(Phase.CONTAINED if other.contained else own.fire.phase)
    origin = origin_of_table(other, other.steps)
    if origin and not any(step.forecast_digest for step in other.steps):
        course = replace(course, shape=course.shape or origin.length_ratio)
    price = price or other.loss_per_hectare or (origin.price if origin else None)
    blank, groups = window(with_no_fire(later), 0, own.horizon), {g.name: g for g in own.groups}
    one = replace(
        blank,
        fire=course.onto(own, so_far.line_built).fire,
        groups=tuple(groups.get(group.name, group) for group in blank.groups),
        resources=tuple(own.by_name.get(r.name, r) for r in blank.resources),
    )
    return Arrival(
        problem=one,
        course=replace(course, price=price),
        so_far=so_far,
        told=(Told("joined", name=other.name),),
        warnings=tuple(_other_rules(own, later, str(other.path))),
        files=_copy(other),
    )


def _lag(province: Problem, own: Problem) -> float:
    """In periods."""
    if not (own.start and province.start):
        return 0
    return (own.start.timestamp() - province.start.timestamp()) / 60 / province.period_minutes


def _other_rules(own: Problem, province: Problem, place: str) -> list[Finding]:
    keys = "containment", "safety_margin", "line_slows_fire", "daily_rest_minutes"
    names = [key for key in keys if getattr(own, key) != getattr(province, key)]
    return [Finding("join_rules_differ", place, names=names)] if names else []


def _copy(other: Incident) -> dict[str, bytes]:
    results = results_folder(other.path)
    files = dict(other.named_files)
    files |= {
        f"results/{name}": results / name for name in set(RESULTS.present(results)) - {REPORT}
    }
    files |= {path.relative_to(other.path).as_posix(): path for path in history_files(other.path)}
    return {f"{JOINED}/{name}": path.read_bytes() for name, path in files.items()}
