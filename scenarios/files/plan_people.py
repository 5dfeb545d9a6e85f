"""Finds the people of a plan from a file among those of the line."""

from collections.abc import Sequence
from dataclasses import replace

from scenarios.errors import InputError
from scenarios.files.crews import Names
from scenarios.line.lines import Line
from scenarios.line.tasks import Task
from scenarios.plan.plans import LinePlan
from scenarios.reading.cells import is_nothing


def with_known_people(line: Line, plan: LinePlan, places: Sequence[str]) -> LinePlan:
    """The plan with its names as the crew spells them. Without a crew, they are dropped."""
    names = Names(line.crew)
    stations = (
        replace(station, people=_found(names, station.people, place) if line.crew else ())
        for station, place in zip(plan.stations, places)
    )
    return replace(plan, stations=tuple(stations))


def with_person(line: Line, task: Task, place: str) -> Task:
    """The task with its people of today.

    If its table was read without the crew, the column `person` is among the extras.
    """
    if not line.crew:
        return task
    extras = [str(x) for name, x in task.extras if name.lower() == "person" and not is_nothing(x)]
    return replace(task, people=_found(Names(line.crew), task.people or extras, place))


def staffed(line: Line, plan: LinePlan) -> LinePlan:
    """The plan with a person at each place for which the file names nobody."""
    if not line.crew:
        return plan
    from scenarios.plan.people import with_people  # it loads numpy

    return with_people(line, plan)


def _found(names: Names, cells: Sequence[str], place: str) -> tuple[str, ...]:
    try:
        return names.in_cells(cells)
    except ValueError as error:
        raise InputError(f"{place}{error}") from None
