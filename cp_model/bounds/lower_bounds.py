"""The fewest line workers, operators and workers in all that any plan needs."""

from functools import cached_property

import numpy as np

from cp_model.bounds.order import Chain, stations_by_cuts
from cp_model.bounds.packing import Scale, dual_feasible
from cp_model.bounds.people import Earnings, earnings
from cp_model.bounds.relaxation import Prices, Relaxation
from cp_model.bounds.sides import SideBounds
from cp_model.bounds.staying import staffing_of_today
from cp_model.problem.problem import Problem

_MOST_PRICINGS = 3


class Bounds:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.scales = [Scale(problem.shortest, problem.cycle)]
        if problem.parallel == 1:  # parallel workers share tasks that one alone could not
            self.scales = dual_feasible(problem.shortest, problem.cycle)
        self._prices: dict[int | None, Prices] = {}
        if not problem.is_classic:
            operators = self.prices(None).operators
            if problem.has_kits:
                for whole in {int(operators), int(operators) + 1}:
                    self.prices(min(whole, problem.max_operators))

    @cached_property
    def relaxation(self) -> Relaxation:
        return Relaxation(self.problem)

    def prices(self, operators: int | None) -> Prices:
        if operators not in self._prices:
            self._prices = self._prices | {operators: self.relaxation.prices(operators)}
        return self._prices[operators]

    @property
    def strongest(self) -> Scale:
        """Among the scales that differ from plain time."""
        return max(self.scales[1:] or self.scales, key=lambda scale: scale.stations)

    @property
    def line_workers(self) -> int:
        """Whatever the feeding."""
        if self.problem.stops and self.stops > self.problem.stops.room(1):
            return self.problem.largest_crew + 1
        packed = max(scale.bound for scale in self.scales)
        if self.problem.crew:
            packed = max(packed, self.earnings.people)
        if self.problem.sides:
            return max(packed, self._by_sides, self._by_kinds, self._by_today)
        return max(1, packed, self._by_precedence, self._by_order, self._by_kinds, self._by_today)

    @cached_property
    def _by_sides(self) -> int:
        problem, bounds = self.problem, SideBounds(self.problem)
        last = problem.last_station
        too_long = last and bounds.positions > problem.numbering.position_of(last)
        return problem.largest_crew + 1 if too_long else bounds.line_workers

    @cached_property
    def earnings(self) -> Earnings:
        return earnings(self.problem)

    @cached_property
    def stops(self) -> int:
        """The stations that the tasks fill which need the train, however their parts are fed."""
        problem = self.problem
        if not problem.stops:
            return 0
        served = problem.per_task(problem.least(problem.needs(problem.stops)).clip(max=1)) > 0
        work = int(problem.shortest[served].sum())
        return max(int(served.any()), -(-work // (problem.cycle * problem.parallel)))

    @cached_property
    def chain(self) -> Chain | None:
        problem = self.problem
        is_usable = not problem.sides and problem.feedable.any(axis=1).all()
        return Chain(problem) if is_usable and Chain.fits(problem) else None

    @cached_property
    def _by_order(self) -> int:
        if self.chain:
            return self.chain.workers
        return stations_by_cuts(self.problem) if self.problem.parallel == 1 else 1

    @cached_property
    def _by_today(self) -> int:
        if not (self.problem.today and self.problem.today.restricts):
            return 1
        staffing = staffing_of_today(self.problem)
        fits = staffing.max() <= self.problem.parallel
        return int(staffing.sum()) if fits else self.problem.largest_crew + 1

    @cached_property
    def _by_precedence(self) -> int:
        """Tasks that have t stations' worth behind them must fit before the last t − 1."""
        problem = self.problem
        bound = int((problem.heads + problem.tails - 1).max())
        for behind in (problem.heads, problem.tails) if problem.parallel == 1 else ():
            order = np.argsort(-behind, kind="stable")
            for scale in self.scales[:3]:
                filled = -(-np.cumsum(scale.weights[order]) // scale.capacity)
                bound = max(bound, int((np.maximum(filled, 1) + behind[order] - 1).max()))
        return bound

    @cached_property
    def _by_kinds(self) -> int:
        """Each zone or machine needs its workers, and a worker serves only so many kinds."""
        problem, bound = self.problem, 0
        for kind_of, most in zip(problem.kinds.T, problem.most_kinds.tolist()):
            kinds = np.unique(kind_of[kind_of > 0])
            times = (int(problem.shortest[kind_of == kind].sum()) for kind in kinds)
            bound = max(bound, -(-sum(max(1, -(-time // problem.cycle)) for time in times) // most))
        return bound

    def splits(self, most_workers: int) -> dict[int, int]:
        """For each number of operators that is not ruled out, the fewest line workers."""
        problem = self.problem
        most_stations = min(problem.last_station or problem.size, problem.size) * problem.parallel
        if problem.crew:
            most_stations = min(most_stations, problem.crew.size)
        most_operators = min(problem.max_operators, most_workers) if problem.has_kits else 0
        prices, least = list(self._prices.values()), self.line_workers
        splits = {}
        for operators in range(int(problem.kit_only.any()), most_operators + 1):
            if operators + least > most_workers:
                break
            stations = max([least, *(price.stations(operators) for price in prices)])
            if stations <= most_stations and stations + operators <= most_workers:
                splits[operators] = stations
        return splits

    def operators_near(self, workers: int, operators: int) -> list[int]:
        """How many operators this crew may have, as near to `operators` as the bounds allow."""
        splits = self.splits(workers)
        nearest = min(splits, key=lambda count: abs(count - operators), default=0)
        return [count for count in splits if abs(count - nearest) <= 1]

    def line_workers_among(self, workers: int) -> int:
        """The fewest in any plan of this crew. Prices for many operators may rule those out."""
        for _ in range(_MOST_PRICINGS if self.problem.has_kits else 0):
            self.prices(max(self.splits(workers), default=0))
        return min(self.splits(workers).values(), default=0)

    def relaxed(self, operators: int) -> float:
        """The workers with that many operators, if the line's could be split."""
        lines = (each.base - each.per_operator * operators for each in self._prices.values())
        return float(operators + max(lines, default=0))

    @property
    def workers(self) -> int:
        """Above the largest crew if no plan exists."""
        most = self.problem.largest_crew
        return min((sum(split) for split in self.splits(most).items()), default=most + 1)
