"""Builds and solves the CP-SAT model, for a whole line or for a window of it."""

import threading
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from math import ceil, inf

import numpy as np
from ortools.sat.python import cp_model as sat

from cp_model.model.objectives import POSITIONS, WORKERS, Objective
from cp_model.model.rules import RULES
from cp_model.model.time_axes import turns
from cp_model.model.variables import NoRoomError, Variables
from cp_model.problem.budget import Budget
from cp_model.problem.problem import KIT, Problem
from cp_model.problem.reach import last_station
from cp_model.problem.solution import Solution

_SECONDS_PER_UNIT = 1.5  # of CP-SAT's deterministic time
_SECONDS_PER_SOLVE = 0.002
_SECONDS_PER_VARIABLE = 4e-5  # to build and presolve


@dataclass(frozen=True)
class Question:
    """The least `objective` among the plans within `limits`."""

    objective: Objective
    limits: Mapping[Objective, int]
    at_least: Mapping[Objective, int]
    hint: Solution | None = None
    splits: Mapping[int, int] | None = None  # the fewest line workers per number of operators


@dataclass(frozen=True)
class Attempt:
    """How CP-SAT goes about a question: for `effort` seconds of counted work at most."""

    effort: float = inf
    seed: int = 0
    threads: int = 1  # on one, the result repeats
    proves: bool = True  # its bound will be claimed for a whole line
    found: Callable[[Solution], object] | None = None  # is told of each plan
    obsolete: Callable[[], bool] = lambda: False  # ends the search early


_TO_THE_END = Attempt()


@dataclass(frozen=True)
class Answer:
    """`bound` is infinite if no plan is within the limits."""

    solution: Solution | None
    bound: float
    work: float


def build(problem: Problem, question: Question) -> Variables:
    workers = question.limits.get(WORKERS, problem.largest_crew)
    most_kits = problem.window.operators + int(problem.feedable[:, KIT].sum())
    most_operators = min(workers - 1, problem.max_operators, most_kits)
    splits = (
        dict.fromkeys(range(most_operators + 1), 1) if question.splits is None else question.splits
    )
    splits = {operators: splits[operators] for operators in splits if operators <= most_operators}
    if not splits:
        raise NoRoomError
    positions = min(workers - min(splits), question.limits.get(POSITIONS, workers))
    last = problem.window.last or last_station(problem, positions)
    v = Variables(problem, last, max(splits))
    for rule in RULES:
        rule(v)
    v.model.add_linear_constraint(v.operator_count, min(splits), max(splits))
    v.model.add(v.line_workers >= min(splits.values()))
    wanted = dict.fromkeys([question.objective, *question.limits, *question.at_least])
    values = {objective: objective.express(v) for objective in wanted}
    for objective, limit in question.limits.items():
        v.model.add(values[objective] <= limit)
    for objective, limit in question.at_least.items():
        v.model.add(values[objective] >= limit)
    v.model.minimize(values[question.objective])
    if question.hint:
        _hint(v, question.hint)
    return v


def _hint(v: Variables, solution: Solution) -> None:
    for item, kitted in enumerate(v.kitted):
        if item < v.problem.size:
            v.model.add_hint(v.station[item], int(solution.station[item]))
        v.model.add_hint(kitted, bool(solution.kitted[item]))
    for k in v.stations if v.problem.parallel > 1 else ():
        v.model.add_hint(v.workers[k], int(solution.staffing[k : k + 1].sum()))
    for k, placed in v.placed.items():
        for (item, feeding), place in placed.items():
            here = solution.station[item] == k and solution.kitted[item] == feeding
            v.model.add_hint(place, bool(here))
    outside = v.problem.window.operators
    operators = [*solution.operators[:outside], *sorted(solution.operators[outside:], key=min)]
    for operator, served in enumerate(operators):
        for k in set(served) & set(v.operator):
            v.model.add_hint(v.operator[k], operator)
    v.model.add_hint(v.operator_count, len(operators))


def solve(
    problem: Problem, question: Question, budget: Budget, how: Attempt = _TO_THE_END
) -> Answer:
    """Builds the model and solves it.

    CP-SAT 9.15's presolve adds some coefficients in 32 bits, and can then cut off good plans
    (google/or-tools issue 5293). On a model with numbers that large, that step is turned off, and
    a bound on the whole line only counts as far as a second search without presolve confirms it.
    """
    try:
        v = build(problem, question)
    except NoRoomError:
        return Answer(None, inf, _SECONDS_PER_SOLVE)
    wide = _is_wide(problem)

    def run(presolve: bool) -> Answer:
        solver = _solver(budget, how.effort, how.seed, how.threads)
        solver.parameters.cp_model_presolve = presolve
        if wide:
            solver.parameters.presolve_inclusion_work_limit = 0
        with stopping(solver, lambda: budget.interrupted or how.obsolete()):
            status = solver.solve(v.model, _Reporter(v, how.found) if how.found else None)
        answer = _answer(v, question.objective, solver, status)
        budget.charge(answer.work)
        return answer

    first = run(presolve=True)
    if not (wide and how.proves) or first.bound == -inf:
        return first
    second = run(presolve=False)
    solutions = [answer.solution for answer in (first, second) if answer.solution]
    best = min(solutions, key=partial(question.objective.measure, problem), default=None)
    return Answer(best, min(first.bound, second.bound), first.work + second.work)


def _is_wide(problem: Problem) -> bool:
    """Whether the coefficients of some constraint may add up to 2³¹, even after substitutions."""
    recovery = max(problem.recovery(each) for each in problem.limits if each.quantity == "load")
    sums = [int(each.sum()) for each in problem.amounts.values()]
    sums += [int((np.abs(problem.load) + recovery * problem.time).sum())]
    sums += [problem.limit("load").per_worker]
    if problem.crew:
        sums += [int(each.sum(axis=1).max(initial=0)) for each in problem.crew.extra.values()]
    sums += [int(problem.cost.sum()) + sum(problem.costs) * problem.size]
    sums += [sum(abs(each) for held in problem.window.outside.values() for each in held)]
    return max(sums) * problem.worker_share * (problem.size + 2) >= 2**31


def _answer(v: Variables, objective: Objective, solver: sat.CpSolver, status: object) -> Answer:
    work = _work(v.model, solver)
    if status == sat.MODEL_INVALID:
        raise RuntimeError(f"Kitline built an invalid model: {v.model.validate()}")
    if status == sat.INFEASIBLE:
        return Answer(None, inf, work)
    if status == sat.UNKNOWN:  # the bound of a search that was cut off in presolve means nothing
        return Answer(None, -inf, work)
    solution = read_solution(v, solver)
    if status == sat.OPTIMAL:
        return Answer(solution, objective.measure(v.problem, solution), work)
    bound = solver.best_objective_bound
    return Answer(solution, ceil(bound - 1e-6 - abs(bound) * 1e-14), work)


def all_solutions(
    problem: Problem, workers: int, most: int, budget: Budget
) -> list[Solution] | None:
    """Every balance of a line without kits; None if there are too many to list."""
    v = build(problem, Question(WORKERS, {WORKERS: workers}, {WORKERS: workers}))
    v.model.clear_objective()
    solver = _solver(budget, inf, 0, 1)
    solver.parameters.cp_model_presolve = not _is_wide(problem)
    solver.parameters.enumerate_all_solutions = True
    solver.parameters.linearization_level = 0
    seen: dict[bytes, Solution] = {}

    def keep(solution: Solution) -> None:
        seen[solution.station.tobytes()] = solution
        if len(seen) > most:
            solver.stop_search()

    with stopping(solver, lambda: budget.interrupted):
        status = solver.solve(v.model, _Reporter(v, keep))
    budget.charge(solver.deterministic_time * _SECONDS_PER_UNIT)
    complete = status == sat.OPTIMAL and len(seen) <= most
    return [seen[key] for key in sorted(seen)] if complete else None


def run_plainly(
    model: sat.CpModel, budget: Budget, effort: float
) -> tuple[sat.CpSolver, object, float]:
    """Solves a side model without presolve, whatever its numbers. Returns status and work too."""
    solver = _solver(budget, effort, 0, 1)
    solver.parameters.cp_model_presolve = False
    solver.parameters.cut_level, solver.parameters.linearization_level = 1, 2
    with stopping(solver, lambda: budget.interrupted):
        status = solver.solve(model)
    budget.charge(work := _work(model, solver))
    return solver, status, work


def _work(model: sat.CpModel, solver: sat.CpSolver) -> float:
    building = _SECONDS_PER_SOLVE + len(model.proto.variables) * _SECONDS_PER_VARIABLE
    return solver.deterministic_time * _SECONDS_PER_UNIT + building


def _solver(budget: Budget, effort: float, seed: int, threads: int) -> sat.CpSolver:
    solver = sat.CpSolver()
    parameters = solver.parameters
    parameters.num_workers = threads
    parameters.random_seed = (budget.seed + seed) % 2**31
    parameters.catch_sigint_signal = False
    parameters.absolute_gap_limit = 0
    # Measured on lines of 30 tasks: the whole relaxation from the start, no cuts and a light
    # presolve prove about three times faster than the defaults.
    parameters.add_lp_constraints_lazily = False
    parameters.cut_level = 0
    parameters.cp_model_probing_level = 0
    parameters.symmetry_level = 0
    parameters.max_presolve_iterations = 1
    if threads > 1:  # left alone, two threads would run one full search
        parameters.subsolvers.extend(["default_lp", "no_lp", "quick_restart", "pseudo_costs"])
        parameters.num_full_subsolvers = min(threads, 4)
    if budget.repeatable:
        effort = min(effort, budget.left)
    else:
        parameters.max_time_in_seconds = budget.left
    parameters.max_deterministic_time = effort / _SECONDS_PER_UNIT
    return solver


@contextmanager
def stopping(solver: sat.CpSolver, wanted: Callable[[], bool]) -> Iterator[None]:
    """Keeps asking, because a request to stop is lost if the search has not begun."""
    over = threading.Event()

    def monitor() -> None:
        while not over.wait(0.02):
            if wanted():
                solver.stop_search()

    threading.Thread(target=monitor, daemon=True).start()
    try:
        yield
    finally:
        over.set()


class _Reporter(sat.CpSolverSolutionCallback):
    def __init__(self, v: Variables, found: Callable[[Solution], object]) -> None:
        super().__init__()
        self._v, self._found = v, found

    def on_solution_callback(self) -> None:
        self._found(read_solution(self._v, self))


def read_solution(v: Variables, values: sat.CpSolver | sat.CpSolverSolutionCallback) -> Solution:
    """Operators with work outside a window keep their place, even with no kit in it."""
    served: dict[int, list[int]] = defaultdict(list)
    served.update({operator: [] for operator in range(v.problem.window.operators)})
    for k, rack in v.has_rack.items():
        if values.value(rack):
            served[values.value(v.operator[k])].append(k)
    station = np.array([values.value(station) for station in v.station])[v.problem.owner]
    workers = {k: values.value(v.workers[k]) for k in set(station.tolist())}
    return Solution(
        station,
        np.array([bool(values.value(kitted)) for kitted in v.kitted]),
        np.array([workers[k] for k in station.tolist()]),
        tuple(tuple(served[operator]) for operator in sorted(served)),
        turns(v.time_axes, v.problem.size, values.value) if v.problem.sides else None,
    )
