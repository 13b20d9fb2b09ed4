import pytest

from tests.builders import fire, resource, schedule
from tests.bundle.folders import AWKWARD_NAMES
from wrm_cli.bundle import read_schedule
from wrm_cli.bundle.csv_text import csv_bytes
from wrm_cli.domain.errors import InputError

HEADER = ("resource", "group", "period", "activity")


def read(tmp_path, content, *names):
    (tmp_path / "schedule.csv").write_bytes(content)
    return read_schedule(tmp_path / "schedule.csv", fire(*map(resource, names)))


@pytest.mark.parametrize("excel", [False, True])
def test_a_written_schedule_reads_back_whatever_the_names(tmp_path, excel):
    plan = schedule(**dict.fromkeys(AWKWARD_NAMES, "tWwr"))
    rows = [(name, "g", period, activity.value) for name, period, activity in plan]
    assert read(tmp_path, csv_bytes(HEADER, rows, excel=excel), *AWKWARD_NAMES) == plan


def test_no_text_is_written_as_a_formula():
    assert csv_bytes(["=h"], [["=1+1"], ["@a"], [-1.5]]) == b"'=h\n'=1+1\n'@a\n-1.5\n"


def test_a_typed_schedule_needs_no_group_and_no_exact_case(tmp_path):
    content = b"Period;Resource;Activity\n2;HELI;Work\n1;heli;travel\n"
    assert read(tmp_path, content, "heli") == schedule(heli="tW")


def test_a_schedule_may_be_empty(tmp_path):
    assert read(tmp_path, csv_bytes(HEADER, []), "heli") == schedule()


def test_every_unreadable_cell_is_reported(tmp_path):
    rows = [("hely", "g", 1, "work"), ("hely", "g", 2, "fly"), ("heli", "x", 2.5, "work")]
    with pytest.raises(InputError) as refused:
        read(tmp_path, csv_bytes(HEADER, rows), "heli")
    places = [(error.row, error.column) for error in refused.value.errors]
    assert places == [(2, "resource"), (3, "activity"), (4, "period"), (4, "group")]
    assert refused.value.errors[0].remedy == "Did you mean heli?"
