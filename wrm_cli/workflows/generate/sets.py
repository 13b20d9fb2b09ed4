"""Which fires a set holds, and what their folders are called."""

from collections.abc import Iterator
from typing import NamedTuple

from wrm_cli.domain.problem import Problem, Rules
from wrm_cli.workflows.generate.fire import generate_fire, operational
from wrm_cli.workflows.generate.province import generate_province

SEED_STRIDE = 1_000_000
"""More than any set holds of one size, so that two seeds share no fire."""


class Size(NamedTuple):
    aircraft: int
    engines: int
    brigades: int
    periods: int

    @property
    def label(self) -> str:
        return f"a{self.aircraft}_e{self.engines}_b{self.brigades}_t{self.periods}"


class Recipe(NamedTuple):
    folder: str
    """Relative to the set's folder."""
    size: Size
    seed: int
    rules: Rules = Rules.PAPER
    fires: int = 0
    """For a day in a province."""

    def problem(self) -> Problem:
        if self.fires:
            return generate_province(self.fires, *self.size, self.seed)
        fire = generate_fire(*self.size, self.seed)
        return fire if self.rules is Rules.PAPER else operational(fire)


STUDY_CASES = tuple(
    Size(aircraft, engines, brigades, periods)
    for periods in (20, 30, 40)
    for brigades in (5, 10)
    for engines in (5, 10)
    for aircraft in (5, 10)
)
"""The paper's Table 4, in its order."""


def series(size: Size, count: int, seed: int = 0, prefix: str = "") -> Iterator[Recipe]:
    """`count` fires of one size: fire01, fire02 and so on."""
    digits = max(2, len(str(count)))
    for number in range(1, count + 1):
        yield Recipe(f"{prefix}fire{number:0{digits}}", size, seed * SEED_STRIDE + number)


def days(fires: int, size: Size, count: int, seed: int = 0) -> Iterator[Recipe]:
    """`count` days of so many fires in a province: day01, day02 and so on."""
    for recipe in series(size, count, seed):
        folder = recipe.folder.replace("fire", "day")
        yield recipe._replace(folder=folder, rules=Rules.OPERATIONAL, fires=fires)


def study(count: int = 50, seed: int = 0) -> Iterator[Recipe]:
    """`count` fires for each case of the paper's simulation study."""
    for number, size in enumerate(STUDY_CASES, 1):
        yield from series(size, count, seed, f"case{number:02}_{size.label}/")
