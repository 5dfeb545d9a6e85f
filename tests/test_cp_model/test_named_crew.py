from collections import Counter
from fractions import Fraction
from itertools import islice, permutations
from math import ceil
from random import Random

import numpy as np
import pytest

from cp_model.methods.integrated import plan_integrated
from cp_model.methods.shortest_cycle import shortest_cycle
from cp_model.model.objectives import WORKERS
from cp_model.problem.budget import Budget
from cp_model.problem.placing import placed_people
from cp_model.problem.scaling import problem_of
from cp_model.search.beam_tuner import BeamTuner
from cp_model.search.progress import Monitor
from cp_model.search.state import Search
from scenarios.errors import InfeasibleError
from scenarios.plan.checker import check
from scenarios.plan.matching import cheapest_matching
from scenarios.plan.table_plan import table_plan
from tests import brute_force
from tests.against_brute_force import assert_agreement
from tests.lines import line, table
from tests.random_lines import FACTORY, RULES, as_line, random_line

pytestmark = pytest.mark.filterwarnings("ignore")


def drawn(seed):
    random = Random(seed)
    rules = ["crew", *(rule for rule in (*FACTORY, "today", "boxes") if random.random() < 0.35)]
    rules += [rule for rule in (*RULES, "names", "stays", "keep") if random.random() < 0.15]
    rows, settings = random_line(seed, 4, rules)
    objectives = ["total-load", "peak-energy", "smooth"]
    settings["objective"] = random.choice(objectives + (["cost"] if "costs" in rules else []))
    return rows, settings


def agreement(seeds):
    seen = Counter()
    for seed in seeds:
        rows, settings = drawn(seed)
        plan, _ = assert_agreement(rows, settings, as_line(rows, settings), seed)
        alike = brute_force.best(rows, {k: v for k, v in settings.items() if k != "crew"})
        seen["feasible" if plan else "infeasible"] += 1
        seen["the crew matters"] += (plan and plan.workers) != (alike and alike[0])
    return seen


def test_with_all_other_rules():
    assert min(agreement(range(12000, 12030)).values()) >= 3


@pytest.mark.slow
def test_with_all_other_rules_on_many_lines():
    assert min(agreement(range(12030, 12300)).values()) >= 30


def test_the_beam_places_people_and_the_bounds_hold():
    tried = reached = 0
    for seed in range(12300, 12340):
        rows, settings = drawn(seed)
        rows = [{k: v for k, v in row.items() if k != "fixed"} for row in rows]
        settings = {
            k: v
            for k, v in settings.items()
            if k not in ("rebalance", "max_moves", "keep_stations")
        }
        best, problem = brute_force.best(rows, settings), problem_of(as_line(rows, settings))
        if not problem.feedable.any(axis=1).all():
            assert not best, seed
            continue
        search, found = Search(problem, [WORKERS], Budget.start(9, repeatable=True)), []
        for direction in search.directions:
            list(islice(BeamTuner(search, direction, found.append).steps(), 4))
        assert all(placed_people(problem, plan) for plan in found), seed
        if best:
            assert max(search.bounds.workers, search.best.bounds[0]) <= best[0], seed
            tried, reached = tried + 1, reached + (search.best.values == best[:1])
    assert reached >= 0.9 * tried > 10


@pytest.mark.slow
def test_the_shortest_cycle():
    for seed in range(12400, 12410):
        rows, settings = random_line(seed, 3, ["crew", "parallel", "mix"][: 1 + seed % 3])
        plans = brute_force.all_plans(rows, settings | {"cycle_time": brute_force.INFINITY})
        expected = min((Fraction(p.needed, 100) for p in plans if p.workers <= 3), default=None)
        try:
            proof, _ = shortest_cycle([as_line(rows, settings)], 3, Budget.start(60, 1), Monitor())
        except InfeasibleError:
            assert expected is None, seed
        else:
            assert proof.value == proof.bound == Fraction(ceil(expected * 9_000_000), 9_000_000), (
                seed
            )


def test_the_matching_is_the_cheapest():
    random = np.random.default_rng(0)
    for _ in range(100):
        costs = random.integers(0, 6, (4, 5)).astype(float)
        least = min(costs[range(4), order].sum() for order in permutations(range(5), 4))
        assert costs[range(4), cheapest_matching(costs)].sum() == least


def sewing(**settings):
    """Three stations, and Dee to spare. Only Ann and Ben can hem."""
    crew = table("worker,hem,join\nDee,,90%\nCy,,90%\nBen,1,90%\nAnn,1,90%")
    rows = "task,time,station,machine,person\na,8,1,hem,Ann\nb,8,2,join,Ben\nc,8,3,join,Cy"
    return line(rows, cycle_time=10, crew=crew, **settings)


def test_people_stay_where_they_can():
    own = sewing(rebalance=True, absent="Ann")
    assert [each.message for each in check(own, table_plan(own, own.tasks))] == [
        "Ann, at station 1, is absent"
    ]
    plan = plan_integrated(own, Budget.start(10), Monitor())
    assert [(each.tasks, each.people) for each in plan.stations] == [
        (("a",), ("Ben",)),
        (("b",), ("Dee",)),
        (("c",), ("Cy",)),
    ]


def test_a_task_that_nobody_present_can_do_is_named_with_its_skill():
    with pytest.raises(InfeasibleError, match=r"task a \(only Ben and Ann can\).* skill 'hem'"):
        plan_integrated(sewing(absent="Ann,Ben"), Budget.start(10), Monitor())
