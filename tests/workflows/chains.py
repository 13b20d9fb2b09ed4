"""Chains of solve and advance, and an audit of their history that shares no code with wrm."""

from collections import defaultdict

from wrm_cli.bundle import bundle_files
from wrm_cli.bundle.csv_text import csv_bytes


def write(folder, problem):
    folder.mkdir(parents=True)
    for name, content in bundle_files(problem).items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def report(folder, happened):
    """A schedule as a file for --actual."""
    path = folder / "happened.csv"
    path.write_bytes(csv_bytes(("resource", "period", "activity"), happened))
    return path


def joined(steps):
    """Each resource's activity by period of the whole fire."""
    timelines, offset = defaultdict(dict), 0
    for step in steps:
        for name, period, activity in step.carried_out:
            assert offset + period not in timelines[name]
            timelines[name][offset + period] = activity.value
        offset += step.periods
    return timelines


def audit(resource, timeline):
    """Replay one resource that starts free or on this fire, within its limit."""
    state, trip, rest = resource.state, resource.travel_periods, resource.rest_periods
    flown = state.periods_since_rest - state.rest_taken if state.on_this_fire else 0
    idle = state.rest_taken if state.on_this_fire else 0
    way_out, way_home = state.arrival_periods, 0
    assert state.used_today + len(timeline) <= resource.max_daily_periods or not timeline
    for period in range(1, max(timeline, default=0) + 2):
        activity = timeline.get(period)
        if activity in (None, "rest"):
            assert way_home == 0, f"{resource.name} skips its trip before period {period}"
            idle += 1
            if activity == "rest" or period - 1 in timeline:
                way_out = max(way_out, trip)
            continue
        flown, idle = (0 if idle >= rest else flown) + 1, 0
        assert not rest or flown <= resource.max_work_periods, f"{resource.name} flies too long"
        if activity == "travel":
            way_out, way_home = max(0, way_out - 1), max(0, way_home - 1)
        elif activity == "work":
            assert way_out == 0, f"{resource.name} works in period {period} before it arrives"
            way_home = trip


def whole_cost(problem, timelines, burning):
    fleet = (problem.by_name[name] for name in timelines)
    paid = sum(r.fixed_cost + r.period_cost * len(timelines[r.name]) for r in fleet)
    return paid + sum(problem.loss[:burning])
