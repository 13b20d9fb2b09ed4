"""A report from the field as it is typed on a page, and the advance that records it."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from wrm_cli.bundle.csv_text import csv_bytes
from wrm_cli.bundle.formats.files import File
from wrm_cli.domain.errors import InputError, refusal
from wrm_cli.domain.settings import Covers
from wrm_cli.language import mark, say
from wrm_cli.web.happened import Happened, Rows, cells_of, orders_in
from wrm_cli.web.parts import GIVEN
from wrm_cli.web.standing import Stamp, Standing, claim, turn
from wrm_cli.workflows.advance import Advanced, Request, Source, advance
from wrm_cli.workflows.advance.service import with_reports
from wrm_cli.workflows.advance.typed import reports_of
from wrm_cli.workflows.forecast.typed import undoubted

FIGURES = {
    "line": mark("Line that holds"),
    "open": mark("Perimeter still open"),
    "area": mark("Area"),
    "spread": mark("Spread"),
    "wind": mark("Wind"),
}
SERVICE = {
    "down": mark("Broke down at"),
    "back": mark("Back in service"),
    "late": mark("Late until"),
}


@dataclass(eq=False)
class ServiceReport:
    """One resource is down, back or late."""

    kind: str
    name: str | None = None
    time: str = ""


@dataclass
class TypedReport:
    """All of the form but the time, which goes with the grid of what happened."""

    fire: str | None = None
    """In a province, the one that the figures, the forecast and containment are about."""
    figures: dict[str, str] = field(default_factory=dict)
    service: list[ServiceReport] = field(default_factory=list)
    forecast: File | None = None
    only_open: bool = False
    contained: bool = False
    new_day: bool = False

    def request(self, periods: int) -> Request:
        def figure(kind: str) -> str | None:
            return undoubted(say(FIGURES[kind]), self.figures.get(kind, "")) or None

        def service(kind: str) -> tuple[str, ...]:
            own = (each for each in self.service if each.kind == kind)
            return tuple(f"{r.name}={r.time}" if r.time.strip() else str(r.name) for r in own)

        if nameless := [say(SERVICE[each.kind]) for each in self.service if not each.name]:
            raise refusal("no_resource_chosen", label=nameless[0])
        return Request(
            periods=periods,
            fire=self.fire,
            line=figure("line"),
            open=figure("open"),
            area=figure("area"),
            spread=figure("spread"),
            wind=figure("wind"),
            down=service("down"),
            back=service("back"),
            late=service("late"),
            contained=self.contained,
            new_day=self.new_day,
            forecast_covers=Covers.OPEN if self.forecast and self.only_open else Covers.WHOLE,
        )

    def cells(self, happened: Happened, standing: Standing) -> dict[tuple[str, int], str]:
        """What the step will record: the grid, after each breakdown or delay that can be read."""
        cells, orders, periods = happened.cells(standing), orders_in(standing), happened.periods
        uncorrected = Happened(periods=periods).cells(standing)
        corrected = {name for (name, _), _ in cells.items() ^ uncorrected.items()}
        named = [each for each in self.service if each.name and each.name not in corrected]
        if not (named and standing.bundle):
            return cells
        problem = standing.bundle.problem
        try:
            told, _ = reports_of(TypedReport(service=named).request(periods), problem, periods)
            source = Source(problem=problem, schedule=orders, orders=orders)
            done = with_reports(problem, source, periods, told)[0].orders.until(periods)
        except InputError:  # It is told when the report is sent.
            return cells
        kept = {at: cell for at, cell in cells.items() if at[0] in corrected}
        return kept | {at: cell for at, cell in cells_of(done).items() if at[0] not in corrected}

    def files(self) -> dict[str, bytes]:
        file = self.forecast
        return {f"forecast{file.path.suffix.lower()}": file.read()} if file else {}


def record(
    request: Request, rows: Rows | None, files: dict[str, bytes], shown: Stamp, path: Path
) -> Advanced:
    """Advance, with the rows of what happened and the file of any new forecast."""
    if rows is not None:
        columns = ("resource", "period", "activity", "fire")[: 3 + any(row[3] for row in rows)]
        files = files | {"actual.csv": csv_bytes(columns, [row[: len(columns)] for row in rows])}
    with claim(path, shown), turn(path), TemporaryDirectory(prefix=GIVEN, dir=path) as given:
        for name, content in files.items():
            Path(given, name).write_bytes(content)
        paths = {Path(name).stem: Path(given, name) for name in files}
        request = replace(request, forecast=paths.get("forecast"), actual=paths.get("actual"))
        moved = advance(path, request)
    # Doubts about a file of what happened do not apply to a grid that the user has seen.
    doubts = (doubt for doubt in moved.warnings if doubt.file != str(request.actual))
    return replace(moved, warnings=tuple(doubts))
