"""From the periods that a resource works and is at base to its whole timeline."""

from collections.abc import Collection, Iterable, Iterator

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.problem.position import start_of
from wrm_cli.domain.schedule import Activity, Timeline


def lay_out(
    problem: Problem, resource: Resource, start: int, works: Collection[int], rests: Iterable[int]
) -> Timeline:
    """Each sortie is cut down to its work. One with none stays only if it brings it nearer."""
    begins, trip = start_of(resource), problem.trip(resource)
    owed = begins.trip_owed
    timeline = dict.fromkeys(range(1, owed + 1), Activity.TRAVEL)
    if not works:
        return timeline
    worked, goes_on = set(works), begins.may_go_on and start == 1
    distance = begins.to_fire if goes_on else begins.from_base
    last = max(works)
    for sortie in _sorties(start, last + trip, {t for t in rests if t < last}):
        own, pinned = [t for t in sortie if t in worked], begins.away and sortie[0] == 1
        if own:
            first = sortie[0] if pinned and goes_on else own[0] - distance
            sortie, stay = range(first, own[-1] + trip + 1), range(first + distance, own[-1] + 1)
        elif distance > trip and not (pinned and len(sortie) == owed):
            stay = sortie[distance : len(sortie) - trip]
        else:
            distance = max(trip, distance - owed) if pinned else distance
            continue
        timeline |= dict.fromkeys(sortie, Activity.TRAVEL) | dict.fromkeys(stay, Activity.WAIT)
        timeline |= dict.fromkeys(own, Activity.WORK)
        distance = trip if stay else max(trip, distance - len(sortie))
    return timeline


def _sorties(first: int, last: int, rests: set[int]) -> Iterator[range]:
    for end in sorted({*rests, last + 1}):
        if first < end:
            yield range(first, end)
        first = end + 1
