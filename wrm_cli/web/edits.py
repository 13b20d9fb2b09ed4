"""A fire's tables as one browser tab has edited them, until they are saved."""

import asyncio
from collections.abc import Awaitable, Callable
from pathlib import Path

from wrm_cli.bundle import Bundle
from wrm_cli.bundle.contents import Role
from wrm_cli.domain.errors import InputError, refusal
from wrm_cli.web.grid import SheetEditor
from wrm_cli.web.standing import claim, turn
from wrm_cli.workflows.editing import Clash, Draft, Mark, Part


class Edits:
    """`write` runs a change to the fire's files, and then shows them as they are."""

    def __init__(self, write: Callable[[Callable[[Path], None]], Awaitable[None]]) -> None:
        self.draft: Draft | None = None
        """None if the fire is one file, or its files contradict each other."""
        self.newer: Draft | None = None
        """The files, if they have changed under unsaved edits."""
        self.marks: list[Mark] = []
        self.on_marks: list[Callable[[], None]] = []
        self.clashes: list[Clash] = []
        """What would be lost if the edits were carried over to the newer files."""
        self.grid: SheetEditor | None = None
        """The last that showed one of the tables."""
        self.pointers: dict[Part, Callable[[Mark], object]] = {}
        """For each table on show, what puts the cursor at a finding."""
        self._write, self._checks, self._saving = write, 0, asyncio.Lock()
        self._bundle: Bundle | None = None

    @property
    def unsaved(self) -> bool:
        return self.draft is not None and bool(self.draft.changed)

    @property
    def typing(self) -> bool:
        return self.grid is not None and self.grid.is_typed_in

    async def take(self, fresh: Draft | None, bundle: Bundle | None, discard: bool) -> bool:
        """Take the files as just read, and tell whether the tables are new. Unsaved edits stay."""
        self._bundle = bundle
        same = bool(fresh and self.draft and fresh.has_same_files(self.draft))
        if not discard and (same or self.unsaved or self.typing):
            self.newer = None if same else fresh
            self._find_clashes()
            return False
        self.draft, self.newer = fresh, None
        await self.check()
        return True

    async def check(self) -> None:
        """Have the reader judge the draft. Of checks that overlap, only the last counts."""
        self._checks += 1
        self._find_clashes()
        number, copy = self._checks, self.draft and self.draft.copy()
        marks = await asyncio.to_thread(copy.marks) if copy else []
        if (
            copy
            and self._bundle
            and all(copy.sheets[p].role is not Role.FIRE for p in copy.changed)
        ):
            # The commands do not doubt a forecast that an advance wrote.
            doubted = {warning.code for warning in self._bundle.warnings}
            marks = [m for m in marks if m.finding.code not in {"running_totals"} - doubted]
        if number == self._checks:
            self.marks = marks
            for show in self.on_marks:
                show()

    async def save(self) -> None:
        def save(path: Path) -> None:
            with claim(path), turn(path):
                draft.save()

        async with self._saving:
            if self.draft and self.unsaved:
                draft = self.draft.copy()
                await self._write(save)

    def carry_over(self, accepted: list[Clash]) -> bool:
        """Put the edits into the newer files' tables, unless that loses more than was accepted."""
        if not (self.draft and self.newer):
            return False
        merged, self.clashes = self.newer.with_edits_of(self.draft)
        if not set(self.clashes) <= set(accepted):
            return False
        self.draft, self.newer = merged, None
        return True

    def _find_clashes(self) -> None:
        self.clashes = self.newer.with_edits_of(self.draft)[1] if self.newer and self.draft else []

    def require_saved(self) -> None:
        if self.unsaved:
            raise refusal("unsaved_edits")


def draft_of(path: Path) -> Draft | None:
    try:
        return Draft(path) if path.is_dir() else None
    except InputError:
        return None
