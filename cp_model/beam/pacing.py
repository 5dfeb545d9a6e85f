"""Spreads the supermarket's floor, its operators' time and the train's racks along the line.

Left alone, a beam uses them up long before the line ends. So each gets dearer by how far the best
partial plan is ahead of an even use, and a little cheaper when it is behind.
"""

from math import inf

from cp_model.beam.arrays import ALL_KIT_TIME, ALL_TASKS, Options
from cp_model.beam.columns import KIT_TIME, RACKS, Columns
from cp_model.beam.run_settings import RunSettings
from cp_model.problem.problem import Array
from scenarios.line.limits import LINE


class Pacing:
    def __init__(self, columns: Columns, options: Options, settings: RunSettings) -> None:
        self.problem, self.sizes, pools = columns.problem, columns.sizes, columns.pools(0)
        rack_cost = float((options.gain[1] - options.gain[0]).max(initial=0))
        # Per column: its pool, how sharply its price reacts, and the lowest and highest price
        self.paced: dict[int, tuple[int, float, float, float]] = {}
        for column, limit in enumerate(columns.limits):
            if limit.scope == LINE and pools[column] > 0 and self.problem.binds(limit):
                self.paced[column] = pools[column], settings.bin_feedback, -0.01, inf
        for column in self.paced.keys() & {RACKS, columns.stops}:
            self.paced[column] = pools[column], settings.rack_feedback, -rack_cost, inf
        if settings.kit_time > 0 and settings.kit_feedback:
            self.paced[KIT_TIME] = settings.kit_time, settings.kit_feedback, -0.5, 0.5

    def repriced(self, options: Options, used: Array) -> Options:
        """`used` is by the best partial plan."""
        gain, progress = options.gain, used[ALL_TASKS] / self.problem.size
        for column, (pool, feedback, lowest, highest) in self.paced.items():
            ahead = (used[column - KIT_TIME + ALL_KIT_TIME] / pool - progress) / (1.05 - progress)
            price = min(max(feedback * ahead, lowest), highest) / self.sizes[column]
            gain = gain - price * options.needs[:, :, column]
        return options._replace(gain=gain)
