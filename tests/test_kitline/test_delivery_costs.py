"""The delivery study with costs, and with a plan that is kept."""

from dataclasses import replace
from pathlib import Path

import pytest

import kitline
from kitline._studies import point
from tests.lines import table

pytestmark = pytest.mark.filterwarnings("ignore")
DISHWASHER = Path(__file__).parents[1] / "data" / "faults" / "dishwasher.toml"
# Three kitted stations, one operator and 1.5 m² of bins
THREE = table(
    """task,time,kit_pick_time,supermarket_time,bin_area,station,feeding,operator
    a,0.8,0.1,0.3,0.5,1,kit,1
    b,0.8,0.1,0.3,0.5,2,kit,1
    c,0.8,0.1,0.3,0.5,3,kit,1"""
)
TRAIN = {"cycle_time": 1, "travel_time": 4, "stop_time": 0.5, "threads": 1}
COSTS = {"worker_cost": 30, "train_cost": 40, "floor_cost": 8000}


@pytest.mark.parametrize("keep_plan", [False, True])
def test_the_cost_of_a_piece_has_its_closed_form(keep_plan):
    study = kitline.periodicity(
        THREE, periods="2-14", keep_plan=keep_plan, trains="auto", cycles=60, **TRAIN, **COSTS
    )
    expected = [(120 + 220 / p + 4 * (0.72 * p + 1.5)) / 60 for p in range(2, 15)]
    assert list(study.rows.cost_per_piece) == pytest.approx(expected, rel=1e-9)
    assert list(study.rows.trains) == [3, 2, 2, 2] + [1] * 9
    assert study.recommended == 9


def test_the_dishwasher_makes_its_output_at_period_5():
    run = kitline.run(DISHWASHER, time_limit=2, repeatable=True)
    assert run.workers <= 13 and run.simulation.lines.output_share[0] == 1
    row = kitline.periodicity(DISHWASHER, periods=[5], time_limit=2, repeatable=True).rows.iloc[0]
    assert row.workers <= 13 and row.output_share == 1 and not row.failure


def test_a_kept_plan_says_what_each_period_needs():
    limits = {"station_area": 1.7, "train_capacity": 24}
    study = kitline.periodicity(THREE, periods="5-9", keep_plan=True, cycles=40, **TRAIN, **limits)
    rows = study.rows
    assert list(rows.failure) == ["train", "", "", "floor", "train"]
    assert list(rows.trains) == [2, 1, 1, 1, 1] and list(rows.kits_per_tour) == [15, 18, 21, 24, 27]
    assert list(rows.rack_floor) == pytest.approx([0.72 * p for p in range(5, 10)])
    assert list(rows.floor_fits) == [True, True, True, False, False]
    assert "needs 2 trains" in rows.note[0] and "room for 27 kits" in rows.note[4]
    assert study.recommended == 7 and set(rows.status) == {"given"}


def test_full_output_is_not_praised_where_the_racks_do_not_fit():
    study = kitline.periodicity(THREE, periods=[8], keep_plan=True, station_area=1.7, **TRAIN)
    assert study.rows.output_share[0] == 1
    assert "No period works" in str(study) and "full output" not in str(study)


def test_a_plan_to_keep_is_made_although_the_default_period_has_none():
    # Three racks need a tour of 5.5 min, and at period 5 their 1.2 m² do not fit.
    frame = THREE.drop(columns=["station", "feeding", "operator"])
    study = kitline.periodicity(frame, periods=[2, 4], keep_plan=True, station_area=1, **TRAIN)
    assert list(study.rows.trains) == [3, 2] and list(study.rows.failure) == ["train", "train"]
    assert study.rows.floor_fits.all()


@pytest.mark.parametrize("method", ["integrated", "hierarchical"])
def test_a_row_fails_by_the_train_only_if_a_larger_train_would_do(method):
    # The tour is too long for period 5. The second point has no plan with any train.
    frame = THREE.drop(columns=["station", "feeding", "operator"]).assign(line="trains")
    vary = {"max_stations": [3, 2]} if method == "integrated" else {"supermarket_area": [2, 1]}
    rows = kitline.sweep(frame, vary=vary, method=method, cache=False, **TRAIN).rows
    assert list(rows.failure) == ["train", "no plan"]


def test_a_fault_of_the_kept_plan_counts_against_no_period():
    study = kitline.periodicity(THREE, periods=[6], keep_plan=True, max_stations=2, **TRAIN)
    assert study.recommended == 6 and "max_stations is 2" in study.to_dict()["reason"]


LATE_KITS = table(
    "task,time,time_sd,kit_pick_time,supermarket_time,station,feeding,operator\n"
    "a,9.9,0,0.1,9.3,1,kit,1"
)
VARYING = {"cycle_time": 10, "cv": 0.3, "cycles": 200, "replications": 4, "threads": 1}


def test_the_fewest_safety_kits_that_reach_the_output():
    study = kitline.periodicity(LATE_KITS, periods=[2], keep_plan=True, min_output=0.995, **VARYING)
    row = study.rows.iloc[0]

    def output(kits):
        result = kitline.simulate(LATE_KITS, delivery_period=2, safety_kits=int(kits), **VARYING)
        return result.lines.output_share[0]

    assert output(row.safety_kits - 1) < 0.995 <= row.output_share
    assert row.output_share != output(row.safety_kits)  # it is confirmed on other numbers
    assert row.rack_floor == pytest.approx(0.24 * (2 + row.safety_kits))


@pytest.mark.parametrize("change", [{"time_sd": "3"}, {"supermarket_time": "10.5"}])
def test_no_safety_kits_for_a_loss_that_they_cannot_mend(change):
    frame = LATE_KITS.assign(**change)
    study = kitline.periodicity(frame, periods=[2], keep_plan=True, min_output=0.995, **VARYING)
    (row,) = study.to_dict()["rows"]
    assert (row["failure"], row["safety_kits"], study.recommended) == ("output", None, None)


def test_each_period_is_planned_for_min_output():
    # Two tasks of 5 in a cycle of 10 reach 97.3%; apart, 100%.
    settings = {"periods": [1], "cycle_time": 10, "cv": 0.1, "cycles": 100}
    frame = table("task,time\na,5\nb,5")
    assert kitline.periodicity(frame, **settings).rows.workers[0] == 1
    row = kitline.periodicity(frame, min_output=0.99, **settings).rows.iloc[0]
    assert (row.workers, row.output_share, row.failure) == (2, 1, "")


def test_studies_with_costs_plan_for_the_least_cost():
    # The operator is there for part a. Kitting b too saves 2 m² and adds to the load.
    frame = table(
        """task,time,energy,container_area,kit_pick_time,supermarket_time,supermarket_energy
        a,4,16,,0,1,4
        b,4,16,2,0,1,4"""
    )
    settings = {"cycle_time": 10, "floor_cost": 2000, "cycles": 10, "threads": 1}

    def kitted(**more):
        return (
            kitline.periodicity(frame, periods=[5], **settings, **more).rows.kitted_parts[0],
            kitline.sweep(frame, vary={"seed": [1]}, **settings, **more).rows.kitted_parts[0],
            len(kitline.compare(frame, **settings, **more).integrated.kits),
        )

    assert kitted() == (2, 2, 2) and kitted(objective="total-load") == (1, 1, 1)


def test_each_line_has_its_own_output():
    frame = table("line,task,time,station\nx,a,5,1\ny,a,12,1")
    row = kitline.periodicity(frame, periods=[1], keep_plan=True, cycle_time=10).rows.iloc[0]
    assert (row["output_per_hour:x"], row["output_per_hour:y"], row.output_per_hour) == (6, 5, 5)


def test_a_period_takes_a_better_plan_that_another_found(monkeypatch):
    plan = point.planned_in_order

    def cut_short_at_period_2(scenario, *others):
        if scenario.settings.delivery_period != 2:
            return plan(scenario, *others)
        (found,) = plan(scenario.with_settings({"cycle_time": 5}), *others).lines
        poor = replace(found, line=scenario.lines[0], plan=replace(found.plan, lower_bound=1))
        return replace(plan(scenario, *others), lines=(poor,))

    monkeypatch.setattr(point, "planned_in_order", cut_short_at_period_2)
    frame, settings = table("task,time\na,5\nb,5"), {"cycle_time": 10, "cycles": 5, "threads": 1}
    assert list(kitline.periodicity(frame, periods=[2], **settings).rows.workers) == [2]
    assert list(kitline.periodicity(frame, periods=[1, 2], **settings).rows.workers) == [1, 1]
