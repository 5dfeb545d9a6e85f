"""Precedence that stands apart from the tasks: on another sheet, or in a second file."""

from collections.abc import Iterator
from dataclasses import dataclass

from scenarios.reading.columns.layout import Layout
from scenarios.reading.precedence.links import Ids
from scenarios.reading.sheet import Sheet


@dataclass(frozen=True)
class EdgeList:
    """Each row says that the tasks in column `earlier` come before those in column `later`."""

    layout: Layout
    earlier: int
    later: int
    line: int | None = None

    @property
    def sheet(self) -> Sheet:
        return self.layout.sheet

    def __str__(self) -> str:
        first, second = (self.layout.headers[c].text for c in (self.earlier, self.later))
        return f"{self.sheet} ('{first}' before '{second}')"

    def cells(self) -> Iterator[tuple[int, object, object]]:
        for row in self.layout.rows:
            yield row, self.sheet.cell(row, self.earlier), self.sheet.cell(row, self.later)


def by_words(layout: Layout) -> EdgeList | None:
    """The edge list that the headers announce, on a sheet without times."""
    if layout.free("time"):
        return None
    earlier, later = layout.free("from", "predecessors"), layout.free("to", "successors")
    if (
        earlier
        and later
        and [layout.headers[c].text.lower() for c in (later[0], earlier[0])]
        == [
            "before",
            "after",
        ]
    ):
        earlier, later = later, earlier  # alone, "after" heads predecessors; as a pair it does not
    tasks = layout.free("task")
    if not ((earlier and later) or (tasks and (earlier or later))):
        return None
    line = next(iter(layout.free("line")), None)
    if tasks and earlier and layout.headers[earlier[0]].role == "predecessors":
        later = later if later and len(layout.headers) == 2 else tasks
    return EdgeList(layout, (earlier or tasks)[0], (later or tasks)[0], line)


def by_content(layout: Layout, ids: Ids) -> EdgeList | None:
    """The edge list on a sheet of two columns that both hold task ids."""
    columns = [column for column in range(len(layout.headers)) if layout.values(column, 1)]
    if len(columns) != 2 or layout.free("time"):
        return None
    cells = [cell for column in columns for cell in layout.values(column, 200)]
    if sum(bool(ids.read(cell)[0]) for cell in cells) < 0.8 * len(cells):
        return None
    if all(ids.find(layout.headers[column].text) for column in columns) and layout.header_row >= 0:
        layout.rows.insert(0, layout.header_row)
    return EdgeList(layout, *columns)
