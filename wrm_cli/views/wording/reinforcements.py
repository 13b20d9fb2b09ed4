"""What more would contain a fire, in the words of every view."""

from collections.abc import Iterator

from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.reinforcements import MOST, Reinforcement, left_burning, reinforcements
from wrm_cli.language import say
from wrm_cli.views.wording import words


def reinforcement_lines(plan: Plan) -> Iterator[str]:
    """A sentence for each way to contain each fire."""
    for fire in left_burning(plan):
        ways = [_way(plan, one) for one in reinforcements(plan) if one.fire == fire] or [
            say("Up to {most} more of one group would not close the line in time.", most=MOST)
        ]
        yield from (say("{fire}: {way}", fire=fire, way=way) if fire else way for way in ways)


def _way(plan: Plan, one: Reinforcement) -> str:
    clock = words.clock(plan.problem, one.arrive_by)
    way = say(
        "{count} more of {group}, like {like} and at work by {when}, would contain it in period"
        " {period}.",
        count=one.count,
        group=one.group,
        like=one.like,
        when=clock or say("period {period}", period=one.arrive_by),
        period=one.containment_period,
    )
    if one.maximum is None:
        return way
    limit = say("The group's maximum stands in the way: it must be {most}.", most=one.maximum)
    return f"{way} {limit}"
