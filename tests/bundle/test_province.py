"""Reading a province, and refusing what cannot be one."""

import csv

import pytest

import wrm_cli
from tests.builders import SAMPLES, SHARED, needs_shared
from tests.bundle.folders import PAPER_CASE
from tests.bundle.province_files import FILES, edited, written
from wrm_cli.bundle import bundle_files, find_bundles, limits, read_bundle, read_schedule
from wrm_cli.domain.errors import InputError
from wrm_cli.domain.problem import Rules, State
from wrm_cli.domain.problem.province import HOME
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.domain.problem.trips import travel
from wrm_cli.views.wording.as_read import province_rows
from wrm_cli.workflows.batch.parcel import pack
from wrm_cli.workflows.generate import generate_province


def read(folder, changes=None):
    return read_bundle(written(folder, changes))


def test_the_fleet_takes_its_groups_figures_and_trips_come_from_the_table_or_the_map(tmp_path):
    bundle = read(tmp_path)
    problem = bundle.problem
    heli, far, near = problem.resources
    assert (problem.rules, bundle.warnings) == (Rules.OPERATIONAL, ())
    assert (heli.base, heli.speed, heli.turnout_minutes, heli.state) == ("Toén", 180, 10, State())
    assert (near.state.fire, near.state.periods_to_base) == ("Cualedro", 2)
    # Toén is 46.9 km from Cualedro: 16 minutes by air after 10 of turnout, and 79 by road.
    trips = [travel(problem, r, HOME, "Cualedro") for r in (heli, far)]
    assert (trips, travel(problem, heli, "Cualedro", HOME)) == ([3, 8], 2)


def test_a_resources_own_detour_lengthens_only_its_trips(tmp_path):
    table = "Name,G,BPR,P,C,base,WP,RP,UP,detour\n" + "".join(
        f"{name},{group},0.3,0,12,Toén,48,0,48,{detour}\n"
        for name, group, detour in (
            ("h", "aircraft", ""),
            ("a", "engine", ""),
            ("b", "engine", 2.8),
        )
    )
    problem = read(tmp_path, {"resources.csv": table, "initial_state.csv": None}).problem
    assert [travel(problem, r, HOME, "Cualedro") for r in problem.resources[1:]] == [8, 16]


def test_sectors_share_their_fires_table_and_place_and_have_their_own_limits(tmp_path):
    own = {"fires/Head.csv": "Period,EF.aircraft,nMax.aircraft\n1,0.5,1\n2,0.8,\n"}
    problem = read(tmp_path, own).problem
    fires = fires_of(problem)
    assert list(problem.province.wholes) == ["Cualedro", "Maceda"]
    assert [fires[name].perimeter_growth[:2] for name in ("Head", "Flank")] == [
        (0.9, 0.03),
        (0.6, 0.02),
    ]
    assert (fires["Head"].latitude, fires["Head"].loss[0]) == (42.27, 300)
    assert [group.maximum[:3] for group in fires["Head"].groups] == [(1, 2, 2), (4, 4, 4)]
    assert [group.maximum[:3] for group in fires["Flank"].groups] == [(2, 2, 2), (0, 0, 0)]
    assert fires["Head"].by_name["heli1"].efficiency[:3] == (0.5, 0.8, 0.8)


def test_spanish_names_and_units_mean_the_same(tmp_path):
    spanish = {
        "normativa.yaml": FILES["regulations.yaml"]
        .replace("speed: 180", "velocidad: 50 m/s")
        .replace("detour", "rodeo"),
        "recursos.csv": FILES["resources.csv"].replace("Toén", "toen"),
        "estado inicial.csv": "Nombre;Incendio;CWP (min);CUP\nengine2;CUALEDRO;30;3\n",
        "bases.csv": "Base;Latitud;Longitud\nToén;4,2315E+01;-7,954\nVerín;41,941 N;7,438 O\n",
        "incendios.csv": FILES["fires.csv"].replace("part_of,share", "Parte de,Fracción"),
        "viajes.csv": "Origen;Destino;Grupo;Viaje (min)\nVerín;Cualedro;engine;20\n",
        "incendios/cualedro.csv": FILES["fires/Cualedro.csv"],
        "incendios/Maceda.csv.txt": FILES["fires/Maceda.csv"],
    }
    assert read_bundle(written(tmp_path / "a", spanish, {})).problem == read(tmp_path / "b").problem


def test_one_yaml_file_holds_a_province(tmp_path):
    problem = read(tmp_path / "a").problem
    files = bundle_files(problem, "yaml")
    text = files.pop("regulations.yaml")
    text += b"".join(f"{name[:-5]}:\n".encode() + table for name, table in files.items())
    (tmp_path / "whole.yaml").write_bytes(text)
    assert read_bundle(tmp_path / "whole.yaml").problem == problem


@pytest.mark.parametrize(("marked", "blank"), [(1, 2), (2, 1)])
def test_a_blank_priority_differs_from_the_one_given(tmp_path, marked, blank):
    table = f"Name,latitude,longitude,priority\nCualedro,42,-7.6,{marked}\nMaceda,42.2,-7.6,\n"
    bundle = read(tmp_path, {"fires.csv": table})
    assert [site.priority for site in bundle.problem.province.sites] == [marked, blank]
    assert [warning.code for warning in bundle.warnings] == ["priority_blank"]


def test_there_may_be_no_fire_and_daylight_is_then_that_of_the_bases(tmp_path):
    gone = dict.fromkeys(name for name in FILES if name.startswith(("fires", "initial", "travel")))
    rules = FILES["regulations.yaml"].replace("nMax: 2", "hours: daylight")
    bundle = read(tmp_path, gone | {"regulations.yaml": f"start: 2026-08-14 15:00+02:00\n{rules}"})
    problem = bundle.problem
    assert (problem.province.sites, problem.sun, bundle.warnings) == ((), (42.128, -7.696), ())


def test_nobody_is_missing_at_a_fire_that_has_not_begun(tmp_path):
    late = {"fires/Cualedro.csv": "Period,PER,NVC\n1,0,0\n2,0,0\n3,1,50\n4,0.1,20\n"}
    changes = late | edited("regulations.yaml", "nMin: 0, nMax: 2", "nMin: 1, nMax: 2")
    fire = fires_of(read(tmp_path, changes).problem)["Cualedro"]
    assert (fire.ignition, fire.groups[0].minimum) == (3, (0, 0, 1, 1))


@pytest.mark.parametrize(
    ("changes", "code", "file", "row"),
    [
        (edited("resources.csv", "Verín", "Verim"), "unknown_base", "resources.csv", 4),
        (edited("resources.csv", "Verín", ""), "blank", "resources.csv", 4),
        (edited("regulations.yaml", "Toén", "Laza"), "unknown_base", "regulations.yaml", 4),
        (edited("regulations.yaml", "1.4", "40%"), "detour_out_of_range", "regulations.yaml", 5),
        (edited("regulations.yaml", "180", "0"), "speed_out_of_range", "regulations.yaml", 4),
        (
            edited("regulations.yaml", "groups:", "rules: paper\ngroups:"),
            "province_needs_operational",
            "regulations.yaml",
            3,
        ),
        (
            {
                "resources.csv": FILES["resources.csv"]
                .replace("\n", ",1\n")
                .replace("UP,1", "UP,TRP")
            },
            "trip_in_province",
            "resources.csv",
            1,
        ),
        (
            edited("initial_state.csv", "Cualedro", "Laza"),
            "fire_not_listed",
            "initial_state.csv",
            2,
        ),
        (
            edited("initial_state.csv", "Cualedro", "Maceda"),
            "fire_has_sectors",
            "initial_state.csv",
            2,
        ),
        ({"initial_state.csv": "Name,ITW\nheli1,1\n"}, "flag_in_province", "initial_state.csv", 2),
        ({"initial_state.csv": "Name,A\nheli1,2\n"}, "bound_for_no_fire", "initial_state.csv", 2),
        (edited("initial_state.csv", "CUP", "CRP"), "at_fire_and_base", "initial_state.csv", 2),
        ({"fires/Cualedro.csv": None}, "fire_without_table", "fires.csv", 2),
        ({"fires/Laza.csv": FILES["fires/Maceda.csv"]}, "table_without_fire", "Laza.csv", None),
        ({"fires/Maceda.yaml": "- {Period: 1}"}, "second_table_beside", "Maceda.yaml", None),
        ({"fires/Head.csv": FILES["fires/Maceda.csv"]}, "share_and_table", "fires.csv", 4),
        ({"fire.csv": FILES["fires/Maceda.csv"]}, "one_fire_in_province", "fire.csv", None),
        (edited("fires/Maceda.csv", "1,1.5", "1,x"), "not_a_number", "Maceda.csv", 3),
        (edited("fires.csv", "41.989,-7.594", "-7.594,41.989"), "place_swapped", "fires.csv", 2),
        (edited("fires.csv", "-7.594", "7.594"), "place_mirrored", "fires.csv", 2),
        (edited("bases.csv", "42.315,-7.954", "-7.954,42.315"), "place_swapped", "bases.csv", 2),
        (edited("bases.csv", "42.315,-7.954", "-120,38"), "coordinates_swapped", "bases.csv", 2),
        (edited("fires.csv", "40%", "30%"), "shares_not_whole", "fires.csv", 5),
        (edited("fires.csv", "Maceda,40%", "Maceda,"), "sector_without_table", "fires.csv", 5),
        (
            edited("fires.csv", "40%,0,", "40%,0,\nCUALEDRO,,,,,,"),
            "place_repeated",
            "fires.csv",
            6,
        ),
        (edited("fires.csv", "Flank", "Verín"), "fire_named_as_base", "fires.csv", 5),
        (edited("fires.csv", "Flank", "../Flank"), "fire_name_character", "fires.csv", 5),
        (edited("fires.csv", "Flank", "aux"), "fire_name_unsafe", "fires.csv", 5),
        (edited("travel.csv", "Verín", "Laza"), "place_not_listed", "travel.csv", 3),
        (edited("travel.csv", "engine", "engines"), "unknown_group", "travel.csv", 3),
        (
            edited("travel.csv", "2\n", "2\nVerín,Cualedro,engine,3\n"),
            "trip_repeated",
            "travel.csv",
            4,
        ),
        (edited("fires.csv", "41.989,-7.594", ","), "trip_unknown", "fires.csv", 2),
        (edited("regulations.yaml", "speed: 50 km/h, ", ""), "trip_unknown", "resources.csv", 3),
    ],
)
def test_a_fault_is_told_with_its_place(tmp_path, changes, code, file, row):
    with pytest.raises(InputError) as refused:
        read(tmp_path, changes)
    first = refused.value.errors[0]
    assert (first.code, first.file.endswith(file), first.row) == (code, True, row)
    assert first.remedy


def test_a_trip_that_cannot_be_worked_out_names_both_places(tmp_path):
    with pytest.raises(InputError, match="heli1 between Toén and Cualedro"):
        read(tmp_path, edited("fires.csv", "41.989,-7.594", ","))


def test_places_need_no_coordinates_where_every_trip_is_given(tmp_path):
    trips = "".join(f"{base},Cualedro,2\n" for base in ("Toén", "Verín"))
    changes = {
        "bases.csv": "Name\nToén\nVerín\n",
        "fires.csv": "Name\nCualedro\n",
        "fires/Maceda.csv": None,
        "travel.csv": f"from,to,travel\n{trips}",
    }
    problem = read(tmp_path, changes).problem
    assert [travel(problem, r, HOME, "Cualedro") for r in problem.resources] == [3, 2, 2]


def test_an_aircraft_at_a_fire_is_not_silently_taken_as_fresh(tmp_path):
    bundle = read(tmp_path, {"initial_state.csv": "Name,fire\nheli1,Head\nengine1,Head\n"})
    assert [(warning.code, warning.row) for warning in bundle.warnings] == [("out_but_fresh", 2)]


def test_a_fleet_with_bases_and_no_table_of_them_is_told_so(tmp_path):
    only = {name: FILES[name] for name in ("resources.csv", "regulations.yaml")}
    with pytest.raises(InputError, match=r"Add bases\.csv"):
        read_bundle(written(tmp_path, only, {}))


def test_the_fires_are_limited(tmp_path):
    rows = "".join(f"f{n},42,-7.5\n" for n in range(limits.FIRES + 1))
    with pytest.raises(InputError, match=f"the limit is {limits.FIRES}"):
        read(tmp_path, {"fires.csv": f"Name,latitude,longitude\n{rows}"})


def test_a_generated_day_of_a_hundred_fires_reads_back(tmp_path):
    day = generate_province(100, 2, 3, 3, 2, seed=1)
    assert (
        day == generate_province(100, 2, 3, 3, 2, seed=1) != generate_province(100, 2, 3, 3, 2, 2)
    )
    assert len({site.fire.ignition for site in day.province.sites}) > 20
    assert read_bundle(written(tmp_path, bundle_files(day), {})).problem == day


def test_one_fire_beside_a_users_own_list_of_bases_and_fires_is_still_one_fire(tmp_path):
    files = {path.name: path.read_bytes() for path in PAPER_CASE.glob("*.*")}
    own = {name: FILES[name] for name in ("bases.csv", "fires.csv", "travel.csv")}
    bundle = read_bundle(written(tmp_path, own, files))
    assert (bundle.problem, len(bundle.files)) == (read_bundle(PAPER_CASE).problem, 4)


def test_a_province_is_one_bundle_and_travels_whole(tmp_path):
    folder = written(tmp_path / "season" / "day")
    assert find_bundles(tmp_path) == [folder]
    assert read_bundle(pack(folder).unpack(tmp_path)).problem == read_bundle(folder).problem


@pytest.mark.parametrize(
    ("table", "code"),
    [
        ("resource,period,activity\nheli1,1,travel\n", "column_missing"),
        ("resource,period,activity,fire\nheli1,1,travel,Cualdro\n", "fire_not_listed"),
    ],
)
def test_a_schedule_must_name_known_fires(tmp_path, table, code):
    problem = read(tmp_path, {"results/plan.csv": table}).problem
    with pytest.raises(InputError) as refused:
        read_schedule(tmp_path / "results/plan.csv", problem)
    assert [error.code for error in refused.value.errors] == [code]


def test_the_sample_has_sectors_and_no_warning():
    bundle = read_bundle(SAMPLES / "ourense")
    assert (len(bundle.problem.province.wholes["Maceda"]), bundle.warnings) == (2, ())


@needs_shared
def test_the_reference_plans_pass_at_their_costs():
    days = SHARED / "benchmarks" / "several"
    with (days / "expected.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert rows
    for row in rows:
        found = wrm_cli.check(
            days / row["day"], days.with_name("several_plans") / f"{row['day']}.csv"
        )
        assert (found.violations, found.totals.total_cost) == ((), float(row["total_cost"]))


def test_a_resource_at_an_unknown_fire_is_not_also_said_to_be_at_none(tmp_path):
    with pytest.raises(InputError) as refused:
        read(tmp_path, edited("initial_state.csv", "Cualedro", "Laza"))
    assert not refused.value.warnings


def test_shares_without_a_percent_sign_are_added_up_in_plain_figures(tmp_path):
    with pytest.raises(InputError, match="add up to 10,000%"):
        read(tmp_path, {"fires.csv": FILES["fires.csv"].replace("%", "")})


def test_validate_says_where_a_province_lies_since_all_may_be_swapped(tmp_path):
    assert ("", "Toén is at 42.3 degrees north, 8.0 west") in province_rows(read(tmp_path).problem)
