"""Warnings that offer a flag. Each flag is tried on the table first."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from scenarios.reading.columns import times
from scenarios.reading.columns.headers import plain_words
from scenarios.reading.columns.layout import Layout
from scenarios.reading.columns.models import mix_flag, mix_names
from scenarios.reading.columns.vocabulary import NAME, NUMBER, PRODUCT
from scenarios.reading.options import Reading, row_ranges
from scenarios.reading.sheet import WIDEST
from scenarios.words import listed, ranges

Trial = Callable[[Reading], bool]  # whether the table reads with these options


def warnings(tables: Sequence[Layout], reading: Reading, reads: Trial) -> list[str]:
    """About what is read though it is hidden, and about several products in the first table."""
    found = [(tables[0], text) for text in _several_products(tables[0], reading, reads)]
    for layout in (layout for layout in tables if layout.sheet.hidden_labels):
        for check in (_hidden_rows, _hidden_columns):
            found += [(layout, text) for text in check(layout, reading, reads)]
    return [f"{layout.sheet}: {text}" for layout, text in found]


def _several_products(layout: Layout, reading: Reading, reads: Trial) -> Iterator[str]:
    """For a column that names a product for each task, and names more than one."""
    if not {"line", "models"}.isdisjoint((*layout.columns, *reading.column)):
        return
    for column in layout.free("")[:WIDEST]:
        header = layout.headers[column].text
        words = set(plain_words(header))
        if words.isdisjoint(PRODUCT) or not words <= PRODUCT | NAME | NUMBER | {"type"}:
            continue
        rows = _rows_by_product(layout, column)
        if 1 < len(rows) <= sum(map(len, rows.values())) / 2:
            names = listed(map(repr, rows))
            said = f"column '{header}' names {len(rows)} products, {names}, in one list of tasks."
            yield said + "".join(_product_flags(header, rows, reading, reads))
            return


def _rows_by_product(layout: Layout, column: int) -> dict[str, list[int]]:
    """The task rows of each product in a column. A blank means the product above."""
    rows: dict[str, list[int]] = {}
    product = ""
    for row in layout.body:
        product = str(layout.sheet.cell(row, column)) or product
        if product and any(layout.sheet.cell(row, c) != "" for c in layout.time_columns):
            rows.setdefault(product, []).append(layout.sheet.number(row))
    return rows


def _product_flags(
    header: str, rows: dict[str, list[int]], reading: Reading, reads: Trial
) -> Iterator[str]:
    models = mix_names(rows)
    if reads(replace(reading, column={**reading.column, "models": header}, models=models)):
        yield f' For a mix on one line, add --column models="{header}" {mix_flag(models)}.'
    if reads(replace(reading, column={**reading.column, "line": header})):
        yield f' For separate lines, add --column line="{header}".'
    first, numbers = next(iter(rows.items()))
    span = ranges(numbers).replace(" ", "")
    if len(span) < 60 and reads(replace(reading, rows=row_ranges(span))):
        yield f" For '{first}' alone, add --rows {span}."


def _hidden_rows(layout: Layout, reading: Reading, reads: Trial) -> Iterator[str]:
    sheet = layout.sheet
    rows = [row for row in layout.body if sheet.hides_row(row)]
    if rows and not sheet.stated and not reading.visible_only:
        names = listed(dict.fromkeys(map(sheet.row_name, rows)))
        said = f"the spreadsheet hides {names}, but Kitline reads hidden rows."
        if reading.rows:
            yield said
        elif reads(replace(reading, visible_only=True)):
            yield said + " To leave them out, add --rows visible."
        else:
            yield said + " The visible rows do not read on their own."


def _hidden_columns(layout: Layout, reading: Reading, reads: Trial) -> Iterator[str]:
    sheet = layout.sheet
    roles = {column: role for (role, _), column in layout.by_model.items()}
    roles |= {column: role for role, column in layout.columns.items()}
    roles |= dict.fromkeys(layout.readings, "readings")
    for column, role in roles.items():
        if sheet.hides_column(column) and role not in layout.stated and layout.values(column, 1):
            said = f"column '{layout.headers[column].text}' is hidden, but was read as the {role}."
            yield said + _visible_instead(layout, role, reading, reads)


def _visible_instead(layout: Layout, role: str, reading: Reading, reads: Trial) -> str:
    if "part" in layout.columns:
        return ""
    others = layout.free(role) + (times.by_content(layout) if role == "time" else [])
    for column in [column for column in others if not layout.sheet.hides_column(column)][:3]:
        header = layout.headers[column].text
        if reads(replace(reading, column={**reading.column, role: header})):
            return f" To use the visible '{header}', add --column {role}=\"{header}\"."
    return ""
