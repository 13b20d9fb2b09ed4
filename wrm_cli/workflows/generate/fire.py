"""One synthetic fire, from its size and a seed."""

from dataclasses import replace
from datetime import datetime

from wrm_cli.domain.problem import Fire, Problem, Rules
from wrm_cli.workflows.generate.capacity import line_capacity
from wrm_cli.workflows.generate.conditions import draw_efficiency, draw_group
from wrm_cli.workflows.generate.dice import Dice
from wrm_cli.workflows.generate.fleet import draw_fleet
from wrm_cli.workflows.generate.forecast import draw_catch_up, draw_growth, draw_loss, outrun

_SMALLEST_PERIMETER = 0.5
_START = datetime.fromisoformat("2026-08-14 14:00+02:00")
"""With an offset, so that the fire is the same on every machine."""
_FLYING_HOURS = (7 * 60 + 30, 21 * 60 + 30)
_DAILY_REST_MINUTES = 600


def generate_fire(aircraft: int, engines: int, brigades: int, periods: int, seed: int) -> Problem:
    """A realistic fire with ten-minute periods. The same arguments always give the same fire."""
    dice = Dice(f"{aircraft} {engines} {brigades} {periods} {seed}")
    sizes = {"aircraft": aircraft, "engine": engines, "brigade": brigades}
    fleet = draw_fleet(dice, sizes)
    groups = [draw_group(dice, name, size, periods) for name, size in sizes.items() if size]
    if dice.chance(0.35):
        efficiency = {group.name: draw_efficiency(dice, periods) for group in groups}
        fleet = [replace(resource, efficiency=efficiency[resource.group]) for resource in fleet]
    catch_up = draw_catch_up(dice, periods)
    line = max(_SMALLEST_PERIMETER, line_capacity(fleet, groups, catch_up)[-1])
    growth = draw_growth(dice, periods, catch_up, line)
    if dice.chance(0.15):
        growth = outrun(dice, growth, line_capacity(fleet, groups, periods))
    return Problem(
        resources=tuple(fleet),
        groups=tuple(groups),
        fire=Fire(perimeter_growth=growth, loss=draw_loss(dice, growth)),
    )


def operational(fire: Problem) -> Problem:
    """The same fire on a summer afternoon, with a daily rest and no flying at night."""
    groups = (replace(g, hours=_FLYING_HOURS) if g.name == "aircraft" else g for g in fire.groups)
    return replace(
        fire,
        rules=Rules.OPERATIONAL,
        start=_START,
        daily_rest_minutes=_DAILY_REST_MINUTES,
        groups=tuple(groups),
    )
