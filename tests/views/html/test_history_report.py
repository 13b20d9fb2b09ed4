import json
import re
from datetime import datetime

from tests.builders import fire, resource, schedule
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.told import Told
from wrm_cli.domain.problem import Phase, Rules
from wrm_cli.domain.rules.check import Violation
from wrm_cli.views.html.history_axis import Axis, Stage
from wrm_cli.views.html.history_report import history_html

NOON = datetime(2026, 8, 14, 12)


def stage(row, periods, start=NOON, length=10, **changes):
    plain = Stage(
        start, periods, periods * length, schedule(a=row), "plan", (), False, False, False, 1, 10, 0
    )
    return plain._replace(**changes)


def bars(html):
    """Of the first chart: each bar's label, where it begins in periods, and its length."""
    chart = json.loads(re.search(r'"application/json">(.*?)</script>', html)[1])
    return [
        (text.removeprefix("a<br>"), base - 0.5, length)
        for trace in chart["data"]
        for text, base, length in zip(trace["hovertext"], trace["base"], trace["x"], strict=True)
    ]


def test_each_step_keeps_its_own_times_when_the_start_is_changed():
    again = fire(resource(), start=datetime(2026, 8, 20, 9))
    stages = [stage("WWt", 2, contained=True)]
    html = history_html(stages, again, Plan(again, schedule(a="WWW")))
    assert "<td>14 Aug 12:00</td><td>14 Aug 12:20</td>" in html
    assert bars(html) == [
        ("work: 14 Aug 12:00 to 14 Aug 12:20", 0, 2),
        ("work: 20 Aug 09:00 to 20 Aug 09:30", 4, 3),
        ("travel: 14 Aug 12:20 to 14 Aug 12:30", 2, 1),
    ]


def test_a_step_keeps_the_length_of_its_periods():
    html = history_html([stage(".W", 2, start=None, length=5)], fire(resource()), None)
    assert bars(html) == [("work: 5 min to 10 min", 0.5, 0.5)]


def test_a_new_day_is_named_and_a_broken_rule_has_its_clock_time():
    broken = Violation("work_limit", "a", 3, "flies too long")
    stages = [stage("WWW", 3, new_day=True, violations=[broken])]
    html = history_html(stages, fire(resource()), None)
    assert "new day; broken rule at 14 Aug 12:20: a flies too long" in html


def test_reports_holds_and_the_guard_are_shown():
    stages = [
        stage("WW", 2, None, phase=Phase.OVERDUE, closings={"": 1}, reports=[Told("area", 40)]),
        stage("W", 1, None, phase=Phase.CONTAINED, contained=True, reports=[Told("contained")]),
        stage("W", 1, None, phase=Phase.CONTAINED, contained=True),
    ]
    html = history_html(stages, fire(resource()), None)
    drawn = sorted((begins, label.partition(":")[0]) for label, begins, _ in bars(html))
    assert drawn == [(0, "work"), (1, "hold"), (2, "hold"), (3, "work")]
    assert "<td>the plan</td><td>40 ha burned; report overdue</td>" in html
    assert "<td>the plan: hold</td><td>reported contained</td>" in html
    assert "<td>the plan: guard and releases</td><td></td>" in html


def test_the_rests_between_sorties_are_drawn():
    now = datetime(2026, 8, 14, 14)
    problem = fire(
        resource(rest_periods=2), rules=Rules.OPERATIONAL, daily_rest_minutes=50, start=now
    )
    html = history_html([stage("W...W......W", 12)], problem, None)
    assert [label for label, _, _ in bars(html) if "rest" in label] == [
        "rest: 14 Aug 12:10 to 14 Aug 12:30",
        "daily rest: 14 Aug 12:50 to 14 Aug 13:40",
    ]


def test_a_night_that_has_passed_is_shaded():
    # With no place, a night lasts from 22:00 to 06:00.
    problem = fire(resource(), rules=Rules.OPERATIONAL, start=datetime(2026, 8, 15, 8))
    (night,) = Axis([stage("W", 72, datetime(2026, 8, 14, 20))], problem, 8).nights()
    assert (night["x0"], night["x1"]) == (12.5, 60.5)
