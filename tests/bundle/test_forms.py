"""An ordinary file gives the same problem as a clean one."""

import re

import pytest

from wrm_cli.bundle import read_bundle

TABLES = ("resources", "initial_state", "fire")


def spanish(text):
    return re.sub(r"(\d)\.(\d)", r"\1,\2", text.replace(",", ";"))


def each_line(change):
    return lambda text: "".join(change(line) + "\n" for line in text.splitlines())


def in_header(change):
    return lambda text: change(text[: text.index("\n")]) + text[text.index("\n") :]


FORMS = {
    "spanish excel": spanish,
    "tabs": lambda text: text.replace(",", "\t"),
    "sep line": lambda text: "sep=;\n" + spanish(text),
    "old line ends": lambda text: text.replace("\n", "\r"),
    "title": lambda text: "Fire 42; report, 14 August\n\n,,\n" + text,
    "comments": lambda text: f"# Name, PER, NVC\n{text}# checked, twice\n",
    "blank rows": lambda text: text.replace("\n", "\n \n,,\n"),
    "code fence": lambda text: f"```csv\n{text}```\n",
    "trailing separators": each_line(lambda line: line + ",,"),
    "spaces": each_line(lambda line: line.replace(",", " , ")),
    "quotes": each_line(lambda line: '"' + line.replace(",", '","') + '"'),
    "reversed columns": each_line(lambda line: ",".join(line.split(",")[::-1])),
    "header case": in_header(str.swapcase),
    "row numbers": lambda t: "".join(f"{n or ''},{x}\n" for n, x in enumerate(t.splitlines())),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_table_in_another_form_reads_the_same(paper, form):
    clean = paper.problem()
    bundle = paper.write(**{table: FORMS[form](paper.text(table)) for table in TABLES}).read()
    assert (bundle.problem, bundle.warnings) == (clean, ())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
def test_accents_survive_each_encoding(tiny, encoding):
    tiny.replace("initial_state", "heli", "Camio\u0301n")
    tiny.put({"resources.csv": tiny.text("resources").replace("heli", "Camión").encode(encoding)})
    assert tiny.problem().resources[0].name == "Camión"
    assert ("Windows-1252" in tiny.warnings()) == (encoding == "cp1252")


def test_a_name_may_be_spelled_loosely_in_other_tables(tiny):
    tiny.replace("resources", "heli", "Camión_1").replace("initial_state", "heli", "CAMION 1")
    (only,) = tiny.column("fire", "ef camion 1", 1, 0.5, 0).problem().resources
    assert (only.name, only.efficiency) == ("Camión_1", (1, 0.5, 0))


def test_another_code_page_is_refused(tiny):
    tiny.put({"resources.csv": tiny.text("resources").replace("heli", "Вертолет").encode("cp1251")})
    assert "row 2: its encoding" in tiny.error()


def test_rows_of_the_state_and_the_fire_may_come_in_any_order(paper):
    clean = paper.problem()
    for table in TABLES[1:]:
        header, *rows = paper.text(table).splitlines()
        paper.write(**{table: "\n".join([header, *rows[::-1]])})
    assert paper.problem() == clean


def test_file_names_may_vary(tiny):
    clean = tiny.problem()
    names = {"resources": "RESOURCES .CSV", "initial_state": "Initial State.csv.txt"}
    for table, name in (names | {"fire": "any name.tsv", "regulations": "Regulations.yml"}).items():
        tiny.file(table).rename(tiny.path / name)
    tiny.put(dict.fromkeys(["~$fire.xlsx", ".fire.csv"], b"x"))
    tiny.put({"forecast2.csv": b"Period,PER,NVC\n1,1,1"})
    assert tiny.problem() == clean
    assert len(tiny.read().files) == 4


def test_columns_have_readable_names(tiny):
    clean = tiny.problem()
    aliases = "resource,Group,Line rate (km/period),fixed_cost,cost_rate,travel,max_work_periods"
    tiny.replace("resources", "Name,G,BPR,P,C,TRP,WP", aliases)
    assert tiny.replace("fire", "PER,NVC", "PER [km],loss (€)").problem() == clean


@pytest.mark.parametrize(("yes", "no"), [("sí", "NO"), ("VERDADERO", "FALSO"), ("True", "0.0")])
def test_words_for_yes_and_no(tiny, yes, no):
    state = tiny.replace("initial_state", "0,0", f"{yes},{no}").problem().resources[0].state
    assert (state.on_this_fire, state.on_other_fire) == (True, False)


@pytest.mark.parametrize(
    ("row", "loss", "warning"),
    [
        ("1;2,5;2.070", 2070, 'because "2,5" has a decimal comma'),
        ("1;2.5;2,070", 2070, 'because "2.5" has a decimal point'),
        ("1;2,5;2,070", 2.07, ""),
        ("1;2;1.234,5", 1234.5, ""),
        ("1;2;1\xa0234,5", 1234.5, ""),
        ("1;2;1.234.567", 1234567, ""),
        ("1,2,2.070", 2.07, "read as a decimal, not as 2070"),
        ("1,2.5,2.070\n2,0.5,230", 2.07, "read as a decimal, not as 2070"),
    ],
)
def test_other_numbers_show_which_mark_is_the_decimal_one(tiny, row, loss, warning):
    tiny.write(fire=f"Period{row[1]}PER{row[1]}NVC\n{row}\n")
    assert tiny.problem().loss[0] == loss
    assert warning in tiny.warnings()
    assert bool(warning) == bool(tiny.warnings())


@pytest.mark.parametrize("row", ["1;2;2.070", "1;2;2,070", '1,2,"2,070"', "1;2,5;2.070\n2;0.5;9"])
def test_a_number_that_could_be_either_is_refused(tiny, row):
    tiny.write(fire=f"Period{row[1]}PER{row[1]}NVC\n{row}\n")
    assert re.search(r'row 2, column NVC: "2.070" could be 2070', tiny.error())


def test_one_yaml_file_is_a_bundle(tiny, tmp_path):
    file = tmp_path / "fire42.yaml"
    file.write_text(
        "period_minutes: 010\n"
        "groups: {air: {nMin: 1, nMax: [2, 2, 2], WP: 12, RP: 4, UP: 48}}\n"
        "resources:\n- {<<: {P: 0, C: 1}, Name: heli, G: air, BPR: 0.5, C: 4.8e2, TRP: 1}\n"
        "initial_state:\n- {Name: heli, ITW: no, IOW: NO, A: 2, CWP: 0, CRP: 0, CUP: 0}\n"
        "fire:\n- {Period: 1, PER: 2.5, NVC: 900}\n"
        "- &later {Period: 2, PER: 0.5, NVC: 100}\n- {<<: *later, Period: 3}\n"
    )
    bundle = read_bundle(file)
    assert (bundle.problem, bundle.name, bundle.files) == (tiny.problem(), "fire42", (file,))
