"""Plans under the operational rules, in every view."""

import json
import re
from dataclasses import replace

import pytest

from tests.builders import fire, resource, schedule
from tests.views.briefings import (
    START,
    briefing,
    flat,
    past,
    printed,
    projected,
    small,
    two_days,
)
from wrm_cli.domain.orders import Changes
from wrm_cli.domain.plans.orders import orders_of
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.reliefs import handovers_of
from wrm_cli.domain.plans.result import Progress
from wrm_cli.domain.plans.shifts import hours_left
from wrm_cli.domain.problem import Rules
from wrm_cli.views.files.frames import frames
from wrm_cli.views.files.json_output import solve_json
from wrm_cli.views.files.tables import csv_files, summary_row
from wrm_cli.views.html.report import report_html
from wrm_cli.views.html.report.period_charts import line_chart
from wrm_cli.views.terminal.progress import progress_line
from wrm_cli.views.terminal.solve import print_briefing
from wrm_cli.workflows.destinations import RESULTS
from wrm_cli.workflows.solve import result_files

CHART = """
Day            Fri 14            Sat 15
Night                        %%%%%%%%%%%%%%%%                |
Time           15:00 18:00 21:00 00:00 03:00 06:00 09:00 12:00
Period         1   3   5   7   9   11  13  15  17  19  21  23     Left
air
 heli          ##>>zz>>##>>. . . . . . . . . . . . . . . . . |.   6h00
 below minimum   1 1 1   1                       1 1 1 1 1 1 |
 out of hours              %%%%%%%%%%%%%%%%%%%%%%            |
crew
 day           ################>>____________________>>######|>>  9h00
 night         . . . . . . . >>####################>>. . . . |.  12h00
 below minimum                                     1 1       |
 not sent:  spare (10h00)
"""


def shown(told, **screen):
    return printed(print_briefing, told, encoding="ascii", **screen)


def rows(told, name):
    return csv_files(told)[name].decode().splitlines()[1:]


def operational(*fleet, **changes):
    return fire(*fleet, rules=Rules.OPERATIONAL, **changes)


def week(size):
    """Three watches of 8 hours each, every day, against a fire that they never contain."""
    fleet = [resource(f"brigade{n}") for n in range(size)]
    problem = operational(*fleet, perimeter=1e6, periods=1008, daily_rest_minutes=600, start=START)
    days = [("." * 48 * watch + "W" * 48).ljust(144, ".") * 7 for watch in range(3)]
    return briefing(Plan(problem, schedule(**{r.name: days[n % 3] for n, r in enumerate(fleet)})))


def test_the_chart_has_days_nights_rests_hours_and_a_trip_home_after_the_forecast():
    assert CHART in shown(two_days())


def test_a_changed_order_reads_as_it_does_among_the_next_orders():
    changed = replace(
        two_days(), past=past(changes=Changes(tuple(orders_of(two_days().result.plan)), ()))
    )
    assert flat(shown(changed)).count("22:00 dispatch night (relieves day)") == 2
    assert report_html(changed).count("15 Aug 10:00</td><td>resume, new day") == 2


def test_orders_say_whom_each_relieves_and_what_rest_follows():
    text = flat(shown(two_days()))
    assert "16:00 leave for rest heli (until 18:00)" in text
    assert "22:00 dispatch night (relieves day)" in text
    assert "23:00 leave for daily rest day (until 15 Aug 10:00)" in text
    assert "Next reliefs 23:00 day is relieved by night" in text
    assert "15 Aug 10:00</td><td>resume, new day" in report_html(two_days())


def test_a_week_is_drawn_whole_and_in_detail_and_ends_on_one_screen():
    text = shown(week(140), height=24)
    assert max(map(len, text.splitlines())) <= 80
    assert re.search(r"The whole plan, 168 h\n\nDay +Sat 15  Sun 16  Mon 17", text)
    assert re.search(r"The next 6 h\n(.*\n){5} brigade0 +#{36} +8h00", text)
    screen = "\n".join(text.splitlines()[-21:])
    assert "NOT CONTAINED" in screen and "15:20  dispatch  brigade0, brigade3" in screen


def test_reliefs_and_hours_left_are_in_the_files_the_json_and_the_frames():
    told = two_days()
    relief = (
        "9,2026-08-14 23:00,day,crew,night,9,2026-08-14 23:00,daily_rest,20,2026-08-15 10:00,false"
    )
    assert rows(told, "reliefs.csv")[2] == relief
    assert rows(told, "hours_left.csv") == [
        "heli,air,0,6,5,6,2026-08-14 21:00,,",
        "day,crew,3,9,9,9,2026-08-15 00:00,20,2026-08-15 10:00",
        "night,crew,0,12,12,19,2026-08-15 10:00,,",
        "spare,crew,2,10,0,,,,",
    ]
    content = json.loads(solve_json(told))
    assert [row["relieved_by"] for row in content["reliefs"]] == [None, None, "night", None]
    assert list(frames(told.result).hours_left["hours_left"]) == [6, 9, 12, 10]


def test_the_nearest_in_time_is_the_relief_and_nobody_relieves_itself():
    problem = operational(*map(resource, "abcd"), perimeter=99, periods=12)
    plan = Plan(problem, schedule(a="WW.WWWWWWWWW", b="WWWW", c="....WWWWWWWW", d="........WWWW"))
    pairs = [(h.resource.name, h.relief and h.relief.resource) for h in handovers_of(plan)]
    assert pairs == [("a", None), ("b", "c")]


@pytest.mark.parametrize(
    ("state", "span", "row", "expected"),
    [
        ({"used_today": 40}, None, "WW", (40, 8, 2, 9)),
        ({"used_today": 40, "off_duty_periods": 6}, None, "WW", (0, 48, 2, 9)),
        ({"used_today": 48, "off_duty_periods": 4}, None, "..WW", (48, 0, 0, 3)),
        ({"used_today": 5, "day_span": 20}, 240, "WW", (5, 4, 2, 9)),
        ({"available_until": 3}, None, "", (0, 3, 0, None)),
        ({"withdrawn": True}, None, "", (0, 0, 0, None)),
    ],
)
def test_hours_left_heed_every_limit(state, span, row, expected):
    problem = operational(resource(**state), perimeter=99, periods=12, daily_rest_minutes=60)
    problem = replace(problem, groups=(replace(problem.groups[0], max_span_minutes=span),))
    (day,) = hours_left(Plan(problem, schedule(a=row)))
    assert (day.used, day.left, day.planned, day.fresh_from) == expected


def test_no_hours_are_left_once_a_groups_day_is_over():
    fleet = resource("flown", used_today=6), resource("fresh")
    problem = operational(*fleet, perimeter=99, daily_rest_minutes=600, start=START)
    problem = replace(problem, groups=(replace(problem.groups[0], hours=(480, 900)),))
    assert [day.left for day in hours_left(Plan(problem, schedule()))] == [0, 42]


def test_a_projection_has_its_own_columns_and_file():
    told = projected(gap=0.1)
    row = summary_row(told)
    forecast = "status", "containment_period", "total_cost", "line_built", "gap", "stopped", "rules"
    assert [*map(row.get, forecast)] == [
        "not_contained",
        None,
        440,
        4,
        None,
        "projected",
        "operational",
    ]
    ahead = [value for column, value in row.items() if column.startswith("projected_")]
    assert ahead == [8, "2026-08-14 23:00", 700, 0, 8, 8, 2, 24, 0.25, 50]
    assert rows(told, "schedule.csv") == rows(told, "projected_schedule.csv")[:4]
    assert rows(told, "projected_schedule.csv")[-1] == "relief,g,9,travel"


def test_a_projection_is_drawn_apart_and_is_no_maximum_effort():
    told = projected()
    text = shown(told, height=24)
    assert " first         ############:======>>>" in text
    assert "On assumed growth: contained in period 8, by 23:00." in flat(text)
    assert "growth of 0.25 km and loss of 50 EUR an hour" in flat(text)
    assert not re.search(r"(?i)maximum.effort|\*|time limit|(?<!not )proved best", flat(text))
    chart = line_chart(told.result.plan)
    marks = {shape.get("name", "veil"): shape["x0"] for shape in chart.layout["shapes"]}
    assert (marks["veil"], marks["contained, as projected"]) == (4.5, 8.5)
    assert "contained" not in marks and chart.traces[1]["y"][7] == 8
    assert "on assumed growth" in progress_line(Progress(told.result.plan, 0.1, 2))


def test_the_files_of_other_rules_are_removed_with_the_rest(tmp_path):
    extra = {"reliefs.csv", "hours_left.csv", "projected_schedule.csv"}
    RESULTS.replace(tmp_path, result_files(projected()))
    assert extra < {path.name for path in tmp_path.iterdir()}
    assert RESULTS.replace(tmp_path, result_files(small())) == []
    assert not extra & {path.name for path in tmp_path.iterdir()}
