"""What following a fire comes to when its forecast is wrong in each of five ways.

python -m benchmarks.uncertain [FOLDER]

Each bundle in FOLDER has its real growth in fire.csv and the forecast in forecast.csv, and is named
for its error. With no FOLDER, such fires are generated.
"""

import sys
from argparse import ArgumentParser
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import accumulate
from pathlib import Path
from random import Random
from statistics import fmean
from typing import NamedTuple

from benchmarks import arguments
from benchmarks.tables import markdown
from wrm_cli.bundle.writing.starter import starter_problem
from wrm_cli.domain.plans.replay import Routine
from wrm_cli.domain.problem import Containment, Fire, Problem
from wrm_cli.domain.settings import Settings
from wrm_cli.planning.runs import Controls
from wrm_cli.workflows.batch.cores import usable_cores
from wrm_cli.workflows.generate.capacity import line_capacity
from wrm_cli.workflows.generate.fire import generate_fire, operational
from wrm_cli.workflows.incident import open_fire
from wrm_cli.workflows.replay import foresee, replay_fire
from wrm_cli.workflows.replay.files import read_told

PERIODS, EVERY, WINDOW = 96, 3, 36
GAP = 0.005
ERRORS: dict[str, Callable[[Random], Sequence[float]]] = {
    "right": lambda _: [1] * PERIODS,
    "slower": lambda _: [0.75] * PERIODS,
    "faster": lambda _: [1.3] * PERIODS,
    "drifting": lambda dice: [
        1 + drift for drift in accumulate([0] * PERIODS, lambda x, _: 0.9 * x + dice.gauss(0, 0.1))
    ],
    "wind_shift": lambda _: [1] * 10 + [1.6] * (PERIODS - 10),
}
"""For each period, the real growth over the forecast one."""


class Case(NamedTuple):
    name: str
    real: Problem
    told: Fire


class Policy(NamedTuple):
    containment: Containment
    learning: bool
    margin: float

    def __str__(self) -> str:
        parts = ["hold"] * (self.containment is Containment.CONFIRMED) + ["learn"] * self.learning
        return ", ".join([*parts, f"margin {self.margin:.0%}"]).capitalize()


class Trial(NamedTuple):
    error: str
    policy: Policy
    extra_cost: float | None
    """None if the fire was lost."""
    orders_changed: int
    unattended: int


def generated(error: str, seed: int) -> Case:
    """A rested fleet of 18, and a forecast fire that it would catch in about three hours."""
    dice, fleet = Random(f"{error} {seed}"), operational(generate_fire(4, 6, 8, PERIODS, seed))
    rested = tuple(
        replace(r, efficiency=(), state=type(r.state)(arrival_periods=dice.randint(1, 10)))
        for r in fleet.resources
    )
    groups = tuple(
        replace(
            g, minimum=(int(g.name != "aircraft"),) * PERIODS, maximum=(None,) * PERIODS, hours=None
        )
        for g in fleet.groups
    )
    line = line_capacity(list(rested), list(groups), 18)[-1]
    growth = [0.45 * line, *(0.55 * line / 17 * dice.uniform(0.8, 1.2) for _ in range(PERIODS - 1))]
    real = [
        growth[0],
        *(g * max(0.1, f) for g, f in zip(growth[1:], ERRORS[error](dice)[1:], strict=True)),
    ]
    told, fire = (
        Fire(
            perimeter_growth=tuple(round(g, 3) for g in each),
            loss=tuple(round(1100 * g) for g in each),
        )
        for each in (growth, real)
    )
    problem = replace(fleet, resources=rested, groups=groups, fire=fire, lookahead_hours=0)
    return Case(f"{error}_s{seed}", problem, told)


def from_folder(folder: Path) -> Iterator[Case]:
    for path in sorted(path.parent for path in folder.glob("*/forecast.csv")):
        bundle = open_fire(path)
        if isinstance(told := read_told(bundle, Path("forecast.csv")), Fire):
            yield Case(path.name, bundle.problem, told)


def follow(case: Case, policies: Sequence[Policy], time_limit: float) -> list[Trial]:
    foresight = foresee(case.real, Settings(time_limit=6 * time_limit), Controls(threads=1))
    routine, trials = Routine(every=EVERY, window=WINDOW), []
    for policy in policies if foresight.plan.totals.contained else ():
        settings = Settings(
            gap=GAP,
            time_limit=time_limit,
            containment=policy.containment,
            learning=policy.learning,
            safety_margin=policy.margin,
        )
        replay = replay_fire(
            case.real, routine, settings, case.told, foresight=foresight, threads=1
        )
        error, idle = case.name.rpartition("_")[0], len(replay.history.unattended)
        trials.append(Trial(error, policy, replay.extra_cost, replay.orders_changed, idle))
    told = (
        "lost" if t.extra_cost is None else f"{t.extra_cost:+.1%}/{t.orders_changed}"
        for t in trials
    )
    print(f"{case.name}: {' '.join(told) or 'foresight does not contain it'}", file=sys.stderr)
    return trials


def table(trials: Sequence[Trial]) -> str:
    errors = [error for error in ERRORS if any(trial.error == error for trial in trials)]
    names = (error.replace("_", " ").capitalize() for error in errors)
    rows = []
    for policy in dict.fromkeys(trial.policy for trial in trials):
        own = [trial for trial in trials if trial.policy == policy]
        by_error = (_mean([t for t in own if t.error == error]) for error in errors)
        changed, idle = fmean(t.orders_changed for t in own), sum(t.unattended for t in own)
        rows.append([str(policy), *by_error, _mean(own), f"{changed:.1f}", str(idle)])
    return markdown(("Policy", *names, "Mean", "Orders changed", "Periods unattended"), rows)


def _mean(trials: Sequence[Trial]) -> str:
    extra = [trial.extra_cost for trial in trials if trial.extra_cost is not None]
    lost = len(trials) - len(extra)
    return f"{lost} of {len(trials)} lost" if lost else f"{fmean(extra):.1%}"


def main(argv: Sequence[str] | None = None) -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--fires", type=arguments.positive, default=4, help="of each error (4)")
    parser.add_argument("--margins", type=float, nargs="+", help="default: the starter's")
    parser.add_argument("--without", action="store_true", help="also without hold or learning")
    parser.add_argument("--time-limit", type=arguments.seconds, default=10, help="of a plan (10)")
    options = parser.parse_args(argv)
    margins = options.margins or [starter_problem().safety_margin]
    policies = [Policy(Containment.CONFIRMED, True, margin) for margin in margins]
    if options.without:
        policies += [
            policies[0]._replace(learning=False),
            policies[0]._replace(containment=Containment.ASSUMED),
        ]
    seeds = range(1, options.fires + 1)
    made = (generated(error, seed) for error in ERRORS for seed in seeds)
    cases = from_folder(options.folder) if options.folder else made
    with ProcessPoolExecutor(usable_cores()) as pool:
        done = pool.map(partial(follow, policies=policies, time_limit=options.time_limit), cases)
        print(table([trial for some in done for trial in some]))
    return 0


if __name__ == "__main__":
    sys.exit(main())
