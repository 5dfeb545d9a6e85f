"""Exports of lines with sides. LibreOffice works out the starts again after an edit."""

import subprocess
from random import Random

import openpyxl
import pytest

import kitline
from reports.exports.live import workbook
from scenarios.files.plan_file import plan_document
from scenarios.plan.stations import with_station
from tests.lines import table
from tests.test_reports.test_exports.every_rule import on_sides
from tests.test_reports.test_exports.test_live_workbook import assert_same, sheets

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
NAMED = ("10", "20", "Door")
# Changes to the rows of the tasks, and the faults that follow from them.
EDITS = {
    "nothing": ({}, {}),
    "late": ({"b": {"time:A [s]": 36}}, {"Late after waiting": 1}),  # A: 36 + 18 + 10 > 60 + 2
    "just in time": ({"b": {"time:A [s]": 34}}, {}),
    "deadlock": ({"b": {"station_order": 9}}, {"Waits without an end": 2}),
    "wrong side": (
        {"h": {"station_side": "right", "station_order": 2}},
        {"Tasks on a wrong side": 1},
    ),
    "own order": (
        {"g": {"station_side": "left", "station_order": 5}},
        {"Tasks before a predecessor": 1},
    ),
    "moved": ({"g": {"position": 20, "station_side": "left"}}, {}),
}


def stations(result):
    (line,) = result.to_dict()["plan"]["lines"]
    return [(s.get("name"), s["position"], s["side"], s["tasks"]) for s in line["stations"]]


def test_each_task_has_its_start_and_its_wait():
    """Three in four are A. There d waits from 16 to 25 and takes 18; for B from 18 to 20, and 0."""
    tasks = kitline.check(**on_sides()).tasks.set_index("task")
    assert tasks.start.tolist() == [5, 0, 0, 23.75, 37.25, 0, 0, 21.25]
    assert tasks.wait.tolist() == [0, 0, 0, 7.25, 13.5, 0, 0, 21.25]
    assert tasks.station.tolist() == [1, 2, 1, 1, 2, 4, 6, 5]
    assert tasks["start (as given)"]["a"] == "Monday"


@pytest.mark.parametrize("positions", [(1, 2, 3), NAMED, (10010, 10020, 10030)])
@pytest.mark.parametrize("kind", ["csv", "xlsx", "frame"])
def test_a_plan_with_inserted_positions_reads_back(tmp_path, positions, kind):
    given = on_sides(positions)
    found = kitline.check(**given)._found.lines[0]
    plan = with_station(found.line, with_station(found.line, found.plan, 3), 5)
    document = plan_document([(found.line, plan)])
    for station, tasks in zip(document["lines"][0]["stations"], ("ad", "b", "e", "", "", "c")):
        station["tasks"] = list(tasks)
    first = kitline.check(**given, plan=document)
    saved = first.tasks
    if kind != "frame":
        first.save(saved := tmp_path / f"p.{kind}")
    assert stations(kitline.check(**given | {"source": saved})) == stations(first)
    as_plan = kitline.check(**given, plan=saved)
    assert stations(as_plan) == stations(first)


def test_an_exported_table_brings_its_sides_when_it_is_the_plan(tmp_path):
    rows = table("task,time,side,position\na,1,L,1\nb,1,R,1\nc,1,R,2")
    first = kitline.check(rows, cycle_time=2, sides="left,right")
    first.save(tmp_path / "p.csv")
    assert stations(kitline.check(rows, plan=tmp_path / "p.csv")) == stations(first)


def test_an_order_that_breaks_a_rule_is_not_mended_on_the_way(tmp_path):
    rows = table("task,time,predecessors,station,station_order\na,1,,1L,2\nb,1,a,1L,1")
    kitline.check(rows, cycle_time=2, sides="left,right").save(tmp_path / "p.csv")
    assert list(kitline.check(tmp_path / "p.csv").violations.rule) == ["precedence"]


def test_an_edit_of_a_frame_is_not_lost():
    tasks = kitline.check(**on_sides()).tasks
    tasks.loc[7, "position"] = 4
    with pytest.raises(kitline.InputError, match="position 4 left is not station 5"):
        kitline.check(**on_sides() | {"source": tasks})
    tasks = tasks.drop(columns=["station", "station_name"])
    assert stations(kitline.check(**on_sides() | {"source": tasks}))[6] == (None, 4, "left", ["h"])


def test_a_line_too_large_to_follow_its_waits_says_so(monkeypatch, tmp_path):
    monkeypatch.setattr(workbook, "_MOST_PAIRS", 10)
    kitline.check(**on_sides()).save(tmp_path / "p.xlsx")
    assert "follow its waits" in sheets(tmp_path / "p.xlsx")["yamazumi"].remark[0]


def edit(source, target, changes):
    """It also shuffles the rows."""
    book = openpyxl.load_workbook(source)
    header, *rows = book["tasks"].values
    rows = [dict(zip(header, row)) for row in rows]
    if changes:
        Random(1).shuffle(rows)
    for cells, row in zip(book["tasks"].iter_rows(min_row=2), rows):
        for cell, value in zip(cells, (row | changes.get(row["task"], {})).values()):
            cell.value = value
    book.save(target)


@pytest.fixture(scope="module")
def folder(soffice, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sides")
    kitline.check(**on_sides(NAMED)).save(folder / "named.xlsx")
    for name, (changes, _) in EDITS.items():
        edit(folder / "named.xlsx", folder / f"edited {name}.xlsx", changes)
    two = table(
        "line,task,time,predecessors,side,station\n"
        "x,a,2,,L,1\nx,b,3,a,R,1\nx,c,1,b,L,1\ny,a,2,,L,1\ny,b,3,a,R,2"
    )
    two["setting:sides"] = ["left,right", None, None, None, None]
    kitline.check(two, cycle_time=9).save(folder / "two.xlsx")
    edit(folder / "two.xlsx", folder / "edited two.xlsx", {"c": {"position": 3}})
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", folder / "calculated"]
    subprocess.run([soffice, profile, *convert, *folder.glob("edited*")], check=True, timeout=300)
    return folder


def test_every_stored_value_is_what_libreoffice_calculates(folder):
    calculated = sheets(folder / "calculated/edited nothing.xlsx")
    for name, stored in sheets(folder / "named.xlsx").items():
        assert_same(stored, calculated[name])


@pytest.mark.parametrize("name", [*EDITS, "two"])
def test_after_an_edit_the_workbook_says_what_check_says(folder, name):
    path = folder / "calculated" / f"edited {name}.xlsx"
    live, checked = sheets(path), kitline.check(path)
    rows = live["yamazumi"].iloc[:, :2].to_numpy().tolist()
    labels = ("Overloaded", "Tasks ", "Late", "Waits", "Kits")
    faults = {text: count for text, count in rows if text.startswith(labels) and count}
    assert faults == EDITS.get(name, ({}, {}))[1]
    assert checked.valid == (not faults)
    if name != "deadlock":
        shown = live["tasks"].rename(columns=lambda header: header.removesuffix(" [s]"))
        tasks = (x[x.station_side.fillna("").ne("")] for x in (shown, checked.tasks))
        assert_same(*(x.sort_values("task")[["task", "start", "wait"]] for x in tasks))
        workers = live["workers"].sort_values(["line", "worker"])
        expected = checked.workloads.sort_values(["line", "worker"])[list(workers)]
        at_stations = ~workers.worker.str.startswith("operator").to_numpy()
        assert_same(workers[at_stations], expected[at_stations])
