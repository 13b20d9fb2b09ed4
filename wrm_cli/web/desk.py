"""What one browser tab has open of one fire, kept in step with the files."""

import asyncio
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.domain.settings import Settings
from wrm_cli.language import digits, say
from wrm_cli.views.wording import words
from wrm_cli.web.edits import Edits, draft_of
from wrm_cli.web.folder import Folder
from wrm_cli.web.happened import Happened
from wrm_cli.web.jobs import Comparison, Job, Work, identity, searches_of
from wrm_cli.web.parts import Notices, plain
from wrm_cli.web.reporting import TypedReport
from wrm_cli.web.standing import Standing, stamp_of, standing_of, turn
from wrm_cli.workflows.editing import Draft
from wrm_cli.workflows.forecast import figure

_T = TypeVar("_T")


_last_entered: dict[tuple[Path, int], Happened] = {}
"""By fire. A page that is opened or reloaded starts from a copy."""


class Desk:
    def __init__(self, folder: Folder, name: str, notices: Notices) -> None:
        self.folder, self.name, self.notices = folder, name, notices
        self.standing = Standing()
        self.edits = Edits(partial(self.write, saves=True))
        self.searches = searches_of(folder.root / name)
        latest = self.searches.latest
        self.told = latest if latest and latest.told else None
        """The last search whose end this page need not tell of again."""
        self.memory: dict[str, Any] = {"seconds": digits(Settings.time_limit, "g")}
        """What is typed in the forms."""
        self.report = TypedReport()
        self.opened: Briefing | None = None
        """The what-if whose report is shown."""
        self._identity = identity(folder.root / name)
        entered = _last_entered.get(self._identity, Happened())
        self.happened = replace(entered, corrections=dict(entered.corrections))
        self.redraw: Callable[[], None] = lambda: None
        self.go: Callable[[str], object] = lambda tab: None
        self.frozen: Callable[[], AbstractContextManager[None]] = nullcontext
        """While it lasts, nothing can be typed that a redrawing would lose."""
        self._loading = asyncio.Lock()

    @property
    def path(self) -> Path:
        return self.folder.path(self.name)

    @property
    def is_province(self) -> bool:
        bundle, draft = self.standing.bundle, self.edits.draft
        return bool(bundle.problem.province if bundle else draft and draft.is_province)

    @property
    def is_stale(self) -> bool:
        on_disk = stamp_of(self.folder.root / self.name)
        return not self._loading.locked() and on_disk != self.standing.stamp

    @property
    def comparison(self) -> Comparison:
        """Empty if the what-ifs were tried on other inputs than this page shows."""
        found, bundle = self.searches.comparison, self.standing.bundle
        current = bundle and found.inputs == (bundle.problem, self.standing.past)
        return found if current else Comparison()

    def summary(self) -> str:
        """How the fire stands, with the unsaved edits."""
        if not self.edits.unsaved:
            return self.standing.summary()
        errors = sum(mark.is_error for mark in self.edits.marks)
        state = say("The plan is out of date") if self.standing.stored else say("No plan yet")
        if errors:
            return say(
                "{state}: the tables have unsaved edits, and {errors} to correct",
                state=state,
                errors=words.count(errors, "error"),
            )
        return say("{state}: the tables have unsaved edits", state=state)

    def keep_happened(self) -> None:
        _last_entered[self._identity] = self.happened

    async def load(self, discard: bool = False) -> bool:
        """Read the files again, and tell whether the tables are new. Unsaved edits stay."""
        async with self._loading:
            self.standing, fresh = await asyncio.to_thread(self._read)
            if self.happened.since != self.standing.past:
                self.happened = Happened(self.standing.past)
            return await self.edits.take(fresh, self.standing.bundle, discard)

    async def write(self, change: Callable[[Path], _T], saves: bool = False) -> _T:
        """Change the files, off the event loop, and show them as they then are."""
        done = False
        with self.frozen():
            try:
                async with self._loading:
                    outcome = await asyncio.to_thread(lambda: change(self.path))
                done = True
                return outcome
            finally:
                await self.load(discard=saves and done)
                self.redraw()

    def search(self, title: str, work: Work, **what_ifs: Any) -> None:
        """Start it. `title` is yet to be said. Every page of the fire then shows it, and tells"
        " how it ended."""
        if not (seconds := figure(Finding("the_time_limit"), self.memory["seconds"], "s")):
            raise refusal("time_limit_0")
        settings = Settings.given(None if seconds == Settings.time_limit else seconds, **what_ifs)
        self.searches.start(Job(title, settings), work, self.path)
        self.notices.say()

    def ended_search(self) -> Job | None:
        """The latest search, the first time that this is asked after its end."""
        job = self.searches.latest
        if job is None or job is self.told or not job.ended.is_set():
            return None
        self.told, job.told = job, True
        return job

    def plain(self, message: object) -> str:
        return plain(message, self.folder.root / self.name)

    def _read(self) -> tuple[Standing, Draft | None]:
        path = self.path
        with turn(path):
            return standing_of(path), draft_of(path)
