"""A way is a plan with its pace, buffers and safety kits. The quick estimate judges it."""

from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, sqrt
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from cp_model.problem.budget import Budget
from cp_model.sequence.level import level_order
from reports.results.findings import LineFindings
from scenarios.files.sequence_file import Orders
from scenarios.line.lines import Line
from scenarios.plan.changes import changes
from scenarios.plan.checker import check
from scenarios.plan.plans import LinePlan
from scenarios.plan.units import units_of
from simulation.quick.estimator import Estimated, Estimator
from simulation.shifts import ENOUGH_SHIFTS

FEW_TASKS = 15  # a line with no more is cheap to judge, so it gets more shifts and more trials
_DRAWS, _MOST_DRAWS = 5_000_000, 20_000_000  # task times in all shifts together
_LEAST_SHIFTS, _MOST_SHIFTS, _TO_COUNT = 30, 600, 100
_CAUTION = 1.15  # on a spread that few shifts have measured
# The work of a repeatable search, in rough seconds
_PER_CHECKED_TASK, _PER_DRAW, _PER_CYCLE = 6e-5, 4e-9, 4e-5


class Setup(NamedTuple):
    """The settings that the loop may choose."""

    cycle_time: Fraction
    buffer: int | None
    safety_kits: int

    @classmethod
    def of(cls, line: Line) -> "Setup":
        return cls(line.cycle_time, line.settings.buffer, line.settings.safety_kits)


@dataclass(frozen=True, eq=False)
class Way:
    plan: LinePlan
    setup: Setup
    score: float  # the share of shifts that make the demand, or else of the nominal output
    pieces: float  # per shift, and finer than whole pieces can tell
    spread: float  # of a shift's pieces
    changes: tuple[int, int]  # moved tasks, and all others

    @property
    def merit(self) -> tuple[float, float]:
        return self.score, self.pieces


class Judge:
    """Checks and estimates the plans of one line, all on the same random numbers.

    A mix runs in the order that is given, else in a level one. With a `demand`, the score is the
    share of shifts that make it.
    """

    def __init__(
        self, start: LineFindings, orders: Orders, budget: Budget, demand: Fraction | None = None
    ) -> None:
        self.line, self.today, self.budget, self.demand = start.line, start.before, budget, demand
        self.given = Setup.of(self.line)
        self.models = orders.get(self.line.name) or _level_models(self.line)
        self.cycles = max(1, min(self.line.settings.shift_time // self.line.cycle_time, 100_000))
        self.estimator = Estimator(_shifts(len(self.line.tasks), self.cycles))
        self._known: dict[Hashable, Way] = {}

    def line_with(self, setup: Setup) -> Line:
        return self.line if setup == self.given else self.line.with_settings(**setup._asdict())

    def allows(self, plan: LinePlan, setup: Setup | None = None) -> bool:
        self.budget.charge(_PER_CHECKED_TASK * len(self.line.tasks))
        return not check(self.line_with(setup or self.given), plan)

    def way(self, plan: LinePlan, setup: Setup | None = None) -> Way:
        setup = setup or self.given
        key = plan.stations, plan.supermarket, setup
        if key not in self._known:
            self._known[key] = self._judged(plan, setup)
        return self._known[key]

    def _judged(self, plan: LinePlan, setup: Setup) -> Way:
        line = self.line_with(setup)
        estimated = self.estimator(line, plan, self.models)
        draws = len(line.tasks) * len(estimated.pieces)
        self.budget.charge(self.cycles * (_PER_CYCLE + _PER_DRAW * draws))
        self.budget.charge(_PER_CHECKED_TASK * len(line.tasks))
        share = min(1.0, float(estimated.output_share.mean()))
        score = _chance(estimated, ceil(self.demand)) if self.demand else share
        pieces = share * float(line.settings.shift_time / setup.cycle_time)
        made = changes(line, self.today, plan) if self.today else None
        counts = (len(made.moved), made.count - len(made.moved)) if made else (0, 0)
        return Way(plan, setup, score, pieces, float(estimated.pieces.std()), counts)


def _shifts(tasks: int, cycles: int) -> int | None:
    """How many shifts to estimate. None leaves a very long line to the estimator's own number."""
    if tasks * cycles * _LEAST_SHIFTS > _MOST_DRAWS:
        return None
    most = _MOST_SHIFTS if tasks <= FEW_TASKS else ENOUGH_SHIFTS
    return min(max(_DRAWS // (tasks * cycles), _LEAST_SHIFTS), most)


def _chance(estimated: Estimated, demand: int) -> float:
    """The share of shifts that make the demand.

    Few shifts cannot show a high share, so a normal curve through them has to agree.
    """
    pieces, counted = estimated.pieces, estimated.demand_met(demand)
    if len(pieces) >= _TO_COUNT or not pieces.std():
        return counted
    spread = _CAUTION * float(pieces.std()) * sqrt(1 + 1 / len(pieces))
    return min(counted, NormalDist(demand - 0.5, spread).cdf(float(pieces.mean())))


def _level_models(line: Line) -> tuple[str, ...]:
    if len(line.shares) < 2:
        return ()
    counts = units_of(line)
    models = list(counts)
    return tuple(models[k] for k in level_order(np.array(list(counts.values()))))
