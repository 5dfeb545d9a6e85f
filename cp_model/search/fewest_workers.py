"""The first objective: beams, annealing, the model and a packing bound close in on the workers."""

from collections.abc import Iterator
from functools import cached_property
from itertools import count, islice
from math import inf

import numpy as np

from cp_model.beam.direction import Direction
from cp_model.bounds.packing import pattern_scale
from cp_model.model.objectives import DUPLICATED, WORKERS
from cp_model.problem.budget import Budget
from cp_model.problem.reach import last_station
from cp_model.problem.solution import Solution
from cp_model.search.annealer import Annealer, Repairer
from cp_model.search.beam_tuner import PROVABLE, BeamTuner
from cp_model.search.change_bounds import workers_for_allowed_moves
from cp_model.search.rebalancer import Rebalancer
from cp_model.search.searchers import Searcher, run_searchers
from cp_model.search.side_annealers import SideAnnealer, SideRebalancer, SideRepairer
from cp_model.search.side_beam import SideBeam
from cp_model.search.slack_search import SlackSearch
from cp_model.search.state import Search

_WHOLE_MODEL = 12_000  # items × stations, up to which the whole model is worth a try
_FIRST_ROUNDS = 10  # of annealing, that give CP-SAT a plan to start from
_PACKING_GAP = 8  # stations above the bound, up to which a better one may lead to a proof


class FewestWorkers:
    """With `enough`, it stops as soon as it is known whether that many workers suffice. `start` is
    then a plan of that crew which nearly keeps the limits."""

    def __init__(self, search: Search, enough: int | None, start: Solution | None = None) -> None:
        self.search, self.best, self.enough, self.nearly = search, search.best, enough, start
        self.most = search.problem.largest_crew
        search.enough = min(self.most, enough or self.most)

    def start(self) -> None:
        """The bounds, and a first plan however little time is left."""
        self._prove(self.search.bounds.workers)
        if not self.best.infeasible:
            self._fill_a_chain()
        for direction in () if self.best.infeasible else self.search.directions[:1]:
            if self.search.problem.sides:
                self._start_with_sides(direction)
                continue
            if not self.best.is_proven(0):
                BeamTuner(self.search, direction).start(tries=2 if self.search.small else 4)
            if self.search.problem.today:
                Rebalancer(self.search, direction).start(tries=1)

    def _start_with_sides(self, direction: Direction) -> None:
        search = self.search
        if not (self.best.is_proven(0) or self.nearly):
            SideBeam(search, direction).start()
        if search.problem.today and search.tries_the_model_first and not search.small:
            for _ in islice(SideRebalancer(search).steps(), _FIRST_ROUNDS):
                if not search.budget.left:
                    break

    def _fill_a_chain(self) -> None:
        search, chain = self.search, self.search.bounds.chain
        if chain and chain.solution and not search.excess(chain.solution):
            self.best.offer(chain.solution)
            if self.best.objectives[1:2] == (DUPLICATED,):
                self.best.prove(chain.duplicated, (chain.workers,))

    def is_open(self) -> bool:
        best = self.best
        if best.infeasible or best.is_proven(0):
            return False
        if self.enough is None:
            return True
        return best.bounds[0] <= self.enough and not (best.values and best.values[0] <= self.enough)

    def run(self, budget: Budget) -> None:
        search = self.search
        search.budget, search.wanted = budget, self.is_open
        if search.small:
            search.ask_until_settled(self._ask_for_fewer)
            return
        search.ask_first(self._ask_for_fewer)
        if search.go_on():
            run_searchers(self._searchers, budget.threads, search.go_on)

    @cached_property
    def rebalancers(self) -> list[Searcher]:
        """Beam searches from today's plan. They keep running while the moves are minimised."""
        search = self.search
        directions = (search.directions * 2)[:2]
        if search.problem.sides:
            return [Searcher(SideRebalancer(search).steps(), 2) for _ in directions]
        return [Searcher(Rebalancer(search, direction).steps(), 2) for direction in directions]

    def _along_the_line(self) -> list[Searcher]:
        search, problem, best = self.search, self.search.problem, self.best
        threads, slack = search.budget.threads, SlackSearch(search)
        directions = (search.directions * 2 * threads)[: max(2, threads)]
        searchers = [
            Searcher(BeamTuner(search, each, slack.consider).steps()) for each in directions
        ]
        if not searchers or problem.crew:  # only a beam along the whole line places people
            return searchers
        if best.solution and not problem.has_places:
            weight = 0.15 if problem.is_classic and problem.size <= PROVABLE else 0.6
            searchers += [Searcher(slack.steps(), weight, work=0.7) for _ in range(threads)]
        # Most lines are proven before the annealing's turn, and never load its kernel.
        searchers += [
            Searcher(Annealer(search).steps(), 2, work=0.6) for _ in range(1 + threads // 3)
        ]
        if self.nearly:
            searchers += [
                Searcher(Repairer(search, self.nearly).steps(), 6) for _ in range(threads)
            ]
        return searchers

    def _with_sides(self) -> list[Searcher]:
        search, threads = self.search, self.search.budget.threads
        if not search.directions:
            return []
        if self.nearly:  # it must keep its positions, so a fresh plan would hardly ever do
            return [Searcher(SideRepairer(search, self.nearly).steps(), 6) for _ in range(threads)]
        directions = (search.directions * 2 * threads)[: max(2, threads)]
        return [Searcher(SideBeam(search, each).steps()) for each in directions]

    @cached_property
    def _searchers(self) -> list[Searcher]:
        search, problem, best = self.search, self.search.problem, self.best
        searchers = self._with_sides() if problem.sides else self._along_the_line()
        if today := problem.today:
            if today.restricts:  # so a fresh balance is hardly ever allowed
                searchers = [Searcher(workers_for_allowed_moves(search), 0.5, work=0.2)]
            searchers += self.rebalancers
        if problem.sides and search.directions and not self.nearly:
            annealers = (SideAnnealer(search) for _ in range(1 + search.budget.threads // 3))
            searchers += [Searcher(each.steps(), 2, work=0.3) for each in annealers]
        if not (problem.has_kits or problem.has_parallel):
            searchers.append(Searcher(self._packing_steps(), work=0.1))
        workers = best.values[0] if best.solution else 2 * best.bounds[0]
        cells = problem.items * last_station(problem, workers)
        cells *= 1 + problem.crew.size // 2 if problem.crew else 1
        if cells <= _WHOLE_MODEL or not best.solution:
            weight = 0.1 if problem.is_classic else min(2, 1000 / cells)
            steps = (self._ask_for_fewer(0.7 * 3**attempt, 1) for attempt in count())
            if cells <= 10 * _WHOLE_MODEL or not searchers:
                searchers.append(Searcher(steps, weight, work=0.15))
        return searchers

    def _prove(self, bound: int) -> None:
        self.best.prove(bound)
        self.best.infeasible |= self.best.bounds[0] > self.most

    def _ask_for_fewer(self, effort: float, threads: int) -> float:
        best = self.best
        most = best.values[0] - 1 if best.solution else self.most
        if not best.solution and not self.search.small:  # the model grows with the stations
            most = min(most, int(max(2, effort) * best.bounds[0]))
        most = min(most, self.enough or most)
        answer = self.search.ask_model(WORKERS, {WORKERS: most}, effort, threads)
        if answer.bound > -inf:
            self._prove(int(min(answer.bound, most + 1)))
        return answer.work

    def _packing_steps(self) -> Iterator[float]:
        """Adds the bin-packing programme's scale, to the bound and to every later beam."""
        search, problem, solution = self.search, self.search.problem, self.best.solution
        if solution and solution.workers - self.best.bounds[0] <= _PACKING_GAP:
            loads = [np.flatnonzero(solution.station == k) for k in solution.staffed]
            limits = solution.workers, search.budget, search.go_on
            if scale := pattern_scale(problem.shortest, problem.cycle, loads, *limits):
                search.bounds.scales.insert(1, scale)
                self._prove(search.bounds.workers)
        yield 0.0
