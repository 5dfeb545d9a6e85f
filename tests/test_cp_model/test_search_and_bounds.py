"""The parts that only large lines meet, on lines small enough for brute force."""

from random import Random

import numpy as np
import pandas as pd
import pytest

import kitline
from cp_model.beam.direction import Direction
from cp_model.beam.kernels import Kernel
from cp_model.beam.layout import Layout
from cp_model.beam.run import run_beam
from cp_model.beam.run_settings import RunSettings
from cp_model.bounds.lower_bounds import Bounds
from cp_model.bounds.packing import dual_feasible, pattern_scale
from cp_model.model.objectives import WORKERS
from cp_model.model.ranking import objectives_of
from cp_model.problem.budget import Budget
from cp_model.problem.feedings import Feedings
from cp_model.problem.scaling import problem_of
from cp_model.search import neighbourhoods
from cp_model.search.beam_tuner import BeamTuner
from cp_model.search.state import Search
from scenarios.plan.checker import check
from tests import brute_force
from tests.lines import line
from tests.random_lines import FACTORY, RULES, as_line, random_line


def compiled_kernel():
    return Kernel(Budget.start(60, repeatable=True))


def classic(seed):
    random = Random(seed)
    cycle, density = random.choice([10, 12, 30]), random.choice([0, 0.1, 0.3])
    least = random.choice([0, cycle // 4])
    times = [random.randint(least, cycle * random.choice([2, 3]) // 3) for _ in range(11)]
    after = [[other for other in range(task) if random.random() < density] for task in range(11)]
    frame = pd.DataFrame({"task": range(1, 12), "time": times})
    frame["predecessors"] = [" ".join(str(other + 1) for other in earlier) for earlier in after]
    return line(frame, cycle_time=cycle), brute_force.fewest_stations(times, after, cycle)


@pytest.mark.parametrize("compiled", [False, True])
def test_an_uncut_beam_finds_the_optimum_and_nothing_below_it(compiled):
    expand = compiled_kernel() if compiled else Kernel()
    for seed in range(300 if compiled else 15):
        own, optimum = classic(seed)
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
    for seed in range(200):
        own, optimum = classic(seed)
        problem, random = problem_of(own), np.random.default_rng(seed)
        for width, steps in ((1, 10**7), (3000, 1)):
            settings = RunSettings(steps, 1, random.random(11), random.random(11), optimum, 0)
            layout = Layout(Direction(Feedings(problem), False), settings, [])
            run = run_beam(layout, width, compiled_kernel(), Budget.start(60), lambda: True)
            missed += not run.solution
            assert run.solution or not run.exhaustive, seed
    assert missed > 20


def test_classic_bounds():
    tight = 0
    for seed in range(150):
        own, optimum = classic(seed)
        problem = problem_of(own)
        singles = [np.array([task]) for task in range(11)]
        scale = pattern_scale(
            problem.shortest, problem.cycle, singles, 99, Budget.start(60), lambda: True
        )
        bound = max(Bounds(problem).workers, scale.bound)
        assert bound <= optimum, seed
        tight += bound == optimum
    assert tight > 120


@pytest.mark.parametrize("rules", [(), RULES[:4], RULES[4:], FACTORY, FACTORY[:3]])
def test_bounds_with_kitting(rules):
    tight = 0
    for seed in range(4000, 4200):
        rows, settings = random_line(seed, 4 if set(rules) & set(FACTORY) else 6, rules)
        if optimum := brute_force.best(rows, settings):
            problem = problem_of(as_line(rows, settings))
            bounds = Bounds(problem)
            assert bounds.workers <= optimum[0], seed
            least = bounds.relaxation.least(problem.load, problem.load_limit, optimum[0])
            assert least * problem.steps.load * 100 <= optimum[1]
            tight += bounds.workers == optimum[0]
    assert tight > 20


@pytest.mark.parametrize(
    "rules", [(), *((rule,) for rule in (*RULES, *FACTORY)), RULES[:4], FACTORY]
)
def test_beams_keep_every_rule_and_mostly_find_the_optimum(rules, monkeypatch):
    monkeypatch.setattr("cp_model.search.state.SMALL", 0)
    feasible = optimal = 0
    for seed in range(5000, 5050):
        rows, settings = random_line(seed, 4 if set(rules) & set(FACTORY) else 6, rules)
        own = as_line(rows, settings)
        problem = problem_of(own)
        if not problem.feedable.any(axis=1).all():
            continue
        search, offered = Search(problem, [WORKERS], Budget.start(60, 1)), []
        search.best.offer = offered.append
        for direction in search.directions:
            list(zip(range(4), BeamTuner(search, direction).steps()))
        for solution in offered:
            plan = solution.plan(problem, own)
            assert not check(own, plan), seed
            last_pinned = max(
                (plan.station_of[t.id] for t in own.tasks if t.allowed_stations), default=0
            )
            empty = {k for k, station in enumerate(plan.stations, 1) if not station.tasks}
            assert all(k < last_pinned for k in empty - problem.gaps), seed
        if optimum := brute_force.best(rows, settings):
            feasible += 1
            optimal += any(solution.workers == optimum[0] for solution in offered)
    assert optimal >= 0.85 * feasible > 0


@pytest.mark.parametrize("objective", ["total-load", "peak-energy", "smooth"])
@pytest.mark.parametrize("ruled", [False, True])
def test_windows_improve_a_plan_and_keep_it_valid(objective, ruled):
    frame = kitline.generate(tasks=70, preset="heavy", seed=3)
    frame.loc[::4, "supermarket_energy"] = 0  # negative loads among the operators
    if ruled:
        frame["allowed_stations"] = [""] * 69 + ["25"]
        frame["zone"] = ["wet", "", "", "dry", ""] * 14
    own = line(frame, cycle_time=1.3, station_area=2.64, supermarket_area=9, objective=objective)
    problem = problem_of(own)
    search = Search(problem, objectives_of(own), Budget.start(60, repeatable=True))
    BeamTuner(search, search.directions[0]).start(tries=4)
    before = search.best.values[:2]
    for _ in zip(
        range(15), neighbourhoods.large_neighbourhood_search(search.best, 1, search.budget)
    ):
        assert not check(own, search.best.solution.plan(problem, own))
    assert search.best.values[:2] < before
