"""Every heading that the browser shows is one that the reader knows."""

import pytest

from wrm_cli.bundle.parts.units import Units
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.headings import FIRE, GROUPS, INITIAL_STATE, RESOURCES
from wrm_cli.quantities.units import Unit, is_known, unit_in
from wrm_cli.web.labels import column_unit, column_words


@pytest.mark.parametrize("time", ["periods", "minutes"])
@pytest.mark.parametrize("schema", [RESOURCES, INITIAL_STATE, FIRE, GROUPS], ids=lambda s: s.title)
def test_a_shown_heading_names_its_column_and_unit(schema, time):
    targeted = [f"{word}.{name}" for word in schema.prefixes for name in ("a", "7 brigada")]
    for title in (*schema.spellings, *targeted, *["EF.heli (%)"] * bool(targeted)):
        heading = schema.heading(title)
        words, hint = column_words(title, heading), column_unit(title, heading, Units(time))
        alone = schema.heading(words)
        assert (alone.column, alone.target) == (heading.column, heading.target), words
        unit = hint.rpartition("· ")[2]
        has_unit = unit not in ("", title) and is_known(unit_in(unit))
        forms = [f"{words}\n{hint}".strip(), *[f"{words} ({unit})"] * has_unit]
        for shown in forms + [f"{words} {hint}"] * ("·" in hint):
            read = schema.heading(shown)
            assert read and (read.column, read.target) == (heading.column, heading.target), shown
            usual = Unit("minutes") if read.column is c.DAILY_REST else Unit()
            assert not has_unit or read.unit.completed(usual) == unit_in(unit), shown


def test_a_file_under_the_pages_headings_is_the_same_fleet(tiny):
    before = tiny.problem()
    tiny.write(
        resources='Name,"Group\nG","Line it builds\nBPR · km per hour",Cost to call it,'
        "Cost on duty (EUR per period),Trip to base TRP · minutes,Longest duty,Rest,Most in a day\n"
        "heli,air,3,0,480,10,12,4,48\n"
    )
    assert tiny.problem() == before


def test_a_last_word_is_not_taken_for_a_symbol():
    assert RESOURCES.heading("Cost km") != RESOURCES.heading("Cost")
    assert RESOURCES.heading("Rest area") is None
    assert FIRE.heading("EF.heli EF").target == "heli EF"
    assert RESOURCES.heading("Rest\nRP").column is c.REST
