import json
import subprocess

import pytest

import kitline
from tests import brute_force
from tests.lines import KITLINE, LEVER, LEVER_STATIONS, lever, table

# Cycle, station area, supermarket area; hierarchical and integrated workers; total loads.
PAPER = [
    (0.75, 3.12, 17, [11, 7], [11, 7], [3.1872, 1.8659]),
    (0.75, 2.16, 17, [12, 8], [11, 7], [3.1872, 1.8659]),
    (1.80, 3.12, 17, [6, 4], [5, 3], [2.8997, 1.6797]),
    (0.75, 2.16, 5, [12, 8], [12, 7], [3.3693, 2.4327]),
]


@pytest.mark.parametrize(("cycle", "station", "market", "baseline", "workers", "loads"), PAPER)
def test_the_papers_cases(cycle, station, market, baseline, workers, loads):
    settings = {"cycle_time": cycle, "station_area": station, "supermarket_area": market}
    lines = kitline.plan("pump", **settings).to_dict()["lines"]
    assert [(x["workers"], x["status"]) for x in lines] == [(w, "optimal") for w in workers]
    objectives = [x["objectives"][0] for x in lines]
    assert [(o["value"], o["status"]) for o in objectives] == [(x, "optimal") for x in loads]
    lines = kitline.plan("pump", method="hierarchical", **settings).to_dict()["lines"]
    assert [x["workers"] for x in lines] == baseline


@pytest.mark.parametrize(
    ("times", "cycle", "workers"),
    [([0.1, 0.2], 0.3, 1), ([0.1, 0.200001], 0.3, 2), ([1 / 6] * 6, 1, 1), ([0, 1], 1, 1)],
)
@pytest.mark.filterwarnings("ignore")
def test_numbers_are_exact(times, cycle, workers):
    frame = table("task,time\n" + "\n".join(f"t{n},{time}" for n, time in enumerate(times)))
    assert kitline.plan(frame, cycle_time=cycle).workers == workers


@pytest.mark.filterwarnings("ignore")
def test_seconds_give_the_plan_of_minutes():
    # 0.41 × 3.52 − 0.76 × 0.69 = 0.9188 min, or 55.128 s
    frame = table("task,time [s],energy\na,20.4,1.76\nb,21,1.76")
    assert kitline.plan(frame, cycle_time=55.128).workers == 1
    assert kitline.plan(frame, cycle_time=55.127).workers == 2


def test_rebalancing_moves_the_fewest_tasks():
    ids = [task for task, *_ in LEVER]
    rows = [
        {"time": time, "after": [ids.index(other) for other in after], "station": station}
        for (_, _, time, after), station in zip(LEVER, LEVER_STATIONS)
    ]
    plans = brute_force.all_plans(rows, {"cycle_time": 60, "max_stations": 7, "rebalance": True})
    expected = min((plan.workers, plan.moves) for plan in plans)
    today = lever(station=LEVER_STATIONS)
    assert list(kitline.check(today, cycle_time=60).violations.message) == [
        "station 5 has 72 min of work, in a cycle of 60 min"
    ]
    result = kitline.plan(today, cycle_time=60, rebalance=True)
    assert (result.workers, len(result.moves)) == expected == (7, 1)
    again = kitline.plan(lever(), cycle_time=60, rebalance=True, plan=result)
    assert again.moves.empty


def test_a_station_stays_empty_before_a_pinned_task():
    frame = table("task,time,predecessors,allowed_stations\na,1,,1\nb,1,a,4")
    result = kitline.run(frame, cycle_time=5)
    stations = result.to_dict()["lines"][0]["stations"]
    assert [station["tasks"] for station in stations] == [["a"], [], [], ["b"]]
    assert list(result.simulation.activity.worker) == ["station 1", "station 4"]
    assert result.workers == 2 and "empty, no worker" in str(result)


def test_lines_share_a_crew():
    # Three workers: two on x at 6 each and one on y, beats one on x at 12.
    frame = table("line,task,time,predecessors\nx,a,6,\nx,b,6,a\ny,c,4,\ny,d,3,c")
    lines = kitline.plan(frame, workers=3).to_dict()["lines"]
    assert [(x["workers"], x["cycle_time"]) for x in lines] == [(2, 7), (1, 7)]
    with pytest.raises(kitline.InfeasibleError, match="at least 2"):
        kitline.plan(frame, workers=1)


def test_demand_sets_the_cycle():
    result = kitline.plan(lever(), time_unit="s", demand=450, shift="7.5h")
    assert (result.to_dict()["lines"][0]["cycle_time"], result.workers) == (60, 7)


def test_a_plan_comes_back_however_short_the_time():
    frame = kitline.generate(tasks=300, preset="heavy", seed=2)
    result = kitline.plan(frame, cycle_time=1, station_area=2.16, time_limit=0.001)
    assert result.status == "feasible" and result.lower_bound < result.workers
    assert kitline.check(frame, plan=result, station_area=2.16).valid


@pytest.mark.slow
def test_a_chain_of_ten_thousand_tasks():
    rows = "\n".join(f"{n},1,{n - 1}" for n in range(1, 10_001))
    result = kitline.plan(table("task,time,predecessors\n" + rows), cycle_time=10)
    assert (result.workers, result.status) == (1000, "optimal")


@pytest.mark.slow
def test_repeatable_gives_the_same_unproven_plan(tmp_path):
    kitline.generate(tasks=150, preset="heavy", seed=4).to_csv(tmp_path / "l.csv", index=False)
    flags = "--cycle-time 1 --station-area 2.16 --repeatable --time-limit 0.5 --json"
    command = [KITLINE, "plan", tmp_path / "l.csv", *flags.split()]
    first, second = (subprocess.run(command, capture_output=True, check=True) for _ in range(2))
    assert first.stdout == second.stdout
    assert json.loads(first.stdout)["lines"][0]["objectives"][0]["status"] == "feasible"


@pytest.mark.parametrize("long_tasks", [1, 98])
def test_max_moves_counts_the_tasks_of_a_station_that_would_close(long_tasks):
    rows = [f"{n},{t},{n - 1},{n}" for n, t in enumerate([10] * long_tasks + [5, 5], 1)]
    frame = table("\n".join(["task,time,predecessors,station", *rows]))
    for moves, workers in ((0, long_tasks + 2), (1, long_tasks + 1)):
        result = kitline.plan(frame, cycle_time=10, max_moves=moves)
        assert (result.workers, result.status, len(result.moves)) == (workers, "optimal", moves)


def test_no_station_stays_empty_without_need():
    frame = table("task,time,predecessors,allowed_stations\na,9,,2-999\nb,5,a,\nc,6,b,1-9\nd,5,c,")
    assert list(kitline.plan(frame, cycle_time=10).tasks.station) == [2, 3, 4, 5]


@pytest.mark.parametrize("seed", range(4))
def test_a_classic_line_always_has_a_first_plan(seed):
    frame = kitline.generate(tasks=1000, order_strength=0.3, seed=seed)
    frame = frame[["task", "predecessors"]].assign(
        time=(frame.time + frame.kit_pick_time.fillna(0)).round(3)
    )
    assert kitline.plan(frame, cycle_time=1, time_limit=0.001).workers >= frame.time.sum()
