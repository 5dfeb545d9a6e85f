import numpy as np
import pytest

from cp_model.bounds.lower_bounds import Bounds
from cp_model.bounds.packing import pattern_scale
from cp_model.problem.budget import Budget
from cp_model.problem.scaling import problem_of
from tests import brute_force
from tests.random_lines import FACTORY, RULES, as_line, classic_line, random_line


def test_classic_bounds():
    tight = 0
    for seed in range(30):
        own, optimum = classic_line(seed)
        problem = problem_of(own)
        singles = [np.array([task]) for task in range(11)]
        scale = pattern_scale(
            problem.shortest, problem.cycle, singles, 99, Budget.start(60), lambda: True
        )
        bound = max(Bounds(problem).workers, scale.bound)
        assert bound <= optimum, seed
        tight += bound == optimum
    assert tight > 23


@pytest.mark.parametrize("rules", [(), RULES[:4], RULES[4:], FACTORY, FACTORY[:3]])
def test_bounds_with_kitting(rules):
    tight = 0
    for seed in range(4000, 4050):
        rows, settings = random_line(seed, 4 if set(rules) & set(FACTORY) else 6, rules)
        if optimum := brute_force.best(rows, settings):
            problem = problem_of(as_line(rows, settings))
            bounds = Bounds(problem)
            assert bounds.workers <= optimum[0], seed
            least = bounds.relaxation.least(
                problem.load, problem.limit("load").per_worker, optimum[0]
            )
            assert least * problem.steps.load * 100 <= optimum[1]
            tight += bounds.workers == optimum[0]
    assert tight > 5
