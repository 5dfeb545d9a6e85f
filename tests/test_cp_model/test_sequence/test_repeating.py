from random import Random

import numpy as np
import pytest

import kitline
from cp_model.sequence.level import level_order
from tests.mixed_lines import overload, random_times, stations
from tests.test_cp_model.test_sequence.test_sequence import orders

pytestmark = pytest.mark.filterwarnings("ignore")


def delay(order, times, drift, passes=40):
    """Of a conveyor that halts, with one worker per station, in the later half of the passes."""
    moved, ends, halfway = 0, [0] * len(times["A"]), 0
    for cycle in range(passes * len(order)):
        halfway = moved if cycle == passes * len(order) // 2 else halfway
        starts = [max(moved, own, before) for own, before in zip(ends, [0, *ends])]
        if cycle:  # the conveyor halts when the last cycle's work reaches the end of the drift
            moved += max(0, max(ends) - moved - drift)
        ends = [s + times[order[(cycle - k) % len(order)]][k] for k, s in enumerate(starts)]
        moved += 10
    return moved - halfway


def simulated(times, counts, **settings):
    result = kitline.simulate(stations(times), cycle_time=10, mix=counts, **settings)
    return result, list(result.sequence.model), result.lines.output_share[0]


@pytest.mark.parametrize("seed", range(8))
def test_a_repeated_order_makes_the_most_of_all(seed):
    random, counts = Random(seed), {"A": 3, "B": 2, "C": 2}
    times = {m: list(map(int, t)) for m, t in random_times(random, counts, [1, 1, 1]).items()}
    result, order, _ = simulated(times, counts, drift=(drift := random.choice([3, 6, 9])))
    assert delay(order, times, drift) == min(delay(own, times, drift) for own in orders(counts))
    (line,) = result.to_dict()["sequence"]["lines"]
    assert line["overload"] == overload(order, times, [1, 1, 1], drift) >= line["lower_bound"]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_long_order_makes_no_less_than_the_most_level(seed):
    random, counts = Random(seed), {"A": 7, "B": 5, "C": 4}
    times = {m: list(map(int, t)) for m, t in random_times(random, counts, [1] * 4).items()}
    settings = {"drift": 6, "cycles": 480, "time_limit": 0.3, "repeatable": True}
    settings |= [{}, {"on_overrun": "offline"}, {"buffer": 0}][seed % 3]
    level = ["ABC"[model] for model in level_order(np.array([7, 5, 4]))]
    _, order, ours = simulated(times, counts, **settings)
    assert sorted(order) == sorted(level)
    assert ours >= simulated(times, counts, sequence=level, **settings)[2] - 0.001
