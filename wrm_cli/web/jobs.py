"""Searches. Each belongs to its fire, not to a browser tab, and has a thread of its own."""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import suppress
from contextvars import copy_context
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from threading import Event, Thread
from typing import NamedTuple

from wrm_cli.domain.errors import BusyError, Finding
from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.domain.plans.result import Options, Progress
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.settings import Settings
from wrm_cli.planning.runs import Controls
from wrm_cli.web.standing import Stamp, claim, turn
from wrm_cli.workflows.destinations import REPORT, RESULTS
from wrm_cli.workflows.history import Step
from wrm_cli.workflows.incident import Incident, open_fire
from wrm_cli.workflows.results import holding, results_folder
from wrm_cli.workflows.solve import alternatives, brief, result_files

Work = Callable[["Job", Path], Sequence[Finding]]
"""It keeps what it finds, and returns its warnings."""


@dataclass(eq=False)
class Job:
    title: str
    """In English, for each page to say in its own language."""
    settings: Settings
    stop: Event = field(default_factory=Event)
    progress: Progress | None = None
    ended: Event = field(default_factory=Event)
    warnings: Sequence[Finding] = ()
    error: Exception | None = None
    told: bool = False
    """Some page has shown how it ended."""

    def run(self, work: Work, path: Path) -> None:
        try:
            self.warnings = work(self, path)
        except Exception as error:
            self.error = error
        finally:
            self.ended.set()

    @property
    def controls(self) -> Controls:
        return Controls(stop=self.stop, on_progress=partial(setattr, self, "progress"))


class Times(NamedTuple):
    """The best plan for each containment time, and the what-if that they were found under."""

    options: Options
    settings: Settings


@dataclass
class Comparison:
    """The what-ifs that were tried on one version of a fire's inputs."""

    inputs: tuple[Problem, Step | None] | None = None
    trials: list[Briefing] = field(default_factory=list)
    times: Times | None = None


@dataclass
class Searches:
    """One fire's latest search, and what its what-ifs have found."""

    latest: Job | None = None
    comparison: Comparison = field(default_factory=Comparison)

    @property
    def running(self) -> Job | None:
        return self.latest if self.latest and not self.latest.ended.is_set() else None

    def start(self, job: Job, work: Work, path: Path) -> None:
        if self.running:
            raise BusyError(Finding("search_running"))
        self.latest = job
        # A report that it stores is in the language of the page that asked.
        Thread(target=copy_context().run, args=(job.run, work, path)).start()

    def comparison_for(self, bundle: Incident) -> Comparison:
        """A new one if the inputs have changed."""
        if self.comparison.inputs != (bundle.problem, bundle.past):
            self.comparison = Comparison((bundle.problem, bundle.past))
        return self.comparison


_searches: dict[tuple[Path, int], Searches] = {}


def identity(path: Path) -> tuple[Path, int]:
    """Tells a fire from an earlier one of the same name."""
    with suppress(OSError):
        if path.is_dir():
            return path, path.stat().st_ino
    return path, 0


def searches_of(path: Path) -> Searches:
    return _searches.setdefault(identity(path), Searches())


async def stop_all() -> None:
    while running := [job for each in list(_searches.values()) if (job := each.running)]:
        for job in running:
            job.stop.set()
        await asyncio.sleep(0.05)


def plan(job: Job, path: Path) -> list[Finding]:
    """As `wrm solve`."""
    with claim(path):
        # Results that cannot be replaced are refused now, not after the search.
        with turn(path), holding(path, results_folder(path), None) as bundle:
            pass
        return _store(brief(bundle, job.settings, job.controls), path)


def what_if(job: Job, path: Path) -> list[Finding]:
    bundle, comparison = _open(path)
    comparison.trials.append(brief(bundle, job.settings, job.controls))
    return []


def options(job: Job, path: Path) -> list[Finding]:
    bundle, comparison = _open(path)
    found = alternatives(bundle, job.settings, job.controls)
    comparison.times = Times(found, job.settings)
    return []


def adopt(briefing: Briefing, path: Path, shown: Stamp) -> list[Finding]:
    with claim(path, shown):
        return _store(briefing, path)


def _open(path: Path) -> tuple[Incident, Comparison]:
    with turn(path):
        bundle = open_fire(path)
        return bundle, searches_of(path).comparison_for(bundle)


def _store(briefing: Briefing, path: Path) -> list[Finding]:
    """Whoever keeps a report with the results goes on finding one there."""
    folder = results_folder(path)
    with turn(path), holding(path, folder, None):
        return RESULTS.replace(folder, result_files(briefing, html=(folder / REPORT).exists()))
