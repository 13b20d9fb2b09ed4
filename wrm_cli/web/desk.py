"""What one browser tab has open of one fire, kept in step with the files."""

import asyncio
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from wrm_cli.domain.errors import WrmError, refusal
from wrm_cli.domain.settings import Settings
from wrm_cli.web.edits import Edits, draft_of
from wrm_cli.web.folder import Folder
from wrm_cli.web.jobs import Job
from wrm_cli.web.parts import Notices, plain
from wrm_cli.web.standing import Standing, stamp_of, standing_of, turn
from wrm_cli.workflows.editing import Draft
from wrm_cli.workflows.forecast import figure

_T = TypeVar("_T")


class Desk:
    def __init__(self, folder: Folder, name: str, notices: Notices) -> None:
        self.folder, self.name, self.notices = folder, name, notices
        self.standing = Standing()
        self.edits = Edits(partial(self.write, saves=True))
        self.job: Job | None = None
        self.memory: dict[str, Any] = {"seconds": f"{Settings.time_limit:g}"}
        """What is typed in the forms."""
        self.scratch: dict[str, Any] = {}
        """The what-ifs, which hold until the inputs change."""
        self.periods = 1
        self.corrections: dict[tuple[str, int], str] = {}
        """How far to move on, and what went otherwise. They hold until the orders change."""
        self.redraw: Callable[[], None] = lambda: None
        self.go: Callable[[str], object] = lambda tab: None
        self.frozen: Callable[[], AbstractContextManager[None]] = nullcontext
        """While it lasts, nothing can be typed that a redrawing would lose."""
        self._watched = True
        self._loading = asyncio.Lock()

    @property
    def path(self) -> Path:
        return self.folder.path(self.name)

    @property
    def is_stale(self) -> bool:
        on_disk = stamp_of(self.folder.root / self.name)
        return not self._loading.locked() and on_disk != self.standing.stamp

    async def load(self, discard: bool = False) -> bool:
        """Read the files again, and tell whether the tables are new. Unsaved edits stay."""
        async with self._loading:
            before = self.standing
            self.standing, fresh = await asyncio.to_thread(self._read)
            if _inputs(before) != _inputs(self.standing):
                self.scratch.clear()
            if (before.past, before.orders) != (self.standing.past, self.standing.orders):
                self.periods, self.corrections = 1, {}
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

    async def search(self, title: str, work: Callable[[Job, Path], _T], **what_ifs: Any) -> _T:
        if self.job:
            raise WrmError("A search is running. Wait for it, or stop it.")
        if not (seconds := figure("the time limit", self.memory["seconds"], "s")):
            raise refusal("The time limit is 0", "Give some seconds.")
        job = self.job = Job(title, Settings(time_limit=seconds, **what_ifs))
        self.watch(self._watched)
        self.notices.say()
        try:
            return await asyncio.to_thread(lambda: job.run(work, self.path))
        finally:
            self.job = None

    def watch(self, watched: bool) -> None:
        """No search runs for a browser that has gone."""
        self._watched = watched
        if self.job and not watched:
            self.job.abandon()

    def plain(self, message: object) -> str:
        return plain(message, self.folder.root / self.name)

    def _read(self) -> tuple[Standing, Draft | None]:
        path = self.path
        with turn(path):
            return standing_of(path), draft_of(path)


def _inputs(standing: Standing) -> object:
    return standing.bundle and standing.bundle.problem, standing.past
