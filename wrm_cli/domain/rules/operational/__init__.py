"""The operational rules: any number of sorties, with rests at base."""

from wrm_cli.domain.rules.interface import RuleSet
from wrm_cli.domain.rules.operational import carry, check, orders, sorties


class OperationalRules(RuleSet):
    pays_for_rest = False
    breaches = staticmethod(check.breaches)
    breaches_so_far = staticmethod(check.breaches_so_far)
    breaches_in_history = staticmethod(check.breaches_in_history)
    sent_home = staticmethod(carry.sent_home)
    carry = staticmethod(carry.carry)
    orders = staticmethod(orders.orders)
    works_until = staticmethod(sorties.works_until)
    periods_after_forecast = staticmethod(sorties.periods_after_forecast)
