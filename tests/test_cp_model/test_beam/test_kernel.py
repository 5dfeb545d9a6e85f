from random import Random

import numpy as np
import pytest

from cp_model.beam.direction import Direction
from cp_model.beam.kernels import Kernel
from cp_model.beam.layout import Layout
from cp_model.beam.run import run_beam
from cp_model.beam.run_settings import RunSettings
from cp_model.bounds.lower_bounds import Bounds
from cp_model.bounds.packing import dual_feasible
from cp_model.problem.budget import Budget
from cp_model.problem.feedings import Feedings
from cp_model.problem.scaling import problem_of
from scenarios.plan.checker import check
from tests import brute_force
from tests.random_lines import as_line, classic_line, random_line


def compiled_kernel():
    return Kernel(Budget.start(60, repeatable=True))


@pytest.mark.parametrize("compiled", [False, True])
def test_an_uncut_beam_finds_the_optimum_and_nothing_below_it(compiled):
    expand = compiled_kernel() if compiled else Kernel()
    for seed in range(120 if compiled else 6):
        own, optimum = classic_line(seed)
        problem, random = problem_of(own), np.random.default_rng(seed)
        scales = dual_feasible(problem.shortest, problem.cycle) if seed % 2 else []
        for backward, stations in [(b, s) for b in (False, True) for s in (optimum, optimum - 1)]:
            settings = RunSettings(10**7, 1, random.random(11), random.random(11), stations, 0)
            layout = Layout(Direction(Feedings(problem), backward), settings, scales)
            run = run_beam(layout, 3000, expand, Budget.start(60), lambda: True)
            assert run.exhaustive
            assert bool(run.solution) == (stations == optimum), seed
            if run.solution:
                assert not check(own, run.solution.plan(problem, own))


def test_a_beam_that_is_cut_claims_no_proof():
    missed = 0
    for seed in range(80):
        own, optimum = classic_line(seed)
        problem, random = problem_of(own), np.random.default_rng(seed)
        for width, steps in ((1, 10**7), (3000, 1)):
            settings = RunSettings(steps, 1, random.random(11), random.random(11), optimum, 0)
            layout = Layout(Direction(Feedings(problem), False), settings, [])
            run = run_beam(layout, width, compiled_kernel(), Budget.start(60), lambda: True)
            missed += not run.solution
            assert run.solution or not run.exhaustive, seed
    assert missed > 8


@pytest.mark.filterwarnings("ignore")
def test_an_uncut_beam_is_exact_on_any_line_without_kits():
    seen = 0
    for seed in range(90):
        random = Random(seed)
        rules = ["parallel", "machines", "mix", "zone", "together", "energy_limit"]
        rows, settings = random_line(seed, 6, random.sample(rules, 3))
        rows = [row | {"allowed_feeding": "direct"} if "bin_area" in row else row for row in rows]
        if not (best := brute_force.best(rows, settings)):
            continue
        problem, numbers = problem_of(as_line(rows, settings)), np.random.default_rng(seed)
        for workers in (best[0], best[0] - 1):
            gains = numbers.random((2, problem.size))
            direction = Direction(Feedings(problem), backward=seed % 2)
            layout = Layout(
                direction, RunSettings(10**7, 1, *gains, workers, 0), Bounds(problem).scales
            )
            run = run_beam(layout, 200, compiled_kernel(), Budget.start(60), lambda: True)
            assert run.exhaustive and layout.lists_every_plan
            assert bool(run.solution) == (workers == best[0]), seed
        seen += 1
    assert seen > 30
