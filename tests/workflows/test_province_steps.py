"""One step in a province, in memory. Everyone builds 1 km a period, for 10."""

from dataclasses import replace

import pytest

from tests.provinces import province, routes, site, unit
from wrm_cli.domain.plans.told import Told
from wrm_cli.domain.problem import Containment, Guard, Phase, State
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.workflows.advance import Report, Source, take_step
from wrm_cli.workflows.advance.service import with_reports

CONFIRMED = {"containment": Containment.CONFIRMED}


def step(problem, orders, periods, past=None, told=(), **fires):
    source = Source(problem=problem, schedule=orders, orders=orders)
    source, amend = with_reports(problem, source, periods, told)
    return take_step(problem, source, periods, past, Report(amend=amend, told=told, fires=fires))


def phases(problem):
    return {name: one.fire.phase for name, one in fires_of(problem).items()}


@pytest.mark.parametrize("split", [(7,), (2, 5), (3, 3, 1), (1,) * 7])
def test_one_fire_closes_and_the_step_goes_on_however_it_is_split(split):
    problem = province([unit()], [site("A"), site("B", 1), site("C", 9)], {("B", "home"): 2})
    orders, past = routes(r="tA WA WA tB WB t t"), None
    for periods in split:
        stepped = step(problem, orders, periods, past)
        problem, past, orders = stepped.problem, stepped.step, stepped.step.standing
    assert phases(problem) == {"A": "contained", "B": "contained", "C": "burning"}
    # A fire loses 100 a period until its line closes, and pays for the trips to it and home.
    assert {n: own.so_far.cost for n, own in past.fires.items()} == {"A": 330, "B": 540, "C": 700}
    assert (past.so_far.cost, past.so_far.minutes, past.contained) == (1570, 70, False)
    assert past.fires["A"].course.phase_minutes == 40


def test_work_for_the_margin_is_dropped_but_other_work_keeps_its_time():
    problem = province([unit("a"), unit("b")], [site("A"), site("B", 9)], safety_margin=0.5)
    orders = routes(a="tA WA WA WA t . tB WB", b="tA WA WA WA tB WB WB t")
    done = step(problem, orders, 8).step
    assert done.carried_out == routes(a="tA WA t . . . tB WB", b="tA WA wA wA tB WB WB t")
    assert (done.fires["A"].so_far.fire_cost, done.fires["B"].so_far.line_built) == (200, 3)


def test_each_fire_has_its_own_phase_until_it_is_reported():
    guard = {"crew": {"guard": Guard(1, 30)}}
    fleet, sites = [unit("a"), unit("b")], [site("A"), site("B"), site("C")]
    problem = province(fleet, sites, groups=guard, **CONFIRMED)
    first = step(problem, routes(a="tA WA WA", b="tB WB WB"), 3, B=Report(contained=True))
    assert phases(first.problem) == {"A": "overdue", "B": "contained", "C": "burning"}
    assert fires_of(first.problem)["B"].horizon == 3
    second = step(first.problem, routes(a="WA WA", b="WB WB"), 2, first.step, A=Report(open=1))
    assert (second.step.fires["B"].tally.cost, fires_of(second.problem)["B"].longest_guard) == (
        20,
        1,
    )
    again = step(second.problem, routes(), 0, second.step, B=Report(open=0.5))
    assert set(phases(again.problem).values()) == {Phase.BURNING}


def test_a_fire_that_has_not_begun_is_not_contained():
    late = site("A")
    late = replace(late, fire=replace(late.fire, perimeter_growth=(0,) * 6 + (2,) * 6))
    assert phases(step(province([unit()], [late]), routes(), 3).problem) == {"A": "burning"}


def test_a_forecast_that_runs_out_is_carried_on_and_stops_no_other_fire():
    problem = province([unit()], [site("A", 5, 0.5, periods=3), site("B", periods=30)])
    stepped = step(problem, routes(), 4)
    assert [(w.code, w.file) for w in stepped.warnings] == [("forecast_carried_on", "A")]
    one = fires_of(stepped.problem)["A"]
    assert (one.perimeter_growth[:2], one.loss[0], stepped.step.expected) == ((7, 0.5), 100, None)


def test_down_ends_a_move_with_the_way_home_from_there():
    problem = province([unit()], [site("A", 9), site("B", 9)], {("B", "home"): 3})
    orders = routes(r="tA WA tB WB WB WB WB WB t t t")
    now = step(problem, orders, 8, told=(Told("down", name="r", period=4),))
    assert now.step.carried_out == routes(r="tA WA tB WB t t t")
    later = step(problem, orders, 1, told=(Told("down", name="r", period=8),))
    assert later.step.standing == routes(r="WA tB WB WB t t t")


def test_one_that_is_late_on_a_move_works_less_or_goes_home():
    problem = province([unit()], [site("A", 9), site("B", 9), site("C", 9)])
    orders = routes(r="tA WA tB WB WB tC WC t")
    little = step(problem, orders, 3, told=(Told("late", name="r", period=4),))
    state = little.problem.resources[0].state
    assert (state.fire, state.arrival_periods) == ("B", 1)
    assert little.step.standing == routes(r="tB WB tC WC t")
    much = step(problem, orders, 3, told=(Told("late", name="r", period=5),))
    assert much.step.standing == routes(r="tB tB t")


def test_a_record_with_no_trip_home_does_not_shorten_the_rest():
    pilot = unit(rest_periods=3, state=State(fire="A", periods_since_rest=1))
    problem = province([pilot], [site("A", 9)], {("A", "home"): 2})
    done = routes(r="WA")
    source = Source(problem=problem, schedule=done, orders=done, recorded=frozenset("r"))
    stepped = take_step(problem, source, 4)
    assert [violation.rule for violation in stepped.step.violations] == ["trip_home"]
    assert stepped.problem.resources[0].state.rest_due == 2
