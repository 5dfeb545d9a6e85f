"""A short stretch of a replication, played again for a chart or for the board."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from simulation.events import event_log
from simulation.plant import Plant
from simulation.replication import Replication, replicate


class Stretch(NamedTuple):
    run: Replication
    start: int  # ticks
    end: int

    @classmethod
    def of(cls, plant: Plant, stream: Sequence[int], cycles: int) -> "Stretch":
        """The first cycles in which every station has work: an unpaced line has to fill first."""
        first, cycles = 0 if plant.paced else plant.length, min(cycles, plant.cycles)
        run = replicate(replace(plant, cycles=first + cycles, warm_up=0), stream)
        start, end = (min(int(run.moves[n]), run.end) for n in (first, first + cycles))
        return cls(run, start, end)

    def events(self) -> pd.DataFrame:
        whole = (self.start, self.end) == (0, self.run.end)
        return event_log(self.run, None if whole else (self.start, self.end))
