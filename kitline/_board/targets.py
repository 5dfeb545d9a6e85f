"""Which stations can take a task, and with sides at which turns. The checker judges each move."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import NamedTuple

from kitline._board import plans
from kitline._board.turns import Position
from reports.results.findings import LineFindings
from scenarios.line.limits import LINE
from scenarios.plan.checker import Violation, check
from scenarios.plan.people import with_people
from scenarios.plan.plans import LinePlan, PartKey, Station
from scenarios.plan.side_rules import LATE, WAIT_RULES

FITS, FULL, BARRED = "fits", "full", "barred"
_OF_THE_WHOLE_PLAN = ("assignment", "one_operator_per_kit")
_SETTLED_NEARBY = ("assignment", "precedence", "side", "allowed_stations", "few_kinds")


class Target(NamedTuple):
    station: int
    verdict: str
    reasons: list[str]


class Turn(NamedTuple):
    target: Target
    position: Position  # as it would then be


def targets(found: LineFindings, task: str, kitted: Collection[PartKey]) -> list[Target]:
    """Every other station, and a new one at the end. With sides, each at its best turn."""
    moves = _Moves(found, task, kitted)
    numbers = range(1, plans.last_target(found.line, found.plan) + 1)
    return [moves.to(number) for number in numbers if number != moves.present]


def turns_at(
    found: LineFindings, task: str, kitted: Collection[PartKey], station: int
) -> tuple[list[Turn], int]:
    """Every turn that the task could have at a station, and the one that it gets unasked."""
    moves = _Moves(found, task, kitted)
    after, faults = (found.plan, []) if station == moves.present else moves.tried(station)
    position, known = Position.around(found.line, after, station), moves.faults_now(station)
    turns = []
    for turn in range(1, len(after.stations[station - 1].tasks) + 1):
        then = position.with_turn(task, turn)
        both = {fault.message: fault for fault in [*faults, *_of_order(then, task, known)]}
        turns.append(Turn(moves.target(station, after, both.values()), then))
    return turns, position.best_turn(task)


class _Moves:
    """The moves of one task."""

    def __init__(self, found: LineFindings, task: str, kitted: Collection[PartKey]) -> None:
        self.found, self.task, self.kitted = found, task, kitted
        self.present = found.plan.station_of.get(task)
        # Moving something else away would mend these.
        self.of_room = {LATE, *(limit.rule for limit in found.line.limits if limit.scope != LINE)}
        new_position = (Station(side=side) for side in found.line.sides.names)
        self.others = (*_excerpt(found.plan, _bound_to(found, task) - {task}), *new_position)
        self.known = Counter(map(_kind, found.violations))

    def to(self, number: int) -> Target:
        after, faults = self.tried(number)
        if self.found.line.sides and not faults:
            faults = self._at_best_turn(after, number)
        return self.target(number, after, faults)

    def tried(self, number: int) -> tuple[LinePlan, list[Violation]]:
        """The plan after the move, and what that breaks whatever the order of work."""
        line, plan, task = self.found.line, self.found.plan, self.task
        stations = plans.stations_after_move(line, plan, task, number, self.kitted)
        after = replace(plan, stations=stations)
        if not after.stations[number - 1].people:
            after = with_people(line, after)
        # Most moves fail on the station itself, which is much quicker to check than the line.
        stations = (*self.others[: number - 1], after.stations[number - 1], *self.others[number:])
        nearby = self._check(LinePlan(plan.name, stations), _OF_THE_WHOLE_PLAN)
        if faults := _caused(nearby, task, number):
            return after, faults
        whole = self._check(after := plans.staffed(line, after), _SETTLED_NEARBY)
        new = Counter(map(_kind, whole)) - self.known
        return after, _caused(whole, task, number) or [v for v in whole if _kind(v) in new]

    def _check(self, plan: LinePlan, skipping: Collection[str]) -> list[Violation]:
        workers = replace(self.found, plan=plan).workers
        return check(self.found.line, plan, workers, (*skipping, *WAIT_RULES))

    def _at_best_turn(self, after: LinePlan, number: int) -> list[Violation]:
        position, known = Position.around(self.found.line, after, number), self.faults_now(number)
        failed = []
        for _, then in position.possible_turns(self.task):
            if not _of_order(then, self.task, known):
                return []
            failed.append(then)
        return _of_order(min(failed, key=lambda then: then.badness), self.task, known)

    def faults_now(self, number: int) -> Counter[tuple[object, ...]]:
        """The faults of order that this station's position has before the move."""
        line, plan = self.found.line, self.found.plan
        numbers = line.sides.around(number)
        if not any(k in numbers for fault in self.found.violations for k in fault.stations):
            return Counter()
        return Counter(map(_kind, Position.around(line, plan, number).faults))

    def target(self, number: int, after: LinePlan, faults: Iterable[Violation]) -> Target:
        faults = sorted(faults, key=lambda fault: fault.rule in self.of_room)
        verdict = FITS if not faults else FULL if faults[0].rule in self.of_room else BARRED
        hires = len(after.supermarket) > len(self.found.plan.supermarket)
        price = ["its kit needs one more operator"] if hires else []
        return Target(number, verdict, [fault.message for fault in faults[:3]] or price)


def _of_order(then: Position, task: str, known: Counter[tuple[object, ...]]) -> list[Violation]:
    """The position's faults that are new, name the task, or make its station late."""
    new, own = Counter(map(_kind, then.faults)) - known, (then.plan.station_of[task],)
    return [
        v
        for v in then.faults
        if _kind(v) in new or task in v.tasks or (v.rule, v.stations) == (LATE, own)
    ]


def _bound_to(found: LineFindings, task: str) -> set[str]:
    own = found.line.task[task]
    return {
        other.id
        for other in found.line.tasks
        if other.id in own.predecessors
        or task in other.predecessors
        or (own.together and other.together == own.together)
    }


def _excerpt(plan: LinePlan, tasks: set[str]) -> tuple[Station, ...]:
    """The plan's stations with only these tasks."""
    return tuple(
        Station(tuple(x for x in own.tasks if x in tasks), (), 1, own.name, own.today, (), own.side)
        for own in plan.stations
    )


def _caused(violations: Iterable[Violation], task: str, number: int) -> list[Violation]:
    """The violations that name the task, or this station as a whole."""
    return [
        v
        for v in violations
        if (task in v.tasks and v.rule != "feeding") or (v.stations == (number,) and not v.tasks)
    ]


def _kind(violation: Violation) -> tuple[object, ...]:
    """Identifies a violation by its rule and its place, whatever its figures."""
    if violation.rule in ("assignment", "feeding"):
        return (violation.rule,)
    if violation.rule == LATE:  # whoever is waited for
        return violation.rule, violation.stations
    return violation.rule, violation.stations, violation.tasks
