"""The variables of one resource, and the equations that concern it alone."""

from collections.abc import Mapping

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.schedule import Timeline
from wrm_cli.planning.duties.calendars.timelines import lay_out, trip_owed
from wrm_cli.planning.solvers.model import Answer, Model, Terms, Variable, times


class ResourceModel:
    def __init__(self, model: Model, i: int, resource: Resource, problem: Problem) -> None:
        self._problem, m = problem, problem.horizon
        self.resource, self._model, self._m = resource, model, m
        self._periods = periods = range(1, m + 1)
        state, rests = resource.state, resource.rest_periods > 0
        first = m + 1 if state.withdrawn else max(state.available_from, state.rest_due + 1)
        last = m if state.available_until is None else state.available_until
        owed = trip_owed(resource, m)
        self.s = {t: model.variable(f"s_{i}_{t}", int(t >= first)) for t in periods}
        self.e = {t: model.variable(f"e_{i}_{t}", int(t <= last)) for t in periods}
        self.tr = {t: model.variable(f"tr_{i}_{t}", 1) for t in periods}
        self.r = {t: model.variable(f"r_{i}_{t}", int(rests and t > owed)) for t in periods}
        self.er = {t: model.variable(f"er_{i}_{t}", int(rests)) for t in periods}
        self.z = self._sum(self.e, 1, m)
        self.u = {t: self._sum(self.s, 1, t) + self._sum(self.e, 1, t - 1, -1) for t in periods}
        self.w = {t: [*self.u[t], (self.r[t], -1), (self.tr[t], -1)] for t in periods}
        self._start()
        self._travel()
        if rests:
            self._counter()
            self._rest()
        self._duty()

    def cost(self) -> tuple[Terms, float]:
        """Its part of (1), and what it costs if it is not selected."""
        resource = self.resource
        fixed = 0 if resource.state.fixed_cost_paid else resource.fixed_cost
        trip = trip_owed(resource, self._m)
        unused = fixed + resource.period_cost * trip if trip else 0
        usage = times((term for u in self.u.values() for term in u), resource.period_cost)
        return usage + times(self.z, fixed - unused), unused

    def timeline(self, answer: Answer, end: int) -> Timeline:
        start = next((t for t in self._periods if answer.value(self.s[t])), 1)
        works = [t for t in self._periods[:end] if answer.total(self.w[t])]
        rests = [t for t in self._periods if answer.value(self.r[t])]
        return lay_out(self._problem, self.resource, start, works, rests)

    def _start(self) -> None:
        m = self._m
        if self.resource.state.on_this_fire:
            later = self._sum(self.s, 2, m, m + 1)
            self._model.require([(self.s[1], 1), *later, *times(self.z, -m)], "<=", 0)  # (5)
        else:
            self._model.require(self._sum(self.s, 1, m) + times(self.z, -1), "<=", 0)  # (6)

    def _travel(self) -> None:
        a, trp = self.resource.state.arrival_periods, self.resource.travel_periods
        for t in self._periods:
            self._model.require(times(self.w[t], a) + self._sum(self.tr, 1, t, -1), "<=", 0)  # (4)
            home = self._sum(self.tr, t - trp + 1, t)
            self._model.require([*home, (self.e[t], -trp)], ">=", 0)  # (7)

    def _counter(self) -> None:
        state, wp = self.resource.state, self.resource.max_work_periods
        engaged = state.on_this_fire or state.on_other_fire
        flown, _ = self._initial_rest_state()
        if flown >= 2 * wp:
            # One rest cannot make up for two, though (8) would let it at exactly twice WP.
            self._model.require([(self.s[1], 1)], "<=", 0)
        for t in self._periods:
            cr: Terms = []
            for k in range(1, t + 1):
                before = flown if k == 1 else wp * engaged
                cr += [(self.s[k], t + 1 - k + before), (self.e[k], k - t)]
                cr += [(self.r[k], -1), (self.er[k], -wp)]
            self._model.require(cr, ">=", 0)  # (8)
            self._model.require(cr, "<=", wp)

    def _rest(self) -> None:
        rp, trp = self.resource.rest_periods, self.resource.travel_periods
        _, crp = self._initial_rest_state()
        require = self._model.require
        for t in self._periods:
            require([(self.r[t], -1), *self._sum(self.er, t, t + rp - 1)], ">=", 0)  # (9)
            taken = [(self.s[1], crp)] if t < rp else []
            rested = self._sum(self.r, t - rp + 1, t)
            require([*taken, *rested, (self.er[t], -rp)], ">=", 0)  # (10) and (11)
            near = self._sum(self.r, t - trp, t + trp) + self._sum(self.tr, t - trp, t + trp)
            require([*near, (self.r[t], -len(near) // 2)], ">=", 0)  # (12)
        if crp:
            # The rest already taken shortens one rest, and that rest goes on without a break.
            require(self._sum(self.er, 1, rp - 1), "<=", 1)
            for t in range(1, min(rp, self._m + 1)):
                require([*self._sum(self.r, 1, t), (self.er[t], -t)], ">=", 0)

    def _duty(self) -> None:
        resource, require = self.resource, self._model.require
        left = max(0, resource.max_daily_periods - resource.state.used_today)
        require((term for u in self.u.values() for term in u), "<=", left)  # (13)
        span = [(x[t], sign * t) for x, sign in ((self.e, 1), (self.s, -1)) for t in self._periods]
        require(span, ">=", 0)  # (16)
        require(self.z, "==" if resource.required else "<=", 1)  # (17)
        for w in self.w.values():
            require(w, ">=", 0)  # (18)
        require(
            [*(term for w in self.w.values() for term in w), *times(self.z, -1)], ">=", 0
        )  # (19)

    def _initial_rest_state(self) -> tuple[int, int]:
        """CWP - CRP, and the CRP that counts in (11). See the errata in docs/model.md."""
        resource, state = self.resource, self.resource.state
        if not (state.on_this_fire or state.on_other_fire):
            return 0, 0
        flown, wp = state.periods_since_rest - state.rest_taken, resource.max_work_periods
        if state.rest_taken >= resource.rest_periods:
            return max(0, flown - wp), 0
        return flown, 0 if flown < wp else state.rest_taken

    def _sum(self, x: Mapping[int, Variable], first: int, last: int, factor: float = 1) -> Terms:
        return [(x[t], factor) for t in range(max(1, first), min(self._m, last) + 1)]
