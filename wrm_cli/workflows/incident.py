"""A fire as it stands: its bundle and its history. Every front end opens one with `open_fire`."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from wrm_cli.bundle import Bundle, read_bundle
from wrm_cli.domain.errors import Finding, InputError, WrmError, refusal
from wrm_cli.domain.plans.logbook import Logbook, broken_when_joined, extended, is_unedited
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem import Phase, Problem, Resource, Rules
from wrm_cli.domain.problem.outlook import as_one, corrected
from wrm_cli.domain.problem.position import start_of
from wrm_cli.domain.problem.sites import fires_of, with_fires
from wrm_cli.domain.rules import rules_of
from wrm_cli.domain.schedule import Schedule
from wrm_cli.workflows.history import (
    FireStep,
    Step,
    fire_digest,
    problem_digest,
    read_history,
    read_past,
)
from wrm_cli.workflows.store import COMMITTED, settle


@dataclass(frozen=True)
class Incident(Bundle):
    past: Step | None = field(default=None, repr=False)
    """The latest step, which sums up all before it."""
    fire: str = field(default="", repr=False)
    """If it is only one fire of a province, as `at` gives it."""
    sectors: tuple[str, ...] = field(default=(), repr=False)

    def at(self, name: str) -> "Incident":
        """One fire or sector of a province, as if it had the bundle and its history to itself."""
        assert self.problem.province is not None
        parts = self.problem.province.wholes.get(name, ())
        sectors = tuple(site.name for site in parts if site.part_of)
        past = self.past and self.past.at(name, sectors)
        price = (past and past.course.price) or self.loss_per_hectare
        problem = as_one(self.problem, sectors or [name])
        return replace(
            self, problem=problem, past=past, fire=name, sectors=sectors, loss_per_hectare=price
        )

    @property
    def steps(self) -> list[Step]:
        """Oldest first."""
        steps = read_history(self.path)
        own = (step.at(self.fire, self.sectors) for step in steps)
        return list(filter(None, own)) if self.fire else steps

    @property
    def contained(self) -> bool:
        """And nobody has given it a new perimeter since. A province is, if no fire burns."""
        if self.problem.province:
            return self.problem.fire.phase is Phase.CONTAINED
        return bool(self.past and self.past.contained and not any(self.problem.perimeter_growth))

    @property
    def over(self) -> bool:
        """It is contained, any guard has ended, and nobody is left to send home."""
        problem = self.problem
        if problem.fire.phase is not Phase.CONTAINED:
            return self.contained
        away = any(start_of(resource).trip_owed for resource in problem.resources)
        fires = fires_of(problem).values() if problem.province else [problem]
        return not (away or any(one.longest_guard for one in fires))

    @property
    def ended(self) -> bool:
        """It is over, and is not just a province that has had no fire."""
        return self.over and self.past is not None

    @property
    def has_news(self) -> bool:
        """Whether anything was reported or edited that the standing orders did not reckon with."""
        return not (self.past and self.past.expected == problem_digest(self.problem))

    @cached_property
    def to_plan(self) -> Problem:
        """A fire that is over needs nobody."""
        problem = self.present[0]
        groups = tuple(replace(g, minimum=(0,) * problem.horizon) for g in problem.groups)
        return replace(problem, groups=groups) if self.over and not problem.province else problem

    @cached_property
    def present(self) -> tuple[Problem, Logbook]:
        """The problem and the logs. After containment, a later start is time spent at base."""
        problem, past = self.problem, self.past
        if past is None:
            return problem, {}
        problem, logs = (problem, past.logs) if past.logs is not None else _migrated(self, past)
        if not (self.over and past.start and problem.start):
            return problem, logs
        elapsed = (problem.start.timestamp() - past.start.timestamp()) / 60
        idle = max(0, int(elapsed / problem.period_minutes) - past.periods)

        def rested(resource: Resource) -> Resource:
            if not is_unedited(problem, resource, logs):
                return resource
            state = rules_of(problem).carry(problem, resource, {}, idle, True)
            return replace(resource, state=state)

        later = replace(problem, resources=tuple(map(rested, problem.resources)))
        return later, extended(logs, problem, Schedule(), idle, later) if idle else logs

    @property
    def standing(self) -> Schedule | None:
        """The rest of the plan that the latest step carried out."""
        if self.past is None:
            return None
        standing, fires = self.past.standing, fires_of(self.problem)
        astray = {at.resource for at in standing.places if at.fire not in fires}
        return standing.only(self.problem.by_name.keys() - astray)

    def under(self, rules: Rules | str | None) -> Problem:
        """The problem to plan under these rules. Raises InputError if it cannot have them."""
        rules = Rules(rules or self.problem.rules)
        self.warnings_under(rules)
        return replace(self.to_plan, rules=rules)

    def as_planned(self, rules: Rules | str | None) -> Problem:
        """The same with its forecast corrected, which is what a plan's totals are counted on."""
        return corrected(self.under(rules))

    def check_joined(self, plan: Plan) -> Iterator[Finding]:
        """Refuses a plan that the history forbids, or only warns if the state was edited."""
        problem, logs = plan.whole.problem, self.present[1]
        for violation in broken_when_joined(problem, plan.ordered, logs):
            name = violation.resource
            if is_unedited(problem, problem.by_name[name], logs):
                raise WrmError(Finding("broken_when_joined", violation=str(violation), name=name))
            yield Finding("broken_since_edit", self.path, violation=str(violation), name=name)


def open_fire(path: Path, period_minutes: float | None = None, repair: bool = True) -> Incident:
    """Read a bundle and its history, never half of an old one and half of a new one."""
    if repair:
        settle(path)
    elif (path / COMMITTED).is_dir():
        raise refusal("write_cut_short", path)
    return with_history(read_bundle(path, period_minutes=period_minutes))


def with_history(bundle: Bundle) -> Incident:
    if isinstance(bundle, Incident):
        return bundle
    if (past := read_past(bundle.path)) is None:
        return Incident(**vars(bundle))
    if bundle.problem.province:
        fires = fires_of(bundle.problem).items()
        known = {name: (one, past.fires[name]) for name, one in fires if name in past.fires}
        problem = with_fires(bundle.problem, {name: _resumed(*two) for name, two in known.items()})
        edited = {name for name, one in fires if name not in known or _is_rewritten(*known[name])}
    else:
        problem = _resumed(bundle.problem, past)
        edited = {""} if _is_rewritten(problem, past) else set()
    # What is left of a forecast may rise throughout, or be little or nothing. Cron would mail
    # that at every step.
    usual = "running_totals", "no_perimeter", "line_dwarfs_perimeter"
    warnings = tuple(
        warning
        for warning in bundle.warnings
        if warning.code not in usual or any(name in (warning.file or "") for name in edited)
    )
    return replace(Incident(**vars(bundle)), problem=problem, warnings=warnings, past=past)


def _is_rewritten(problem: Problem, past: FireStep) -> bool:
    return past.fire_digest != fire_digest(problem)


def _resumed(problem: Problem, past: FireStep) -> Problem:
    """Whoever rewrote the fire table has said how the fire stands."""
    problem = past.course.onto(problem, past.so_far.line_built)
    if _is_rewritten(problem, past):
        return problem.with_fire(phase=Phase.BURNING, phase_minutes=0)
    return problem


def _migrated(bundle: Bundle, past: Step) -> tuple[Problem, Logbook]:
    """Formats 1 and 2 have no logs, and after containment they credit rest not yet taken."""
    problem = bundle.problem
    with suppress(InputError):
        before = read_bundle(bundle.path / past.folder / "inputs", problem.period_minutes).problem

        def as_tired(resource: Resource) -> Resource:
            if not past.contained or resource.name not in before.by_name:
                return resource
            rows, then = past.carried_out.timeline(resource.name), before.by_name[resource.name]
            real = rules_of(before).sent_home(before, then, rows, past.periods)
            due = max(real.rest_due, resource.state.rest_due) if rows else resource.state.rest_due
            return replace(resource, state=replace(resource.state, rest_due=due))

        problem = replace(problem, resources=tuple(map(as_tired, problem.resources)))
        logs = extended({}, before, past.carried_out, past.periods, problem)
        # It is not known what was edited since, so only a contained fire's logs are binding.
        unsealed = {name: replace(log, seal=None) for name, log in logs.items()}
        return problem, logs if past.contained else unsealed
    return problem, {}
