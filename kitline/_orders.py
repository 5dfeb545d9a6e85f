"""Orders the units of a line that will repeat them. The simulation's recursion is the judge."""

from functools import partial

import numpy as np

from cp_model.problem.budget import Budget
from cp_model.sequence.search import best_sequence, level_sequence, repeated_sequence
from scenarios.line.lines import Line
from scenarios.plan.plans import LinePlan
from scenarios.plan.sequences import BuildSequence
from scenarios.plan.units import units_of
from simulation.plant import Plant
from simulation.quick.estimator import Estimator, repeated_output

_FOR_ONE_PASS = 0.7  # of the time


def order_to_repeat(line: Line, plan: LinePlan, budget: Budget) -> BuildSequence:
    """The build sequence for a run that repeats it.

    By the quick estimate, under the line's variability, it makes no less than the most level order.
    """
    settings, units = line.settings, sum(units_of(line).values())
    if not settings.drift or len(line.shares) < 2 or not plan.station_of.keys() & line.task.keys():
        return best_sequence(line, plan, budget)  # which is the most level order
    if units >= (settings.cycles or settings.shift_time // line.cycle_time):
        return best_sequence(line, plan, budget)  # one pass fills the run
    once = best_sequence(line, plan, budget.share(_FOR_ONE_PASS))
    output = partial(repeated_output, Plant.of(line, plan, once.models))
    chosen = repeated_sequence(line, plan, once, output, budget)
    level = level_sequence(line, plan, once)
    if level.models == chosen.models:
        return chosen
    estimate = Estimator()
    ours, its = (estimate(line, plan, own.models).output_share.mean() for own in (chosen, level))
    return level if min(its, 1) > ours and not np.isclose(its, ours, rtol=1e-9) else chosen
