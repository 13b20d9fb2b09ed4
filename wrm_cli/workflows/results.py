"""Where a bundle's results are, and result.json, from which a later run takes the plan."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from math import inf, isfinite
from pathlib import Path

from wrm_cli.domain.errors import Finding, InputError, refusal
from wrm_cli.domain.plans.margin import Ending, Safety
from wrm_cli.domain.plans.plan import BrokenPlanError, Plan
from wrm_cli.domain.plans.result import ClosestCall, Result, Stop
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.problem.outlook import continued
from wrm_cli.domain.problem.sites import fires_of, with_fires
from wrm_cli.domain.settings import Settings
from wrm_cli.planning.policy.what_if import apply_what_ifs
from wrm_cli.workflows import records
from wrm_cli.workflows.destinations import REPORT as REPORT
from wrm_cli.workflows.destinations import RESULT as RESULT
from wrm_cli.workflows.destinations import RESULTS, check_folder
from wrm_cli.workflows.incident import Incident, open_fire
from wrm_cli.workflows.store import hold, hold_destination, settle


@dataclass(frozen=True)
class Stored:
    problem: Problem
    """As the bundle gave it, without the what-ifs."""
    result: Result


def results_folder(bundle: Path) -> Path:
    return bundle.with_suffix(".results") if bundle.is_file() else bundle / "results"


@contextmanager
def holding(
    path: Path, folder: Path, period_minutes: float | None, *, replacing: bool = True
) -> Iterator[Incident]:
    """Read a bundle, and keep other runs from it and from the folder for its results.

    If `replacing`, fail at once where `RESULTS.replace` would fail after the solve.
    """
    with hold(path):
        bundle = open_fire(path, period_minutes)
        check_folder(folder, path)
        with hold_destination(folder):
            if replacing:
                RESULTS.check(folder)
            yield bundle


def result_json(problem: Problem, result: Result) -> bytes:
    closest = result.closest_call
    return records.record_bytes(
        {
            "settings": asdict(result.settings)
            | {"time_limit": _finite(result.settings.time_limit)},
            "stop": result.stop,
            "gap": _finite(result.gap),
            "seconds": result.seconds,
            "shortfall_proved": result.shortfall_proved,
            "containment_impossible": result.containment_impossible,
            "closest_call": closest and asdict(closest),
            "notes": result.notes,
            "safety": result.safety and asdict(result.safety),
            "schedule": records.schedule_rows(result.plan.schedule),
            "projection": _projection_record(result.plan),
            "problem": records.problem_record(problem),
        }
    )


def read_stored(folder: Path) -> Stored | None:
    """The result in a folder, if there is one. Its plan passes the rule check again."""
    settle(folder)
    if not (folder / RESULT).exists():
        return None
    with records.reading(folder / RESULT, Finding("solve_again")) as record:
        if "replay" in record:
            raise refusal("replay_not_plan", folder)
        problem = records.problem_from(record["problem"])
        try:
            return Stored(problem, _result_from(record, problem))
        except BrokenPlanError as error:
            raise refusal("result_edited", folder / RESULT, reason=str(error)) from error


def differences(solved: Problem, current: Problem) -> list[str | Finding]:
    """What was edited since a solve. The order of rows does not count."""
    if solved.period_minutes != current.period_minutes:
        return [Finding("the_period_length", minutes=solved.period_minutes)]
    names = sorted(solved.by_name.keys() | current.by_name.keys())
    edited: list[str | Finding] = [
        n for n in names if solved.by_name.get(n) != current.by_name.get(n)
    ]
    if set(solved.groups) != set(current.groups):
        edited.append(Finding("the_group_limits"))
    if (solved.perimeter_growth, solved.loss) != (current.perimeter_growth, current.loss):
        edited.append(Finding("the_forecast"))
    elif solved.province != current.province:
        edited.append(Finding("the_places"))
    rest = [
        replace(problem, resources=(), groups=(), province=None).with_fire(
            perimeter_growth=(), loss=()
        )
        for problem in (solved, current)
    ]
    return edited + [Finding("the_regulations")] * (rest[0] != rest[1])


def outdated(
    edited: list[str | Finding], folder: Path, remedy: Finding | None = None
) -> InputError:
    return refusal("result_outdated", folder, edited=edited, remedy=remedy)


def _projection_record(plan: Plan) -> records.Record | None:
    if plan.projection is None:
        return None
    longer, short = plan.projection.problem, fires_of(plan.problem)

    def tail(whole: Problem, forecast: Problem) -> records.Record:
        known = forecast.horizon
        return {"growth": whole.perimeter_growth[known:], "loss": whole.loss[known:]}

    record = {"periods": longer.horizon, **tail(longer, plan.problem)}
    if short:
        record["fires"] = {name: tail(one, short[name]) for name, one in fires_of(longer).items()}
    return record | {"schedule": records.schedule_rows(plan.projection.schedule)}


def _result_from(record: records.Record, problem: Problem) -> Result:
    settings = Settings(
        **record["settings"] | {"time_limit": record["settings"]["time_limit"] or inf}
    )
    planned, projection = apply_what_ifs(problem, settings), None
    if ahead := record.get("projection"):
        growth, loss = ahead["growth"], ahead["loss"]
        if not isinstance(growth, list):  # Format 2 has one value for every period.
            growth, loss = (
                [value] * (ahead["periods"] - planned.horizon) for value in (growth, loss)
            )
        if tails := ahead.get("fires"):
            fires = fires_of(planned).items()
            longer = with_fires(planned, {n: continued(one, **tails[n]) for n, one in fires})
        else:
            longer = continued(planned, growth, loss)
        projection = Plan(longer, records.schedule_from(ahead["schedule"]))
    return Result(
        plan=Plan(planned, records.schedule_from(record["schedule"]), projection),
        settings=settings,
        stop=Stop(record["stop"]),
        gap=inf if record["gap"] is None else record["gap"],
        seconds=record["seconds"],
        shortfall_proved=record["shortfall_proved"],
        containment_impossible=record["containment_impossible"],
        closest_call=record["closest_call"] and ClosestCall(**record["closest_call"]),
        notes=tuple(record["notes"]),
        safety=_safety_from(record.get("safety")),
    )


def _safety_from(record: records.Record | None) -> Safety | None:
    if record is None:
        return None
    parts: records.Record = {"without": record["without"] and Ending(**record["without"])}
    return Safety(**record | parts)


def _finite(value: float) -> float | None:
    return value if isfinite(value) else None
