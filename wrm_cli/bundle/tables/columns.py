"""Every column that wrm reads, with its other names."""

from enum import Enum, auto
from typing import NamedTuple


class Kind(Enum):
    TEXT = auto()
    NUMBER = auto()
    TIME = auto()
    LENGTH = auto()
    MONEY = auto()
    AREA = auto()
    LINE_RATE = auto()
    COST_RATE = auto()
    CLOCK = auto()


class Column(NamedTuple):
    name: str
    kind: Kind
    aliases: str = ""
    """Separated by spaces. `alias:unit` is a name that implies its unit."""


NAME = Column("Name", Kind.TEXT, "resource resource_name nombre recurso")
GROUP = Column("G", Kind.TEXT, "group grupo")
LINE_RATE = Column("BPR", Kind.LINE_RATE, "line_rate line_per_hour:h")
FIXED_COST = Column("P", Kind.MONEY, "fixed_cost")
COST_RATE = Column("C", Kind.COST_RATE, "cost_rate period_cost:period cost_per_hour:h")
TRAVEL = Column("TRP", Kind.TIME, "travel")
MAX_WORK = Column("WP", Kind.TIME, "max_work")
REST = Column("RP", Kind.TIME, "rest")
MAX_DAILY = Column("UP", Kind.TIME, "max_daily")

ON_THIS_FIRE = Column("ITW", Kind.TEXT, "on_this_fire")
ON_OTHER_FIRE = Column("IOW", Kind.TEXT, "on_other_fire")
ARRIVAL = Column("A", Kind.TIME, "arrival")
SINCE_REST = Column("CWP", Kind.TIME, "since_rest periods_since_rest:period")
REST_TAKEN = Column("CRP", Kind.TIME, "rest_taken")
USED_TODAY = Column("CUP", Kind.TIME, "used_today")
FIXED_COST_PAID = Column("fixed_cost_paid", Kind.TEXT)
TO_BASE = Column("to_base", Kind.TIME, "periods_to_base:period")
REST_DUE = Column("rest_due", Kind.TIME)
OFF_DUTY = Column("off_duty", Kind.TIME)
AVAILABLE_FROM = Column("available_from", Kind.TIME, "disponible_desde")
AVAILABLE_UNTIL = Column("available_until", Kind.TIME, "available_to disponible_hasta")
WITHDRAWN = Column("withdrawn", Kind.TEXT, "retirado")

PERIOD = Column("Period", Kind.NUMBER, "periodo")
GROWTH = Column("PER", Kind.LENGTH, "perimeter_growth perimeter_increment")
LOSS = Column("NVC", Kind.MONEY, "period_loss loss_increment")
ELAPSED = Column(
    "elapsed", Kind.CLOCK, "elapsed_time minutes:min minute:min min:min minutos:min hours:h horas:h"
)
CLOCK = Column("time", Kind.CLOCK, "clock clock_time datetime timestamp hora tiempo fecha_hora")
DATE = Column("date", Kind.TEXT, "fecha")
TOTAL_PERIMETER = Column("total_perimeter", Kind.LENGTH, "perimeter_total perimetro_total")
TOTAL_LOSS = Column("total_loss", Kind.MONEY, "loss_total perdida_total")
BURNED_AREA = Column(
    "burned_area", Kind.AREA, "burnt_area total_area area hectares superficie superficie_quemada"
)
SOME_PERIMETER = Column("perimeter", Kind.LENGTH, "perimetro")
SOME_LOSS = Column("loss", Kind.MONEY, "perdida")
"""These two do not say whether they are totals; the rest of the table does."""

EFFICIENCY = Column("EF", Kind.NUMBER, "efficiency eficiencia")
MINIMUM = Column("nMin", Kind.NUMBER, "min_working")
MAXIMUM = Column("nMax", Kind.NUMBER, "max_working")

ACTIVITY = Column("activity", Kind.TEXT, "actividad")
NOTES = Column("notes", Kind.TEXT, "note comment comments remarks notas observaciones")

RATES = (LINE_RATE, FIXED_COST, COST_RATE)
WORK_RULES = (MAX_WORK, REST, MAX_DAILY)
"""A group may give these for all its members."""
PAPER_STATE = (ON_THIS_FIRE, ON_OTHER_FIRE, ARRIVAL, SINCE_REST, REST_TAKEN, USED_TODAY)
FURTHER_STATE = (
    FIXED_COST_PAID,
    TO_BASE,
    REST_DUE,
    OFF_DUTY,
    AVAILABLE_FROM,
    AVAILABLE_UNTIL,
    WITHDRAWN,
)
TIME_AXES = (PERIOD, ELAPSED, CLOCK)
PERIMETERS = (GROWTH, TOTAL_PERIMETER, SOME_PERIMETER)
LOSSES = (LOSS, TOTAL_LOSS, SOME_LOSS, BURNED_AREA)
