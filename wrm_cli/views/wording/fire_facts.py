"""The facts of each fire and sector of a province, which would mislead as sums."""

from collections import defaultdict
from collections.abc import Iterator

from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.shares import Share, shares_of
from wrm_cli.domain.plans.shifts import intended
from wrm_cli.domain.problem import Phase
from wrm_cli.domain.schedule import fire_in
from wrm_cli.language import say
from wrm_cli.views.wording import facts, words
from wrm_cli.views.wording.catalogue import COMMAND, Wording
from wrm_cli.views.wording.facts import Fact
from wrm_cli.views.wording.fire_dangers import notices_by_fire
from wrm_cli.views.wording.fire_rows import is_there
from wrm_cli.views.wording.margin import percent
from wrm_cli.views.wording.phases import guard_lines
from wrm_cli.views.wording.projection import assumption, projected_outcome

_NOTES = ("unattended", "holds_run_out", "kept_back")
"""The other notices stand beside the verdict, or follow from who is coming."""


def fire_facts(plan: Plan, name: str, wording: Wording = COMMAND, most: int = 1000) -> list[Fact]:
    """`most` is how many names a list may have. A fire that is over has none."""
    share, happened = shares_of(plan)[name], plan.orders_given is not None
    one, found = share.problem, []
    if not happened:
        found += [Fact(label, words.listing(names, most)) for label, names in _crews(plan, name)]
        mild = (notice.finding for notice in notices_by_fire(plan)[name] if not notice.dangerous)
        found += [Fact(say("Note"), wording.message(f)) for f in mild if f.code in _NOTES]
    if one.fire.phase is Phase.BURNING:
        found += [Fact(say("Line"), _line(share, happened)), *_projected(share)]
    elif one.fire.phase is Phase.CONTAINED and one.longest_guard:
        found.append(Fact(*next(guard_lines(share))))
    if share.totals.total_cost:
        found.append(Fact(say("Cost"), facts.cost_parts(one, share.totals)))
    return found


def _crews(plan: Plan, fire: str) -> Iterator[tuple[str, list[str]]]:
    problem, present = plan.problem, shares_of(plan)[fire].present
    kinds: dict[int, list[str]] = defaultdict(list)
    for resource in problem.resources:
        name, periods = resource.name, present.timeline(resource.name)
        if is_there(problem, name, fire):
            kinds[0 if 1 in periods else 1].append(name)
        elif periods:
            bound = fire_in(intended(plan).timeline(name), 1) == fire
            kinds[2 if bound else 3].append(f"{name} ({words.when(problem, min(periods))})")
    labels = say("There"), say("Leaving"), say("Coming"), say("Later")
    return ((labels[kind], kinds[kind]) for kind in sorted(kinds))


def _line(share: Share, happened: bool) -> str:
    one, totals = share.problem, share.totals
    line = say(
        "{built} for a perimeter of {perimeter}",
        built=words.length(one, totals.line_built),
        perimeter=words.length(one, totals.perimeter),
    )
    if happened or (margin := share.margin) is None or not totals.containment_period:
        return line
    if margin > 10:
        return say("{line}; it hardly grows before the line closes", line=line)
    # Rounded down, because a margin is a promise.
    if not (tenths := int(round(margin * 1000, 6))):
        return say("{line}; no margin for faster growth", line=line)
    return say(
        "{line}; closes {when} if it grows up to {percent} faster",
        line=line,
        when=words.by_end_of(one, totals.containment_period),
        percent=percent(tenths / 1000),
    )


def _projected(share: Share) -> Iterator[Fact]:
    if ahead := share.projection:
        outcome = projected_outcome(ahead)
        if closes := ahead.totals.line_closes:
            outcome = say("the line closes {when}", when=words.by_end_of(ahead.problem, closes))
        text = say(
            "{outcome}, on assumed {assumption}",
            outcome=outcome,
            assumption=assumption(share, ahead),
        )
        yield Fact(say("Projected"), text)
