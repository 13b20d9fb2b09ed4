import pytest

from tests.builders import fire, resource
from wrm_cli.domain.settings import Settings
from wrm_cli.planning.policy.options import find_options, result_of


def test_only_the_best_containment_time_is_optimal_and_the_others_have_their_gap():
    options = find_options(fire(resource(), periods=4), Settings())
    best, later = (result_of(option, options, Settings()) for option in options.options)
    assert (best.optimal, best.gap, best.plan.totals.total_cost) == (True, 0, 330)
    assert (later.optimal, later.plan.totals.containment_period) == (False, 4)
    assert later.plan.totals.total_cost * (1 - later.gap) == pytest.approx(330)
