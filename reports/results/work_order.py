"""A rebalancing as the floor sees it: what happens at each station, known by today's number."""

from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NamedTuple

from scenarios.line.lines import Line
from scenarios.plan.changes import Changes, changes
from scenarios.plan.plans import LinePlan, PartKey, Station


@dataclass
class Place:
    """A station with its tools. `old` is None if it opens, and `new` if it closes."""

    name: str
    old: int | None
    new: int | None
    before: Station
    after: Station
    leaving: list[str] = field(default_factory=list)
    arriving: list[str] = field(default_factory=list)  # new tasks too
    refed: list[PartKey] = field(default_factory=list)  # parts that change their feeding here
    new_operator: bool = False

    @property
    def restaffed(self) -> bool:
        return bool(self.old and self.new) and self.before.workers != self.after.workers

    @property
    def changed(self) -> bool:
        lists = self.leaving or self.arriving or self.refed
        return bool(lists) or self.new_operator or self.restaffed or not self.new


class WorkOrder(NamedTuple):
    changes: Changes
    places: list[Place]  # in line order
    origin: dict[str, Place]  # of each task that today's plan has
    destination: dict[str, Place]

    def counts(self) -> dict[str, int]:
        """Every kind of change."""
        return {
            "moved_tasks": len(self.changes.moved),
            "new_tasks": len(self.destination.keys() - self.origin.keys()),
            "changed_feedings": len(self.changes.feedings),
            "new_operators": len(self.changes.new_operator),
            "closed_stations": sum(not place.new for place in self.places),
            "opened_stations": sum(not place.old for place in self.places),
            "restaffed_stations": sum(place.restaffed for place in self.places),
        }


def work_order(line: Line, before: LinePlan, after: LinePlan) -> WorkOrder:
    changed = changes(line, before, after)
    places = _places(before, after, changed.stations)
    origin = {task: place for place in places for task in place.before.tasks}
    destination = {task: place for place in places for task in place.after.tasks}
    for task in line.working_order:
        if task in destination and origin.get(task) is not destination[task]:
            destination[task].arriving.append(task)
            if task in origin:
                origin[task].leaving.append(task)
    for key in changed.feedings:
        destination[key[0]].refed.append(key)
    for place in places:
        place.new_operator = place.old in changed.new_operator
    return WorkOrder(changed, places, origin, destination)


def _places(before: LinePlan, after: LinePlan, match: dict[int, int]) -> list[Place]:
    """Where a station would close just where another opens, it stays and gets other tasks."""

    def staffed(plan: LinePlan, low: int, high: int) -> list[int]:
        return [number for number in range(low + 1, high) if plan.stations[number - 1].tasks]

    pairs: list[tuple[int | None, int | None]] = []
    last_old = last_new = 0
    for old, new in [*match.items(), (len(before.stations) + 1, len(after.stations) + 1)]:
        pairs += zip_longest(staffed(before, last_old, old), staffed(after, last_new, new))
        pairs.append((old, new))
        last_old, last_new = old, new
    places = []
    for today, planned in pairs[:-1]:
        name = before.called(today) if today else f"new {after.called(planned or 0)}"
        was = before.stations[today - 1] if today else Station()
        becomes = after.stations[planned - 1] if planned else Station()
        places.append(Place(name, today, planned, was, becomes))
    return places
