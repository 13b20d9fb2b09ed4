from math import inf

import pytest

from tests.builders import fire, resource, schedule
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.rules.totals import add_up


def test_costs_stop_at_containment_but_for_the_trip_home():
    engine = resource(fixed_cost=7, arrival_periods=1, travel_periods=1)
    totals = add_up(fire(engine, limits={"g": (1, None)}), schedule(a="tWWWt"))
    assert (totals.containment_period, totals.shortfall) == (4, 1)
    assert (totals.usage_cost, totals.fixed_cost, totals.fire_cost) == (50, 7, 400)


def test_an_uncontained_fire_is_costed_over_the_horizon():
    totals = add_up(fire(resource(), growth=1, limits={"g": (1, None)}), schedule(a="WW"))
    assert (totals.status, totals.shortfall, totals.total_cost) == ("not_contained", 6, 820)
    assert (totals.line_built, totals.perimeter) == (2, 10)


def test_a_fixed_cost_already_paid_is_not_charged():
    paid = resource(fixed_cost=7, fixed_cost_paid=True)
    assert add_up(fire(paid), schedule(a="WWW")).fixed_cost == 0


@pytest.mark.parametrize(("perimeter", "contained"), [(0.8, True), (0.800001, False)])
def test_only_floating_point_error_is_forgiven(perimeter, contained):
    problem = fire(resource(line_rate=0.1), perimeter=perimeter)
    assert add_up(problem, schedule(a="W" * 8)).contained is contained


def test_margin_is_the_extra_growth_that_the_line_would_still_enclose():
    # 3 of line against 2 + 2 x 0.25: the growth could double.
    assert Plan(fire(resource(), perimeter=2, growth=0.25), schedule(a="WWW")).margin == 1
    assert Plan(fire(resource()), schedule(a="WWW")).margin == inf
    assert Plan(fire(resource()), schedule(a="W")).margin is None
