"""What a beam prefers among loads that are about equally full.

A beam that only counts idle time leaves the awkward tasks for the end of the line: the long, the
strenuous and the bulky. A small premium for each kind stops that. The right premiums differ from
line to line, so each tuner varies them from run to run and keeps what worked.
"""

from dataclasses import astuple, dataclass, field, fields, replace

import numpy as np

from cp_model.beam.direction import Direction
from cp_model.beam.run_settings import RunSettings
from cp_model.bounds.packing import Scale
from cp_model.bounds.people import Earnings
from cp_model.bounds.relaxation import Prices
from cp_model.problem.problem import DIRECT, SUPERMARKET, Array, Problem

_MOST_STEPS = 20_000_000  # for one partial plan, so that a run can stop in time


def _only_if(feature: str, usual: float) -> float:
    """A weight that is only varied on a problem with this feature."""
    return field(default=usual, metadata={"if": feature})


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
    kit_feedback: float = _only_if("has_kits", 0.2)
    # The order and the reach of the walk
    blocking_first: float = 1.0
    shuffle: float = 0.05
    depth_first: float = 2.0
    optimism: float = 0.06
    steps_per_width: float = 400.0
    urgency: float = 0.5  # with pinned stations
    # Where the train binds
    rack: float = 1.0  # times the relaxation's price
    rack_feedback: float = _only_if("racks_bind", 1.0)
    # With parallel workers
    duplication: float = _only_if("has_parallel", 0.002)
    progress: float = _only_if(
        "has_parallel", 0.05
    )  # the discount on a further worker at a station
    # With a named crew
    foresight: float = _only_if("crew", 0.6)
    caution: float = _only_if("crew", 1.0)  # the odds of the second fastest person left
    earnings: float = _only_if("crew", 1.0)  # the odds of the bound's prices against best cases
    # With a mix
    uneven: float = _only_if("has_further_shares", 0.04)  # for one model's long time

    def varied(
        self, problem: Problem, random: np.random.Generator, mutation: float
    ) -> "ScoreWeights":
        changes = {}
        for weight in fields(self):
            matters = not weight.metadata or getattr(problem, weight.metadata["if"])
            if matters and random.random() < 0.4:
                spread, reach = (0.12, 3) if weight.name == "kit_time" else (0.8, 40)
                value = getattr(self, weight.name) * np.exp(mutation * spread * random.normal())
                usual = getattr(ScoreWeights, weight.name)
                changes[weight.name] = float(np.clip(value, usual / reach, usual * reach))
        return replace(self, **changes)

    def towards(self, other: "ScoreWeights", share: float) -> "ScoreWeights":
        pairs = zip(astuple(self), astuple(other))
        return ScoreWeights(*(own ** (1 - share) * theirs**share for own, theirs in pairs))

    def settings(
        self,
        direction: Direction,
        prices: Prices | None,
        scale: Scale,
        random: np.random.Generator,
        steps: float,
    ) -> RunSettings:
        """For a run with no target."""
        problem = direction.problem
        gain, priority = self._scores(direction, prices, scale, random)
        return RunSettings(
            steps=int(min(steps, _MOST_STEPS)),
            share=1 - 1 / (1 + self.depth_first),
            gain=gain,
            priority=priority,
            stations=problem.size,
            kit_time=int(problem.time.sum()),
            optimism=1 + self.optimism,
            rack_cost=self.rack * prices.rack_cost if prices else 0.0,
            bin_feedback=self.bin_feedback,
            rack_feedback=self.rack_feedback,
            urgency=self.urgency if problem.last_pin else 0.0,
            duplication=self.duplication,
        )

    def with_people(
        self, settings: RunSettings, direction: Direction, earned: Earnings
    ) -> RunSettings:
        problem, trust = direction.problem, self.earnings / (1 + self.earnings)
        more = trust * (earned.per_task - problem.shortest / problem.cycle)
        return replace(
            settings,
            gain=settings.gain + more[direction.feedings.task],
            priority=settings.priority + more,
            person_prices=trust * (earned.per_person - 1),
            foresight=self.foresight,
            caution=self.caution / (1 + self.caution),
            optimism=settings.optimism * (1 + self.foresight / 2),
        )

    def _scores(
        self, direction: Direction, prices: Prices | None, scale: Scale, random: np.random.Generator
    ) -> tuple[Array, Array]:
        """The gain of each option, and the priority of each task."""
        problem, feedings = direction.problem, direction.feedings
        time = problem.shortest / problem.cycle
        blocking = direction.work_behind / max(1, direction.work_behind.max())
        worth, kit_cost = time, np.zeros(problem.items)
        if prices:
            trust = self.prices / (1 + self.prices)
            worth = problem.per_task(problem.least_total(problem.time)) / problem.cycle
            worth += trust * (prices.value - worth)
            kit_cost = problem.time[:, SUPERMARKET] / problem.cycle
            kit_cost += trust * (prices.kit_cost - kit_cost)
        worth = worth + self.hard_to_pack * (scale.weights / scale.capacity - time)
        noise = self.noise * random.normal(size=problem.size)
        worth = worth + time * (self.long * time + self.blocking * blocking + noise) + 1e-6
        if prices:
            floor, load_limit = problem.floor_shares, problem.limit("load")
            if any(each.quantity == "load" for each in problem.binding):
                load = problem.per_task(problem.least(problem.load)) / max(1, load_limit.per_worker)
                worth += self.load * load + self.strenuous * np.maximum(0, load - time)
            if problem.binds(problem.limit("floor")):
                worth += self.bulky * problem.per_task(floor[:, DIRECT])
            if problem.has_further_shares:
                shares = problem.per_task(problem.further_shares.max(axis=1))
                worth += self.uneven * (shares.max(axis=1) - time)
            kit_cost = self.kit_time * kit_cost
            if problem.binds(problem.limit("bins")):
                kit_cost += self.bins * floor[:, SUPERMARKET]
        priority = worth * np.exp(self.shuffle * random.normal(size=problem.size))
        priority += self.blocking_first * blocking
        if problem.last_pin:
            priority += 20 * self.urgency / (3 + direction.deadlines.clip(0))
        return worth[feedings.task] - feedings.in_kit(kit_cost), priority


# Where bins are scarce, they are dearer than the relaxation says, since it packs floor perfectly.
# Bulky tasks must gain as much in worth, or they are left for the end.
_FOR_SCARCE_BINS = ScoreWeights(
    prices=10, bulky=0.06, bins=0.06, load=0.03, strenuous=0.1, optimism=0.012, depth_first=3
)
# What a tuner tries next. Lines with many short tasks want long walks that try the largest task
# first, and lines with a narrow graph want the tasks first that free the most work.
STARTING_WEIGHTS = (
    ScoreWeights(),
    ScoreWeights(blocking_first=0.03, steps_per_width=4000, depth_first=1),
    ScoreWeights(blocking_first=2, load=0.02, strenuous=0.12, bulky=0.02, bins=0.06),
    ScoreWeights(blocking_first=0.03, load=0.01, strenuous=0.1, optimism=0.15),
    ScoreWeights(long=0.15, strenuous=0.12, bulky=0.04, prices=3, hard_to_pack=0.3),
)


def usual_weights(problem: Problem) -> ScoreWeights:
    scarce = all(problem.binds(problem.limit(name)) for name in ("bins", "floor"))
    return _FOR_SCARCE_BINS if scarce else ScoreWeights()
