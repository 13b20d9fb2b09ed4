"""Every column that wrm reads, with its other names."""

from enum import Enum, auto
from typing import NamedTuple


class Datatype(Enum):
    """What a column holds, which decides the units that it may be written in."""

    TEXT = auto()
    NUMBER = auto()
    TIME = auto()
    LENGTH = auto()
    MONEY = auto()
    AREA = auto()
    LINE_RATE = auto()
    COST_RATE = auto()
    AREA_PRICE = auto()
    CLOCK = auto()
    SPEED = auto()


class Column(NamedTuple):
    name: str
    datatype: Datatype
    aliases: str = ""
    """Separated by spaces. `alias:unit` is a name that implies its unit."""


NAME = Column("Name", Datatype.TEXT, "resource resource_name nombre recurso nombre_recurso")
GROUP = Column("G", Datatype.TEXT, "group grupo")
LINE_RATE = Column(
    "BPR",
    Datatype.LINE_RATE,
    "line_rate line_it_builds line_per_hour:/h rendimiento rendimiento_base",
)
FIXED_COST = Column("P", Datatype.MONEY, "fixed_cost cost_to_call_it coste_fijo costo_fijo")
COST_RATE = Column(
    "C",
    Datatype.COST_RATE,
    "cost_rate period_cost:/period cost_per_hour:/h hourly_cost:/h cost coste costo coste_variable "
    "cost_on_duty costo_variable coste_hora:/h coste_horario:/h coste_periodo:/period",
)
TRAVEL = Column(
    "TRP",
    Datatype.TIME,
    "travel travel_time trip_to_base viaje tiempo_viaje desplazamiento traslado",
)
MAX_WORK = Column(
    "WP",
    Datatype.TIME,
    "max_work longest_duty trabajo_maximo maximo_trabajo trabajo_max tiempo_maximo_trabajo",
)
REST = Column("RP", Datatype.TIME, "rest rest_time descanso tiempo_descanso")
MAX_DAILY = Column(
    "UP",
    Datatype.TIME,
    "max_daily most_in_a_day maximo_diario max_diario limite_diario jornada_maxima uso_maximo",
)

ON_THIS_FIRE = Column("ITW", Datatype.TEXT, "on_this_fire en_este_incendio este_incendio")
ON_OTHER_FIRE = Column(
    "IOW", Datatype.TEXT, "on_other_fire on_another_fire en_otro_incendio otro_incendio"
)
ARRIVAL = Column("A", Datatype.TIME, "arrival time_to_arrive llegada tiempo_llegada")
SINCE_REST = Column(
    "CWP",
    Datatype.TIME,
    "since_rest since_full_rest periods_since_rest:period desde_descanso tiempo_desde_descanso "
    "desde_ultimo_descanso tiempo_desde_ultimo_descanso sin_descanso trabajo_actual",
)
REST_TAKEN = Column(
    "CRP",
    Datatype.TIME,
    "rest_taken descanso_tomado descanso_realizado descanso_actual descanso_acumulado descansado",
)
USED_TODAY = Column(
    "CUP",
    Datatype.TIME,
    "used_today on_duty_today usado_hoy uso_hoy trabajado_hoy utilizado_hoy uso_actual",
)
FIXED_COST_PAID = Column("fixed_cost_paid", Datatype.TEXT, "coste_fijo_pagado costo_fijo_pagado")
TO_BASE = Column(
    "to_base",
    Datatype.TIME,
    "periods_to_base:period trip_home_owed hasta_base vuelta_a_base a_la_base",
)
REST_DUE = Column("rest_due", Datatype.TIME, "until_rested descanso_pendiente")
OFF_DUTY = Column("off_duty", Datatype.TIME, "tiempo_sin_servicio fuera_de_servicio")
DAY_SPAN = Column("day_span", Datatype.TIME, "since_first_departure presencia_hoy")
SORTIES_TODAY = Column("sorties_today", Datatype.NUMBER, "salidas_hoy")
AVAILABLE_FROM = Column("available_from", Datatype.TIME, "disponible_desde")
ON_ITS_WAY = Column("on_its_way", Datatype.TEXT, "en_camino")
HOME_IN = Column("home_in", Datatype.TIME, "en_base_en")
AVAILABLE_UNTIL = Column("available_until", Datatype.TIME, "available_to disponible_hasta")
WITHDRAWN = Column("withdrawn", Datatype.TEXT, "retirado retirada")

PERIOD = Column("Period", Datatype.NUMBER, "periodo")
GROWTH = Column(
    "PER",
    Datatype.LENGTH,
    "perimeter_growth perimeter_increment perimeter_added incremento_perimetro "
    "crecimiento_perimetro",
)
LOSS = Column(
    "NVC",
    Datatype.MONEY,
    "period_loss loss_increment loss_added incremento_perdida perdida_periodo",
)
ELAPSED = Column(
    "elapsed",
    Datatype.CLOCK,
    "elapsed_time time_elapsed simulation_time time_since_ignition transcurrido "
    "tiempo_transcurrido minutes:min minute:min min:min minutos:min minuto:min hours:h "
    "time_from_now minutos_transcurridos:min horas:h horas_transcurridas:h seconds:s segundos:s",
)
HOUR = Column("hour", Datatype.CLOCK, "hour:h hr:h")
"""Since the start, or of the day. It is used only where there is no other time."""
CLOCK = Column(
    "time",
    Datatype.CLOCK,
    "clock clock_time datetime timestamp current current_time local_time hora tiempo fecha_hora",
)
DATE = Column("date", Datatype.TEXT, "fecha")
MONTH = Column("month", Datatype.TEXT, "mes")
DAY = Column("day", Datatype.TEXT, "dia")
"""FARSITE gives the date as these two, with no year."""
TOTAL_PERIMETER = Column(
    "total_perimeter",
    Datatype.LENGTH,
    "perimeter_total total_fire_perimeter cumulative_perimeter total_perim "
    "perimetro_total perimetro_acumulado",
)
TOTAL_LOSS = Column(
    "total_loss",
    Datatype.MONEY,
    "loss_total cumulative_loss perdida_total perdidas_totales perdida_acumulada "
    "perdidas_acumuladas",
)
BURNED_AREA = Column(
    "burned_area",
    Datatype.AREA,
    "burnt_area area_burned area_burnt total_area fire_area total_fire_area fire_size area "
    "hectares:ha acres:ac "
    "hectareas:ha superficie superficie_quemada superficie_total area_quemada",
)
SOME_PERIMETER = Column(
    "perimeter", Datatype.LENGTH, "fire_perimeter fire_perim perim perimeter_length perimetro"
)
SOME_LOSS = Column("loss", Datatype.MONEY, "perdida perdidas")
"""These two do not say whether they are totals; the rest of the table does."""
OPENING_GROWTH = Column(
    "opening_growth", Datatype.LENGTH, "growth_within_period_1 crecimiento_inicial"
)
OUTLINE = Column("outline", Datatype.TEXT, "contorno")

EFFICIENCY = Column("EF", Datatype.NUMBER, "efficiency eficiencia")
MINIMUM = Column("nMin", Datatype.NUMBER, "min_working fewest_at_work minimo")
MAXIMUM = Column("nMax", Datatype.NUMBER, "max_working most_at_work maximo")
HOURS = Column("hours", Datatype.TEXT, "working_hours horario")
DAILY_REST = Column(
    "daily_rest_minutes", Datatype.TIME, "daily_rest descanso_diario minutos_de_descanso_diario"
)
MAX_SPAN = Column("max_span", Datatype.TIME, "longest_day presencia_maxima")
MAX_SORTIES = Column("max_sorties", Datatype.NUMBER, "most_sorties_a_day salidas_maximas")
GUARD_COUNT = Column("guard_count", Datatype.NUMBER, "guard_size reten_cantidad cantidad_reten")
GUARD_FOR = Column(
    "guard_for", Datatype.TIME, "guard_time guard_lasts reten_durante duracion_reten"
)

BASE = Column("base", Datatype.TEXT, "home_base its_base")
SPEED = Column("speed", Datatype.SPEED, "travel_speed velocidad")
TURNOUT = Column("turnout", Datatype.TIME, "turnout_time time_to_set_off tiempo_salida activacion")
DETOUR = Column("detour", Datatype.NUMBER, "detour_factor rodeo factor_rodeo")
FIRE = Column("fire", Datatype.TEXT, "at_fire incendio")
PLACE = Column("Name", Datatype.TEXT, "nombre place lugar fire incendio")
BASE_NAME = Column("Name", Datatype.TEXT, "nombre place lugar base")
LATITUDE = Column("latitude", Datatype.TEXT, "lat latitud")
LONGITUDE = Column("longitude", Datatype.TEXT, "lon long lng longitud")
"""As text, since 42.878 says nothing of how the table writes its other numbers."""
PRIORITY = Column("priority", Datatype.NUMBER, "prioridad")
PART_OF = Column("part_of", Datatype.TEXT, "sector_of parte_de")
SHARE = Column("share", Datatype.NUMBER, "fraccion proporcion cuota")
ORIGIN = Column("from", Datatype.TEXT, "origin desde origen")
DESTINATION = Column("to", Datatype.TEXT, "destination hasta destino")
TRIP = Column("travel", Datatype.TIME, "travel_time trip time viaje tiempo_viaje tiempo")

ACTIVITY = Column("activity", Datatype.TEXT, "actividad")
NOTES = Column(
    "notes", Datatype.TEXT, "note comment comments remarks nota notas observaciones comentarios"
)

RATES = (LINE_RATE, FIXED_COST, COST_RATE)
WORK_RULES = (MAX_WORK, REST, MAX_DAILY)
"""A group may give these for all its members."""
DAY_RULES = (HOURS, DAILY_REST, MAX_SPAN, MAX_SORTIES)
MOBILITY = (BASE, SPEED, TURNOUT, DETOUR)
"""In a province. A group may give these too."""
GUARD = (GUARD_COUNT, GUARD_FOR)
PAPER_STATE = (ON_THIS_FIRE, ON_OTHER_FIRE, ARRIVAL, SINCE_REST, REST_TAKEN, USED_TODAY)
FURTHER_STATE = (
    FIXED_COST_PAID,
    TO_BASE,
    REST_DUE,
    OFF_DUTY,
    DAY_SPAN,
    SORTIES_TODAY,
    ON_ITS_WAY,
    HOME_IN,
    AVAILABLE_FROM,
    AVAILABLE_UNTIL,
    WITHDRAWN,
)
TIME_AXES = (PERIOD, ELAPSED, HOUR, CLOCK)
PERIMETERS = (GROWTH, TOTAL_PERIMETER, SOME_PERIMETER)
LOSSES = (LOSS, TOTAL_LOSS, SOME_LOSS, BURNED_AREA)
