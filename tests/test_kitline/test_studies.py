import json
import os
import signal
import subprocess
import sys
import threading
from functools import partial

import pytest

import kitline
from kitline._listener import LISTENER, Listener
from kitline._parallel import run_all
from kitline._studies import grid
from tests.lines import lever, table

pytestmark = pytest.mark.filterwarnings("ignore")
GRID = {"vary": {"cycle_time": "1.2:1.8:0.3", "station_area": [2.16, 3.12]}, "method": "both"}


@pytest.mark.parametrize(
    ("area", "workers", "period"),
    [(3.12, [18] * 9 + [19], 9), (2.16, [18] * 5 + [20] * 4 + [21], 5)],
)
@pytest.mark.slow
def test_the_pumps_workers_by_delivery_period(area, workers, period):
    study = kitline.periodicity("pump", station_area=area, cycles=20)
    assert list(study.rows.workers) == workers and set(study.rows.status) == {"optimal"}
    assert study.recommended == period


def test_periods_that_the_train_cannot_serve_or_no_plan_fits():
    # One kit per cycle of 10. Period 1 is shorter than a tour, 4 is over the train's capacity,
    # and the rack of period 5 does not fit.
    frame = table("task,time,kit_pick_time,supermarket_time\na,5,1,1")
    study = kitline.periodicity(
        frame,
        periods="1-5",
        cycle_time=10,
        station_area=1,
        travel_time=15,
        train_capacity=3,
        threads=1,
    )
    assert list(study.rows.train_serves) == [False, True, True, False, None]
    assert study.rows.status[4] == "infeasible" and study.recommended == 3
    phrases = [row.failure for row in study._found.rows]
    assert phrases == ["too few trains", None, None, "train too small", "no plan fits"]


def test_compare_gives_the_baselines_best_and_worst_case():
    document = kitline.compare("pump").to_dict()
    assert document["integrated"]["workers"] == document["hierarchical"]["workers"] == 18
    balances = document["balances"]["preassembly"]
    assert balances["optimal_balances"] == 3
    assert balances["highest_energy_index"] == pytest.approx(
        {"best": 4.27, "worst": 4.69}, abs=0.005
    )


def test_compare_when_the_baseline_fails():
    frame = table("task,time,container_area\na,1,2\nb,1,2")
    both = kitline.compare(frame, cycle_time=10, station_area=3)
    assert both.hierarchical is None and both.integrated.workers == 2
    assert "no choice of kits fits station 1" in str(both)


def test_min_output_buys_output_with_workers():
    # Two tasks of 5 in a cycle of 10 reach 1 / (1 + 0.0707 × 0.399) = 97.3%; apart, 100%.
    frame = table("task,time\na,5\nb,5")
    result = kitline.run(frame, cycle_time=10, cv=0.1, min_output=0.99, cycles=400)
    assert (result.nominal.workers, result.workers, result.status) == (1, 2, "feasible")
    assert result.nominal.simulation.lines.output_share[0] == pytest.approx(0.973, abs=0.003)
    assert result.to_dict()["min_output"]["reached"]
    searched = kitline.simulate(frame, plan=result.nominal, cv=0.1, cycles=400)
    assert searched.to_dict() != result.nominal.simulation.to_dict()
    assert kitline.run(frame, cycle_time=10, cv=0.1, min_output=0.96).workers == 1


def test_min_output_takes_a_safety_kit_before_a_worker():
    # The station has no slack to wait in, and the operator is late with one kit in four.
    frame = table("task,time,time_sd,kit_pick_time,supermarket_time\na,9.9,0,0.1,9.2")
    result = kitline.run(
        frame, cycle_time=10, cv=0.15, delivery_period=1, cycles=100, min_output=0.999
    )
    assert result.to_dict()["min_output"]["reached"] and result.workers == 2
    assert result.to_dict()["lines"][0]["safety_kits"] > 0


def test_min_output_beyond_one_tasks_ceiling(cli, tmp_path):
    (tmp_path / "l.csv").write_text("task,time\nlong,10\n")
    result = cli("run", "l.csv", "--cycle-time", 10, "--cv", 0.1, "--min-output", 0.99)
    assert result.exit_code == 1 and "limits the output to 96.2%" in result.stdout


@pytest.fixture(scope="module")
def swept_here():
    return kitline.sweep("pump", **GRID, cache=False, threads=1).to_dict()


class AfterPoints(Listener):
    def __init__(self, points, action):
        self.points, self.action = points, action

    def counting(self, what, done, total):
        if (what, done) == ("points", self.points):
            self.action()


@pytest.fixture
def after_points():
    yield lambda *arguments: LISTENER.set(AfterPoints(*arguments))
    LISTENER.set(Listener())


def ctrl_c():
    """No real signal, since a test run in the background ignores SIGINT."""
    raise KeyboardInterrupt


@pytest.mark.slow
def test_an_interrupted_sweep_resumes(swept_here, after_points, tmp_path, monkeypatch):
    after_points(5, ctrl_c)
    with pytest.raises(KeyboardInterrupt):
        kitline.sweep("pump", **GRID, cache=tmp_path)
    after_points(-1, None)
    planned, evaluate = [], grid.evaluate
    monkeypatch.setattr(grid, "evaluate", lambda point: planned.append(point) or evaluate(point))
    assert kitline.sweep("pump", **GRID, cache=tmp_path, threads=1).to_dict() == swept_here
    assert len(planned) == 12 - 5 and all(row["workers"] for row in swept_here["rows"])


# The same workers at every point, so the longest period that is finished is recommended.
KITTED = "task,time,kit_pick_time,supermarket_time\na,5,1,1"
STUDIES = {
    "periodicity": partial(kitline.periodicity, periods="1-4"),
    "kept plan": partial(kitline.periodicity, periods="1-4", keep_plan=True),
    "sweep": partial(kitline.sweep, vary={"delivery_period": "1:4:1"}, cache=False),
}


@pytest.mark.parametrize("kind", STUDIES)
def test_ctrl_c_keeps_the_finished_rows(kind, after_points):
    settings = {"cycle_time": 10, "cycles": 5, "threads": 1}
    whole = STUDIES[kind](table(KITTED), **settings).to_dict()
    after_points(2, ctrl_c)
    with pytest.raises(KeyboardInterrupt) as stop:
        STUDIES[kind](table(KITTED), **settings)
    study = stop.value.study
    assert study.to_dict()["rows"] == whole["rows"][:2] and study.to_dict()["interrupted"]
    assert "interrupted after 2 of 4" in str(study) and "Finish the study" in str(study)
    if kind != "sweep":
        assert study.recommended == 2 and "Nothing is settled at 3-4" in str(study)


def test_ctrl_c_before_the_first_row_has_no_study(after_points):
    after_points(0, ctrl_c)
    with pytest.raises(KeyboardInterrupt) as stop:
        kitline.periodicity(table(KITTED), cycle_time=10)
    assert not hasattr(stop.value, "study")


CTRL_C_AFTER_TWO = """
import signal
from kitline._cli.app import main
from kitline._cli.session import Session

def counting(self, what, done, total):
    if (what, done) == ("points", 2):
        signal.raise_signal(signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
Session.counting = counting
main()
"""


@pytest.mark.slow
def test_an_interrupted_command_prints_and_saves_its_rows(tmp_path):
    (tmp_path / "l.csv").write_text(KITTED)
    words = ["periodicity", tmp_path / "l.csv", "--cycle-time", "10", "--threads", "2"]
    words += ["--out", tmp_path / "rows.json", "--report", tmp_path / "rows.html"]
    run = subprocess.run([sys.executable, "-c", CTRL_C_AFTER_TWO, *words], capture_output=True)
    assert run.returncode == 130 and b"interrupted after 2 of 10 periods" in run.stdout
    assert len(json.loads((tmp_path / "rows.json").read_text())["rows"]) == 2
    assert b"interrupted after 2 of 10 periods" in (tmp_path / "rows.html").read_bytes()


def test_changed_input_is_planned_again(tmp_path):
    for frame, workers in ((lever(), 7), (lever(predecessors=""), 5)):
        frame.to_csv(tmp_path / "l.csv", index=False)
        assert (
            kitline.sweep(tmp_path / "l.csv", vary={"cycle_time": [60]}).rows.workers[0] == workers
        )


def test_one_failed_point_keeps_the_others():
    study = kitline.sweep(lever(), vary={"cycle_time": [40, 60], "cycles": [5, 10**7]}, threads=1)
    assert list(study.rows.status) == ["infeasible", "infeasible", "optimal", "failed"]


def test_a_process_that_dies_loses_only_its_own_job(monkeypatch):
    monkeypatch.setattr("kitline._parallel.all_cores", lambda: 2)
    results = dict(run_all([partial(abs, -1), partial(os._exit, 1), partial(abs, -3)], 2))
    assert (results[0], results[2]) == (1, 3) and isinstance(results[1], Exception)


@pytest.mark.slow
def test_a_dask_cluster_with_a_worker_killed_midway(swept_here, after_points):
    from distributed import Client, LocalCluster

    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    )
    with cluster, Client(cluster, set_as_default=False) as client:
        victim, killed = min(client.run(os.getpid).values()), threading.Event()
        after_points(2, lambda: (os.kill(victim, signal.SIGKILL), killed.set()))
        swept = kitline.sweep("pump", **GRID, cache=False, scheduler=cluster.scheduler_address)
        assert killed.is_set() and swept.to_dict()["rows"] == swept_here["rows"]
        client.wait_for_workers(2)
        assert victim not in client.run(os.getpid).values()
        settings = {"cycle_time": 60, "cv": 0.1, "replications": 3}
        there = kitline.simulate(lever(), scheduler=cluster.scheduler_address, **settings)
        assert there.to_dict()["lines"] == kitline.simulate(lever(), **settings).to_dict()["lines"]
