from dataclasses import replace

import pytest

from tests.builders import fire, resource
from wrm_cli.domain.problem import BASE
from wrm_cli.domain.problem.position import (
    AtBase,
    AtFire,
    AtOtherFire,
    Homebound,
    Outbound,
    placed,
    position_of,
)

PILOT = {"travel_periods": 3, "max_work_periods": 12, "rest_periods": 4}
HERE = {"on_this_fire": True, "periods_since_rest": 5}


@pytest.mark.parametrize(
    ("state", "position"),
    [
        ({"arrival_periods": 2, "rest_due": 1}, AtBase(to_fire=2, rest_left=1)),
        (HERE | {"rest_taken": 1}, AtBase(to_fire=3, rest_left=3, waited=1)),
        (HERE | {"arrival_periods": 1}, Outbound(to_fire=1, flown=5)),
        (HERE, AtFire(flown=5)),
        (HERE | {"periods_to_base": 1}, Homebound(to_base=1, to_fire=3, flown=5)),
        ({"on_other_fire": True}, AtOtherFire(to_fire=0, flown=0, may_come=True)),
        ({"on_other_fire": True, "rest_due": 7}, AtOtherFire(to_fire=0, flown=0, may_come=False)),
        (
            {"on_other_fire": True, "rest_due": 6},
            Homebound(to_base=2, to_fire=3, flown=0, counted=True),
        ),
    ],
)
def test_the_released_columns_give_one_position(state, position):
    assert position_of(resource(**PILOT, **state)) == position


@pytest.mark.parametrize(
    "position",
    [
        AtBase(to_fire=3, rest_left=2, waited=2),
        Outbound(to_fire=2, flown=1),
        Outbound(to_fire=0, flown=4),
        AtFire(flown=6),
        Homebound(to_base=0, to_fire=3, flown=9),
        Homebound(to_base=3, to_fire=3, flown=0, counted=True),
    ],
)
def test_a_position_that_is_written_is_read_back(position):
    pilot = resource(**PILOT)
    assert position_of(replace(pilot, state=placed(pilot, position))) == position


def test_the_fires_fields_are_still_the_problems():
    problem = fire(resource(**PILOT), periods=2)
    changed = replace(problem, perimeter_growth=(5, 1), latitude=42)
    assert (changed.fire.perimeter, changed.latitude, changed.loss) == ((5, 6), 42, problem.loss)
    assert replace(changed, fire=problem.fire) == problem
    assert problem.travel(problem.resources[0], BASE, problem.fire) == 3
