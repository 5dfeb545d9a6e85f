"""Every plan of a small line with sides, straight from the rules. It imports nothing of Kitline's.

A row's `side` lists its sides. Stations are numbered by position, and then by side.
"""

from functools import cache
from itertools import combinations, permutations, product

from tests.brute_force import INFINITY, Line, kitted_today, parts_of


class _SidedLine(Line):
    """A station's `who` is its tasks, its kitted parts, its floor and its number."""

    def __init__(self, rows, settings, waits):
        super().__init__(rows, settings, energy_rule=True, whole_kits=True, clip=False)
        self.sides, self.waits, self.keeps_who = settings["sides"], waits, True
        self.positions_from, self.can_be_ordered = map(
            cache, (self.positions_from, self.can_be_ordered)
        )

    def position_of(self, number):
        return (number - 1) // len(self.sides) + 1

    def number(self, position, side):
        return (position - 1) * len(self.sides) + side + 1

    def duration(self, task, kitted, model):
        row = self.rows[task]
        time = self.amounts(row, None, "time").get(model, 0)
        for n, part in enumerate(parts_of(row)):
            column = "kit_pick_time" if (task, n) in kitted else "container_pick_time"
            time += self.amounts(row, part, column).get(model, 0)
        return time

    def ends_in_time(self, orders, kitted, model):
        """Plays a position: whoever can begin their next task does so."""
        here = {task for order in orders for task in order}
        queues, free, end = [list(order) for order in orders], [0] * len(orders), {}
        for _, (side, queue) in product(here, enumerate(queues)):
            awaited = [t for t in self.rows[queue[0]]["after"] if t in here] if queue else []
            if queue and all(task in end for task in awaited):
                task, start = queue.pop(0), max([free[side], *(end[t] for t in awaited)])
                end[task] = free[side] = start + self.duration(task, kitted, model)
        return len(end) == len(here) and max(free) <= self.cycle + self.get("drift", 0)

    def can_be_ordered(self, loads, kitted):
        return any(
            all(self.ends_in_time(orders, kitted, model) for model in self.shares)
            for orders in product(*map(permutations, loads))
        )

    def ways(self, tasks, present, position, side):
        """Each way to feed one station. An empty side has one way: None."""
        number = self.number(position, side)
        if not tasks:
            return [None]
        on_side = all(self.sides[side] in self.rows[t].get("side", self.sides) for t in tasks)
        if not (on_side and self.may_share(tasks, present, number)):
            return []
        if number > self.get("max_stations", INFINITY):
            return []
        room = max(self.areas) if self.by_place else self.area(number)
        fitting = (station for floor, station in self.stations(tasks) if floor <= room)
        return [station._replace(who=(*station.who, number)) for station in fitting]

    def positions_from(self, done, position):
        """Each way to finish the line: its stations, and how many positions they take."""
        left = [task for task in range(len(self.rows)) if task not in done]
        if not left:
            return {((), 0)}
        if position > self.get("max_positions", INFINITY):
            return set()
        found, sides = set(), range(len(self.sides))
        last_special = max(max(self.rows[t].get("allowed_stations", [0])) for t in left)
        if not self.by_place and position <= self.position_of(max(last_special, len(self.areas))):
            found |= self.positions_from(done, position + 1)
        for choice in product([None, *sides], repeat=len(left)):
            loads = tuple(tuple(t for t, own in zip(left, choice) if own == s) for s in sides)
            if (present := done.union(*loads)) == done:
                continue
            for ways in product(*(self.ways(loads[s], present, position, s) for s in sides)):
                stations = [station for station in ways if station]
                kitted = frozenset().union(*(station.who[1] for station in stations))
                if self.waits and not self.can_be_ordered(loads, kitted):
                    continue
                for rest, count in self.positions_from(present, position + 1):
                    found.add((self.in_order(stations, rest), count + 1))
        return found

    def in_order(self, stations, rest):
        """Only a rebalancing needs to know which station is which."""
        if self.rebalances:
            return (*stations, *rest)
        return tuple(sorted([*(station._replace(who=()) for station in stations), *rest]))

    def changes(self, stations):
        """The moves under every way to take the positions for today's, and the changed feedings."""
        if not self.rebalances:
            return 0, 0
        rows = self.rows
        new = sorted({self.position_of(station.who[3]) for station in stations})
        last = len(self.get("station_names", ())) or self.position_of(
            max(row.get("station", 0) for row in rows)
        )
        fewest = INFINITY
        for size in [len(new)] if self.get("keep_stations") else range(len(new) + 1):
            for pair in product(combinations(new, size), combinations(range(1, last + 1), size)):
                fewest = min(fewest, self.moves(stations, dict(zip(*pair))))
        kitted = {key for own in stations for key in own.who[1] if "station" in rows[key[0]]}
        return fewest, len(kitted ^ kitted_today(rows))

    def moves(self, stations, old_position):
        moves = 0
        for tasks, _, floor, number in (station.who for station in stations):
            old, here = old_position.get(self.position_of(number)), [self.rows[t] for t in tasks]
            place = self.number(old, (number - 1) % len(self.sides)) if old else INFINITY
            moved = [row for row in here if row.get("station", place) != place]
            if any(row.get("fixed") for row in moved):
                return INFINITY
            if self.by_place and not self.suits(place, here, floor):
                return INFINITY
            moves += len(moved)
        return moves

    def suits(self, place, here, floor):
        """The names of a line are those of whole positions. A numbered one has today's stations."""
        exists = "station_names" in self.settings or any(
            row.get("station") == place for row in self.rows
        )
        in_reach = place <= self.get("max_stations", place) and self.position_of(place) <= self.get(
            "max_positions", place
        )
        return (
            (not self.get("keep_stations") or (exists and in_reach))
            and floor <= self.area(place)
            and all(place in row.get("allowed_stations", [place]) for row in here)
        )


def all_plans(rows, settings, *, waits=True):
    """Without `waits`, a task need not wait for a colleague's. That tells whether waits bind."""
    line = _SidedLine(rows, settings, waits)
    return {
        plan._replace(positions=positions)
        for stations, positions in line.positions_from(frozenset(), 1)
        for plan in line.plans(stations)
    }
