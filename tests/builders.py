"""Tiny fires and schedules for tests to vary one field of."""

import re
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

from wrm_cli.domain.problem import Group, Problem, Resource, State
from wrm_cli.domain.schedule import Activity, Schedule

ROOT = Path(__file__).parent.parent
SAMPLES = ROOT / "sample_instances"
SHARED = ROOT.parent / "shared"
WRM = [sys.executable, "-m", "wrm_cli"]

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="needs the data in ../shared")

LETTERS = {"W": Activity.WORK, "t": Activity.TRAVEL, "r": Activity.REST, "w": Activity.WAIT}


def resource(name="a", **changes):
    """A resource with no travel and no rest rule. Fields of its State may be given too."""
    state = {f.name: changes.pop(f.name) for f in fields(State) if f.name in changes}
    defaults = {
        "group": "g",
        "line_rate": 1,
        "fixed_cost": 0,
        "period_cost": 10,
        "travel_periods": 0,
        "max_work_periods": 48,
        "rest_periods": 0,
        "max_daily_periods": 48,
        "state": State(**state),
    }
    return Resource(name=name, **defaults | changes)


def fire(*resources, perimeter=3, periods=8, growth=0, loss=100, limits=None, **changes):
    """A fire with constant growth and loss. `limits` maps a group to (minimum, maximum)."""
    limits = dict.fromkeys((r.group for r in resources), (0, None)) | (limits or {})
    return Problem(
        resources=resources,
        groups=tuple(
            Group(name=name, minimum=(low,) * periods, maximum=(high,) * periods)
            for name, (low, high) in limits.items()
        ),
        perimeter_growth=(perimeter,) + (growth,) * (periods - 1),
        loss=(loss,) * periods,
        **changes,
    )


def schedule(**rows):
    """schedule(a=".tWwr"): off duty, travel, work, wait, rest."""
    return Schedule.of(
        {
            name: {t: LETTERS[letter] for t, letter in enumerate(row, 1) if letter != "."}
            for name, row in rows.items()
        }
    )


def letters(timeline):
    """The inverse of one row of `schedule`."""
    letter = {activity: key for key, activity in LETTERS.items()}
    return "".join(letter.get(timeline.get(t), ".") for t in range(1, max(timeline, default=0) + 1))


def tune(monkeypatch, params, **values):
    """Change some of the search's frozen parameters for one test."""
    for name, value in values.items():
        assert hasattr(params, name)
        monkeypatch.setitem(vars(params), name, value)


def wrm(*arguments, **options):
    """Run the real command. Lines of progress depend on the machine's speed, and are left out."""
    command = [*WRM, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, **options)
    done.stderr = re.sub(r"(?m)^\d+ s: .*\n", "", done.stderr)
    return done
