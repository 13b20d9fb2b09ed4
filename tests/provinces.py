"""Provinces made in memory."""

from dataclasses import replace

from tests.builders import resource
from wrm_cli.domain.problem import Fire, Group, Problem, Province, Rules, Site, State
from wrm_cli.domain.problem.sites import with_province
from wrm_cli.domain.schedule import Activity, Schedule, routed

_DOES = {"t": Activity.TRAVEL, "W": Activity.WORK, "w": Activity.WAIT}


def unit(name="r", base="home", state=None, **changes):
    """Builds 1 km a period, for 10, with no limit that binds."""
    made = resource(
        name, **{"group": "crew", "max_work_periods": 99, "max_daily_periods": 99} | changes
    )
    return replace(made, base=base, state=state or State())


def site(name, perimeter=2, growth=0, loss=100, periods=12, fire=None, **changes):
    steps = (perimeter, *[growth] * (periods - 1))
    fire = Fire(perimeter_growth=steps, loss=(loss,) * periods, **fire or {})
    return Site(name=name, fire=fire, **changes)


def province(fleet, sites, trips=None, groups=None, **settings):
    """Every trip takes one period, but for those given as {(from, to): periods}."""
    bases = dict.fromkeys(r.base for r in fleet)
    places = [*bases, *(s.name for s in sites)]
    table = {frozenset((a, b)): 1 for a in places for b in places if a != b}
    table |= {frozenset(ends): periods for ends, periods in (trips or {}).items()}
    names = dict.fromkeys(r.group for r in fleet)
    problem = Problem(
        resources=tuple(fleet),
        groups=tuple(
            Group(name=name, **{"minimum": (0,), "maximum": (None,)} | (groups or {}).get(name, {}))
            for name in names
        ),
        fire=Fire(perimeter_growth=(0,), loss=(0,)),
        rules=Rules.OPERATIONAL,
        **{"lookahead_hours": 0} | settings,
    )
    listed = {(*sorted(ends), ""): periods for ends, periods in table.items()}
    return with_province(problem, Province(sites=tuple(sites), bases=bases, trips=listed))


def routes(**rows):
    """From words such as "tA WA tB WB t . tA": an activity and its fire for each period."""
    return Schedule.of(
        {
            name: routed(
                {t: (_DOES[w[0]], w[1:]) for t, w in enumerate(text.split(), 1) if w != "."}
            )
            for name, text in rows.items()
        }
    )
