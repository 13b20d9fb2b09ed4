"""Elapsed time on a wall clock that changes to and from summer time.

A time with no offset is the machine's local time, and one with an offset keeps it. In the hour
that repeats in autumn, local time needs its offset too, and loses it again once that hour is over.
"""

from datetime import datetime


def after(start: datetime, minutes: float) -> datetime:
    """What the clock of `start` shows when that much time has really passed."""
    moment = datetime.fromtimestamp(start.timestamp() + minutes * 60, wall_clock(start).tzinfo)
    return moment.astimezone() if moment.tzinfo is None and is_repeated(moment) else moment


def wall_clock(moment: datetime) -> datetime:
    """Without an offset that only tells the two passes of an hour apart. `fold` then does that."""
    return datetime.fromtimestamp(moment.timestamp()) if is_repeated(moment) else moment


def is_repeated(moment: datetime) -> bool:
    """Whether this is a local time that the machine's clock shows twice."""
    if moment.tzinfo is not None and moment.utcoffset() != moment.astimezone().utcoffset():
        return False
    first, second = (moment.replace(tzinfo=None, fold=fold).timestamp() for fold in (0, 1))
    return first < second
