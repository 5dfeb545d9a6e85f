from math import sqrt
from random import Random

import numpy as np
import pytest

from simulation.outcome import Outcome, measure
from simulation.plant import Plant
from simulation.quick.estimator import Estimator
from tests.mixed_lines import random_times, stations, with_plan
from tests.test_simulation.test_together import kitted

pytestmark = pytest.mark.filterwarnings("ignore")
KINDS = [
    {},
    {"drift": 4},
    {"drift": 13},
    {"drift": "unlimited"},
    {"on_overrun": "offline"},
    {"on_overrun": "offline", "drift": 4},
    {"buffer": 0},
    {"buffer": 2},
]


def simulated(line, plan, order, replications):
    plant = Plant.of(line, plan, order)
    return Outcome(plant, tuple(measure(plant, (0, r)) for r in range(replications)))


@pytest.mark.parametrize("seed", range(24))
def test_with_fixed_times_it_is_simpys_figure_but_for_the_start_of_the_run(seed):
    random = Random(seed)
    workers = [random.choice([1, 1, 2, 3]) for _ in range(random.randint(1, 4))]
    times = random_times(random, "AB", workers)
    own = with_plan(stations(times, workers), mix="A=1,B=1", shift="1200min", **KINDS[seed % 8])
    order = random.sample("AAABBB", 6)
    (pieces,) = Estimator()(*own, order).pieces
    assert abs(pieces - simulated(*own, order, 1).means["pieces_per_shift"]) <= 2


@pytest.mark.parametrize("kind", KINDS, ids=str)
def test_it_agrees_with_simpy_under_every_cause_at_once(kind):
    frame = kitted({"A": [9, 19, 8], "B": [8, 15, 10]}, [1, 2, 1], {"": [8, 0, 7]})
    causes = {"cv": 0.1, "mtbf": 900, "mttr": 10, "kit_error_rate": 0.02, "kit_error_time": 4}
    train = {"travel_time": 40, "train_cv": 0.2, "safety_kits": 2}
    own = with_plan(frame, mix="A=1,B=1", shift="1000min", **causes, **train, **kind)
    theirs = np.array(simulated(*own, "AB", 12).shifts.pieces)
    ours = Estimator()(*own, "AB").pieces
    assert abs(ours.mean() - theirs.mean()) < 3 * ours.std() * sqrt(1 / 12 + 1 / 200)
    assert 0.5 < ours.std() / theirs.std() < 2


@pytest.mark.parametrize(
    ("settings", "pieces"), [({"travel_time": 100}, 500), ({"train_capacity": 4}, 800)]
)
@pytest.mark.parametrize("kind", [{}, {"buffer": 1}])
def test_a_train_that_cannot_keep_up_sets_the_pace(settings, pieces, kind):
    # It brings 5 kits in 100, or 4 in 50, and the shift is 10,000 long.
    frame = kitted({"A": [9]}, [1], {"": [5]})
    own = with_plan(frame, mix="A=1", shift="10000min", **settings, **kind)
    assert Estimator()(*own).pieces[0] == pytest.approx(pieces, abs=5)


def test_two_plans_meet_the_same_luck():
    estimate, settings = Estimator(shifts=30), {"cv": 0.2, "on_overrun": "offline"}
    frame = stations([9, 8, 7])
    first = estimate(*with_plan(frame, **settings)).pieces
    turned = with_plan(frame.assign(station=[3, 1, 2]), **settings)
    assert list(estimate(*turned).pieces) == list(first)
    assert list(Estimator(shifts=30)(*turned).pieces) == list(first)
    assert list(Estimator(shifts=30, series=1)(*turned).pieces) != list(first)
    assert estimate(*with_plan(frame, cv=0.001, on_overrun="offline")).demand_met(48) == 1
