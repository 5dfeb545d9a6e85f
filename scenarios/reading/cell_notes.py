"""Warnings about cells that read, but may not mean what they are read as."""

from collections.abc import Iterator

from scenarios.line.columns import NUMBER_COLUMNS, TIME_COLUMNS
from scenarios.line.tasks import Task
from scenarios.reading.cells import ClockHours, ElapsedHours, duration_of, has_hours, is_nothing
from scenarios.reading.rows.records import Records
from scenarios.words import named

_UNKNOWN = ("n/a", "n.a.", "na", "nan", "null")


def doubtful_cells(reader: Records) -> Iterator[str]:
    """Numbers that are marked as unknown, and durations that may be 60 times too long."""
    layout, sheet, in_hours = reader.layout, reader.layout.sheet, []
    roles = {column: role for role, column in layout.columns.items()}
    roles |= {column: role for (role, _), column in layout.by_model.items()}
    roles |= dict.fromkeys(layout.readings, "time")
    for column in (
        column for column, role in roles.items() if role in (*NUMBER_COLUMNS, "quantity")
    ):
        header = layout.headers[column].text
        distinct = sheet.distinct(reader.rows, column) - {""}
        if marks := [x for x in distinct if isinstance(x, str) and x.lower() in _UNKNOWN]:
            rows = [sheet.number(row) for row in reader.rows if sheet.cell(row, column) in marks]
            yield (
                f"column '{header}' has '{min(marks)}' in {named('row', rows)}, which is read as "
                "a blank. If the number is only unknown, enter an estimate."
            )
        if roles[column] in TIME_COLUMNS and _may_be_seconds(distinct):
            in_hours.append(repr(header))
    if in_hours and not reader.amounts.hours_are_minutes:
        yield (
            f"the durations in {named('column', in_hours)} are formatted h:mm or are whole "
            "minutes. A spreadsheet takes a typed 0:45 for 45 minutes; if it means 45 seconds, "
            "add --duration-format m:ss."
        )


def _may_be_seconds(cells: set[object]) -> bool:
    if any(isinstance(cell, ClockHours | ElapsedHours) for cell in cells):
        return True
    if len(cells) < 2 or not all(map(has_hours, cells)):
        return False
    return all(own and own[0] % 60 == 0 for own in map(duration_of, cells))


def gaps(tasks: list[Task]) -> Iterator[str]:
    """Blanks that count as zero or rule something out, beside cells that are filled."""

    def lacking(column: str, among: list[Task]) -> list[str]:
        blank = (task for task in among if getattr(task, column) is None)
        return [task.id for task in blank if task.largest(column) is None]

    kittable = [task for task in tasks if task.has_kit_data]
    for column in ("kit_pick_time", "supermarket_time"):
        if ids := lacking(column, kittable):
            yield f"{column} is blank beside kit data in {named('task', ids)}; it counts as 0."
    contained = [task for task in tasks if task.container_pick_time or task.container_area]
    for column, among in (("container_area", contained), ("bin_area", kittable)):
        if 0 < len(ids := lacking(column, among)) < len(among):
            yield f"{column} is blank for the part of {named('task', ids)}; it counts as 0."
    if ids := [t.id for t in kittable if not t.has_container_data and not t.allowed_feeding]:
        yield f"there is no container data for {named('task', ids)}, so only a kit can feed that."
    if ids := [t.id for t in tasks if not t.has_kit_data and (t.bin_area or t.kit_pick_energy)]:
        yield f"there are no kit times for {named('task', ids)}, so that cannot be kitted."


def blank_pick_times(parts: Records) -> Iterator[str]:
    """A list without picks, or a part that lacks a pick time beside that feeding's other data."""
    layout = parts.layout
    roles = {*layout.columns, *(role for role, _ in layout.by_model)}
    if not roles & {"container_pick_time", "kit_pick_time", "container_area", "supermarket_time"}:
        source = " from the packaging" if "packaging" in roles else ""
        yield (
            "it has no picking times and no areas, so its parts take no time and no floor. "
            f"To estimate them{source}, add --estimate-picks."
        )
    for role, other in (
        ("container_pick_time", "container_area"),
        ("kit_pick_time", "supermarket_time"),
    ):
        if role not in layout.columns or any(own == role for own, _ in layout.by_model):
            continue
        fed = [row for row in parts.rows if not is_nothing(layout.cell(row, other))]
        blank = [layout.sheet.number(row) for row in fed if layout.cell(row, role) == ""]
        if 0 < len(blank) < len(fed):
            yield f"{role} is blank beside {other} in {named('row', blank)}; it counts as 0."
