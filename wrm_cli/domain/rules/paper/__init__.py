"""The paper's rules: one duty each, with a rest only at the limit.

They read a resource's state as the paper's equations do, as counters, and know no positions.
"""

from wrm_cli.domain.rules.interface import RuleSet
from wrm_cli.domain.rules.paper import carry, check, history, orders


class PaperRules(RuleSet):
    pays_for_rest = True
    breaches = staticmethod(check.breaches)
    breaches_so_far = staticmethod(check.breaches_so_far)
    breaches_in_history = staticmethod(history.breaches)
    sent_home = staticmethod(carry.sent_home)
    carry = staticmethod(carry.carry)
    stops_with_forecast = staticmethod(orders.stops_with_forecast)
    orders = staticmethod(orders.orders)
