"""Orders a line's units, or says how far the plant's own order is from the best."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from math import factorial, prod

import numpy as np

from cp_model.problem.budget import Budget
from cp_model.sequence import listing
from cp_model.sequence.annealing import improve
from cp_model.sequence.bounds import station_bound, window_bound
from cp_model.sequence.incumbent import BestOrder
from cp_model.sequence.lateness import Lateness
from cp_model.sequence.level import level_order
from cp_model.sequence.model import prove
from cp_model.sequence.repeating import Output, as_repeated
from scenarios.line.lines import Line
from scenarios.numbers import ZERO
from scenarios.plan.plans import LinePlan, Proof
from scenarios.plan.sequences import BuildSequence, Conveyor
from scenarios.plan.units import shares_note, units_of

_FEW_ORDERS, _FEW_VISITS = 5000, 150  # CP-SAT proves these in a fraction of a second
_SHORT, _MOST_VISITS = 40, 1000  # units, and units × stations, for which CP-SAT is tried at all
_FOR_OVERLOAD, _FOR_UNEVENNESS = 8.0, 2.0  # CP-SAT's seconds, unless a time limit is given


def best_sequence(line: Line, plan: LinePlan, budget: Budget) -> BuildSequence:
    """The best order found. There is one for any plan, valid or not, however short the time."""
    conveyor = Conveyor.of(line, plan)
    best = _search(conveyor, units_of(line), budget, anneals=True)
    sequence = conveyor.judged(line.name, [best.problem.models[model] for model in best.order])
    level = Fraction(best.unevenness_bound, best.problem.units**2)
    proofs = _overload_proof(sequence, best), Proof("unevenness", sequence.unevenness, level)
    return replace(sequence, proofs=proofs, note=shares_note(line, sequence.models, given=False))


def repeated_sequence(
    line: Line, plan: LinePlan, once: BuildSequence, output: Output, budget: Budget
) -> BuildSequence:
    """The order that makes the most when it is repeated. `once` is the best one for one pass."""
    counts = units_of(line)
    conveyor = Conveyor.of(line, plan)
    problem = Lateness.of(conveyor, counts)
    starts = [list(map(problem.models.index, once.models)), level_order(problem.counts).tolist()]
    order = as_repeated(conveyor, problem, starts, output, _orders(counts), budget)
    return _instead_of(once, line, plan, [problem.models[model] for model in order])


def level_sequence(line: Line, plan: LinePlan, once: BuildSequence) -> BuildSequence:
    """The most level order, with the bounds that were proven for `once`."""
    counts = units_of(line)
    models, order = list(counts), level_order(np.array(list(counts.values())))
    return _instead_of(once, line, plan, [models[model] for model in order])


def _instead_of(
    once: BuildSequence, line: Line, plan: LinePlan, models: list[str]
) -> BuildSequence:
    """The bound on unevenness holds only among the orders with no more overload than `once`."""
    if tuple(models) == once.models:
        return once
    sequence = Conveyor.of(line, plan).judged(line.name, models)
    level = once.proofs[1].bound if sequence.overload <= once.overload else ZERO
    proofs = (
        Proof("overload", sequence.overload, once.lower_bound),
        Proof("unevenness", sequence.unevenness, level),
    )
    return replace(sequence, proofs=proofs, note=once.note, for_output=True)


def given_sequence(
    line: Line, plan: LinePlan, models: Sequence[str], budget: Budget
) -> BuildSequence:
    """Judges the given order, with a bound that holds for every order of the same units."""
    conveyor = Conveyor.of(line, plan)
    sequence = conveyor.judged(line.name, models)
    worth = budget if sequence.overload else budget.share(0)
    proof = _overload_proof(sequence, _search(conveyor, Counter(models), worth, anneals=False))
    return replace(sequence, proofs=(proof,), given=True, note=shares_note(line, models, True))


def _overload_proof(sequence: BuildSequence, best: BestOrder) -> Proof:
    if best.overload_bound > best.overload or best.unevenness_bound > best.unevenness:
        raise RuntimeError("Kitline's bound is above its own sequence; please report this.")
    return Proof("overload", sequence.overload, Fraction(best.overload_bound, best.conveyor.scale))


def _search(
    conveyor: Conveyor, counts: Mapping[str, int], budget: Budget, anneals: bool
) -> BestOrder:
    problem = Lateness.of(conveyor, counts)
    best = BestOrder(conveyor, problem, level_order(problem.counts).tolist())
    best.raise_bound(station_bound(problem))
    orders, visits = _orders(counts), problem.units * len(problem.workers)
    if orders == 1 or not conveyor.drift:  # then no lateness passes from one unit to the next
        best.overload_bound = best.overload
    short = problem.units <= _SHORT and visits <= _MOST_VISITS and not conveyor.stints

    def is_open() -> bool:
        return bool(budget.left) and not best.proven

    if is_open() and short and orders <= _FEW_ORDERS and visits <= _FEW_VISITS:
        prove(best, budget.share(0.5))
    if is_open() and conveyor.stints:
        listing.try_all_with_waits(best, orders, budget.share(0.7))
    elif is_open() and listing.is_within_reach(problem, orders):
        listing.try_all(best, budget.share(0.7))
    if is_open() and not best.least_overload:
        best.raise_bound(window_bound(problem, budget.share(0.5)))
    if is_open() and anneals:
        improve(best, budget.share(0.5 if short else 1), patient=not (budget.stalls or short))
    if is_open() and short:
        seconds = _FOR_UNEVENNESS if best.least_overload else _FOR_OVERLOAD
        prove(best, budget.at_most(seconds) if budget.stalls else budget)
    return best


def _orders(counts: Mapping[str, int]) -> int:
    return factorial(sum(counts.values())) // prod(map(factorial, counts.values()))
