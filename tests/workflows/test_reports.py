"""Each report from the field, on a fire small enough to reckon by hand."""

from dataclasses import replace
from datetime import datetime

import pytest

import wrm_cli
from tests.builders import fire, letters, resource
from tests.workflows.chains import write
from tests.workflows.test_following_chains import inputs
from wrm_cli.domain.plans.told import Told
from wrm_cli.domain.problem import Containment, Guard, Phase, Rules
from wrm_cli.workflows.course import Course
from wrm_cli.workflows.forecast import FirstReport
from wrm_cli.workflows.forecast.ellipse import length_ratio_in
from wrm_cli.workflows.incident import open_fire
from wrm_cli.workflows.solve import explain

CREWS = (
    resource("here", line_rate=0.5, travel_periods=1, on_this_fire=True),
    resource("coming", line_rate=0.5, travel_periods=1, arrival_periods=2),
)


def plan(folder):
    result = wrm_cli.solve(folder)
    wrm_cli.write_results(folder, result)
    return result.plan


def made(folder):
    """8 km, and 0.1 more in each period. Both work from the first, and close it in period 10."""
    problem = fire(*CREWS, perimeter=8, growth=0.1, periods=14, start=datetime(2026, 8, 14, 15))
    groups = (replace(problem.groups[0], guard=Guard(1, 60)),)
    confirmed = {"rules": Rules.OPERATIONAL, "containment": Containment.CONFIRMED}
    write(folder, replace(problem, **confirmed, groups=groups, daily_rest_minutes=600))
    with (folder / "regulations.yaml").open("a") as file:
        file.write("loss_per_hectare: 10\n")
    return folder


@pytest.fixture(scope="module")
def planned(tmp_path_factory):
    folder = made(tmp_path_factory.mktemp("reports") / "fire")
    assert letters(plan(folder).schedule.timeline("coming")) == "ttWWWWWWWWt"
    return {file.relative_to(folder): content for file, content in inputs(folder).items()}


@pytest.fixture
def bundle(tmp_path, planned):
    (tmp_path / "results").mkdir()
    for name, content in planned.items():
        (tmp_path / name).write_bytes(content)
    return tmp_path


def done(advanced, name):
    return letters(advanced.step.carried_out.timeline(name))


def codes(advanced):
    return [warning.code for warning in advanced.warnings]


def open_now(advanced):
    return pytest.approx(advanced.problem.perimeter[0] - advanced.problem.opening_growth, abs=1e-3)


def test_a_hold_is_carried_out_until_a_report_and_the_guard_follows(bundle):
    held = wrm_cli.advance(bundle, at="17:10")
    assert done(held, "here") == "W" * 13
    assert (held.contained, codes(held)) == (False, ["report_overdue"])
    assert codes(wrm_cli.advance(bundle, contained=True)) == []
    plan(bundle)
    guarded = wrm_cli.advance(bundle, at="18:00")
    assert sorted(done(guarded, crew.name) for crew in CREWS) == ["WWWWW", "t"]
    assert guarded.contained and not guarded.over
    assert wrm_cli.advance(bundle, at="18:20").over
    plan(bundle)
    assert wrm_cli.advance(bundle, at="20:00").problem.start.hour == 20
    again = wrm_cli.advance(bundle, at="21:00", open="400m")
    assert (again.contained, open_now(again)) == (False, 0.4)
    assert plan(bundle).totals.line_closes


@pytest.mark.parametrize("steps", [[13], [10, 3], [4, 7, 2]])
@pytest.mark.parametrize("told", [{}, {"spread": "1 m/min"}])
def test_a_report_is_overdue_from_when_the_line_should_have_closed(bundle, steps, told):
    for periods in steps[:-1]:
        wrm_cli.advance(bundle, periods)
    late = wrm_cli.advance(bundle, steps[-1], **told).problem.fire
    assert (late.phase, late.phase_minutes) == (Phase.OVERDUE, 30)


def test_orders_are_cancelled_in_the_words_in_which_they_were_given(bundle):
    def cancelled(**reports):
        wrm_cli.advance(bundle, **reports)
        plan(bundle)
        briefing = explain(open_fire(bundle), wrm_cli.solve(bundle))
        return [order.command for order in briefing.past.changes.cancelled]

    assert cancelled(at="16:50", contained=True) == ["hold", "hold"]
    assert cancelled(at="17:10", open="9km") == ["release"]


def test_holds_that_run_out_with_no_report_are_warned_of(bundle):
    wrm_cli.advance(bundle, 1)
    late = wrm_cli.advance(bundle, at="23:50")
    assert (late.step.violations, late.contained) == ((), False)
    assert {"nobody_there", "report_overdue"} <= set(codes(late))


def test_one_that_is_down_goes_home_then_and_stays_out_until_it_is_back(bundle):
    down = wrm_cli.advance(bundle, at="15:40", down="HERE=15:20")
    assert (done(down, "here"), down.step.violations) == ("WWt", ())
    assert down.so_far.line_built == 2
    assert down.problem.by_name["here"].state.used_today == 3
    assert down.step.reports == wrm_cli.read_history(bundle)[0].reports
    assert down.step.reports == (Told("down", None, "here", 2),)
    assert not plan(bundle).schedule.timeline("here")
    wrm_cli.advance(bundle, back="here=16:00")
    assert letters(plan(bundle).schedule.timeline("here")).startswith("..tW")


def test_one_that_will_be_down_is_home_by_then_even_with_no_new_plan(bundle):
    wrm_cli.advance(bundle, 1, down="here=15:40")
    later = wrm_cli.advance(bundle, 5)
    assert (done(later, "here"), later.step.violations) == ("WWt", ())


@pytest.mark.parametrize(
    ("arrives", "then", "next_plan"),
    [("15:30", "tttW", "W"), ("15:40", "tttt", "W"), ("16:00", "tttt", "ttW")],
)
def test_one_that_is_late_builds_nothing_until_it_arrives(bundle, arrives, then, next_plan):
    late = wrm_cli.advance(bundle, at="15:40", late=f"coming={arrives}")
    assert (done(late, "coming"), late.step.violations) == (then, ())
    assert late.so_far.line_built == 2 + 0.5 * then.count("W")
    assert letters(plan(bundle).schedule.timeline("coming")).startswith(next_plan)


def test_a_late_report_is_of_the_sortie_under_way_and_not_of_a_later_one(tmp_path):
    pilot = resource(travel_periods=1, arrival_periods=1, max_work_periods=4, rest_periods=1)
    folder = write(tmp_path / "fire", fire(pilot, perimeter=4, periods=12, rules=Rules.OPERATIONAL))
    assert letters(plan(folder).schedule.timeline("a")) == "tWWt.tWWt"
    assert done(wrm_cli.advance(folder, 2, late="a=60min"), "a") == "tt"


def test_one_that_is_too_late_for_its_day_is_sent_home(bundle):
    wrm_cli.advance(bundle, 1, late="coming=23:30")
    assert letters(plan(bundle).schedule.timeline("coming")) == "t"


def test_later_steps_count_from_the_reported_line(bundle):
    assert open_now(wrm_cli.advance(bundle, 4, line="2000 m")) == 8.3 - 2
    assert open_now(wrm_cli.advance(bundle, 1)) == 8.4 - 3


def test_line_that_an_open_forecast_denies_does_not_come_back(bundle, tmp_path_factory):
    new = tmp_path_factory.mktemp("forecast") / "new.csv"
    new.write_text("Period,PER,NVC\n1,7.4,1\n2,0.1,1\n3,0.1,1\n")
    wrm_cli.advance(bundle, 4, forecast=new, forecast_covers="open")  # So 1 km holds, and not 3.
    new.write_text("Period,PER,NVC\n1,8.5,1\n2,0.1,1\n")
    assert open_now(wrm_cli.advance(bundle, 1, forecast=new)) == 8.4 - 2


def test_an_area_alone_keeps_spread_and_shape_and_sets_the_loss(bundle):
    first = wrm_cli.advance(bundle, area=300, spread=5, wind=20)
    later = wrm_cli.advance(bundle, 3, area="3.2 km2")
    same = FirstReport(area=320, spread=5, length_ratio=length_ratio_in(20), hours=1)
    assert open_now(later) == same.perimeter_at(0) - later.so_far.line_built
    assert later.problem.perimeter_growth[1:] == pytest.approx(first.problem.perimeter_growth[1:])
    assert later.problem.horizon == 72
    assert (first.so_far.fire_cost, later.so_far.fire_cost) == pytest.approx((3000, 3200))


def test_a_spread_alone_changes_only_the_growth(bundle):
    still = wrm_cli.advance(bundle, 4, spread=0)
    assert (open_now(still), still.problem.perimeter_growth[1]) == (8.3 - 3, 0)
    assert still.so_far.fire_cost == 400


def test_a_faster_fire_corrects_the_plans_unless_learning_is_off(bundle):
    wrm_cli.advance(bundle, 1, line=0.5, open=7.5)
    pace = wrm_cli.advance(bundle, 3, line=3, open=5.45).problem.fire.pace
    assert 1.3 < pace < 1.5  # It grew by 0.45 and not 0.3, and a first report is tempered.
    for learning, growth in ((None, 0.1 * pace), (False, 0.1)):
        planned = wrm_cli.solve(bundle, learning=learning).plan.problem
        assert planned.perimeter_growth[1] == pytest.approx(growth)


@pytest.mark.parametrize(("surprise", "pace"), [(0, 1), (0.5, 1.33), (9, 2), (-1, 0.5), (-2, 1)])
def test_the_pace_of_one_report(surprise, pace):
    # Ten minutes, and five more as forecast: (1.5 + 0.5) / (1 + 0.5). A fire cannot shrink.
    course = Course(unseen_minutes=10, unseen_forecast=1, unseen_reckoned=1)
    assert course.told(surprise).pace == pace


def test_containment_with_much_open_is_taken_with_a_warning(bundle):
    (warning,) = wrm_cli.advance(bundle, 4, contained=True).warnings
    assert "3 km" in str(warning) and "8.3 km" in str(warning)
    assert wrm_cli.read_bundle(bundle).problem.fire.phase is Phase.CONTAINED


@pytest.mark.parametrize(
    ("said", "code"),
    [
        ({"contained": True, "open": "1km"}, "contained_but_open"),
        ({"area": 400, "line": 1, "open": 2}, "lengths_belie_size"),
        ({"area": 250}, "area_shrinks"),
        ({"area": 400_000}, "wild_figure"),
        ({"line": 500}, "wild_figure"),
        ({"at": "15:10"}, "time_too_early"),
        ({"at": "17"}, "not_a_report_time"),
        ({"down": "here=15:10"}, "time_too_early"),
        ({"late": "coming=16:00"}, "late_but_there"),
        ({"late": "coming"}, "late_needs_time"),
        ({"late": "coming=16:00", "down": "coming"}, "reports_clash"),
        ({"down": "comming"}, "report_misspells"),
        ({"back": "here"}, "not_down"),
    ],
)
def test_a_contradiction_changes_nothing(bundle, said, code):
    wrm_cli.advance(bundle, 3, area=300, wind=20)
    before = inputs(bundle)
    with pytest.raises(wrm_cli.InputError) as refused:
        wrm_cli.advance(bundle, **said)
    assert refused.value.errors[0].code == code
    assert str(refused.value) and inputs(bundle) == before


def test_the_papers_rules_refuse_a_breakdown(tmp_path):
    folder = write(tmp_path / "fire", fire(*CREWS))
    with pytest.raises(wrm_cli.InputError, match="operational rules"):
        wrm_cli.advance(folder, down="here")
