from hashlib import sha256
from itertools import product

import pytest

from tests.builders import wrm
from wrm_cli.bundle import bundle_files, read_bundle
from wrm_cli.domain.errors import InputError
from wrm_cli.workflows.generate import STUDY_CASES, Size, generate_fire, series, study
from wrm_cli.workflows.generate.writing import write_fires

SMALL = Size(2, 2, 2, 8)


@pytest.fixture(scope="module")
def fires():
    return [generate_fire(5, 5, 5, 30, seed) for seed in range(60)]


def files_under(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def test_a_seed_gives_the_same_fire_on_every_python():
    # Published figures name only a seed, so a change of these values must be deliberate.
    numbers = [
        (fire.perimeter_growth, fire.loss, [(r.line_rate, r.period_cost) for r in fire.resources])
        for fire in (generate_fire(5, 5, 5, 20, seed) for seed in range(20))
    ]
    assert sha256(repr(numbers).encode()).hexdigest()[:16] == "a96f5ded681b441a"


def test_two_seeds_share_no_fire():
    first, second = ({r.problem() for r in series(SMALL, 20, seed)} for seed in (0, 1))
    assert len(first | second) == 40


def test_a_larger_count_keeps_the_earlier_fires():
    assert list(series(SMALL, 20))[:5] == list(series(SMALL, 5))


def test_the_cases_are_numbered_as_in_table_4():
    table = {1: (5, 5, 5, 20), 2: (10, 5, 5, 20), 3: (5, 10, 5, 20), 5: (5, 5, 10, 20)}
    table |= {9: (5, 5, 5, 30), 14: (10, 5, 10, 30), 19: (5, 10, 5, 40), 24: (10, 10, 10, 40)}
    assert {number: STUDY_CASES[number - 1] for number in table} == table
    assert set(STUDY_CASES) == set(product((5, 10), (5, 10), (5, 10), (20, 30, 40)))


def test_the_study_has_50_fires_of_each_case():
    folders = [recipe.folder for recipe in study()]
    assert len(set(folders)) == 1200
    assert folders[0] == "case01_a5_e5_b5_t20/fire01"
    assert folders[-1] == "case24_a10_e10_b10_t40/fire50"


@pytest.mark.parametrize(
    "size",
    [
        (5, 5, 5, 20),
        (1, 0, 0, 1),
        (0, 0, 3, 2),
        (0, 4, 0, 60),
        (20, 50, 70, 288),
        (200, 500, 700, 30),
    ],
)
def test_any_size_reads_back_as_it_was_made(size, tmp_path):
    recipes = list(series(Size(*size), 12 if sum(size) < 100 else 1))
    write_fires(tmp_path, recipes)
    for recipe in recipes:
        problem = read_bundle(tmp_path / recipe.folder).problem
        assert problem == recipe.problem()
        counts = [len(problem.members(group)) for group in ("aircraft", "engine", "brigade")]
        assert (*counts, problem.horizon) == size


def test_every_initial_state_occurs(fires):
    states = [resource.state for fire in fires for resource in fire.resources]
    kinds = {(s.on_this_fire, s.on_other_fire, s.rest_taken > 0, s.used_today > 0) for s in states}
    assert kinds == {
        (False, False, False, False),  # free
        (False, False, False, True),  # free, with part of its day used
        (True, False, False, True),  # working here
        (True, False, True, True),  # in mid-rest
        (False, True, False, True),  # on another fire
    }


def test_initial_states_could_be_reached_within_the_rules(fires):
    for resource in (resource for fire in fires for resource in fire.resources):
        state = resource.state
        assert state.periods_since_rest <= state.used_today < resource.max_daily_periods
        assert state.on_this_fire == (state.arrival_periods == 0)
        if state.rest_taken:
            assert state.rest_taken < resource.rest_periods
            assert state.periods_since_rest - state.rest_taken == resource.max_work_periods
        else:
            assert state.periods_since_rest + resource.travel_periods <= resource.max_work_periods


def test_limits_fit_the_fleet(fires):
    for fire in fires:
        for group in fire.groups:
            for low, high in zip(group.minimum, group.maximum, strict=True):
                assert 0 <= low <= high <= len(fire.members(group.name))


def test_efficiency_and_limits_vary_in_some_fires(fires):
    assert {any(r.efficiency for r in fire.resources) for fire in fires} == {True, False}
    assert {len(set(fire.groups[0].maximum)) > 1 for fire in fires} == {True, False}


def test_a_second_run_writes_only_what_is_missing(tmp_path):
    assert write_fires(tmp_path, series(SMALL, 2)) == 2
    assert write_fires(tmp_path, series(SMALL, 3)) == 1
    assert sorted(path.name for path in tmp_path.iterdir()) == ["fire01", "fire02", "fire03"]


@pytest.mark.parametrize("in_the_way", ["fire02", "fire02/fire.csv", "fire02/notes.txt"])
def test_nothing_is_written_when_something_is_in_the_way(in_the_way, tmp_path):
    (tmp_path / in_the_way).parent.mkdir(exist_ok=True)
    (tmp_path / in_the_way).write_text("mine")
    before = files_under(tmp_path)
    with pytest.raises(InputError, match="fire02"):
        write_fires(tmp_path, series(SMALL, 3))
    assert files_under(tmp_path) == before


def test_the_command_writes_the_fires_asked_for(tmp_path):
    size = ["--aircraft", 1, "--engines", 0, "--brigades", 3, "--periods", 7]
    done = wrm("generate", tmp_path / "new folder", *size, "--count", 2, "--seed", 4)
    assert (done.returncode, done.stdout) == (0, f"Wrote 2 fires to {tmp_path / 'new folder'}.\n")
    written = {p.name: p.read_bytes() for p in (tmp_path / "new folder/fire02").iterdir()}
    assert written == bundle_files(generate_fire(1, 0, 3, 7, 4_000_002))


def test_the_command_writes_the_study(tmp_path):
    assert wrm("generate", tmp_path, "--study", "--count", 1).returncode == 0
    assert len(list(tmp_path.glob("case??_*/fire01/fire.csv"))) == 24


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--study --periods 9", "--periods cannot be used"),
        ("--aircraft 0 --engines 0 --brigades 0", "the fleet is empty"),
    ],
)
def test_the_command_refuses_contradictions(options, message, tmp_path):
    done = wrm("generate", tmp_path / "fires", *options.split())
    assert done.returncode == 2
    assert message in done.stderr
    assert not (tmp_path / "fires").exists()
