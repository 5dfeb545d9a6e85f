"""A precedence matrix, beside the tasks or on its own. It becomes an edge list."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import groupby

from scenarios.reading.cells import UNCALCULATED, is_amount, is_lost, is_nothing
from scenarios.reading.columns.header_row import named_columns
from scenarios.reading.columns.layout import is_total_label
from scenarios.reading.options import MATRIX, Reading
from scenarios.reading.sheet import WIDEST, Sheet

_MARKS = {"1", "+1", "1.0", "x", "✓", "✔", "√", "●", "•", "*", "y", "yes", "true"}
_NO_MARKS = {"0", "0.0", "-1", "false", "n", "no", "o", "\\"}  # -1 mirrors a 1
_SEARCHED = 100  # rows at the top, beside those below a blank row


@dataclass(frozen=True)
class _Matrix:
    header: int  # -1 if there is none
    rows: Mapping[int, object]  # with the task of each
    columns: Mapping[int, object]


def take_out_matrix(sheet: Sheet, reading: Reading) -> list[Sheet]:
    matrix = _find(sheet)
    if not matrix:
        return [sheet]
    named = named_columns(sheet, matrix.header, reading)
    if any(column in matrix.columns for own in named.values() for column in own):
        return [sheet]
    rest = _without(sheet, matrix)
    is_off = "" in (reading.column.get("predecessors"), reading.column.get("successors"))
    edges = [] if is_off and not reading.matrix_marks else [_edge_list(sheet, matrix, reading)]
    return [rest, *edges] if rest.filled_rows else edges


def _key(cell: object) -> str:
    return str(cell).casefold()


def _fits(cell: object) -> bool:
    return is_nothing(cell) or _key(cell) in _MARKS or _key(cell) in _NO_MARKS or is_lost(cell)


def _find(sheet: Sheet) -> _Matrix | None:
    filled = sheet.filled_rows
    for index, row in enumerate(filled[:-2]):
        previous = filled[index - 1]
        is_start = index < _SEARCHED or previous < row - 1 or len(sheet.filled(previous)) == 1
        if not is_start and len(sheet.rows[row]) == len(sheet.rows[previous]):
            continue
        below = filled[index + 1 : index + 4]
        fitting = (
            sheet.cell(row, column) != "" and all(_fits(sheet.cell(r, column)) for r in below)
            for column in range(len(sheet.rows[row]))
        )
        for fits, run in groupby(enumerate(fitting), key=lambda pair: pair[1]):
            columns = [column for column, _ in run]
            found = _labelled(sheet, index, columns) if fits and len(columns) > 2 else None
            if found and not _is_a_tasks_row(sheet, row, columns):
                return found
    return _unlabelled(sheet)


def _is_a_tasks_row(sheet: Sheet, row: int, run: list[int]) -> bool:
    """Small numbers in a table's body can look like a matrix. But then their row follows straight
    on another, and has further numbers."""
    others = [sheet.cell(row, column) for column in sheet.filled(row) if column not in run]
    return row - 1 in sheet.filled_rows and sum(map(is_amount, others)) > 1


def _labelled(sheet: Sheet, index: int, run: list[int]) -> _Matrix | None:
    """The matrix whose columns are headed by the ids of its rows, or count those rows."""
    header = sheet.filled_rows[index]
    heads = {_key(sheet.cell(header, column)): column for column in run}
    if len(heads) < 3:
        return None
    below = sheet.filled_rows[index + 1 : index + 2 * len(run) + 5]
    for label in range(run[0] - 1, max(run[0] - 1 - WIDEST, -1), -1):
        if not any(_key(sheet.cell(row, label)) in heads for row in below[:6]):
            continue
        labels = {row: sheet.cell(row, label) for row in below}
        rows = dict(_first_of_each({r: cell for r, cell in labels.items() if _key(cell) in heads}))
        first = min(rows) - 1  # the first task may have no column, since nothing comes before it
        if labels.get(first, "") != "" and any(_key(sheet.cell(first, c)) in _MARKS for c in run):
            rows = {first: labels[first], **rows}
        known = {_key(cell) for cell in rows.values()}
        columns = {c: sheet.cell(header, c) for key, c in heads.items() if key in known}
        last = max(columns) + 1  # and the last task no row
        if last == run[-1] and _is_last_task(sheet, header, last, columns):
            columns[last] = sheet.cell(header, last)
        is_whole = len(columns) >= max(3, len(rows) - 1, len(run) - 2)
        is_whole = is_whole and not _has_more_rows(sheet, rows, columns)
        if is_whole and _is_sound(sheet, matrix := _Matrix(header, rows, columns)):
            return matrix
    return _counted(sheet, header, run, below)


def _has_more_rows(sheet: Sheet, rows: Mapping[int, object], columns: Iterable[int]) -> bool:
    """Whether marked rows go on below it, as in a table of tasks against stations."""
    more = range(max(rows) + 1, min(max(rows) + 3, len(sheet.rows)))
    marked = [any(_key(sheet.cell(row, column)) in _MARKS for column in columns) for row in more]
    return marked == [True, True]


def _counted(sheet: Sheet, header: int, run: list[int], below: list[int]) -> _Matrix | None:
    """The matrix whose columns are headed 1, 2, 3..., with just as many rows."""
    columns = [column for column in run if _key(sheet.cell(header, column)).isdigit()]
    if [_key(sheet.cell(header, c)) for c in columns] != [str(n + 1) for n in range(len(columns))]:
        return None
    rows = [row for index, row in enumerate(below) if row == below[0] + index]
    rows = [row for row in rows if not any(map(is_total_label, sheet.rows[row]))]
    tasks = range(1, len(columns) + 1)
    matrix = _Matrix(header, dict(zip(rows, tasks)), dict(zip(columns, tasks)))
    return matrix if len(rows) == len(columns) > 2 and _is_sound(sheet, matrix) else None


def _first_of_each(rows: dict[int, object]) -> list[tuple[int, object]]:
    return sorted({_key(cell): (row, cell) for row, cell in reversed(rows.items())}.values())


def _is_last_task(sheet: Sheet, header: int, column: int, others: dict[int, object]) -> bool:
    shapes = {re.sub(r"\d+", "0", _key(cell)) for cell in others.values()}
    own = re.sub(r"\d+", "0", _key(sheet.cell(header, column)))
    return own in shapes or len(own) == 1


def _unlabelled(sheet: Sheet) -> _Matrix | None:
    """A matrix without labels: at the right, as many columns of 0 and 1 as there are rows."""
    rows, width = sheet.filled_rows, sheet.width
    if not 2 < len(rows) <= width:
        return None
    columns = range(width - len(rows), width)
    if any(_key(sheet.cell(row, column)) not in ("0", "1") for row in rows for column in columns):
        return None
    tasks = [sheet.cell(row, 0) if columns[0] > 1 else n for n, row in enumerate(rows, 1)]
    matrix = _Matrix(-1, dict(zip(rows, tasks)), dict(zip(columns, tasks)))
    return matrix if _is_sound(sheet, matrix) else None


def _marks(sheet: Sheet, matrix: _Matrix) -> list[tuple[int, object, object]]:
    return [
        (row, own, other)
        for row, own in matrix.rows.items()
        for column, other in matrix.columns.items()
        if (cell := sheet.cell(row, column)) != "" and cell != 0 and _key(cell) in _MARKS
    ]


def _is_sound(sheet: Sheet, matrix: _Matrix) -> bool:
    """Whether it holds only marks, and marks either its whole diagonal or none of it."""
    cells = {sheet.cell(row, column) for row in matrix.rows for column in matrix.columns}
    if not all(map(_fits, cells)):
        return False
    marks = _marks(sheet, matrix)
    on_diagonal = sum(_key(own) == _key(other) for _, own, other in marks)
    both = {*map(_key, matrix.rows.values())} & {*map(_key, matrix.columns.values())}
    is_marked = len(marks) > on_diagonal or any(map(is_lost, cells))
    return is_marked and on_diagonal in (0, len(both))


def _edge_list(sheet: Sheet, matrix: _Matrix, reading: Reading) -> Sheet:
    marks = [(row, a, b) for row, a, b in _marks(sheet, matrix) if _key(a) != _key(b)]
    place = {_key(task): index for index, task in enumerate(matrix.rows.values())}
    ahead = {place[_key(own)] < place.get(_key(other), len(place)) for _, own, other in marks}
    corner = " ".join(map(str, sheet.rows[matrix.header][: min(matrix.columns)])).lower()
    said = reading.matrix_marks or (
        "successors" if re.search(r"from\s*[\\/|]\s*to", corner) else ""
    )
    role = said or ("successors" if True in ahead else "predecessors")
    refusal = ""
    if not said and len(ahead) > 1:
        refusal = (
            f"{sheet.place(min(matrix.rows))}the matrix has marks on both sides of its diagonal, "
            "so the order of the tasks does not tell its direction. Add --column "
            f"successors={MATRIX} if a row marks the tasks after it, or "
            f"--column predecessors={MATRIX}."
        )
    for row in matrix.rows:
        for cell in filter(is_lost, sheet.rows[row][min(matrix.columns) : max(matrix.columns) + 1]):
            cause = (
                UNCALCULATED if cell == UNCALCULATED else f"a formula in the matrix gives {cell}"
            )
            refusal = f"{sheet.place(row)}{cause}."
    pairs = [(row, *((own, x) if role == "successors" else (x, own))) for row, own, x in marks]
    edges = sheet.edge_list(pairs, f"a matrix, whose rows mark their {role}")
    return replace(edges, refusal=refusal)


def _without(sheet: Sheet, matrix: _Matrix) -> Sheet:
    """The sheet without the matrix. Its labels go too, unless they belong to a task table."""
    own = [row for row in (matrix.header, *matrix.rows) if row >= 0]
    rows, gone, label = list(sheet.rows), set(matrix.columns), min(matrix.columns) - 1
    if label > 1 and all(sheet.cell(row, label - 1) == "" for row in own):
        gone.add(label)
    for row in own:
        rows[row] = ["" if c in gone else cell for c, cell in enumerate(rows[row])]
    left = max(len(rows[row]) - rows[row].count("") for row in matrix.rows)
    if left <= (matrix.header >= 0):
        rows = [[] if row in own else cells for row, cells in enumerate(rows)]
    return replace(sheet, rows=rows)
