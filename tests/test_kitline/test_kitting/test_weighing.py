"""The verdict and its bounds, against an exhaustive search."""

from collections import Counter
from copy import deepcopy
from math import inf

import pytest

from cp_model.problem.budget import Budget
from kitline._kitting.weighing import Measure, Scales
from tests import brute_force
from tests.random_lines import as_line, random_line

pytestmark = pytest.mark.filterwarnings("ignore")
RULES = [(), ("parts", "boxes", "train", "parallel"), ("mix", "zone", "limits"), ("crew",)]
COSTS = {"worker_cost": 2, "floor_cost": 3000, "hours_per_year": 2000}


def least(rows, settings, by_cost):
    plans = brute_force.all_plans(rows, settings)
    values = (2000 * (p.cost + 2 * p.workers) if by_cost else p.workers for p in plans)
    return float(min(values, default=inf))


def least_without_kits(rows, settings, by_cost):
    rows = deepcopy(rows)
    for part in (part for row in rows for part in brute_force.parts_of(row)):
        if part.get("allowed_feeding") == "kit":
            return inf
        part["allowed_feeding"] = "direct"
    return least(rows, settings, by_cost)


@pytest.mark.parametrize("by_cost", [False, True])
@pytest.mark.parametrize("seeds", [range(20), pytest.param(range(20, 200), marks=pytest.mark.slow)])
def test_the_verdict_is_that_of_an_exhaustive_search(by_cost, seeds):
    seen = Counter()
    for seed in seeds:
        rows, settings = random_line(seed, 4, RULES[seed % len(RULES)])
        settings |= COSTS
        direct, best = least_without_kits(rows, settings, by_cost), least(rows, settings, by_cost)
        expected = "no plan" if best == inf else "pays" if best < direct else "does not pay"
        found = Scales(Measure(by_cost)).weigh(as_line(rows, settings), Budget.start(60, 1))
        assert found.finding == expected, seed
        for bracket, true in ((found.direct, direct), (found.best, best)):
            assert bracket.bound <= true + 1e-3 and true <= bracket.found + 1e-3, seed
        seen[expected] += 1
    assert len(seen) == 3, seen
