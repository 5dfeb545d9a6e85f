"""The edits of a named crew: who stands where, and who is absent."""

from dataclasses import replace

from kitline._board.keeping.drafts import Step
from kitline._board.opened import Opened
from kitline._board.targets import BARRED, FITS, FULL, Target
from reports.results.findings import LineFindings
from scenarios.errors import InputError
from scenarios.plan.people import shares_needed
from scenarios.plan.plans import LinePlan
from scenarios.words import named


def assign(board: Opened, line: str, person: str, station: int | None, instead_of: str) -> Step:
    """Puts a person at a station, or with None makes them spare.

    At a full station they change places with somebody.
    """
    plan = with_person(board, line, person).plan
    if station is None:
        return f"Take {person} off the line", board.draft.edited(_swapped(plan, person, ""))
    if not 1 <= station <= len(plan.stations) or not plan.stations[station - 1].tasks:
        raise InputError("A station needs a task before somebody can stand there.")
    own, label = plan.stations[station - 1], f"Put {person} at {plan.called(station)}"
    if person in own.people:
        return label, board.draft
    if instead_of in own.people or len(own.people) >= own.workers:
        other = instead_of if instead_of in own.people else own.people[-1]
        return f"{label}, in place of {other}", board.draft.edited(_swapped(plan, person, other))
    stations = list(_swapped(plan, person, "").stations)
    stations[station - 1] = replace(own, people=(*own.people, person))
    return label, board.draft.edited(replace(plan, stations=tuple(stations)))


def _swapped(plan: LinePlan, first: str, second: str) -> LinePlan:
    """The plan in which two people have changed places. A blank name is nobody."""
    other = {first: second, second: first}
    stations = (
        replace(own, people=tuple(filter(None, (other.get(name, name) for name in own.people))))
        for own in plan.stations
    )
    return replace(plan, stations=tuple(stations))


def with_person(board: Opened, line: str, person: str) -> LineFindings:
    found = board.found(line)
    if person not in found.line.personal.of:
        raise InputError(f"The crew has no {person}.")
    return found


def places_for(found: LineFindings, person: str) -> list[Target]:
    """How the person would do at each station that has work."""
    line, plan = found.line, found.plan
    needed = shares_needed(line, plan, person)
    targets = []
    for number, station in enumerate(plan.stations, 1):
        if unable := [task for task in station.tasks if not line.personal.work(person, task)]:
            targets.append(Target(number, BARRED, [f"{person} cannot do {named('task', unable)}"]))
        elif station.tasks:
            share, fits = needed[number - 1]
            reason = f"{person} would need {share:.0%} of the time there"
            targets.append(Target(number, FITS if fits else FULL, [reason]))
    return targets
