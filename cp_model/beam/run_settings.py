"""How one run of the beam searches."""

from dataclasses import dataclass

from cp_model.problem.problem import Array


@dataclass(frozen=True)
class RunSettings:
    """Gains are in workers."""

    steps: int
    share: float
    gain: Array  # per option
    priority: Array  # per task: the higher is tried first
    stations: int  # the most that a plan may have; its workers, where plans go by those
    kit_time: int  # the most for all operators together
    optimism: float = 1.0  # what unfilled time is expected to gain, against the average
    rack_cost: float = 0.0
    stop_cost: float = 0.0
    bin_feedback: float = 0.0  # how sharply kitting gets dearer when the supermarket fills too fast
    rack_feedback: float = 0.0  # the same for racks and the train
    kit_feedback: float = 0.0  # and for the operators' time, which is to be used up
    dominance: bool = True  # a short walk may find only dominated loads, and so no plan
    urgency: float = 0.0  # the reward for doing a task that is nearly due
    duplication: float = 0.0  # the charge for each task and further worker at its station
    person_prices: Array | None = None  # of using up each person of a named crew
    foresight: float = 1.0  # the weight of how much slower the people who are left would be
    caution: float = 0.0  # the share in that of the second fastest person
    # Partial plans are compared when they have as many workers. With this charge for each further
    # worker, they are compared when they have as many stations, which rules on numbers need.
    worker_cost: float | None = None
