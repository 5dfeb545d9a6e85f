"""LibreOffice calculates the formulas after edits, and `kitline check` must say the same."""

import subprocess
from random import Random

import openpyxl
import pandas as pd
import pytest

import kitline
from reports.exports.live import workbook
from tests.lines import LEVER_STATIONS, lever
from tests.test_reports.test_exports.every_rule import every_rule

EDITS = [("pump", 1), ("rules", 0), ("rules", 2), ("awkward", 0), ("awkward", 1)]
EDITS += [("boxes", 0), ("boxes", 1), ("boxes", 3)]
AWKWARD_IDS = ["a*", "AB", "=1", ">2", "a?", "~", "x y", "007", "7", "<r>", "b|c"]


def awkward():
    ids = dict(zip(lever().task, AWKWARD_IDS))
    table = lever(station=LEVER_STATIONS, line="<>")
    table["predecessors"] = ["; ".join(ids[t] for t in own.split()) for own in table.predecessors]
    return kitline.check(table.assign(task=AWKWARD_IDS), cycle_time=75, time_unit="s")


def with_boxes():
    """The train has just the time for its six stops, and little room to spare."""
    boxes = {"container_area": 0.5, "delivered_by": "train", "container_pick_time": 1}
    kits = {"kit_pick_time": 1, "supermarket_time": 2, "feeding": "direct", "operator": None}
    table = lever(station=LEVER_STATIONS, container_quantity=range(2, 13), **boxes, **kits)
    table.loc[3, ["feeding", "operator"]] = "kit", 1
    train = {"delivery_period": 4, "stop_time": 50, "train_capacity": 12, "safety_boxes": 1}
    settings = {"cycle_time": 75, "time_unit": "s", "station_area": 4, "boxes_by_train": True}
    return kitline.check(table, **train, **settings)


def edit(source, target, seed):
    """Moves tasks, also to a new station; switches feedings, changes a time and sorts the rows.
    It also lowers the settings that the limits depend on.

    Seed 0 changes nothing.
    """
    book, random = openpyxl.load_workbook(source), Random(seed)
    for name, value, _ in book["settings"].rows if seed else ():
        if name.value in ("cycle_time", "kit_area", "energy_limit", "drift", "supermarket_area"):
            value.value = round(value.value * 0.9, 3)
    for name in sorted({"tasks", "parts"} & set(book.sheetnames)) if seed else ():
        header, *rows = map(list, book[name].values)
        rows = [dict(zip(header, row)) for row in rows]
        for row in random.sample(rows, 3) if name == "tasks" else ():
            row["station"] = max(1, row["station"] + random.choice([-1, 1, 2]))
            row |= {t: row[t] + 1 for t in header if t.startswith("time") and row[t]}
        for row in random.sample(rows, 3):
            row["feeding"] = {"kit": "direct", "direct": "kit"}.get(row["feeding"])
        for row in rows if name == "tasks" else ():
            row["operator"] = row["operator"] or 2
        random.shuffle(rows)
        for cells, row in zip(book[name].iter_rows(min_row=2), rows):
            for cell, value in zip(cells, row.values()):
                cell.value = value
                cell.data_type = "s" if isinstance(value, str) else cell.data_type
    book.save(target)


@pytest.fixture(scope="module")
def folder(pump_run, soffice, tmp_path_factory):
    """openpyxl drops the stored values, so LibreOffice must calculate every cell."""
    folder = tmp_path_factory.mktemp("workbooks")
    results = {"pump": pump_run, "rules": kitline.check(**every_rule()), "awkward": awkward()}
    results["boxes"] = with_boxes()
    for name, result in results.items():
        result.save(folder / f"{name}.xlsx")
    for name, seed in EDITS:
        edit(folder / f"{name}.xlsx", folder / f"{name}-{seed}.xlsx", seed)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", folder / "calculated"]
    subprocess.run([soffice, profile, *convert, *folder.glob("*-?.xlsx")], check=True, timeout=300)
    return folder


def sheets(path):
    """Without the spare rows, whose formulas show nothing."""
    frames = pd.read_excel(path, sheet_name=None, engine="calamine", keep_default_na=False)
    return {name: frame[frame.ne("").any(axis=1)] for name, frame in frames.items()}


def assert_same(left, right):
    assert list(left) == list(right) and len(left) == len(right)
    for name in left:
        for first, second in zip(left[name].fillna(""), right[name].astype(object).fillna("")):
            same = first == second or (second != "" and first == pytest.approx(second, abs=1e-8))
            assert same, (name, first, second)


@pytest.mark.parametrize("name", ["rules", "awkward"])
def test_every_stored_value_is_what_libreoffice_calculates(folder, name):
    stored, calculated = (
        sheets(folder / f"{name}.xlsx"),
        sheets(folder / f"calculated/{name}-0.xlsx"),
    )
    assert list(stored) == list(calculated)
    for sheet in stored:
        assert_same(stored[sheet], calculated[sheet])


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(("name", "seed"), EDITS)
def test_after_an_edit_the_workbook_says_what_check_says(folder, name, seed):
    path = folder / "calculated" / f"{name}-{seed}.xlsx"
    live, checked = sheets(path), kitline.check(path, estimate_energy=False)
    by_worker = ["line", "worker"]
    shown = live["workers"].sort_values(by_worker)
    expected = checked.workloads.sort_values(by_worker)
    lists = [column for column in ("tasks", "machines") if column in expected]
    assert_same(shown.drop(columns=lists), expected.drop(columns=lists)[shown.columns.drop(lists)])
    stations = expected.worker.str.startswith("station").tolist()
    for column in lists:
        items = [[set(x.split(", ")) for x in own[column][stations]] for own in (shown, expected)]
        assert items[0] == items[1]
    lean = live["lean"][live["lean"].plan == "after"]
    assert_same(lean.sort_values("line"), checked.lean.sort_values("line")[list(lean)])

    faults, found = live["yamazumi"].iloc[:, :2].to_numpy().tolist(), checked._found.violations
    over = ("cycle_time", "energy", "drift", "station_area")
    of_the_line = ("supermarket_area", "train_capacity", "trains")
    counts = {
        "Overloaded": {(v.line, v.stations, v.operators) for v in found if v.rule in over},
        "Supermarket or": {(v.line, v.rule) for v in found if v.rule in of_the_line},
        "Tasks before": {(v.line, v.tasks[0]) for v in found if v.rule == "precedence"},
        "Kits without": {(v.line, v.stations) for v in found if v.rule == "one_operator_per_kit"},
        "Tasks left out": (),
    }
    for label, places in counts.items():
        assert sum(count for text, count in faults if text.startswith(label)) == len(places), label


def test_it_has_a_native_chart_for_each_line_and_colours(folder):
    book = openpyxl.load_workbook(folder / "pump.xlsx")
    assert book.sheetnames[:3] == ["tasks", "workers", "kits"]
    assert len(book["yamazumi"]._charts) == 2
    assert book["workers"]["D2"].data_type == "f"
    coloured = {str(cells.sqref)[0] for cells in book["tasks"].conditional_formatting}
    headers = {book["tasks"][f"{letter}1"].value for letter in coloured}
    assert headers == {"task", "predecessors", "station", "operator"}


def test_a_line_too_large_for_formulas_says_so(monkeypatch, tmp_path):
    monkeypatch.setattr(workbook, "MOST_TASKS", 10)
    awkward().save(tmp_path / "p.xlsx")
    plain = sheets(tmp_path / "p.xlsx")
    assert "too large" in plain["yamazumi"].remark[0]
    assert list(plain["workers"].work) == [42, 45, 36, 60, 72, 36]
