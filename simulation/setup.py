"""How a run starts, how long it is played, and which part of it counts.

The start is primed: racks, trains and shelves hold what they would if the line had been running to
plan. A run's tables have a column for each workpiece that a station handles, and for each kit that
an operator makes.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulation.arrivals import windows
from simulation.plant import Plant, model_times

Array = NDArray[Any]


class Stop(NamedTuple):
    """A station at which the train calls. Times are ticks."""

    station: int
    row: int  # index into `Plant.stations`
    reached: int  # from a tour's departure until it unloads here
    wait: int  # that the stock at the start and the tours under way must cover
    tours_to_come: int  # of those that are under way
    first: int  # from a workpiece's release until the station begins it, at the earliest
    latest: int


class Rack(NamedTuple):
    """A served station, as the run starts."""

    station: int
    row: int  # index into `Plant.stations`
    stock: int
    tours_to_come: int  # of those that are under way
    # An unpaced line starts empty. Until its first workpiece comes, a station uses up these kits.
    early_takes: range
    laid_out: int  # kits that may leave the rack on time, for workpieces that their model delays


@dataclass(frozen=True)
class Setup:
    plant: Plant

    @cached_property
    def planned(self) -> Array:
        """A row per job, in the order of the duties, and a column per model."""
        jobs = (job for duty in self.plant.duties for job in duty.jobs)
        ticks = [[self.plant.ticks(time) for time in model_times(job.effort)] for job in jobs]
        return np.array(ticks, np.int64)

    @cached_property
    def duty_of_job(self) -> Array:
        duties = self.plant.duties
        return np.repeat(np.arange(len(duties)), [len(duty.jobs) for duty in duties])

    @cached_property
    def jobs_of_stints(self) -> list[slice]:
        """The rows of each stint in a table by job."""
        firsts = np.searchsorted(self.duty_of_job, range(len(self.plant.stations))).tolist()
        return [
            slice(firsts[row] + jobs.start, firsts[row] + jobs.stop)
            for row, jobs, _ in self.plant.stints
        ]

    def by_stint(self, by_job: Array) -> Array:
        return np.array([by_job[own].sum(axis=0) for own in self.jobs_of_stints])

    @cached_property
    def _duty_times(self) -> Array:
        """A row per duty and a column per unit of the sequence."""
        times = np.zeros((len(self.plant.duties), len(self.plant.models)), np.int64)
        np.add.at(times, self.duty_of_job, self.planned)
        return times[:, self.plant.sequence]

    @cached_property
    def stops(self) -> list[Stop]:
        plant, settings = self.plant, self.plant.line.settings
        row_of = {station.number: row for row, station in enumerate(plant.stations)}
        stops, arrivals = [], windows(plant)
        for number, station in enumerate(plant.stops, 1):
            reached = plant.ticks(settings.travel_time / 2 + number * settings.stop_time)
            # A fleet that is too small for its tours gets no more stock than a sufficient one.
            wait = min(reached, plant.trains * plant.period)
            coming, row = max(0, (wait - 1) // plant.period), row_of[station]
            stops.append(Stop(station, row, reached, wait, coming, *arrivals[row]))
        return stops

    @cached_property
    def racks(self) -> list[Rack]:
        """The racks at the start, with kits until the next train comes, and the safety kits."""
        plant, settings, racks = self.plant, self.plant.line.settings, []
        served = set(plant.served)
        for station, row, _, wait, coming, first, latest in self.stops:
            if station not in served:
                continue
            used = -((first % plant.cycle - wait) // plant.cycle)
            stock = used - coming * settings.delivery_period + settings.safety_kits
            early = range(first % plant.cycle, first, plant.cycle)
            ahead = -((first - latest) // plant.cycle)
            racks.append(Rack(station, row, stock, coming, early, ahead))
        return racks

    @property
    def tours_under_way(self) -> int:
        plant = self.plant
        return max(0, min(plant.trains - 1, (plant.tour - 1) // plant.period))

    def load_of(self, tour: int) -> list[int]:
        """The kits for each rack. Too small a train takes the oldest orders.

        A train with boxes chooses its load as it leaves, so this is what is due.
        """
        settings, racks = self.plant.line.settings, len(self.plant.served)
        load = settings.delivery_period * racks
        if not self.plant.box_uses:
            load = min(load, settings.train_capacity or load)
        befores = range(tour * load - 1, tour * load - 1 - racks, -1)
        return [(before + load) // racks - before // racks for before in befores]

    @cached_property
    def _first_kit_units(self) -> dict[int, int]:
        """Per served station, the first unit whose kit is not yet made when the run starts."""
        units = {}
        for position, rack in enumerate(self.racks):
            on_trains = sum(self.load_of(-n - 1)[position] for n in range(rack.tours_to_come))
            primed = rack.stock + on_trains + self.plant.line.settings.delivery_period
            units[rack.station] = self.first_units[rack.row] - len(rack.early_takes) + primed
        return units

    @cached_property
    def kit_lead(self) -> int:
        """The cycles by which the supermarket works ahead, so that a run of long kits is in time.

        The supermarket knows the sequence, and only an operator's average has to fit the cycle.
        """
        plant, lead = self.plant, 0
        orders: dict[int, Array] = {}
        for row in range(len(plant.stations), len(plant.duties) if plant.mixed else 0):
            duty = plant.duties[row]
            own = np.roll(self._duty_times[row], -self._first_kit_units[duty.station])
            orders[duty.worker] = orders.get(duty.worker, 0) + own
        for times in orders.values():
            pace, behind = max(plant.cycle, -(-int(times.sum()) // len(times))), 0
            for time in 2 * times.tolist():
                behind = max(0, behind + time - pace)
                lead = max(lead, -(-behind // pace))
        return lead

    @property
    def first_units(self) -> list[int]:
        """Each station's first unit. A paced line starts full, with units before the first."""
        plant = self.plant
        return [plant.entries[0] - entry if plant.paced else 0 for entry in plant.entries]

    def units(self, row: int) -> Array:
        """The unit of each column of a duty, counted from 0 along the repeated sequence."""
        if row < len(self.plant.stations):
            first = self.first_units[row]
        else:
            first = self._first_kit_units[self.plant.duties[row].station] + self.kit_lead
        return first + np.arange(self.columns)

    @cached_property
    def models(self) -> Array:
        """A row per duty, with the model of each column."""
        sequence, rows = np.array(self.plant.sequence, np.uint8), range(len(self.plant.duties))
        return np.array([sequence[self.units(row) % len(sequence)] for row in rows])

    @property
    def drifts(self) -> bool:
        """Whether lateness passes from one workpiece of a paced line to the next."""
        return self.plant.paced and self.plant.drift != 0

    @cached_property
    def first_counted(self) -> list[int]:
        """Per worker, the first of the columns that count.

        Where lateness passes on, all stations count the same units, from the sequence's start.
        Otherwise they count the same columns: on a paced line, the units that are on it at the
        start then make up for those still on it at the end.
        """
        plant = self.plant
        stations = [plant.warm_up - (unit if self.drifts else 0) for unit in self.first_units]
        return stations + [plant.warm_up] * (len(plant.workers) - len(stations))

    @cached_property
    def columns(self) -> int:
        """The workpieces to play: the warm-up, those that count, and enough to finish them."""
        plant = self.plant
        widest = max(station.workers for station in plant.stations)
        if plant.paced:
            run_on = widest - 1 + -(-(plant.drift or 0) // plant.cycle)
        elif not self.stops:  # later workpieces change nothing for those that count
            run_on = widest
        else:
            run_on = 1 + max([plant.length, *(len(rack.early_takes) for rack in self.racks)])
        return max(self.first_counted) + plant.cycles + run_on + self.kit_lead
