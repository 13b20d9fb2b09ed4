from tests.views.batches import ROWS, row
from wrm_cli.views.wording.batch import count_header, count_rows, spread_rows


def test_timed_out_not_containable_and_failed_are_counted_apart():
    assert count_rows(ROWS) == [
        ["Contained", "3", "1", "1", "1"],
        ["Not containable", "1", "1", "0", "0"],
        ["No containment found in time", "1", "0", "0", "1"],
        ["Failed", "1", "0", "0", "0"],
        ["All", "6", "2", "1", "2"],
    ]


def test_the_spread_leaves_out_failures_and_never_mixes_currencies():
    euros, others, _ = spread_rows([*ROWS, row("r", 9000, currency="")])
    assert euros == ["Cost (EUR)", "100", "200", "300", "400", "500"]
    assert others == ["Cost", *["9,000"] * 5]


def test_a_finished_look_ahead_and_a_fire_too_large_did_not_time_out():
    ahead = row("a", status="not_contained", containment="impossible", stopped="projected")
    rows = [ahead, row("b", stopped="too_large")]
    assert count_header(rows)[-3:] == ["Timed out", "Looked ahead", "Too large"]
    assert count_rows(rows)[-1] == ["All", "2", "0", "0", "0", "1", "1"]
    assert count_header(ROWS)[-1] == "Timed out"
