"""What each resource has done since its last daily rest, and the check of a plan joined to that.

A plan is made from the initial state, which sums the history up. This check reads the history
itself, so a state that was carried wrongly cannot lead to an order that breaks a rule.
"""

from collections.abc import Iterator, Mapping
from dataclasses import astuple, dataclass, replace
from functools import cache
from hashlib import sha256

from wrm_cli.domain.problem import Problem, Resource, State
from wrm_cli.domain.problem.hours import night_periods, span_periods
from wrm_cli.domain.rules import rules_of
from wrm_cli.domain.rules.check import Violation
from wrm_cli.domain.schedule import Activity, Schedule, Timeline, fire_in, routed, with_places
from wrm_cli.language import english

_LETTERS = {Activity.WORK: "W", Activity.TRAVEL: "t", Activity.REST: "r", Activity.WAIT: "w"}
_ACTIVITIES = {letter: activity for activity, letter in _LETTERS.items()}


@dataclass(frozen=True, kw_only=True)
class Log:
    origin: State
    """As its first period began."""
    periods: int = 0
    letters: str = ""
    """One for each period, with a dot for off duty. A trip home may run on past `periods`."""
    seal: str | None = None
    """Of the state and limits with which it ended. If they no longer match, someone edited them."""
    fires: tuple[tuple[int, str], ...] = ()
    """In a province, each period from which its rows name another fire, or none."""

    @property
    def timeline(self) -> Timeline:
        rows, changes, fire = {}, dict(self.fires), ""
        for period, letter in enumerate(self.letters, 1):
            fire = changes.get(period, fire)
            if letter != ".":
                rows[period] = _ACTIVITIES[letter], fire
        return routed(rows)

    def then(self, timeline: Timeline) -> Timeline:
        return routed(with_places(self.timeline) | with_places(timeline, self.periods))


Logbook = Mapping[str, Log]


def is_unedited(problem: Problem, resource: Resource, logs: Logbook) -> bool:
    return resource.name in logs and logs[resource.name].seal == _seal(problem, resource)


def extended(
    logs: Logbook, problem: Problem, done: Schedule, periods: int, later: Problem
) -> Logbook:
    """After these periods of `problem`. A log begins anew where its row was edited."""
    kept = {}
    for resource in later.resources:
        log = Log(origin=_always_available(resource.state))
        if before := problem.by_name.get(resource.name):
            unedited = is_unedited(problem, before, logs)
            old = logs[before.name] if unedited else Log(origin=_always_available(before.state))
            rows, end = old.then(done.timeline(before.name)), old.periods + periods
            last, night = max(rows, default=0), night_periods(later, later.group_of(resource))
            slept = night is not None and end - last > night + resource.rest_periods
            if not slept and _limits(problem, before) == _limits(later, resource):
                letters = (_LETTERS[rows[t]] if t in rows else "." for t in range(1, last + 1))
                log = Log(origin=old.origin, periods=end, letters="".join(letters))
                turns = (t for t in range(1, last + 1) if fire_in(rows, t) != fire_in(rows, t - 1))
                log = replace(log, fires=tuple((t, fire_in(rows, t)) for t in turns))
        kept[resource.name] = replace(log, seal=_seal(later, resource))
    return kept


def restarted(problem: Problem, resource: Resource) -> Log:
    """For a state that was set by a report, and so does not follow from the rows before it."""
    return Log(origin=_always_available(resource.state), seal=_seal(problem, resource))


def broken_when_joined(problem: Problem, schedule: Schedule, logs: Logbook) -> Iterator[Violation]:
    """The rules that a plan breaks as the sequel of the logs, by the plan's own periods."""
    any_hour = replace(problem, groups=tuple(replace(g, hours=None) for g in problem.groups))

    last = max((row.period for row in schedule), default=0)

    @cache
    def begun(periods: int) -> Problem:
        """A hold may last beyond the forecast."""
        length = max(problem.horizon, last) if problem.confirms else problem.horizon
        return any_hour.with_fire(perimeter_growth=(0,) * (periods + length))

    for name, timeline in schedule.timelines.items():
        if (log := logs.get(name)) is None:
            continue
        resource, now = problem.by_name[name], log.periods
        known = problem.province.by_name if problem.province else {}
        if {log.origin.fire, *(fire for _, fire in log.fires)} - {"", *known}:
            continue  # Someone has taken one of its fires out of the bundle.
        past = log.timeline
        if clash := [period for period in timeline if now + period in past]:
            yield Violation("one_activity", name, clash[0], english("is still on its way home"))
        then, free = replace(resource, state=log.origin), now + _straight_home(resource, timeline)
        for breach in rules_of(problem).breaches_in_history(begun(now), then, log.then(timeline)):
            if breach.period > free:
                yield Violation(breach.rule, name, breach.period - now, breach.message)


def _straight_home(resource: Resource, timeline: Timeline) -> int:
    """The periods in which it does no more than go home, which no limit can forbid."""
    owed = resource.state.periods_to_base or 0
    rows = with_places(timeline)
    travels = all(rows.get(t) == (Activity.TRAVEL, "") for t in range(1, owed + 1))
    return owed if travels and timeline.get(owed + 1, Activity.REST) is Activity.REST else 0


def _always_available(state: State) -> State:
    return replace(state, available_from=1, available_until=None, withdrawn=False)


def _limits(problem: Problem, resource: Resource) -> tuple[object, ...]:
    group = problem.group_of(resource)
    own = resource.max_work_periods, resource.rest_periods, resource.max_daily_periods
    days = night_periods(problem, group), span_periods(problem, group)
    return problem.rules.value, float(problem.period_minutes), problem.trip(resource), *own, *days


def _seal(problem: Problem, resource: Resource) -> str:
    *values, sorties, fire = astuple(_always_available(resource.state))
    state: list[object] = [None if v is None else int(v) for v in values]
    state += filter(None, (sorties, fire, resource.base))
    return sha256(repr((state, _limits(problem, resource))).encode()).hexdigest()[:12]
