"""What is carried in a rebalancing: containers, the parts of kits, racks and machines."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

from reports.results.work_order import Place, WorkOrder
from scenarios.line.lines import Line
from scenarios.line.parts import Part
from scenarios.plan.plans import Station


class PartMove(NamedTuple):
    """A new task's part has no `start`. That of a task off the line has no `end`."""

    task: str
    part: Part
    start: Place | None
    end: Place | None
    was_kitted: bool
    is_kitted: bool


class EquipmentMove(NamedTuple):
    """Without a `start` it must be found, and without an `end` it is no longer needed."""

    kind: str
    pieces: int
    start: Place | None
    end: Place | None


def part_moves(line: Line, order: WorkOrder) -> Iterator[PartMove]:
    """The parts that change their station or their feeding, in working order."""
    for task in line.working_order:
        start, end = order.origin.get(task), order.destination.get(task)
        for part in line.task[task].parts:
            was_kitted = start is not None and (task, part.id) in start.before.kitted
            is_kitted = end is not None and (task, part.id) in end.after.kitted
            if start is not end or was_kitted != is_kitted:
                yield PartMove(task, part, start, end, was_kitted, is_kitted)


def machines_of(line: Line, station: Station) -> Counter[str]:
    """The station's machines by kind: one of each kind for each of its workers."""
    kinds = (line.task[task].machine for task in station.tasks if task in line.task)
    return Counter({kind: station.workers for kind in kinds if kind})


def machine_moves(line: Line, order: WorkOrder) -> list[EquipmentMove]:
    followed = [(line.task[task].machine, task) for task in order.moved]
    return _equipment_moves(order, lambda station: machines_of(line, station), followed)


def rack_moves(order: WorkOrder) -> list[EquipmentMove]:
    followed = [("rack", task) for task in order.moved]
    return _equipment_moves(order, lambda own: Counter(["rack"] if own.kitted else []), followed)


def _equipment_moves(
    order: WorkOrder, held: Callable[[Station], Counter[str]], followed: list[tuple[str, str]]
) -> list[EquipmentMove]:
    """What one place sets free goes to another that needs it: with a task, else in line order.

    `followed` are pairs of a kind and a moved task.
    """
    spare = {place: held(place.before) - held(place.after) for place in order.places}
    needed = {place: held(place.after) - held(place.before) for place in order.places}
    ways = [(kind, order.origin[task], order.destination[task]) for kind, task in followed]
    wanted = [(kind, end) for end, kinds in needed.items() for kind in kinds]
    ways += [(kind, start, end) for kind, end in wanted for start in spare if spare[start][kind]]
    moves = []
    for kind, start, end in ways:
        if pieces := min(spare[start][kind], needed[end][kind]):
            spare[start][kind] -= pieces
            needed[end][kind] -= pieces
            moves.append(EquipmentMove(kind, pieces, start, end))
    for place in order.places:
        moves += [EquipmentMove(kind, n, place, None) for kind, n in spare[place].items() if n]
        moves += [EquipmentMove(kind, n, None, place) for kind, n in needed[place].items() if n]
    return moves
