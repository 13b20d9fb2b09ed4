"""Seeded provinces, small enough for a plain reference, with every rule in play."""

from dataclasses import replace
from datetime import UTC, datetime
from itertools import combinations
from random import Random

from tests.provinces import province, site, unit
from wrm_cli.domain.problem import State


def random_province(seed, resources=(2, 4), periods=(5, 7), fires=(2, 2, 2, 3)):
    rng = Random(f"province {seed}")
    names, length = "ABCDEF"[: rng.choice(fires)], rng.randint(*periods)
    length -= len(names) > 2
    groups = {name: _group(rng) for name in ("air", "crew")}
    fleet = []
    for number in range(rng.randint(*resources)):
        twin = fleet and rng.random() < 0.25
        fleet.append(replace(fleet[-1] if twin else _unit(rng, names, groups), name=f"r{number}"))
    if rng.random() < 0.15:
        fleet[0] = replace(fleet[0], required=True)
    sites = [_site(rng, name, length, fleet) for name in names]
    if rng.random() < 0.25:
        sites[:2] = (replace(each, part_of="Whole", priority=1) for each in sites[:2])
    at = {place: rng.choice((0, 1, 1, 2)) for place in (*{r.base: 0 for r in fleet}, *names)}
    least = rng.choice((0, 1, 1, 1))
    return province(
        fleet,
        sites,
        {(a, b): max(least, abs(at[a] - at[b])) for a, b in combinations(at, 2)},
        groups,
        start=datetime(2026, 8, 14, tzinfo=UTC),
        daily_rest_minutes=rng.choice((None, 20, 30)),
        line_slows_fire=rng.random() < 0.3,
        shortfall_penalty=rng.choice((None, None, None, 40)),
    )


def _group(rng):
    return {
        "minimum": (rng.choice((0, 0, 1)),),
        "maximum": (rng.choice((None, None, 1, 2)),),
        "max_sorties": rng.choice((None, None, None, 1, 2)),
        "hours": rng.choice((None, None, None, (10, 200), (0, 60))),
        "max_span_minutes": rng.choice((None, None, None, 50)),
    }


def _unit(rng, fires, groups):
    fire, group, used = rng.choice(fires), rng.choice(list(groups)), rng.choice((0, 0, 1, 2))
    state = rng.choice(
        (
            *[State()] * 4,
            State(rest_due=rng.randint(0, 2), used_today=used, off_duty_periods=1),
            State(available_from=rng.randint(1, 3), available_until=rng.randint(5, 8)),
            State(fire=fire, periods_since_rest=used, used_today=used, fixed_cost_paid=True),
            State(fire=fire, arrival_periods=1, periods_since_rest=1, used_today=1),
            State(periods_to_base=1, periods_since_rest=2, used_today=2, fixed_cost_paid=True),
        )
    )
    return unit(
        base=rng.choice(("north", "south")),
        group=group,
        state=state,
        line_rate=rng.choice((0.5, 1, 1, 1.5, 2)),
        fixed_cost=rng.choice((0, 0, 25, 120)),
        period_cost=rng.randint(1, 12) * 5,
        max_work_periods=rng.choice((3, 4, 5, 99)),
        rest_periods=rng.choice((0, 1, 1, 2)),
        max_daily_periods=rng.choice((4, 5, 6, 99, 99)),
        turnout_minutes=rng.choice((0, 0, 0, 0, 10)),
    )


def _site(rng, name, periods, fleet):
    slope = {rng.choice(fleet).name: tuple(rng.choice((0, 0.5, 1)) for _ in range(periods))}
    return site(
        name,
        perimeter=rng.choice((0.3, 0.5, 0.8, 1.2)) * len(fleet) * periods / 10,
        growth=rng.choice((0, 0.1, 0.3)),
        loss=rng.choice((10, 60, 200)),
        periods=periods,
        priority=rng.choice((1, 1, 2)),
        efficiency=slope if rng.random() < 0.3 else {},
    )
