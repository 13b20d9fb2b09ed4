"""Resources that are added as a what-if, and the commands that a province changes."""

import json

import pytest

import wrm_cli
from tests.builders import fire, resource, wrm
from tests.bundle.province_files import written
from wrm_cli.bundle import bundle_files, read_bundle
from wrm_cli.bundle.writing.province_starter import starter_province
from wrm_cli.cli import forecast, init, options, solve
from wrm_cli.domain.errors import InputError
from wrm_cli.domain.problem import Rules
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.workflows.batch.job import Job, Options, packed
from wrm_cli.workflows.batch.parcel import pack
from wrm_cli.workflows.results import read_stored

HEADER = "Name,G,BPR,P,C,TRP,base,WP,RP,UP\n"


@pytest.fixture
def lone(tmp_path):
    """Alone it closes the line in period 8, for 960. With one more, a period away, in period 5."""
    one = resource(line_rate=2, period_cost=20, efficiency=(0.5,) * 10)
    problem = fire(one, perimeter=8, periods=10, rules=Rules.OPERATIONAL, lookahead_hours=0)
    return written(tmp_path / "lone", bundle_files(problem), {})


def table(folder, row="b,g,2,0,10,1,,48,0,48"):
    (folder / "more.csv").write_text(f"{HEADER}{row}\n", encoding="utf-8")
    return folder / "more.csv"


def test_an_added_resource_is_as_efficient_as_its_group_and_its_plan_is_never_carried_out(lone):
    before = {name: path.read_bytes() for name, path in read_bundle(lone).named_files.items()}
    told = json.loads(wrm("solve", lone, "--with", table(lone.parent), "--json").stdout)
    assert (told["containment_period"], told["reinforcements"]) == (5, [])
    assert before == {name: (lone / name).read_bytes() for name in before}
    stored = read_stored(lone / "results")
    assert (list(stored.problem.by_name), stored.result.settings.added[0].name) == (["a"], "b")
    with pytest.raises(InputError, match="what-if with b added"):
        wrm_cli.advance(lone, 2)
    assert wrm_cli.advance(lone, 0, line="1").step.standing.assignments == ()


def test_a_replay_shows_what_one_more_would_have_saved(lone):
    plain, more = (wrm_cli.replay(lone, 2, added=added) for added in ((), table(lone.parent)))
    assert [each.history.totals.containment_period for each in (plain, more)] == [8, 5]
    assert more.foresight.plan.totals.total_cost == more.history.totals.total_cost < 960


def test_a_batch_sends_the_table_and_does_not_resume_once_it_has_changed(lone):
    def job(row):
        return Job(pack(lone), Options(added=packed([table(lone.parent, row)])))

    first, second = job("b,g,2,0,10,1,,48,0,48"), job("b,g,3,0,10,1,,48,0,48")
    assert Job.read(first.message()).fingerprint == first.fingerprint != second.fingerprint
    out = lone.parent / "out"
    done = wrm("batch", lone, "--out", out, "--with", table(lone.parent), "--json", "-j", 1)
    assert json.loads(done.stdout)["fires"][0]["containment_period"] == 5


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ("A,g,2,0,10,1,,48,0,48", "added_name_taken"),
        ("b,h,2,0,10,1,,48,0,48", "unknown_group"),
        ("b,g,2,0,10,,,48,0,48", "blank"),
    ],
)
def test_a_bad_row_is_refused(lone, row, code):
    with pytest.raises(InputError) as refused:
        wrm_cli.solve(lone, added=table(lone.parent, row))
    assert [(error.code, error.row) for error in refused.value.errors] == [(code, 2)]


@pytest.mark.usefixtures("brief_search")
def test_in_a_province_it_has_a_base_and_its_groups_speed_and_efficiency(tmp_path):
    folder, row = written(tmp_path / "day"), "engine3,engine,0.3,0,12,9,Verín,48,0,48"
    result = wrm_cli.solve(folder, added=[table(tmp_path, row)])
    seen = fires_of(result.plan.problem)["Cualedro"].by_name["engine3"]
    assert (seen.speed, seen.travel_periods, seen.efficiency[0]) == (50, 2, 0.9)
    assert wrm_cli.check(result.plan.problem, wrm_cli.frames(result).schedule).passed
    with pytest.raises(InputError, match="not in the bases table"):
        wrm_cli.solve(folder, added=table(tmp_path, row.replace("Verín", "Laza")))


@pytest.mark.usefixtures("brief_search")
def test_fire_names_the_one_that_grows(tmp_path):
    folder = written(tmp_path)
    solve.command(folder, growth=2, fire="maceda", quiet=True)
    fires = fires_of(read_stored(folder / "results").result.plan.problem)
    assert [one.perimeter_growth[1] for one in fires.values()] == [0.05, 0.06, 0.04]


@pytest.mark.parametrize(
    ("command", "flags", "code"),
    [
        (options.command, {}, "province_lacks_options"),
        (solve.command, {"write_model": "model.lp"}, "province_lacks_model"),
        (solve.command, {"formulation": "paper"}, "province_lacks_formulation"),
        (solve.command, {"rules": Rules.PAPER}, "province_needs_operational"),
        (solve.command, {"fire": "Maceda"}, "fire_without_what_if"),
        (solve.command, {"fire": "Laza", "growth": 2}, "what_if_no_such_fire"),
    ],
)
def test_what_has_no_meaning_for_a_province_is_refused(tmp_path, command, flags, code):
    flags = {
        key: tmp_path / value if key == "write_model" else value for key, value in flags.items()
    }
    with pytest.raises(InputError) as refused:
        command(written(tmp_path / "day"), **flags)
    assert [error.code for error in refused.value.errors] == [code]
    assert not (tmp_path / "day" / "results").exists()


@pytest.mark.parametrize("name", ["folder", "one.yaml", "one.xlsx"])
def test_init_writes_a_standing_fleet_with_no_warning(tmp_path, name):
    init.command(tmp_path / name, province=True, quiet=True)
    bundle = read_bundle(tmp_path / name)
    assert (bundle.problem, bundle.warnings) == (starter_province(), ())
    assert bundle.problem.confirms
    assert [group.detour for group in bundle.problem.groups] == [1, 1.4, 1.4]


def test_init_leaves_a_users_own_list_of_bases_alone(tmp_path):
    (tmp_path / "bases.csv").write_text("mine")
    with pytest.raises(InputError, match=r"bases\.csv"):
        init.command(tmp_path, province=True)
    assert (tmp_path / "bases.csv").read_text() == "mine"


def test_a_forecast_becomes_the_table_of_a_listed_fire_and_of_no_other(tmp_path):
    folder = written(tmp_path, {"fires/Cualedro.csv": None})
    report = {"area": "2", "spread": "5", "wind": "10", "hours": "3", "loss_per_hectare": "900"}
    forecast.command(out=folder / "fires/Cualedro.csv", **report)
    assert fires_of(read_bundle(folder).problem)["Cualedro"].horizon == 18
    for name in ("fires/Laza.csv", "fire.csv"):
        with pytest.raises(InputError, match="wrm add-fire"):
            forecast.command(out=folder / name, **report)
