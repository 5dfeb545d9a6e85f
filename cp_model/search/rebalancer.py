"""Runs beams along today's line, and tunes the prices of changes for each size of crew."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cp_model.beam.direction import Direction
from cp_model.beam.from_today import ChangePrices, FromToday, OldStations
from cp_model.beam.layout import Layout
from cp_model.beam.run import Run
from cp_model.beam.run_settings import RunSettings
from cp_model.beam.weights import ScoreWeights, usual_weights
from cp_model.model.changes import MOVES
from cp_model.search.beam_tuner import BeamTuner
from cp_model.search.state import Search

# From a mere repair to the fewest workers. Where spare time lies at a few stations, a task should
# go straight to its place. Where it is spread thin, tasks must be drawn forward all along the line.
_FIRST_PRICES = (
    ChangePrices(move=2.0),
    ChangePrices(move=0.05),
    ChangePrices(move=0.02, feeding=0.1, early=0.8, late=0.02),
    ChangePrices(move=0.2),
    ChangePrices(move=0.04, feeding=0.2, early=0.5, late=0.05),
    ChangePrices(move=0.008, feeding=0.1, early=0.8, late=0.02),
)
_FIRST_EFFORT = 4e5  # steps per station, of which pruning spares most
_STEPS = 30_000  # per partial plan; a walk that is cut short misses the plainest loads
_PLAIN = ScoreWeights(
    **dict.fromkeys(("long", "load", "strenuous", "bulky", "blocking", "hard_to_pack", "noise"), 0),
    bin_feedback=0.05,
    optimism=0.02,
)


class _Record(NamedTuple):
    moves: float
    prices: ChangePrices
    weights: ScoreWeights


class Rebalancer(BeamTuner):
    def __init__(self, search: Search, direction: Direction) -> None:
        super().__init__(search, direction)
        self.old_stations = OldStations(direction, search.bounds.line_workers)
        self.prices = _FIRST_PRICES[0]
        self.records: dict[int, _Record] = {}  # the best run for each crew

    def start(self, tries: int) -> None:
        self._run(_PLAIN, _STEPS, _STEPS / 10, go_on=lambda: bool(self.search.budget.left))

    def steps(self) -> Iterator[float]:
        effort, spent = _FIRST_EFFORT, 0.0
        for prices in _FIRST_PRICES:
            yield self._try(prices, _PLAIN, effort).work
        while True:
            run = self._try(*self._next(), effort)
            spent += run.work
            room = min(spent / 10, self.search.budget.left / 3) / run.work
            effort = max(_FIRST_EFFORT, effort * min(1.6, max(room, 0.5)))
            yield run.work

    def _layout(self, settings: RunSettings, target: int | None) -> Layout:
        return FromToday(self.old_stations, settings, self.prices)

    def _try(self, prices: ChangePrices, weights: ScoreWeights, effort: float) -> Run:
        self.prices, most = prices, self.old_stations.today.max_moves
        run = self._run(weights, effort, _STEPS * (effort / _FIRST_EFFORT) ** 0.3)
        for plan in (plan for plan in run.solutions if not self.search.excess(plan)):
            crew, moves = max(plan.workers, self.best.accepted), MOVES.measure(self.problem, plan)
            known = self.records.get(crew)
            if (most is None or moves <= most) and not (known and known.moves < moves):
                self.records[crew] = _Record(moves, prices, weights)
                if crew == min(self.records):
                    self._note_kit_time(run)
        return run

    def _next(self) -> tuple[ChangePrices, ScoreWeights]:
        """Mostly near the run with the smallest crew. Moves get cheaper while that is too large."""
        crews, best, random = sorted(self.records), self.best, self.random
        if not crews:
            return self._varied(_FIRST_PRICES[random.integers(4)], _PLAIN, 1.5)
        if random.random() < 0.25:  # for the trade-off
            _, prices, weights = self.records[int(random.choice(crews))]
            return self._varied(prices, weights, 1.3)
        moves, prices, weights = self.records[crews[0]]
        # One lucky run must not rule for ever.
        self.records[crews[0]] = _Record(moves * 1.02, prices, weights)
        behind = crews[0] > (best.values[0] if best.is_proven(0) else best.bounds[0])
        if behind and random.random() < 0.3:  # the premiums that fill stations to the brim
            weights = usual_weights(self.problem)
        return self._varied(prices, weights, 0.75 if behind else 1.15)

    def _varied(
        self, prices: ChangePrices, weights: ScoreWeights, dearer: float
    ) -> tuple[ChangePrices, ScoreWeights]:
        def near(value: float, spread: float, low: float, high: float) -> float:
            return float(np.clip(value * np.exp(spread * self.random.normal()), low, high))

        return ChangePrices(
            move=near(prices.move * dearer, 0.4, 0.001, 4),
            feeding=near(prices.feeding, 0.6, 0.02, 0.9),
            early=near(prices.early, 0.3, 0.05, 1),
            late=near(prices.late, 0.5, 0.01, 2),
            repair=near(prices.repair, 0.3, 0.1, 1),
        ), replace(
            weights,
            prices=near(weights.prices, 0.6, 0.1, 30),
            bins=near(weights.bins, 0.4, 0.002, 0.2),
            kit_time=near(weights.kit_time, 0.04, 0.6, 1.6),
            bin_feedback=near(weights.bin_feedback, 0.6, 0.005, 1),
            rack=near(weights.rack, 0.4, 0.1, 10),
        )
