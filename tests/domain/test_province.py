import json
from dataclasses import replace

import pytest

from tests.provinces import province, routes, site, unit
from wrm_cli.domain.errors import InputError
from wrm_cli.domain.plans.logbook import broken_when_joined, extended
from wrm_cli.domain.plans.orders import orders_of
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem import Containment, State
from wrm_cli.domain.problem.outlook import window
from wrm_cli.domain.problem.province import HOME, Limits, Point
from wrm_cli.domain.problem.sites import with_province
from wrm_cli.domain.problem.trips import travel
from wrm_cli.domain.rules.call_off import states_after
from wrm_cli.domain.rules.check import check
from wrm_cli.workflows import records

TRIPS = {("A", "B"): 2, ("home", "B"): 3}
BOTH = "tA WA WA tB tB WB WB t t t"


def two_fires(resource=None, **settings):
    return province([resource or unit()], [site("A"), site("B")], TRIPS, **settings)


def test_each_fire_bears_its_own_trips_and_loss():
    totals = Plan(two_fires(unit(fixed_cost=7)), routes(r=BOTH)).totals
    each = [(t.containment_period, t.resource_cost, t.fire_cost) for t in totals.by_fire.values()]
    assert each == [(3, 37, 300), (7, 70, 700)]
    assert (totals.containment_period, totals.total_cost) == (7, 1107)


@pytest.mark.parametrize(
    ("changes", "rows", "rule"),
    [
        ({}, "tA WA WA tB WB WB t t t", "arrival"),
        ({}, "tA WA WA WB WB t t t", "arrival"),
        ({}, "tA WA WA tB tB WB WB t t", "trip_home"),
        ({}, "tA WA WA t tB tB tB WB WB t t t", "trip_home"),
        ({}, "tC WC t", "unknown_fire"),
        ({}, "tA W t", "unknown_fire"),
        ({"max_work_periods": 9, "rest_periods": 2}, BOTH, "work_limit"),
        ({"max_daily_periods": 9}, BOTH, "daily_limit"),
        ({"rest_periods": 2}, "tA WA WA t . tB tB tB WB WB t t t", "rest_too_short"),
        ({"state": State(fire="B")}, "tA WA WA t", "arrival"),
        ({"state": State(fire="B")}, "t t", "trip_home"),
        ({"state": State(periods_to_base=1)}, "tA tA WA WA t", "trip_home"),
    ],
)
def test_the_rules_hold_across_fires(changes, rows, rule):
    assert rule in {v.rule for v in check(two_fires(unit(**changes)), routes(r=rows)).violations}


def test_a_limit_holds_at_each_fire_and_on_the_sorties_of_a_day():
    barred = site("B", limits={"crew": Limits((0,), (0,))})
    assert (
        check(province([unit()], [site("A"), barred], TRIPS), routes(r=BOTH))
        .violations[0]
        .message.endswith("at B")
    )
    once = two_fires(groups={"crew": {"max_sorties": 1}})
    assert check(once, routes(r=BOTH)).passed
    assert [v.rule for v in check(once, routes(r="tA WA t . tA WA t")).violations] == [
        "max_sorties"
    ]


def test_nobody_works_on_past_the_forecast_of_a_fire_that_it_sees_contained():
    problem = province([unit()], [site("A", periods=3), site("B")])
    violations = check(problem, routes(r="tA WA WA WA t")).violations
    assert [(v.rule, v.period) for v in violations] == [("work_after_containment", 4)]


def test_orders_name_their_fires():
    orders = orders_of(Plan(two_fires(), routes(r=BOTH)))
    assert [(o.period, o.command, o.origin, o.fire) for o in orders] == [
        (1, "dispatch", "", "A"),
        (4, "divert", "A", "B"),
        (8, "release", "", "B"),
    ]


def test_a_fire_that_is_not_yet_confirmed_keeps_someone():
    problem = two_fires(unit(max_daily_periods=10), containment=Containment.CONFIRMED)
    orders = orders_of(Plan(problem, routes(r=BOTH)))
    assert [(o.command, o.fire, o.until) for o in orders] == [
        ("dispatch", "A", 0),
        ("hold", "A", 9),
    ]


@pytest.mark.parametrize("periods", range(1, 11))
def test_the_rest_of_a_plan_is_a_plan_from_any_period(periods):
    problem = province(
        [unit(max_work_periods=10, rest_periods=2)], [site("A", 9), site("B", 9)], TRIPS
    )
    schedule = routes(r=BOTH)
    state = states_after(problem, schedule, periods)["r"]
    later = replace(
        window(problem, periods, 12), resources=(replace(problem.resources[0], state=state),)
    )
    logs = extended({}, problem, schedule.until(periods), periods, later)
    assert check(later, schedule.after(periods)).passed
    assert not list(broken_when_joined(later, schedule.after(periods), logs))
    if periods == 4:  # Half way to B, it is a period from B and four from home.
        assert (state.fire, state.arrival_periods, state.periods_to_base) == ("B", 1, 4)
        assert next(broken_when_joined(later, routes(r="WB t t t"), logs)).rule == "arrival"


def test_a_trip_that_is_not_listed_goes_by_the_distance():
    fire = site("A", fire={"latitude": 43, "longitude": -8})
    engine = unit(speed=60, turnout_minutes=10)
    problem = province([engine], [fire], groups={"crew": {"detour": 1.5}})
    mapped = replace(problem.province, trips={}, bases={"home": Point(42, -8)})
    problem = with_province(problem, mapped)
    # A degree of latitude is 111.1 km there, so the road takes 166.6 minutes.
    assert (travel(problem, engine, HOME, "A"), travel(problem, engine, "A", HOME)) == (18, 17)
    with pytest.raises(InputError, match="between home and A"):
        travel(problem, replace(engine, speed=None), HOME, "A")


def test_a_province_and_its_schedule_are_stored_whole():
    sites = [
        site("A", efficiency={"r": (0.5,) * 12}),
        site("B", limits={"crew": Limits((1,), (None,))}),
    ]
    problem, schedule = province([unit(state=State(fire="A"))], sites, TRIPS), routes(r=BOTH)
    record = {"p": records.problem_record(problem), "s": records.schedule_rows(schedule)}
    back = json.loads(records.record_bytes(record))
    assert (records.problem_from(back["p"]), records.schedule_from(back["s"])) == (
        problem,
        schedule,
    )
