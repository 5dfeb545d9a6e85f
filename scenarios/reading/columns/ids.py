"""Finds the column of ids, and precedence under a header that says nothing."""

from scenarios.reading.cells import is_amount, looks_numeric
from scenarios.reading.columns.layout import Layout
from scenarios.reading.precedence.links import Ids
from scenarios.reading.sheet import SAMPLE, WIDEST


def ids_of(layout: Layout, column: int | None = None) -> Ids:
    """The ids in a column. By default those of the task column, or the rows' numbers."""
    column = layout.columns.get("task") if column is None else column
    if column is None:
        return Ids([str(layout.first_number + index) for index in range(len(layout.rows))])
    return Ids([str(cell) for cell in layout.values(column)])


def share_known(ids: Ids, cells: list[object]) -> float:
    """The share of the names in these cells that are ids."""
    results = [ids.read(cell) for cell in cells]
    found = sum(len(known) for known, _ in results)
    return found / max(1, found + sum(len(unknown) for _, unknown in results))


def is_wordy(cells: list[object]) -> bool:
    """Whether these are descriptions rather than codes."""
    texts = (cell for cell in cells if isinstance(cell, str))
    words = (sum(map(str.isalpha, text)) > (3 if text.isascii() else 1) for text in texts)
    return sum(words) > len(cells) / 2


def find_ids(layout: Layout) -> None:
    """The id column is the one that the precedence refers to. Its header breaks a tie.

    Where there is none, `columns` gets no task, and the rows will be numbered.
    """
    references = [cell for c in layout.link_columns() for cell in layout.values(c, SAMPLE)]
    references += layout.references[:SAMPLE]
    named = layout.free("task")
    if len(named) == 1 and layout.headers[named[0]].rank == 3 and not references:
        layout.columns["task"] = named[0]
        return

    def merit(column: int) -> tuple[bool, float, bool, bool, bool]:
        ids, cells = ids_of(layout, column), layout.values(column)
        known = share_known(ids, references)
        if not references:
            others = [other for other in layout.free("")[:12] if other != column]
            known = float(any(link_role(layout, other, column, ids) for other in others))
        is_distinct = len(ids.order) == len(cells)
        return known >= 0.5, round(known, 1), column in named, is_distinct, not is_wordy(cells[:50])

    if len(named) == 1 and layout.headers[named[0]].rank == 3 and merit(named[0])[0]:
        layout.columns["task"] = named[0]
        return
    filled = [column for column in named if layout.values(column, 1)]
    merits = {c: merit(c) for c in filled + _other_candidates(layout, bool(references))}
    column = max(merits, key=merits.__getitem__, default=None)
    is_named = column is not None and merits[column][0]
    if (references and not is_named and _counts_rows(layout, column, references)) or column is None:
        return
    if layout.columns.get("station") == column:
        del layout.columns["station"]
    layout.columns["task"] = column
    if layout.headers[column].role not in ("task", "name", "sequence"):
        layout.guessed.append("task")


def _other_candidates(layout: Layout, is_referred_to: bool) -> list[int]:
    columns = layout.free("sequence", "name", "")[:WIDEST]
    if "name" in layout.columns and (is_referred_to or not layout.free("task")):
        columns.append(layout.columns["name"])
    if is_referred_to and "station" in layout.columns and "station" not in layout.stated:
        columns.append(layout.columns["station"])
    if layout.header_row < 0 and not is_referred_to:  # nothing else tells ids from times
        numbers = [column for column in columns if layout.share_of_amounts(column) > 0.5]
        columns = [column for column in columns if column not in numbers[1:]]
    columns.sort(key=lambda column: (layout.headers[column].role == "sequence", column))
    numeric = [c for c in layout.free("", "time")[:WIDEST] if layout.share_of_amounts(c) > 0.5]
    only_times = numeric if len(numeric) == 1 and not layout.time_columns else []
    timed = [row for row in layout.body[:SAMPLE] if any(map(is_amount, layout.sheet.rows[row]))]
    labels = [layout.columns[role] for role in ("line", "models") if role in layout.columns]

    def could_be_ids(column: int) -> bool:
        cells = [(row, cell) for row in timed if (cell := layout.sheet.cell(row, column)) != ""]
        keys = {(cell, *(layout.sheet.cell(row, c) for c in labels)) for row, cell in cells}
        is_named = layout.headers[column].role in ("name", "sequence")
        is_distinct = len(keys) >= 0.7 * len(cells) or is_named or _repeats_whole(cells)
        is_measured = sum(isinstance(cell, float) for _, cell in cells) > len(cells) / 2
        is_filled = bool(cells) and 2 * len(cells) >= len(timed)
        return is_filled and is_distinct and (is_referred_to or not is_measured)

    return [column for column in columns if column not in only_times and could_be_ids(column)]


def _repeats_whole(cells: list[tuple[int, object]]) -> bool:
    """Whether these are many names that repeat, as in a table with a row per task and model."""
    distinct = {cell for _, cell in cells}
    return len(distinct) > 4 and is_wordy([*distinct])


def _counts_rows(layout: Layout, column: int | None, references: list[object]) -> bool:
    """Whether the precedence refers to the places of the rows. It sets the first number."""
    if (
        column is not None
        and layout.headers[column].role
        and not is_wordy(layout.values(column, SAMPLE))
    ):
        return False
    ends = {str(cell) for cell in layout.references}
    last = str(sum(any(map(looks_numeric, layout.sheet.rows[row])) for row in layout.body))
    layout.first_number = 0 if "0" in ends and last not in ends else 1
    if share_known(ids_of(layout), references) >= 0.5:
        return True
    layout.first_number = 1
    return False


def link_role(layout: Layout, column: int, id_column: int, ids: Ids) -> str:
    """The role of a column whose cells name other tasks, nearly all on one side of their own."""
    is_flag = {*map(str, layout.values(column, SAMPLE))} == {"0", "1"}
    if is_flag and "0" not in ids.position:
        return ""
    earlier = later = bare = strays = lists = tasks = 0
    for row in layout.rows[:SAMPLE]:
        own = ids.position.get(str(layout.sheet.cell(row, id_column)))
        if own is not None and any(map(is_amount, layout.sheet.rows[row])):
            found, unknown = ids.read(layout.sheet.cell(row, column))
            places = [ids.position[task] for task in found]
            earlier += sum(place < own for place in places)
            later += sum(place > own for place in places)
            strays += len(unknown) + places.count(own)
            bare += not found and not unknown
            lists += len(found) > 1
            tasks += 1
    most = max(earlier, later)
    one_sided = min(earlier, later) <= most / (2 if lists else 4)
    is_stray_figure = most <= tasks / 4 and layout.headers[column].stands_in
    if not (bare and most and one_sided and strays <= most / 5) or is_stray_figure:
        return ""
    return "predecessors" if earlier >= later else "successors"


def join_neighbours(layout: Layout, role: str) -> None:
    """A list may run on into the columns without a header to its right, an id in each."""
    column, sheet = layout.columns[role] + 1, layout.sheet
    if sheet.stated and role in layout.stated:
        return
    sure = 1 if role in layout.stated else 0.8
    while column < len(layout.headers) and layout.headers[column].stands_in:
        rows = [row for row in layout.body if sheet.cell(row, column) != ""]
        runs_on = sum(sheet.cell(row, column - 1) != "" for row in rows) >= sure * len(rows)
        if column in layout.used or not runs_on:
            return
        if share_known(ids_of(layout), layout.values(column, SAMPLE)) < sure:
            return
        if _mirrors(layout, layout.columns[role], column):
            return
        layout.more_links.setdefault(role, []).append(column)
        column += 1


def _mirrors(layout: Layout, first: int, second: int) -> bool:
    """Whether the second column mostly holds the links of the first, seen from their other end."""
    ids = ids_of(layout)
    rows = dict(zip(layout.rows, ids.order))
    if "task" in layout.columns:
        rows = {row: str(layout.cell(row, "task")) for row in layout.rows}
    ours, theirs = (
        {
            (task, other)
            for row, task in rows.items()
            for other in ids.read(layout.sheet.cell(row, c))[0]
        }
        for c in (first, second)
    )
    return sum((other, task) in ours for task, other in theirs) > len(theirs) / 2
