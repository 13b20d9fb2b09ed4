"""The files that one advance writes."""

from pathlib import Path

from wrm_cli.bundle import Bundle, updated_files
from wrm_cli.bundle.csv_text import csv_bytes
from wrm_cli.domain.problem import Problem
from wrm_cli.workflows.destinations import REPORT, RESULTS
from wrm_cli.workflows.history import Step, history_files, step_file
from wrm_cli.workflows.records import schedule_rows
from wrm_cli.workflows.results import results_folder


def next_files(
    bundle: Bundle, problem: Problem, step: Step | None, moves: bool
) -> dict[str, bytes | None]:
    """For `store.commit` in the bundle's folder or, if it `moves`, in an empty one."""
    inputs = {_name(path, bundle): path.read_bytes() for path in bundle.files}
    files: dict[str, bytes | None] = {}
    results = results_folder(bundle.path)
    if moves:
        files |= inputs
        files |= {_name(path, bundle): path.read_bytes() for path in history_files(bundle.path)}
    else:
        # They speak of periods that are now past.
        files |= {_name(results / name, bundle): c for name, c in RESULTS.removal(results).items()}
    if step is not None:
        files |= updated_files(bundle, problem, step.periods) | step_file(step)
        files |= {f"{step.folder}/inputs/{name}": content for name, content in inputs.items()}
        # For an undo. The report is megabytes, which cron would add at every step.
        for name in set(RESULTS.present(results)) - {REPORT}:
            files[f"{step.folder}/results/{name}"] = (results / name).read_bytes()
        header = "resource", "period", "activity", *["fire"] * bool(problem.province)
        rows = [(*row, "")[: len(header)] for row in schedule_rows(step.carried_out)]
        files[f"{step.folder}/schedule.csv"] = csv_bytes(header, rows)
    return files


def input_names(bundle: Bundle) -> list[str]:
    return [_name(path, bundle) for path in bundle.files]


def _name(path: Path, bundle: Bundle) -> str:
    return path.name if path == bundle.path else path.relative_to(bundle.path).as_posix()
