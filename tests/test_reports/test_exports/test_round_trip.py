"""What Kitline writes, it reads back whole."""

from dataclasses import replace

import pandas as pd
import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

import kitline
from reports.exports.saved_settings import ANSWERED, scenario_files
from reports.results.task_table import planned_lines
from scenarios.line.settings import SETTINGS
from tests.lines import LEVER_STATIONS, lever, table
from tests.test_reports.test_exports.every_rule import every_rule, on_sides

pytestmark = pytest.mark.filterwarnings("ignore:.*(no effect|not use|is set, but|no precedence)")
# For each setting, values that are not its default.
VALUES = {
    "cycle_time": [55, "1:10", "0.9876543min", 200 / 3],
    "demand": [400, 368.5],
    "shift": ["7.5h", "450min"],
    "station_area": [2.4, [1.2, 3.12, 2.4]],
    "supermarket_area": [0.5, "unlimited"],
    "kit_area": [0.125],
    "delivery_period": [1, 3],
    "safety_kits": [2],
    "estimate_picks": [False],
    "default_packaging": ["box"],
    "max_kit_weight": [100],
    "max_stations": [2],
    "max_supermarket_operators": [0],
    "energy_limit": [3.5],
    "estimate_energy": [False],
    "body_weight": [62.5],
    "sex": ["female"],
    "lifting": [True],
    "niosh_units": ["us"],
    "max_lifting_index": [1.5, "unlimited"],
    "max_score": ["unlimited"],  # limits need their columns: see test_strain
    "max_parallel": [1, 3],
    "max_machines": [1, "unlimited"],
    "mix": ["A=0.5,B=0.25", "B=3,A=1", "A=1"],
    "drift": [0, "unlimited", "0.1min"],
    "travel_time": ["2min"],
    "stop_time": [100 / 9],
    "train_capacity": [7],
    "trains": [2, "auto"],
    "boxes_by_train": [False],
    "safety_boxes": [1],
    "refill_time": [90],
    "worker_cost": [31.5],
    "train_cost": [0, 40],
    "floor_cost": [8000],
    "hours_per_year": [1750],
    "method": ["hierarchical"],
    "objective": ["smooth"],
    "time_limit": [2.5],
    "threads": [1],
    "seed": [7, 10**9],
    "repeatable": [True],
    "cv": [0.05],
    "breakdowns": [True, False],
    "mttr": ["5min"],
    "kit_error_time": [30],
    "train_cv": ["20%"],
    "on_overrun": ["offline"],
    "buffer": [0, 2],
    "cycles": [9],
    "replications": [3, "auto"],
    "min_output": [0.9],
}
# These need another setting beside them.
WITH_ANOTHER = {"target_efficiency": "85%", "mtbf": "2h", "kit_error_rate": "0.5%"}
# These do not go with all of the others.
ON_SIDES = {"sides": ["left,right", "right,Top deck,left"], "max_positions": [1, "unlimited"]}
KINDS = ("xlsx", "csv", "toml")


def findings(result):
    """Without the advice, whose commands name the input."""
    return {key: value for key, value in result.to_dict().items() if key != "advice"}


def exported(result, folder, kind):
    if kind != "toml":
        result.save(folder / f"p.{kind}")
    else:
        lines = planned_lines(result._found.lines)
        for name, content in scenario_files(result._scenario, lines, "p").items():
            (folder / name).write_bytes(content)
    return folder / f"p.{kind}"


def test_every_setting_has_values_here():
    """Names need a table that has them: see test_station_names.py."""
    assert {*VALUES, *ANSWERED, *WITH_ANOTHER, *ON_SIDES, "absent", "station_names"} == {*SETTINGS}


@settings(max_examples=12, deadline=None, suppress_health_check=list(HealthCheck), database=None)
@given(
    st.fixed_dictionaries({}, optional={k: st.sampled_from(x) for k, x in VALUES.items()}),
    st.sampled_from(KINDS),
)
@example({name: values[0] for name, values in VALUES.items()}, "xlsx")
@example({name: values[-1] for name, values in VALUES.items()}, "xlsx")
@example({name: values[-1] for name, values in VALUES.items()}, "csv")
@example({name: values[-1] for name, values in VALUES.items()}, "toml")
def test_an_export_has_the_same_settings_and_the_same_verdict(tmp_path, chosen, kind):
    first = kitline.check(**every_rule() | chosen)
    again = kitline.check(exported(first, tmp_path, kind))
    for ours, theirs in zip(again._scenario.lines, first._scenario.lines, strict=True):
        assert (ours.settings, ours.efforts.keys()) == (theirs.settings, theirs.efforts.keys())
    assert findings(again) == findings(first)
    for name in ("tasks", "workloads", "parts"):
        pd.testing.assert_frame_equal(getattr(again, name), getattr(first, name))
    assert set(again._scenario.warnings) <= set(first._scenario.warnings)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("choice", [0, 1])
@pytest.mark.parametrize("positions", ["1 2 4", "10 20 30", "Trim Door WP010"])
def test_a_line_with_sides_comes_back_with_its_order_of_work(tmp_path, kind, choice, positions):
    chosen = {name: values[choice] for name, values in ON_SIDES.items()}
    first = kitline.check(**on_sides(positions.split()) | chosen)
    again = kitline.check(exported(first, tmp_path, kind))
    assert again._scenario.settings == first._scenario.settings
    assert findings(again) == findings(first)
    assert ["c", "a", "d"] in [s["tasks"] for s in again.to_dict()["plan"]["lines"][0]["stations"]]
    pd.testing.assert_frame_equal(again.tasks, first.tasks)
    assert set(again._scenario.warnings) <= set(first._scenario.warnings)


@pytest.mark.parametrize("kind", KINDS)
def test_settings_that_need_each_other_come_back_together(tmp_path, kind):
    given = every_rule() | WITH_ANOTHER | {"demand": 400, "mttr": 90, "kit_error_time": "1min"}
    first = kitline.check(**given | {"cycle_time": None})
    again = kitline.check(exported(first, tmp_path, kind))
    assert again._scenario.settings == first._scenario.settings
    assert again._scenario.settings.cycle_time * 5 == 306  # 85% of 72 s


@pytest.mark.parametrize("kind", KINDS)
def test_an_export_simulates_alike(tmp_path, kind):
    given = every_rule() | {"cv": 0.2, "travel_time": 100, "seed": 3, "cycles": 20}
    again = kitline.simulate(exported(kitline.check(**given), tmp_path, kind))
    assert findings(again) == findings(kitline.simulate(**given))


@pytest.mark.parametrize(
    "asked",
    [{"demand": 470, "shift": "7.5h"}, {"workers": 4}, {"cycle_time": 70, "max_moves": 3}],
    ids=str,
)
def test_what_a_search_has_answered_comes_back_as_its_answer(tmp_path, asked):
    first = kitline.plan(lever(station=LEVER_STATIONS), time_unit="s", **asked)
    again = kitline.check(exported(first, tmp_path, "xlsx"))
    assert again.valid and again.workloads.equals(first.workloads)
    ours, theirs = (result._found.lines[0].line.settings for result in (again, first))
    assert ours == replace(theirs, workers=None, max_moves=None)


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
def test_an_estimate_stays_one_and_follows_an_edited_weight(tmp_path, kind):
    def checked(weight):
        rows = f"task,time,weight,container_pick_time,station\na,0.5,{weight},0.1,1"
        return kitline.check(table(rows), cycle_time=1, estimate_energy=True)

    path = exported(checked(2), tmp_path, kind)
    if kind == "csv":
        pd.read_csv(path).assign(weight=9).to_csv(path, index=False)
    else:
        sheets = pd.read_excel(path, ["tasks", "settings"], engine="calamine")
        with pd.ExcelWriter(path, engine="xlsxwriter") as book:
            sheets["tasks"].assign(weight=9).to_excel(book, sheet_name="tasks", index=False)
            sheets["settings"].to_excel(book, sheet_name="settings", index=False)
    with pytest.warns(UserWarning, match="worked out anew"):
        again = kitline.check(path)
    assert again.workloads.energy[0] == checked(9).workloads.energy[0]
    assert again.workloads.energy[0] > checked(2).workloads.energy[0]
    assert "energy" in again.tasks.estimated[0]


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
def test_a_column_that_was_switched_off_stays_off(tmp_path, kind):
    rows = table("Line,task,time,zone,Gewicht,After,station\nx,a,1,left,3,b,1\ny,b,1,right,4,a,1")
    off = dict.fromkeys(("line", "zone", "weight", "predecessors"), "")
    first = kitline.check(rows, column=off, cycle_time=2)
    again = kitline.check(exported(first, tmp_path, kind))
    assert again.valid and list(again.tasks) == list(first.tasks)
    assert list(again.tasks["zone (as given)"]) == ["left", "right"]


def test_two_workers_that_no_setting_allows_stay_a_broken_rule(tmp_path):
    stations = [{"tasks": ["a"], "workers": 2}]
    plan = {"format": "kitline-plan", "version": 2, "lines": [{"stations": stations}]}
    first = kitline.check(table("task,time\na,1"), plan=plan, cycle_time=1)
    again = kitline.check(exported(first, tmp_path, "xlsx"))
    assert list(again.violations.rule) == list(first.violations.rule) == ["max_parallel"]


def test_a_list_of_predecessors_that_no_cell_can_hold_reads_back(tmp_path):
    ids = [f"operation-{number}-{'x' * 80}" for number in range(400)]
    rows = {"task": [*ids, "end"], "predecessors": [""] * 400 + [" ".join(ids)], "time": 1}
    first = kitline.check(pd.DataFrame(rows).assign(station=1), cycle_time=500)
    again = kitline.check(exported(first, tmp_path, "xlsx"))
    assert again._scenario.lines[0].task["end"].predecessors == tuple(ids)


def test_a_text_that_no_cell_can_hold_is_refused_by_its_place(tmp_path):
    result = kitline.check(lever(station=1, remark="é" * 32_768), cycle_time=300)
    with pytest.raises(kitline.InputError, match=r"sheet 'tasks', cell \w2 would hold 32,768"):
        result.save(tmp_path / "p.xlsx")
    assert not list(tmp_path.iterdir())
    assert kitline.check(exported(result, tmp_path, "csv")).tasks.remark[0] == "é" * 32_768


def test_a_scenario_is_of_version_1_where_that_suffices(tmp_path):
    def version(**given):
        return exported(kitline.check(**given), tmp_path, "toml").read_text().splitlines()[0]

    plain = {"source": lever(station=1), "cycle_time": 300, "cv": 0.1, "train_capacity": 9}
    assert version(**plain) == "version = 1"
    assert version(**plain, trains=2) == version(**every_rule()) == "version = 2"
