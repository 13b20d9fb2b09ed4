"""A unit in a heading, a cell or a setting is converted; one that is assumed is named."""

import pytest

from tests.bundle.folders import Folder
from wrm_cli.bundle import updated_files
from wrm_cli.workflows.advance.fire import remaining

HEADER = "Name,G,BPR,P,C,TRP,WP,RP,UP\n"
FLEETS = {
    "cells": HEADER + "heli,air,3 km/h,0 €,480 EUR/period,10 min,2 h,0:40,8:00:00",
    "other cells": HEADER + "heli,air,50 m/min,€0,48 €/min,600 s,12 periods,40',7h60min",
    "brackets": "Name,G,BPR (m/h),P (€),C [€/h],TRP (min),WP (h),RP (hh:mm),UP (hours)\n"
    "heli,air,3000,0,2880,10,2,0:40,8",
    "suffixes": "Name,G,line_rate_km_h,P €,C €/h,travel_min,WP in hours,RP min,max_daily_hours\n"
    "heli,air,3,0,2880,10,2,40,8",
    "a row of units": HEADER + ",,km/h,€,€/h,min,h,(min),h\nheli,air,3,0,2880,10,2,40,8",
    "a cell before its heading": "Name,G,line_per_hour,P,cost_per_hour,TRP (h),WP,RP,UP\n"
    "heli,air,3000 m,0,2880 €,10 min,2 h,40 min,8 h",
    "spanish": "Nombre;Grupo;Rendimiento (km/h);Coste fijo;Coste por hora;Tiempo de viaje (min);"
    "Trabajo máximo (horas);Descanso en minutos;Máximo diario (h)\nheli;air;3;0;2880;10;2;40;8",
}


@pytest.mark.parametrize("bundle", ["tiny", "in_minutes"])
@pytest.mark.parametrize("fleet", FLEETS)
def test_stated_units_mean_the_same_whatever_the_regulations_say(request, bundle, fleet):
    folder = request.getfixturevalue(bundle)
    clean = folder.problem()
    assert (folder.write(resources=FLEETS[fleet]).problem(), folder.warnings()) == (clean, "")


@pytest.mark.parametrize("fleet", FLEETS)
def test_stated_units_are_still_right_in_the_next_bundle(tiny, fleet):
    tiny.write(resources=FLEETS[fleet], fire="Period,PER (m),NVC (k€)\n1,2500,0.9\n2,500,0.1\n")
    bundle = tiny.replace("initial_state", ",A,", ",A (h),").read()
    later = remaining(bundle.problem, 1, 0)
    assert tiny.put(updated_files(bundle, later)).problem() == later
    assert (later.perimeter, later.loss, later.resources[0].state.arrival_periods) == (
        (3,),
        (100,),
        12,
    )


def test_every_table_and_setting_may_be_in_spanish(tiny):
    tiny.add("regulations", "start: 2026-08-14 15:20\n").column("fire", "nMax.air", 2, 1, 1)
    clean = tiny.column("initial_state", "withdrawn,rest_due,off_duty", "1,2,3").problem()
    tiny.write(
        resources="Nombre,Grupo,Rendimiento,Coste fijo,Coste,Viaje\nheli,air,0.5,0,480,1",
        initial_state="Recurso,En este incendio,En otro incendio,Llegada,Desde el descanso,"
        "Descanso tomado,Usado hoy,Retirado,Descanso pendiente,Fuera de servicio\n"
        "heli,no,no,2,0,0,0,sí,2,3",
        fire="Período,Incremento del perímetro,Pérdida del periodo,Máximo.air\n"
        "1,2.5,900,2\n2,0.5,100,1\n3,0.5,100,1",
        regulations="minutos_por_periodo: 10\ninicio: 2026-08-14 15:20\ngrupos:\n"
        "  air: {mínimo: 1, máximo: 2, trabajo máximo: 12, descanso: 4, máximo diario: 48}",
    )
    assert (tiny.problem(), tiny.warnings()) == (clean, "")


def test_settings_take_units(tiny):
    tiny.replace("resources", "12,4,48", ",,").write(
        regulations="period_minutes: 0:10\ndaily_rest_minutes: 10 h\nshortfall_penalty: 2 k€\n"
        "loss_per_hectare: 5000 EUR/km2\ngroups:\n  air: {WP: 2 h, RP: 40 min, UP: 48}"
    )
    bundle = tiny.read()
    problem, heli = bundle.problem, bundle.problem.resources[0]
    assert (problem.period_minutes, problem.daily_rest_minutes) == (10, 600)
    assert (problem.shortfall_penalty, bundle.loss_per_hectare) == (2000, 50)
    assert (heli.max_work_periods, heli.rest_periods, heli.max_daily_periods) == (12, 4, 48)


def test_a_stated_time_is_rounded_to_the_safe_side(tiny):
    heli = tiny.replace("resources", "12,4", "125 min,35 min").problem().resources[0]
    assert (heli.max_work_periods, heli.rest_periods) == (12, 4)
    assert "rounded down to 120 minutes" in tiny.warnings()


def test_efficiency_may_be_in_per_cent(tiny):
    problem = tiny.column("fire", "EF.heli (%)", 90, "50%", 100).problem()
    assert problem.resources[0].efficiency == (0.9, 0.5, 1)


@pytest.mark.parametrize(("old", "new"), [("480", "480 USD"), ("480", "$480"), (",C,", ",C ($),")])
def test_currencies_are_never_converted(tiny, old, new):
    tiny.add("regulations", "currency: EUR\n")
    assert "never converted" in tiny.replace("resources", old, new).error()
    assert tiny.replace("regulations", "EUR", "USD").problem().resources[0].period_cost == 480


def test_a_bare_number_among_stated_ones_is_doubted_only_if_it_looks_like_them(paper):
    assert paper.replace("resources", "1,12,4", "1,2 h,4").warnings() == ""
    warning = paper.replace("resources", "1,12,4", "1,2,4").warnings()
    assert 'row 3, column WP: "2" has no unit, unlike "2 h", so it is read in periods' in warning


def test_bare_headings_beside_a_stated_one_are_named(tiny):
    warning = tiny.replace("resources", "TRP", "TRP (min)").warnings()
    assert "no unit is stated for WP, RP, UP, so it is periods" in warning


def test_lengths_with_no_label_follow_the_first_unit_stated(tmp_path):
    folder = Folder(tmp_path).write(
        a="Name;G;ITW;IOW;A;CWP;CRP;CUP;BPR (km/h);P;C;TRP;WP;RP;UP\n"
        "h;air;0;0;20;0;0;0;3;5 €;60;20;120;40;480",
        b="Period;PER (m);NVC\n1;2500;70",
    )
    assert folder.problem().perimeter == (2.5,)
    assert "all lengths are in km" in folder.warnings()
    assert "never converted" in folder.replace("b", "70", "70 USD").error()
