"""One job, inside a worker process."""

import time
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event

from wrm_cli.domain.briefing import Briefing
from wrm_cli.domain.errors import WrmError
from wrm_cli.domain.result import Stop
from wrm_cli.views.files.tables import summary_row
from wrm_cli.views.wording.digest import warnings_of
from wrm_cli.workflows.batch.job import Job, Options, Outcome, failure, wrm_version
from wrm_cli.workflows.history import read_past
from wrm_cli.workflows.solve import brief, result_files
from wrm_cli.workflows.store import open_bundle


def solve_job(job: Job, scratch: Path, stop: Event) -> Outcome:
    if job.version != wrm_version():
        return failure(f"the worker has wrm {wrm_version()}, but the batch has {job.version}")
    with TemporaryDirectory(dir=scratch) as folder:
        copy = job.parcel.unpack(Path(folder))
        return _renamed(_solve(copy, job.options, stop), str(copy), str(job.parcel.origin))


def outcome_of(briefing: Briefing, excel: bool, **size: int) -> Outcome:
    """A search that was cut off by anything but its own limits is a failure, plan or no plan."""
    result = briefing.result
    if result.stop is Stop.SOLVER_FAILED:
        return failure("\n".join(("the solver failed", *result.notes)), **size)
    if result.stop is Stop.INTERRUPTED:
        return failure("the solve was interrupted", **size)
    files = result_files(briefing, html=False, excel=excel)
    return Outcome(size | summary_row(briefing), files, tuple(warnings_of(briefing)))


def _solve(path: Path, options: Options, stop: Event) -> Outcome:
    started = time.monotonic()
    size: dict[str, int] = {}
    try:
        bundle = open_bundle(path, options.period_minutes, repair=False)
        size = {"resources": len(bundle.problem.resources), "periods": bundle.problem.horizon}
        past = read_past(path)
        briefing = brief(bundle, options.settings, past=past, threads=1, started=started, stop=stop)
        return outcome_of(briefing, options.excel, **size)
    except (WrmError, OSError) as error:
        return failure(str(error), **size)


def _renamed(outcome: Outcome, copy: str, origin: str) -> Outcome:
    """Make messages point at the user's files instead of the worker's copies."""
    if outcome.failed:
        size = {key: value for key, value in outcome.row.items() if isinstance(value, int)}
        return failure(outcome.row["error"].replace(copy, origin), **size)
    return replace(outcome, warnings=tuple(text.replace(copy, origin) for text in outcome.warnings))
