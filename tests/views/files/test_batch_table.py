import json

from tests.views.batches import ROWS
from wrm_cli.views.files.batch_table import batch_json


def test_json_counts_each_ending_and_the_fires_left():
    counts = json.loads(batch_json(ROWS, total=7, skipped=0))
    assert [counts[key] for key in ("not_containable", "undecided", "unfinished")] == [1, 1, 1]
