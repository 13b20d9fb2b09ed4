"""The steps by which a bundle was advanced: history/0001, history/0002 and so on."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, astuple, dataclass, field, replace
from datetime import datetime
from hashlib import sha256
from pathlib import Path
from typing import Self

from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.orders import Command, Order
from wrm_cli.domain.plans.logbook import Log, Logbook
from wrm_cli.domain.plans.told import Told
from wrm_cli.domain.problem import Phase, Problem, Province, State
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.domain.rules.check import Violation
from wrm_cli.domain.schedule import Schedule
from wrm_cli.workflows import records
from wrm_cli.workflows.course import Course

HISTORY = "history"
_STEP = "step.json"
_RESTORE = Finding("restore_history")


@dataclass(frozen=True, kw_only=True)
class Tally:
    minutes: float = 0
    usage_cost: float = 0
    fixed_cost: float = 0
    fire_cost: float = 0
    line_built: float = 0
    shortfall: int = 0

    @property
    def resource_cost(self) -> float:
        return self.usage_cost + self.fixed_cost

    @property
    def cost(self) -> float:
        return self.resource_cost + self.fire_cost

    def __add__(self, other: Self) -> Self:
        sums = (a + b for a, b in zip(astuple(self), astuple(other), strict=True))
        return type(self)(**dict(zip(self.__dataclass_fields__, sums, strict=True)))


@dataclass(frozen=True, kw_only=True)
class FireStep:
    """What a step did to one fire."""

    contained: bool
    """Then `carried_out` runs on until everyone is home, if it is one fire and is not confirmed."""
    tally: Tally
    so_far: Tally
    """This step and all before it."""
    forecast_digest: str | None
    """Of the file that brought a new forecast."""
    fire_digest: str
    """Of the next bundle's perimeter and loss, as written."""
    course: Course = field(default_factory=Course, repr=False)


@dataclass(frozen=True, kw_only=True)
class Step(FireStep):
    """A province's has the sums of its fires, and is `contained` if none of them burns."""

    number: int
    start: datetime | None
    periods: int
    """A step that takes a lone fire as contained ends there."""
    source: str
    """Of what was carried out: `plan`, `actual`, or `standing` for an earlier plan's orders."""
    expected_cost: float | None
    """Of the whole fire, by the plan that stood."""
    violations: tuple[Violation, ...]
    carried_out: Schedule
    standing: Schedule
    """The rest of the plan, in the next bundle's periods."""
    new_day: bool = False
    """Everyone's daily limit was restarted at its end."""
    logs: Logbook | None = field(default=None, repr=False)
    """None in formats 1 and 2."""
    orders: tuple[Order, ...] = field(default=(), repr=False)
    """Those of `standing`, as they were worded."""
    expected: str | None = None
    """The digest of the next problem, if the step brought no news that bears on the plan."""
    reports: tuple[Told, ...] = ()
    fires: Mapping[str, FireStep] = field(default_factory=dict, hash=False, repr=False)
    """In a province, each fire and sector that it had by the step's end."""

    def at(self, fire: str, sectors: Iterable[str] = ()) -> Self | None:
        """With the figures and reports of one fire of a province, or the sums of its sectors."""
        if not (parts := [self.fires[name] for name in sectors or [fire] if name in self.fires]):
            return None
        own: records.Record = vars(min(parts, key=lambda part: part.contained)) | {
            "tally": sum((part.tally for part in parts[1:]), parts[0].tally),
            "so_far": sum((part.so_far for part in parts[1:]), parts[0].so_far),
        }
        reports = tuple(told for told in self.reports if told.fire == fire)
        return replace(self, **own, reports=reports, fires={})

    @property
    def folder(self) -> str:
        return _folder(self.number)


def step_file(step: Step) -> dict[str, bytes]:
    record = vars(step) | _fire_record(step)
    record |= {
        "violations": [asdict(violation) for violation in step.violations],
        "carried_out": records.schedule_rows(step.carried_out),
        "standing": records.schedule_rows(step.standing),
        "fires": {name: vars(own) | _fire_record(own) for name, own in step.fires.items()},
        "orders": [astuple(order) for order in step.orders],
        "logs": {name: _log_record(log) for name, log in (step.logs or {}).items()},
    }
    return {f"{step.folder}/{_STEP}": records.record_bytes(record)}


def read_past(bundle: Path) -> Step | None:
    """The latest step, which sums up all before it. None if the bundle was never advanced."""
    count = _count(bundle)
    return _read(bundle, count) if count else None


def read_history(bundle: Path | str) -> list[Step]:
    """Every step of a bundle, oldest first."""
    if not Path(bundle).exists():
        raise refusal("path_missing", bundle)
    return [_read(Path(bundle), number) for number in range(1, _count(Path(bundle)) + 1)]


def fire_digest(problem: Problem) -> str:
    values = [float(value) for value in (*problem.perimeter_growth, *problem.loss)]
    return sha256(repr(values).encode()).hexdigest()


def problem_digest(problem: Problem) -> str:
    """Of all that a plan depends on, but for the start. 1 and 1.0 are the same."""
    fleet, groups = (sorted(map(repr, part)) for part in (problem.resources, problem.groups))
    groups = [] if problem.province else groups  # Each of its fires has them.
    settings = problem.rules, problem.containment, problem.learning, problem.lookahead_hours
    figures = problem.safety_margin, problem.shortfall_penalty, problem.daily_rest_minutes
    text = repr((fleet, groups, fire_digest(problem), settings, figures))
    text += " slowed" * problem.line_slows_fire
    text += _province_text(problem, problem.province) if problem.province else ""
    return sha256(re.sub(r"\.0\b", "", text).encode()).hexdigest()


def history_files(bundle: Path) -> Iterator[Path]:
    return (path for path in sorted((bundle / HISTORY).rglob("*")) if path.is_file())


def _province_text(problem: Problem, province: Province) -> str:
    fires = (
        (
            *(site.name, site.priority, site.part_of, province.point(site.name), fire_digest(one)),
            *(sorted(map(repr, one.groups)), sorted(site.efficiency.items())),
        )
        for site, one in zip(province.sites, fires_of(problem).values(), strict=True)
    )
    return repr((sorted(fires), sorted(province.bases.items()), sorted(province.trips.items())))


def _fire_record(step: FireStep) -> records.Record:
    return {"tally": vars(step.tally), "so_far": vars(step.so_far), "course": vars(step.course)}


def _fire_parts(record: records.Record) -> records.Record:
    parts: records.Record = {key: Tally() + Tally(**record[key]) for key in ("tally", "so_far")}
    if course := record.get("course"):
        parts["course"] = Course(**course | {"phase": Phase(course["phase"])})
    return parts


def _log_record(log: Log) -> records.Record:
    """Of its state, only what differs from a rested resource's."""
    origin = {key: v for key, v in vars(log.origin).items() if v != getattr(State, key)}
    return vars(log) | {"origin": origin}


def _log_from(record: records.Record) -> Log:
    fires = tuple((period, fire) for period, fire in record.get("fires", ()))
    return replace(Log(**record), origin=State(**record["origin"]), fires=fires)


def _folder(number: int) -> str:
    return f"{HISTORY}/{number:04}"


def _count(bundle: Path) -> int:
    names = (path.name for path in (bundle / HISTORY).glob("*"))
    numbers = sorted(int(name) for name in names if name.isascii() and name.isdigit())
    # An undo that was cut short may leave the empty folders of its step.
    if numbers and (last := bundle / _folder(numbers[-1])).is_dir():
        numbers = numbers if any(path.is_file() for path in last.rglob("*")) else numbers[:-1]
    for expected, number in enumerate(numbers, 1):
        if number != expected:
            raise refusal("step_missing", bundle / _folder(expected), remedy=_RESTORE)
    return len(numbers)


def _read(bundle: Path, number: int) -> Step:
    with records.reading(bundle / _folder(number) / _STEP, _RESTORE) as record:
        del record["format"]
        parts: records.Record = {
            "number": number,
            "start": record["start"] and datetime.fromisoformat(record["start"]),
            **_fire_parts(record),
            "fires": {
                name: FireStep(**own | _fire_parts(own))
                for name, own in record.get("fires", {}).items()
            },
            "violations": tuple(Violation(**row) for row in record["violations"]),
            "carried_out": records.schedule_from(record["carried_out"]),
            "standing": records.schedule_from(record["standing"]),
            "reports": tuple(Told(*row) for row in record.get("reports", ())),
        }
        if "logs" in record:
            parts["logs"] = {name: _log_from(log) for name, log in record["logs"].items()}
            parts["orders"] = tuple(
                Order(t, n, Command(c), *more) for t, n, c, *more in record["orders"]
            )
        return Step(**record | parts)
