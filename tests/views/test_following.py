"""What is said of a fire whose containment needs a report, and of its dangers."""

import json
from dataclasses import replace

import pytest

from tests.builders import fire, resource, schedule
from tests.views.briefings import CONFIRMED, START, briefing, printed, small, uncontained
from wrm_cli.domain.plans.attendance import attendance
from wrm_cli.domain.plans.margin import Safety
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.reliefs import handovers_of
from wrm_cli.domain.plans.result import Progress, Stop
from wrm_cli.domain.plans.shifts import hours_left
from wrm_cli.domain.problem import Phase
from wrm_cli.domain.problem.fleet import Guard
from wrm_cli.domain.problem.outlook import continued
from wrm_cli.views.files.json_output import solve_json
from wrm_cli.views.files.tables import summary_row
from wrm_cli.views.html.report import report_html
from wrm_cli.views.terminal.progress import progress_line
from wrm_cli.views.terminal.solve import print_briefing
from wrm_cli.views.wording.catalogue import PAGE
from wrm_cli.views.wording.digest import warnings_of
from wrm_cli.views.wording.facts import recap

HERE = {"on_this_fire": True, "travel_periods": 1}


def screen(told, width=200):
    return printed(print_briefing, told, width=width, height=24)


def closing(**changes):
    """The line closes in period 2. With their trips home, heli has 5 periods and crew has 12."""
    heli = resource("heli", max_work_periods=5, rest_periods=2, **HERE)
    problem = fire(heli, resource("crew", max_daily_periods=12, **HERE), perimeter=4, **CONFIRMED)
    return Plan(problem.with_fire(**changes), schedule(heli="WWt", crew="WWt"))


def test_a_plan_only_expects_the_line_to_close():
    told = briefing(closing())
    text = screen(told)
    assert text.startswith("LINE EXPECTED TO CLOSE in period 2, by 15:40")
    assert "contained" not in text.lower()
    page = report_html(told)
    assert "contained" not in page[page.index("<main>") : page.index("</main>")].lower()
    row = summary_row(told)
    assert (row["status"], row["phase"], row["dangers"]) == ("contained", "expected", None)
    assert summary_row(small())["phase"] == "assumed"


def test_the_margin_is_a_guarantee_with_two_endings():
    problem = fire(resource(**HERE), perimeter=1.5, growth=0.5, safety_margin=0.3, **CONFIRMED)
    plan, safety = Plan(problem, schedule(a="WWWt")), Safety(achieved=0.3, widest=True)
    text = screen(briefing(plan, safety=safety, stop=Stop.BALANCED, gap=0.02))
    assert "in period 2, by 15:40 (after 20 min); by 15:50 if it grows 30% faster" in text
    assert "not proved best: gap 2% of the mean cost of its two endings" in text


def test_a_hold_says_until_when_and_why_and_is_drawn_apart():
    told = briefing(closing())
    text = screen(told)
    assert "heli: work on until told, at the latest until 16:00 (rest due)" in text
    assert "crew: work on until told, at the latest until 17:10 (end of day)" in text
    [bar] = (line for line in text.splitlines() if line.startswith(" heli"))
    assert bar.split()[1].count("h") == bar.count("▆") > 0
    orders = json.loads(solve_json(told))["orders"]
    assert [(o["order"], o["until"]) for o in orders] == [
        ("hold", "2026-08-14 17:10"),
        ("hold", "2026-08-14 16:00"),
    ]
    assert [day.day_ends for day in hours_left(told.result.plan)] == [5, 12]


def test_one_that_holds_past_the_forecast_ending_is_not_released():
    heli = resource("heli", max_work_periods=3, rest_periods=2, **HERE)
    problem = fire(heli, resource("crew", **HERE), perimeter=4, safety_margin=0.3, **CONFIRMED)
    plan = Plan(problem, schedule(heli="WWt", crew="WWWt"))
    assert [(h.resource.name, h.then.purpose) for h in handovers_of(plan)] == [("heli", "rest")]


def test_holds_that_run_out_are_a_warning_only_within_the_hour():
    told = briefing(closing())
    assert "With no report, nobody is left at the fire from 17:10" in recap(told)
    assert warnings_of(told) == []
    problem = fire(resource(max_daily_periods=5, **HERE), perimeter=2, **CONFIRMED)
    [warning] = warnings_of(briefing(Plan(problem, schedule(a="WWt"))))
    assert "nobody is left at the fire from 16:00" in warning


def test_the_search_for_an_overdue_plan_claims_no_gap():
    assert progress_line(Progress(closing(), 0, 1)).endswith("gap 0%")
    assert "gap" not in progress_line(Progress(closing(phase=Phase.OVERDUE), 0, 1))


def test_an_overdue_plan_asks_for_a_report():
    plan = closing(phase=Phase.OVERDUE, phase_minutes=20)
    told = briefing(plan, stop=Stop.PROJECTED)
    text = screen(told)
    assert text.startswith("REPORT OVERDUE: the line should have closed by 15:00")
    assert not [word for word in ("effort", "missing", "closest", "margin") if word in text.lower()]
    assert "wrm advance --contained" in warnings_of(told)[0]
    assert "--contained" not in recap(told, PAGE)
    assert (summary_row(told)["phase"], summary_row(told)["missing_line"]) == ("overdue", None)


def test_a_guard_plan_says_who_goes_and_who_stays():
    problem = closing().problem
    problem = replace(problem, groups=(replace(problem.groups[0], guard=Guard(1, 40)),))
    problem = problem.with_fire(phase=Phase.CONTAINED, phase_minutes=10, pace=2, corrected=True)
    told = briefing(Plan(problem, schedule(heli="t", crew="WWWt")))
    assert screen(told).startswith("CONTAINED, as reported at 15:10")
    assert recap(told).startswith("Guard: 1 of g until 15:50 (crew). Released now: heli.")
    assert warnings_of(told) == []
    row = summary_row(told)
    assert (row["phase"], row["containment_time"]) == ("confirmed", "2026-08-14 15:10")


def gappy(**changes):
    heli = resource(arrival_periods=1, travel_periods=1, max_work_periods=4, rest_periods=1)
    problem = fire(heli, perimeter=4, periods=9, rules=CONFIRMED["rules"], start=START)
    return Plan(problem.with_fire(**changes), schedule(a="tWWt.tWWt"))


def test_a_gap_is_a_danger_beside_the_verdict_and_the_first_wait_is_not():
    told = briefing(gappy())
    assert warnings_of(told) == ["nobody is at the fire from 15:50 to 16:20"]
    assert summary_row(told)["unattended_periods"] == 3
    danger = "DANGER: nobody is at the fire from 15:50 to 16:20."
    assert danger in screen(told, 80).splitlines()[-20:]
    assert "reaches the fire at 15:30" in recap(told)
    assert report_html(told).count("nobody is at the fire") == 1


@pytest.mark.parametrize(("row", "gaps"), [("WWWt", []), ("Wt", ["from 15:30 to 15:50"])])
def test_a_gap_in_the_guard_is_warned_of(row, gaps):
    problem = fire(resource(**HERE), perimeter=0, growth=0, **CONFIRMED)
    groups = (replace(problem.groups[0], guard=Guard(1, 30)),)
    problem = replace(problem, groups=groups).with_fire(phase=Phase.CONTAINED)
    warnings = warnings_of(briefing(Plan(problem, schedule(a=row))))
    assert list(warnings) == [f"nobody is at the fire {gap}" for gap in gaps]


def test_the_wait_is_a_gap_once_the_fire_has_been_worked_on():
    assert attendance(gappy(line_in_place=True)).unattended == (1, 4, 5, 6)


def test_a_gap_in_the_projection_counts():
    plan = gappy()
    short = fire(*plan.problem.resources, perimeter=4, periods=3, rules=plan.problem.rules)
    whole = Plan(
        continued(short, [0] * (9 - short.horizon), [100] * (9 - short.horizon)), plan.schedule
    )
    [warning] = warnings_of(briefing(Plan(short, plan.schedule.until(3), whole)))
    assert warning == "nobody is at the fire from +30 min to +1 h (projected)"


def test_the_end_of_the_papers_forecast_is_no_gap():
    assert warnings_of(uncontained()) == []


@pytest.mark.parametrize(
    ("pace", "corrected", "warned", "correction"),
    [
        (1.5, True, True, 1.5),
        (1.5, False, True, 1),
        (1.1, True, False, 1.1),
        (0.7, True, False, 0.7),
    ],
)
def test_pace_and_correction(pace, corrected, warned, correction):
    told = briefing(closing(pace=pace, corrected=corrected))
    assert any("outrunning" in warning for warning in warnings_of(told)) == warned
    assert ("--no-learning" in screen(told)) == corrected
    assert summary_row(told)["correction"] == correction
