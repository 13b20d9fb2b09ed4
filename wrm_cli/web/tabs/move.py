"""The form for a report from the field, which moves the fire on."""

from collections.abc import Callable, Iterator
from functools import partial

from nicegui import ui

from wrm_cli.bundle.formats.files import File
from wrm_cli.domain.errors import Finding, InputError, WrmError, refusal
from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.language import mark, say, say_n
from wrm_cli.views.wording import words
from wrm_cli.views.wording.places import place_name
from wrm_cli.web import jobs, parts
from wrm_cli.web.desk import Desk
from wrm_cli.web.parts import button, text, tick
from wrm_cli.web.province import fire_choices
from wrm_cli.web.reckoned import known_shape, reckoned
from wrm_cli.web.reporting import FIGURES, SERVICE, ServiceReport, TypedReport, record
from wrm_cli.web.tabs.actual import show_actual
from wrm_cli.web.tabs.editor import offer_folder
from wrm_cli.web.tabs.undo import reported, undo_button
from wrm_cli.web.uploads import upload_button
from wrm_cli.workflows.advance import Advanced, Request
from wrm_cli.workflows.advance.typed import periods_of
from wrm_cli.workflows.editing.uploads import checked
from wrm_cli.workflows.incident import Incident

_MOST_SHOWN = 10_000
"""Periods. An advance refuses more."""
_UNITS = {"area": "ha", "spread": "m/min", "wind": "km/h"}


def show(desk: Desk) -> None:
    fire, report, happened = desk.standing.bundle, desk.report, desk.happened
    if desk.path.is_file():
        offer_folder(desk)
        return
    if fire is None:
        text("p", desk.summary(), "verdict idle")
        undo_button(desk)
        return
    problem, meant = fire.problem, _choose_fire(desk, fire)
    shape = known_shape(meant) if meant else None
    if meant and meant.contained:
        text(
            "p",
            say(
                "The fire is contained. If it burns again, report how much is open, or its area,"
                " or a new forecast."
            ),
            "notice",
        )

    def update() -> None:
        try:
            happened.periods, rounded = _passed(desk, fire)
            span.set_text(" ".join([_span(problem, happened.periods), *map(desk.plain, rounded)]))
        except InputError as error:
            happened.periods = 0
            span.set_text(desk.plain(error))
        desk.keep_happened()
        reckon()
        with grid.clear():
            if fold.value:
                show_actual(desk, reckon)

    def reckon() -> None:
        cells = report.cells(happened, desk.standing)
        figures = reckoned(meant, cells, happened.periods, shape) if meant else {}
        for kind, box in boxes.items():
            box.props["hint"] = (
                say("Reckoned: {figure}", figure=figures[kind])
                if kind in figures
                else say("Not reckoned")
            )

    def set_time(typed: str) -> None:
        happened.time = typed.strip()
        update()

    def up_to_now() -> None:
        periods, _ = periods_of(Request(), problem, str(desk.path))
        minutes = periods * problem.period_minutes
        then = problem.clock(periods + 1)
        # A clock time reads better, if it says no less: no date, zone or seconds.
        exact = then and not then.second and words.clock_at(problem, then) == f"{then:%H:%M}"
        now.value = f"{then:%H:%M}" if exact else format(minutes, ".10g") + "min"

    with parts.bar():
        label = say("Time now") if problem.start else say("Time passed")
        now = ui.input(label, value=happened.time, on_change=lambda event: set_time(event.value))
        now.props("outlined dense stack-label").classes("narrow")
        now.props["placeholder"] = say("17:30 or 30min") if problem.start else say("30min or 1h")
        if problem.start:
            button(say("Up to now"), up_to_now)
        span = ui.label().classes("grow")
    with ui.element().classes("form figures"):
        boxes = {
            kind: parts.field(say(name), report.figures, kind) for kind, name in FIGURES.items()
        }
        for kind, box in boxes.items():
            box.props["suffix"] = _UNITS.get(kind, problem.length_unit)
    contained = _news(desk, problem, update)
    _send_bar(desk, fire, contained)
    is_open = desk.memory.get("grid") or bool(happened.corrections) or report.new_day
    with ui.expansion(say("What happened, period by period"), value=is_open) as fold:
        grid = ui.element().classes("full-width")
        tick(say("A new day: restart everyone's daily limit"), report, "new_day")
    fold.on_value_change(lambda event: desk.memory.update(grid=event.value))
    fold.on_value_change(update)
    update()


def _choose_fire(desk: Desk, bundle: Incident) -> Incident | None:
    """The one that the report is about. In a province it is chosen, unless only one burns."""
    if not bundle.problem.province:
        return bundle
    report, fires = desk.report, fire_choices(bundle.problem)
    if report.fire not in fires:
        burning = [*fire_choices(bundle.problem, burning=True)]
        report.fire = burning[0] if len(burning) == 1 else None

    def choose(name: str | None) -> None:
        report.fire = name
        desk.redraw()

    with parts.bar():
        box = ui.select(fires, label=say("Fire"), value=report.fire, with_input=len(fires) > 12)
        box.props("outlined dense stack-label").classes("grow wide")
        box.on_value_change(lambda event: choose(event.value))
        about = say("The figures, a forecast and containment are about it. Time passes for all.")
        text("span", about, "soft")
    return bundle.at(report.fire) if report.fire else None


def _passed(desk: Desk, fire: Incident) -> tuple[int, list[Finding]]:
    """The periods since the last step by the time that is typed, and any doubt about it."""
    if not desk.happened.time:
        return 0, []
    periods, doubts = periods_of(Request(at=desk.happened.time), fire.problem, str(desk.path))
    if periods > _MOST_SHOWN:
        raise refusal("too_many_periods_passed", periods=periods, limit=_MOST_SHOWN)
    return periods, doubts


def _span(problem: Problem, periods: int) -> str:
    since = words.clock(problem, 1)
    if not periods:
        if since:
            return say("No time passes: the report is as of {since}.", since=since)
        return say("No time passes: the report is as of the last step.")
    length, count = words.duration(periods * problem.period_minutes), words.count(periods, "period")
    if since:
        return say(
            "{length} on, from {since} to {time} ({count}).",
            length=length,
            since=since,
            time=words.clock(problem, periods + 1),
            count=count,
        )
    return say("{length} on ({count}).", length=length, count=count)


def _news(desk: Desk, problem: Problem, changed: Callable[[], None]) -> ui.checkbox:
    """Reports on resources, a forecast file and containment, whose box is returned."""
    report = desk.report

    def change(how: Callable[[], None]) -> None:
        how()
        draw()
        changed()

    def draw() -> None:
        with added.clear():
            for each in report.service:
                remove = partial(change, partial(report.service.remove, each))
                _service_row(problem, each, changed, remove)
            if report.forecast:
                with parts.bar():
                    text("strong", say("New forecast: {name}", name=report.forecast.path.name))
                    tick(
                        say("It is only the part that the line does not hold"), report, "only_open"
                    )
                    button(
                        say("Remove"), partial(change, partial(setattr, report, "forecast", None))
                    )

    def add(kind: str) -> None:
        change(partial(report.service.append, ServiceReport(kind)))

    async def take(files: list[File]) -> None:
        change(partial(setattr, report, "forecast", checked(files[0])))

    with parts.bar():
        for kind, label in SERVICE.items() if problem.rules.has_days else ():
            button(f"{say(label)} …", partial(add, kind))
        upload_button(say("New forecast file …"), desk.notices, take)
        ui.space()  # Away from where a second tap on "Report from the field" would land.
        claim = say("The fire is contained")
        if report.fire:
            claim = say("{fire} is contained", fire=place_name(problem, report.fire))
        contained = tick(claim, report, "contained").classes("weighty")
    added = ui.element()
    draw()
    return contained


def _service_row(
    problem: Problem, report: ServiceReport, changed: Callable[[], None], remove: Callable[[], None]
) -> None:
    names = list(problem.by_name)
    report.name = report.name if report.name in names else None
    with parts.bar().classes("service"):
        who = ui.select(names, label=say("Resource"), value=report.name, with_input=len(names) > 12)
        who.props("outlined dense stack-label")
        who.on_value_change(lambda event: setattr(report, "name", event.value)).on_value_change(
            changed
        )
        when = ui.input(say(SERVICE[report.kind]), value=report.time).classes("narrow")
        when.props("outlined dense stack-label")
        when.on_value_change(lambda event: setattr(report, "time", event.value)).on_value_change(
            changed
        )
        button(say("Remove"), remove)
        how = (
            say("A clock time")
            if problem.start
            else say("How long after the last step, such as 20min")
        )
        text(
            "span",
            f"{how}." if report.kind == "late" else say("{how}. Blank is now.", how=how),
            "soft",
        )


def _send_bar(desk: Desk, fire: Incident, contained: ui.checkbox) -> None:
    def relabel() -> None:
        moves = say("Move the province on") if fire.problem.province else say("Move the fire on")
        send.set_text(say("Report it contained") if desk.report.contained else moves)

    with parts.bar():
        send = button("", partial(_send, desk, fire), main=True)
        plan_again(desk)
        ui.space()
        undo_button(desk)
    contained.on_value_change(relabel)
    relabel()


def plan_again(desk: Desk) -> None:
    again = ui.checkbox(say("and plan again"), value=desk.memory.setdefault("plan_again", True))
    again.on_value_change(lambda event: desk.memory.update(plan_again=event.value))


async def _send(desk: Desk, fire: Incident) -> None:
    with desk.notices.catching():
        desk.edits.require_saved()
        desk.happened.periods, rounded = _passed(desk, fire)
        request, files = desk.report.request(desk.happened.periods), desk.report.files()
        if not (request.periods or request.has_reports or request.new_day or files):
            raise refusal("nothing_reported")
        rows = desk.happened.report(desk.standing)
        moved = await desk.write(partial(record, request, rows, files, desk.standing.stamp))
        if moved.step:
            desk.report = TypedReport()
        after_step(desk, moved, rounded)


def after_step(desk: Desk, moved: Advanced, rounded: list[Finding]) -> None:
    """Plan again if that is ticked, and tell what was taken in."""
    # The verdict asks for an overdue report.
    asked = "report_overdue", "fire_overdue"
    doubts: list[object] = [*rounded, *(w for w in moved.warnings if w.code not in asked)]
    if moved.step is None:
        desk.notices.say(say("Nothing changed."), *doubts, kind="warning")
        return
    desk.keep_happened()
    if desk.memory["plan_again"] and not moved.over:
        try:
            desk.search(mark("Planning"), jobs.plan)
        except WrmError as error:
            doubts.append(error)
    desk.go("plan")
    doubts += moved.step.violations
    desk.notices.say(" ".join(_account(moved)), *doubts, kind="warning" if doubts else "done")


def _account(moved: Advanced) -> Iterator[str]:
    problem, step = moved.problem, moved.step
    assert step is not None
    if step.periods:
        time, passed = words.clock(problem, 1), words.duration(step.tally.minutes)
        yield (
            say("Moved on to {time}.", time=time)
            if time
            else say("Moved on {passed}.", passed=passed)
        )
    if told := reported(problem, step):
        yield say("Taken in: {told}.", told=told)
    line, cost = words.length(problem, moved.so_far.line_built), moved.so_far.cost
    if problem.province:
        yield say("Cost so far {cost}.", cost=words.money(problem, cost))
    else:
        yield say("So far: {line} of line, and {cost}.", line=line, cost=words.money(problem, cost))
    if step.contained and problem.fire.phase is not Phase.CONTAINED:
        yield say("Everyone's trip home is counted.")
    if step.violations:
        yield say_n(
            "{count:,} broken rule recorded and carried forward.",
            "{count:,} broken rules recorded and carried forward.",
            len(step.violations),
        )
