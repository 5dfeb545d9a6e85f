"""When kits and boxes reach their stations, in many shifts at once. They always find room here."""

from math import ceil, inf

import numpy as np

from scenarios.plan.deliveries import places_per_tour
from simulation.mishaps import tour_times
from simulation.plant import Plant
from simulation.quick.boxes import tours_needed
from simulation.quick.times import Times
from simulation.setup import Array, Setup


class Kits:
    """Takes the orders cycle by cycle, and sends each tour off when it is due and loaded."""

    def __init__(self, plant: Plant, times: Times, shifts: int) -> None:
        setup, settings = Setup(plant), plant.line.settings
        self.plant, self.luck, self.shifts = plant, times.luck, shifts
        self.rows = np.array([stop.row for stop in setup.stops])
        self.setup, self.racked = setup, np.isin(plant.stops, plant.served)
        # In a tour: the kits for each rack, and the places that are left for boxes
        self.load, self.for_boxes = _shares_of_a_tour(setup)
        self.box_tours = np.zeros((0, len(self.rows)), int)
        self.ahead = settings.delivery_period + setup.kit_lead  # on the shelf at the start
        self.stock = np.array([rack.stock - len(rack.early_takes) for rack in setup.racks])
        self.coming = np.array([rack.tours_to_come for rack in setup.racks])
        self.planned = np.array([*(stop.reached for stop in setup.stops), plant.tour])[:, None]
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
        self.made.append(self.free.max(axis=0, initial=0))

    def arrival(self, number: int) -> Array:
        """When each stop has the kit and the boxes for its workpiece of this number."""
        needed = np.full(len(self.rows), self.first)
        with_kit = ((number - self.stock) // self.load).astype(int) - self.coming
        needed[self.racked] = np.where(number < self.stock, self.first, with_kit)
        if self.plant.box_uses:
            if number >= len(self.box_tours):
                workpieces = 4 * (number + self.plant.shift_cycles)
                self.box_tours = tours_needed(self.setup, workpieces, self.for_boxes)
            needed = np.maximum(needed, self.box_tours[number])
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
        orders = ceil((tour + 1) * self.load) - self.ahead if plant.served else 0
        if plant.paced and plant.box_uses:  # it leaves with the kits that have been ordered
            orders = min(orders, len(self.made))
        while len(self.made) < orders:  # those of an unpaced line come by the clock
            self.order(len(self.made) * plant.cycle)
        if orders > 0:
            leaves = np.maximum(leaves, self.made[orders - 1])
        times = self.planned
        if plant.train_varies:
            times = tour_times(plant, self.luck, tour * self.shifts + np.arange(self.shifts)).T
        self.tours.append(np.maximum(leaves + times, self.tours[-1]))


def _shares_of_a_tour(setup: Setup) -> tuple[float, float]:
    """A tour's kits per rack, and its places for boxes.

    Kits and boxes share too small a train in proportion.
    """
    plant, settings = setup.plant, setup.plant.line.settings
    if not plant.box_uses:
        return sum(setup.load_of(0)) / len(setup.racks), 0
    capacity = settings.train_capacity or inf
    kits = settings.delivery_period * min(1, capacity / places_per_tour(plant.line, plant.plan))
    return float(kits), float(capacity - kits * len(setup.racks))
