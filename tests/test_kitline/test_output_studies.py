"""Planning for a share of the output, and sweeps over buffers and mixes."""

import pytest

import kitline
from kitline._studies import point
from tests.lines import lever, table
from tests.mixed_lines import stations

pytestmark = pytest.mark.filterwarnings("ignore")


def price(frame, **settings):
    return kitline.run(frame, cycle_time=10, replications=3, **settings)._found.prices[0]


def test_out_of_time_is_no_proof():
    found = price(table("task,time\na,5\nb,5"), cv=0.1, min_output=0.99, time_limit=1e-6)
    assert (found.reached, found.ending, found.obstacle) == (False, "time", "")


def test_no_safety_kit_is_added_where_stations_overrun():
    frame = table("task,time,kit_pick_time,supermarket_time\na,4.9,0.1,2\nb,4.9,0.1,2")
    found = price(frame, cv=0.1, min_output=0.99, cycles=200)
    assert found.reached and found.robust.plan.line_workers == 2
    assert found.robust.line.settings.safety_kits == 0


def test_min_output_names_buffers_where_they_help():
    frame = table("task,time\na,4.5\nb,4.5\nc,4.5\nd,4.5")
    settings = {"cv": 0.2, "min_output": 0.99, "cycles": 300}
    paced = price(frame, **settings)
    assert paced.robust.plan.workers > 2 and paced.buffer.output_share >= 0.99
    unpaced = price(frame, buffer=paced.buffer.places, **settings)
    assert unpaced.reached and unpaced.robust.plan.workers == 2 and unpaced.buffer is None
    assert price(frame, on_overrun="offline", **settings).buffer is None


def test_a_sweep_over_buffers_plans_once(monkeypatch):
    plans, plan = [], point.planned_in_order
    monkeypatch.setattr(point, "planned_in_order", lambda *own: plans.append(1) or plan(*own))
    settings = {"cycle_time": 48, "cv": 0.6, "cycles": 300, "replications": 2, "threads": 1}
    rows = kitline.sweep(lever(), vary={"buffer": "0:4:2"}, **settings).rows
    assert len(plans) == 1 and list(rows.buffer) == [0, 2, 4]
    for name in ("output_share", "work_in_progress"):
        assert rows[name][0] < rows[name][1] < rows[name][2]


MIXED = stations({"A": [12, 3], "B": [6, 3]})
DRIFT = {"cycle_time": 10, "drift": 4, "cycles": 20, "threads": 1}


def test_which_mixes_a_kept_plan_survives():
    # Station 1 has 12a + 6b on average, which fits 10 up to two thirds of A.
    rows = kitline.sweep(MIXED, vary={"mix": "A=0:3:1,B=1"}, keep_plan=True, **DRIFT).rows
    assert list(rows.mix) == ["B=1", "A=1,B=1", "A=2,B=1", "A=3,B=1"]
    assert list(rows.failure) == ["", "", "", "rules"]
    assert "station 1 has 10.5 min of work" in rows.note[3]
    assert list(rows.output_share[:3]) == [1, 1, 1] and rows.output_share[3] < 1


def test_a_sweep_over_the_mix_plans_for_each():
    rows = kitline.sweep(MIXED, vary={"mix": "B=1|A=1,B=1|A=3,B=1"}, **DRIFT).rows
    assert list(rows.status) == ["optimal", "optimal", "infeasible"]
    assert list(rows.workers[:2]) == [1, 2]


def test_another_kept_plan_is_not_taken_from_the_cache():
    frame, settings = stations([6, 6]), {"vary": {"cycle_time": [10]}, "threads": 1}
    for cycle, workers in ((12, 1), (10, 2)):
        plan = kitline.plan(frame, cycle_time=cycle)
        assert kitline.sweep(frame, plan=plan, **settings).rows.workers[0] == workers


def test_a_kept_plan_cannot_vary_its_objective():
    with pytest.raises(kitline.InputError, match="objective changes the plan"):
        kitline.sweep(stations([6]), vary={"objective": "smooth"}, keep_plan=True, cycle_time=10)
