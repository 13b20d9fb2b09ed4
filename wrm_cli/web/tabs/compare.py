"""What-ifs and containment times beside the plan. None replaces it until it is adopted."""

import asyncio
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from nicegui import ui

from wrm_cli.bundle.typed_time import periods_until
from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.result import Option
from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.settings import Settings
from wrm_cli.language import digits, mark, retell, say, say_as
from wrm_cli.planning.policy.options import result_of
from wrm_cli.views.html.report import report_html
from wrm_cli.views.wording import facts, words
from wrm_cli.views.wording.catalogue import PAGE
from wrm_cli.views.wording.digest import gap_of
from wrm_cli.views.wording.fire_rows import fire_rows
from wrm_cli.views.wording.margin import margin_recap, options_margin, percent
from wrm_cli.views.wording.projection import projected_outcome
from wrm_cli.web import jobs, parts
from wrm_cli.web.desk import Desk
from wrm_cli.web.frames import frame
from wrm_cli.web.parts import button, text
from wrm_cli.web.province import fire_choices, show_fires
from wrm_cli.web.tabs import more_resources
from wrm_cli.web.tabs.plan import show_orders, show_verdict, time_limit
from wrm_cli.workflows.forecast import figure
from wrm_cli.workflows.solve import explain

_MOST_COMPARED = 4


def show(desk: Desk) -> None:
    if desk.standing.bundle is None or desk.standing.over:
        text("p", desk.summary(), "verdict idle")
        return
    if opened := next((t for t in desk.comparison.trials if t is desk.opened), None):
        _show_trial(desk, opened)
        return

    def search(title: str, work: jobs.Work) -> None:
        with desk.notices.catching():
            desk.edits.require_saved()
            what_ifs, rounded = _what_ifs(desk.memory, problem)
            desk.search(title, work, added=more_resources.added(desk), **what_ifs)
            desk.notices.say(*rounded, kind="warning")

    problem = desk.standing.bundle.problem
    _form(desk, problem)
    with parts.bar():
        button(say("Try it"), partial(search, mark("Trying a what-if"), jobs.what_if), main=True)
        if problem.fire.phase is Phase.BURNING and not problem.province:
            button(
                say("List containment times"), partial(search, mark("Listing times"), jobs.options)
            )
        more_resources.upload(desk)
        time_limit(desk)
    _trials(desk)
    if times := desk.comparison.times:
        _times(desk, times)


def _show_trial(desk: Desk, trial: Briefing) -> None:
    text("h2", say("What if: {title}", title=_title(trial.result.settings)))
    with parts.bar():
        button(say("Back to the comparison"), partial(_open, desk, None))
        _adopt_button(desk, trial)
    show_verdict(trial)
    if trial.result.plan.problem.province:
        show_fires(trial)
    show_orders(trial)
    frame(say("The what-if's report"), partial(report_html, trial, PAGE))


def _open(desk: Desk, trial: Briefing | None) -> None:
    desk.opened = trial
    ui.run_javascript("scrollTo(0, 0)")
    desk.redraw()


def _adopt_button(desk: Desk, trial: Briefing) -> None:
    """No order can be given to a resource that is not in the fleet."""
    if not trial.result.settings.added:
        button(say("Adopt"), partial(_adopt, desk, trial))


async def _adopt(desk: Desk, trial: Briefing) -> None:
    with desk.notices.catching():
        desk.opened = None
        kept = await desk.write(partial(jobs.adopt, trial, shown=desk.standing.stamp))
        desk.go("plan")
        told = say("Adopted. The next plan starts without this what-if.")
        desk.notices.say(told, *kept, kind="warning" if kept else "done")


def _form(desk: Desk, problem: Problem) -> None:
    memory, names = desk.memory, list(problem.by_name)
    with ui.element().classes("form"):
        if problem.province:
            fires = fire_choices(problem, burning=True)
            memory["fire"] = memory.get("fire") if memory.get("fire") in fires else None
            which = ui.select(fires, label=say("Fire"), value=memory["fire"], clearable=True)
            which.props("outlined dense stack-label")
            which.props["hint"] = say("For the growth and the deadline. Blank is every fire")
            which.on_value_change(lambda event: memory.update(fire=event.value))
        parts.field(say("The fire grows faster by"), memory, "faster", say("per cent"))
        own = say("per cent; the fire's own is {percent}", percent=percent(problem.safety_margin))
        parts.field(say("Safety margin"), memory, "margin", own)
        example = say("such as 8, or a time such as 18:30") if problem.start else say("such as 8")
        parts.field(say("Contain it by period"), memory, "contain_by", example)
        for key, label in (("without", say("Without")), ("require", say("Must work"))):
            memory[key] = [name for name in memory.get(key, ()) if name in names]
            ui.select(
                names,
                label=label,
                value=memory[key],
                multiple=True,
                with_input=True,
                on_change=lambda event, key=key: memory.update({key: event.value}),
            ).props("outlined dense stack-label use-chips")
        more_resources.choose(desk, problem)
        learns = problem.learning and problem.rules.has_days
        memory["no_learning"] = learns and memory.get("no_learning", False)
        if learns:
            box = ui.checkbox(say("With learning off"), value=memory["no_learning"])
            box.on_value_change(lambda event: memory.update(no_learning=event.value))
        other = not problem.line_slows_fire if problem.rules.has_days else None
        memory["slows"] = other if memory.get("slows") is other else None
        if other is not None:
            label = (
                say("With line slowing the fire")
                if other
                else say("With the whole perimeter growing")
            )
            box = ui.checkbox(label, value=memory["slows"] is not None)
            box.on_value_change(lambda event: memory.update(slows=other if event.value else None))


def _what_ifs(memory: dict[str, Any], problem: Problem) -> tuple[dict[str, Any], Sequence[Finding]]:
    """And a warning if the deadline was rounded."""
    faster = figure(Finding("the_growth"), memory["faster"] or "0", "%")
    typed = memory["contain_by"]
    deadline: float | None = None
    rounded: Sequence[Finding] = ()
    if ":" in typed:
        deadline, rounded = periods_until(Finding("the_deadline"), typed, problem, least=1)
    elif typed:
        deadline = figure(Finding("the_period"), typed, "")
    if deadline is not None and (deadline < 1 or deadline % 1):
        raise refusal("no_such_period", period=deadline)
    margin = (
        figure(Finding("the_margin"), memory["margin"], "%") / 100 if memory["margin"] else None
    )
    return {
        "safety_margin": margin,
        "learning": False if memory["no_learning"] else None,
        "line_slows_fire": memory["slows"],
        "growth": round(1 + faster / 100, 12),
        "contain_by": deadline and int(deadline),
        "without": sorted(memory["without"]),
        "require": sorted(memory["require"]),
        "fire": memory.get("fire") if problem.province and (deadline or faster) else None,
    }, rounded


def _trials(desk: Desk) -> None:
    def actions(trial: Briefing) -> None:
        with parts.bar():
            button(say("Show"), partial(_open, desk, trial))
            _adopt_button(desk, trial)

    def figures(briefing: Briefing) -> list[str]:
        result = briefing.result
        outcome, *rest = _figures(desk, result.plan, result.optimal, gap_of(result))
        ahead = result.plan.projection
        caveat = (
            say(
                "On assumed growth: {projected_outcome}", projected_outcome=projected_outcome(ahead)
            )
            if ahead
            else margin_recap(result)
        )
        return [f"{outcome}. {caveat}" if caveat else outcome, *rest]

    current, trials = desk.standing.briefing, desk.comparison.trials
    rows: list[list[str | Callable[[], object]]] = []
    rows += [[say("The plan"), *figures(current), ""]] if current else []
    rows += [
        [_title(trial.result.settings), *figures(trial), partial(actions, trial)]
        for trial in trials
    ]
    if rows:
        text("h2", say("Side by side"))
        parts.table((say("What if"), *_headings(desk)), rows)
    if trials and desk.is_province:
        _ends({say("The plan"): current} if current else {}, trials)


def _ends(plans: dict[str, Briefing], trials: list[Briefing]) -> None:
    """A deadline for one fire is paid for at the others."""
    plans |= {_title(trial.result.settings): trial for trial in trials[-_MOST_COMPARED:]}
    ends = [
        {row.name: row.end for block in fire_rows(each.result.plan) for row in block}
        for each in plans.values()
    ]
    text("h2", say("Each fire's expected end"))
    parts.table((say("Fire"), *plans), [(name, *(own[name] for own in ends)) for name in ends[0]])


def _times(desk: Desk, times: jobs.Times) -> None:
    async def try_it(option: Option) -> None:
        if bundle := desk.standing.bundle:
            trials, result = desk.comparison.trials, result_of(option, *times)
            trials.append(await asyncio.to_thread(explain, bundle, result))
            desk.redraw()

    options = times.options
    text("h2", say("The best plan for each containment time"))
    text("p", say("What if: {title}.", title=_title(times.settings)))
    rows: list[list[str | Callable[[], object]]] = [
        [
            *_figures(desk, option.plan, option.optimal, option.gap),
            partial(button, say("Try this deadline"), partial(try_it, option)),
        ]
        for option in options.options
    ]
    if rows:
        for note in options_margin(options):
            text("p", note, "soft")
        parts.table(_headings(desk), rows)
    elif not options.undecided:
        last = options.contain_by
        text(
            "p",
            say("No plan contains the fire by period {last}.", last=last)
            if last
            else say("No plan contains the fire within the forecast."),
        )
    if options.undecided:
        text(
            "p",
            say(
                "No plan was found in time, and none is ruled out, for {periods}.",
                periods=words.periods(options.undecided),
            ),
        )
    for note in options.notes:
        text("p", retell(note), "soft")


def _headings(desk: Desk) -> list[str]:
    currency = desk.standing.bundle.problem.currency if desk.standing.bundle else ""
    cost = words.with_unit(say("Cost to containment"), currency)
    return [
        say("Outcome"),
        cost,
        say("Against the plan"),
        say("Shortfall"),
        say_as("resources", "Used"),
        say("Gap"),
        "",
    ]


def _figures(desk: Desk, plan: Plan, optimal: bool, gap: float) -> list[str]:
    """Up to containment, on assumed growth if that comes after the forecast."""
    totals, current = plan.whole.totals, desk.standing.briefing
    base = current and current.result.plan.whole.totals
    outcome, cost, extra = facts.outcome(plan.problem, plan.totals), totals.total_cost, ""
    if base and totals.contained and base.contained:
        more = round(cost - base.total_cost, 2)
        extra = f"{'+' * (more > 0)}{words.amount(more)}" if more else say("same")
    return [
        f"{outcome.word.capitalize()} {outcome.detail}",
        words.amount(cost) if totals.contained else say("over {amount}", amount=words.amount(cost)),
        extra,
        digits(totals.shortfall, ","),
        digits(totals.resources_used, ","),
        say("proved") if optimal else words.gap_percent(gap),
    ]


def _title(settings: Settings) -> str:
    changes = [fact.text for fact in facts.what_ifs(settings)]
    if settings.safety_margin is not None:
        changes.append(say("a safety margin of {percent}", percent=percent(settings.safety_margin)))
    if settings.learning is False:
        changes.append(say("learning off"))
    return "; ".join(changes) or say("nothing changes")
