from random import Random

import pandas as pd
import pytest

import kitline
from cp_model.bounds.lower_bounds import Bounds
from cp_model.bounds.order import blocks, stations_by_cuts
from cp_model.problem.scaling import problem_of
from scenarios.plan.checker import check
from tests import brute_force
from tests.lines import line
from tests.random_lines import FACTORY, RULES, as_line, random_line

pytestmark = pytest.mark.filterwarnings("ignore")


def chained(seed, rules, kits):
    rows, settings = random_line(seed, 5, rules)
    for task, row in enumerate(rows):
        row["after"] = [task - 1] if task else []
    return rows, settings if kits else settings | {"max_supermarket_operators": 0}


def test_a_chain_without_kits_is_solved_exactly():
    solved = 0
    for seed in range(80):
        rules = Random(seed).sample(["together", "zone", "parallel", "machines", "mix"], 3)
        rows, settings = chained(seed, rules, kits=False)
        plans = brute_force.all_plans(rows, settings)
        own = as_line(rows, settings)
        problem = problem_of(own)
        chain = Bounds(problem).chain
        assert bool(chain and chain.solution) == bool(plans), seed
        if plans:
            plan = chain.solution.plan(problem, own)
            best = min((each.workers, each.duplicated) for each in plans)
            assert (plan.workers, plan.duplicated_tasks) == best, seed
            assert (chain.workers, chain.duplicated) == best and not check(own, plan), seed
            solved += 1
    assert solved > 20


def test_a_chain_is_a_bound_under_all_rules():
    for seed in range(100, 150):
        rows, settings = chained(seed, Random(seed).sample([*RULES, *FACTORY], 3), kits=True)
        if best := brute_force.best(rows, settings):
            assert Bounds(problem_of(as_line(rows, settings))).workers <= best[0], seed


def test_a_long_chain_is_proven_without_a_search():
    # No two neighbours fit 60 s, although the work is only that of 334 stations.
    times = [45, 20] * 308
    table = pd.DataFrame({"task": range(616), "time": times})
    table["predecessors"] = ["", *map(str, range(615))]
    plan = kitline.plan(table, cycle_time=60, time_limit=0.01)
    assert (plan.workers, plan.status) == (616, "optimal")


def test_cuts_see_what_the_total_work_does_not():
    # The work fills 2.6 stations of 10, but no 7 shares one with a 4 beside it.
    problem = problem_of(line("task,time,after\na,7,\nb,4,a\nc,4,a\nd,7,b c\ne,4,d", cycle_time=10))
    assert [list(block) for block in blocks(problem)] == [[0], [1, 2], [3], [4]]
    assert stations_by_cuts(problem) == 4


def test_cuts_never_pass_the_optimum():
    for seed in range(150):
        random, after, block = Random(seed), [], []
        while len(after) < 9:
            before, block = block, list(range(len(after), len(after) + random.randint(1, 4)))
            after += [before] * len(block)
        times = [random.randint(0, 10) or 1 for _ in after]
        table = pd.DataFrame({"task": range(1, len(after) + 1), "time": times})
        table["predecessors"] = [" ".join(str(k + 1) for k in own) for own in after]
        bound = stations_by_cuts(problem_of(line(table, cycle_time=10)))
        assert bound <= brute_force.fewest_stations(times, after, 10), seed


def test_given_stations_only_need_staffing():
    # Stations of 9, 5 and 2 with six workers: 3 + 2 + 1 give a cycle of 3, and nothing is shorter.
    table = pd.DataFrame({"task": range(30), "time": [9, 5, 2] * 10, "station": range(1, 31)})
    plan = kitline.plan(table, workers=60, max_parallel=4, max_moves=0, time_limit=5)
    proof = plan._found.lines[0].plan.proofs[0]
    assert (proof.objective, proof.value, proof.bound) == ("cycle_time", 3, 3)
