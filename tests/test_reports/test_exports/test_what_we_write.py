"""Whatever the text and however many models, a spreadsheet can open our files and runs no text."""

import csv
import io
import re
import subprocess
from itertools import accumulate
from xml.etree import ElementTree
from zipfile import ZipFile

import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kitline
from reports.exports.spreadsheet import csv_bytes
from scenarios.line.setting_values import MOST_MODELS
from scenarios.reading.formats.text import delimited_sheet

pytestmark = pytest.mark.filterwarnings("ignore:.*(no precedence|blank beside)")
CONTROLS = "".join(chr(code) for code in range(1, 32) if chr(code) not in "\n\r")
INNER_FORMULAS = ["Fit;=1+1;x", "a\t=1+1\tb", "a\n=1+1\nb", 'a;"=1+1";b', "a; -1+1;b", "a;'=1;b"]


def xml_parts(path):
    with ZipFile(path) as book:
        return {name: ElementTree.fromstring(book.read(name)) for name in book.namelist()}


def with_text(text):
    """A line with the text in each kind of name."""
    rows = {"line": text, "task": [f"{text}1", "b"], "name": text, "machine": text, "zone": text}
    parts = pd.DataFrame({"line": text, "task": ["b"], "part": text, "container_pick_time": 1})
    tasks = pd.DataFrame(rows | {"time": 10, "station": [1, 2], "remark": text})
    return kitline.check(tasks, parts=parts, cycle_time=30)


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
@pytest.mark.parametrize(
    "text",
    ["Press\v200 t", f"a{CONTROLS}b", "a_x000B_b", "a\uffffb", "<r>\v</r>", *INNER_FORMULAS],
    ids=ascii,
)
def test_any_text_is_well_formed_and_reads_back(text, kind, tmp_path):
    first, path = with_text(text), tmp_path / f"p.{kind}"
    first.save(path)
    assert kind == "csv" or "xl/charts/chart1.xml" in xml_parts(path)
    again = kitline.check(path)
    assert again.tasks.name[0] == text
    pd.testing.assert_frame_equal(again.tasks, first.tasks)
    pd.testing.assert_frame_equal(again.parts, first.parts)


def test_a_stored_value_has_the_escapes_of_the_file_format(tmp_path):
    with_text("Press\v_x0041_").save(tmp_path / "p.xlsx")
    workers = xml_parts(tmp_path / "p.xlsx")["xl/worksheets/sheet2.xml"]
    assert "Press_x000B__x005F_x0041_" in [value.text for value in workers.findall(".//{*}v")]


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
def test_a_byte_that_is_no_character_is_replaced(kind, tmp_path):
    tasks = pd.DataFrame({"task": ["a"], "time": 1, "station": 1, "line": "W\udce4sche"}, dtype="O")
    kitline.check(tasks, cycle_time=2).save(tmp_path / f"p.{kind}")
    assert kitline.check(tmp_path / f"p.{kind}").tasks.line[0] == "W\ufffdsche"


def test_formulas_keep_to_excels_limits_with_the_most_models(tmp_path):
    models = [f"M{number}" for number in range(MOST_MODELS)]
    picks = [
        f"{place}_{amount}"
        for place in ("container_pick", "kit_pick", "supermarket")
        for amount in ("time", "energy")
    ]
    columns = {
        f"{name}:{model}": index + 1
        for name in ("time", "energy", *picks)
        for index, model in enumerate(models)
    }
    tasks = pd.DataFrame({"task": ["a"], "station": 1, "feeding": "direct"} | columns)
    mix = dict.fromkeys(models, 1)
    kitline.check(tasks, cycle_time=500, mix=mix, drift=5).save(tmp_path / "p.xlsx")
    parts = xml_parts(tmp_path / "p.xlsx").values()
    formulas = [cell.text for part in parts for cell in part.findall(".//{*}f")]
    assert max(map(len, formulas)) <= 8192
    depths = (accumulate(1 if x == "(" else -1 for x in re.findall("[()]", f)) for f in formulas)
    assert max(max(depth, default=0) for depth in depths) <= 64
    workers = pd.read_excel(tmp_path / "p.xlsx", "workers", engine="calamine")
    assert workers.work[0] == pytest.approx(MOST_MODELS + 1)  # twice the mean of 1, 2, ..., n


@settings(max_examples=200, deadline=None, database=None)
@given(st.lists(st.text("a=+-@;,\t\n\"' ", max_size=6).map(str.strip), min_size=2, max_size=2))
def test_no_separator_cuts_a_formula_out_of_a_csv_file(texts):
    frame = pd.DataFrame({"name": texts[:1], "task": "t", "time": 1, "remark": texts[1:]})
    written = csv_bytes(frame).decode("utf-8-sig")
    for separator in ",;\t":
        rows = csv.reader(io.StringIO(written), delimiter=separator)
        assert not [cell for row in rows for cell in row if re.match(" *[=+@-]", cell)]
    assert delimited_sheet(written, "p.csv", "UTF-8").rows[1] == [texts[0], "t", "1", texts[1]]


def test_libreoffice_runs_nothing_when_it_splits_at_semicolons(soffice, tmp_path):
    frame = pd.DataFrame({"task": "a", "name": INNER_FORMULAS, "time": 1})
    (tmp_path / "ours.csv").write_bytes(csv_bytes(frame))
    frame.to_csv(tmp_path / "quoted.csv", quoting=csv.QUOTE_ALL)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["--headless", "--infilter=CSV:59,34,76", "--convert-to", "xlsx", "--outdir"]
    files = tmp_path.glob("*.csv")
    subprocess.run([soffice, profile, *convert, tmp_path, *files], check=True, timeout=300)

    def runs_a_formula(name):
        sheet = openpyxl.load_workbook(tmp_path / f"{name}.xlsx").active
        return any(cell.data_type == "f" for row in sheet.rows for cell in row)

    assert runs_a_formula("quoted") and not runs_a_formula("ours")


def test_a_table_that_a_release_exported_keeps_its_apostrophes(tmp_path):
    (tmp_path / "p.csv").write_text("task,name,time,station\n1,a;'=b,1,1\n2,'=c;=d,1,1\n")
    assert list(kitline.check(tmp_path / "p.csv", cycle_time=2).tasks.name) == ["a;'=b", "=c;=d"]
