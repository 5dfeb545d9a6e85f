"""What release 08729f4 offered and wrote. Its files are never edited."""

import json
from pathlib import Path

import pytest

import kitline
from tests.test_release.wider_interface import results, wider_interface

pytestmark = pytest.mark.filterwarnings("ignore")
RELEASE = Path(__file__).parents[1] / "data" / "release-08729f4"
INPUT = RELEASE / "input.toml"
SAID = json.loads((RELEASE / "run.json").read_text())  # the release's own figures for its plan
# The formulas' scratch columns. No doc names them and nothing reads them back, so they may change.
HIDDEN_SHEETS = ", sheet sums of "


@pytest.fixture(scope="module")
def today():
    return wider_interface(results(INPUT))


@pytest.mark.parametrize("part", ["names", "flags", "keys", "tables", "files"])
def test_nothing_that_was_offered_is_gone(part, today):
    released = json.loads((RELEASE / "interface.json").read_text())[part]
    offered = {entry for entry in released if HIDDEN_SHEETS not in entry}
    assert offered and sorted(offered - set(today[part])) == []


def assert_is_the_released_plan(result):
    document = result.to_dict()
    assert result.valid and document["workers"] == SAID["workers"]
    tasks, parts = result.tasks.set_index("task"), result.parts.set_index("part")
    assert tasks.station.to_dict() == {"007": 1, "2-5": 1, "1,10": 2, "e": 3}
    assert tasks.workers["1,10"] == 2
    assert parts.feeding.to_dict() == {"M6 bolt": "kit", "fan": "kit", "lid": "direct"}
    for name in ("lead_time", "line_floor", "supermarket_floor", "total_load", "trains"):
        assert document["indicators"][name] == pytest.approx(SAID["indicators"][name]), name
    assert document["costs"]["per_year"] == pytest.approx(SAID["costs"]["per_year"])
    assert document["machines"] == SAID["machines"]


@pytest.mark.parametrize("file", ["run.xlsx", "simulate.xlsx", "run.csv"])
def test_an_export_opens_whole_with_no_flag(file):
    result = kitline.check(RELEASE / file)
    assert_is_the_released_plan(result)
    tasks = result.tasks.set_index("task")
    assert list(tasks.name[["007", "1,10"]]) == ["=Größe", "Fit 测试"]
    assert (tasks.predecessors["e"], tasks.allowed_stations["e"]) == ("1,10; 2-5", "2-5")
    assert tasks.tool["007"] == "+driver"


@pytest.mark.parametrize("file", ["plan.json", "run.json", "run.xlsx", "simulate.xlsx", "run.csv"])
def test_an_export_is_a_plan_for_its_input(file):
    assert_is_the_released_plan(kitline.check(INPUT, plan=RELEASE / file))


@pytest.mark.parametrize("file", ["read.xlsx", "read.csv"])
def test_a_table_as_read_opens_whole(file):
    assert_is_the_released_plan(kitline.check(RELEASE / file, plan=RELEASE / "plan.json"))


@pytest.mark.parametrize("file", ["sequence.json", "sequence.csv", "run.json", "run.xlsx"])
def test_a_saved_sequence_opens(file):
    result = kitline.sequence(INPUT, plan=RELEASE / "plan.json", sequence=RELEASE / file)
    assert list(result.sequence.model) == ["A", "A", "B", "A"]


def test_a_workbook_keeps_the_settings_of_its_simulation():
    (line,) = kitline.simulate(RELEASE / "simulate.xlsx").to_dict()["lines"]
    assert (line["cycles"], line["replications"]) == (20, 2) and "work_in_progress" in line


@pytest.mark.parametrize("method", ["integrated", "hierarchical"])
def test_the_sheets_of_a_comparison(method):
    result = kitline.check(RELEASE / "compare.xlsx", sheet=method)
    assert len(result.tasks) == 4 and result.tasks.station.notna().all()
