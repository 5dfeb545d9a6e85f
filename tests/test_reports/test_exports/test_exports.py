import csv
import json

import openpyxl
import pandas as pd
import pytest

import kitline
from tests.lines import lever
from tests.test_reports.awkward import NAMES, awkward_line


@pytest.fixture(scope="module")
def awkward():
    return kitline.run(awkward_line(), cycle_time=60)


def test_names_stay_text_in_the_terminal_and_a_notebook(awkward):
    assert all(name in str(awkward) for name in NAMES)
    assert "&lt;script&gt;" in awkward._repr_html_() and "<script" not in awkward._repr_html_()
    assert "\x1b" not in str(kitline.plan(lever(line="\x1b[2J"), cycle_time=60))


def test_no_cell_runs_as_a_formula(awkward, tmp_path):
    awkward.save(tmp_path / "p.xlsx")
    awkward.save(tmp_path / "p.csv")
    book = openpyxl.load_workbook(tmp_path / "p.xlsx")
    assert {"tasks", "workers", "kits"} <= set(book.sheetnames)
    cells = (cell for sheet in book for row in sheet.rows for cell in row)
    assert not [c for c in cells if c.data_type == "f" and any(name in c.value for name in NAMES)]
    assert all(cell.data_type != "f" for row in book["tasks"].rows for cell in row)
    assert [cell.value for cell in book["tasks"]["C"][1:6]] == NAMES[:5]
    with open(tmp_path / "p.csv", encoding="utf-8-sig") as file:
        assert not [cell for row in csv.reader(file) for cell in row if cell.startswith((*"=+-@",))]


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_an_export_reads_back_unchanged(awkward, kind, tmp_path):
    awkward.save(tmp_path / f"p.{kind}")
    again = kitline.check(tmp_path / f"p.{kind}", cycle_time=60)
    assert again.valid and list(again.tasks.name) == NAMES
    pd.testing.assert_frame_equal(again.tasks, awkward.tasks)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_export_edit_and_check(pump_run, kind, cli, tmp_path):
    path = tmp_path / f"p.{kind}"
    pump_run.save(path)
    assert cli("check", path).exit_code == cli("check", "pump", "--plan", path).exit_code == 0
    station = pump_run.tasks.set_index("task").station["24"]
    if kind == "csv":
        tasks = pd.read_csv(path, dtype=str)
        tasks.loc[tasks.task == "25", "station"] = str(station)
        tasks.to_csv(path, index=False)
    else:
        book = openpyxl.load_workbook(path)
        column = [cell.value for cell in book["tasks"][1]].index("station")
        next(row for row in book["tasks"].rows if row[1].value == "25")[column].value = station
        book.save(path)
    checked = cli("check", path)
    assert checked.exit_code == 1 and f"station {station} has 0.91 min of work" in checked.stdout
    simulated = json.loads(cli("simulate", path, "--json").stdout)
    assert simulated["lines"][0]["mean_cycle_time"] == 0.91


def test_figures_and_frames(pump_run):
    assert {"workload", "energy", "floor", "precedence", "timeline", "racks"} == set(
        pump_run.figures()
    )
    assert (len(pump_run.tasks), len(pump_run.workloads), len(pump_run.kits)) == (50, 18, 24)
    events = pump_run.simulation.events("finishing")
    assert (events.event == "tour").sum() in (128, 129)  # 640 cycles; one may leave at the very end
