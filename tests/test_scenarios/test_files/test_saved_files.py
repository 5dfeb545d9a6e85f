"""Files of format versions 1 to 3. They are never edited: every later release must open them."""

import json
from pathlib import Path

import pytest

import kitline
from tests.lines import table

DATA = Path(__file__).parents[2] / "data" / "version-1"
NEWER = DATA.with_name("version-2")


def test_a_version_1_scenario_and_plan_mean_what_they_meant():
    result = kitline.simulate(DATA / "scenario.toml", plan=DATA / "plan.json")
    assert result.violations.empty and result.feasible
    assert list(result.lines.cycle_time) == [45, 30]
    assert list(result.activity.work) == [43, 20, 7, 30]
    assert list(result.racks.capacity) == [4]


def test_a_version_2_scenario_and_plan_mean_what_they_meant():
    result = kitline.check(NEWER / "scenario.toml", plan=NEWER / "plan.json")
    assert result.valid and list(result.workloads.workers) == [1, 2, 1]
    # 3 to 1: frames of 30 and 42 s with four bolts of 1 s from the kit; motors of 80 and 100 s,
    # the latter with a fan of 8 s from its container; and 3 s for each bolt in the supermarket.
    assert list(result.workloads.work) == [37, 87, 12]
    assert list(result.workloads["work:B"]) == [46, 108, 12]


@pytest.mark.parametrize("name", ["run.xlsx", "run.csv"])
def test_a_version_2_export_needs_no_flag(name):
    result = kitline.check(NEWER / name)
    assert result.valid and list(result.workloads.work) == [37, 87, 12]
    assert (result._scenario.name, result._scenario.settings.trains) == ("Fans", 2)


@pytest.mark.parametrize(("time", "version"), [(50, 1), (70, 2)])
def test_a_plan_is_of_version_2_only_if_it_must_be(time, version):
    result = kitline.plan(table(f"task,time\na,{time}"), cycle_time=60, max_parallel=2)
    assert result.to_dict()["version"] == version


def test_a_plan_with_only_the_fixed_keys():
    document = json.loads((DATA / "plan.json").read_text())
    for line in document["lines"]:
        for key in set(line) - {"name", "stations", "supermarket"}:
            del line[key]
    assert kitline.check(DATA / "scenario.toml", plan=document).valid


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda text: text[:-9], "row"),
        (lambda text: text.replace('"version": 1', '"version": 9'), "version 1 to 3, not 9"),
        (lambda text: text.replace("kitline-plan", "other"), "no plan file"),
        (lambda text: text.replace('"pack"', '"pak"'), "Did you mean 'pack'"),
        (
            lambda text: text.replace('"tasks"', '"jobs"'),
            "lines[0].stations[0].tasks must be a list",
        ),
    ],
)
def test_damaged_plans(edit, cause, tmp_path):
    (tmp_path / "p.json").write_text(edit((DATA / "plan.json").read_text()))
    with pytest.raises(kitline.InputError, match=r"p\.json") as refusal:
        kitline.check(DATA / "scenario.toml", plan=tmp_path / "p.json")
    assert cause in str(refusal.value)


def test_a_version_3_scenario_and_plan_mean_what_they_meant():
    # Task c needs the 3 m² of "Trim, left", which is the third station here and the second today.
    folder = DATA.with_name("version-3")
    result = kitline.check(folder / "scenario.toml", plan=folder / "plan.json", max_moves=1)
    assert result.valid
    assert list(result.tasks.station_name) == ["Door", "new after Door", "Trim, left", "Test"]
    assert kitline.check(result.tasks, cycle_time=50).tasks.station_name.equals(
        result.tasks.station_name
    )
