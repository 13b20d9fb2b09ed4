"""Each .po file holds every sentence of the source, and wrm reads it as Babel does."""

import re
from string import Formatter

import pytest
from babel.messages.catalog import Catalog

from tests.language.pseudo import sentences
from translating.catalogues import faults, read, updated
from wrm_cli.domain.errors import Finding
from wrm_cli.language import STORED, digits, retell, say, say_n, speaking, translated
from wrm_cli.language.catalogue import Catalogue, load
from wrm_cli.language.choice import FOLDER, codes
from wrm_cli.quantities import parse_quantity
from wrm_cli.views.wording import words
from wrm_cli.views.wording.catalogue import COMMAND


@pytest.mark.parametrize("code", codes()[1:])
def test_every_sentence_is_translated_with_its_own_fields(code):
    """If this fails, run `make messages`, and translate what it lists."""
    catalog = read(FOLDER / f"{code}.po")
    assert list(faults(catalog, sentences())) == []
    assert len(catalog) == len(sentences()), "some are no longer in the source"
    for message in filter(lambda message: message.id, catalog):
        plural = message.pluralizable
        key = message.context or "", message.id[0] if plural else message.id
        assert load(code).entries[key] == ([*message.string] if plural else [message.string])


@pytest.mark.parametrize(
    ("translation", "flags", "fault"),
    [
        ("", (), "no translation"),
        ("{name} sale con --at", ("fuzzy",), "fuzzy"),
        ("{nombre} sale con --at", (), "other fields"),
        ("{name:.1f} sale con --at", (), "other fields"),
        ("{name sale con --at", (), "a stray brace"),
        ("{name} sale con --a", (), "other flags"),
    ],
)
def test_a_faulty_translation_is_named(translation, flags, fault):
    source, catalog = Catalog(), Catalog()
    source.add("{name} leaves --at", locations=[("a.py", None)])
    catalog.add("{name} leaves --at", translation, flags=flags)
    assert list(faults(catalog, source)) == [f"a.py: {fault}: '{{name}} leaves --at'"]


def test_a_new_language_starts_empty_and_falls_back_to_english(tmp_path):
    source, file = Catalog(), tmp_path / "gl.po"
    source.add("Fleet", locations=[("a.py", None)])
    source.add("Guard", locations=[("a.py", None)])
    file.write_bytes(
        updated(file, source).replace(b'"Fleet"\nmsgstr ""', b'"Fleet"\nmsgstr "Medios"')
    )
    assert updated(file, source) == file.read_bytes()
    with speaking(str(file)):
        assert (say("Fleet"), say("Guard"), digits(12345.5, ",")) == ("Medios", "Guard", "12,345.5")
    assert Catalogue("gl", '#, fuzzy\nmsgid "Fleet"\nmsgstr "Frota"').text("Fleet") == "Fleet"


def test_spanish_claims_none_of_the_official_states():
    said = " ".join(form for forms in load("es").entries.values() for form in forms)
    assert re.findall(r"(?i)estabiliz\w+|controlad\w+|extingui\w+", said) == []


def test_numbers_and_plurals_follow_the_language_and_can_be_typed_back():
    with speaking("es"):
        assert [*map(words.amount, (1500, 25440, 25449.8))] == ["1500", "25.440", "25.449,80"]
        assert [words.count(n, "period") for n in (0, 1)] == ["0 periodos", "1 periodo"]
        assert say_n("{count} elk", "{count} elks", 2) == "2 elks"
        assert say("until {time}", time="15 ago 09:30") == "hasta el 15 ago a las 09:30"
        for value in (0.125, 1.5, 1500, 1234.25, 12345.5):
            assert parse_quantity(f"{words.number(value)} km", "km") == value


def test_every_stored_sentence_is_found_again_from_its_english():
    with speaking("es"):
        for sentence in (m.id for m in sentences() if m.context == STORED):
            names = [name for _, name, _, _ in Formatter().parse(sentence) if name]
            fields = {name: 101 + number for number, name in enumerate(names)}
            assert retell(sentence.format(**fields)) == translated(sentence, STORED).format(
                **fields
            )


def test_a_finding_is_english_to_store_and_spanish_to_show():
    finding = Finding("not_whole", "fires in 2020/fire.csv", 3, "Period", text="1.5")
    shown = (
        'fires in 2020/fire.csv, fila 3, columna Period: "1.5" no es un número entero. Redondéelo.'
    )
    with speaking("es"):
        assert finding.message == '"1.5" is not a whole number'
        assert COMMAND.whole(finding) == retell(str(finding)) == shown
        assert retell("nobody can work: 2 away for a rest, 1 out of duty time") == (
            "nadie puede trabajar: 2 en descanso, 1 con la jornada agotada"
        )
        assert retell("what no version of wrm has said") == "what no version of wrm has said"
