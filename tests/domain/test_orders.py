from tests.builders import fire, resource, schedule
from wrm_cli.domain.plans.orders import changes_from, ends_with_horizon, orders_of
from wrm_cli.domain.plans.plan import Plan

PILOT = {"max_work_periods": 3, "rest_periods": 2, "travel_periods": 1}


def listed(orders):
    return [(order.period, order.command) for order in orders]


def test_orders_are_given_when_the_resource_must_set_off():
    plan = Plan(fire(resource(**PILOT), periods=9), schedule(a=".WWtrrtWt"))
    expected = [(2, "dispatch"), (4, "leave_for_rest"), (7, "resume"), (9, "release")]
    assert listed(orders_of(plan)) == expected


def test_the_horizons_end_is_no_release():
    plan = Plan(fire(resource(travel_periods=1), perimeter=99, periods=3), schedule(a="WWt"))
    assert listed(orders_of(plan)) == [(1, "dispatch")]
    assert ends_with_horizon(plan, "a")


def test_an_aircraft_that_only_the_horizon_keeps_from_returning_is_sent_to_rest():
    plan = Plan(fire(resource(**PILOT), perimeter=99, periods=7), schedule(a="WWt"))
    assert listed(orders_of(plan)) == [(1, "dispatch"), (3, "leave_for_rest")]
    assert ends_with_horizon(plan, "a")


def test_one_whose_day_is_over_is_released():
    spent = resource(**PILOT, max_daily_periods=5)
    plan = Plan(fire(spent, perimeter=99, periods=7), schedule(a="WWt"))
    assert listed(orders_of(plan)) == [(1, "dispatch"), (3, "release")]


def test_changes_list_what_is_new_and_what_is_cancelled():
    changes = changes_from(schedule(a="WW"), Plan(fire(resource()), schedule(a="WWW")))
    assert (listed(changes.added), listed(changes.cancelled)) == (
        [(4, "release")],
        [(3, "release")],
    )


def test_a_limit_that_ends_with_the_horizon_is_still_an_order():
    spent = resource(travel_periods=1, max_daily_periods=3)
    plan = Plan(fire(spent, perimeter=99, periods=3), schedule(a="WWt"))
    assert listed(orders_of(plan)) == [(1, "dispatch"), (3, "release")]
    assert not ends_with_horizon(plan, "a")
