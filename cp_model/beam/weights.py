"""What a beam prefers among loads that are about equally full.

A beam that only counts idle time leaves the awkward tasks for the end of the line: the long, the
strenuous and the bulky. A small premium for each kind stops that. The right premiums differ from
line to line, so each tuner varies them from run to run and keeps what worked.
"""

from dataclasses import dataclass, fields, replace

import numpy as np

from cp_model.beam.direction import Direction
from cp_model.bounds.packing import Scale
from cp_model.bounds.relaxation import Prices
from cp_model.problem.problem import DIRECT, SUPERMARKET, Array


@dataclass(frozen=True)
class ScoreWeights:
    prices: float = 1.0  # the odds of the relaxation's prices against plain time
    # Premiums on a task's worth
    long: float = 0.02
    load: float = 0.04
    strenuous: float = 0.04
    bulky: float = 0.005
    blocking: float = 0.005  # for having much work waiting behind it
    hard_to_pack: float = 0.05
    noise: float = 0.002
    # Charges on kitting
    bins: float = 0.02
    kit_time: float = 1.0
    bin_feedback: float = 0.25
    # The order and the reach of the walk
    blocking_first: float = 1.0
    shuffle: float = 0.05
    depth_first: float = 2.0
    optimism: float = 0.06
    steps_per_width: float = 400.0
    # With pinned stations, and when rebalancing
    urgency: float = 0.5
    stay_reward: float = 0.2

    def varied(self, random: np.random.Generator, mutation: float) -> "ScoreWeights":
        changes = {}
        for weight in fields(self):
            if random.random() < 0.4:
                spread, reach = (0.12, 3) if weight.name == "kit_time" else (0.8, 40)
                value = getattr(self, weight.name) * np.exp(mutation * spread * random.normal())
                usual = getattr(ScoreWeights, weight.name)
                changes[weight.name] = float(np.clip(value, usual / reach, usual * reach))
        return replace(self, **changes)

    def scores(
        self, direction: Direction, prices: Prices | None, scale: Scale, random: np.random.Generator
    ) -> tuple[Array, Array]:
        """The gain of each task and feeding, and the priority of each task."""
        problem = direction.problem
        time = problem.shortest / problem.cycle
        blocking = direction.work_behind / max(1, direction.work_behind.max())
        worth, kit_cost = time, np.zeros(problem.size)
        if prices:
            trust = self.prices / (1 + self.prices)
            worth = problem.least_total(problem.time) / problem.cycle
            worth += trust * (prices.value - worth)
            kit_cost = problem.time[:, SUPERMARKET] / problem.cycle
            kit_cost += trust * (prices.kit_cost - kit_cost)
        worth = worth + self.hard_to_pack * (scale.weights / scale.capacity - time)
        noise = self.noise * random.normal(size=problem.size)
        worth = worth + time * (self.long * time + self.blocking * blocking + noise) + 1e-6
        if prices:
            floor = problem.area / max(1, *problem.station_areas)
            if problem.load_binds():
                load = problem.least(problem.load) / max(1, problem.load_limit)
                worth += self.load * load + self.strenuous * np.maximum(0, load - time)
            worth += self.bulky * floor[:, DIRECT] * problem.area_binds
            scarce = problem.area[:, SUPERMARKET].sum() > problem.supermarket_area
            kit_cost = self.kit_time * kit_cost + self.bins * scarce * floor[:, SUPERMARKET]
        priority = worth * np.exp(self.shuffle * random.normal(size=problem.size))
        priority += self.blocking_first * blocking
        if problem.last_pin:
            priority += 20 * self.urgency / (3 + direction.deadlines.clip(0))
        return np.column_stack([worth, worth - kit_cost]), priority


# Where a tuner starts. Lines with many short tasks want long walks that try the largest task
# first, and lines with a narrow graph want the tasks first that free the most work.
STARTING_WEIGHTS = (
    ScoreWeights(),
    ScoreWeights(blocking_first=0.03, steps_per_width=4000, depth_first=1),
    ScoreWeights(blocking_first=2, load=0.02, strenuous=0.12, bulky=0.02, bins=0.06),
    ScoreWeights(blocking_first=0.03, load=0.01, strenuous=0.1, optimism=0.15),
    ScoreWeights(long=0.15, strenuous=0.12, bulky=0.04, prices=3, hard_to_pack=0.3),
)
