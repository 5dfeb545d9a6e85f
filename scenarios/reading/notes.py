"""Says how a table was read, and warns where that may not be what its author meant."""

from collections import Counter
from collections.abc import Iterator
from datetime import time

from scenarios.errors import suggestion
from scenarios.line.columns import COLUMNS
from scenarios.line.tasks import Task
from scenarios.reading.columns.headers import plain_words
from scenarios.reading.columns.roles import LINKS
from scenarios.reading.columns.vocabulary import SUMMARY_WORDS
from scenarios.reading.precedence.edges import EdgeList
from scenarios.reading.precedence.graph import Graph
from scenarios.reading.precedence.links import Ids
from scenarios.reading.rows.tasks import TaskRows
from scenarios.words import counted, listed, named, ranges


def how_it_was_read(reader: TaskRows, edge_lists: list[EdgeList]) -> str:
    layout = reader.layout
    sheet = layout.sheet
    renamed = [
        f"{role} = '{layout.header(role).text}'"
        + (" (by its content)" if role in layout.guessed else "")
        for role in layout.columns
        if layout.header(role).text != role
    ]
    own = len(layout.columns) - len(renamed)
    columns = renamed + [f"{counted(own, 'column')} by Kitline's names"] * bool(own)
    stated = reader.amounts.stated_unit or reader.amounts.own_unit
    parts = [
        ", ".join(columns),
        f"times in {reader.amounts.unit}" + ("" if stated else " (the default; see --time-unit)"),
    ]
    if models := dict.fromkeys(model for _, model in layout.by_model):
        parts.append(f"columns for {named('model', models)}")
    parts += [f"precedence from {e}" for e in edge_lists if str(e.sheet) != str(sheet)]
    for role, more in layout.more_links.items():
        parts += [f"{role} also from {listed(repr(layout.headers[c].text) for c in more)}"] * bool(
            more
        )
    above = [row for row in range(layout.header_row) if sheet.filled(row)]
    if skipped := [sheet.number(row) for row in above + reader.skipped]:
        parts.append(f"skipped row{'s' * (len(skipped) > 1)} {ranges(skipped)}")
    if unused := [f"'{layout.headers[column].text}'" for column in reader.extra_columns]:
        parts.append(f"not used: {listed(unused)}")
    how = f" ({sheet.how})" if sheet.how else ""
    return f"Read {counted(len(reader.rows), 'task')} from {sheet}{how}: {'; '.join(parts)}."


def warnings(reader: TaskRows, graph: Graph, tasks: list[Task]) -> list[str]:
    found = [*_unused_columns(reader), *_readings(reader, graph), *_gaps(tasks)]
    return [f"{reader.layout.sheet}: {warning}" for warning in found]


def _unused_columns(reader: TaskRows) -> Iterator[str]:
    layout = reader.layout
    missing = [name for name in COLUMNS if name not in layout.columns]
    for column in reader.extra_columns:
        header = layout.headers[column]
        hint = suggestion(header.text.lower(), missing) if not header.role else ""
        suspect = header.suspect
        if not suspect and header.role in ("", "from", "to") and _lists_ids(reader, column):
            suspect = "precedence"
        if header.text == layout.header("task").text:
            suspect = "a second table of tasks"
        if column in reader.dropped:
            if header.role == "station":
                yield f"column '{header.text}' was not used: it holds more than station numbers."
        elif suspect or (hint and len(header.text) > 7):
            looks = f"looks like {suspect} but " if suspect else ""
            cure = " Rename it to one of Kitline's columns, or name it with --column."
            cure = cure if suspect in ("precedence", "part or energy data") else ""
            yield f"column '{header.text}' {looks}was not used.{hint or cure}"


def _lists_ids(reader: TaskRows, column: int) -> bool:
    ids = Ids([str(reader.layout.cell(row, "task")) for row in reader.rows])
    results = [ids.read(cell) for cell in reader.layout.values(column, 100)]
    return sum(len(found) > 1 and not unknown for found, unknown in results) > len(results) / 10


def _readings(reader: TaskRows, graph: Graph) -> Iterator[str]:
    layout = reader.layout
    if len(reader.rows) > 1 and not any(any(p.values()) for p in graph.predecessors.values()):
        yield "no precedence was found, so the tasks may come in any order."
    if len(graph.lines) == len(reader.rows) > 2:
        yield (
            f"column '{layout.header('line').text}' puts each task on a line of its own. "
            'If it only numbers the rows, add --column line="".'
        )
    if not layout.sheet.encoding.startswith("utf") and layout.sheet.encoding not in ("", "cp1252"):
        yield f"its encoding was guessed as {layout.sheet.encoding}. If text is wrong, use UTF-8."
    yield from _suspect_rows(reader, graph)
    if spans := [text for ids in graph.ids.values() for text in ids.ranges]:
        yield f"'{spans[0]}' was read as a range, with every task between its ends."
    if grouped := reader.amounts.numbers.grouped:
        yield f"'{grouped[0]}' was read as thousands, by the table's decimal mark."
    if rows := sorted({layout.sheet.number(row) for row in reader.amounts.rounded}):
        yield (
            f"numbers in {named('row', rows)} have too many digits, and were rounded to the "
            "resolution of 1/9,000,000."
        )
    stated, header = reader.amounts.stated_unit, layout.headers[layout.time_columns[0]]
    if stated and header.unit and header.unit == reader.amounts.own_unit != stated:
        yield f"time_unit is {stated}, so column '{header.text}' was read in {stated}."
    for role in set(LINKS) & set(layout.guessed):
        yield f"column '{layout.header(role).text}' was taken for {role}, by its content alone."


def _suspect_rows(reader: TaskRows, graph: Graph) -> Iterator[str]:
    layout, sheet = reader.layout, reader.layout.sheet
    for name, rows in graph.lines.items():
        predecessors = graph.predecessors[name]
        linked = {t for task, earlier in predecessors.items() if earlier for t in (task, *earlier)}
        for row, task in rows.items():
            if task.id not in linked and SUMMARY_WORDS.intersection(plain_words(task.id)):
                yield f"row {sheet.number(row)}, '{task.id}', was read as a task. Is it a summary?"
    widths = Counter(len(sheet.rows[row]) for row in reader.rows)
    usual, count = widths.most_common(1)[0]
    longer = [sheet.number(row) for row in reader.rows if len(sheet.rows[row]) > usual]
    if sheet.separator == "," and longer and count > len(longer):
        yield f"there are more cells in {named('row', longer)} than in most. Is a list unquoted?"
    times = [layout.cell(row, "time") for row in reader.rows]
    if len(times) > 1 and all(isinstance(cell, time) and not cell.second for cell in times):
        yield "all times are whole minutes. A spreadsheet takes a typed 0:45 for 45 minutes."


def _gaps(tasks: list[Task]) -> Iterator[str]:
    """Blanks that count as zero or rule something out, beside cells that are filled."""

    def lacking(column: str, among: list[Task]) -> list[str]:
        return [task.id for task in among if getattr(task, column) is None]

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
