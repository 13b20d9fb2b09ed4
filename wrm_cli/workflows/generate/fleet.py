"""Resources like those of the paper's Table 1."""

from collections import Counter
from dataclasses import dataclass, replace

from wrm_cli.domain.problem import Resource
from wrm_cli.workflows.generate.dice import Dice
from wrm_cli.workflows.generate.states import draw_state

DAILY_LIMIT = 48


@dataclass(frozen=True)
class Profile:
    """The typical figures of one sort of resource, around which each is drawn."""

    name: str
    line_rate: float
    period_cost: float
    flies: bool = False


PROFILES = {
    "aircraft": (
        Profile("helicopter", 0.45, 480, flies=True),
        Profile("airplane", 0.6, 520, flies=True),
    ),
    "engine": (Profile("machine", 0.45, 8),),
    "brigade": (Profile("7brigade", 0.06, 16), Profile("12brigade", 0.1, 30)),
}


def draw_fleet(dice: Dice, sizes: dict[str, int]) -> list[Resource]:
    """`sizes` gives the number of resources in each group."""
    engaged = dice.between(0.05, 0.4)
    hired = dice.chance(0.25)
    numbers: Counter[Profile] = Counter()
    fleet = []
    for group, size in sizes.items():
        for _ in range(size):
            profile = dice.pick(PROFILES[group])
            numbers[profile] += 1
            resource = _draw_resource(
                dice, profile, f"{profile.name}{numbers[profile]}", group, hired
            )
            fleet.append(replace(resource, state=draw_state(dice, resource, engaged)))
    return fleet


def _draw_resource(dice: Dice, profile: Profile, name: str, group: str, hired: bool) -> Resource:
    """Real fleets mix several units of one standard model with units that differ from it."""
    spread = 0 if dice.chance(0.4) else 1
    period_cost = round(profile.period_cost * (1 + spread * dice.between(-0.15, 0.15)), 1)
    return Resource(
        name=name,
        group=group,
        line_rate=round(profile.line_rate * (1 + spread * dice.between(-0.2, 0.2)), 3),
        fixed_cost=float(round(period_cost * dice.whole(1, 3))) if hired else 0.0,
        period_cost=period_cost,
        travel_periods=1 if profile.flies else dice.whole(1, 2),
        max_work_periods=12 if profile.flies else DAILY_LIMIT,
        rest_periods=4 if profile.flies else 0,
        max_daily_periods=DAILY_LIMIT,
    )
