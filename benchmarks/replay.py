"""What re-planning on wrong forecasts comes to, with and without a safety margin.

Under the operational rules containment is confirmed, and the forecast is corrected by the reports.

python -m benchmarks.replay
python -m benchmarks.replay --province 33    one generated day, whose fires are reported one by one
"""

import csv
import sys
from argparse import ArgumentParser
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice, product
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from benchmarks import arguments
from benchmarks.tables import markdown
from wrm_cli.bundle.writing.starter import starter_problem
from wrm_cli.domain.errors import NoPlanError
from wrm_cli.domain.plans.replay import Routine
from wrm_cli.domain.problem import Containment, Rules
from wrm_cli.domain.problem.outlook import assumed
from wrm_cli.domain.settings import Settings
from wrm_cli.planning.policy.choice import find_plan
from wrm_cli.planning.runs import Controls
from wrm_cli.workflows.batch.cores import usable_cores
from wrm_cli.workflows.generate import STUDY_CASES, Recipe, series
from wrm_cli.workflows.generate.province import generate_province, usual_fleet
from wrm_cli.workflows.replay import foresee, replay_fire
from wrm_cli.workflows.replay.province import as_replayed

FACTORS = (0.75, 1.0, 1.3)
LONGER = 3
"""Each table is carried on to this many times its length, so that its end loses no fire."""
EVERY = 3
DAY_PERIODS = 36
"""How long a day's tables run after its last fire may begin."""
GAP = 0.005
"""Of each plan but the one with foresight. The last of a proof would take most of the time."""


class Trial(NamedTuple):
    fire: str
    rules: str
    faster: float
    margin: float
    foresight_contains: bool
    foresight_proved: bool
    contained: bool
    extra_cost: float | None
    extra_shortfall: int
    unattended: int
    orders_changed: int


def containable(seed: int) -> Iterator[Recipe]:
    """Each case of the paper's study in turn. Any other fire has no escape or cost to compare."""
    for recipes in zip(
        *(series(size, 999, seed, f"{size.label}/") for size in STUDY_CASES), strict=True
    ):
        for recipe in recipes:
            with suppress(NoPlanError):
                find_plan(recipe.problem(), Settings(contain_by=recipe.size.periods, gap=0.99))
                yield recipe


def replay_all_ways(recipe: Recipe, margins: Sequence[float], time_limit: float) -> list[Trial]:
    rules = recipe.rules
    problem, trials = assumed(recipe.problem(), LONGER * recipe.size.periods), []
    foresight = foresee(problem, Settings(time_limit=10 * time_limit), Controls(threads=1))
    ideal = foresight.plan.totals
    for factor, margin in product(FACTORS, margins):
        settings = Settings(
            gap=GAP, safety_margin=margin, time_limit=time_limit, containment=Containment.CONFIRMED
        )
        routine = Routine(every=EVERY, window=recipe.size.periods, faster=factor)
        replay = replay_fire(problem, routine, settings, foresight=foresight, threads=1)
        real = replay.history.totals
        trials.append(
            Trial(
                fire=recipe.folder,
                rules=rules.value,
                faster=factor,
                margin=margin,
                foresight_contains=ideal.contained,
                foresight_proved=foresight.optimal,
                contained=real.contained,
                extra_cost=replay.extra_cost,
                extra_shortfall=real.shortfall - ideal.shortfall,
                unattended=len(replay.history.unattended),
                orders_changed=replay.orders_changed,
            )
        )
    told = ("escaped" if t.extra_cost is None else f"{t.extra_cost:+.1%}" for t in trials)
    print(f"{recipe.folder} ({rules}): {' '.join(told)}", file=sys.stderr)
    return trials


def table(trials: Sequence[Trial]) -> str:
    header = (
        *("Rules", "Fire ÷ forecast", "Margin", "Foresight contains", "Escaped"),
        *("Mean extra cost", "Worst", "Mean extra shortfall", "Mean orders changed"),
    )
    return markdown(header, _rows(trials))


def _rows(trials: Sequence[Trial]) -> Iterator[list[str]]:
    for rules, factor, margin in product(Rules, FACTORS, sorted({t.margin for t in trials})):
        alike = [t for t in trials if (t.rules, t.faster, t.margin) == (rules, factor, margin)]
        containable = [t for t in alike if t.foresight_contains]
        both = [t for t in containable if t.contained]
        if not alike:
            continue
        extra = [t.extra_cost or 0 for t in both]
        means = (
            (
                *(f"{fmean(extra):+.1%}", f"{max(extra):+.1%}"),
                f"{fmean(t.extra_shortfall for t in both):+.1f}",
                f"{fmean(t.orders_changed for t in both):.1f}",
            )
            if both
            else ("",) * 4
        )
        yield [
            *(rules.value, f"{factor:g}", f"{margin:.0%}" if margin else "off"),
            *(f"{len(containable)} of {len(alike)}", str(len(containable) - len(both)), *means),
        ]


def replay_day(fires: int, seed: int, time_limit: float) -> str:
    """A replay raises if any plan, any step or the whole day breaks a rule."""
    day = generate_province(fires, *usual_fleet(fires), DAY_PERIODS, seed)
    settings = Settings(gap=GAP, time_limit=time_limit, containment=Containment.CONFIRMED)
    real = as_replayed(day)
    foresight = foresee(real, replace(settings, time_limit=10 * time_limit), Controls(threads=1))
    replay = replay_fire(day, Routine(every=EVERY), settings, foresight=foresight, threads=1)
    header = "", "Contained", "Cost", "Shortfall", "Plans", "Orders changed", "Seconds"
    effort = len(replay.rounds), replay.orders_changed, round(replay.seconds)
    rows = []
    for name, plan, rest in (
        (f"{fires} fires, {len(day.resources)} resources", replay.history, effort),
        ("With foresight", foresight.plan, (1, 0, round(foresight.seconds))),
    ):
        totals = plan.totals
        contained = sum(fire.contained for fire in totals.by_fire.values())
        figures = contained, round(totals.total_cost), totals.shortfall, *rest
        rows.append([name, *(f"{figure:,}" for figure in figures)])
    return markdown(header, rows)


def main(argv: Sequence[str] | None = None) -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--fires", type=arguments.count, default=30)
    parser.add_argument("--seed", type=arguments.count, default=0)
    parser.add_argument("--rules", choices=list(Rules), type=Rules, help="default: both")
    parser.add_argument("--margins", type=float, nargs="+", help="default: 0 and the starter's")
    parser.add_argument("--time-limit", type=arguments.seconds, default=2, help="of a plan (2)")
    parser.add_argument("--csv", type=Path, help="also write a row for each replay")
    parser.add_argument("--province", type=arguments.count, help="replay a day of so many fires")
    options = parser.parse_args(argv)
    if options.province:
        print(replay_day(options.province, options.seed, options.time_limit))
        return 0
    rules = [options.rules] if options.rules else list(Rules)
    margins = options.margins or [0, starter_problem().safety_margin]
    fires = islice(containable(options.seed), options.fires)
    jobs = (recipe._replace(rules=each) for recipe, each in product(fires, rules))
    with ProcessPoolExecutor(usable_cores()) as pool:
        done = pool.map(
            partial(replay_all_ways, margins=margins, time_limit=options.time_limit), jobs
        )
        trials: list[Trial] = []
        for some in done:
            trials += some
            if options.csv:
                with options.csv.open("w", newline="", encoding="utf-8") as file:
                    csv.writer(file).writerows([Trial._fields, *trials])
    print(table(trials))
    return 0


if __name__ == "__main__":
    sys.exit(main())
