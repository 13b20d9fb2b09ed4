"""wrm validate"""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from wrm_cli.cli import flags
from wrm_cli.cli.messages import warn
from wrm_cli.domain.problem import Group, Problem

if TYPE_CHECKING:
    from wrm_cli.bundle import Bundle


def command(
    path: flags.BundlePath,
    period_minutes: flags.PeriodMinutes = None,
    rules: flags.RulesName = None,
    quiet: flags.Quiet = False,
) -> None:
    """Check a bundle without solving it, and list every error and warning."""
    from wrm_cli.workflows.incident import open_fire

    bundle = open_fire(path, period_minutes)
    problem = replace(bundle.problem, rules=rules or bundle.problem.rules)
    bundle = replace(bundle, problem=problem, warnings=bundle.warnings_under(rules))
    warn(bundle.warnings)
    if not quiet:
        print("\n".join(_description(bundle)))


def _description(bundle: "Bundle") -> list[str]:
    """What was read, in figures that show up a wrong unit or a lost row."""
    from wrm_cli.views.wording import words

    problem = bundle.problem
    groups = ", ".join(f"{len(problem.members(g.name)):,} {g.name}" for g in problem.groups)
    start = f" from {problem.start:%Y-%m-%d %H:%M}" if problem.start else ""
    first, last = (words.length(problem, problem.perimeter[index]) for index in (0, -1))
    warnings = f", with {words.count(len(bundle.warnings), 'warning')}" if bundle.warnings else ""
    per = "hour" if bundle.units == "minutes" else "period"
    lines = [
        f"{bundle.name} is valid{warnings}.",
        f"Files:     {', '.join(file.name for file in bundle.files)}",
        f"Units:     {bundle.units}; BPR and C per {per}",
        f"Resources: {len(problem.resources):,} ({groups})",
        f"Periods:   {problem.horizon:,} of {words.duration(problem.period_minutes)}{start}",
        f"Perimeter: {first} in period 1, {last} at the end",
        f"Loss:      {words.money(problem, sum(problem.loss))} by the end",
        *_rules(problem),
    ]
    return [words.printable(line) for line in lines]


def _rules(problem: Problem) -> Iterator[str]:
    if not problem.rules.has_days:
        yield "Rules:     paper (one duty each, and a rest only at the limit)"
    else:
        yield f"Rules:     operational, looking {problem.lookahead_hours:g} h ahead"
        for group in problem.groups:
            yield f"           {group.name}: {', '.join(_day(problem, group))}"
        waits = "confirmed by a report" if problem.confirms else "assumed from the plan"
        learns = "on" if problem.learning else "off"
        yield f"Following: containment is {waits}; learning is {learns}"
    if problem.safety_margin:
        yield f"Margin:    for a fire that grows {problem.safety_margin * 100:g}% faster"


def _day(problem: Problem, group: Group) -> Iterator[str]:
    from wrm_cli.bundle.writing.tabulate import hours_text
    from wrm_cli.domain.problem.hours import first_daylight, night_periods, span_periods
    from wrm_cli.views.wording.words import duration

    if group.hours == "daylight":
        sun = first_daylight(problem)
        yield "daylight" + (" ({:%H:%M}-{:%H:%M} on the first day)".format(*sun) if sun else "")
    else:
        yield hours_text(group.hours) if group.hours else "any hour"
    night, span = night_periods(problem, group), span_periods(problem, group)
    yield f"daily rest {duration(night * problem.period_minutes)}" if night else "no daily rest"
    if span is not None:
        yield f"span at most {duration(span * problem.period_minutes)}"
    if group.guard:
        yield f"guard of {group.guard.size} for {duration(group.guard.minutes)}"
