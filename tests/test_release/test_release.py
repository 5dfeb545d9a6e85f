"""What release 0.1.0 offered and wrote. Its files are never edited."""

import json
from pathlib import Path

import pytest

import kitline
from tests.test_release.interface import interface

RELEASE = Path(__file__).parents[1] / "data" / "release-0.1.0"


@pytest.fixture(scope="module")
def today():
    return interface()


@pytest.mark.parametrize("part", ["names", "flags", "keys", "tables", "files"])
def test_nothing_that_was_offered_is_gone(part, today):
    released = json.loads((RELEASE / "interface.json").read_text())[part]
    assert released and sorted(set(released) - set(today[part])) == []


def test_the_exit_statuses_of_the_errors():
    errors = (kitline.InfeasibleError, kitline.InputError, kitline.NoPlanError)
    assert [error.exit_status for error in errors] == [1, 2, 3]
    assert kitline.InputError("a", "b").faults == ("a", "b")


@pytest.mark.parametrize("file", ["run.xlsx", "simulate.xlsx", "run.csv"])
def test_an_export_opens_whole(file):
    """`run.json` is the same release's word on the same plan."""
    said = json.loads((RELEASE / "run.json").read_text())
    flags = {"cycle_time": 60, "delivery_period": 3, "safety_kits": 1} if "csv" in file else {}
    result = kitline.check(RELEASE / file, **flags)
    assert result.valid
    tasks, workloads = result.tasks.set_index("task"), result.workloads
    for line in said["lines"]:
        for number, station in enumerate(line["stations"], 1):
            assert set(tasks.station[station["tasks"]]) == {number}
            assert set(tasks.feeding[station["kitted"]]) <= {"kit"}
        own = workloads[workloads.line == line["name"]]
        assert own.ergonomic_load.sum() == pytest.approx(line["total_load"])
    assert (workloads.containers + workloads.rack).sum() == pytest.approx(
        said["indicators"]["line_floor"]
    )
    assert list(tasks.name[["007", "1,10", "p"]]) == ["=Größe", "Fit 测试", "Pack"]
    assert (tasks.predecessors["e"], tasks.allowed_stations["e"]) == ("1,10; 2-5", "2-4")
    assert tasks.tool["007"] == "+driver" and "kit_pick_energy" in tasks.estimated["007"]


@pytest.mark.parametrize("file", ["run.xlsx", "simulate.xlsx", "run.csv", "run.json"])
def test_an_export_is_a_plan_for_its_input(file):
    result = kitline.check(RELEASE / "input.toml", plan=RELEASE / file)
    assert result.valid
    assert result.to_dict()["workers"] == json.loads((RELEASE / "run.json").read_text())["workers"]


def test_a_workbook_keeps_its_limits():
    assert list(kitline.check(RELEASE / "run.xlsx").workloads.floor_limit[:2]) == [2.16, 1.2]


def test_the_sheets_of_a_comparison():
    for method in ("integrated", "hierarchical"):
        result = kitline.check(RELEASE / "compare.xlsx", sheet=method, cycle_time=60)
        assert len(result.tasks) == 6 and result.tasks.station.notna().all()
