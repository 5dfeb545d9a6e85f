from math import log, sqrt
from statistics import NormalDist

import numpy as np
import pytest

import kitline
from simulation.ceiling import output_apart, output_ceiling
from simulation.intervals import t_quantile
from tests.lines import line, table

pytestmark = pytest.mark.filterwarnings("ignore")
# Three stations of one task each. The second has its own spread; the others follow cv = 0.2.
STATIONS = table("task,time,time_sd,energy,station\na,9,,27,1\nb,8,3,24,2\nc,7,,21,3")
MEANS_AND_SPREADS = [(9, 1.8), (8, 3), (7, 1.4)]


def within(time, mean, spread):
    variance = log(1 + (spread / mean) ** 2)
    return NormalDist(log(mean) - variance / 2, sqrt(variance)).cdf(log(time))


def all_within(time, tasks=MEANS_AND_SPREADS):
    return np.prod([within(time, *task) for task in tasks])


def beyond_the_cycle(tasks):
    """The mean excess of the slowest task over 10, by the midpoint rule."""
    return sum(1 - all_within(10.005 + step / 100, tasks) for step in range(6000)) / 100


def simulated(**settings):
    return kitline.simulate(STATIONS, cycle_time=10, cv=0.2, **settings).to_dict()["lines"][0]


def test_a_line_that_stops():
    result = simulated(cycles=10_000, replications=4)
    assert result["mean_cycle_time"] == pytest.approx(
        10 + beyond_the_cycle(MEANS_AND_SPREADS), rel=0.003
    )
    assert result["overrun_share"] == pytest.approx(1 - all_within(10), abs=0.008)
    for worker, (mean, _) in zip(result["workers"], MEANS_AND_SPREADS):
        assert worker["work"] == pytest.approx(mean, rel=0.006)
        assert worker["energy_index"] == pytest.approx(
            3 * worker["work"] / result["mean_cycle_time"], rel=1e-4
        )


def test_a_line_that_finishes_offline():
    result = simulated(cycles=10_000, replications=4, on_overrun="offline")
    rework = sum(beyond_the_cycle([task]) for task in MEANS_AND_SPREADS)
    assert result["mean_cycle_time"] == 10
    assert result["unfinished"] / 10_000 == pytest.approx(1 - all_within(10), abs=0.008)
    assert result["rework_time"] / 10_000 == pytest.approx(rework, rel=0.04)


@pytest.mark.slow
def test_intervals_cover_the_truth_about_95_times_in_100():
    truth = {
        "mean_cycle_time": 10 + beyond_the_cycle(MEANS_AND_SPREADS),
        "overrun_share": 1 - all_within(10),
    }
    trials = [simulated(cycles=100, replications=5, seed=seed)["intervals"] for seed in range(300)]
    for name, value in truth.items():
        covered = sum(low <= value <= high for low, high in (trial[name] for trial in trials))
        assert 274 <= covered <= 295, name  # 285, give or take three standard deviations


@pytest.mark.parametrize(("freedom", "t"), [(1, 12.706), (2, 4.303), (9, 2.262), (30, 2.042)])
def test_students_t(freedom, t):
    assert t_quantile(freedom) == pytest.approx(t, abs=0.0005)


def test_the_ceiling_of_one_task():
    ceiling, task = output_ceiling(line(STATIONS, cycle_time=10, cv=0.2))
    assert task == "b"
    assert ceiling == pytest.approx(10 / (10 + beyond_the_cycle([(8, 3)])), rel=1e-5)


def test_plans_meet_the_same_random_numbers():
    apart, joined = (
        kitline.simulate(STATIONS.assign(station=stations), cycle_time=99, cv=0.2).activity.work
        for stations in ([1, 2, 3], [2, 1, 1])
    )
    assert list(joined) == pytest.approx([apart[1] + apart[2], apart[0]], rel=1e-6)


def test_tasks_apart_wait_for_the_latest():
    # Alone it is the closed form. Where either of two tasks takes 12 for half of the workpieces,
    # three cycles in four are 2 late.
    alone = line("task,time\na,10", cycle_time=10, cv=0.2)
    assert output_apart(alone) == pytest.approx(output_ceiling(alone)[0], abs=1e-4)
    two = line("task,time:A,time:B\na,12,1\nb,12,1", cycle_time=10, mix="A=1,B=1")
    assert output_apart(two) == pytest.approx(10 / 11.5)
