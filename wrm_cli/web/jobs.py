"""Searches, each on a thread of its own so that the pages go on answering."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from threading import Event
from typing import TypeVar

from wrm_cli.domain.errors import Finding
from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.domain.plans.result import Options, Progress
from wrm_cli.domain.settings import Settings
from wrm_cli.planning.runs import Controls
from wrm_cli.web.standing import Stamp, claim, standing_of, turn
from wrm_cli.workflows.destinations import REPORT, RESULTS
from wrm_cli.workflows.incident import open_fire
from wrm_cli.workflows.results import holding, results_folder
from wrm_cli.workflows.solve import alternatives, brief, result_files

_T = TypeVar("_T")
_running: set["Job"] = set()


@dataclass(eq=False)
class Job:
    title: str
    settings: Settings
    stop: Event = field(default_factory=Event)
    progress: Progress | None = None
    abandoned: bool = False

    def run(self, work: Callable[["Job", Path], _T], path: Path) -> _T:
        _running.add(self)
        try:
            return work(self, path)
        finally:
            _running.discard(self)

    def report(self, progress: Progress) -> None:
        self.progress = progress

    def abandon(self) -> None:
        """Nobody is watching any more."""
        self.abandoned = True
        self.stop.set()


async def abandon_all() -> None:
    while _running:
        for job in list(_running):
            job.abandon()
        await asyncio.sleep(0.05)


def plan(job: Job, path: Path) -> list[Finding]:
    """As `wrm solve`, except that a closed tab never puts a half-finished plan over a good one."""
    with claim(path):
        with turn(path), holding(path, results_folder(path), None):
            pass  # Results that cannot be replaced are refused now, not after the search.
        briefing = what_if(job, path)
        return [] if job.abandoned and standing_of(path).briefing else _store(briefing, path)


def what_if(job: Job, path: Path) -> Briefing:
    with turn(path):
        bundle = open_fire(path)
    return brief(bundle, job.settings, Controls(stop=job.stop, on_progress=job.report))


def options(job: Job, path: Path) -> Options:
    with turn(path):
        bundle = open_fire(path)
    return alternatives(bundle, job.settings, Controls(stop=job.stop, on_progress=job.report))


def adopt(briefing: Briefing, path: Path, shown: Stamp) -> list[Finding]:
    with claim(path, shown):
        return _store(briefing, path)


def _store(briefing: Briefing, path: Path) -> list[Finding]:
    """Whoever keeps a report with the results goes on finding one there."""
    folder = results_folder(path)
    with turn(path), holding(path, folder, None):
        return RESULTS.replace(folder, result_files(briefing, html=(folder / REPORT).exists()))
