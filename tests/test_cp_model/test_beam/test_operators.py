from random import Random

import numpy as np
import pytest

from cp_model.beam.operators import with_operators
from cp_model.problem.scaling import problem_of
from cp_model.problem.solution import Solution
from scenarios.plan.checker import check
from tests.random_lines import as_line


@pytest.mark.filterwarnings("ignore")
def test_kits_are_shared_out_where_both_time_and_load_are_nearly_used_up():
    # Each of five operators gets six kits of 98 in all, and 434 kcal: a load of 103.46 in 105.
    random, kits = Random(1), []
    for _ in range(5):
        times, energies = (
            np.diff([0, *sorted(random.sample(range(1, total), 5)), total]) for total in (98, 434)
        )
        kits += zip(times.tolist(), energies.tolist())
    part = {"kit_pick_time": 0, "kit_pick_energy": 0, "bin_area": 1, "after": []}
    rows = [
        part | {"time": 60, "energy": 0, "supermarket_time": time, "supermarket_energy": energy}
        for time, energy in kits
    ]
    line = as_line(rows, {"cycle_time": 105})
    problem, ones = problem_of(line), np.ones(30, np.int64)
    stations = Solution(ones.cumsum(), ones > 0, ones)
    assert with_operators(problem, stations).workers > 35
    shared = with_operators(problem, stations, to_beat=36)
    assert shared.workers == 35 and not check(line, shared.plan(problem, line))
