from collections import Counter
from fractions import Fraction
from math import lcm
from random import Random

import numpy as np
import pytest

from cp_model.problem.budget import Budget
from cp_model.sequence import annealing, kernel, listing
from cp_model.sequence.bounds import station_bound, window_bound
from cp_model.sequence.incumbent import BestOrder
from cp_model.sequence.lateness import Lateness
from cp_model.sequence.level import level_order
from cp_model.sequence.search import best_sequence, given_sequence
from scenarios.plan.sequences import Conveyor
from tests.mixed_lines import as_decimals, overload, random_times, stations, with_plan


def orders(counts):
    if not any(counts.values()):
        yield ()
    for model in (model for model, count in counts.items() if count):
        yield from ((model, *rest) for rest in orders(counts | {model: counts[model] - 1}))


def roughness(order):
    n, counts = len(order), Counter(order)
    gaps = (order[:k].count(m) * n - k * c for k in range(1, n + 1) for m, c in counts.items())
    return Fraction(sum(gap**2 for gap in gaps), n**2)


def random_case(seed, counts, decimals=0):
    random = Random(seed)
    workers = [random.choice([1, 1, 1, 2, 3]) for _ in range(random.randint(2, 4))]
    times, drift = random_times(random, counts, workers, decimals), random.choice([2, 4, 7, 12])
    line, plan = with_plan(stations(as_decimals(times), workers), mix=counts, drift=drift)
    read = {model: [task.value("time", model) for task in line.tasks] for model in counts}
    scale = lcm(*(time.denominator for row in read.values() for time in row))
    whole = {model: [int(time * scale) for time in row] for model, row in read.items()}

    def judge(order):
        return Fraction(overload(order, whole, workers, drift * scale, 10 * scale), scale)

    return line, plan, judge


@pytest.mark.parametrize("seed", range(12))
def test_nine_units_against_all_orders(seed):
    counts = [{"A": 4, "B": 3, "C": 2}, {"A": 5, "B": 4}, {"A": 6, "B": 2, "C": 1}][seed % 3]
    line, plan, judge = random_case(seed, counts, decimals=13 * (seed % 2))
    overloads = {order: judge(order) for order in orders(counts)}
    least = min(overloads.values())
    levelest = min(roughness(order) for order, cut in overloads.items() if cut == least)

    found = best_sequence(line, plan, Budget.start(20))
    assert (overloads[found.models], roughness(found.models)) == (least, levelest)
    assert [(p.value, p.bound) for p in found.proofs] == [(least, least), (levelest, levelest)]

    conveyor = Conveyor.of(line, plan)
    problem = Lateness.of(conveyor, counts)
    listed = BestOrder(conveyor, problem, level_order(problem.counts).tolist())
    listing.try_all(listed, Budget.start(20))
    assert listed.proven and listed.values == (least * conveyor.scale, levelest * 81)
    assert problem.exact != seed % 2
    for bound in (station_bound(problem), window_bound(problem, Budget.start(5))):
        assert problem.ticks(bound) <= least * conveyor.scale


def test_the_plants_own_order_gets_the_bound_of_its_units():
    # A is 4 late and B makes up 4. The second A of a pair is cut off by 3, the third by 4.
    line, plan = with_plan(stations({"A": [14], "B": [6]}), mix="A=1,B=1", drift=5)
    judged = given_sequence(line, plan, "AAAB", Budget.start(5))
    assert (judged.overload, judged.lower_bound, judged.status) == (7, 3, "feasible")
    assert "builds A=3,B=1" in judged.note
    assert given_sequence(line, plan, "AABA", Budget.start(5)).status == "optimal"


@pytest.mark.parametrize("counts", [(3, 2, 2), (5, 1, 1, 1), (4, 4), (1, 2, 5), (7,)])
def test_the_level_order_is_the_most_level(counts):
    order = tuple(level_order(np.array(counts)).tolist())
    assert roughness(order) == min(map(roughness, orders(dict(enumerate(counts)))))
    assert Counter(order) == dict(enumerate(counts))


def test_the_annealing_keeps_true_accounts():
    counts = {"A": 11, "B": 8, "C": 6}
    line, plan, judge = random_case(5, counts)
    problem = Lateness.of(conveyor := Conveyor.of(line, plan), counts)
    state = annealing._state(problem, level_order(problem.counts))
    own = kernel.Line(problem.excess.T, problem.workers, problem.gaps, problem.drift, 3)
    random, seen = np.random.default_rng(0), set()
    for kind in [kernel.SWAP, kernel.REVERSE, 1, 2] * 25:
        first = random.integers(0, 22)
        move = np.array([[first, random.integers(first + 2, 25), kind]])
        kernel.anneal(own, state, move, random.exponential(size=1), 0.3, 1e-5)
        seen.add(order := tuple(problem.models[model] for model in state.order[0]))
        assert problem.ticks(int(state.values[0])) == judge(order) * conveyor.scale
        assert state.values[1] == roughness(order) * 25**2
    assert 20 < len(seen) < 100


def test_a_shift_of_500_units():
    # B leaves station 1 as late as it may be, and only C makes that up. At station 2 the same
    # holds for C and A. So there is no overload only if each B is followed by C, and C by A.
    times = {"A": [10, 5], "B": [15, 5], "C": [5, 15], "D": [15, 10]}
    line, plan = with_plan(stations(times), mix="A=200,B=80,C=150,D=70", drift=5)
    level = [line.settings.mix[model][0] for model in level_order(np.array([200, 80, 150, 70]))]
    found = best_sequence(line, plan, Budget.start(0.6, repeatable=True))
    assert Counter(found.models) == {"A": 200, "B": 80, "C": 150, "D": 70}
    assert overload(found.models, times, [1, 1], 5) == found.overload == 0
    assert found.status == "optimal" and overload(level, times, [1, 1], 5) > 100


def test_the_annealing_searches_in_plain_python_until_it_is_compiled(monkeypatch):
    monkeypatch.setattr(annealing.CACHE, "for_search", lambda budget: None)
    counts = {"A": 11, "B": 8, "C": 6}
    line, plan, judge = random_case(5, counts)
    problem = Lateness.of(conveyor := Conveyor.of(line, plan), counts)
    best = BestOrder(conveyor, problem, np.repeat(range(3), problem.counts).tolist())
    in_batches = best.overload
    annealing.improve(best, Budget.start(1e-4, repeatable=True), patient=False)
    assert best.overload == judge([problem.models[m] for m in best.order]) * conveyor.scale
    assert best.overload < in_batches


def test_with_no_time_the_level_order_claims_nothing():
    line, plan, judge = random_case(0, {"A": 4, "B": 3, "C": 2})
    found = best_sequence(line, plan, Budget.start(0))
    assert found.overload == judge(found.models) > found.lower_bound
    assert found.status == "feasible"
