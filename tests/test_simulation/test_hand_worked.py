from fractions import Fraction

import pytest

import kitline
from tests.lines import table

pytestmark = pytest.mark.filterwarnings("ignore")


def kitted(work, picking, **settings):
    """A station per entry, each with a kit from its own operator, at a cycle of 10."""
    rows = [f"t{n},{w},0,{p},{n},kit,{n}" for n, (w, p) in enumerate(zip(work, picking), 1)]
    header = "task,time,kit_pick_time,supermarket_time,station,feeding,operator"
    return kitline.simulate(table("\n".join([header, *rows])), cycle_time=10, **settings)


def test_without_variability_idle_is_the_cycle_less_the_work(pump_run):
    simulated = [w for x in pump_run.simulation.to_dict()["lines"] for w in x["workers"]]
    tasks = pump_run.tasks.fillna({"container_pick_time": 0})
    work = {}
    for task in tasks.itertuples():
        pick = task.kit_pick_time if task.feeding == "kit" else task.container_pick_time
        jobs = {("s", task.station): Fraction(str(task.time)) + Fraction(str(pick))}
        if task.feeding == "kit":
            jobs["x", task.operator] = Fraction(str(task.supermarket_time))
        for worker, time in jobs.items():
            key = (task.line == "finishing", *worker)
            work[key] = work.get(key, 0) + time
    assert [w["idle"] for w in simulated] == [float(Fraction(3, 4) - work[k]) for k in sorted(work)]
    assert pump_run.simulation.feasible
    assert not pump_run.simulation.lines.starved_share.any()


@pytest.mark.parametrize("travel", [0, 3, 10, 20, 27, 44])
@pytest.mark.parametrize("safety_kits", [0, 2])
def test_a_train_that_keeps_up_never_starves_the_line(travel, safety_kits):
    result = kitted(
        [10, 4, 10], [10, 10, 1], travel_time=travel, stop_time=2, safety_kits=safety_kits
    )
    assert result.feasible
    assert result.lines.train_use[0] == pytest.approx((travel + 6) / 50, abs=0.02)


def test_an_overloaded_station_sets_the_pace():
    result = kitted([8, 12], [1, 1])
    line = result.to_dict()["lines"][0]
    assert (line["feasible"], line["mean_cycle_time"], line["overrun_share"]) == (False, 12, 1)
    assert line["overloaded"] == ["station 2"] and "station 2 is overloaded" in line["verdict"]
    assert list(result.activity.blocked[:2]) == [2, 0]
    assert list(result.activity.lost_to_overrun[:2]) == [0, 2]


def test_an_overloaded_operator_sets_the_pace():
    line = kitted([8, 8], [1, 13], cycles=2000).to_dict()["lines"][0]
    assert line["mean_cycle_time"] == pytest.approx(13, rel=0.002)
    assert not line["feasible"] and "operator 2 is overloaded" in line["verdict"]


def test_an_operator_who_falls_behind_slowly_is_not_hidden_by_safety_kits():
    line = kitted([8], [10.01], safety_kits=5, cycles=100).to_dict()["lines"][0]
    assert (line["starved_share"], line["feasible"], line["overloaded"]) == (
        0,
        False,
        ["operator 1"],
    )


@pytest.mark.parametrize("on_overrun", ["stop", "offline"])
@pytest.mark.parametrize("travel", [56, 96, 300])
def test_a_tour_longer_than_the_period_starves_the_line(travel, on_overrun):
    # Five kits come per tour, and the line waits once for each tour.
    result = kitted(
        [10, 10], [1, 1], travel_time=travel, stop_time=2, cycles=5000, on_overrun=on_overrun
    )
    line = result.to_dict()["lines"][0]
    assert line["mean_cycle_time"] == pytest.approx((travel + 4) / 5, rel=0.002)
    assert line["starved_share"] == pytest.approx(1 / 5, rel=0.01)
    assert "the bottleneck is the train" in line["verdict"]


def test_a_small_train_starves_the_line():
    # Seven kits per 50 minutes for two stations: a workpiece every 100/7 minutes.
    line = kitted([5, 5], [1, 1], train_capacity=7, cycles=5000).to_dict()["lines"][0]
    assert line["mean_cycle_time"] == pytest.approx(100 / 7, rel=0.002)
    assert "must carry 10 kits" in line["verdict"]


def test_one_safety_kit_absorbs_a_late_train():
    # The operator needs 10.1 per kit, so tour n is n × 0.5 late: 9.5 at most in 100 cycles.
    assert kitted([10], [10.1], cycles=100).lines.starved_share[0] == 19 / 100
    assert kitted([10], [10.1], cycles=100, safety_kits=1).lines.starved_share[0] == 0


def test_offline_keeps_the_pace_and_counts_the_rework():
    line = kitted([12, 13], [1, 1], on_overrun="offline", cycles=60).to_dict()["lines"][0]
    assert (line["mean_cycle_time"], line["unfinished"], line["rework_time"]) == (10, 60, 300)
    assert line["output_per_hour"] == 0


def test_the_line_does_not_wait_for_rest():
    # Load 0.41 × 50 − 0.76 × 8 = 14.42: 6.42 of rest, of which 2 fit.
    frame = table("task,time,energy,station\na,8,50,1")
    result = kitline.simulate(frame, cycle_time=10)
    worker = result.activity.iloc[0]
    assert result.lines.mean_cycle_time[0] == 10 and not result.feasible
    assert (worker.rest, worker.rest_missed, worker.energy_index) == pytest.approx((6.42, 4.42, 5))
    assert kitline.simulate(frame, cycle_time=14.42).feasible


def test_rack_levels():
    # Filled to 5 + 1 on the stroke of a cycle, then 5, 4, 3, 2 and 1 during the five cycles.
    rack = kitted([5], [5], safety_kits=1, cycles=100).racks.iloc[0]
    assert (rack.lowest, rack.highest, rack.capacity) == (1, 6, 6)
    assert rack["mean"] == pytest.approx(3)
