"""The order of the layout steps."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from scenarios.reading.columns.header_row import find_header, header_reader
from scenarios.reading.layouts.blocks import split_blocks
from scenarios.reading.layouts.edges_below import split_edges_below
from scenarios.reading.layouts.halves import join_halves
from scenarios.reading.layouts.header_rows import join_header_rows
from scenarios.reading.layouts.matrix import take_out_matrix
from scenarios.reading.layouts.pairs import split_pairs, take_out_pairs
from scenarios.reading.layouts.side_tables import split_side_tables
from scenarios.reading.layouts.sideways import turn
from scenarios.reading.layouts.spread_times import gather_times
from scenarios.reading.layouts.stated_rows import keep_stated_rows
from scenarios.reading.options import Reading
from scenarios.reading.sheet import Sheet

Step = Callable[[Sheet, Reading], list[Sheet]]


def settle_header(sheet: Sheet, reading: Reading) -> list[Sheet]:
    return [replace(sheet, header_row=find_header(sheet, header_reader(reading)))]


_BESIDE = (split_side_tables, take_out_pairs, join_header_rows)
_LAST = (join_halves, split_pairs, gather_times, settle_header)
_FOUND = (turn, take_out_matrix, split_blocks, *_BESIDE, split_edges_below, *_LAST)
_STATED = (take_out_matrix, keep_stated_rows, turn, *_BESIDE, *_LAST)


def tables_on(sheets: Iterable[Sheet], reading: Reading) -> list[Sheet]:
    """Every table that these sheets hold, each upright and under one header row."""
    return _through(_FOUND, sheets, reading)


def stated_tables_on(sheets: Iterable[Sheet], reading: Reading) -> list[Sheet]:
    """The table in the stated rows of each sheet."""
    return _through(_STATED, sheets, reading)


def _through(steps: Sequence[Step], sheets: Iterable[Sheet], reading: Reading) -> list[Sheet]:
    found = list(sheets)
    for step in steps:
        found = [new for sheet in found if sheet.filled_rows for new in step(sheet, reading)]
    return found
