"""Initial states that a resource could have reached by keeping the rules."""

from wrm_cli.domain.problem import Resource, State
from wrm_cli.workflows.generate.dice import Dice


def draw_state(dice: Dice, resource: Resource, engaged: float) -> State:
    """`engaged` is the chance of being on this fire already."""
    if dice.chance(engaged):
        resting = resource.rest_periods > 0 and dice.chance(0.3)
        return _in_mid_rest(dice, resource) if resting else _at_work(dice, resource, here=True)
    if dice.chance(0.15):
        return _at_work(dice, resource, here=False)
    used_today = dice.whole(4, 30) if dice.chance(0.2) else 0
    return State(arrival_periods=_arrival(dice, resource), used_today=used_today)


def _at_work(dice: Dice, resource: Resource, here: bool) -> State:
    # An aircraft keeps enough time in hand to reach its rest point.
    longest = resource.max_work_periods - resource.travel_periods if resource.rest_periods else 30
    since_rest = dice.whole(1, longest)
    return State(
        on_this_fire=here,
        on_other_fire=not here,
        arrival_periods=0 if here else _arrival(dice, resource),
        periods_since_rest=since_rest,
        used_today=since_rest + _earlier_flight(dice, resource),
    )


def _in_mid_rest(dice: Dice, resource: Resource) -> State:
    taken = dice.whole(1, resource.rest_periods - 1)
    since_rest = resource.max_work_periods + taken
    return State(
        on_this_fire=True,
        periods_since_rest=since_rest,
        rest_taken=taken,
        used_today=since_rest + _earlier_flight(dice, resource),
    )


def _earlier_flight(dice: Dice, resource: Resource) -> int:
    """The length of a whole flight and its rest, for an aircraft that has had one today."""
    flew = resource.rest_periods > 0 and dice.chance(0.3)
    return resource.max_work_periods + resource.rest_periods if flew else 0


def _arrival(dice: Dice, resource: Resource) -> int:
    return dice.whole(1, 9) if resource.rest_periods else dice.whole(2, 12)
