"""What planning a province at once saves over planning its fires one at a time.

One at a time, the fire with most to lose comes first, and each has those that no earlier one took.
"""

import argparse
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from benchmarks.arguments import seconds
from benchmarks.tables import markdown
from wrm_cli.api import read_bundle, solve
from wrm_cli.domain.errors import WrmError
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.rules.totals import Totals
from wrm_cli.domain.schedule import Schedule, Timeline
from wrm_cli.workflows.batch.fires import find_fires


def one_by_one(problem: Problem, time_limit: float) -> Plan:
    """For a fleet that starts at its bases."""
    if (province := problem.province) is None:
        raise WrmError("this benchmark is for provinces")
    timelines: dict[str, Timeline] = {}
    wholes = province.wholes.values()
    for sites in sorted(wholes, key=lambda sites: -sum(sum(s.fire.loss) for s in sites)):
        left = tuple(r for r in problem.resources if r.name not in timelines)
        alone = replace(problem, resources=left, province=replace(province, sites=tuple(sites)))
        timelines |= solve(alone, time_limit=time_limit).plan.schedule.timelines
    return Plan(problem, Schedule.of(timelines))


def row(name: str, problem: Problem, time_limit: float) -> tuple[str, ...]:
    together = solve(problem, time_limit=time_limit).plan.totals
    apart = one_by_one(problem, time_limit).totals
    both = together.contained and apart.contained
    dearer = f"{apart.total_cost / together.total_cost - 1:+.0%}" if both else ""
    return name, _outcome(together), _outcome(apart), dearer


def _outcome(totals: Totals) -> str:
    lost = sum(not each.contained for each in totals.by_fire.values())
    return f"{lost} lost, shortfall {totals.shortfall}, cost {totals.total_cost:,.0f}"


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.one_by_one", description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--time-limit", type=seconds, default=10, metavar="S", help="of each (10)")
    given = parser.parse_args(arguments)
    try:
        days = [(day.name, read_bundle(day.path).problem) for day in find_fires(given.folders)]
        rows = [row(name, problem, given.time_limit) for name, problem in days]
    except WrmError as error:
        parser.error(str(error))
    print(markdown(("Day", "At once", "One at a time", "Dearer by"), rows))
    return 0


if __name__ == "__main__":
    sys.exit(main())
