"""When each kit reaches its rack, in many shifts at once. A train never waits for room here."""

from math import ceil

import numpy as np

from simulation.mishaps import tour_times
from simulation.plant import Plant
from simulation.quick.times import Times
from simulation.setup import Array, Setup


class Kits:
    """Takes the orders cycle by cycle, and sends each tour off when it is due and loaded."""

    def __init__(self, plant: Plant, times: Times, shifts: int) -> None:
        setup, settings = Setup(plant), plant.line.settings
        self.plant, self.luck, self.shifts = plant, times.luck, shifts
        self.rows = np.array([rack.row for rack in setup.racks])
        self.load = sum(setup.load_of(0)) / len(setup.racks)  # kits for each rack in a tour
        self.ahead = settings.delivery_period + setup.kit_lead  # on the shelf at the start
        self.stock = np.array([rack.stock - len(rack.early_takes) for rack in setup.racks])
        self.coming = np.array([rack.tours_to_come for rack in setup.racks])
        self.planned = np.array([*(rack.reached for rack in setup.racks), plant.tour])[:, None]
        self.work = np.zeros((plant.shift_cycles, len(plant.workers) - len(plant.stations), shifts))
        for row in range(len(plant.stations), len(plant.duties)):
            duty = plant.duties[row]
            own = np.roll(times.of(plant, duty.jobs, False), -setup.units(row)[0], axis=0)
            self.work[:, duty.worker - len(plant.stations)] += own
        self.free = np.zeros(self.work.shape[1:])  # when each operator ends the last order
        self.made: list[Array] = []  # per order: when all its kits are made
        # Per tour, from the first that is under way: when it unloads at each rack, and is back
        self.first = -plant.trains
        start = np.zeros(shifts)
        self.tours = [start + t * plant.period + self.planned for t in range(self.first, 0)]
        self.needed, self.there = np.full(len(self.rows), self.first), self.tours[0][:-1].copy()

    def order(self, now: Array | float) -> None:
        self.free = np.maximum(self.free, now) + self.work[len(self.made) % len(self.work)]
        self.made.append(self.free.max(axis=0))

    def arrival(self, number: int) -> Array:
        """When each rack has the kit for its station's workpiece of this number."""
        needed = ((number - self.stock) // self.load).astype(int) - self.coming
        needed[number < self.stock] = self.first
        for tour in set(needed[needed != self.needed].tolist()):
            while tour >= self.first + len(self.tours):
                self._send()
            racks = needed == tour
            self.there[racks] = self.tours[tour - self.first][:-1][racks]
        self.needed = needed
        return self.there

    def _send(self) -> None:
        plant, tour = self.plant, self.first + len(self.tours)
        leaves = np.maximum(tour * plant.period, self.tours[-plant.trains][-1])
        orders = ceil((tour + 1) * self.load) - self.ahead
        while len(self.made) < orders:  # those of an unpaced line come by the clock
            self.order(len(self.made) * plant.cycle)
        if orders > 0:
            leaves = np.maximum(leaves, self.made[orders - 1])
        times = self.planned
        if plant.train_varies:
            times = tour_times(plant, self.luck, tour * self.shifts + np.arange(self.shifts)).T
        self.tours.append(np.maximum(leaves + times, self.tours[-1]))
