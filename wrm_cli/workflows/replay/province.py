"""The field of a province in a replay. It reports each fire as it begins and as it is contained."""

from collections.abc import Mapping
from dataclasses import replace
from math import fsum

from wrm_cli.domain.orders import Command, Order
from wrm_cli.domain.plans.orders import orders_of
from wrm_cli.domain.plans.plan import BrokenPlanError, Plan
from wrm_cli.domain.plans.replay import Routine
from wrm_cli.domain.problem import Fire, Phase, Problem
from wrm_cli.domain.problem.outlook import assumed, window
from wrm_cli.domain.problem.sites import each_fire, fires_of, with_fires, with_province
from wrm_cli.domain.rules.by_fire import work_by_fire
from wrm_cli.domain.rules.call_off import call_off
from wrm_cli.domain.rules.totals import Totals, add_up
from wrm_cli.domain.schedule import Schedule
from wrm_cli.workflows.advance import Report, Source, take_step
from wrm_cli.workflows.advance.province import with_new_fire
from wrm_cli.workflows.course import Course
from wrm_cli.workflows.history import Step, Tally
from wrm_cli.workflows.replay.lookout import Lookout


def as_replayed(province: Problem) -> Problem:
    """With no guards, tables that end together, and no work at a fire before it begins."""

    def real(one: Problem) -> Problem:
        if one.fire.phase is Phase.CONTAINED:
            return one
        one, before = assumed(one, province.horizon), one.ignition - 1
        groups = (
            replace(
                g,
                minimum=(0,) * before + g.minimum[before:],
                maximum=(0,) * before + g.maximum[before:],
            )
            for g in one.groups
        )
        return replace(one, groups=tuple(groups)).with_fire(phase=Phase.BURNING, pace=1)

    unguarded = tuple(replace(group, guard=None) for group in province.groups)
    return each_fire(replace(province, groups=unguarded), real)


class ProvinceField:
    def __init__(self, real: Problem, routine: Routine, forecasts: Mapping[str, Fire]) -> None:
        self._real, self._every, self._done = real, routine.every, Schedule()
        self._delays = {name: one.ignition - 1 for name, one in fires_of(real).items()}
        """The periods before each fire is reported. Its lookout counts from then."""
        self._lookouts = {
            name: Lookout(window(one, delay, one.horizon - delay), routine, forecasts.get(name))
            for (name, one), delay in zip(
                fires_of(real).items(), self._delays.values(), strict=True
            )
        }
        self._lost: dict[str, float] = {}

    def first_forecast(self) -> Problem:
        return self._with_reported(self._real, 0)

    def follow(
        self, known: Problem, plan: Plan, past: Step | None, done: int
    ) -> tuple[Problem, Step]:
        """Carry a plan out until the next is due, or a fire begins, or a line closes."""
        fires, orders = fires_of(known), plan.ordered
        burning = [name for name, one in fires.items() if one.fire.phase is not Phase.CONTAINED]
        ends = [self._real.horizon, *(delay for delay in self._delays.values() if delay > done)]
        end = min([*ends, done + self._every] if burning else ends)
        totals = self._totals(burning, orders.until(end - done), done)
        closes = {n: self._delays[n] + t.line_closes for n, t in totals.items() if t.line_closes}
        if (first := min(closes.values(), default=end)) < end:
            end, totals = first, self._totals(burning, orders.until(first - done), done)
        reports = {}
        for name, own in totals.items():
            age = end - self._delays[name]
            self._lost[name] = own.periods[age - 1].fire_cost
            is_closed = closes.get(name, end + 1) <= end
            contained = Report(contained=True, line=own.line_built)
            reports[name] = contained if is_closed else self._lookouts[name].report(age, own)
        source = Source(problem=known, schedule=orders, orders=orders, given=orders_of(plan))
        stepped = take_step(known, source, end - done, past, Report(fires=reports))
        later, step = self._with_reported(stepped.problem, end), stepped.step
        if step.violations:
            raise BrokenPlanError(step.violations)
        self._done = self._with(step.carried_out, done)
        for name in [name for name in fires_of(later) if name not in fires]:
            step = with_new_fire(step, later, name, Course(), Tally())
        return later, replace(
            step, so_far=replace(step.so_far, fire_cost=fsum(self._lost.values()))
        )

    def is_over(self, past: Step) -> bool:
        return past.contained and len(past.fires) == len(self._delays)

    def ending(
        self, known: Problem, orders: list[Order], done: int
    ) -> tuple[Schedule, list[Order]]:
        """All that was carried out and, if no fire is left, the releases of those still out."""
        if known.fire.phase is not Phase.CONTAINED:
            return self._done, []
        out = (r for r in known.resources if r.state.fire)
        last = [Order(done + 1, r.name, Command.RELEASE, fire=r.state.fire) for r in out]
        return self._with(call_off(known, Schedule(), 0), done), last

    def _with(self, sequel: Schedule, done: int) -> Schedule:
        later = sequel.after(-done)
        return Schedule.from_rows([*self._done, *later], [*self._done.places, *later.places])

    def _totals(self, fires: list[str], sequel: Schedule, done: int) -> dict[str, Totals]:
        work = work_by_fire(self._with(sequel, done))
        return {n: add_up(self._lookouts[n].real, work[n].after(self._delays[n])) for n in fires}

    def _with_reported(self, known: Problem, done: int) -> Problem:
        """With the fires that begin after these periods."""
        assert known.province is not None
        assert self._real.province is not None
        new = [site for site in self._real.province.sites if self._delays[site.name] == done]
        sites = *(known.province.sites if done else ()), *new
        wider = with_province(known, replace(known.province, sites=sites))
        return with_fires(wider, {s.name: self._lookouts[s.name].forecast(0) for s in new})
