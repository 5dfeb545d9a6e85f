"""The supply of a line whose train brings boxes, beside any kits.

Such a train keeps to the clock. If it waited for a halted line, it could hold back the very box
that the line waits for. So it loads only what will find a place, and never waits for room.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from heapq import merge
from itertools import islice, repeat

import numpy as np
import simpy

from simulation.box_orders import BoxOrders, box_orders
from simulation.mishaps import Luck
from simulation.processes.signals import Process, Signal
from simulation.processes.supply import KitLoop, Supply
from simulation.records import NOT_YET, Records
from simulation.setup import Array, Setup


@dataclass
class BoxLoop:
    """One station's boxes. The counts are since the start."""

    orders: BoxOrders
    needed: list[int]
    sent: int
    delivered: int
    changed: Signal
    begun: int = 0  # workpieces

    def wanted(self, due: int, ahead: int) -> list[int]:
        """The order cycles of the boxes that are due, and will fit `ahead` workpieces from now."""
        fitting = int(np.searchsorted(self.orders.fits, self.begun + ahead, side="right"))
        return list(self.orders.ordered[self.sent : min(self.orders.before(due), fitting)].tolist())


class SupplyWithBoxes(Supply):
    def __init__(
        self, env: simpy.Environment, setup: Setup, work: Array, records: Records, luck: Luck
    ) -> None:
        super().__init__(env, setup, work, records, luck)
        self.period = self.plant.line.settings.delivery_period
        self.kits_sent = dict.fromkeys(self.loops, 0)
        self.boxes: dict[int, BoxLoop] = {}
        for orders in box_orders(setup, setup.columns):
            stock = orders.before(-orders.stop.tours_to_come * self.period)
            loop = BoxLoop(orders, orders.needed.tolist(), orders.before(0), stock, Signal(env))
            self.boxes[orders.stop.station] = loop
            records.first_boxes[orders.stop.station] = stock

    def take_parts(self, station: int, workpiece: int) -> Process:
        """Waits until each box that the workpiece opens has come."""
        if loop := self.boxes.get(station):
            while loop.delivered < loop.needed[workpiece]:
                self.records.short_of_boxes.add((station, workpiece))
                yield loop.changed.wait()
            loop.begun = max(loop.begun, workpiece + 1)

    def train(self, tour: int) -> Process:
        env, records = self.env, self.records
        while True:
            departure = tour * self.plant.period
            if tour < 0:
                kits = dict(zip(self.loops, self._under_way(tour)))
                boxes = self._boxes_under_way(tour)
            else:
                yield env.timeout(max(0, departure - int(env.now)))
                while len(records.tours) + records.first_tour < tour:
                    yield self.shelves_changed.wait()
                kits, boxes = self._choose_load(tour)
                yield from self._load(tour, list(kits.values()))
                departure = int(env.now)
            records.tours.append((departure, NOT_YET, sum(kits.values())))
            records.boxes_on_tours.append(sum(boxes.values()))
            self.shelves_changed.fire()
            yield from self._deliver(tour, kits, boxes, int(env.now) - departure)
            records.tours[tour - records.first_tour] = departure, int(env.now), sum(kits.values())
            tour += self.plant.trains

    def _boxes_under_way(self, tour: int) -> dict[int, int]:
        first, last = tour * self.period, (tour + 1) * self.period
        return {n: x.orders.before(last) - x.orders.before(first) for n, x in self.boxes.items()}

    def _choose_load(self, tour: int) -> tuple[dict[int, int], dict[int, int]]:
        """The kits and the boxes for each station. Too small a train takes the oldest orders."""
        due = (tour + 1) * self.period
        ahead = {stop.station: -(-stop.reached // self.plant.cycle) for stop in self.setup.stops}
        wanted: list[Sequence[int]] = [
            *(self._kits_wanted(loop, due, ahead[n]) for n, loop in self.loops.items()),
            *(loop.wanted(due, ahead[n]) for n, loop in self.boxes.items()),
        ]
        counts = _oldest(wanted, self.plant.line.settings.train_capacity)
        kits, boxes = (
            dict(zip(self.loops, counts)),
            dict(zip(self.boxes, counts[len(self.loops) :])),
        )
        for station, count in kits.items():
            self.kits_sent[station] += count
        for station, count in boxes.items():
            self.boxes[station].sent += count
        return kits, boxes

    def _kits_wanted(self, loop: KitLoop, due: int, ahead: int) -> range:
        """Those that are due, that the supermarket has an order for, and that will fit."""
        sent = self.kits_sent[loop.station]
        ordered = min(self.orders, self.setup.columns) + self.period + self.setup.kit_lead
        room = self.rack_size + ahead - loop.rack - loop.on_train
        return range(sent, min(due, ordered, sent + room))

    def _deliver(
        self, tour: int, kits: dict[int, int], boxes: dict[int, int], driven: int
    ) -> Process:
        times = self._times_of(tour)
        for stop, reached in zip(self.setup.stops, times):
            if tour < -stop.tours_to_come:
                continue
            yield self.env.timeout(reached - driven)
            driven = reached
            if loop := self.boxes.get(stop.station):
                loop.delivered += (count := boxes[stop.station])
                self.records.box_stops.append((tour, stop.station, int(self.env.now), count))
                loop.changed.fire()
            if stop.station in kits:
                yield from self._unload(tour, self.loops[stop.station], kits[stop.station])
        yield self.env.timeout(times[-1] - driven)

    def _has_room(self, loop: KitLoop, kits: int) -> bool:
        return True


def _oldest(wanted: Sequence[Sequence[int]], capacity: int | None) -> list[int]:
    """How many of each list of order cycles go on the train."""
    if capacity is None or sum(map(len, wanted)) <= capacity:
        return [len(own) for own in wanted]
    counts = [0] * len(wanted)
    for _, index in islice(merge(*(zip(own, repeat(i)) for i, own in enumerate(wanted))), capacity):
        counts[index] += 1
    return counts
