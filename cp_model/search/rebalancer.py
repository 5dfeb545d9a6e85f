"""Runs beams along today's line, and tunes the price of a move to reach the best crew."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf

import numpy as np

from cp_model.beam.direction import Direction
from cp_model.beam.from_today import ChangePrices, FromToday, Homes
from cp_model.beam.layout import Layout
from cp_model.beam.run import Run
from cp_model.beam.run_settings import RunSettings
from cp_model.beam.weights import ScoreWeights
from cp_model.model.changes import MOVES
from cp_model.search.beam_tuner import BeamTuner
from cp_model.search.state import Search

# Falling prices lead from a mere repair to the fewest workers, and so draw the trade-off.
_FIRST_PRICES = (2.0, 0.3, 0.15, 0.05)
_FIRST_EFFORT = 1e6  # steps per station, of which pruning spares most
_STEPS = 30_000  # per partial plan; a walk that is cut short misses the plainest loads
_PLAIN = ScoreWeights(long=0, load=0, strenuous=0, bulky=0, blocking=0, hard_to_pack=0, noise=0)


class Rebalancer(BeamTuner):
    def __init__(self, search: Search, direction: Direction) -> None:
        super().__init__(search, direction)
        self.homes = Homes(direction, search.bounds.line_workers)
        self.prices = self.trying = ChangePrices()
        self.weights = replace(_PLAIN, bin_feedback=0.05, optimism=0.02)

    def start(self, tries: int) -> None:
        self.trying = ChangePrices(move=_FIRST_PRICES[0])
        self._run(self.weights, _STEPS, _STEPS / 10, go_on=lambda: bool(self.search.budget.left))

    def steps(self) -> Iterator[float]:
        effort, spent, record = _FIRST_EFFORT, 0.0, (inf, inf)
        for price in _FIRST_PRICES:
            self.trying = ChangePrices(move=price)
            yield self._run(self.weights, effort, _STEPS).work
        while True:
            self.trying, weights = self._varied()
            on_trade_off = self.random.random() < 0.25
            if on_trade_off:
                dearer = np.exp(self.random.uniform(0, np.log(1 + 0.5 / self.prices.move)))
                self.trying = replace(self.trying, move=self.prices.move * dearer)
            run = self._run(weights, effort, _STEPS * (effort / _FIRST_EFFORT) ** 0.4)
            spent += run.work
            room = min(spent / 8, self.search.budget.left / 3) / run.work
            effort = max(_FIRST_EFFORT, effort * min(1.4, max(room, 0.5)))
            if not (on_trade_off or run.abandoned):
                result = self._result(run)
                if result <= record:
                    self.prices, self.weights, record = self.trying, weights, result
                record = record[0], record[1] + 0.5  # so that one lucky run does not rule for ever
                self._steer(result)
            yield run.work

    def _layout(self, settings: RunSettings, target: int | None) -> Layout:
        return FromToday(self.homes, settings, self.trying)

    def _varied(self) -> tuple[ChangePrices, ScoreWeights]:
        def near(value: float, spread: float, low: float, high: float) -> float:
            return float(np.clip(value * np.exp(spread * self.random.normal()), low, high))

        prices, weights = self.prices, self.weights
        return ChangePrices(
            move=near(prices.move, 0.3, 0.002, 4),
            feeding=near(prices.feeding, 0.6, 0.02, 0.9),
            early=near(prices.early, 0.5, 0.05, 1),
            late=near(prices.late, 0.5, 0.02, 2),
            repair=near(prices.repair, 0.3, 0.1, 1),
        ), replace(
            weights,
            prices=near(weights.prices, 0.6, 0.1, 30),
            bins=near(weights.bins, 0.6, 0.002, 0.2),
            kit_time=near(weights.kit_time, 0.06, 0.6, 1.6),
            bin_feedback=near(weights.bin_feedback, 0.6, 0.005, 1),
            rack=near(weights.rack, 0.4, 0.1, 10),
        )

    def _result(self, run: Run) -> tuple[float, float]:
        """The workers and the moves of a run's best plan that max_moves allows."""
        most = self.homes.today.max_moves
        plans = [
            (max(plan.workers, self.best.accepted), MOVES.measure(self.problem, plan))
            for plan in run.solutions
            if not self.search.excess(plan)
        ]
        allowed = [plan for plan in plans if most is None or plan[1] <= most]
        if allowed:
            self._note_kit_time(run)
        return min(allowed, default=(inf, min((moves for _, moves in plans), default=inf)))

    def _steer(self, result: tuple[float, float]) -> None:
        """Moves get cheaper while the crew is too large, and dearer otherwise."""
        workers = self.best.values[0] if self.best.solution else 0
        too_many_moves = result[0] == inf > result[1]
        factor = 0.85 if result[0] > workers and not too_many_moves else 1.1
        if result[0] == workers > max(self.best.bounds[0], self.best.accepted):
            factor = 0.97
        self.prices = replace(self.prices, move=self.prices.move * factor)
