"""Large neighbourhood search: the CP-SAT model improves one window of stations after another."""

from collections.abc import Iterator

import numpy as np

from cp_model.model.changes import FEEDINGS, MOVES, matched, moved, switched
from cp_model.model.objectives import SHORTEST_WORK, Objective, highest_per_worker
from cp_model.model.solver import Attempt, Question, solve
from cp_model.problem.budget import Budget
from cp_model.problem.problem import Problem
from cp_model.problem.solution import Solution
from cp_model.problem.windows import cut
from cp_model.search.incumbent import Incumbent

_MOST_TASKS = 120
_EFFORT = 0.12  # seconds per window


def large_neighbourhood_search(best: Incumbent, level: int, budget: Budget) -> Iterator[float]:
    """Windows grow while they are solved to the end without gain, and shrink when they are not."""
    problem, objective = best.problem, best.objectives[level]
    random = np.random.default_rng([budget.seed, level])
    tasks = 14.0
    while whole := best.solution:
        values = best.measure(whole)
        first, last = _choose(problem, whole, objective, tasks, random)
        old_stations = matched(problem, whole) if problem.today else None
        window = cut(problem, whole, first, last, _helpers(problem, whole, random), old_stations)
        part, local = window.part, window.local
        limits = {
            earlier: value if earlier.extreme_of else earlier.measure(part, local)
            for earlier, value in zip(best.objectives[:level], values)
        }
        limits[objective] = before = objective.measure(part, local)
        seed = int(random.integers(2**30))
        question = Question(objective, limits, {}, local)
        answer = solve(part, question, budget, Attempt(_EFFORT, seed, proves=False))
        after = objective.measure(part, answer.solution) if answer.solution else before
        if answer.solution and (after < before or not objective.extreme_of):
            best.offer(window.pasted(answer.solution).closed_up(problem), ties_up_to=level)
        if answer.bound < after:
            tasks = max(6.0, tasks * 0.93)
        elif answer.bound == before:
            tasks = min(_MOST_TASKS, tasks * 1.05)
        yield answer.work


def _choose(
    problem: Problem,
    whole: Solution,
    objective: Objective,
    tasks: float,
    random: np.random.Generator,
) -> tuple[int, int]:
    """About this many tasks, around a station where the objective has something to gain."""
    staffed = whole.staffed
    centre = int(random.integers(len(staffed)))
    if objective.extreme_of and random.random() < 0.7:
        sign = -1 if objective.name == SHORTEST_WORK.name else 1
        amounts = highest_per_worker(problem, whole, objective.extreme_of(problem), sign)
        ranked = np.argsort(-amounts, kind="stable")
        centre = int(ranked[min(random.geometric(0.5), len(ranked)) - 1])
        if centre >= len(staffed):
            served = whole.operators[centre - len(staffed)]
            centre = int(np.searchsorted(staffed, random.choice(served)))
    if objective in (MOVES, FEEDINGS):
        changed = (moved if objective is MOVES else switched)(problem, whole)
        if changed.any():
            centre = int(np.searchsorted(staffed, random.choice(whole.station[changed.nonzero()])))
    length = min(
        len(staffed), max(2, round(tasks * len(staffed) / problem.items + random.normal()))
    )
    start = int(np.clip(centre - random.integers(length), 0, len(staffed) - length))
    return int(staffed[start]), int(staffed[start + length - 1])


def _helpers(problem: Problem, whole: Solution, random: np.random.Generator) -> list[int]:
    """The operator with the most time to spare, and one more."""
    if not whole.operators:
        return []
    work = whole.by_worker(problem.time)[len(whole.staffed) :]
    return [int(work.argmin()), int(random.integers(len(work)))]
