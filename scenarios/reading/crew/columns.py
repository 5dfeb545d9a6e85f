"""What a task table says about people: `skill`, `person`, and own times as in `time@Ann`."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

from scenarios.errors import InputError
from scenarios.line.columns import BY_SKILL
from scenarios.line.crew import MOST_PEOPLE
from scenarios.line.tasks import Task
from scenarios.numbers import at_resolution
from scenarios.reading.cells import is_nothing
from scenarios.reading.columns.headers import own_time_header, plain_words
from scenarios.reading.columns.layout import Layout
from scenarios.reading.crew.layout import key_of
from scenarios.reading.crew.matrix import too_many
from scenarios.reading.rows.records import Records

_HEADERS = {
    "skill": ("skill", "required skill", "skill required", "skill needed", "qualification"),
    "person": ("person", "people", "worker name", "operator name", "employee", "worker", "who"),
}
_CANNOT = ("inf", "infinity", "∞", "no", "cannot")


def find_crew_columns(layout: Layout, chosen: Mapping[str, str], has_crew: bool | None) -> None:
    """Finds the columns of own times, and then `skill` and `person` if there is a crew.

    Own times alone make a crew, unless `has_crew` is False.
    """
    seen = set()
    for column, header in enumerate(layout.headers if has_crew is not False else ()):
        if (own := own_time_header(header.text)) and column not in layout.used:
            if key_of(own[1]) in seen:
                place = layout.sheet.place(layout.header_row)
                raise InputError(f"{place}two columns have the times of {own[1]}.")
            seen.add(key_of(own[1]))
            layout.by_person[own[1]] = column
    if len(seen) > MOST_PEOPLE:
        raise too_many(layout.sheet, len(seen))
    for role, names in _HEADERS.items() if has_crew or seen else ():
        said = {" ".join(plain_words(layout.headers[c].text)): c for c in layout.free("")}
        columns = [said[name] for name in names if name in said]
        if role == "person":  # under the other words, numbers are head counts
            columns = [c for c in columns if c == said.get(role) or not layout.share_of_amounts(c)]
        if columns and role not in chosen:
            layout.columns[role] = columns[0]


def with_own_times(reader: Records, row: int, task: Task) -> Task:
    """Where the table has no standard times, the quickest person's stands in."""
    own = dict(_own_times(reader, row, task.frequency))
    task = replace(task, own_times=tuple(own.items()))
    if not reader.layout.has_only_own_times:
        return task
    times = [time for time in own.values() if time is not None]
    if not times and not any(fault.row == row for fault in reader.faults):
        reader.fault(row, "time", f"task {task.id} has no time for anybody")
    return replace(task, time=min(times, default=task.time))


def _own_times(
    reader: Records, row: int, frequency: Fraction
) -> Iterator[tuple[str, Fraction | None]]:
    for name, column in reader.layout.by_person.items():
        cell = reader.layout.sheet.cell(row, column)
        if is_nothing(cell) or str(cell).casefold() in _CANNOT:
            yield name, None
        elif str(cell).casefold() != BY_SKILL:
            try:
                yield name, at_resolution(reader.amounts.read(row, "time", column) * frequency)
            except ValueError as error:
                reader.fault(row, "time", f"{reader.subject(row)}: {error}", column)
