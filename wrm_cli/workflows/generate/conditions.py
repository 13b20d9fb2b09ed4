"""How many of each group may work, and how well."""

from wrm_cli.domain.problem import Group
from wrm_cli.workflows.generate.dice import Dice
from wrm_cli.workflows.generate.fleet import DAILY_LIMIT


def draw_group(dice: Dice, name: str, size: int, periods: int) -> Group:
    """Limits around the paper's: 2 to 3 of 4 aircraft, 1 to 4 of 4 engines, 2 to 5 of 5 crews."""
    # A horizon longer than the working day is covered in shifts.
    shift = size * min(1, DAILY_LIMIT / periods)
    share = dice.between(0.4, 0.8) if name == "aircraft" else dice.between(0.6, 1)
    most = max(1, round(shift * share))
    fewest = min(most, round(shift * dice.between(0.1, 0.4)))
    maximum = [most] * periods
    if name == "aircraft" and dice.chance(0.15):
        for index in _smoky_spell(dice, periods):
            maximum[index] = max(1, most // 2)
    minimum = tuple(min(fewest, limit) for limit in maximum)
    return Group(name=name, minimum=minimum, maximum=tuple(maximum))


def draw_efficiency(dice: Dice, periods: int) -> tuple[float, ...]:
    """One value per period, or none when all are 1."""
    values = tuple(round(value, 2) for value in dice.drift(0.6, 1, 0.06, periods))
    return values if min(values) < 1 else ()


def _smoky_spell(dice: Dice, periods: int) -> range:
    first = dice.whole(0, periods - 1)
    return range(first, min(periods, first + dice.whole(3, 9)))
