"""One job, inside a worker process."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event

from wrm_cli.bundle.added import with_added
from wrm_cli.bundle.csv_text import marked
from wrm_cli.bundle.typed_time import with_deadline
from wrm_cli.domain.errors import WrmError
from wrm_cli.domain.plans.result import Stop
from wrm_cli.language import english
from wrm_cli.planning.runs import Controls
from wrm_cli.views.files.replay import replay_row
from wrm_cli.views.files.tables import summary_row
from wrm_cli.views.wording.digest import warnings_of
from wrm_cli.workflows.batch.job import Job, Outcome, failure
from wrm_cli.workflows.incident import open_fire
from wrm_cli.workflows.replay.files import replay_bundle, replay_files
from wrm_cli.workflows.solve import brief, result_files


def solve_job(job: Job, scratch: Path, stop: Event) -> Outcome:
    """A search that was cut off by anything but its own limits is a failure, plan or no plan."""
    started, options = time.monotonic(), job.options
    size: dict[str, int] = {}
    with TemporaryDirectory(dir=scratch) as folder:
        copy = job.parcel.unpack(Path(folder))

        def at_origin(message: object) -> str:
            return str(message).replace(str(copy), job.parcel.origin)

        try:
            bundle = open_fire(copy, options.period_minutes, repair=False)
            size = {"resources": len(bundle.problem.resources), "periods": bundle.problem.horizon}
            settings, rounded = with_deadline(options.settings, options.contain_by, bundle.problem)
            if options.added:
                settings, doubts = with_added(settings, options.added_files, bundle)
                rounded += doubts
            if options.routine:
                briefing, _ = replay_bundle(bundle, options.routine, settings, threads=1, stop=stop)
            else:
                controls = Controls(threads=1, started=started, stop=stop)
                briefing = brief(bundle, settings, controls)
        except (WrmError, OSError) as error:
            return failure(at_origin(error), **size)
    if briefing.result.stop is Stop.SOLVER_FAILED:
        return failure("\n".join(briefing.result.notes), **size)
    if briefing.result.stop is Stop.INTERRUPTED:
        return failure(english("the solve was interrupted"), **size)
    if replay := briefing.replay:
        row = replay_row(briefing, replay)
        files = replay_files(briefing, replay, options.reports, options.excel_es)
    else:
        row, files = summary_row(briefing), result_files(briefing, excel=options.excel_es)
    warnings = tuple(map(at_origin, (*rounded, *warnings_of(briefing))))
    return Outcome(size | row, marked(files, options.excel), warnings)
