"""Follows one resource through the periods that were carried out, to its next initial state.

All that is remembered from one period to the next is in the State, so it cannot matter where one
step ends and the next begins. A State tells the direction of travel thus: a resource on its way to
the fire owes a whole trip to its base, and one on its way to its base owes less.
"""

from dataclasses import replace

from wrm_cli.domain.problem import Problem, Resource, State
from wrm_cli.domain.schedule import Activity, Timeline


def carry(
    problem: Problem, resource: Resource, timeline: Timeline, periods: int, planned: bool
) -> State:
    if periods == 0:
        return resource.state
    tracker = _Tracker(problem, resource, timeline if planned else None)
    for period in range(1, periods + 1):
        tracker.follow(period, timeline.get(period))
    return tracker.state()


def sent_home(problem: Problem, resource: Resource, timeline: Timeline, periods: int) -> State:
    home = max([periods, *timeline])
    tracker = _Tracker(problem, resource, timeline)
    for period in range(1, home + 1):
        tracker.follow(period, timeline.get(period))
    tracker.dismiss(home - periods)
    return tracker.state()


class _Tracker:
    def __init__(self, problem: Problem, resource: Resource, plan: Timeline | None) -> None:
        self._problem, self._resource, self._plan = problem, resource, plan
        self._last_planned = max(plan or (), default=0)
        state, self._trip = resource.state, resource.travel_periods
        self._stint, self._needed = resource.max_work_periods, resource.rest_periods
        self._engaged, self._elsewhere = state.on_this_fire, state.on_other_fire
        self._flown = self._rested = 0
        if self._engaged or self._elsewhere:
            self._rested = state.rest_taken if self._needed else 0
            self._flown = state.periods_since_rest - self._rested
        self._to_fire, self._to_base = state.arrival_periods, self._opening_trip()
        self._used, self._off_duty = state.used_today, state.off_duty_periods
        self._paid, self._rest_due = state.fixed_cost_paid, state.rest_due

    def follow(self, period: int, activity: Activity | None) -> None:
        if activity is None:
            self._stand_down()
            return
        if self._rest_due and self._needed:  # Back too soon: it is as tired as it may have been.
            self._flown, self._rested = self._stint, max(0, self._needed - self._rest_due)
        outbound = self._is_outbound(period)
        self._elsewhere, self._engaged, self._paid = False, True, True
        self._used, self._off_duty, self._rest_due = self._used + 1, 0, 0
        at_rest_point = not self._to_base or self._to_fire >= self._trip == self._to_base
        if activity is Activity.REST and at_rest_point:
            self._rest(goes_on=(self._plan or {}).get(period + 1) is Activity.REST)
            return
        self._flown, self._rested = self._tiredness() + 1, 0
        if activity is Activity.TRAVEL:
            self._travel(outbound, period)
        elif activity is Activity.WORK or not self._to_fire:
            self._to_fire, self._to_base = 0, self._trip

    def dismiss(self, later: int) -> None:
        """Release it, and go back to `later` periods before its duty ended."""
        if self._engaged:
            self._release()
        self._rest_due += later

    def state(self) -> State:
        return replace(
            self._resource.state,
            on_this_fire=self._engaged,
            on_other_fire=self._elsewhere,
            arrival_periods=self._to_fire,
            periods_since_rest=self._flown + self._rested,
            rest_taken=self._rested,
            used_today=self._used,
            fixed_cost_paid=self._paid,
            periods_to_base=self._to_base if self._engaged else None,
            rest_due=self._rest_due,
            off_duty_periods=self._off_duty if self._used else 0,
            on_its_way=False,
            home_in=0,
        )

    def _opening_trip(self) -> int:
        state = self._resource.state
        if state.periods_to_base is not None:
            return state.periods_to_base
        if not state.on_this_fire or 0 < self._rested < self._needed:
            return 0
        if not self._needed:
            return self._trip
        # As in the paper, one whose rest is nearly due is already on its way to it.
        return min(self._trip, max(0, self._stint - self._tiredness()))

    def _tiredness(self) -> int:
        """The periods flown, less the stint that a whole rest has just made up for."""
        rest_is_over = 0 < self._needed <= self._rested
        return max(0, self._flown - self._stint) if rest_is_over else self._flown

    def _rest(self, goes_on: bool) -> None:
        self._to_fire, self._to_base = max(self._to_fire, self._trip), 0
        if not self._needed:
            return
        if self._rested >= self._needed and self._tiredness() >= self._stint:
            self._flown, self._rested = self._tiredness(), 0
        # A plan may make a rest longer than it must be, and then that rest is not over yet.
        self._rested = min(self._rested + 1, self._needed - goes_on)
        if not self._tiredness():
            self._flown = self._rested = 0

    def _is_outbound(self, period: int) -> bool:
        """Whether travel in this period would lead towards the fire."""
        if self._plan is not None:
            ahead = range(period + 1, self._last_planned + 1)
            return any(self._plan.get(later) is not Activity.TRAVEL for later in ahead)
        if not self._engaged:
            return True
        if self._to_base or not self._trip:
            return self._to_fire > 0 and self._to_base == self._trip
        # More travel straight after a trip to its base is that trip taking longer.
        return not self._flown or self._rested > 0 or self._to_fire != self._trip

    def _travel(self, outbound: bool, period: int) -> None:
        trip, left = self._trip, self._stint - self._flown
        if outbound and (not self._needed or left >= trip):
            self._to_fire, self._to_base = max(0, self._to_fire - 1), trip
            return
        moves = self._to_base > 0
        self._to_base = max(0, self._to_base - 1, left if outbound else 0)
        if outbound or (self._plan is None and self._needed and left <= self._to_base):
            # It is bound for its rest. That travel also counts towards a longer way to the fire.
            self._to_fire = max(self._to_fire - 1, trip)
        elif moves:
            self._to_fire += 1
        if period == self._last_planned:
            self._release()

    def _stand_down(self) -> None:
        """A period that is not spent on this fire."""
        if self._elsewhere:
            # Its time there is unknown, so it is taken to have only the trip to its rest left.
            if self._needed:
                self._flown, self._rested = max(0, self._stint - self._trip), 0
            return
        if self._engaged:
            self._release()
        self._rest_due, self._off_duty = max(0, self._rest_due - 1), self._off_duty + 1
        night = self._problem.daily_rest_minutes
        if night is not None and self._off_duty * self._problem.period_minutes >= night:
            self._used = 0

    def _release(self) -> None:
        """It rests at its base. A trip there that no plan shows still takes its time."""
        taken = self._rested if self._rested < self._needed else 0
        rest = self._needed - taken if self._tiredness() else 0
        self._rest_due, self._used = self._to_base + rest, self._used + self._to_base
        self._to_fire = max(self._trip, self._to_fire)
        self._engaged, self._flown, self._rested, self._to_base = False, 0, 0, 0
