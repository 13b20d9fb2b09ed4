"""One synthetic day in a province, whose fires begin one after another."""

from dataclasses import replace
from math import ceil

from wrm_cli.domain.problem import Fire, Group, Problem, Province, Resource, Site, State
from wrm_cli.domain.problem.province import Point
from wrm_cli.domain.problem.sites import with_province
from wrm_cli.workflows.generate.dice import Dice
from wrm_cli.workflows.generate.fire import operational
from wrm_cli.workflows.generate.fleet import draw_fleet
from wrm_cli.workflows.generate.forecast import draw_growth, draw_loss

_LATITUDES, _LONGITUDES = (41.9, 42.5), (-8.2, -7.1)
"""About those of Ourense."""
_LAST_IGNITION = 42
_TRAVEL = {"aircraft": (180, 1), "engine": (50, 1.4), "brigade": (60, 1.4)}
"""Speed and detour."""
_LIMITS = {"aircraft": (0, 3), "engine": (0, 4), "brigade": (1, 6)}


def usual_fleet(fires: int) -> tuple[int, int, int]:
    """Aircraft, engines and brigades enough to be short now and then."""
    return 1 + ceil(fires / 6), 1 + ceil(fires / 2), 2 + ceil(fires * 0.75)


def generate_province(
    fires: int, aircraft: int, engines: int, brigades: int, periods: int, seed: int
) -> Problem:
    """The forecasts all end `periods` after the last fire may begin. Until it does, a fire has
    no perimeter. The same arguments always give the same day."""
    dice = Dice(f"province {fires} {aircraft} {engines} {brigades} {periods} {seed}")
    sizes = {"aircraft": aircraft, "engine": engines, "brigade": brigades}
    count = min(12, 2 + (aircraft + engines + brigades) // 8)
    bases = {f"base{number}": _point(dice) for number in range(1, count + 1)}
    fleet = tuple(_based(dice, resource, list(bases)) for resource in draw_fleet(dice, sizes))
    latest = min(_LAST_IGNITION, 3 * (fires - 1))
    delays = sorted([0, *(dice.whole(1, latest) for _ in range(fires - 1))])
    sites = tuple(
        Site(name=f"fire{n:0{len(str(fires))}}", fire=_fire(dice, delay, latest + periods - delay))
        for n, delay in enumerate(delays, 1)
    )
    groups = tuple(
        Group(name=name, minimum=(low,), maximum=(high,), detour=_TRAVEL[name][1])
        for name, (low, high) in _LIMITS.items()
        if sizes[name]
    )
    problem = Problem(resources=fleet, groups=groups, fire=sites[0].fire)
    problem = operational(problem.with_fire(latitude=None, longitude=None))
    return with_province(problem, Province(sites=sites, bases=bases))


def _point(dice: Dice) -> Point:
    return Point(round(dice.between(*_LATITUDES), 4), round(dice.between(*_LONGITUDES), 4))


def _based(dice: Dice, resource: Resource, bases: list[str]) -> Resource:
    speed = _TRAVEL[resource.group][0]
    return replace(resource, base=dice.pick(bases), speed=speed, travel_periods=0, state=State())


def _fire(dice: Dice, delay: int, periods: int) -> Fire:
    """Most fires are small, and one in eight is several times larger."""
    after_three_hours = dice.between(4, 9) if dice.chance(0.125) else dice.between(0.6, 2.5)
    growth = draw_growth(dice, periods, 18, after_three_hours)
    latitude, longitude = _point(dice)
    return Fire(
        perimeter_growth=(0.0,) * delay + growth,
        loss=(0.0,) * delay + draw_loss(dice, growth),
        latitude=latitude,
        longitude=longitude,
    )
