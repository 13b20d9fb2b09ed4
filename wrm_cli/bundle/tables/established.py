"""The names that win when two headings mean one column.

A table that has one of these may have kept, say, `Coste` for something else beside its `C`.
"""

from wrm_cli.bundle.names import key
from wrm_cli.bundle.tables.headings import names_in

_NAMES = """
Name resource resource_name nombre recurso G group grupo BPR line_rate line_per_hour P fixed_cost
C cost_rate period_cost cost_per_hour TRP travel WP max_work RP rest UP max_daily ITW on_this_fire
IOW on_other_fire A arrival CWP since_rest periods_since_rest CRP rest_taken CUP used_today
fixed_cost_paid to_base periods_to_base rest_due off_duty available_from disponible_desde
available_until available_to disponible_hasta withdrawn retirado Period periodo PER
perimeter_growth perimeter_increment NVC period_loss loss_increment elapsed elapsed_time minutes
minute min minutos hours horas time clock clock_time datetime timestamp hora tiempo fecha_hora
date fecha total_perimeter perimeter_total perimetro_total total_loss loss_total perdida_total
burned_area burnt_area total_area area hectares superficie superficie_quemada perimeter perimetro
loss perdida EF efficiency eficiencia nMin min_working nMax max_working activity actividad notes
note comment comments remarks notas observaciones
"""
_KEYS = frozenset(map(key, _NAMES.split()))


def is_established(title: str) -> bool:
    return any(key(name) in _KEYS for name in names_in(title))
