"""What the planner is given for a re-plan: today's line, with whatever is pinned on the board.

So the changes that it saves are those of the work order, however often the board was re-planned.
"""

from dataclasses import replace

from kitline._board import plans
from kitline._board.keeping.drafts import Pins
from reports.results.findings import LineFindings
from scenarios.line.lines import Line
from scenarios.plan.plans import LinePlan, PartKey, Station, arrange
from scenarios.plan.table_plan import table_plan


class Start:
    """`plan` has every station of today and of the board. `number` maps the board's to them."""

    def __init__(self, found: LineFindings, pins: Pins, kitted: set[PartKey]) -> None:
        self.board, today = found.plan, found.before
        if today is None:
            self.plan = found.plan
            self.number = {k: k for k in range(1, len(found.plan.stations) + 1)}
            return
        places, self.number = _all_places(today, found.plan)
        of_today = {place.today: k for k, place in enumerate(places, 1) if place.today}
        was = today.station_of
        station_of = {
            task: self.number[k] if task in pins.tasks or task not in was else of_today[was[task]]
            for task, k in found.plan.station_of.items()
        }
        station_of = station_of or {task: of_today[k] for task, k in was.items()}  # an empty board
        held = set(pins.parts)
        in_kits = {key for key in kitted if key in held or key[0] not in was} | (
            today.kitted - held
        )
        served = [[of_today[k] for k in own] for own in today.supermarket]
        order = self._order_of_work(today, station_of) if found.line.sides else []
        self.plan = _arranged(found.line, places, station_of, in_kits, served, order)

    def _order_of_work(self, today: LinePlan, station_of: dict[str, int]) -> list[str]:
        """A position that is as on the board has the board's order, and any other today's."""
        on_board = {task: self.number[k] for task, k in self.board.station_of.items()}
        position_of = today.sides.position_of
        differing = {
            position_of(number)
            for task, here in on_board.items()
            if here != station_of[task]
            for number in (here, station_of[task])
        }
        kept = (task for task, here in on_board.items() if position_of(here) not in differing)
        return list(dict.fromkeys([*kept, *today.station_of, *on_board]))

    def changed_by(self, result: LinePlan) -> list[str]:
        """The tasks whose station or feeding on the board the `result` of this start changes."""
        # With sides, a named position where nobody works gets no number of today.
        by_name = bool(result.sides) and result.has_names
        was = {
            task: self.board.stations[k - 1].name if by_name else self.number[k]
            for task, k in self.board.station_of.items()
        }
        refed = {task for task, _ in self.board.kitted ^ result.kitted}
        return [
            task
            for station in result.stations
            for task in station.tasks
            if was.get(task) != (station.name if by_name else station.today) or task in refed
        ]


def only_staying(line: Line) -> LinePlan:
    """Today's stations, empty but for the tasks that the table says stay."""
    today = table_plan(line, line.tasks)
    stations = (
        replace(
            station,
            tasks=tuple(task for task in station.tasks if line.task[task].fixed),
            kitted=tuple(key for key in station.kitted if line.task[key[0]].fixed),
        )
        for station in today.stations
    )
    return plans.staffed(line, replace(today, stations=tuple(stations)))


def _all_places(today: LinePlan, board: LinePlan) -> tuple[list[Station], dict[int, int]]:
    """Today's stations with the board's inserted ones, and where each station of the board is."""
    places: list[Station] = []
    number, taken = {}, 0
    for k, station in enumerate(board.stations, 1):
        if taken < (station.today or 0) <= len(today.stations):
            places += today.stations[taken : station.today]
            taken = station.today or 0
        else:
            places.append(station)
        number[k] = len(places)
    return [*places, *today.stations[taken:]], number


def _arranged(
    line: Line,
    places: list[Station],
    station_of: dict[str, int],
    kitted: set[PartKey],
    served: list[list[int]],
    order: list[str],
) -> LinePlan:
    plan = arrange(line, station_of, kitted, served, length=len(places), order=order)
    stations = (
        replace(place, tasks=own.tasks, kitted=own.kitted)
        for place, own in zip(places, plan.stations)
    )
    return plans.staffed(line, replace(plan, stations=tuple(stations)))
