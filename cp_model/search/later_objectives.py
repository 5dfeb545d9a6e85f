"""The objectives after the workers, each without giving up anything of those before it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count
from math import inf

from cp_model.model.changes import FEEDINGS, MOVES, NEW_OPERATORS
from cp_model.model.keep_operators import keep_operators
from cp_model.model.objectives import COST, DUPLICATED, LOAD, POSITIONS, WORKERS
from cp_model.problem.budget import Budget
from cp_model.problem.solution import Solution
from cp_model.search.change_bounds import feeding_bounds, move_bounds
from cp_model.search.fewest_workers import FewestWorkers
from cp_model.search.neighbourhoods import large_neighbourhood_search
from cp_model.search.peaks import lower_peak, raise_bound
from cp_model.search.racks import fewer_racks, least_cost, without_kits
from cp_model.search.searchers import Searcher, run_searchers
from cp_model.search.side_annealers import PricedSideAnnealer, Shortener, price_of
from cp_model.search.side_beam import SideBeam
from cp_model.search.state import Search
from cp_model.search.sums import PricedAnnealer, PricedBeam

_WHOLE_MODEL = 4000  # items × stations, up to which the whole model may prove something
# Seconds without progress after which an objective has stalled. A small line may yet be proven,
# the search for a peak or a cost has long rounds, and the moves are what a rebalancing is for.
_PATIENCE, _SMALL_PATIENCE, _MOVES_PATIENCE, _TIE_PATIENCE = 3.0, 6.0, 10.0, 0.7
_FOR_THE_BOUND = 0.15  # of a peak's time, at most
_MOST_FOR_A_TIE = 3.0  # seconds


def refine(search: Search, level: int, budget: Budget, fewest: FewestWorkers) -> bool:
    """Returns whether it stopped because it had stalled, or had nothing left to try."""
    best = search.best
    chosen = best.objectives[level].gains_by_workers
    patience = _SMALL_PATIENCE if search.small or chosen else _PATIENCE
    patience = _MOVES_PATIENCE if best.objectives[level] is MOVES else patience
    if not (budget.stalls and best.is_proven(0)):
        patience = inf
    has_stalled = _begin(search, level, budget, patience)
    given = best.values[:level]
    if search.small:
        most = patience if budget.repeatable else inf
        search.ask_until_settled(lambda *effort: _ask(search, level, *effort), most)
    else:
        search.ask_first(lambda *effort: _ask(search, level, *effort))
    if not search.small and search.go_on():
        if best.objectives[level].is_peak:
            raise_bound(search, level, budget.share(_FOR_THE_BOUND))
            if not search.problem.today:
                search.budget = budget.share(0.6 if level > 1 else 1)  # windows keep duplicates
                lower_peak(search, level)
                search.budget = budget
        run_searchers(_searchers(search, level, fewest), budget.threads, search.go_on)
    exhausted = not search.small and search.go_on()
    if best.values[:level] != given:
        _note_bound(search, level)
    return not best.is_proven(level) and budget.left > 0 and (has_stalled() or exhausted)


def _searchers(search: Search, level: int, fewest: FewestWorkers) -> list[Searcher]:
    best = search.best
    objective, searchers = best.objectives[level], []
    if objective is NEW_OPERATORS:
        searchers.append(Searcher(_operator_steps(search)))
    else:
        searchers.append(Searcher(large_neighbourhood_search(best, level, search.budget)))
    if priced := (_with_sides if search.problem.sides else _pricing)(search, level):
        searchers[0].weight = 0.3
        searchers += priced
    if objective is MOVES:
        searchers[0].weight = 0.4
        searchers += [
            *(Searcher(searcher.steps) for searcher in fewest.rebalancers),
            Searcher(move_bounds(search), 0.4),
        ]
    if objective is FEEDINGS and level == 2:  # just after the workers and the moves
        searchers.append(Searcher(feeding_bounds(search)))
    stations = (best.values[0] + search.problem.last_gap) * search.problem.numbering.per_position
    if search.problem.items * stations <= _WHOLE_MODEL:
        searchers.append(
            Searcher((_ask(search, level, 2.0 * 3**n) for n in count()), 0.5, work=0.7)
        )
    return searchers


def _pricing(search: Search, level: int) -> list[Searcher]:
    """The kernels know nothing of the earlier objectives, so only the crew and the duplicated tasks
    may come before. The latter get a price of their own."""
    objectives, threads = search.best.objectives, search.budget.threads
    objective, earlier = objectives[level], set(objectives[:level])
    if not (objective.price and search.directions and earlier <= {WORKERS, DUPLICATED}):
        return []
    price = objective.price(search.problem)
    if search.problem.crew or not price.typical:  # the annealing knows no people
        return []
    if DUPLICATED in earlier:
        price = replace(price, duplicate=price.typical)
    starts: list[Solution] = []
    found = [Searcher(PricedAnnealer(search, price, starts).steps()) for _ in range(threads)]
    beam = PricedBeam(search, search.directions[0], objective, starts)
    found.append(Searcher(beam.steps(), 0.2, work=0.05))
    if objective is COST:
        found.append(Searcher(without_kits(search, level, starts), 0.7, work=-0.1))
        found.append(Searcher(fewer_racks(search, level, starts), 0.6, work=0.2))
    return found


def _with_sides(search: Search, level: int) -> list[Searcher]:
    """The annealing can hold on to the crew, the positions and the changes of today's plan."""
    objectives, threads = search.best.objectives, search.budget.threads
    objective, starts = objectives[level], list[Solution]()
    if not (search.directions and set(objectives[:level]) <= {WORKERS, POSITIONS, MOVES, FEEDINGS}):
        return []
    if objective is POSITIONS:
        found = [Searcher(Shortener(search, starts).steps(), 3, work=0.2)]
        directions = [] if search.problem.today else search.directions
        return found + [Searcher(SideBeam(search, each, starts).steps()) for each in directions]
    if objective is not MOVES and not price_of(search, level):
        return []
    found = [Searcher(PricedSideAnnealer(search, level, starts).steps()) for _ in range(threads)]
    if objective is COST and not search.problem.today:
        found.append(Searcher(without_kits(search, level, starts), 0.7, work=-0.1))
    return found


def _operator_steps(search: Search) -> Iterator[float]:
    if plan := search.best.solution:
        search.best.offer(keep_operators(search.problem, plan, search.budget, _PATIENCE))
    yield _PATIENCE


def break_ties(search: Search, level: int, budget: Budget) -> None:
    """A small line gets counted work on one thread, so that it always comes to the same plan."""
    _begin(search, level, budget.at_most(_MOST_FOR_A_TIE), inf if search.small else _TIE_PATIENCE)
    best, problem = search.best, search.problem
    reached = dict(zip(best.objectives, best.values))
    if problem.today and problem.today.station.all() and not (reached[MOVES] or problem.has_kits):
        return  # nothing is left to choose
    if search.small and search.go_on():
        _ask(search, level, _TIE_PATIENCE)
    elif search.go_on():
        if _is_a_chains_peak(search, level):
            raise_bound(search, level, search.budget)
            lower_peak(search, level)
        windows = large_neighbourhood_search(best, level, budget)
        run_searchers([Searcher(windows)], 1, search.go_on)


def _is_a_chains_peak(search: Search, level: int) -> bool:
    """Then the tie is broken exactly, and sooner than by windows."""
    objectives, chain = search.best.objectives, search.bounds.chain
    is_peak = objectives[level].is_peak
    return bool(chain and chain.solution) and is_peak and objectives[:level] == (WORKERS, LOAD)


def _begin(search: Search, level: int, budget: Budget, patience: float) -> Callable[[], bool]:
    best, start = search.best, budget.now

    def has_stalled() -> bool:
        return budget.now - max(start, best.progressed_at) >= patience

    search.budget, search.wanted = budget, lambda: not (best.is_proven(level) or has_stalled())
    _note_bound(search, level)
    return has_stalled


def _ask(search: Search, level: int, effort: float, threads: int = 1) -> float:
    best = search.best
    values = best.values
    limits = dict(zip(best.objectives, values[: level + 1]))
    answer = search.ask_model(best.objectives[level], limits, effort, threads)
    if answer.bound == inf:
        raise RuntimeError("Kitline's model refuses a plan that its search accepted.")
    if answer.bound > -inf:
        best.prove(int(answer.bound), values[:level])
    return answer.work


def _note_bound(search: Search, level: int) -> None:
    best, problem = search.best, search.problem
    objective, values = best.objectives[level], best.values
    given = values[:level]
    workers = dict(zip(best.objectives, given))[WORKERS]
    best.prove(best.bounds[0] if objective is WORKERS else objective.bound(problem, workers), given)
    # The load follows from the feedings, and the cost from them and the stations.
    reached = dict(zip(best.objectives, values))
    fed_as_today = problem.today and problem.today.station.all() and not reached.get(FEEDINGS, 1)
    if fed_as_today and (objective is LOAD or (objective is COST and not reached[MOVES])):
        best.prove(values[level], given)
    if objective is POSITIONS:
        best.prove(problem.numbering.position_of(search.bounds.line_workers_among(workers)), given)
    if objective is LOAD and not best.is_proven(level):
        unit = problem.limit("load").per_worker
        best.prove(search.bounds.relaxation.least(problem.standard_load, unit, workers), given)
    if objective is COST and not best.is_proven(level):
        best.prove(least_cost(search, workers), given)
