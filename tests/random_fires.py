"""Small seeded fires that crowd every awkward state and rule into a few periods."""

from dataclasses import replace
from datetime import UTC, datetime
from random import Random

from tests.builders import resource
from wrm_cli.domain.problem import Group, Problem, Rules


def random_resource(rng, name, periods, groups=("g",), carried=True):
    """`carried` also draws the fields that only an advanced or edited bundle has."""
    trip, stint, rest = rng.choice((0, 1, 1, 2)), rng.randint(2, 6), rng.choice((0, 0, 1, 2, 3))
    where = rng.choice(("free", "free", "here", "here", "elsewhere"))
    state = {"arrival_periods": rng.choice((0, 0, 1, 2, 3)), "used_today": rng.randint(0, 3)}
    if where != "free":
        flown = rng.choice((rng.randint(0, stint), stint, stint, stint + 1, 2 * stint))
        taken = rng.choice((0, rng.randint(0, rest + 1), max(0, rest - 1)))
        state |= {"periods_since_rest": flown + taken, "rest_taken": taken}
        state["on_this_fire" if where == "here" else "on_other_fire"] = True
    if carried and rng.random() < 0.3:
        state |= {
            "fixed_cost_paid": rng.random() < 0.5,
            "periods_to_base": rng.randint(0, trip) if where == "here" else None,
            "rest_due": rng.randint(0, 2) if where == "free" else 0,
            "available_from": rng.choice((1, 1, 2, 3)),
            "available_until": rng.choice((None, rng.randint(3, periods + 1))),
            "withdrawn": rng.random() < 0.1,
        }
    varies = rng.random() < 0.3
    return resource(
        name,
        group=rng.choice(groups),
        line_rate=rng.choice((0.5, 1, 1, 1.5, 2, rng.uniform(0.3, 2))),
        fixed_cost=rng.choice((0, 0, 15, 40)),
        period_cost=rng.choice((0, 5, 10, 10, 25, rng.uniform(1, 30))),
        travel_periods=trip,
        max_work_periods=stint,
        rest_periods=rest,
        max_daily_periods=rng.choice((48, 48, rng.randint(4, 9))),
        efficiency=tuple(rng.choice((0, 0.5, 0.8)) for _ in range(periods)) if varies else (),
        **state,
    )


def random_fire(seed, resources=(2, 4), periods=(4, 8), carried=True):
    rng = Random(seed)
    horizon, names = rng.randint(*periods), ("air", "land")[: rng.randint(1, 2)]
    fleet = []
    for index in range(rng.randint(*resources)):
        twin = fleet and rng.random() < 0.25
        fresh = random_resource(rng, f"r{index}", horizon, names, carried)
        fleet.append(replace(fleet[-1], name=fresh.name) if twin else fresh)

    def limits(*choices):
        steady = (rng.choice(choices),) * horizon
        return steady if rng.random() < 0.6 else tuple(rng.choice(choices) for _ in steady)

    size = len(fleet) * horizon * rng.choice((0.04, 0.1, 0.2, 0.4))
    return Problem(
        resources=tuple(fleet),
        groups=tuple(
            Group(name=name, minimum=limits(0, 0, 1, 1, 2), maximum=limits(None, None, 1, 2, 2, 0))
            for name in names
            if any(member.group == name for member in fleet)
        ),
        perimeter_growth=(round(size, 1), *(rng.choice((0, 0.1, 0.5)) for _ in range(horizon - 1))),
        loss=tuple(rng.choice((0, 5, 20, 100)) for _ in range(horizon)),
        shortfall_penalty=rng.choice((None, None, None, None, 0, 0.7, 30)),
    )


def operational_fire(seed, resources=(2, 4), periods=(5, 9)):
    """The same under the operational rules, with days of a few periods and no look beyond."""
    problem, rng = random_fire(seed, resources, periods), Random(f"days {seed}")

    def group(old):
        opens = rng.choice((0, 0, 10, 20))
        return replace(
            old,
            max_sorties=Random(f"sorties {seed} {old.name}").choice((None, None, 1, 1, 2)),
            hours=rng.choice((None, None, (opens, opens + rng.randint(5, 12) * 10), (50, 30))),
            daily_rest_minutes=rng.choice((None, None, 15, 30)),
            max_span_minutes=rng.choice((None, None, 50, 65, 80)),
        )

    def member(old):
        luck = Random(f"{seed} {old.line_rate} {old.period_cost}")  # Twins stay twins.
        state = replace(
            old.state,
            arrival_periods=old.state.arrival_periods + luck.choice((0, 0, 0, 2)),
            off_duty_periods=luck.choice((0, 0, 1, 2)),
            day_span=luck.choice((None, None, 4)),
        )
        if (state.on_this_fire or state.on_other_fire) and luck.random() < 0.5:
            state = replace(state, periods_since_rest=luck.randint(0, 2), rest_taken=0)
        if state.on_other_fire and luck.random() < 0.3:  # As an advance leaves it.
            state = replace(state, rest_taken=0, rest_due=luck.randint(1, 4))
        made = Random(f"sorties {seed} {old.line_rate} {old.period_cost}").choice((0, 0, 1, 2))
        limited = next(g for g in groups if g.name == old.group).max_sorties and state.used_today
        return replace(
            old,
            state=replace(state, sorties_today=made if limited else 0),
            max_work_periods=old.max_work_periods + old.travel_periods,
            max_daily_periods=luck.choice((48, 3, 4, 5, 7)) + old.travel_periods,
        )

    night, groups = rng.choice((None, 20, 30)), tuple(map(group, problem.groups))
    return replace(
        problem,
        rules=Rules.OPERATIONAL,
        start=datetime(2026, 8, 14, tzinfo=UTC),
        lookahead_hours=0,
        daily_rest_minutes=night,
        resources=tuple(map(member, problem.resources)),
        groups=groups,
    )


def slowed(problem, seed):
    """With more growth, a perimeter that a few periods close, and often some line in place."""
    rng = Random(f"slowed {seed}")
    first = max(0.2, problem.perimeter[0] * rng.choice((0.3, 0.6, 1)))
    growth = first, *(length * rng.choice((1, 4)) for length in problem.perimeter_growth[1:])
    closed = rng.choice((0, 0, 1.5))
    return replace(problem, line_slows_fire=True, perimeter_growth=growth, closed_perimeter=closed)


def slowed_fire(seed, resources=(2, 4), periods=(5, 9)):
    return slowed(operational_fire(seed, resources, periods), seed)
