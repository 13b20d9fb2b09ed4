"""Briefings of hand-made plans, so that no view's test depends on a solver."""

import io
import math
from dataclasses import fields, replace
from datetime import datetime

from rich.console import Console

from tests.builders import fire, resource, schedule
from wrm_cli.domain.orders import Changes
from wrm_cli.domain.plans.briefing import Briefing, Past, ShortfallReason, UnusedReason
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.result import ClosestCall, Option, Options, Result, Stop
from wrm_cli.domain.problem import Containment, Rules
from wrm_cli.domain.problem.outlook import continued
from wrm_cli.domain.rules.check import check
from wrm_cli.domain.settings import Settings

START = datetime(2026, 8, 14, 15, 20)
CONFIRMED = {"rules": Rules.OPERATIONAL, "containment": Containment.CONFIRMED, "start": START}
HOSTILE = (
    "</script><b>x",
    "<a href=//x>y</a>",
    "=1+1",
    "[bold red]:fire:",
    "%{x} &lt; $x$",
    "007",
)


def briefing(plan, **changes):
    """A proved result. Fields of the Result and of the Briefing may be given."""
    outer = {f.name: changes.pop(f.name) for f in fields(Briefing) if f.name in changes}
    inner = {
        "settings": Settings(),
        "stop": Stop.PROVED,
        "gap": 0,
        "seconds": 0.25,
        "shortfall_proved": True,
    }
    return Briefing(result=Result(plan=plan, **inner | changes), **{"name": "fire42"} | outer)


def small_plan(**changes):
    """Line 1, 1, 2, 3, 4, 6 against a perimeter of 4.5 growing by 0.2: contained in period 6.

    14 periods on duty at 10 and a fixed cost of 50 make 190, and the fire burns 600.
    The aircraft are short in periods 2-5 and the brigades in 1-2: a shortfall of 6.
    """
    flying = {"travel_periods": 1, "max_work_periods": 3, "rest_periods": 2}
    problem = fire(
        resource("heli", group="aircraft", on_this_fire=True, periods_since_rest=1, **flying),
        resource("plane", group="aircraft", withdrawn=True),
        resource("crew", group="brigade", arrival_periods=1, travel_periods=1, fixed_cost=50),
        resource("spare", group="brigade"),
        perimeter=4.5,
        growth=0.2,
        limits={"aircraft": (1, 2), "brigade": (1, None)},
    )
    return Plan(replace(problem, **changes), schedule(heli="WtrrtWt", crew="twWWWWt"))


def small(**changes):
    reasons = {
        "shortfalls": (
            ShortfallReason("aircraft", 2, 5, 1, True, "all are resting"),
            ShortfallReason("brigade", 1, 1, 1, True, "nobody can arrive yet"),
            ShortfallReason("brigade", 2, 2, 1, False, "a later start costs less"),
        ),
        "unused": (
            UnusedReason("plane", False, "it is withdrawn"),
            UnusedReason("spare", True, "not worth its cost"),
        ),
    }
    return briefing(small_plan(start=START), **reasons | changes)


def uncontained(**changes):
    """3 km of line against 10, by a crew that is home when the forecast ends."""
    crew = resource("crew", travel_periods=1)
    problem = fire(crew, perimeter=10, periods=4, limits={"g": (1, None)})
    proof = {"containment_impossible": True, "closest_call": ClosestCall(3, 7, True)}
    return briefing(Plan(problem, schedule(crew="WWWt")), **proof | changes)


def named(*names, group="g", **changes):
    """Everyone works in period 1, which contains the fire."""
    problem = fire(*(resource(name, group=group) for name in names), perimeter=len(names))
    return briefing(Plan(problem, schedule(**dict.fromkeys(names, "W"))), **changes)


def crowd(size, periods):
    """Three groups that arrive over the first 20 periods and work to the last but one."""
    groups = ("aircraft", "engine", "brigade")
    fleet = [
        resource(f"{groups[n % 3]}{n}", group=groups[n % 3], max_daily_periods=periods)
        for n in range(size)
    ]
    rows = {
        r.name: ("." * (n % 17) + "t" * (1 + n % 4)).ljust(periods - 1, "W") + "t"
        for n, r in enumerate(fleet)
    }
    line = sum(row.count("W") for row in rows.values())
    limits = dict.fromkeys(groups, (4, None))
    problem = fire(*fleet, perimeter=line, periods=periods, limits=limits, start=START)
    return briefing(Plan(problem, schedule(**rows)))


def _hourly(*fleet, **changes):
    """Operational, in periods of an hour from 15:00, with a daily rest of 10."""
    rules = {"rules": Rules.OPERATIONAL, "period_minutes": 60, "daily_rest_minutes": 600}
    return fire(*fleet, **rules | {"start": START.replace(minute=0)} | changes)


def two_days(**changes):
    """Two crews take turns until 14:00 tomorrow, when the forecast ends with one still out.

    The helicopter flies twice before its hours end at 21:00. 21 + 2 km of line contain the fire.
    """
    crew = {"group": "crew", "travel_periods": 1, "max_daily_periods": 12}
    flying = {"travel_periods": 1, "max_work_periods": 3, "rest_periods": 1}
    problem = _hourly(
        resource("heli", group="air", on_this_fire=True, periods_since_rest=1, **flying),
        resource("day", on_this_fire=True, used_today=3, **crew),
        resource("night", arrival_periods=1, **crew),
        resource("spare", used_today=2, **crew),
        perimeter=23,
        periods=23,
        limits={"air": (1, None), "crew": (1, None)},
    )
    air, crews = problem.groups
    problem = replace(problem, groups=(replace(air, hours=(480, 1260)), crews), **changes)
    rows = {
        "heli": "Wt.tWt",
        "day": "WWWWWWWWt" + "." * 10 + "tWWWt",
        "night": "." * 7 + "t" + "W" * 10 + "t",
    }
    return briefing(Plan(problem, schedule(**rows)))


def projected(**changes):
    """4 km against 7 in the forecast. On 0.25 km more an hour, it is contained in period 8."""
    crew = {"travel_periods": 1, "max_daily_periods": 7}
    fleet = resource("first", on_this_fire=True, **crew), resource("relief", **crew)
    problem = _hourly(*fleet, perimeter=7, periods=4, limits={"g": (1, None)})
    rows = schedule(first="WWWWWWt", relief="......WWt")
    plan = Plan(problem, rows.until(4), Plan(continued(problem, [0.25] * 20, [50] * 20), rows))
    ending = {"stop": Stop.PROJECTED, "gap": math.inf, "containment_impossible": True}
    return briefing(plan, **ending | changes)


def past(**changes):
    defaults = {
        "steps": 1,
        "minutes": 30,
        "resource_cost": 100,
        "fire_cost": 900,
        "line_built": 2,
        "shortfall": 0,
        "contained": False,
        "changes": Changes((), ()),
        "expected_cost": 1700,
    }
    return Past(**defaults | changes)


def over():
    """A fire that earlier steps have contained."""
    plan = Plan(fire(resource(), perimeter=0, loss=0), schedule())
    return briefing(plan, past=past(contained=True))


def options(**changes):
    """Two resources contain it in period 1 for 610; the cheap one alone in period 2 for 220."""
    problem = fire(resource("a"), resource("b", period_cost=500), perimeter=2)
    fast = Option(1, Plan(problem, schedule(a="W", b="W")), False, 0.02)
    slow = Option(2, Plan(problem, schedule(a="WW")), True, 0)
    defaults = {"options": (fast, slow), "best_period": 2, "best_proved": True, "undecided": ()}
    return Options(seconds=1, **defaults | changes)


def broken():
    """The small plan's problem, and the check of a schedule that lacks a trip home."""
    problem = small_plan().problem
    return problem, check(problem, schedule(heli="WtrrtW", crew="twWWWWt"))


def printed(show, *arguments, width=80, height=200, encoding="utf-8"):
    """What a view prints to a pipe."""
    stream = io.TextIOWrapper(io.BytesIO(), encoding=encoding)
    show(Console(file=stream, width=width, height=height, force_terminal=False), *arguments)
    stream.flush()
    return stream.buffer.getvalue().decode(encoding)


def flat(text):
    """Without the wrapping and the alignment."""
    return " ".join(text.split())
