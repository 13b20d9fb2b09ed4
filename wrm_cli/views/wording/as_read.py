"""A province as it was read, in figures that show up a wrong place, speed or unit."""

from collections.abc import Iterator

from wrm_cli.domain.problem import Phase, Problem, Site
from wrm_cli.domain.problem.province import HOME, Point
from wrm_cli.domain.problem.trips import travel
from wrm_cli.language import digits, say
from wrm_cli.views.wording import words


def province_rows(problem: Problem) -> Iterator[tuple[str, str]]:
    """Each is a label, or none if it carries on the one above, and its text."""
    province = problem.province
    assert province is not None
    yield (
        say("Bases"),
        f"{digits(len(province.bases), ',')} ({words.listing(list(province.bases), 5)})",
    )
    if points := [(name, point) for name, point in province.bases.items() if point]:
        yield "", _whereabouts(*points[0])
    yield say("Fires"), digits(len(province.wholes), ",") if province.sites else say("none")
    ranked = len({site.priority for site in province.sites}) > 1
    yield from (("", _site(problem, site, ranked)) for site in province.sites)
    label = say("Trips out")
    for group in problem.groups if province.sites else ():
        kinds = {(r.base, r.speed, r.turnout_minutes): r for r in problem.members(group.name)}
        trips = [
            travel(problem, r, HOME, fire) for r in kinds.values() for fire in province.by_name
        ]
        if trips:
            least, most = (words.duration(f(trips) * problem.period_minutes) for f in (min, max))
            yield label, say("{group}: {least} to {most}", group=group.name, least=least, most=most)
            label = ""


def _whereabouts(name: str, point: Point) -> str:
    """In words, since nothing else shows that every latitude and longitude is swapped."""
    return say(
        "{name} is at {latitude:.1f} degrees {north}, {longitude:.1f} {east}",
        name=name,
        latitude=abs(point.latitude),
        north=say("north") if point.latitude >= 0 else say("south"),
        longitude=abs(point.longitude),
        east=say("east") if point.longitude >= 0 else say("west"),
    )


def _site(problem: Problem, site: Site, ranked: bool) -> str:
    fire = site.fire
    parts = [
        say("contained")
        if fire.phase is Phase.CONTAINED
        else say(
            "{first} in period {begins}, {last} in {ends}",
            first=words.length(problem, fire.perimeter[fire.ignition - 1]),
            begins=fire.ignition,
            last=words.length(problem, fire.perimeter[-1]),
            ends=len(fire.perimeter),
        )
    ]
    if site.part_of:
        parts.append(say("part of {fire}", fire=site.part_of))
    if ranked:
        parts.append(say("priority {priority}", priority=site.priority))
    return f"{site.name}: {'; '.join(parts)}"
