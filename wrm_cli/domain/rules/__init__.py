"""What a resource may do, under either set of rules. Start at `interface`.

`check`, `totals` and `call_off` apply the rules to a whole schedule. They are the second opinion on
every plan, and share no logic with the planner.
"""

from wrm_cli.domain.problem import Problem, Rules
from wrm_cli.domain.rules.interface import RuleSet
from wrm_cli.domain.rules.operational import OperationalRules
from wrm_cli.domain.rules.paper import PaperRules

_RULE_SETS = {Rules.PAPER: PaperRules(), Rules.OPERATIONAL: OperationalRules()}


def rules_of(problem: Problem) -> RuleSet:
    if problem.province:
        from wrm_cli.domain.rules.province import ProvinceRules

        return ProvinceRules()
    return _RULE_SETS[problem.rules]
