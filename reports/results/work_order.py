"""A rebalancing on the floor: what happens at each station, known by its name or today's number."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from scenarios.line.lines import Line
from scenarios.line.sides import Sides
from scenarios.plan.changes import Changes, changes
from scenarios.plan.plans import LinePlan, PartKey, Station
from scenarios.plan.stations import identified, with_new_names
from scenarios.words import station_words


@dataclass(eq=False)
class Place:
    """A station with its tools. `old` is None if it opens, and `new` if it gets no work."""

    name: str
    old: int | None
    new: int | None
    before: Station
    after: Station
    sides: Sides
    leaving: list[str] = field(default_factory=list)
    arriving: list[str] = field(default_factory=list)  # new tasks too
    refed: list[PartKey] = field(default_factory=list)  # parts that change their feeding here
    new_operator: bool = False
    going: list["Transfer"] = field(default_factory=list, repr=False)
    coming: list["Transfer"] = field(default_factory=list, repr=False)

    @property
    def opens(self) -> bool:
        return not self.old

    @property
    def closes(self) -> bool:
        return not self.new

    @property
    def own_name(self) -> str:
        """The plant's name for it. It is blank on a line whose stations are numbered."""
        return self.before.name or self.after.name

    @property
    def old_label(self) -> str:
        """Its name, else today's position and side. It is blank if it has only a number."""
        return self._label(self.old)

    @property
    def new_label(self) -> str:
        return self._label(self.new)

    def _label(self, number: int | None) -> str:
        return self.own_name or (self.sides.label(number) if self.sides and number else "")

    @property
    def reordered(self) -> bool:
        """Whether the tasks that stay come in another order, where colleagues depend on it."""
        if not self.sides:
            return False
        old, new = self.before.tasks, self.after.tasks
        return [task for task in old if task in new] != [task for task in new if task in old]

    @property
    def restaffed(self) -> bool:
        return bool(self.old and self.new) and self.before.workers != self.after.workers

    @property
    def changed(self) -> bool:
        lists = self.leaving or self.arriving or self.refed or self.going or self.coming
        return bool(lists) or self.new_operator or self.restaffed or self.reordered or self.closes


class Transfer(NamedTuple):
    """A person of a named crew who changes places. None is off the line."""

    person: str
    start: Place | None
    end: Place | None
    is_absent: bool


class WorkOrder(NamedTuple):
    changes: Changes
    places: list[Place]  # in line order
    origin: dict[str, Place]  # of each task that today's plan has
    destination: dict[str, Place]
    plan: LinePlan  # the new one, with its identities
    transfers: tuple[Transfer, ...] = ()  # none unless the table says who stands where today

    @property
    def changes_anything(self) -> bool:
        return any(place.changed for place in self.places)

    @property
    def renumbers(self) -> bool:
        """Whether stations without a name have other numbers than today."""
        return any(not x.own_name and x.new and x.new != x.after.today for x in self.places)

    def lasting_names(self) -> dict[Place, str]:
        """What the floor calls each place during the change: never by a number of the new line."""
        if self.plan.sides and not self.plan.has_names:
            return self._lasting_labels(self.plan.sides)

        def known(place: Place) -> Station:
            today = place.old or place.after.today
            return Station(
                name=place.own_name or (station_words(today) if today else ""), today=today
            )

        stations = [known(place) for place in self.places]
        named = with_new_names([x.name for x in stations if x.name] or ["the line"], stations)
        return {place: station.name for place, station in zip(self.places, named)}

    def _lasting_labels(self, sides: Sides) -> dict[Place, str]:
        """By today's positions. A new position is called after the one before it."""
        known = [
            replace(x, name=sides.label(x.today) if x.today else "") for x in self.plan.stations
        ]
        named = with_new_names([sides.label(k) for k in sides.stations_at(1)], known)
        return {x: named[x.new - 1].name if x.new else x.old_label for x in self.places}

    @property
    def moved(self) -> list[str]:
        return [task for task in self.changes.moved if task in self.destination]

    @property
    def off_the_line(self) -> list[str]:
        """Today's tasks that the new plan has at no station, as an unfinished board may."""
        return [task for task in self.changes.moved if task not in self.destination]

    def counts(self) -> dict[str, int]:
        """Every kind of change. The last three count only if there are any."""
        counts = {
            "moved_tasks": len(self.moved),
            "new_tasks": len(self.destination.keys() - self.origin.keys()),
            "changed_feedings": sum(len(place.refed) for place in self.places),
            "new_operators": len(self.changes.new_operator),
            "closed_stations": sum(not place.new for place in self.places),
            "opened_stations": sum(not place.old for place in self.places),
            "restaffed_stations": sum(place.restaffed for place in self.places),
        }
        if reordered := sum(place.reordered for place in self.places):
            counts["reordered_stations"] = reordered
        if people := sum(not move.is_absent for move in self.transfers):
            counts["moved_people"] = people
        return counts | ({"off_the_line": len(off)} if (off := self.off_the_line) else {})


def work_order(line: Line, before: LinePlan, after: LinePlan) -> WorkOrder:
    after = identified(line, after, before)
    changed = changes(line, before, after)
    places = _places(before, after)
    origin = {task: place for place in places for task in place.before.tasks}
    destination = {task: place for place in places for task in place.after.tasks}
    for task in line.working_order:
        if origin.get(task) is not destination.get(task):
            if task in destination:
                destination[task].arriving.append(task)
            if task in origin:
                origin[task].leaving.append(task)
    for key in changed.feedings:
        if key[0] in destination:
            destination[key[0]].refed.append(key)
    for place in places:
        place.new_operator = place.old in changed.new_operator
    transfers = _transfers(line, places)
    for move in transfers:
        if move.start:
            move.start.going.append(move)
        if move.end:
            move.end.coming.append(move)
    return WorkOrder(changed, places, origin, destination, after, transfers)


def _transfers(line: Line, places: list[Place]) -> tuple[Transfer, ...]:
    """Where the table names nobody, today's plan has a stand-in, who does not count."""
    stated = {name for task in line.tasks if task.station for name in task.people}
    if not (stated and line.crew):
        return ()
    start = {x: place for place in places if place.old for x in place.before.people if x in stated}
    end = {name: place for place in places if place.new for name in place.after.people}
    guessed = {x: place for place in places for x in place.before.people if x not in stated}
    return tuple(
        Transfer(name, start.get(name), end.get(name), name in line.settings.absent)
        for name in end | start
        if start.get(name) is not end.get(name)
        if name in start or guessed.get(name) is not end[name]
    )


def _places(before: LinePlan, after: LinePlan) -> list[Place]:
    """Every station that has work today or in the plan, in line order."""
    kept = after.number_of
    closing = [k for k in range(len(before.stations), 0, -1) if k not in kept]
    pairs: list[tuple[int | None, int | None]] = []
    for number, station in enumerate(after.stations, 1):
        while station.today and closing and closing[-1] < station.today:
            pairs.append((closing.pop(), None))
        is_known = 0 < (station.today or 0) <= len(before.stations)
        pairs.append((station.today if is_known else None, number))
    pairs += [(today, None) for today in reversed(closing)]
    places = []
    for today, planned in pairs:
        was = before.stations[today - 1] if today else Station()
        becomes = after.stations[planned - 1] if planned else Station()
        if today and (was.tasks or was.name):
            name = before.called(today)
        else:
            name = becomes.name or f"new {after.called(planned or 0)}"
        if was.tasks or becomes.tasks:
            old, new = today if was.tasks else None, planned if becomes.tasks else None
            places.append(Place(name, old, new, was, becomes, after.sides))
    return places
