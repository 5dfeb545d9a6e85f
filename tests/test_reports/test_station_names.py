"""A line that names its stations has those names in all that is said and written."""

import json
import re
import subprocess

import openpyxl
import pandas as pd
import pytest

import kitline
from tests.test_reports.rebalanced import NAMES, by_hand, closed_and_opened, today
from tests.test_reports.test_exports.test_round_trip import KINDS, exported

NUMBERED = re.compile(r"[Ss]tations? \d")
PLANNED = ["Door", "Door", "new after Door", "trim", "Test"]


def test_no_output_counts_the_stations(tmp_path):
    settings = {"cycle_time": 0.7, "cv": 0.3, "travel_time": 1, "cycles": 40, "replications": 2}
    result = kitline.simulate(today(), mix="A=1,B=1", drift=0.1, **settings)
    for own in (result, closed_and_opened()):
        page = own._content("html").decode()
        page = page[: page.index('<script type="application/json" id="result">')]
        own.save(tmp_path / "plan.xlsx")
        sheets = pd.read_excel(tmp_path / "plan.xlsx", sheet_name=None, engine="calamine")
        cells = "".join(frame.to_csv() for frame in sheets.values())
        for text in (str(own), page, json.dumps(own.to_dict()), cells):
            assert "trim" in text and not NUMBERED.findall(text)
    assert list(result.racks.station_name) == ["trim"]
    events = result.events().dropna(subset="station")
    assert dict(zip(events.station, events.station_name))[3] == "trim"


def test_a_name_is_no_markup_in_a_chart():
    figures = kitline.check(today(), cycle_time=1).figures()
    for name in ("workload", "precedence"):
        assert "WP20 &lt;b&gt;Press " in figures[name].layout.yaxis.ticktext


def test_the_api_has_numbers_with_names_beside_them():
    result = closed_and_opened()
    assert list(result.tasks.station) == [1, 1, 2, 3, 4]
    assert list(result.tasks.station_name) == PLANNED
    for frame in (result.kits, result.picks, result.parts.query("feeding == 'kit'")):
        assert frame[["station", "station_name"]].values.tolist() == [[2, "new after Door"]]
    assert result.moves[["task", "from_name", "to_name"]].values.tolist() == [
        ["b", NAMES[1], "Door"],
        ["c", "trim", "new after Door"],
    ]
    read = kitline.read(today()).tasks
    assert list(read.station) == [1, 2, 3, 3, 4] and read.station_name[2] == "trim"
    assert "station_name" not in closed_and_opened((1, 2, 3, 4)).tasks


def test_terminal_and_workbook_show_one_work_order(tmp_path):
    result = closed_and_opened()
    result.save(tmp_path / "plan.xlsx")
    order = pd.read_excel(tmp_path / "plan.xlsx", "work order", keep_default_na=False)
    assert order[["station", "becomes", "leaves"]].values.tolist() == [
        ["Door", "", ""],
        ["new after Door", "open", ""],
        [NAMES[1], "closed", "task b to Door"],
        ["trim", "", "task c to new after Door"],
    ]
    assert f"Close {NAMES[1]}. Open new after Door.\n" in str(result)
    assert re.search(r"WP20 <b>Press +closed +task b to Door", str(result))


@pytest.mark.parametrize("kind", KINDS)
def test_an_export_keeps_inserted_and_empty_stations(kind, tmp_path):
    result = by_hand({"a": 1, "b": 1, "c": 3, "d": 4, "e": 5}, {1: 1, 2: 2, 4: 3, 5: 4})
    (line,) = kitline.check(exported(result, tmp_path, kind))._found.lines
    assert [(station.name, station.tasks) for station in line.plan.stations] == [
        *(("Door", ("a", "b")), (NAMES[1], ()), (f"new after {NAMES[1]}", ("c",))),
        *(("trim", ("d",)), ("Test", ("e",))),
    ]


@pytest.mark.parametrize("kind", [*KINDS, "frame"])
def test_an_export_keeps_the_rules_that_name_stations(kind, tmp_path):
    ruled = today(("Door, left", "10", "Bay 2", "=Test")).assign(
        stays=["", "yes", "", "", ""], allowed_stations=["Door, left; 10", "", "", "Bay 2", ""]
    )
    result = kitline.check(ruled, cycle_time=1)
    source = result.tasks if kind == "frame" else exported(result, tmp_path, kind)
    again = kitline.check(source, cycle_time=1)
    assert again.valid and list(again.tasks.station_name) == list(ruled.station)
    assert list(again.tasks.stays) == list(ruled.stays)
    assert list(again.tasks.allowed_stations) == list(ruled.allowed_stations)


def test_a_named_line_and_a_numbered_one_share_a_workbook(tmp_path):
    both = pd.concat([today().assign(line="x"), today((1, 2, 4, 5)).assign(line="y")])
    result = kitline.check(both, cycle_time=1)
    result.save(tmp_path / "plan.xlsx")
    workers = pd.read_excel(tmp_path / "plan.xlsx", "workers", engine="calamine").dropna(how="all")
    numbered = [f"station {number}" for number in (1, 2, 4, 5)]
    assert list(workers.worker[:10]) == [*NAMES, "operator 1", *numbered, "operator 1"]
    pd.testing.assert_frame_equal(kitline.check(tmp_path / "plan.xlsx").tasks, result.tasks)


def test_the_workbook_calculates_with_names(soffice, tmp_path):
    kitline.check(today(), cycle_time=1).save(tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    (names,) = (value for name, value, _ in book["settings"].rows if name.value == "station_names")
    names.value = names.value.replace("Test", "Wash; Test")
    (column,) = (cells for cells in book["tasks"].columns if cells[0].value == "station")
    for cell, name in zip(column[1:], ["Door", " door", "trim", "Wash", "Nowhere"]):
        cell.value = name
    book.save(tmp_path / "edited.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "calculated"]
    subprocess.run([soffice, profile, *convert, tmp_path / "edited.xlsx"], check=True, timeout=300)
    sheets = pd.read_excel(tmp_path / "calculated" / "edited.xlsx", None, engine="calamine")
    workers = sheets["workers"].dropna(subset="worker").query("worker != ''")
    assert list(workers.worker) == ["Door", "trim", "Wash", "operator 1"]
    assert list(workers.work) == pytest.approx([0.2542 + 0.05 + 0.3 + 0.05, 0.42, 0.4, 0.03])
    assert dict(sheets["yamazumi"].iloc[:, :2].values)["Tasks left out of these sums"] == 1
