"""What there is to tick off at a workplace in a handover: tasks, parts, racks and machines."""

from collections.abc import Iterator
from typing import NamedTuple

from reports.formats import seconds
from reports.results.findings import LineFindings
from reports.results.frames import models_with
from reports.results.material import EquipmentMove, PartMove, machine_moves, part_moves, rack_moves
from reports.results.work_order import Place, WorkOrder
from scenarios.line.lines import Line
from scenarios.plan.workloads import STATION, Job
from scenarios.words import counted


class Entry(NamedTuple):
    id: str
    name: str = ""
    note: str = ""
    time: str = ""
    way: str = ""  # where from, or where to


class Checklist(NamedTuple):
    title: str
    heading: str
    way: str  # the heading over the entries' ways
    entries: list[Entry]


class Checklists:
    def __init__(self, found: LineFindings, today: LineFindings, order: WorkOrder) -> None:
        self.line, self.order = found.line, order
        self.names = order.lasting_names()
        self.jobs_today, self.jobs = _jobs(today), _jobs(found)
        self.parts = list(part_moves(self.line, order))
        self.equipment = list(_equipment(self.line, order))

    def of(self, place: Place) -> list[Checklist]:
        """The workplace's checklists, without the empty ones."""
        origin, destination = self.order.origin, self.order.destination
        leaving = [
            self._task(self.jobs_today[task], self._name(destination.get(task), "off the line"))
            for task in place.leaving
        ]
        arriving = [
            self._task(self.jobs[task], self._name(origin.get(task), "a new task"))
            for task in place.arriving
        ]
        refed = [
            self._part(move, f"{_feeding(move.was_kitted)} → {_feeding(move.is_kitted)}", "Part")
            for move in self.parts
            if move.start is place and move.end is place
        ]
        going = [
            Entry(x.person, way=self._name(x.end, "absent" if x.is_absent else "spare"))
            for x in place.going
        ]
        coming = [Entry(x.person, way=self._name(x.start, "spare")) for x in place.coming]
        lists = [
            Checklist("People who leave", "Who", "To", going),
            Checklist("People who come", "Who", "From", coming),
            Checklist("Work that leaves", "Task", "To", leaving),
            Checklist("Work that arrives", "Task", "From", arriving),
            Checklist("Take away", "Material and equipment", "To", list(self._out(place))),
            Checklist("Bring here", "Material and equipment", "From", list(self._in(place))),
            Checklist("Feed another way", "Part", "Today → new", refed),
        ]
        return [own for own in lists if own.entries]

    def of_the_supermarket(self) -> list[Checklist]:
        """The parts that go into another kit, or into none."""
        entries = [
            self._part(move, f"{self._source(move)} → {self._goal(move)}", "Part")
            for move in self.parts
            if move.was_kitted or move.is_kitted
        ]
        return [Checklist("Kits that change", "Part", "Today → new", entries)] if entries else []

    def _name(self, place: Place | None, otherwise: str) -> str:
        return self.names[place] if place else otherwise

    def _held(self, place: Place, kitted: bool) -> str:
        return f"kit of {self.names[place]}" if kitted else f"container at {self.names[place]}"

    def _source(self, move: PartMove) -> str:
        return self._held(move.start, move.was_kitted) if move.start else "to be provided"

    def _goal(self, move: PartMove) -> str:
        return self._held(move.end, move.is_kitted) if move.end else "off the line"

    def _task(self, job: Job, way: str) -> Entry:
        time = f"{seconds(job.effort.time, self.line.unit)} s"
        using = models_with(self.line, job.task)
        note = f"only {', '.join(using)}" if 0 < len(using) < len(self.line.shares) else ""
        return Entry(job.task.id, job.task.name, note, time, way)

    def _part(self, move: PartMove, way: str, kind: str) -> Entry:
        task, part = self.line.task[move.task], move.part
        name = " ".join(filter(None, [part.id, part.name]))
        if not name:  # the part in a task's own row
            return Entry(kind, f"for task {task.id} {task.name}".strip(), way=way)
        return Entry(kind, name, f"task {task.id}", way=way)

    def _out(self, place: Place) -> Iterator[Entry]:
        for move in self.parts:
            if move.start is place and move.end is not place:
                way = self.names[move.end] if move.end and _is_carried(move) else self._goal(move)
                yield self._part(move, way, "Kit part" if move.was_kitted else "Container")
        for entry, own in self.equipment:
            if own.start is place:
                yield entry._replace(way=self._name(own.end, "no longer needed"))

    def _in(self, place: Place) -> Iterator[Entry]:
        for move in self.parts:
            if move.end is place and move.start is not place:
                start = move.start if _is_carried(move) else None
                way = self._name(start, self._source(move))
                yield self._part(move, way, "Kit part" if move.is_kitted else "Container")
        for entry, own in self.equipment:
            if own.end is place:
                yield entry._replace(way=self._name(own.start, "to be provided"))


def _equipment(line: Line, order: WorkOrder) -> Iterator[tuple[Entry, EquipmentMove]]:
    for move in rack_moves(order):
        yield Entry("Rack", f"for {counted(line.rack_size, 'kit')}"), move
    for move in machine_moves(line, order):
        name = f"{move.pieces} × {move.kind}" if move.pieces > 1 else move.kind
        yield Entry("Machine", name), move


def _is_carried(move: PartMove) -> bool:
    """Whether its container goes from one station to the other."""
    return not move.was_kitted and not move.is_kitted


def _jobs(found: LineFindings) -> dict[str, Job]:
    stations = (worker for worker in found.workers if worker.role == STATION)
    return {job.task.id: job for station in stations for job in station.jobs}


def _feeding(kitted: bool) -> str:
    return "kit" if kitted else "container"
