"""In a province too, no chain of steps, reports, new fires, undos and restarts breaks a rule."""

import os
from collections import defaultdict
from datetime import UTC, datetime
from itertools import combinations, count, groupby
from random import Random

import pytest

import wrm_cli
from tests.provinces import province, site, unit
from tests.workflows.chains import write
from tests.workflows.test_following_chains import REFUSALS, any_reports, inputs, sorties
from tests.workflows.test_following_chains import audit as audit_hours
from wrm_cli.domain.problem import Containment, Guard
from wrm_cli.domain.schedule import fire_in

# WRM_CHAINS=0:300 runs more. In 7 a hold outlasts the forecasts, and in 10 one turns back.
SEEDS = range(*map(int, chains.split(":"))) if (chains := os.environ.get("WRM_CHAINS")) else (7, 10)


def chained_province(rng):
    def member(name):
        return unit(
            name,
            base=rng.choice(("north", "south")),
            group=rng.choice(("air", "land")),
            line_rate=rng.choice((0.2, 0.4)),
            max_work_periods=rng.randint(6, 10),
            rest_periods=rng.choice((0, 2, 3)),
            max_daily_periods=rng.choice((48, 9, 14)),
        )

    def group():
        return {
            "minimum": (rng.choice((0, 1)),),
            "maximum": (rng.choice((None, 2)),),
            "hours": rng.choice((None, None, (0, 200))),
            "max_span_minutes": rng.choice((None, None, 160)),
            "guard": rng.choice((None, Guard(1, 50))),
        }

    fleet, names = list(map(member, "abc")), "AB"[: rng.randint(0, 2)]
    places = [*sorted({r.base for r in fleet}), *names]
    return province(
        fleet,
        [site(n, rng.choice((0.6, 1.5, 3)), 0.05, periods=rng.choice((6, 12))) for n in names],
        {pair: rng.choice((1, 1, 2, 3)) for pair in combinations(places, 2)},
        {"air": group(), "land": group()},
        containment=rng.choice((*[Containment.CONFIRMED] * 2, Containment.ASSUMED)),
        start=datetime(2026, 8, 14, tzinfo=UTC),
        lookahead_hours=rng.choice((0, 2)),
        daily_rest_minutes=rng.choice((None, 60)),
        safety_margin=rng.choice((0, 0, 0.5)),
    )


def files(folder):
    return inputs(folder) | {file: file.read_bytes() for file in folder.glob("fires/*")}


def follow(folder, rng, trips):
    earlier, areas = [], count(20, 7)
    for number in range(10):
        if rng.random() < 0.6:
            # The joined check raises if it refuses the plan.
            wrm_cli.write_results(folder, wrm_cli.solve(folder, gap=0.2))
        if earlier and rng.random() < 0.15:
            wrm_cli.undo(folder)
            assert files(folder) == earlier.pop()
        before, periods = files(folder), rng.choice((0, 1, 1, 2, 3, 5, 8))
        known = wrm_cli.read_bundle(folder).problem.province
        try:
            if len(known.sites) < 4 and rng.random() < (0.25 if known.sites else 0.9):
                travel = {place: rng.choice((1, 2)) for place in (*known.bases, *known.by_name)}
                trips |= {frozenset((f"N{number}", p)): time for p, time in travel.items()}
                report = {"area": 2, "spread": 0.5, "wind": 10, "loss_per_hectare": 500}
                moved = wrm_cli.add_fire(
                    folder, f"N{number}", travel=travel, periods=periods, **report
                )
            else:
                said = any_reports(rng, periods, areas) if known.sites else {}
                fire = rng.choice([*known.by_name] or [None])
                moved = wrm_cli.advance(folder, periods, fire=fire, **said)
        except wrm_cli.InputError as refused:
            assert refused.errors[0].code in {*REFUSALS, "late_before_move", "perimeter_below_line"}
            assert files(folder) == before
            continue
        if moved.step:
            earlier.append(before)
            assert wrm_cli.read_bundle(folder).problem.resources == moved.problem.resources


def joined(steps):
    """Each resource's activity and fire, by period of the whole day."""
    routes, offset = defaultdict(dict), 0
    for step in steps:
        for name, timeline in step.carried_out.timelines.items():
            routes[name] |= {
                offset + t: (timeline[t].value, fire_in(timeline, t)) for t in timeline
            }
        offset += step.periods
    return routes, offset


def audit_trips(member, route, trips, end):
    """No way between two places is shorter than their trip or, through others, two periods."""
    for first, last, _ in sorties({t: does for t, (does, _) in route.items()}):
        here, travelled = member.base, 0
        rows = [route[t] for t in range(first, last + 1)] + [("wait", member.base)] * (last < end)
        for (does, fire), run in groupby(rows):
            if does == "travel":
                travelled, straight = travelled + len(list(run)), not travelled
                continue
            if fire != here:
                trip = trips[frozenset((here, fire))]
                assert travelled >= (trip if travelled and straight else min(trip, 2)), "too soon"
            here, travelled = fire, 0


@pytest.mark.usefixtures("brief_search")
@pytest.mark.parametrize("seed", SEEDS)
def test_no_chain_in_a_province_breaks_a_rule_or_miscounts_a_fire(tmp_path, seed):
    rng = Random(seed)
    problem = chained_province(rng)
    trips = {frozenset(ends[:2]): time for ends, time in problem.province.trips.items()}
    follow(folder := write(tmp_path / "province", problem), rng, trips)
    steps = wrm_cli.read_history(folder)
    late = {report.name for step in steps for report in step.reports if report.kind == "late"}
    assert not [v for step in steps for v in step.violations if v.resource not in late]
    routes, end = joined(steps)
    for name, route in routes.items():
        audit_trips(problem.by_name[name], route, trips, end)
        audit_hours(problem, problem.by_name[name], {t: row[0] for t, row in route.items()}, steps)
    for before, step in zip([None, *steps], steps, strict=False):
        told = {report.fire for report in step.reports if report.kind == "contained"}
        for name, own in step.fires.items():
            was = before and name in before.fires and before.fires[name].contained
            assert not (problem.confirms and own.contained) or was or name in told
            assert not (was and own.contained) or own.tally.fire_cost == 0
    paid = sum(
        r.fixed_cost + r.period_cost * len(routes[r.name])
        for r in problem.resources
        if routes[r.name]
    )
    assert sum(step.tally.resource_cost for step in steps) == pytest.approx(paid)
    by_fire = (own.so_far.cost for step in steps[-1:] for own in step.fires.values())
    assert sum(by_fire) == pytest.approx(sum(step.tally.cost for step in steps))
