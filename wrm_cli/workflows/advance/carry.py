"""Follows one resource through the periods that were carried out, to its next initial state."""

from dataclasses import replace

from wrm_cli.domain.problem import Problem, Resource, State
from wrm_cli.domain.schedule import Activity, Timeline
from wrm_cli.planning.duties.calendars.timing import opening_state


def carry(problem: Problem, resource: Resource, timeline: Timeline, periods: int) -> State:
    """Its state after `periods`, but for availability, which the caller takes from the bundle.

    The timeline may run on past `periods`, which shows where a resource on its way is bound.
    """
    if periods == 0:
        return resource.state
    tracker = _Tracker(resource, timeline, problem)
    for period in range(1, periods + 1):
        tracker.follow(period)
    return tracker.state(periods)


def shift_availability(state: State, periods: int) -> State:
    until = state.available_until
    return replace(
        state,
        available_from=max(1, state.available_from - periods),
        available_until=None if until is None else max(0, until - periods),
    )


class _Tracker:
    def __init__(self, resource: Resource, timeline: Timeline, problem: Problem) -> None:
        self._resource, self._timeline, self._problem = resource, timeline, problem
        state, self._trip = resource.state, resource.travel_periods
        self._elsewhere = state.on_other_fire
        self._flown, self._rested = opening_state(resource)
        if not resource.rest_periods and (state.on_this_fire or state.on_other_fire):
            self._flown = state.periods_since_rest
        self._rest_due = state.rest_due
        self._to_fire, self._to_base = state.arrival_periods, self._opening_trip()
        self._used, self._off_duty = state.used_today, state.off_duty_periods
        self._paid, self._engaged = state.fixed_cost_paid, state.on_this_fire
        self._outbound = not state.on_this_fire or state.arrival_periods > 0

    def follow(self, period: int) -> None:
        activity = self._timeline.get(period)
        if activity is None:
            self._stand_down()
            return
        if self._rest_due:  # Called back too soon: it is as tired as it may have been.
            self._flown, self._rest_due = self._resource.max_work_periods, 0
        self._elsewhere, self._engaged, self._paid = False, True, True
        self._used, self._off_duty = self._used + 1, 0
        if activity is Activity.REST:
            self._rest(goes_on=self._timeline.get(period + 1) is Activity.REST)
            return
        self._flown, self._rested = self._flown + 1, 0
        if activity is Activity.TRAVEL:
            self._travel(period)
        elif activity is Activity.WORK or not self._to_fire:
            self._to_fire, self._to_base, self._outbound = 0, self._trip, False

    def state(self, period: int) -> State:
        home = self._timeline.get(period) is Activity.TRAVEL and not self._to_base
        if self._engaged and home and max(self._timeline) == period:
            self._release()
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
        )

    def _opening_trip(self) -> int:
        resource, state = self._resource, self._resource.state
        if state.periods_to_base is not None:
            return state.periods_to_base
        if not state.on_this_fire or self._rested:
            return 0
        if not resource.rest_periods:
            return self._trip
        # As in the paper, one whose rest is nearly due is already on its way to it.
        return min(self._trip, max(0, resource.max_work_periods - self._flown))

    def _rest(self, goes_on: bool) -> None:
        needed = self._resource.rest_periods
        self._to_fire, self._to_base, self._outbound = max(self._to_fire, self._trip), 0, True
        if goes_on or self._rested + 1 < needed:
            # A rest that runs longer than it must still counts as one that is under way.
            self._rested = max(0, min(self._rested + 1, needed - 1))
        elif needed:
            self._flown, self._rested = max(0, self._flown - self._resource.max_work_periods), 0

    def _travel(self, period: int) -> None:
        trip, arrives = self._trip, period + 1
        while self._timeline.get(arrives) is Activity.TRAVEL:
            arrives += 1
        goal = self._timeline.get(arrives)
        if goal is Activity.REST:
            # Travel towards a rest also counts towards a longer way to the fire.
            self._to_fire = max(self._to_fire - 1, min(trip, self._to_fire + 1))
            self._to_base = min(trip, arrives - period - 1)
        elif goal is not None or (self._outbound and not self._sent_home()):
            self._to_fire = max(0, self._to_fire - 1)
            away = min(trip, self._to_base + 1) if self._to_fire else trip
            if self._resource.rest_periods:
                # With no time left to work before its rest, it can only be bound for that.
                left = self._resource.max_work_periods - self._flown
                away = min(away, max(0, left, self._to_base - 1))
            self._to_base = away
        elif self._to_base:
            self._to_fire, self._to_base = self._to_fire + 1, self._to_base - 1

    def _sent_home(self) -> bool:
        owed = self._resource.state.periods_to_base or 0
        return self._timeline == dict.fromkeys(range(1, owed + 1), Activity.TRAVEL)

    def _stand_down(self) -> None:
        """A period that is not spent on this fire."""
        resource = self._resource
        if self._elsewhere:
            # Nothing is known of its time there, so it must take a whole rest before it works here.
            if resource.rest_periods:
                self._flown, self._rested = resource.max_work_periods, 0
            return
        if self._engaged:
            self._release()
        self._rest_due, self._off_duty = max(0, self._rest_due - 1), self._off_duty + 1
        night = self._problem.daily_rest_minutes
        if night is not None and self._off_duty * self._problem.period_minutes >= night:
            self._used = 0

    def _release(self) -> None:
        """It rests at its base. A trip there that no plan shows still takes its time."""
        needed = self._resource.rest_periods
        rest = needed - self._rested if needed and self._flown else 0
        self._rest_due, self._used = self._to_base + rest, self._used + self._to_base
        self._to_fire = max(self._trip, self._to_fire)
        self._engaged, self._flown, self._rested, self._to_base = False, 0, 0, 0
        self._outbound = True
