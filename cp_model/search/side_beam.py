"""Runs the beam for a line with sides again and again, wider each time and with varied weights."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf

import numpy as np

from cp_model.beam.direction import Direction
from cp_model.beam.operators import with_operators
from cp_model.beam.weights import ScoreWeights, usual_weights
from cp_model.compiling.cache import SLOWNESS, Compiled
from cp_model.model.objectives import POSITIONS
from cp_model.problem.solution import Solution
from cp_model.search.state import Search
from cp_model.sides.beam import kernel
from cp_model.sides.beam.run import CACHE, Run, Shape
from cp_model.sides.beam.taste import SideWeights

_FIRST_FILLS, _MORE_FILLS = 8.0, 1.25  # per crew in a run; the factor from run to run
_MOST_CELLS = 300_000  # the beam's width times the tasks
_LONGEST_RUN = 0.15  # of the time that is left, roughly
_SECONDS_PER_LOOK, _SECONDS_PER_CREW, _SECONDS_PER_TASK = 2e-8, 3e-4, 2e-5
_SECONDS_PER_STEP = 0.1
_FIRST_TRIES, _MOST_FOR_ANY_START = 5, 60  # runs; tasks
_WIDTHS_AT_THE_START: tuple[int, ...] = (1, 2, 6)


class SideBeam:
    """It keeps the weights of its best run. With a list of `starts`, it is after fewer positions.

    The annealing gets the plans that nearly do: in `starts` a short one with too many workers,
    and in `search.too_long` one that is longer than the line may be.
    """

    def __init__(
        self, search: Search, direction: Direction, starts: list[Solution] | None = None
    ) -> None:
        self.search, self.direction, self.starts = search, direction, starts
        self.shortens = starts is not None
        self.problem, self.best = search.problem, search.best
        self.random = np.random.default_rng([search.budget.seed, next(search.seeds)])
        self.weights = usual_weights(self.problem), SideWeights()
        if self.shortens or self.problem.last_station:
            self.weights = self.weights[0], SideWeights(position_cost=0.3, all_sides=5.0)
        self.fills, self.rating = _FIRST_FILLS, inf

    def start(self) -> None:
        """A first plan, however little time is left. Then a few better ones, if that is quick."""
        weights = self.weights
        if self.problem.size > _MOST_FOR_ANY_START:  # with every side open, a run has few steps
            weights = weights[0], replace(weights[1], all_sides=1e9)
        for attempt in range(_FIRST_TRIES):
            self.search.budget.charge(sum(self._run(weights, 1, 3 + 2 * attempt)))
            if self.rating < inf or not self.search.budget.left:
                break
        widths = _WIDTHS_AT_THE_START
        if self.search.small or self.search.kernel.lacks_machine_code:
            widths = widths[:2] if self.problem.size <= _MOST_FOR_ANY_START else ()
        for width in widths:
            if self.search.budget.left and not self.best.is_proven(0):
                self.search.budget.charge(sum(self._run(self.weights, width, 12)))
        self.rating = inf

    def steps(self) -> Iterator[float]:
        weights = self.weights
        while True:
            tries, spent = int(weights[1].tries), 0.0
            width = int(np.clip(self.fills / tries, 1, _MOST_CELLS / self.problem.size))
            for work in self._run(weights, width, min(tries, int(self.fills))):
                self.search.budget.charge(work)
                spent += work
                yield work
            is_short = spent < _LONGEST_RUN * self.search.budget.left
            self.fills = max(
                _FIRST_FILLS, self.fills * (_MORE_FILLS if is_short else 1 / _MORE_FILLS)
            )
            self.fills = min(self.fills, _MOST_CELLS)
            varied = self.weights[0].varied(self.problem, self.random, 1.0)
            weights = varied, self.weights[1].varied(self.random)

    def _kernel(self) -> tuple[Compiled, int]:
        """The kernel, and how many times longer than machine code it takes."""
        if not self.search.small and (compiled := CACHE.for_search(self.search.budget)):
            self.search.kernel.lacks_machine_code = False
            return compiled, 1
        self.search.kernel.lacks_machine_code = not self.search.small
        return kernel.fill_positions, SLOWNESS

    def _run(
        self, weights: tuple[ScoreWeights, SideWeights], width: int, tries: int
    ) -> Iterator[float]:
        bounds, problem = self.search.bounds, self.problem
        is_plain = all(each.quantity == "time" for each in problem.binding) and not problem.has_kits
        prices = None if is_plain else bounds.prices(None)
        settings = weights[0].settings(self.direction, prices, bounds.strongest, self.random, 0)
        taste = weights[1].taste(self.direction, settings, self._last_position())
        run = Run(self.direction, taste, Shape(width, tries, weights[1].position_cost), self.random)
        (function, slowness), work = self._kernel(), _SECONDS_PER_TASK * problem.size
        for looks in run.steps(function):
            work += _SECONDS_PER_CREW + looks * _SECONDS_PER_LOOK * slowness
            if work > _SECONDS_PER_STEP:
                yield work
                work = 0.0
        rating = min(map(self._offer, run.finished), default=inf)
        if rating <= self.rating:
            self.weights, self.rating = weights, rating
        yield work

    def _last_position(self) -> int | None:
        if self.shortens and self.best.solution and not self.problem.has_places:
            return self.best.values[self.best.objectives.index(POSITIONS)] - 1
        last = self.problem.last_station
        return self.problem.numbering.position_of(last) if last else None

    def _offer(self, plan: Solution) -> float:
        """Returns its rating: about its workers, less the spare time of its lightest station."""
        problem, search = self.problem, self.search
        plan = with_operators(problem, plan, self.best.values[0] if self.best.values else 0)
        if excess := search.excess(plan):
            known = search.too_long
            if not known or (excess, plan.workers) < (search.excess(known), known.workers):
                search.too_long = plan
        else:
            plan = plan.closed_up(problem)
            if not self.best.offer(plan):
                self._keep_as_start(plan)
        stations = plan.by_station(problem.time)[plan.staffed] / problem.cycle
        kits = plan.by_kit(problem.time).sum() / problem.cycle
        workers = len(stations) - 1 + stations.min() + (kits + len(plan.operators)) / 2
        per_position = 0.7 if self.shortens else 0.03
        return float(workers + excess + per_position * len(plan.positions(problem)))

    def _keep_as_start(self, plan: Solution) -> None:
        if self.starts is None or not (best := self.best.solution):
            return

        def rank(own: Solution) -> tuple[bool, int, int]:
            positions = len(own.positions(self.problem))
            return positions >= len(best.positions(self.problem)), own.workers, positions

        self.starts[:] = [min([plan, *self.starts], key=rank)]
