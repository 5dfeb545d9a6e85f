"""Spreads the supermarket's floor, its operators' time and the train's racks along the line.

Left alone, a beam uses them up long before the line ends. So each gets dearer by how far the best
partial plan is ahead of an even use, and a little cheaper when it is behind.
"""

from cp_model.beam.arrays import ALL_BINS, ALL_KIT_TIME, ALL_RACKS, ALL_TASKS, RACKS, Options
from cp_model.beam.run_settings import RunSettings
from cp_model.problem.problem import SUPERMARKET, Array, Problem


class Pacing:
    def __init__(self, problem: Problem, options: Options, settings: RunSettings) -> None:
        self.problem, self.kit_time = problem, settings.kit_time
        self.kit_feedback = settings.kit_feedback * (settings.kit_time > 0)
        set_aside = int(problem.area[problem.kit_only, SUPERMARKET].sum())
        self.free_bins = problem.supermarket_area - set_aside
        wanted = int(problem.area[problem.feedable.all(axis=1), SUPERMARKET].sum())
        self.bin_feedback = settings.bin_feedback * (0 < self.free_bins < wanted)
        self.rack_feedback = settings.rack_feedback * (problem.racks_bind and problem.max_racks > 0)
        self.rack_cost = float((options.gain[1] - options.gain[0]).max(initial=0))

    def repriced(self, options: Options, used: Array) -> Options:
        """`used` is by the best partial plan."""
        problem, gain = self.problem, options.gain
        progress = used[ALL_TASKS] / problem.size
        if self.bin_feedback:
            ahead = (used[ALL_BINS] / self.free_bins - progress) / (1.05 - progress)
            price = max(self.bin_feedback * ahead, -0.01) / max(1, *problem.station_areas)
            gain = gain - price * options.uses[:, ALL_BINS]
        if self.kit_feedback:
            ahead = (used[ALL_KIT_TIME] / self.kit_time - progress) / (1.05 - progress)
            price = min(max(self.kit_feedback * ahead, -0.5), 0.5) / problem.cycle
            gain = gain - price * options.uses[:, ALL_KIT_TIME]
        if self.rack_feedback:
            ahead = (used[ALL_RACKS] / problem.max_racks - progress) / (1.05 - progress)
            price = max(self.rack_feedback * ahead, -self.rack_cost)
            gain = gain - price * options.needs[:, :, RACKS]
        return options._replace(gain=gain)
