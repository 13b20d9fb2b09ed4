"""No chain of steps, reports, undos and restarts breaks a rule in the joined history."""

import os
from datetime import UTC, datetime
from itertools import count
from random import Random

import pytest

import wrm_cli
from tests.builders import resource
from tests.workflows.chains import joined, write
from wrm_cli.domain.problem import Containment, Group, Guard, Problem, Rules

# WRM_CHAINS=0:300 runs more. In 68 time outlasts the orders, and in 114 one is late twice.
SEEDS = sorted({*range(*map(int, os.environ.get("WRM_CHAINS", "0:2").split(":"))), 68, 114})
REFUSALS = {
    *("already_down", "not_down", "back_before_it_is_down", "reports_clash", "not_late"),
    *("late_but_there", "late_but_not_sent", "no_orders_yet", "forecast_run_out"),
    *("area_shrinks", "area_within_line", "spread_of_contained", "lengths_belie_size"),
}


def chained_fire(rng):
    def member(name):
        trip, there = rng.choice((0, 1, 1, 2)), rng.random() < 0.4
        state = {"on_this_fire": True, "periods_since_rest": 1, "used_today": 1} if there else {}
        return resource(
            name,
            group=rng.choice(("air", "land")),
            line_rate=rng.choice((0.2, 0.4)),
            travel_periods=trip,
            max_work_periods=2 * trip + rng.randint(3, 6),
            rest_periods=rng.choice((0, 2, 3)),
            max_daily_periods=rng.choice((48, 9, 14)),
            arrival_periods=0 if there else trip + rng.choice((0, 0, 2)),
            **state,
        )

    def group(name):
        return Group(
            name=name,
            minimum=(rng.choice((0, 1)),) * 12,
            maximum=(rng.choice((None, 2)),) * 12,
            hours=rng.choice((None, None, (0, 200))),
            max_span_minutes=rng.choice((None, None, 160)),
            guard=rng.choice((None, Guard(1, 50))),
        )

    fleet = tuple(map(member, "abc"))
    return Problem(
        resources=fleet,
        groups=tuple(map(group, sorted({r.group for r in fleet}))),
        perimeter_growth=(rng.choice((1.5, 3, 6)), *[0.05] * 11),
        loss=(100,) * 12,
        rules=Rules.OPERATIONAL,
        containment=Containment.CONFIRMED,
        start=datetime(2026, 8, 14, tzinfo=UTC),
        lookahead_hours=rng.choice((0, 3)),
        daily_rest_minutes=rng.choice((None, 60)),
    )


def any_reports(rng, periods, areas):
    def timed(name):
        return f"{name}={rng.randint(0, periods + 4) * 10}min"

    name, said = rng.choice("abc"), {}
    for _ in range(rng.choice((0, 1, 1, 2))):
        said |= rng.choice(
            (
                {"line": f"{rng.uniform(0, 2):.2f}km"},
                {"open": f"{rng.uniform(0.2, 3):.2f}km"},
                {"area": f"{next(areas)}ha"},
                {"spread": 2, "wind": 15},
                {"down": rng.choice((name, timed(name)))},
                {"back": rng.choice((name, timed(name)))},
                {"late": timed(name)},
                {"late": timed(rng.choice("abc"))},
                {"new_day": True},
                {"contained": True},
            )
        )
    return {"contained": True} if said.get("contained") else said


def inputs(folder):
    files = [*folder.glob("*.*"), *folder.glob("results/*"), *folder.glob("history/0*/**/*.*")]
    return {file: file.read_bytes() for file in files}


def follow(folder, rng):
    earlier, areas, contained = [], count(20, 7), [False]
    for _ in range(10):
        if rng.random() < 0.6:
            # The joined check raises if it refuses the plan.
            wrm_cli.write_results(folder, wrm_cli.solve(folder, gap=0.2))
        if earlier and rng.random() < 0.15:
            wrm_cli.undo(folder)
            assert inputs(folder) == earlier.pop()
            contained.pop()
        before, periods = inputs(folder), rng.choice((0, 1, 1, 2, 3, 5, 8))
        said = any_reports(rng, periods, areas)
        try:
            advanced = wrm_cli.advance(folder, periods, **said)
        except wrm_cli.InputError as refused:
            assert refused.errors[0].code in REFUSALS
            assert inputs(folder) == before
            continue
        if advanced.step:
            earlier.append(before)
            burns = "open" in said or "area" in said
            contained.append("contained" in said or (contained[-1] and not burns))
        assert advanced.contained == contained[-1]


def sorties(timeline):
    away = [period for period, does in timeline.items() if does != "rest"]
    for first in sorted(period for period in away if period - 1 not in away):
        last = next(period for period in count(first) if period + 1 not in away)
        yield first, last, "".join(timeline[t][0] for t in range(first, last + 1))


def audit(problem, member, timeline, steps):
    """`w` is work or waiting at the fire, and `t` is travel."""
    group, trip, state = problem.group_of(member), member.travel_periods, member.state
    ends = [sum(step.periods for step in steps[: n + 1]) for n in range(len(steps))]
    days = [end for end, step in zip(ends, steps, strict=True) if step.new_day]
    told = [
        (report.kind, end - step.periods + report.period, end)
        for end, step in zip(ends, steps, strict=True)
        for report in step.reports
        if report.name == member.name
    ]
    home, used, began, way = None, state.used_today, 1 - state.used_today, state.arrival_periods
    for first, last, letters in sorties(timeline):
        carries_on, ongoing = first == 1 and state.on_this_fire, last == ends[-1]
        if home is not None:
            assert first - 1 - home >= member.rest_periods, "sets off unrested"
        slept = problem.daily_rest_minutes and home is not None and first - 1 - home >= 6
        if slept or not used:
            used, began = 0, first
        if "w" in letters:
            assert letters.index("w") >= way, "works before it arrives"
            assert ongoing or len(letters) - 1 - letters.rindex("w") >= trip, "skips its trip home"
        way = trip if "w" in letters else max(trip, way - len(letters))
        # No order can keep a limit for one that is stuck on the road, or can only go home.
        stuck = any(kind == "late" and time >= first for kind, time, _ in told)
        excused = "w" not in letters and (stuck or carries_on)
        if member.rest_periods and not excused:
            assert len(letters) + carries_on <= member.max_work_periods, "works too long"
        for period in range(first, last + 1):
            if any(period - 1 >= day >= began for day in days):
                used, began = 0, period
            used += 1
            assert excused or used <= member.max_daily_periods, "its day is too long"
            assert excused or not group.max_span_minutes or period - began < 16, "span"
            assert excused or not group.hours or (period - 1) % 144 < 20, "outside its hours"
        home = last
    for index, (kind, time, end) in enumerate(told):
        later = [t for k, t, e in told if k == "back" and (e > end or (e == end and t > time))]
        later += [t for k, t, _ in told[index + 1 :] if k == "back"]
        if kind == "down":
            out = range(time + 1, min(later, default=ends[-1]) + 1)
            assert all(timeline.get(t) != "work" for t in out), "works while it is down"
        if kind == "late" and not later:
            assert all(timeline.get(t) != "work" for t in range(end + 1, time + 1)), "too soon"


@pytest.mark.parametrize("seed", SEEDS)
def test_no_chain_of_reports_breaks_a_rule_or_contains_the_fire_unreported(tmp_path, seed):
    rng = Random(seed)
    problem = chained_fire(rng)
    folder = write(tmp_path / "fire", problem)
    follow(folder, rng)
    steps = wrm_cli.read_history(folder)
    late = {report.name for step in steps for report in step.reports if report.kind == "late"}
    assert not [v for step in steps for v in step.violations if v.resource not in late]
    for name, timeline in joined(steps).items():
        audit(problem, problem.by_name[name], timeline, steps)
