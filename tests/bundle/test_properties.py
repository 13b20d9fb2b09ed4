"""Seeded properties: a bundle survives writing and reading, and damage is never a traceback."""

import random

import pytest

from tests.bundle.folders import Folder, random_problem
from wrm_cli.bundle import bundle_files, find_bundles, updated_files
from wrm_cli.domain.errors import InputError

SCRAPS = [
    *(b"", b",", b";", b'"', b"\n", b"\x00", b"\xff", b"-", b"1e999", b"nan", b"0", b"#", b"."),
    *(b"[", b"{", b"}", b": ", b"*a", b"&a ", b"<<: ", b"\t", b"24:00", b"null", b"99999999999"),
]


@pytest.mark.parametrize(
    ("form", "seeds"), [("csv", 50), ("csv-es", 25), ("yaml", 25), ("xlsx", 10)]
)
def test_a_problem_survives_writing_and_reading(tmp_path, form, seeds):
    for seed in range(seeds):
        problem = random_problem(seed)
        assert Folder(tmp_path).put(bundle_files(problem, form)).problem() == problem, seed


@pytest.mark.parametrize("form", ["csv", "csv-es", "yaml", "xlsx"])
def test_any_bundle_can_be_updated_to_any_problem(tmp_path, form):
    folder = Folder(tmp_path).put(bundle_files(random_problem(0), form))
    for seed in range(1, 12):
        problem = random_problem(seed)
        assert folder.put(updated_files(folder.read(), problem)).problem() == problem, seed


def damaged(content, dice):
    for _ in range(dice.randint(1, 3)):
        at = dice.randrange(len(content) + 1)
        content = content[:at] + dice.choice(SCRAPS) + content[at + dice.choice([0, 1, 5, 99]) :]
    return content


@pytest.mark.parametrize(("form", "seeds"), [("csv", 200), ("yaml", 100), ("xlsx", 15)])
def test_damaged_files_are_read_or_refused_with_a_place(tmp_path, form, seeds):
    refused = 0
    for seed in range(seeds):
        dice = random.Random(seed)
        files = bundle_files(random_problem(seed), form)
        name = dice.choice(sorted(files))
        folder = Folder(tmp_path).put(files | {name: damaged(files[name], dice)})
        assert find_bundles(tmp_path) == [tmp_path]
        try:
            folder.read()
        except InputError as error:
            refused += 1
            assert error.errors, seed
            assert all(finding.file and finding.remedy for finding in error.errors), seed
    assert refused > seeds / 2
