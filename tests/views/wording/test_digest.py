from tests.builders import schedule
from wrm_cli.views.wording.digest import stretches


def test_a_stretch_ends_at_a_change_of_activity_and_at_time_off_duty():
    found = stretches(schedule(a="tWWt..ttW").timeline("a"))
    assert found == {"travel": [[1, 1], [4, 4], [7, 8]], "work": [[2, 3], [9, 9]]}
