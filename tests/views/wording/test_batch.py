from tests.views.batches import ROWS, row
from wrm_cli.views.wording.batch import count_rows, spread_rows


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
