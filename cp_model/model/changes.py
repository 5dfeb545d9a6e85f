"""The objectives of a rebalancing: what differs from today's plan."""

from collections import defaultdict
from math import inf

import numpy as np
from ortools.sat.python.cp_model import IntVar, LinearExpr

from cp_model.model.objectives import Objective
from cp_model.model.places import at_places
from cp_model.model.variables import Variables
from cp_model.problem.placing import placed_people
from cp_model.problem.problem import KIT, Array, Problem
from cp_model.problem.records import Today
from cp_model.problem.solution import Solution
from scenarios.plan.changes import match_operators
from scenarios.plan.stations import at_stations, match_positions


def today_of(problem: Problem) -> Today:
    assert problem.today
    return problem.today


def matched(problem: Problem, solution: Solution) -> dict[int, int]:
    """The new number of each old station that stays."""
    today = today_of(problem)
    old, new = today.station.tolist(), solution.station.tolist()
    if today.in_place:
        return dict(zip(old, old))
    if today.places and (match := at_places(problem, solution)) is not None:
        return match
    fixed = [(old[task], new[task]) for task in np.flatnonzero(today.fixed)]
    pairs = (pair for pair in zip(old, new) if pair[0])
    return at_stations(problem.numbering, match_positions(problem.numbering, pairs, fixed))


def moved(problem: Problem, solution: Solution) -> Array:
    """Per task."""
    old, match = today_of(problem).station, matched(problem, solution)
    expected = np.array([match.get(k, 0) for k in old.tolist()])
    return (old != 0) & (expected != solution.station[: problem.size])


def is_allowed(problem: Problem, solution: Solution) -> bool:
    """By the line's length, max_moves, the fixed tasks, the rules of the places, and the crew."""
    today = problem.today
    if problem.sides and solution.station.max() > (problem.last_station or inf):
        return False
    if problem.places and at_places(problem, solution) is None:
        return False
    if problem.crew and placed_people(problem, solution) is None:
        return False
    if not (today and today.restricts):
        return True
    tasks = moved(problem, solution)
    few = today.max_moves is None or tasks.sum() <= today.max_moves
    return bool(few and not tasks[today.fixed].any())


def _known(problem: Problem) -> Array:
    """The items of the tasks that are not new."""
    return today_of(problem).station[problem.owner] != 0


def switched(problem: Problem, solution: Solution) -> Array:
    """Per item, whether its feeding has changed."""
    return _known(problem) & (solution.kitted != today_of(problem).kitted)


def _express_feedings(v: Variables) -> LinearExpr:
    was, known = today_of(v.problem).kitted, _known(v.problem)
    signs = (np.where(was, -1, 1) * known).tolist()
    return LinearExpr.weighted_sum(v.kitted, signs) + int(np.count_nonzero(was & known))


def _new_operators(problem: Problem, solution: Solution) -> int:
    maker = {k: operator for operator, served in enumerate(solution.operators) for k in served}
    kits = [
        (old, makers)
        for old, items in today_of(problem).kits
        if (makers := {maker[k] for k in solution.station[items[solution.kitted[items]]].tolist()})
    ]
    match = match_operators(kits)
    return sum(match.get(old) not in makers for old, makers in kits)


def _express_operators(v: Variables) -> LinearExpr:
    """Each old operator is one of the new ones, or has left. A kit has changed hands if some of
    its parts are still kitted, and its old operator picks none of them."""
    model, kits = v.model, today_of(v.problem).kits
    most = len(v.operators) + len(kits)
    now: dict[int, IntVar] = defaultdict(lambda: model.new_int_var(0, most, ""))
    changed = [model.new_bool_var("") for _ in kits]
    for (old, items), has_changed in zip(kits, changed):
        keeps = []
        for k in sorted({k for item in items for k in v.reachable[v.problem.owner[item]]}):
            if parts := [v.placed[k][item, KIT] for item in items if (item, KIT) in v.placed[k]]:
                keeps.append(model.new_bool_var(""))
                model.add_bool_or(parts).only_enforce_if(keeps[-1])
                model.add(v.operator[k] == now[old]).only_enforce_if(keeps[-1])
        for item in items:
            model.add_bool_or([has_changed, ~v.kitted[item], *keeps])
    model.add_all_different(now.values())
    return LinearExpr.sum(changed)


MOVES = Objective(
    "moved_tasks", lambda p, solution: int(moved(p, solution).sum()), lambda v: v.moves
)
FEEDINGS = Objective(
    "changed_feedings", lambda p, solution: int(switched(p, solution).sum()), _express_feedings
)
NEW_OPERATORS = Objective("new_operators", _new_operators, _express_operators)
