"""What-ifs and containment times beside the plan. None replaces it until it is adopted."""

from collections.abc import Callable
from functools import partial
from typing import Any

from nicegui import ui

from wrm_cli.domain.briefing import Briefing
from wrm_cli.domain.errors import refusal
from wrm_cli.domain.plan import Plan
from wrm_cli.domain.result import Options
from wrm_cli.views.html.report import report_html
from wrm_cli.views.wording import facts, words
from wrm_cli.views.wording.digest import gap_of
from wrm_cli.views.wording.margin import margin_recap, options_margin
from wrm_cli.views.wording.projection import projected_outcome
from wrm_cli.web import jobs, parts
from wrm_cli.web.desk import Desk
from wrm_cli.web.frames import frame
from wrm_cli.web.parts import button, text
from wrm_cli.web.tabs.plan import show_verdict, time_limit
from wrm_cli.workflows.forecast import figure


def show(desk: Desk) -> None:
    if desk.standing.bundle is None or desk.standing.over:
        text("p", desk.standing.summary(), "verdict idle")
        return
    if opened := desk.scratch.get("opened"):
        _show_trial(desk, opened)
        return

    async def list_times() -> None:
        with desk.notices.catching():
            desk.edits.require_saved()
            what_ifs = _what_ifs(desk.memory)
            found = await desk.search("Listing times", jobs.options, **what_ifs)
            desk.scratch["options"] = found, what_ifs
            desk.redraw()

    async def try_it() -> None:
        with desk.notices.catching():
            await _try(desk, _what_ifs(desk.memory))

    _form(desk, list(desk.standing.bundle.problem.by_name))
    with parts.bar():
        button("Try it", try_it, main=True)
        button("List containment times", list_times)
        time_limit(desk)
    _trials(desk)
    if "options" in desk.scratch:
        _options(desk, *desk.scratch["options"])


def _show_trial(desk: Desk, trial: Briefing) -> None:
    text("h2", f"What if: {_title(trial)}")
    with parts.bar():
        button("Back to the comparison", partial(_open, desk, None))
        button("Adopt", partial(_adopt, desk, trial))
    show_verdict(desk, trial)
    frame("The what-if's report", partial(report_html, trial))


def _open(desk: Desk, trial: Briefing | None) -> None:
    desk.scratch["opened"] = trial
    ui.run_javascript("scrollTo(0, 0)")
    desk.redraw()


async def _adopt(desk: Desk, trial: Briefing) -> None:
    with desk.notices.catching():
        desk.scratch["opened"] = None
        kept = await desk.write(partial(jobs.adopt, trial, shown=desk.standing.stamp))
        desk.go("plan")
        told = "Adopted. The next plan starts without this what-if."
        desk.notices.say(told, *kept, kind="warning" if kept else "done")


def _form(desk: Desk, names: list[str]) -> None:
    memory = desk.memory
    with ui.element().classes("form"):
        parts.field("The fire grows faster by", memory, "faster", "per cent")
        parts.field("Contain it by period", memory, "contain_by", "such as 8")
        for key, label in (("without", "Without"), ("require", "Must work")):
            memory[key] = [name for name in memory.get(key, ()) if name in names]
            ui.select(
                names,
                label=label,
                value=memory[key],
                multiple=True,
                with_input=True,
                on_change=lambda event, key=key: memory.update({key: event.value}),
            ).props("outlined dense stack-label use-chips")


def _what_ifs(memory: dict[str, Any]) -> dict[str, Any]:
    faster = figure("the faster growth", memory["faster"] or "0", "%")
    deadline = figure("the period", memory["contain_by"], "") if memory["contain_by"] else None
    if deadline is not None and (deadline < 1 or not deadline.is_integer()):
        raise refusal(f"There is no period {deadline:g}", "Give a whole number from 1 up.")
    return {
        "growth": round(1 + faster / 100, 12),
        "contain_by": deadline and int(deadline),
        "without": sorted(memory["without"]),
        "require": sorted(memory["require"]),
    }


async def _try(desk: Desk, what_ifs: dict[str, Any]) -> None:
    desk.edits.require_saved()
    trials = desk.scratch.setdefault("trials", [])  # Dropped if the inputs change meanwhile.
    trials.append(await desk.search("Trying a what-if", jobs.what_if, **what_ifs))
    desk.redraw()


def _trials(desk: Desk) -> None:
    def actions(trial: Briefing) -> None:
        with parts.bar():
            button("Show", partial(_open, desk, trial))
            button("Adopt", partial(_adopt, desk, trial))

    def figures(briefing: Briefing) -> list[str]:
        result = briefing.result
        outcome, *rest = _figures(desk, result.plan, result.optimal, gap_of(result))
        ahead = result.plan.projection
        caveat = f"On assumed growth: {projected_outcome(ahead)}" if ahead else margin_recap(result)
        return [f"{outcome}. {caveat}" if caveat else outcome, *rest]

    current, trials = desk.standing.briefing, desk.scratch.get("trials", [])
    rows: list[list[str | Callable[[], object]]] = []
    rows += [["The plan", *figures(current), ""]] if current else []
    rows += [[_title(trial), *figures(trial), partial(actions, trial)] for trial in trials]
    if rows:
        text("h2", "Side by side")
        parts.table(("What if", *_headings(desk)), rows)


def _options(desk: Desk, options: Options, what_ifs: dict[str, Any]) -> None:
    async def try_by(period: int) -> None:
        with desk.notices.catching():
            await _try(desk, what_ifs | {"contain_by": period})

    text("h2", "The best plan for each containment time")
    rows: list[list[str | Callable[[], object]]] = [
        [
            *_figures(desk, option.plan, option.optimal, option.gap),
            partial(button, "Try this deadline", partial(try_by, option.period)),
        ]
        for option in options.options
    ]
    if rows:
        for note in options_margin(options):
            text("p", note, "soft")
        parts.table(_headings(desk), rows)
    elif not options.undecided:
        within = f"by period {options.contain_by}" if options.contain_by else "within the forecast"
        text("p", f"No plan contains the fire {within}.")
    if options.undecided:
        told = "No plan was found in time, and none is ruled out, for"
        text("p", f"{told} {words.periods(options.undecided)}.")
    for note in options.notes:
        text("p", note, "soft")


def _headings(desk: Desk) -> list[str]:
    currency = desk.standing.bundle.problem.currency if desk.standing.bundle else ""
    cost = words.with_unit("Cost", currency)
    return ["Outcome", cost, "Against the plan", "Shortfall", "Used", "Gap", ""]


def _figures(desk: Desk, plan: Plan, optimal: bool, gap: float) -> list[str]:
    totals, current = plan.totals, desk.standing.briefing
    outcome, extra = facts.outcome(plan.problem, totals), ""
    if current and totals.contained and current.result.plan.totals.contained:
        more = round(totals.total_cost - current.result.plan.totals.total_cost, 2)
        extra = f"{'+' * (more > 0)}{words.amount(more)}" if more else "same"
    return [
        f"{outcome.word.capitalize()} {outcome.detail}",
        words.amount(totals.total_cost),
        extra,
        f"{totals.shortfall:,}",
        f"{totals.resources_used:,}",
        "proved" if optimal else words.gap_percent(gap),
    ]


def _title(trial: Briefing) -> str:
    return next((f.text for f in facts.facts(trial) if f.label == "What if"), "nothing changes")
