"""A province at a glance: how each fire is expected to end, who is there, and what it lacks."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.shares import End, Prospect, Share, ends_of, shares_of, together
from wrm_cli.domain.problem import Problem, Site
from wrm_cli.domain.problem.position import AtFire, position_of
from wrm_cli.language import say
from wrm_cli.views.wording import words
from wrm_cli.views.wording.dangers import phase_began
from wrm_cli.views.wording.days import length_of
from wrm_cli.views.wording.fire_dangers import notices_by_fire
from wrm_cli.views.wording.places import WorkAt, marks_of

_MOST_GROUPS = 3


class FireRow(NamedTuple):
    name: str
    mark: WorkAt | None
    """None for a fire whose sectors follow it."""
    is_sector: bool
    prospect: Prospect
    alarming: bool
    end: str
    who: str
    lacks: str


def titles(plan: Plan) -> tuple[str, str, str, str]:
    if plan.orders_given is not None:
        return say("Fire"), say("End"), say("Who worked there"), say("Lacked")
    return say("Fire"), say("Expected end"), say("Who is there"), say("Lacks")


def fire_rows(plan: Plan, most_names: int = 2) -> list[list[FireRow]]:
    """Each fire's row and then its sectors'. By priority, with the contained fires last."""
    assert plan.problem.province is not None
    problem, shares, marks = plan.problem, shares_of(plan), marks_of(plan.problem)
    ends, happened = ends_of(problem, plan.totals, plan.whole.totals), plan.orders_given is not None
    notices = {} if happened else notices_by_fire(plan)
    in_danger = {name for name, own in notices.items() if any(n.dangerous for n in own)}

    def row(name: str, sites: Sequence[Site], mark: WorkAt | None) -> FireRow:
        own, end = [shares[s.name] for s in sites], together(ends[s.name] for s in sites)
        alike = (shares[s.name].problem for s in sites if ends[s.name].prospect is end.prospect)
        latest = min(alike, key=lambda one: one.fire.phase_minutes)
        alarming = end.prospect < Prospect.CLOSES or any(s.name in in_danger for s in sites)
        return FireRow(
            *(name, mark, name != sites[0].whole, end.prospect, alarming),
            end_text(latest, end, happened),
            _worked(own, most_names) if happened else _who(problem, sites, own, most_names),
            "; ".join(_lacks(problem, own, end)),
        )

    def block(name: str, sites: list[Site]) -> list[FireRow]:
        rows = [row(site.name, [site], marks[site.name]) for site in sites]
        return rows if [site.name for site in sites] == [name] else [row(name, sites, None), *rows]

    wholes = sorted(plan.problem.province.wholes.items(), key=lambda w: _priority(w[1]))
    blocks = [block(name, sites) for name, sites in wholes]
    return sorted(blocks, key=lambda rows: rows[0].prospect is Prospect.CONTAINED)


def most_urgent(blocks: Sequence[Sequence[FireRow]]) -> list[FireRow]:
    """The fires without their sectors, for where not all of them fit."""
    return sorted((rows[0] for rows in blocks), key=lambda row: (not row.alarming, row.prospect))


def end_text(one: Problem, end: End, happened: bool = False) -> str:
    """Only a report, or what has happened, is called contained."""
    closes, contained = (words.by_end_of(one, period) for period in (end.closes, end.contained))
    match end.prospect:
        case Prospect.OPEN:
            return say("NOT CONTAINED")
        case Prospect.OVERDUE:
            return say("REPORT OVERDUE")
        case Prospect.CONTAINED:
            return say("contained {when}", when=phase_began(one, "at"))
        case Prospect.PROJECTED:
            return say("projected {when}", when=closes)
    if happened:
        return say("contained {when}", when=contained)
    if one.confirms or one.safety_margin:
        return say("to close {when}", when=closes)
    return say("to be contained {when}", when=contained)


def is_there(problem: Problem, resource: str, fire: str) -> bool:
    position = position_of(problem.by_name[resource])
    return isinstance(position, AtFire) and position.fire == fire


def _priority(sites: Sequence[Site]) -> int:
    return min(site.priority for site in sites)


def _worked(shares: Sequence[Share], most: int) -> str:
    names = dict.fromkeys(name for share in shares for name in share.present.timelines)
    return words.listing(list(names), most) or say("nobody")


def _who(problem: Problem, sites: Sequence[Site], shares: Sequence[Share], most: int) -> str:
    names = {site.name for site in sites}
    here = (r for r in problem.resources if r.state.fire in names)
    there = [r.name for r in here if is_there(problem, r.name, r.state.fire)]
    rows = [row for share in shares for row in share.present if row.resource not in there]
    coming = len({row.resource for row in rows})
    if not there and coming:
        first = words.when(problem, min(row.period for row in rows))
        return say("none; {count:,} from {time}", count=coming, time=first)
    listed = words.listing(there, most) or say("nobody")
    return say("{names}; {count:,} to come", names=listed, count=coming) if coming else listed


def _lacks(problem: Problem, shares: Sequence[Share], end: End) -> Iterator[str]:
    if end.missing:
        yield say("{length} of line", length=words.length(problem, end.missing))
    short: dict[int, dict[str, int]] = {}
    for totals in (period for share in shares for period in share.totals.periods):
        for group, missing in totals.missing.items():
            if missing:
                then = short.setdefault(totals.period, {})
                then[group] = then.get(group, 0) + missing
    if not short:
        return
    most = ((g.name, max(then.get(g.name, 0) for then in short.values())) for g in problem.groups)
    groups = words.listing([f"{count} {name}" for name, count in most if count], _MOST_GROUPS)
    if max(short) == len(short):
        yield say("{groups} until {time}", groups=groups, time=words.when(problem, len(short) + 1))
    else:
        yield say("{groups} for {duration}", groups=groups, duration=length_of(problem, len(short)))
