"""Solves the file of `--write-model` with HiGHS, as its user would."""

import highspy
import pytest

from wrm_cli.planning.export import model_file


def optimum_of_written_model(result, path):
    path.write_bytes(model_file(result, path.suffix))
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.readModel(str(path))
    highs.run()
    return highs.getObjectiveValue()


def value_of(result):
    totals = result.plan.totals
    value = totals.total_cost if totals.contained else -totals.line_built
    penalty = result.plan.problem.penalty(totals.contained) or 0
    return pytest.approx(value + penalty * totals.shortfall, abs=1e-4)
