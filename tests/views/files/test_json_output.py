import json

from tests.views.briefings import broken, options
from wrm_cli.views.files.json_output import check_json, options_json


def test_check_json():
    content = json.loads(check_json(*broken()))
    assert (content["passed"], content["total_cost"]) == (False, 780)
    [fault] = content["violations"]
    assert (fault["rule"], fault["resource"], fault["period"]) == ("trip_home", "heli", 6)


def test_options_json():
    fast, slow = json.loads(options_json(options()))["options"]
    assert (fast["extra_cost"], fast["fleet"], fast["best"]) == (390, {"g": 2}, False)
    assert (slow["containment_period"], slow["resources"], slow["best"]) == (2, ["a"], True)
