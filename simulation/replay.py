"""A stretch of a run as plain data, from which a page can animate the floor."""

from typing import Any

import numpy as np

from simulation.box_orders import box_orders
from simulation.events import rack_rows
from simulation.outcome import Outcome
from simulation.plant import Plant
from simulation.records import NOT_YET
from simulation.setup import Array
from simulation.stretches import Stretch
from simulation.task_times import TaskTimes, task_times


def replay(outcome: Outcome, cycles: int = 30) -> dict[str, Any]:
    """Workpieces, kits, racks and trains in the first replication.

    Times are in the line's unit, from 0 to `length`. What is under way at either end reaches
    beyond them.
    """
    plant = outcome.plant
    stretch = Stretch.of(plant, (outcome.series, 1), cycles)
    return {
        "length": _time(stretch, stretch.end),
        "cycle_time": float(plant.line.cycle_time),
        "time_unit": plant.line.unit,
        "paced": plant.paced,
        "buffer": plant.line.settings.buffer,
        "stations": _stations(plant),
        "visits": _visits(stretch),
        "kits": _kits(stretch),
        "racks": _racks(stretch),
        "boxes": _boxes(stretch),
        "tours": _tours(stretch),
    }


def _stations(plant: Plant) -> list[dict[str, Any]]:
    stations: list[dict[str, Any]] = []
    for own in plant.stations:
        stations.append({"station": own.number, "workers": own.workers})
        if sides := plant.line.sides:
            stations[-1].update(position=sides.position_of(own.number))
            stations[-1].update(side=sides.side_of(own.number))
    return stations


def _time(stretch: Stretch, ticks: float) -> float:
    return round(float(ticks - stretch.start) / stretch.run.plant.scale, 9)


def _shown(stretch: Stretch, starts: Array, ends: Array) -> list[int]:
    return list(np.flatnonzero((starts < stretch.end) & (ends >= stretch.start)).tolist())


def _model(stretch: Stretch, row: int, column: int) -> str:
    return stretch.run.plant.models[stretch.run.setup.models[row, column]]


def _visits(stretch: Stretch) -> list[dict[str, Any]]:
    """`arrive` is at the station or its buffer, and from `ready` to `start` the kit is missing,
    or a box if the visit has `no_box`. With sides, a visit lists its `tasks`."""
    run, plant, visits = stretch.run, stretch.run.plant, []
    for row, station in enumerate(plant.stations):
        if plant.paced:
            arrive = run.moves[:-1]
            moved_on = np.append(run.moves, [run.end] * station.workers)[station.workers : -1]
            leave = np.maximum(run.ends[row], moved_on)
        else:
            arrive, leave = run.leaves[row - 1] if row else run.ready[0], run.leaves[row]
        times = {"arrive": arrive, "ready": run.ready[row], "start": run.starts[row]}
        times |= {"end": run.ends[row], "leave": leave}
        numbers = run.setup.units(row) - run.setup.first_units[-1] + 1
        tasks = list(task_times(run, row)) if plant.stints else []
        for column in _shown(stretch, arrive, leave):
            visit = {"workpiece": int(numbers[column]), "model": _model(stretch, row, column)}
            visit |= {"station": station.number, "worker": column % station.workers + 1}
            if (station.number, column) in run.records.short_of_boxes:
                visit["no_box"] = True
            if plant.stints:
                visit["tasks"] = [_task(stretch, task, column) for task in tasks]
            visits.append(visit | {name: _time(stretch, t[column]) for name, t in times.items()})
    return visits


def _task(stretch: Stretch, own: TaskTimes, column: int) -> dict[str, Any]:
    return {
        "task": own.task,
        "start": _time(stretch, own.start[column]),
        "end": _time(stretch, own.end[column]),
        "wait": round(int(own.wait[column]) / stretch.run.plant.scale, 9),
        "waits_for": own.waits_for[column],
    }


def _kits(stretch: Stretch) -> list[dict[str, Any]]:
    run, plant = stretch.run, stretch.run.plant
    return [
        {
            "operator": plant.workers[duty.worker].number,
            "station": duty.station,
            "model": _model(stretch, row, column),
            "start": _time(stretch, run.starts[row, column]),
            "end": _time(stretch, run.ends[row, column]),
        }
        for row, duty in enumerate(plant.duties)
        if row >= len(plant.stations)
        for column in _shown(stretch, run.starts[row], run.ends[row])
    ]


def _racks(stretch: Stretch) -> list[dict[str, Any]]:
    """`levels` start at time 0, and list each change."""
    run, racks = stretch.run, []
    for (station, stock), own in zip(run.records.first_stock.items(), rack_rows(run)):
        levels = [[0.0, stock]]
        for time, kits in zip(own["start"].tolist(), own["kits"].tolist()):
            if time < stretch.start:
                levels[0][1] = int(kits)
            elif time < stretch.end:
                levels.append([_time(stretch, time), int(kits)])
        racks.append({"station": station, "capacity": run.plant.line.rack_size, "levels": levels})
    return racks


def _boxes(stretch: Stretch) -> list[dict[str, Any]]:
    """As the racks, for the boxes of all a station's parts. A box counts until it is empty."""
    run, stations = stretch.run, []
    for orders in box_orders(run.setup, run.setup.columns):
        station, starts = orders.stop.station, run.starts[orders.stop.row]
        changes = [(time, n) for _, at, time, n in run.records.box_stops if at == station and n]
        changes += [(int(starts[n - 1]), -1) for n in orders.emptied.tolist() if n <= len(starts)]
        level = run.records.first_boxes[station]
        levels = [[0.0, level]]
        for time, change in sorted(changes, key=lambda each: (each[0], -each[1])):
            level += change
            if time < stretch.start:
                levels[0][1] = level
            elif time < stretch.end:
                levels.append([_time(stretch, time), level])
        stations.append({"station": station, "capacity": orders.places, "levels": levels})
    return stations


def _tours(stretch: Stretch) -> list[dict[str, Any]]:
    """A stop lasts from `arrive` to `unload`. Those outside the run that was played are missing."""
    run, plant, tours = stretch.run, stretch.run.plant, {}
    stop_time = plant.ticks(plant.line.settings.stop_time)
    for tour, (left, back, kits) in enumerate(run.records.tours, run.records.first_tour):
        back = max(run.end, left + plant.tour) if back == NOT_YET else back
        if left < stretch.end and back >= stretch.start:
            times = {"leave": _time(stretch, left), "back": _time(stretch, back)}
            tours[tour] = {"train": tour % plant.trains + 1, **times, "kits": kits}
            if plant.box_uses:
                tours[tour]["boxes"] = run.records.boxes_on_tours[tour - run.records.first_tour]
    stops: dict[int, dict[int, dict[str, Any]]] = {tour: {} for tour in tours}

    def note(tour: int, station: int, arrival: int, unloading: int, **load: int) -> None:
        times = {"arrive": _time(stretch, arrival - stop_time), "unload": _time(stretch, unloading)}
        stop = stops.get(tour, {}).setdefault(station, {"station": station, **times, "kits": 0})
        stop.update(load)

    for tour, station, arrival, unloading, kits, *_ in run.records.stops:
        note(tour, station, arrival, unloading, kits=kits)
    for tour, station, unloading, boxes in run.records.box_stops:
        note(tour, station, unloading, unloading, boxes=boxes)
    return [
        {**entry, "stops": [stop for _, stop in sorted(stops[tour].items())]}
        for tour, entry in tours.items()
    ]
