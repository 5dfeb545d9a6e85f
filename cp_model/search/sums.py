"""Lowers an objective that is a sum, at the same crew, as a price in the annealing and the beam.

The `pressure` is what the typical choice at a station is worth, in workers. Under a high one the
limits give way, and under a low one they act as hard ones. Each searcher adapts its own.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import exp, inf

import numpy as np

from cp_model.annealing.cooling import Cooling
from cp_model.annealing.squeeze import Squeeze
from cp_model.beam.direction import Direction
from cp_model.beam.layout import Layout
from cp_model.beam.run import Run
from cp_model.beam.run_settings import RunSettings
from cp_model.compiling.cache import Compiled
from cp_model.model.objectives import Objective
from cp_model.problem.price import Price
from cp_model.problem.solution import Solution
from cp_model.search.annealer import MOST_DRAWS, Annealer
from cp_model.search.beam_tuner import BeamTuner
from cp_model.search.state import Search

_ANNEALING_PRESSURE, _BEAM_PRESSURE, _MOST_PRESSURE = 0.005, 0.05, 0.3
_REPAIR = 0.7  # the share of a cooling after which the price fades until every rule holds
_LONGER = 1.35  # each round, than the one before
_HOPELESS = 0.05  # the overload, in workers, that speaks against changing the operators again


class PricedAnnealer(Annealer):
    """Each round anneals the best plan, or one of the `starts`, with the price in its cost."""

    by_maker = 1.0  # cheap plans have few and large kits, which are hard to share out

    def __init__(self, search: Search, price: Price, starts: list[Solution]) -> None:
        super().__init__(search)
        self.price, self.starts = price.times(1 / price.typical), starts
        self.pressure, self.steadiness = _ANNEALING_PRESSURE, 0.4

    def merit(self, operators: int, had: int) -> float:
        return self.steadiness * abs(operators - had)

    def steps(self) -> Iterator[float]:
        while plan := self.starts.pop() if self.starts else self.best.solution:
            anneal = self.kernel()
            if anneal and (squeeze := self.squeezed(plan, self.best.values[0])):
                yield from self._round(squeeze, anneal, squeeze.operators == len(plan.operators))
                self.draws = min(self.draws * _LONGER, MOST_DRAWS)
            else:
                yield self.idle()

    def _round(self, squeeze: Squeeze, anneal: Compiled, same_operators: bool) -> Iterator[float]:
        pressure = self.pressure * exp(0.5 * self.random.normal())
        cooling, lowest = Cooling(squeeze, self.random, self.price.times(pressure)), inf
        for holds, work in self.batches(cooling, anneal):
            if holds and cooling.value < lowest:
                lowest = cooling.value
                self.offer(squeeze)
            cooling.stops = cooling.progress > _REPAIR and not holds
            if lowest == inf:
                cooling.fading = float(np.clip((1 - cooling.progress) / (1 - _REPAIR), 0, 1))
            if work:
                yield work
        if cooling.fading > 0.9:
            self.pressure = min(1.8 * self.pressure, _MOST_PRESSURE)
        elif lowest == inf and same_operators:
            self.pressure /= 3
        elif cooling.overload > _HOPELESS:
            self.steadiness *= 1.5


class PricedBeam(BeamTuner):
    """A beam that pays the price. It presses harder while its plans fit the crew, and less while
    they do not. A cheap plan with one worker too many goes to the annealing's `starts`."""

    def __init__(
        self, search: Search, direction: Direction, objective: Objective, starts: list[Solution]
    ) -> None:
        super().__init__(search, direction, self._consider)
        assert objective.price
        self.objective, self.starts, self.pressure = objective, starts, _BEAM_PRESSURE
        self.price = objective.price(search.problem)

    def _is_provable(self) -> bool:
        return False

    def _layout(self, settings: RunSettings, target: int | None) -> Layout:
        price = self.price.times(self.pressure / self.price.typical)
        settings = replace(
            settings,
            gain=settings.gain - self.direction.feedings.at_station(price.items),
            rack_cost=settings.rack_cost + price.rack,
            stop_cost=price.stop,
            duplication=settings.duplication + price.duplicate,
        )
        return Layout(self.direction, settings, [])

    def _rating(self, run: Run) -> float:
        value = self.objective.measure(self.problem, run.solution) if run.solution else 0
        return super()._rating(run) + _BEAM_PRESSURE * value / self.price.typical

    def _consider(self, plan: Solution) -> None:
        best, too_many = self.best.solution, plan.workers - self.best.values[0]
        if too_many != 1:
            pressure = self.pressure * (0.9 if too_many > 1 else 1.2)
            self.pressure = float(np.clip(pressure, _ANNEALING_PRESSURE, 1))
        elif best and not self.starts:
            own, known = (self.objective.measure(self.problem, each) for each in (plan, best))
            if own < known:
                self.starts.append(plan)
