"""A bundle's files as a Problem."""

import csv
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Literal

import yaml

from wrm_cli.bundle.csv_text import unguard
from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.problem import Group, Problem, Resource, State


@dataclass(frozen=True)
class Bundle:
    path: Path
    name: str
    problem: Problem
    warnings: tuple[Finding, ...]
    units: Literal["periods", "minutes"]
    files: tuple[Path, ...]
    loss_per_hectare: float | None = None
    """Pass it to read_forecast(..., loss_per_hectare=), for forecasts that give burned area."""


def read_bundle(path: Path | str, *, period_minutes: float | None = None) -> Bundle:
    path = Path(path)
    files = tuple(
        path / name
        for name in ("resources.csv", "initial_state.csv", "fire.csv", "regulations.yaml")
    )
    try:
        problem = _problem(files)
    except (OSError, KeyError, ValueError) as error:
        raise refusal(f"cannot be read: {error}", "Give a four-file bundle.", path) from error
    return Bundle(path, path.resolve().name, problem, (), "periods", files)


def _problem(files: tuple[Path, ...]) -> Problem:
    fleet, states, fire = (list(csv.DictReader(f.read_text().splitlines())) for f in files[:3])
    rules = yaml.safe_load(files[3].read_text())
    state = {
        row["Name"]: State(
            on_this_fire=row["ITW"] == "1",
            on_other_fire=row["IOW"] == "1",
            arrival_periods=int(row["A"]),
            periods_since_rest=int(row["CWP"]),
            rest_taken=int(row["CRP"]),
            used_today=int(row["CUP"]),
        )
        for row in states
    }
    resources = tuple(
        Resource(
            name=unguard(row["Name"]),
            group=row["G"],
            line_rate=float(row["BPR"]),
            fixed_cost=float(row["P"]),
            period_cost=float(row["C"]),
            travel_periods=int(row["TRP"]),
            max_work_periods=int(row["WP"]),
            rest_periods=int(row["RP"]),
            max_daily_periods=int(row["UP"]),
            state=state[row["Name"]],
        )
        for row in fleet
    )
    size = len(fire)
    return Problem(
        resources=resources,
        groups=tuple(
            Group(name=name, minimum=(g.get("nMin", 0),) * size, maximum=(g.get("nMax"),) * size)
            for name, g in rules["groups"].items()
        ),
        perimeter_growth=tuple(float(row["PER"]) for row in fire),
        loss=tuple(float(row["NVC"]) for row in fire),
        period_minutes=rules["period_minutes"],
        start=datetime.fromisoformat(str(rules["start"])) if "start" in rules else None,
    )
