"""wrm validate"""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from wrm_cli.cli import flags
from wrm_cli.cli.messages import tell, warn
from wrm_cli.domain.problem import Group, Problem
from wrm_cli.language import digits, say, say_n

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
        tell(*_description(bundle))


def _description(bundle: "Bundle") -> list[str]:
    """What was read, in figures that show up a wrong unit or a lost row."""
    from wrm_cli.views.wording import words

    problem = bundle.problem
    groups = ", ".join(
        f"{digits(len(problem.members(g.name)), ',')} {g.name}" for g in problem.groups
    )
    periods = say(
        "{horizon:,} of {duration}",
        horizon=problem.horizon,
        duration=words.duration(problem.period_minutes),
    )
    if problem.start:
        periods = say("{periods} from {start:%Y-%m-%d %H:%M}", periods=periods, start=problem.start)
    first, last = (words.length(problem, problem.perimeter[index]) for index in (0, -1))
    warnings = words.count(len(bundle.warnings), "warning")
    by_hour = bundle.units == "minutes"
    rows = [
        (say("Files"), ", ".join(dict.fromkeys(re.sub("/.*", "/", n) for n in bundle.named_files))),
        (
            say("Units"),
            say("minutes; BPR and C per hour") if by_hour else say("periods; BPR and C per period"),
        ),
        (say("Resources"), f"{digits(len(problem.resources), ',')} ({groups})"),
    ]
    if problem.province:
        from wrm_cli.views.wording.as_read import province_rows

        rows += province_rows(problem)
    if not problem.province or problem.province.sites:
        perimeter = say("{first} in period 1, {last} at the end", first=first, last=last)
        loss = say("{cost} by the end", cost=words.money(problem, sum(problem.loss)))
        rows += [(say("Periods"), periods), (say("Perimeter"), perimeter), (say("Loss"), loss)]
    rows += _rules(problem)
    width = max(len(label) for label, _ in rows) + 2
    return [
        say("{name} is valid, with {warnings}.", name=bundle.name, warnings=warnings)
        if bundle.warnings
        else say("{name} is valid.", name=bundle.name),
        *((label and f"{label}:").ljust(width) + text for label, text in rows),
    ]


def _rules(problem: Problem) -> Iterator[tuple[str, str]]:
    from wrm_cli.views.wording.words import term

    if not problem.rules.has_days:
        yield say("Rules"), say("paper (one duty each, and a rest only at the limit)")
    else:
        yield (
            say("Rules"),
            say(
                "operational, looking {lookahead_hours:g} h ahead",
                lookahead_hours=problem.lookahead_hours,
            ),
        )
        for group in problem.groups:
            yield "", f"{group.name}: {', '.join(_day(problem, group))}"
        waits = say("confirmed by a report") if problem.confirms else say("assumed from the plan")
        learns = term("on" if problem.learning else "off")
        yield (
            say("Following"),
            say("containment is {waits}; learning is {learns}", waits=waits, learns=learns),
        )
    if problem.slowed:
        yield say("Growth"), say("line slows the fire: only the open part grows")
    if problem.safety_margin:
        percent = problem.safety_margin * 100
        yield say("Margin"), say("for a fire that grows {percent:g}% faster", percent=percent)


def _day(problem: Problem, group: Group) -> Iterator[str]:
    from wrm_cli.bundle.writing.tabulate import hours_text
    from wrm_cli.domain.problem.hours import first_daylight, night_periods, span_periods
    from wrm_cli.views.wording.words import duration

    if group.hours == "daylight":
        sun = first_daylight(problem)
        hours = "{:%H:%M}-{:%H:%M}".format(*sun) if sun else ""
        yield say("daylight ({hours} on the first day)", hours=hours) if hours else say("daylight")
    else:
        yield hours_text(group.hours) if group.hours else say("any hour")
    night, span = night_periods(problem, group), span_periods(problem, group)
    yield (
        say("daily rest {duration}", duration=duration(night * problem.period_minutes))
        if night
        else say("no daily rest")
    )
    if span is not None:
        yield say("span at most {duration}", duration=duration(span * problem.period_minutes))
    if group.max_sorties:
        yield say_n(
            "at most {count} sortie a day", "at most {count} sorties a day", group.max_sorties
        )
    if group.guard:
        yield say(
            "guard of {size} for {duration}",
            size=group.guard.size,
            duration=duration(group.guard.minutes),
        )
