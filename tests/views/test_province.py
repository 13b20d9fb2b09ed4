"""A province's files, dangers and terminal, from hand-made plans."""

import csv
import json
from dataclasses import replace

from tests.provinces import province, routes, site, unit
from tests.views.briefings import START, briefing, flat, printed, small
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.reliefs import handovers_of
from wrm_cli.domain.problem import Containment, Phase, State
from wrm_cli.domain.problem.outlook import assumed
from wrm_cli.views.files.frames import frames
from wrm_cli.views.files.json_output import solve_json
from wrm_cli.views.files.tables import csv_files
from wrm_cli.views.html.report.map_frame import Frame, Spot
from wrm_cli.views.terminal.solve import print_briefing
from wrm_cli.views.wording.dangers import dangers, notices
from wrm_cli.views.wording.facts import verdict
from wrm_cli.views.wording.fire_rows import fire_rows
from wrm_cli.views.wording.places import marks_of
from wrm_cli.views.wording.province import checked_fires

CONFIRMED = {"containment": Containment.CONFIRMED, "start": START}


def diverted(names=("Cualedro", "Maceda"), fires=(None, None), **settings):
    """The first line closes in period 3, with a, and the second in period 6, with b."""
    sites = site(names[0], 4, fire=fires[0]), site(names[1], 2, fire=fires[1])
    problem = province([unit("a"), unit("b")], sites, **{"start": START} | settings)
    plan = routes(a="tA WA WA t", b="tA WA WA tB WB WB t")
    named = dict(zip("AB", names, strict=True))
    places = tuple(at._replace(fire=named[at.fire]) for at in plan.places)
    return briefing(Plan(problem, replace(plan, places=places)))


def table(told, name):
    return list(csv.DictReader(csv_files(told)[name].decode().splitlines()))


def ends(plan):
    return [(row.name, row.end) for rows in fire_rows(plan) for row in rows]


def test_the_files_name_each_fire_last_and_its_rows_add_up_to_the_summary():
    told = diverted()
    for name in ("schedule", "orders", "reasons", "reliefs", "hours_left", "periods_by_fire"):
        assert csv_files(told)[f"{name}.csv"].splitlines()[0].endswith(b",fire")
    own = [row["fire"] for row in table(told, "schedule.csv") if row["resource"] == "b"]
    assert own == ["Cualedro"] * 3 + ["Maceda"] * 3 + [""]
    orders = [(r["order"], r["fire"]) for r in table(told, "orders.csv") if r["resource"] == "b"]
    assert orders == [("dispatch", "Cualedro"), ("divert", "Maceda"), ("release", "Maceda")]
    fires, (summary,) = table(told, "by_fire.csv"), table(told, "summary.csv")
    first = "fire,status,containment_period,total_cost,resource_cost,fire_cost,shortfall"
    assert ",".join(fires[0]).startswith(first)
    assert [row["containment_period"] for row in fires] == ["3", "6"]
    assert sum(float(row["total_cost"]) for row in fires) == float(summary["total_cost"]) == 1010
    costs = [row["total_cost"] for row in json.loads(solve_json(told))["by_fire"]]
    assert costs == list(frames(told.result).by_fire.total_cost) == [370, 640]


def test_one_fire_has_nothing_of_a_province():
    assert not any(b"fire\n" in content for content in csv_files(small()).values())
    assert "by_fire" not in json.loads(solve_json(small()))
    assert frames(small().result).by_fire.empty


def test_a_fire_is_contained_only_with_all_its_sectors_and_spare_line_helps_no_other():
    sectors = site("H", 1, part_of="Big"), site("F", 5, part_of="Big")
    plan = Plan(province([unit(line_rate=4)], sectors), routes(r="tH WH t"))
    rows, (summary,) = table(briefing(plan), "by_fire.csv"), table(briefing(plan), "summary.csv")
    assert [(row["status"], row["whole_status"]) for row in rows] == [
        ("contained", "not_contained"),
        ("not_contained", "not_contained"),
    ]
    assert (summary["missing_line"], summary["fires"], summary["fires_not_contained"]) == (*"511",)
    assert [name for name, end in ends(plan) if end == "NOT CONTAINED"] == ["Big", "F"]
    assert list(map(str, dangers(briefing(plan)))) == [
        "F (Big): nobody is at the fire from now to +2 h or later"
    ]


def test_nothing_is_called_contained_that_is_only_expected_or_projected():
    forecast = province([unit()], [site("A", 1), site("B", 4, periods=4)], **CONFIRMED)
    whole = Plan(assumed(forecast, 12), routes(r="tA WA tB WB WB WB WB t"))
    told = briefing(Plan.within(forecast, whole))
    assert ends(told.result.plan) == [("A", "to close by 15:40"), ("B", "projected by 16:30")]
    assert verdict(told)[1:] == ("NOT CONTAINED", "within its forecast: B (1 of 2 burning)")
    assert table(told, "by_fire.csv")[1]["projected_containment_period"] == "7"
    assert "contained" not in printed(print_briefing, diverted(**CONFIRMED))


def test_one_who_holds_for_a_report_leaves_no_other_fire_unattended_but_is_a_danger():
    problem = province([unit()], [site("A", 1), site("B", 2)], **CONFIRMED)
    told = briefing(Plan(problem, routes(r="tA WA tB WB WB t")))
    assert [row["order"] for row in table(told, "orders.csv")] == ["dispatch", "hold"]
    assert table(told, "summary.csv")[0]["unattended_periods"] == "0"
    assert [notice.text() for notice in notices(told) if notice.dangerous] == [
        "DANGER: A: r holds there until it is reported contained, but is needed at B from 15:50."
        " Report on it by 15:40, or plan again then.",
        "DANGER: B: with no report, nobody is left at the fire from 16:10."
        " Report or plan again in time for reliefs to arrive.",
    ]


def test_gaps_and_reliefs_are_each_fire_s_own():
    fleet = [unit("a", state=State(fire="A")), unit("b")]
    plan = Plan(
        province(fleet, [site("A", 3), site("B", 4)], start=START),
        routes(a="WA tB WB WB WB WB t", b=". . tA WA WA t"),
    )
    assert [str(danger) for danger in dangers(briefing(plan))] == [
        "A: nobody is at the fire from 15:30 to 15:50"
    ]
    ((period, who, then, relief, fire, onward),) = handovers_of(plan)
    assert (period, who.name, then.purpose, relief.resource) == (2, "a", "divert", "b")
    assert (fire, onward) == ("A", "B")


def test_an_overdue_fire_is_not_hidden_by_one_that_burns():
    sites = site("A", 1), site("B", 0, fire={"phase": Phase.OVERDUE, "phase_minutes": 20})
    told = briefing(Plan(province([unit()], sites, **CONFIRMED), routes(r="tA WA t")))
    (summary,) = table(told, "summary.csv")
    assert (summary["phase"], summary["containment"]) == ("overdue", "unconfirmed")
    assert verdict(told)[1:] == ("REPORT OVERDUE:", "the line should have closed at B")
    assert any('--fire "B" --contained' in str(danger) for danger in dangers(told))


def test_the_terminal_radios_the_places_and_its_chart_needs_no_colour():
    text = printed(print_briefing, diverted(), encoding="ascii")
    assert "15:50 divert b from Cualedro to Maceda" in flat(text)
    assert ">>>C#####>>>M#####>>>" in text
    assert "C Cualedro  M Maceda" in text


def test_the_last_screen_of_33_fires_has_the_verdict_dangers_fires_and_orders():
    keys = [chr(0x100 + 2 * n) for n in range(33)]
    fleet = [unit(f"unit {n}") for n in range(30)]
    plans = {r.name: f"t{key} W{key} W{key} t" for r, key in zip(fleet, keys, strict=False)}
    problem = province(fleet, [site(key) for key in keys], start=START)
    assert len({mark.key for mark in marks_of(problem).values()}) == 33
    lines = printed(
        print_briefing, briefing(Plan(problem, routes(**plans))), height=24
    ).splitlines()
    assert max(map(len, lines)) <= 80
    screen = flat("\n".join(lines[-19:]))
    for part in ("(3 of 33 burning)", "DANGER", "more fires, above", "dispatch unit 0 to"):
        assert part in screen
    assert f"dispatch unit 29 to {keys[29]}" in flat("\n".join(lines))


def test_a_province_with_no_fire_or_only_old_ones_says_so():
    empty = briefing(Plan(province([unit()], []), routes()))
    assert printed(print_briefing, empty).splitlines() == [
        "NO FIRE in the province.",
        "Nothing to send: the fleet stands by.",
    ]
    assert (table(empty, "by_fire.csv"), table(empty, "summary.csv")[0]["fires"]) == ([], "0")
    old = site("A", 0, loss=0, fire={"phase": Phase.CONTAINED, "phase_minutes": 40})
    over = briefing(Plan(province([unit()], [old], **CONFIRMED), routes()))
    assert "A A contained at 14:40 nobody" in flat(printed(print_briefing, over))
    assert table(over, "summary.csv")[0]["containment_time"] == "2026-08-14 14:40"


def test_an_overdue_fire_is_the_first_danger_and_a_check_counts_no_line_there():
    overdue = site("B", 0, fire={"phase": Phase.OVERDUE, "phase_minutes": 20})
    plan = Plan(province([unit()], [site("A", 9), overdue], **CONFIRMED), routes())
    assert notices(briefing(plan))[0].text().startswith("DANGER: B: the line should have closed")
    assert ["of line" in text for _, text in checked_fires(plan.problem, plan.totals)] == [
        True,
        False,
    ]


def test_a_label_on_the_map_keeps_off_the_way_out_of_its_place():
    frame, base = Frame([(42, -8), (43, -7)], 400, 400), Spot(200, 200)
    frame.keep_way_clear(base, Spot(390, 210))
    assert frame.label(base, 40, 15).x < base.x
