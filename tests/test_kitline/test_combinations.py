"""What results say where several features meet."""

import warnings

import pytest

import kitline
from scenarios.commands import Request
from tests.lines import table

TWO = "task,predecessors,time [s],skill,station,person\n1,,40,cut,1,Ann\n2,1,48,cut,2,Ben"
THREE = "task,predecessors,time [s],station\n1,,20,1\n2,1,25,1\n3,1,30,1"
SKILLS = "worker,cut\nAnn,100%\nBen,100%\nCy,80%"
PARTS = "task,part,packaging\n1,Zip,box"


def said(result):
    return " ".join(str(result).split())


def test_a_figure_that_counts_on_an_absent_person_says_so():
    morning = {"crew": table(SKILLS), "absent": "Ann", "demand": 60, "shift": "1h"}
    remark = "That counts on Ann, who is absent."
    assert remark in said(kitline.simulate(table(TWO), **morning))
    rebalanced = said(kitline.run(table(TWO), rebalance=True, **morning))
    assert (
        f"Today's line makes 60 with 2 workers, and reaches the demand in 100% of shifts. {remark}"
        in rebalanced
    )
    assert rebalanced.count(remark) == 1


def test_a_plan_for_output_uses_the_spread_and_its_advice_keeps_it():
    asked = {"cycle_time": 60, "cv": 0.1, "drift": 5, "time_limit": 2}
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        kitline.plan(table(THREE), objective="output", **asked)
    with pytest.warns(UserWarning, match="cv is not used by plan"):
        kitline.plan(table(THREE), cycle_time=60, cv=0.1)
    run = Request("run", "line.csv", {"objective": "output", "cv": 0.1, "replications": 3})
    assert run.instead("plan").options == {"objective": "output", "cv": 0.1}
    assert run.instead("plan", objective="smooth").options == {"objective": "smooth"}
    assert run.instead("check").options == {}


def test_too_many_boxes_are_counted_in_places():
    """A box of 20 lasts 20 cycles, so a tour in every 30 brings one and a half."""
    with pytest.raises(kitline.InfeasibleError, match=r"needs 1\.5 places on the train, and"):
        kitline.plan(
            table("task,time [s]\n1,20"),
            parts=table(PARTS),
            cycle_time=60,
            estimate_picks=True,
            boxes_by_train=True,
            delivery_period=30,
            train_capacity=1,
        )


def test_a_tasks_own_points_are_not_blamed_on_its_part():
    with pytest.raises(kitline.InfeasibleError) as refusal:
        kitline.plan(
            table("task,time [s],score_back\n1,20,12"),
            parts=table(PARTS),
            cycle_time=60,
            estimate_picks=True,
            max_score="back=11",
        )
    assert "task 1 has 12 points for back, and max_score allows 11" in str(refusal.value)
    assert "Zip" not in str(refusal.value)


def test_a_comparison_lists_only_costs_under_costs():
    text = str(kitline.compare(table(THREE), demand=60, shift="1h", worker_cost=30, threads=1))
    costs = text.partition("\nCosts\n")[2].partition("\n\n")[0]
    assert "Cost per piece" in costs and "Pieces per shift" not in costs


def test_each_point_of_a_sweep_is_held_to_its_own_service_level():
    """The pace is set for the level, so a point may make the demand in under 95% of shifts."""
    study = kitline.sweep(
        table("task,time [s]\n1,50"),
        vary={"service_level": ["5%", "50%"]},
        demand=60,
        shift="1h",
        cv=0.1,
        threads=1,
        time_limit=1,
        repeatable=True,
        cache=False,
    )
    assert study.rows.demand_met.min() < 0.95
    assert "Will it make 60? At 2 of 2 points" in said(study)


def test_a_total_cost_that_is_cut_short_is_still_bounded_by_the_wages():
    """75 s of work need two workers, at 30 an hour each."""
    plan = kitline.plan(
        table(THREE),
        cycle_time=60,
        objective="total-cost",
        worker_cost=30,
        repeatable=True,
        time_limit=1e-6,
    )
    assert "Is that proven? Yes: optimal, no plan is cheaper" in said(plan)
