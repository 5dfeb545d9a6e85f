"""The build sequence of a line whose colleagues wait for each other."""

from fractions import Fraction
from itertools import permutations
from random import Random

import numpy as np
import pytest

from cp_model.problem.budget import Budget
from cp_model.sequence import annealing
from cp_model.sequence.bounds import station_bound, window_bound
from cp_model.sequence.incumbent import BestOrder
from cp_model.sequence.lateness import Lateness
from cp_model.sequence.search import best_sequence, given_sequence
from kitline._orders import order_to_repeat
from scenarios.errors import InputError
from scenarios.plan.sequences import Conveyor, unevenness
from simulation.outcome import measure
from simulation.plant import Plant
from tests.sided_plans import drawn, line_of, plan_of, task


def overload(line, plan, order):
    """Task by task, from the rules alone."""
    station_of, position_of = plan.station_of, line.sides.position_of
    free, total = {}, 0
    for unit, model in enumerate(order):
        ends = {}
        for own in line.tasks:  # drawn plans do them in this order
            station = station_of[own.id]
            position = position_of(station)
            arrival = (unit + position) * line.cycle_time
            before = [end for t, end in ends.items() if position_of(station_of[t]) < position]
            awaited = [ends[other] for other in own.predecessors]
            needed = max(arrival, free.get(station, 0), *before, *awaited) + own.value(
                "time", model
            )
            limit = arrival + line.cycle_time + line.settings.drift
            ends[own.id] = free[station] = min(needed, limit)
            total += needed - ends[own.id]
    return total


@pytest.mark.parametrize("seed", range(30))
def test_against_all_orders_and_the_simulation(seed):
    settings = {"mix": "A=4,B=3", "drift": [0, 2, 4, 13][seed % 4], "on_overrun": "offline"}
    line, plan = drawn(Random(seed), longest=6, **settings)
    values = {
        own: (overload(line, plan, own), unevenness(own)) for own in set(permutations("AAAABBB"))
    }
    found, least = best_sequence(line, plan, Budget.start(10)), min(values.values())
    assert values[found.models] == least
    assert [(proof.value, proof.bound) for proof in found.proofs] == [(x, x) for x in least]
    assert measure(Plant.of(line, plan, found.models), (0, 1)).line["overload"] == least[0]
    repeated = order_to_repeat(line, plan, Budget.start(10))
    assert repeated.overload == values[repeated.models][0] >= repeated.lower_bound

    problem = Lateness.of(conveyor := Conveyor.of(line, plan), {"A": 4, "B": 3})
    if line.settings.drift:
        for bound in (station_bound(problem), window_bound(problem, Budget.start(5))):
            assert problem.ticks(bound) <= least[0] * conveyor.scale


def chain(**settings):
    """Each worker has time to spare. With the waits, A ends 4 s late and B makes up 4 s."""
    short = (("time", "B", Fraction(2)),)
    tasks = task("a", 5, by_model=short), task("b", 5, "a", by_model=short)
    line = line_of(*tasks, task("c", 4, "b", by_model=short), drift=5, **settings)
    return line, plan_of(line, "ac", "b")


def test_overload_that_comes_from_waits_alone_is_seen():
    line, plan = chain(mix="A=1,B=1")
    judged = given_sequence(line, plan, "AAAB", Budget.start(5))
    assert (judged.overload, judged.lower_bound, judged.status) == (7, 3, "feasible")


def test_the_annealing_sees_the_waits():
    line, plan = chain(mix="A=15,B=15")
    problem = Lateness.of(conveyor := Conveyor.of(line, plan), {"A": 15, "B": 15})
    best = BestOrder(conveyor, problem, np.repeat([0, 1], 15).tolist())
    assert best.overload == 3 + 13 * 4
    annealing.improve(best, Budget.start(0.5, repeatable=True), patient=True)
    assert best.overload == 0


def test_a_long_sequence_claims_no_proof_that_it_does_not_have():
    # Two A in a row are cut off, and there are too few B to part them all.
    line, plan = chain(mix="A=40,B=21")
    found = best_sequence(line, plan, Budget.start(0.2, repeatable=True))
    assert found.overload == overload(line, plan, found.models) > found.lower_bound
    assert found.status == "feasible"


def test_a_mutual_wait_has_no_sequence():
    tasks = task("a", 1, "d"), task("b", 1), task("c", 1, "b"), task("d", 1)
    line = line_of(*tasks, mix="A=1,B=1", drift=2)
    with pytest.raises(InputError, match="1L and 1R wait for each other"):
        best_sequence(line, plan_of(line, "ab", "cd"), Budget.start(1))
