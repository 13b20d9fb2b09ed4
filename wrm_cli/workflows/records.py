"""The JSON files that a later run reads back. Each states its format's version."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.problem import (
    Containment,
    Fire,
    Group,
    Guard,
    Phase,
    Problem,
    Resource,
    Rules,
    State,
)
from wrm_cli.domain.problem.province import Limits, Point, Province, Site
from wrm_cli.domain.schedule import Activity, Assignment, Posting, Schedule

FORMAT = 3
"""Earlier formats lack some fields, which then have their defaults."""

Record = dict[str, Any]


def record_bytes(record: Mapping[str, object]) -> bytes:
    """One line per top-level key, so that it is quick to write and can still be read by eye."""
    lines = (
        f"{json.dumps(key)}: {json.dumps(value, allow_nan=False, default=datetime.isoformat)}"
        for key, value in {"format": FORMAT, **record}.items()
    )
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


@contextmanager
def reading(path: Path, remedy: Finding) -> Iterator[Record]:
    """Yield a file's record. Anything amiss in it, here or in the block, is an input error."""
    try:
        record = json.loads(path.read_bytes())
        if record["format"] not in range(1, FORMAT + 1):
            raise refusal("newer_format", path, found=record["format"], newest=FORMAT)
        yield record
    except OSError as error:
        raise refusal("record_unreadable", path, reason=error.strerror, remedy=remedy) from error
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError) as error:
        raise refusal("record_damaged", path, remedy=remedy) from error


def problem_record(problem: Problem) -> Record:
    # Not asdict on the whole, which would copy every efficiency one by one.
    resources = [vars(r) | {"state": vars(r.state)} for r in problem.resources]
    plain = {name: getattr(problem, name) for name in problem.__dataclass_fields__}
    plain |= _fire_record(plain.pop("fire"))
    if province := problem.province:
        plain["province"] = {
            "sites": [vars(site) | {"fire": _fire_record(site.fire)} for site in province.sites],
            "bases": province.bases,
            "trips": [[*key, periods] for key, periods in province.trips.items()],
        }
    return plain | {"resources": resources, "groups": [vars(group) for group in problem.groups]}


def problem_from(record: Record) -> Problem:
    resources = (
        Resource(**_fields(row, state=State(**row["state"]))) for row in record["resources"]
    )
    parts: Record = {
        "resources": tuple(resources),
        "groups": tuple(Group(**_fields(row, guard=_guard(row))) for row in record["groups"]),
        "containment": Containment(record.get("containment", Containment.ASSUMED)),
        "phase": Phase(record.get("phase", Phase.BURNING)),
        "rules": Rules(record.get("rules", Rules.PAPER)),
        "start": record["start"] and datetime.fromisoformat(record["start"]),
        "province": _province(record["province"]) if record.get("province") else None,
        "outline": _nested(record.get("outline", ())),
    }
    return Problem(**_fields(record, **parts))


def schedule_rows(schedule: Schedule) -> list[tuple[str | int, ...]]:
    """A row that names a fire has it last."""
    fires = {(name, period): (fire,) for name, period, fire in schedule.places}
    return [(*row, *fires.get(row[:2], ())) for row in schedule]


def schedule_from(rows: list[list[Any]]) -> Schedule:
    return Schedule.from_rows(
        (Assignment(name, int(t), Activity(does)) for name, t, does, *_ in rows),
        (Posting(name, int(t), fire[0]) for name, t, _, *fire in rows if fire and fire[0]),
    )


def _fire_record(fire: Fire) -> Record:
    return {name: getattr(fire, name) for name in fire.__dataclass_fields__}


def _province(record: Record) -> Province:
    def site(row: Record) -> Site:
        fire: Record = {key: _nested(value) for key, value in row["fire"].items()}
        parts: Record = {
            "fire": replace(Fire(**fire), phase=Phase(fire["phase"])),
            "limits": {group: Limits(*_nested(both)) for group, both in row["limits"].items()},
            "efficiency": {name: tuple(values) for name, values in row["efficiency"].items()},
        }
        return Site(**row | parts)

    return Province(
        sites=tuple(map(site, record["sites"])),
        bases={name: point and Point(*point) for name, point in record["bases"].items()},
        trips={(one, other, group): periods for one, other, group, periods in record["trips"]},
    )


def _nested(value: Any) -> Any:
    return tuple(map(_nested, value)) if isinstance(value, list | tuple) else value


def _guard(group: Record) -> Guard | None:
    return Guard(*group["guard"]) if group.get("guard") else None


def _fields(record: Record, **parts: object) -> Record:
    plain = {key: tuple(item) if isinstance(item, list) else item for key, item in record.items()}
    return plain | parts
