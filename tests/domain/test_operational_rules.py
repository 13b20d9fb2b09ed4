"""Each operational rule, with a timeline that just keeps it and one that just breaks it."""

from dataclasses import replace
from datetime import UTC, datetime

import pytest

from tests.builders import fire, resource, schedule
from wrm_cli.domain.problem import Rules
from wrm_cli.domain.rules.check import check

PILOT = {"travel_periods": 1, "arrival_periods": 1, "max_work_periods": 5, "rest_periods": 2}
HERE = {"on_this_fire": True, "arrival_periods": 0}


def checked(row, group=None, **changes):
    """Twelve periods from midnight."""
    start = datetime(2026, 8, 14, tzinfo=UTC)
    member = resource(**PILOT | changes)
    problem = fire(member, perimeter=99, periods=12, rules=Rules.OPERATIONAL, start=start)
    groups = (replace(problem.groups[0], **group or {}),)
    return check(replace(problem, groups=groups), schedule(a=row))


@pytest.mark.parametrize(
    ("rule", "kept", "broken", "changes"),
    [
        # Both trips count towards the five periods.
        ("work_limit", "tWWWt", "tWWWWt", {}),
        # So does the trip home that falls after the forecast and has no row.
        ("work_limit", "........tWWW", ".......tWWWW", {}),
        # And the three periods that it has already flown.
        ("work_limit", "Wt", "WWt", HERE | {"periods_since_rest": 3}),
        # A rest may come early, but is never shorter than two periods.
        ("rest_too_short", "tWt..tWt", "tWt.tWt", {}),
        # One period of a rest is left.
        ("rest_too_short", ".tWt", "tWt", HERE | {"periods_since_rest": 3, "rest_taken": 1}),
        # From another fire it comes at once, or after a trip and a rest.
        ("rest_too_short", "...tWt", "..tWt", {"on_other_fire": True}),
        # The first trip takes A, and the second only TRP.
        ("arrival", "ttWt..tWt", "tWt..tWt", {"arrival_periods": 2}),
        ("trip_home", "tWt", "tW", {}),
        # One that is over its limit may go straight home, but is not dropped where it is.
        ("trip_home", "t", "", HERE | {"periods_since_rest": 9}),
        # Four periods away, it has no time to work, so it may rest on the way.
        ("arrival", "ttt..tWt", "tt..tWt", {"arrival_periods": 4}),
        ("no_work", "tWt", "tt", {}),
        # Time at base is no part of the six periods.
        ("daily_limit", "tWtrrtWt", "tWtrrtWWt", {"max_daily_periods": 6}),
        # Three periods at base end a day of three.
        (
            "daily_limit",
            "tWt...tWt",
            "tWt..tWt",
            {"max_daily_periods": 3, "group": {"daily_rest_minutes": 30}},
        ),
        # Time at base is part of the span of eight.
        ("max_span", "tWt..tWt", "tWt...tWt", {"group": {"max_span_minutes": 80}}),
        # 00:10 to 00:40 is periods 2 to 4, trips included.
        ("hours", ".tWt", "tWt", {"group": {"hours": (10, 40)}}),
        ("hours", ".tWt", ".tWWt", {"group": {"hours": (10, 40)}}),
        ("availability", "tWt", "tWWt", {"available_until": 3}),
        ("horizon", "..........tWt", "..........tWWt", {}),
    ],
)
def test_a_rule_is_kept_at_its_limit_and_broken_past_it(rule, kept, broken, changes):
    assert checked(kept, **changes).violations == ()
    assert {violation.rule for violation in checked(broken, **changes).violations} == {rule}


def test_sorties_are_paid_and_rests_are_not():
    totals = checked("tWtrrtWt", fixed_cost=7).totals
    assert (totals.usage_cost, totals.fixed_cost) == (60, 7)


def test_a_group_has_no_minimum_outside_its_hours():
    assert checked("", {"hours": (10, 40), "minimum": (1,) * 12}).totals.shortfall == 3
