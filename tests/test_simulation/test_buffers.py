from random import Random

import numpy as np
import pytest

import kitline
from simulation.measures import measures
from simulation.plant import Plant
from simulation.replication import replicate
from tests.mixed_lines import stations, with_plan

pytestmark = pytest.mark.filterwarnings("ignore")


def departures(times, places, cycle, workers=None):
    """Blocking after service: workpiece n leaves station k when it is done, and when the station
    after has let go of the one whose place it takes."""
    workers, left = workers or [1] * len(times), {}
    for n in range(len(times[0])):
        for k, w in enumerate(workers):
            start = max(left[n, k - 1] if k else n * cycle, left.get((n - w, k), 0))
            room = left.get((n - places - sum(workers[k + 1 : k + 2]), k + 1), 0)
            left[n, k] = max(start + times[k][n], room)
    return np.array([[left[n, k] for n in range(len(times[0]))] for k in range(len(times))])


def simulated(frame, **settings):
    return kitline.simulate(frame, cycle_time=10, max_parallel=3, **settings).to_dict()["lines"][0]


@pytest.mark.parametrize("long_line", [0, 99])
@pytest.mark.parametrize("seed", range(10))
def test_every_departure_is_that_of_the_recursion(seed, long_line, monkeypatch):
    monkeypatch.setattr("simulation.departures._LONG_LINE", long_line)
    random = Random(seed)
    workers = [random.choice([1, 1, 2, 3]) for _ in range(random.randint(1, 5))]
    frame, places = stations([w * random.randint(7, 11) for w in workers], workers), seed % 4
    plant = Plant.of(*with_plan(frame, buffer=places, cv=0.5, cycles=60))
    run, played = replicate(plant, (0, 1)), plant.warm_up + plant.cycles
    expected = departures(run.draws.work.tolist(), places, plant.cycle, workers)
    assert (run.leaves[:, :played] == expected[:, :played]).all()


@pytest.mark.parametrize("places", [0, 1, 3])
def test_output_is_within_half_a_point_of_the_recursion_on_other_numbers(places):
    means, sigma = [9.5, 9.8, 9, 9.7], np.sqrt(np.log1p(0.3**2))
    normal = np.random.default_rng(7).standard_normal((4, 20_000))
    times = np.array(means)[:, None] * np.exp(sigma * normal - sigma**2 / 2)
    last = departures(times.tolist(), places, 10)[-1]
    line = simulated(stations(means), buffer=places, cv=0.3, cycles=5000, replications=2)
    assert line["output_share"] == pytest.approx(10 * 19_000 / (last[-1] - last[999]), abs=0.005)


def test_before_a_bottleneck_is_blocked_and_after_it_waits():
    # A workpiece leaves every 12. It takes 12 at station 1, 24 in the buffer, 12, and 7.
    line = simulated(stations([8, 12, 7]), buffer=2, cycles=100)
    assert [(w["blocked"], w["waiting"]) for w in line["workers"]] == [(4, 0), (0, 0), (0, 5)]
    assert (line["mean_cycle_time"], line["throughput_time"]) == (12, 55)
    assert line["work_in_progress"] == pytest.approx(55 / 12)
    assert "station 2 is overloaded" in line["verdict"]


def test_a_parallel_worker_with_a_free_place_does_not_wait_for_a_slower_colleague():
    # Everybody is busy 90% of the time, so with room enough all that is released gets made.
    line = simulated(stations([27, 9], [3, 1]), buffer=100, cv=0.5, cycles=1500, replications=1)
    assert line["workers"][0]["blocked"] == 0 and line["output_share"] > 0.99


def test_a_short_run_starts_with_its_buffers_filled():
    # The queue grows by one in six releases. Once it is full, a workpiece spends 12 at each
    # station and in each of the 20 places.
    line = simulated(stations([8, 12]), buffer=20, cycles=10)
    assert line["throughput_time"] == 22 * 12


@pytest.mark.parametrize("cv", [0, 0.4])
def test_the_start_of_a_long_warm_up_is_in_no_figure(cv):
    frame = stations([8, 21, 10], [1, 2, 1])
    run = replicate(Plant.of(*with_plan(frame, buffer=60, cv=cv, cycles=30)), (0, 1))
    short = run.with_short_warm_up()
    assert short.plant.warm_up < run.plant.warm_up and measures(short) == measures(run)


def test_a_sound_line_takes_its_work_content():
    line = simulated(stations([8, 19, 7], [1, 2, 1]), buffer=0, cycles=50)
    assert (line["feasible"], line["output_share"], line["throughput_time"]) == (True, 1, 34)
    assert [worker["work"] for worker in line["workers"]] == [8, 9.5, 7]


def test_an_unpaced_line_has_nothing_to_finish_offline():
    with pytest.raises(kitline.InputError, match=r"buffer: .* on_overrun"):
        kitline.run(stations([8]), cycle_time=10, buffer=1, on_overrun="offline")
