"""Every calendar of a fleet, and every shift in them, in arrays."""

import numpy as np

from wrm_cli.planning.duties.calendars.timing import Calendar, Timing, calendars_of
from wrm_cli.planning.duties.fleet import Fleet, ints
from wrm_cli.planning.duties.interface import Duty, Ints

_IDLE = Calendar(1, ((1, 0),), ())


class CalendarTable:
    """Each kind's first calendar is its idle one, with a single empty shift."""

    def __init__(self, fleet: Fleet, timings: list[Timing]) -> None:
        self.fleet = fleet
        self.is_interval = np.array([timing.is_interval for timing in timings], dtype=bool)
        self.calendars: list[Calendar] = []
        kinds: list[int] = []
        for index, timing in enumerate(timings):
            calendars = _IDLE, *calendars_of(timing)
            self.calendars += calendars
            kinds += [index] * len(calendars)
        self.calendar_kind = ints(kinds)
        start = ints(calendar.start for calendar in self.calendars)
        trip = ints(timing.trip for timing in timings)[kinds]
        fixed = np.array([kind.fixed_cost for kind in fleet.kinds], dtype=float)[kinds]
        self.calendar_cost = fixed + fleet.period_cost[kinds] * (trip + 1 - start)
        """A duty costs this, plus the period cost times its last period of work."""
        shifts = ints(len(calendar.shifts) for calendar in self.calendars)
        self.shift_calendar = np.repeat(np.arange(len(shifts)), shifts)
        earlier = np.repeat(shifts.cumsum() - shifts, shifts)
        self.shift_number = np.arange(len(earlier), dtype=float) - earlier + 1
        """Within its calendar, from 1."""
        self.shift_kind = self.calendar_kind[self.shift_calendar]
        self.shift_first = ints(a for calendar in self.calendars for a, _ in calendar.shifts)
        self.shift_last = ints(b for calendar in self.calendars for _, b in calendar.shifts)

    def shifts_by(self, periods: int) -> Ints:
        """Those that begin by a period, but for the idle shifts of required resources."""
        barred = self.fleet.required[self.shift_kind] & (self.shift_last == 0)
        return np.flatnonzero((self.shift_first <= periods) & ~barred)

    def duty(self, calendar: int, last: int) -> Duty:
        whole = self.calendars[calendar]
        kind = int(self.calendar_kind[calendar])
        return Duty(kind, whole.start, whole.shifts, whole.rests).until(last)
