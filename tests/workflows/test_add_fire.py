"""A province's bundle through first reports, reports that name their fire, and joined bundles."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

import wrm_cli
from tests.builders import resource
from tests.provinces import province, routes, site, unit
from tests.workflows.chains import write
from wrm_cli.bundle.csv_text import csv_bytes
from wrm_cli.domain.problem import Containment, Group, Problem, Rules, State
from wrm_cli.domain.problem.province import Point
from wrm_cli.domain.problem.sites import fires_of, with_province
from wrm_cli.workflows.forecast import read_report
from wrm_cli.workflows.records import schedule_rows

START = datetime(2026, 8, 14, 15, tzinfo=UTC)
FIRST = {"area": 2, "spread": 5, "wind": 15, "loss_per_hectare": 100, "periods": 0}
HERE = 42.1, -7.6
LIMITS = {"max_work_periods": 8, "rest_periods": 2, "max_daily_periods": 20}


def standing(folder, sites=(), start=START, states=None):
    fleet = [unit(n, state=(states or {}).get(n), speed=60, **LIMITS) for n in "ab"]
    placed = [replace(s, fire=replace(s.fire, latitude=42.05, longitude=-7.6)) for s in sites]
    settings = {"containment": Containment.CONFIRMED, "daily_rest_minutes": 600}
    made = province(fleet, placed, start=start, **settings)
    return write(
        folder, with_province(made, replace(made.province, bases={"home": Point(42, -7.6)}))
    )


def files(folder):
    return {f: f.read_bytes() for f in folder.rglob("*.*") if "undone" not in str(f)}


def refused(call, folder, *arguments, **keywords):
    before = files(folder)
    with pytest.raises(wrm_cli.InputError) as error:
        call(folder, *arguments, **keywords)
    assert files(folder) == before
    return error.value.errors[0]


def happened(folder, schedule, periods):
    header = "resource", "period", "activity", "fire"
    rows = [(*row, "")[:4] for row in schedule_rows(schedule)]
    named = bool(schedule.places)
    path = folder.parent / "happened.csv"
    path.write_bytes(csv_bytes(header[: 3 + named], [row[: 3 + named] for row in rows]))
    return wrm_cli.advance(folder, periods, actual=path)


def test_a_first_report_gives_the_ellipse_and_undo_takes_it_back(tmp_path):
    before = files(folder := standing(tmp_path / "p"))
    added = wrm_cli.add_fire(folder, "Maceda", HERE, **FIRST, solve={"time_limit": 60})
    one, ellipse = fires_of(added.problem)["Maceda"], read_report("2", "5", "15", None, "12")
    assert one.perimeter[5] == pytest.approx(ellipse.perimeter_at(60))
    assert sum(one.loss[:6]) == pytest.approx(100 * ellipse.area_at(60), abs=0.05)
    assert added.result.plan.totals.contained and not added.over
    # Its price and its shape are remembered, and it need not be named while it is the only one.
    grown = wrm_cli.advance(folder, 1, area=3)
    assert (grown.fires["Maceda"].so_far.fire_cost, grown.warnings) == (300, ())
    assert refused(wrm_cli.advance, folder, area=2.5).code == "area_shrinks"
    assert [wrm_cli.undo(folder).step.number for _ in range(2)] == [2, 1]
    assert files(folder) == before


def test_a_standing_fleet_rests_without_steps_until_a_fire_comes(tmp_path):
    long_ago = datetime.now(UTC).replace(microsecond=0) - timedelta(days=100, minutes=5)
    folder = standing(
        tmp_path / "p", start=long_ago, states={"a": State(used_today=20, rest_due=2)}
    )
    assert wrm_cli.advance(folder, None).step is None
    added = wrm_cli.add_fire(folder, "A", HERE, **FIRST | {"periods": None})
    assert added.step.periods >= 14_400 and added.so_far.cost == 0
    assert added.problem.by_name["a"].state == State()


def test_a_past_day_is_not_moved_to_the_clock(tmp_path):
    folder = standing(tmp_path / "p", [site("A")], start=datetime(2020, 8, 14, tzinfo=UTC))
    added = wrm_cli.add_fire(folder, "B", HERE, **FIRST | {"periods": None})
    assert (added.step.periods, added.warnings[0].code) == (0, "added_as_of_last_step")


def test_a_fire_that_comes_first_puts_the_unmarked_ones_after_it(tmp_path):
    folder = standing(tmp_path / "p", [site("A")])
    for name, priority in (("B", 1), ("C", None), ("D", 1)):
        wrm_cli.add_fire(folder, name, HERE, **FIRST, priority=priority)
    assert [s.priority for s in wrm_cli.read_bundle(folder).problem.province.sites] == [2, 1, 2, 1]


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"name": "á"}, "fire_name_taken"),
        ({"name": "../B"}, "bad_value"),
        ({"place": None}, "new_fire_unplaced"),
        ({"place": "42"}, "not_a_place"),
        ({"place": HERE[::-1]}, "place_swapped"),
        ({"spread": None}, "first_report_incomplete"),
        ({"area": 0, "spread": 0}, "no_fire_reported"),
        ({"loss_per_hectare": None}, "first_report_needs_price"),
        ({"part_of": "A"}, "part_of_undivided"),
        ({"priority": 0}, "not_a_priority"),
        ({"travel": {"nowhere": 2}}, "not_a_trip"),
    ],
)
def test_a_first_report_that_cannot_be_taken_changes_nothing(tmp_path, changes, code):
    folder, report = standing(tmp_path / "p", [site("A")]), {"name": "B", "place": HERE, **FIRST}
    assert str(finding := refused(wrm_cli.add_fire, folder, **report | changes))
    assert finding.code == code


def test_a_whole_fire_shares_a_report_among_its_sectors(tmp_path):
    parts = [site("head", 3, 0.3, part_of="M"), site("flank", 1, 0.1, part_of="M"), site("B")]
    folder = standing(tmp_path / "p", parts)
    for said, code in [
        ({"contained": True}, "which_fire"),
        ({"fire": "hed", "line": 1}, "report_misspells_fire"),
        ({"fire": "M", "line": 1}, "which_sector"),
    ]:
        assert refused(wrm_cli.advance, folder, **said).code == code
    fires = fires_of(wrm_cli.advance(folder, fire="m", area=90, spread=5, wind=15).problem)
    whole = read_report("90", "5", "15", None, "12").perimeter_at(60)
    assert [fires[n].perimeter[5] / whole for n in ("head", "flank")] == pytest.approx([0.75, 0.25])
    out = wrm_cli.advance(folder, fire="M", contained=True)
    assert {name: own.contained for name, own in out.fires.items()} == {
        "head": True,
        "flank": True,
        "B": False,
    }


def test_a_sector_with_no_place_lies_with_the_rest_of_its_fire(tmp_path):
    folder = standing(tmp_path / "p", [site("head", part_of="M")])
    province = wrm_cli.add_fire(folder, "flank", part_of="m", **FIRST).problem.province
    assert province.point("flank") == province.point("head")


def lone_fire(folder, rows="t W W", start=START):
    """Half an hour on, in which `a` did this."""
    fleet = [resource(n, group="crew", travel_periods=1, arrival_periods=1, **LIMITS) for n in "ab"]
    problem = Problem(
        resources=tuple(fleet),
        groups=(Group(name="crew", minimum=(1,) * 12, maximum=(2,) * 12),),
        perimeter_growth=(9, *[0.1] * 11),
        loss=(100,) * 12,
        rules=Rules.OPERATIONAL,
        containment=Containment.CONFIRMED,
        daily_rest_minutes=600,
        start=start,
    )
    return happened(write(folder, problem), routes(a=rows), len(rows.split()))


def test_a_bundle_joins_with_its_line_costs_and_hours(tmp_path):
    folder, old = standing(tmp_path / "p"), lone_fire(tmp_path / "old")
    before = files(old.path)
    joined = wrm_cli.add_fire(folder, "Old", "42.05, -7.6", from_bundle=old.path)
    assert (joined.problem.start, joined.so_far.cost) == (old.problem.start, old.so_far.cost)
    opened = wrm_cli.read_bundle(folder)
    one, state = fires_of(opened.problem)["Old"], opened.problem.by_name["a"].state
    assert (one.perimeter, one.groups[0].minimum[0]) == (old.problem.perimeter, 1)
    assert (one.line_in_place, state.fire, state.periods_since_rest) == (True, "Old", 3)
    assert opened.past.logs["a"].timeline == routes(a="tOld WOld WOld").timeline("a")
    assert files(old.path) == before
    assert wrm_cli.read_history(folder / "history/0001/joined") == wrm_cli.read_history(old.path)
    # It has flown 3 of its 8 periods, and needs one to get home.
    first = wrm_cli.solve(folder).plan.ordered.timeline("a")
    assert first.get(6) is None


def test_hours_at_both_add_up_and_a_rest_that_was_skipped_is_owed(tmp_path):
    folder = standing(tmp_path / "p", [site("A", 9)])
    happened(folder, routes(a="tA WA t"), 6)
    old = lone_fire(tmp_path / "old", ". . . . t W")
    state = wrm_cli.add_fire(folder, "Old", HERE, from_bundle=old.path).problem.by_name["a"].state
    assert (state.fire, state.used_today) == ("Old", 5)
    assert state.periods_since_rest > LIMITS["max_work_periods"]


def test_a_join_is_refused_with_both_facts(tmp_path):
    folder, old = standing(tmp_path / "p", [site("A", 9)]), lone_fire(tmp_path / "old")
    happened(folder, routes(a="tA WA WA"), 3)
    twice = str(refused(wrm_cli.add_fire, folder, "Old", HERE, from_bundle=old.path))
    assert "a cannot be in both at 15:30: here it is at Old" in twice and "province at A" in twice
    happened(folder, routes(a="WA"), 1)
    clocks = str(refused(wrm_cli.add_fire, folder, "Old", HERE, from_bundle=old.path))
    assert "stands at 2026-08-14 15:30" in clocks and "province at 2026-08-14 15:40" in clocks
