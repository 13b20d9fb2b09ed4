"""How a fire stands on disk, and this server's turns at its files."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from threading import RLock

from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.layout import files_in
from wrm_cli.domain.errors import BusyError, Finding, InputError
from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.domain.problem import Phase, Province
from wrm_cli.domain.schedule import Schedule
from wrm_cli.language import say
from wrm_cli.views.wording import facts, words
from wrm_cli.views.wording.catalogue import PAGE
from wrm_cli.views.wording.dangers import notices, phase_began
from wrm_cli.web.province import fires_in_words
from wrm_cli.workflows.destinations import RESULT
from wrm_cli.workflows.editing import ChangedError
from wrm_cli.workflows.history import HISTORY, Step, read_past
from wrm_cli.workflows.incident import Incident, open_fire
from wrm_cli.workflows.results import Stored, read_stored, results_folder
from wrm_cli.workflows.solve import stored_briefing
from wrm_cli.workflows.store import hold

Stamp = tuple[tuple[str, int, int], ...]

_MOST_DANGERS = 3
_turns: dict[Path, RLock] = defaultdict(RLock)
_claimed: set[Path] = set()


@dataclass
class Standing:
    stamp: Stamp = ()
    bundle: Incident | None = None
    """None if it has errors."""
    past: Step | None = None
    stored: Stored | None = None
    briefing: Briefing | None = None
    """Of the stored plan, if that still matches the bundle."""
    fault: InputError | None = None
    """Why there is no bundle, or no briefing of a stored plan."""

    @property
    def over(self) -> bool:
        return self.bundle is not None and self.bundle.over

    @property
    def orders(self) -> Schedule:
        """The stored plan's, with its projection and holds, or else those that stood before."""
        if self.stored:
            return self.stored.result.plan.ordered
        return (self.bundle and self.bundle.standing) or Schedule()

    def summary(self) -> str:
        if self.bundle is None:
            return say(
                "{errors} to correct",
                errors=words.count(len(self.fault.errors) if self.fault else 1, "error"),
            )
        so_far = ""
        if self.past:
            cost = words.money(self.bundle.problem, self.past.so_far.cost)
            so_far = say(
                "{duration} and {cost}",
                duration=words.duration(self.past.so_far.minutes),
                cost=cost,
            )
        problem = self.bundle.problem
        if problem.province:
            return self._of_province(problem.province, so_far)
        phase = problem.fire.phase
        reported = say("Contained, as reported {when}", when=phase_began(problem, "at"))
        if self.over and phase is Phase.CONTAINED:
            return say(
                "{reported}, and everyone is released. In all {so_far}",
                reported=reported,
                so_far=so_far,
            )
        if self.over:
            told = self.past and any(each.kind == "contained" for each in self.past.reports)
            return (
                say("Contained, after {so_far}", so_far=so_far)
                if told
                else say("Taken as contained, after {so_far}", so_far=so_far)
            )
        now = self._of_plan()
        if phase is Phase.OVERDUE:
            due = say(
                "Report overdue: the line should have closed {phase_began}",
                phase_began=phase_began(problem, "by"),
            )
            now = due if self.briefing else f"{due}. {now}"
        elif phase is Phase.CONTAINED:
            now = say("The guard and the releases are planned") if self.briefing else now
            now = f"{reported}. {now}"
        return say("{now}. So far {so_far}", now=now, so_far=so_far) if so_far else now

    def _of_plan(self) -> str:
        if self.briefing is None:
            return say("The plan is out of date") if self.fault else say("No plan yet")
        verdict = facts.verdict(self.briefing)
        now = say("Planned: {word} {detail}", word=verdict.word.lower(), detail=verdict.detail)
        return now if self.briefing.result.optimal else f"{now}. {say('Not proved best')}"

    def _of_province(self, province: Province, so_far: str) -> str:
        now = fires_in_words(province)
        if self.bundle and self.bundle.contained and self.briefing and not self.over:
            now += ". " + say("The guard and the releases are planned")
        elif not self.over:
            now += ". " + self._of_plan()
        told = so_far and province.sites
        return say("{now}. So far {so_far}", now=now, so_far=so_far) if told else now

    def dangers(self) -> list[str]:
        """Those that the summary does not tell."""
        found = notices(self.briefing) if self.briefing else []
        told = [notice.text(PAGE) for notice in found if notice.dangerous and not notice.is_verdict]
        if (more := len(told) - _MOST_DANGERS) > 1:
            told[_MOST_DANGERS:] = [say("And {count:,} more.", count=more)]
        return told


def standing_of(path: Path) -> Standing:
    with turn(path):
        standing = Standing(stamp_of(path))
        try:
            standing.past = read_past(path)
            with suppress(InputError):  # Errors in the tables come first.
                standing.stored = read_stored(results_folder(path))
            standing.bundle = open_fire(path)
            standing.briefing = stored_briefing(standing.bundle, results_folder(path))
        except InputError as fault:
            standing.fault = fault
        return standing


def stamp_of(path: Path) -> Stamp:
    """It differs once an input, the plan or the history has changed."""
    stamps = []
    with suppress(OSError):
        files = files_in(path) if path.is_dir() else [File(path)]
        inputs = [member.path for file in files for member in file.members()]
        for file in (*inputs, results_folder(path) / RESULT, path / HISTORY):
            with suppress(OSError):
                status = file.stat()
                stamps.append((file.name, status.st_mtime_ns, status.st_size))
    return tuple(stamps)


def turn(path: Path) -> RLock:
    """For any brief use of a fire's files. The bundle's lock tells runs apart, but not threads."""
    return _turns[path.resolve()]


@contextmanager
def claim(path: Path, shown: Stamp | None = None) -> Iterator[None]:
    """Keep other runs and other pages from writing. With `shown`, the files must still be those."""
    real = path.resolve()
    with turn(path):
        if real in _claimed:
            raise BusyError(Finding("fire_busy"))
        _claimed.add(real)
    try:
        with hold(path):
            if shown is not None and shown != stamp_of(path):
                raise ChangedError
            yield
    finally:
        _claimed.discard(real)
