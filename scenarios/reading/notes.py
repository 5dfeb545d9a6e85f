"""Says how a table was read, and warns where that may not be what its author meant."""

from collections import Counter
from collections.abc import Iterator

from scenarios.errors import suggestion
from scenarios.line.columns import AS_GIVEN, COLUMNS, OWN_TIME, PART_COLUMNS
from scenarios.reading.account import Account
from scenarios.reading.cell_notes import doubtful_cells
from scenarios.reading.columns import times
from scenarios.reading.columns.headers import (
    HEAD_COUNT,
    MACHINE,
    SIDE,
    plain_words,
    read_header,
)
from scenarios.reading.columns.ids import is_wordy
from scenarios.reading.columns.layout import LINKS, Layout, is_total_label
from scenarios.reading.columns.roles import agree
from scenarios.reading.columns.stopwatch import factor_of
from scenarios.reading.columns.vocabulary import BULK_UNITS, COUNTS, SIDE_MARKS, SUMMARY_WORDS
from scenarios.reading.faults import uncalculated
from scenarios.reading.precedence.graph import Graph
from scenarios.reading.precedence.links import Ids
from scenarios.reading.rows.parts import PartRows
from scenarios.reading.rows.records import Records
from scenarios.reading.rows.tasks import TaskRows
from scenarios.reading.sheet import WIDEST
from scenarios.reading.side_notes import about_sides, cure_for_side_column, cure_for_stations
from scenarios.words import counted, listed, named

NO_PRECEDENCE = "no precedence was found, so the tasks may come in any order."
_NAME_IT = "Rename it to one of Kitline's columns, or name it with --column."
_TIME, _NAMES, _CONFLICT = "a time too,", "the tasks' names", "precedence too,"
_CURES = {
    _TIME: 'To plan with it, add --column time="{}".',
    _NAMES: 'To show them, add --column name="{}".',
    "precedence": _NAME_IT,
    _CONFLICT: "It does not read cleanly beside the column that you named.",
    "part or energy data": _NAME_IT,
    "a spread": 'If it is the standard deviation of the time, add --column time_sd="{}".',
    MACHINE: 'To limit the kinds at a station, add --column machine="{}" and --max-machines.',
    HEAD_COUNT: "Each station gets one worker, unless --max-parallel allows more.",
}
_SUSPECT_ROLES = {"machine": MACHINE, "workers": HEAD_COUNT}


def how_it_was_read(account: Account, reader: Records, noun: str = "task") -> str:
    sheet = reader.layout.sheet
    used = [c for c in account.columns if c.role not in ("", "readings") and not c.model]
    used = [column for column in used if not column.role.startswith(OWN_TIME)]
    renamed = [
        f"{column.role} = '{column.header or column.letter}'"
        + (" (by its content)" if column.by == "content" else "")
        for column in used
        if column.header != column.role
    ]
    unchanged = len(used) - len(renamed)
    if readings := [f"'{c.header or c.letter}'" for c in account.columns if c.role == "readings"]:
        renamed.append(f"readings = {' to '.join(dict.fromkeys((readings[0], readings[-1])))}")
    if unchanged:
        renamed.append(f"{counted(unchanged, 'column')} by Kitline's names")
    parts = [*account.steps, ", ".join(renamed)]
    if noun == "task":
        default = " (the default; see --time-unit)" if account.unit_by == "default" else ""
        parts.append(f"times in {reader.amounts.unit}{default}")
    if models := dict.fromkeys(column.model for column in account.columns if column.model):
        parts.append(f"columns for {named('model', models)}")
    if people := reader.layout.by_person:
        parts.append(f"own times of {listed(people, 5)}")
    parts += [
        f"precedence from {own}" for own in account.edge_lists if not sheet.how.startswith(".")
    ]
    if account.skipped:
        parts.append(f"skipped {account.spans(account.skipped)}")
    if unused := [f"'{c.header or c.letter}'" for c in account.columns if not c.role]:
        parts.append(f"not used: {listed(unused)}")
    said = "; ".join(filter(None, parts))
    how = f" ({sheet.how})" if sheet.how else ""
    count = counted(len(reader.rows), noun)
    if isinstance(reader, PartRows) and len(reader.places) < len(reader.rows):
        count = f"{counted(len(reader.places), noun)} in {len(reader.rows):,} rows"
    return f"Read {count} from {sheet}{how}: {said}."


def warnings(reader: TaskRows, graph: Graph) -> list[str]:
    layout = reader.layout
    found = [
        *layout.sheet.doubts,
        *_unused_columns(reader),
        *about_sides(reader),
        *_interpretations(reader, graph),
        *doubtful_cells(reader),
    ]
    found = [f"{layout.sheet}: {warning}" for warning in found]
    found += reader.stopwatch.warnings()
    if reader.filled_down:
        found.append(f"{layout.place(reader.filled_down[0], 'line')}a blank means the line above.")
    for rows in graph.lines.values():
        found += [
            f"{layout.sheet.place(row)}task {task.id} has no time for any model, so none has it."
            for row, task in rows.items()
            if task.by_model and not task.largest("time") and layout.cell(row, "time") == ""
        ][:5]
    totals = {row for row in reader.skipped if any(map(is_total_label, layout.sheet.rows[row]))}
    return found + list(filter(None, [uncalculated(layout.sheet, but=totals)]))


def part_warnings(parts: PartRows) -> list[str]:
    layout = parts.layout
    found = [*layout.sheet.doubts, *doubtful_cells(parts)]
    found += _doubtful_quantities(parts)
    if not parts.rows:
        found.append("it lists no parts.")
    missing = [name for name in PART_COLUMNS if name not in layout.columns]
    for header in (layout.headers[column] for column in parts.extra_columns):
        hint = suggestion(header.text.lower(), missing)
        is_suspect = hint or header.suspect == "part or energy data"
        if is_suspect and not header.text.endswith(AS_GIVEN):
            cure = hint or " Name it with --column, as in parts.bin_area=..."
            found.append(f"column '{header.text}' was not used.{cure}")
    found = [f"{layout.sheet}: {warning}" for warning in found]
    found += [
        f"{fault} The column was not used."
        for column, fault in parts.dropped.items()
        if layout.share_of_amounts(column) > 0.5
    ]
    if parts.filled_down:
        found.append(f"{layout.place(parts.filled_down[0], 'task')}a blank means the task above.")
    return found


def _doubtful_quantities(parts: PartRows) -> Iterator[str]:
    layout, sheet = parts.layout, parts.layout.sheet
    if grouped := parts.amounts.numbers.grouped:
        yield f"'{grouped[0]}' was read as thousands, by the table's decimal mark."
    for column in parts.extra_columns[:WIDEST]:
        text = layout.headers[column].text
        cells = {sheet.number(row): str(sheet.cell(row, column)).lower() for row in parts.rows}
        if read_header(text).role == "unit" and "quantity" in layout.columns:
            if rows := [number for number, cell in cells.items() if cell in BULK_UNITS]:
                yield (
                    f"the quantity in {named('row', rows)} is in {cells[rows[0]]} or the like, "
                    "but counts as pieces to pick."
                )
        elif text.lower() in ("level", "lvl", "stufe") and len({*cells.values()}) > 1:
            yield f"column '{text}' has several levels, but each row counts as a part to pick."


def _unused_columns(reader: TaskRows) -> Iterator[str]:
    layout = reader.layout
    missing = [name for name in COLUMNS if name not in layout.columns]
    for column in reader.extra_columns[:WIDEST]:
        header = layout.headers[column]
        hint = suggestion(header.text.lower(), missing) if not header.role else ""
        hint = hint if len(header.text) > 7 and not header.text.endswith(AS_GIVEN) else ""
        suspect = _suspect(reader, column)
        if not (suspect or hint) and _holds_names(reader, column):
            suspect = _NAMES
        if factor := factor_of(header):
            yield from _unused_factor(reader, column, factor)
        elif column in reader.dropped and header.role == "station":
            cure = cure_for_stations(layout, column)
            yield f"column '{header.text}' was not used: not every cell is one station.{cure}"
        elif column in reader.dropped and header.role == "stays":
            yield f"column '{header.text}' was not used: it holds more than yes and no."
        elif suspect or hint:
            looks = f"looks like {suspect} but " if suspect else ""
            cure = f" {_CURES[suspect]}".replace("{}", header.text) if suspect in _CURES else ""
            cure = cure_for_side_column(layout, column) if suspect == SIDE else cure
            yield f"column '{header.text}' {looks}was not used.{hint or cure}"


def _unused_factor(reader: TaskRows, column: int, role: str) -> Iterator[str]:
    layout, text = reader.layout, reader.layout.headers[column].text
    if role in (*reader.switched_off, *layout.stated, *layout.columns):
        return
    why = "" if layout.readings else ", since a standard time has it in it already"
    yield f"column '{text}' was not used{why}. To apply it, add --column {role}=\"{text}\"."


def _suspect(reader: TaskRows, column: int) -> str:
    layout = reader.layout
    header, cells = layout.headers[column], layout.values(column, 100)
    if "task" in layout.columns and header.text == layout.header("task").text:
        return "a second table of tasks"
    if header.role in LINKS and header.role not in layout.columns and layout.link_columns():
        return "" if header.role in reader.switched_off else _CONFLICT
    if header.is_ours or header.text.endswith(AS_GIVEN):
        return ""
    if "time" not in layout.stated and not layout.readings and _is_time_too(layout, column):
        return _TIME
    is_numeric = layout.share_of_amounts(column) > 0.9
    marks = {str(cell).casefold() for cell in cells}
    if len(marks) > 1 and marks <= SIDE_MARKS:
        return SIDE
    suspect = header.suspect or _SUSPECT_ROLES.get(header.role, "")
    is_count = is_numeric and (
        "machine" in layout.columns
        or COUNTS.intersection(plain_words(header.text)) - {"no", "number"}
    )
    if (suspect == MACHINE and is_count) or (
        suspect == HEAD_COUNT and not layout.share_of_amounts(column)
    ):
        return ""
    if not suspect and header.role in ("", "from", "to") and _lists_ids(reader, column):
        return "precedence"
    return suspect


def _is_time_too(layout: Layout, column: int) -> bool:
    """By its header, or as a column of numbers beside a time that is guessed or never varies."""
    header, own = layout.headers[column], layout.time_columns[0]
    if header.role == "time" and header.rank:
        return not layout.by_model and not agree(layout, own, column)
    is_odd = times.is_constant(layout, own) and not layout.headers[own].is_ours
    if (
        header.stands_in
        or not (is_odd or "time" in layout.guessed)
        or times.is_constant(layout, column)
    ):
        return False
    return header.role == "time" or column in times.by_content(layout, least=0)


def _holds_names(reader: TaskRows, column: int) -> bool:
    """Whether it has words that differ from task to task, where the tasks have only codes."""
    layout, rows = reader.layout, reader.rows[:50]
    header = layout.headers[column]
    if "name" in layout.columns or header.role or header.text.endswith(AS_GIVEN):
        return False
    if len(rows) < 3 or is_wordy([layout.cell(row, "task") for row in rows]):
        return False
    cells = list({layout.sheet.cell(row, column) for row in rows} - {""})
    return len(cells) > 0.8 * len(rows) and is_wordy(cells)


def _lists_ids(reader: TaskRows, column: int) -> bool:
    ids = Ids([str(reader.layout.cell(row, "task")) for row in reader.rows])
    results = [ids.read(cell) for cell in reader.layout.values(column, 100)]
    least = 0 if reader.layout.headers[column].role else 1  # 'from' or 'to' needs no lists
    return sum(len(found) > least and not unknown for found, unknown in results) > len(results) / 10


def _interpretations(reader: TaskRows, graph: Graph) -> Iterator[str]:
    """Warnings about the reader's own decisions."""
    layout = reader.layout
    if len(reader.rows) > 1 and not any(any(p.values()) for p in graph.predecessors.values()):
        yield NO_PRECEDENCE
        ids = {task for own in graph.ids.values() for task in own.order}
        ids -= {layout.headers[column].text for column in layout.readings}
        if len(
            ids.intersection(header.text for header in layout.headers if not header.stands_in)
        ) > max(2, len(ids) / 2):
            yield "columns are headed by task ids, but are no matrix of 1 or x, and 0 or blank."
    if len(graph.lines) == len(reader.rows) > 2:
        yield (
            f"column '{layout.header('line').text}' puts each task on a line of its own. "
            'If it only numbers the rows, add --column line="".'
        )
    yield from reader.doubts
    is_unsure = (
        "time" in layout.columns and not layout.header("time").rank and "time" not in layout.stated
    )
    if is_unsure and times.is_constant(layout, layout.columns["time"]):
        text = layout.header("time").text
        yield f"column '{text}' was taken for the time, but is the same in every row."
    if layout.numbers and not layout.first_number:
        yield "the precedence names a task 0, so the rows were numbered from 0."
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
            label = task.name if layout.numbers else task.id
            if task.id not in linked and (_sums_up(label) or is_total_label(task.name)):
                said = f"{sheet.row_name(row)}, '{label}', was read as a task. Is it a summary?"
                yield said + ("" if sheet.turned else " Then leave it out with --rows.")
    widths = Counter(len(sheet.rows[row]) for row in reader.rows)
    usual, count = widths.most_common(1)[0]
    longer = [sheet.number(row) for row in reader.rows if len(sheet.rows[row]) > usual]
    if sheet.separator in (",", ";") and longer and count > len(longer):
        yield f"there are more cells in {named('row', longer)} than in most. Is a list unquoted?"


def _sums_up(label: str) -> bool:
    is_words = label[:1].isalpha() and not label[-1].isdigit()
    return is_words and not SUMMARY_WORDS.isdisjoint(plain_words(label))
