"""Stations as places: which of today's stations each station of a plan is, and what it is called.

A plan gets its identities once, when it is made or loaded. Every later edit carries them along.
On a line with sides, the stations of a position are matched, inserted and closed together.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain, count

from scenarios.line.lines import Line
from scenarios.line.sides import Sides
from scenarios.plan.plans import NEW, LinePlan, Station, on_sides


def with_identities(line: Line, plan: LinePlan, today_of: Mapping[int, int]) -> LinePlan:
    """`today_of` gives today's number for the stations of the plan. All others are new."""
    names = line.station_names
    stations = []
    for number, station in enumerate(plan.stations, 1):
        today = today_of.get(number, NEW)
        name = names[today - 1] if 0 < today <= len(names) else ""
        stations.append(replace(station, today=today, name=name))
    return replace(plan, stations=with_new_names(names, stations))


def in_order_of_names(line: Line, plan: LinePlan) -> LinePlan:
    """The plan whose first station is the line's first, and so on."""
    known = len(line.station_names) or len(plan.stations)
    return with_identities(line, plan, {number: number for number in range(1, known + 1)})


def identified(line: Line, plan: LinePlan, today: LinePlan | None = None) -> LinePlan:
    """A plan that has no identities gets those that move the fewest tasks. Any other is kept."""
    if plan.has_identities:
        return plan
    old = today.station_of if today else {t.id: t.station for t in line.tasks if t.station}
    if not old:
        return in_order_of_names(line, plan) if line.station_names else plan
    sides = line.sides
    known = sides.position_of(len(line.station_names) or max(old.values()))
    if line.settings.keep_stations and len(plan.positions) == known:
        return in_order_of_names(line, plan)
    if line.station_names:
        used = (own for own in plan.positions if any(plan.stations[k - 1].tasks for k in own))
        plan = on_stations(plan, [number for own in used for number in own])
    new = plan.station_of
    pairs = {task: (old[task], new[task]) for task in line.task if task in old and task in new}
    fixed = [pair for task, pair in pairs.items() if line.task[task].fixed]
    tied = (task for task in line.tasks if task.allowed_names and task.id in new)
    for task in tied:
        if len({sides.position_of(place) for place in task.allowed_stations}) == 1:
            fixed += [(place, new[task.id]) for place in task.allowed_stations]
    match = match_positions(sides, pairs.values(), fixed)
    places = range(1, known + 1) if line.station_names else _positions(sides, old.values())
    match = _reusing(match, places, _positions(sides, new.values()))
    today_of = {number: was for was, number in at_stations(sides, match).items()}
    return with_identities(line, plan, today_of)


def match_positions(
    sides: Sides, places: Iterable[tuple[int, int]], fixed: Iterable[tuple[int, int]]
) -> dict[int, int]:
    """Like `match_stations`, but the result is the new number of each old position."""
    return match_stations(_at_positions(sides, places), _at_positions(sides, fixed))


def at_stations(sides: Sides, positions: Mapping[int, int]) -> dict[int, int]:
    """A match of positions as one of their stations."""
    pairs = (zip(sides.stations_at(old), sides.stations_at(new)) for old, new in positions.items())
    return dict(chain.from_iterable(pairs))


def _positions(sides: Sides, stations: Iterable[int]) -> list[int]:
    return sorted(set(map(sides.position_of, stations)))


def _at_positions(sides: Sides, pairs: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    """The old and the new position of each task that keeps its side."""
    if not sides:
        return list(pairs)
    return [
        (sides.position_of(old), sides.position_of(new))
        for old, new in pairs
        if sides.side_of(old) == sides.side_of(new)
    ]


def without_identities(plan: LinePlan) -> LinePlan:
    return replace(plan, stations=tuple(replace(s, name="", today=None) for s in plan.stations))


def on_stations(plan: LinePlan, numbers: Sequence[int]) -> LinePlan:
    """The plan that has the stations with these numbers, and an empty one for each 0."""
    new = {old: number for number, old in enumerate(numbers, 1)}
    stations = (plan.stations[old - 1] if old else Station() for old in numbers)
    return replace(
        plan,
        stations=on_sides(plan.sides, stations),
        supermarket=tuple(tuple(new.get(k, k) for k in served) for served in plan.supermarket),
    )


def _reusing(match: dict[int, int], old: Sequence[int], new: Sequence[int]) -> dict[int, int]:
    """Also matches each station that would close with one that would open in the same gap."""
    reused = dict(match)
    last_old = last_new = 0
    ends = max(old, default=0) + 1, max(new, default=0) + 1
    for next_old, next_new in [*match.items(), ends]:
        if next_old > last_old + 1 and next_new > last_new + 1:
            closing = (number for number in old if last_old < number < next_old)
            opening = (number for number in new if last_new < number < next_new)
            reused.update(zip(closing, opening))
        last_old, last_new = next_old, next_new
    return reused


def with_station(line: Line, plan: LinePlan, number: int) -> LinePlan:
    """Inserts an empty station that gets this number. The later ones keep their identities.

    With sides, it inserts the whole position that this number belongs to.
    """
    added = line.sides.around(number)
    before, after = plan.stations[: added[0] - 1], plan.stations[added[0] - 1 :]
    stations = on_sides(line.sides, (*before, *(Station(today=NEW) for _ in added), *after))
    served = tuple(
        tuple(k + len(added) if k >= added[0] else k for k in own) for own in plan.supermarket
    )
    return replace(plan, stations=with_new_names(line.station_names, stations), supermarket=served)


def traced_back(line: Line, start: LinePlan, plan: LinePlan) -> LinePlan:
    """`plan` was made with `start` in the role of today. It gets the line's own identities."""
    by_name = {name: number for number, name in enumerate(line.station_names, 1)}
    stations = []
    for station in plan.stations:
        if by_name:
            today = by_name.get(station.name)
        else:
            is_known = 0 < (station.today or 0) <= len(start.stations)
            today = start.stations[(station.today or 0) - 1].today if is_known else NEW
        name = station.name if station.today else ""
        stations.append(replace(station, today=(today or NEW) if station.today else NEW, name=name))
    return replace(plan, stations=with_new_names(line.station_names, stations))


def with_new_names(names: Sequence[str], stations: Sequence[Station]) -> tuple[Station, ...]:
    """On a line with `names`, each station that has no name is called after the one before it.

    With sides, that is the one before it on its own side.

    >>> stations = [Station(), Station(name="WP70", today=1), Station(), Station()]
    >>> [station.name for station in with_new_names(["WP70"], stations)]
    ['new before WP70', 'WP70', 'new after WP70', 'new after WP70 (2)']
    """
    if not names:
        return tuple(stations)
    taken = {*names, *(station.name for station in stations)}
    sides = list(dict.fromkeys(station.side for station in stations))
    first = {station.side: station.name for station in reversed(stations) if station.today}
    where = {side: f"new before {first.get(side, name)}" for side, name in zip(sides, names)}
    named = []
    for station in stations:
        if station.today:
            where[station.side] = f"new after {station.name}"
        elif not station.name:
            own = where[station.side]
            choices = (own if n == 1 else f"{own} ({n})" for n in count(1))
            name = next(choice for choice in choices if choice not in taken)
            station = replace(station, name=name, today=NEW)
            taken.add(name)
        named.append(station)
    return tuple(named)


def match_stations(
    places: Iterable[tuple[int, int]], fixed: Iterable[tuple[int, int]] = ()
) -> dict[int, int]:
    """From each task's old and new station, the order-keeping match that keeps the most tasks.

    The places of `fixed` tasks come before all others.
    It is a heaviest rising chain, found with a Fenwick tree over the new stations.

    >>> match_stations([(1, 1), (1, 1), (2, 2), (3, 2), (3, 2), (4, 3)])
    {1: 1, 3: 2, 4: 3}
    """
    tasks = Counter(places)
    tasks.update(dict.fromkeys(fixed, tasks.total()))
    size = max((new for _, new in tasks), default=0) + 1
    Chain = tuple[int, int, int]  # the tasks kept, minus the renumbered stations, the last link
    tree: list[Chain] = [(0, 0, -1)] * size
    links: list[tuple[int, int, int]] = []  # old, new, the link before

    def best_before(new: int) -> Chain:
        best, index = (0, 0, -1), new - 1
        while index > 0:
            best, index = max(best, tree[index]), index & index - 1
        return best

    for old, new in sorted(tasks, key=lambda pair: (pair[0], -pair[1])):
        kept, steady, link = best_before(new)
        links.append((old, new, link))
        chain, index = (kept + tasks[old, new], steady - (old != new), len(links) - 1), new
        while index < size:
            tree[index], index = max(tree[index], chain), index + (index & -index)
    match, link = [], best_before(size)[2]
    while link >= 0:
        old, new, link = links[link]
        match.append((old, new))
    return dict(reversed(match))
