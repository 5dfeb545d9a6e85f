"""Precedence as pairs in one cell: 1;2, (1,2) or 1 -> 2. They become an edge list."""

import re
from dataclasses import replace
from itertools import pairwise

from scenarios.reading.cells import is_nothing, tidy
from scenarios.reading.columns.header_row import find_header, header_reader, named_columns
from scenarios.reading.columns.headers import names_precedence, read_header
from scenarios.reading.options import Reading
from scenarios.reading.sheet import WIDEST, Sheet

Pair = tuple[object, object]
_ARROW = re.compile(r"-{0,2}>|=>|[→⟶≺]")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]{3,200})[)\]]")
_AROUND_BRACKETS = re.compile(r"(?:\w+\s*:?=)?[\s,;\[\](){}]*")


def _marked_pairs(text: str) -> list[Pair]:
    """The pairs that brackets or arrows mark as such.

    >>> _marked_pairs("[(1, 2), (2, 3)]"), _marked_pairs("a -> b -> c")
    ([('1', '2'), ('2', '3')], [('a', 'b'), ('b', 'c')])
    """
    if _ARROW.search(text):
        chains = ([x.strip(" \"'") for x in _ARROW.split(own)] for own in text.split(";") if own)
        pairs: list[Pair] = [pair for chain in chains for pair in pairwise(chain)]
        return pairs if all(a and b for a, b in pairs) else []
    inner = _BRACKETS.findall(text)
    if not inner or not _AROUND_BRACKETS.fullmatch(_BRACKETS.sub("", text)):
        return []
    found = [_bare_pair(own) for own in inner]
    return [pair for own in found for pair in own] if all(found) else []


def _bare_pair(text: str) -> list[Pair]:
    for mark in (";", r"\|", ",", r"\s[-–]\s", r"\s+", "[-–]"):
        pieces = [piece.strip(" \"'") for piece in re.split(mark, text.strip())]
        if len(pieces) > 1:
            return [(pieces[0], pieces[1])] if len(pieces) == 2 and all(pieces) else []
    return []


def _pairs(cell: object) -> list[Pair]:
    return (_marked_pairs(cell) or _bare_pair(cell)) if isinstance(cell, str) else []


def _row_text(sheet: Sheet, row: int) -> str:
    return (sheet.separator or " ").join(str(cell) for cell in sheet.rows[row] if cell != "")


def _marked_in_row(sheet: Sheet, row: int) -> list[Pair]:
    """The marked pairs in a row, even where a text file's separator has split them."""
    cells = [str(cell) for cell in sheet.rows[row] if cell != ""]
    text = _row_text(sheet, row)
    if len(cells) == 1 or text[0] in "([" or any(map(_ARROW.fullmatch, cells)):
        return _marked_pairs(text)
    if not _ARROW.search(text) and "=" in text:  # as in edges = [(1, 2), (2, 3)]
        return _marked_pairs(text)
    each = [_marked_pairs(cell) for cell in cells]
    return [pair for own in each for pair in own] if all(each) else []


def pairs_in_row(sheet: Sheet, row: int) -> list[Pair]:
    cells = [cell for cell in sheet.rows[row] if cell != ""]
    if marked := _marked_in_row(sheet, row):
        return marked
    if len(cells) == 2:
        return [(cells[0], cells[1])]
    return _pairs(cells[0]) if len(cells) == 1 else []


def split_pairs(sheet: Sheet, _reading: Reading) -> list[Sheet]:
    """Turns a sheet that holds only pairs into an edge list."""
    rows = sheet.filled_rows
    if sheet.made or not any(pairs_in_row(sheet, row) for row in rows[:5]):
        return [sheet]
    rows = [row for row in rows if re.search(r"\w", _row_text(sheet, row))]
    rows = [
        row
        for row in rows
        if not _row_text(sheet, row).startswith(("# ", f"#{sheet.separator or ' '}"))
    ]
    if any(_marked_in_row(sheet, row) for row in rows[:3]):
        found = {row: _marked_in_row(sheet, row) for row in rows}
        if sum(map(bool, found.values())) >= len(rows) / 2:
            return [_edge_list(sheet, found, "pairs")]
    if not rows or any(len(sheet.filled(row)) > 1 for row in rows):
        return [sheet]
    found = {row: pairs_in_row(sheet, row) for row in rows}
    title = _row_text(sheet, rows[0])
    if sum(map(bool, found.values())) < len(rows) / 2 or read_header(title).role == "time":
        return [sheet]
    ends = {read_header(str(end)).role for pair in found[rows[0]] for end in pair}
    if names_precedence(title) and (len(ends) < 2 or "" in ends):
        return [_edge_list(sheet, found | {rows[0]: []}, "pairs")]
    # Only the ids can tell whether these are edges, tasks with their times, or prose.
    cells = [
        [*map(tidy, own[0])] if (own := found[row]) else [_row_text(sheet, row)] for row in rows
    ]
    part = sheet.taking(rows)
    return [part.after("each cell split in two", rows=cells, letters=[], header_row=None)]


def _edge_list(
    sheet: Sheet, found: dict[int, list[Pair]], how: str, column: int | None = None
) -> Sheet:
    """The pairs as an edge list. A cell that is no pair is kept, to be refused with its row."""
    first = min(row for row, own in found.items() if own) if any(found.values()) else 0
    titles = [
        row for row in found if row < first and not re.search(r"\d[.\-/]\d", _row_text(sheet, row))
    ]
    edges = []
    for row, own in found.items():
        cell = sheet.cell(row, sheet.filled(row)[0] if column is None else column)
        if row not in titles:
            edges += [(row, *pair) for pair in own or [(cell, "?")]]
    return sheet.edge_list(edges, how)


def take_out_pairs(sheet: Sheet, reading: Reading) -> list[Sheet]:
    """Moves a column of pairs out of a table, into an edge list."""
    header = find_header(sheet, header_reader(reading))
    if header < 0 or sheet.made or len(sheet.filled(header)) < 2:
        return [sheet]
    rows = [row for row in sheet.filled_rows if row > header]
    named = named_columns(sheet, header, reading)
    kept = {column for own in named.values() for column in own}
    for column in sheet.filled(header)[:WIDEST]:
        if column not in kept and _holds_pairs(sheet, header, rows, column):
            cells = {row: sheet.cell(row, column) for row in rows}
            found = {row: _pairs(cell) for row, cell in cells.items() if not is_nothing(cell)}
            found = {row: own for row, own in found.items() if not str(cells[row]).endswith(":")}
            blanked = [
                [*own[:column], "", *own[column + 1 :]] if row > header and own[column:] else own
                for row, own in enumerate(sheet.rows)
            ]
            how = f"pairs in column '{sheet.cell(header, column)}'"
            table = replace(sheet, rows=blanked, header_row=header)
            return [table, _edge_list(sheet, found, how, column)]
    return [sheet]


def _holds_pairs(sheet: Sheet, header: int, rows: list[int], column: int) -> bool:
    """Whether a column holds pairs. Lists of two predecessors never name their own task."""
    text = str(sheet.cell(header, column))
    role, is_named = read_header(text).role, names_precedence(text)
    start = next(
        (r for r in rows[:5] if len(sheet.filled(r)) > 2 or sheet.cell(r, column) != ""), None
    )
    if start is None or (role and not is_named) or not _pairs(sheet.cell(start, column)):
        return False
    cells = {row: cell for row in rows if not is_nothing(cell := sheet.cell(row, column))}
    pairs = {row: own for row, cell in cells.items() if (own := _pairs(cell))}
    is_marked = all(re.search(r"[;(\[>→]", str(cells[row])) for row in pairs)
    if len(pairs) < max(2, 0.8 * len(cells)) or not (is_marked or is_named):
        return False
    if is_named and not role:
        return True
    if sheet.rows[header].count(text) > 1:  # in halves, a list may name the id beside it
        return False
    ends = {str(end) for own in pairs.values() for pair in own for end in pair}
    for other in (other for other in sheet.filled(header) if other != column):
        ids = {row: str(sheet.cell(row, other)) for row in rows}
        if len(ends.intersection(ids.values())) >= 0.8 * len(ends):
            names_itself = any(ids[row] in own[0] for row, own in pairs.items())
            return names_itself or any(_ARROW.search(str(cell)) for cell in cells.values())
    return False
