"""Files as each released format wrote them. They are never regenerated: add a folder instead."""

import shutil

import wrm_cli
from tests.builders import ROOT


def test_format_1_opens_whole(tmp_path):
    bundle = shutil.copytree(ROOT / "tests" / "stored" / "format1", tmp_path / "fire")
    (step,) = wrm_cli.read_history(bundle)
    assert (step.periods, step.so_far.cost, step.expected_cost) == (2, 4388, 10208)
    assert wrm_cli.check(bundle, step.standing).passed
    assert wrm_cli.check(bundle, bundle / "results" / "schedule.csv").totals.total_cost == 5820
    last = wrm_cli.advance(bundle, 4)
    assert last.contained and last.so_far.cost == 10208
