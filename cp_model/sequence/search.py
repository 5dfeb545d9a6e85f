"""Orders a line's units, or says how far the plant's own order is from the best."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from math import factorial, prod

from cp_model.problem.budget import Budget
from cp_model.sequence.annealing import improve
from cp_model.sequence.bounds import station_bound, window_bound
from cp_model.sequence.incumbent import BestOrder
from cp_model.sequence.lateness import Lateness
from cp_model.sequence.level import level_order
from cp_model.sequence.model import prove
from scenarios.line.lines import Line
from scenarios.plan.plans import LinePlan, Proof
from scenarios.plan.sequences import BuildSequence, Conveyor, judged
from scenarios.plan.units import shares_note, units_of

_FEW_ORDERS = 5000  # CP-SAT proves these before the local search has been compiled
_SHORT, _MOST_VISITS = 40, 2000  # units, and units × stations, for which CP-SAT is tried
_PROVABLE_ORDERS = 10**6
_IMPATIENT_SECONDS = 5.0  # for CP-SAT on more orders than those, unless a time limit is given


def best_sequence(line: Line, plan: LinePlan, budget: Budget) -> BuildSequence:
    """For any plan, even a bad one. However short the time, there is a result."""
    best = _search(line, plan, units_of(line), budget, anneals=True)
    sequence = judged(line, plan, [best.problem.models[model] for model in best.order])
    level = Fraction(best.unevenness_bound, best.problem.units**2)
    proofs = _overload_proof(sequence, best), Proof("unevenness", sequence.unevenness, level)
    return replace(sequence, proofs=proofs, note=shares_note(line, sequence.models, given=False))


def given_sequence(
    line: Line, plan: LinePlan, models: Sequence[str], budget: Budget
) -> BuildSequence:
    """Its bound holds for every order of the same units."""
    sequence, counts = judged(line, plan, models), Counter(models)
    worth = budget if sequence.overload else budget.share(0)
    proof = _overload_proof(sequence, _search(line, plan, counts, worth, anneals=False))
    return replace(sequence, proofs=(proof,), given=True, note=shares_note(line, models, True))


def _overload_proof(sequence: BuildSequence, best: BestOrder) -> Proof:
    if best.overload_bound > best.overload or best.unevenness_bound > best.unevenness:
        raise RuntimeError("Kitline's bound is above its own sequence; please report this.")
    return Proof("overload", sequence.overload, Fraction(best.overload_bound, best.conveyor.scale))


def _search(
    line: Line, plan: LinePlan, counts: Mapping[str, int], budget: Budget, anneals: bool
) -> BestOrder:
    conveyor = Conveyor.of(line, plan)
    problem = Lateness.of(conveyor, counts)
    best = BestOrder(conveyor, problem, level_order(problem.counts).tolist())
    best.raise_bound(station_bound(problem))
    if len(counts) == 1:
        best.overload_bound = best.overload
    patient, orders = not budget.stalls, _orders(counts)
    short = problem.units <= _SHORT and problem.units * len(problem.workers) <= _MOST_VISITS

    def is_open() -> bool:
        return bool(budget.left) and not best.proven

    if is_open() and short and orders <= _FEW_ORDERS:
        prove(best, budget.share(0.7))
    if is_open() and not best.least_overload:
        best.raise_bound(window_bound(problem, budget.share(0.25)))
    if is_open() and anneals:
        improve(best, budget.share(0.5 if short else 1), patient and not short)
    if is_open() and short:
        within_reach = patient or orders <= _PROVABLE_ORDERS
        prove(best, budget if within_reach else budget.at_most(_IMPATIENT_SECONDS))
    return best


def _orders(counts: Mapping[str, int]) -> int:
    return factorial(sum(counts.values())) // prod(map(factorial, counts.values()))
