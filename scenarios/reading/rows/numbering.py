"""Gives the rows numbers for ids, where the table has none that tell its tasks apart."""

from scenarios.reading.columns.ids import is_wordy
from scenarios.reading.columns.layout import Layout


def number_rows(layout: Layout, rows: list[int]) -> str:
    """Returns a warning, if it sets aside a column that looked like the ids."""
    warning = ""
    if "task" in layout.columns:
        if not _ids_only_group(layout, rows):
            return ""
        header = layout.header("task").text
        column = layout.columns.pop("task")
        if is_wordy(layout.values(column, 100)):
            layout.columns.setdefault("name", column)
        warning = f"column '{header}' does not tell the tasks apart, so the rows were numbered."
    layout.numbers = {row: number for number, row in enumerate(rows, layout.first_number)}
    return warning


def _ids_only_group(layout: Layout, rows: list[int]) -> bool:
    """Whether the ids repeat by design, as stations do. A single repeat is a typing error."""
    is_linked = layout.references or any(layout.values(c, 1) for c in layout.link_columns())
    if is_linked or "task" in layout.stated or layout.header("task").is_ours:
        return False
    keys = [(layout.cell(row, "line"), layout.cell(row, "task")) for row in rows]
    ids = [task for _, task in keys]
    repeats = len(keys) - len({key for key in keys if key[1] != ""})
    if not repeats:
        return False
    name = layout.columns.get("name", layout.columns["task"])
    if name == layout.columns["task"]:
        is_guess = "task" in layout.guessed and layout.header_row >= 0
        return (is_wordy(ids) or is_guess) and "" not in ids and repeats < 0.3 * len(rows)
    names = [layout.cell(row, "name") for row in rows]
    return repeats > 1 and "" not in names and len({*zip(keys, names)}) > 0.9 * len(rows)
