"""Takes back the last step of a bundle. All that this removes is kept in history/undone-N."""

import os
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from wrm_cli.bundle import read_bundle
from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.layout import locate
from wrm_cli.domain.errors import InputError, refusal
from wrm_cli.domain.problem import Problem
from wrm_cli.workflows.destinations import RESULT, RESULTS
from wrm_cli.workflows.history import HISTORY, Step, read_past
from wrm_cli.workflows.store import commit, hold, remove_if_empty, settle


@dataclass(frozen=True, kw_only=True)
class Undone:
    path: Path
    step: Step
    kept: Path
    """The folder that holds the step, and the inputs and results that came after it."""
    problem: Problem | None
    """The one that is back. None if it cannot be read as it stands."""
    has_plan: bool
    """The plan that stood before the step is back. Steps of formats 1 and 2 did not keep it."""


def undo(path: Path) -> Undone:
    with hold(path):
        settle(path)
        settle(path / "results")
        if (step := read_past(path)) is None:
            raise refusal("nothing_to_undo", path)
        folder = path / step.folder
        if not (inputs := _files_in(folder / "inputs")):
            raise refusal("step_without_inputs", folder)
        results = _files_in(folder / "results")
        names = (f"{HISTORY}/undone-{n}" for n in count(1))
        kept = next(name for name in names if not (path / name).exists())
        later = list(locate(path, Findings()).members())
        planned = RESULTS.present(path / "results")
        files = _swapped(path, "", later, inputs, f"{kept}/inputs")
        files |= _swapped(path, "results/", planned, results, f"{kept}/results")
        files |= _swapped(path, f"{step.folder}/", list(_files_in(folder)), {}, f"{kept}/step")
        commit(path, files)
        for parent, _, _ in os.walk(folder, topdown=False):
            remove_if_empty(Path(parent))
        problem = None
        with suppress(InputError):
            problem = read_bundle(path).problem
    return Undone(
        path=path, step=step, kept=path / kept, problem=problem, has_plan=RESULT in results
    )


def _swapped(
    bundle: Path, prefix: str, old: list[str], new: dict[str, bytes], kept: str
) -> dict[str, bytes | None]:
    """The changes that put the new files in place of the old, and copy the old to `kept`."""
    changes: dict[str, bytes | None] = {}
    for name in (*old, *new):
        changes[prefix + name] = new.get(name)
        if (file := bundle / (prefix + name)).is_file():
            changes[f"{kept}/{name}"] = file.read_bytes()
    return changes


def _files_in(folder: Path) -> dict[str, bytes]:
    files = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}
