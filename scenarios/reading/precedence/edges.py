"""Precedence that stands apart from the tasks: on another sheet, or in a second file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import dropwhile

from scenarios.errors import InputError
from scenarios.reading.cells import is_nothing
from scenarios.reading.columns.layout import LINKS, Layout
from scenarios.reading.columns.models import model_in
from scenarios.reading.precedence.links import Ids
from scenarios.reading.sheet import Sheet
from scenarios.words import listed


@dataclass(frozen=True, eq=False)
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
        if self.sheet.made:
            return f"{self.sheet} ({self.sheet.made})"
        first, second = (self.layout.headers[c].text for c in (self.earlier, self.later))
        return f"{self.sheet} ('{first}' before '{second}')"

    def has_own_rows(self, tasks: Sheet) -> bool:
        """Whether it does not share its rows with the task table."""
        is_near = (self.sheet.file, self.sheet.name) == (tasks.file, tasks.name)
        return not (is_near and (self.sheet.is_aside or self.sheet.made))

    def model(self, models: Sequence[str]) -> str:
        """The model that it holds for, by its title."""
        return model_in(self.sheet.title, models) or model_in(self.sheet.name, models)

    def cells(self) -> Iterator[tuple[int, object, object]]:
        for row in self.layout.rows:
            first, then = self.sheet.cell(row, self.earlier), self.sheet.cell(row, self.later)
            if (str(first), str(then)) != ("-1", "-1"):  # the end mark of the classic files
                yield row, first, then


def by_words(layout: Layout) -> EdgeList | None:
    """The edge list that the headers announce, on a sheet without times."""
    if layout.free("time"):
        return None
    earlier, later = layout.free("from", "predecessors"), layout.free("to", "successors")
    if [layout.headers[c].text.lower() for c in later[:1] + earlier[:1]] == ["before", "after"]:
        earlier, later = later, earlier  # alone, "after" heads predecessors; as a pair it does not
    tasks = layout.free("task")
    if not ((earlier and later) or (tasks and (earlier or later))):
        return None
    line = next(iter(layout.free("line")), None)
    if tasks and earlier and layout.headers[earlier[0]].role == "predecessors":
        later = later if later and len(layout.headers) == 2 else tasks
    return EdgeList(layout, (earlier or tasks)[0], (later or tasks)[0], line)


def _two_columns(layout: Layout) -> EdgeList | None:
    columns = [column for column in range(len(layout.headers)) if layout.values(column, 1)]
    if len(columns) != 2 or layout.free("time"):
        return None
    return EdgeList(layout, *columns)


def _by_content(layout: Layout, ids: Ids) -> EdgeList | None:
    """The edge list on a sheet of two columns that both hold task ids."""
    found = _two_columns(layout)
    if not found:
        return None
    columns, sheet = (found.earlier, found.later), layout.sheet
    # With no words to go by, its first pair may have been taken for a header.
    rows = list(
        dropwhile(
            lambda r: not all(ids.read(sheet.cell(r, c))[0] for c in columns), sheet.filled_rows
        )
    )
    rows = sorted({*rows, *(row for row in layout.rows if len(sheet.filled(row)) > 1)})
    cells = [
        cell for row in rows[:200] for c in columns if not is_nothing(cell := sheet.cell(row, c))
    ]
    if not cells or sum(bool(ids.read(cell)[0]) for cell in cells) < 0.7 * len(cells):
        return None
    layout.rows = rows
    return found


def could_order(layout: Layout, tasks: Layout) -> bool:
    """Whether its two columns hold nothing but ids from the other table's first one."""
    found = _two_columns(layout) if layout is not tasks else None
    first = next((c for c in range(len(tasks.headers)) if tasks.values(c, 1)), None)
    if not found or first is None:
        return False
    ids = {*map(str, tasks.values(first)), *map(str, range(1, len(tasks.rows) + 1))}
    ends = [str(end) for _, *pair in found.cells() for end in pair if end != ""]
    return sum(end in ids for end in ends) >= 0.9 * len(ends)


def _is_linked(table: Layout) -> bool:
    return any(table.values(column, 1) for column in table.link_columns() or table.free(*LINKS))


def _announced(
    table: Layout, others: list[Layout], second_file: list[Layout] | None
) -> list[EdgeList]:
    """The edge lists to use, among those that their headers announce.

    A second file always counts, and so does what stands on the table's own sheet.
    Other sheets count if the table has no precedence itself, or if they are headed from and to.
    """
    found = [edges for other in others if (edges := by_words(other))]
    if table.sheet.stated and not table.stated.isdisjoint(LINKS):
        found = []  # the user has said where the precedence is
    near = [edges for edges in found if edges.sheet.name == table.sheet.name]
    if _is_linked(table):
        found = [e for e in found if e.layout.headers[e.earlier].role == "from"]
        return [
            *(e for e in found if e in near and not e.sheet.refusal),
            *[e for e in found if e not in near and not e.sheet.made and second_file is None][:1],
            *(edges for other in second_file or () if (edges := by_words(other))),
        ]
    if second_file is not None:
        return near + [edges for other in second_file if (edges := by_words(other))]
    return [edges for edges in found if not edges.sheet.hidden] or found


def references(
    table: Layout, others: list[Layout], second_file: list[Layout] | None
) -> list[object]:
    """The cells by which edge lists name tasks. They tell which column holds the ids."""
    found = _announced(table, others, second_file)
    if not found and not _is_linked(table):
        unnamed = second_file or [other for other in others if could_order(other, table)]
        found = [edges for other in unnamed if (edges := _two_columns(other))]
    return [end for edges in found for _, *pair in edges.cells() for end in pair if end != ""]


def edge_lists(
    table: Layout, others: list[Layout], second_file: list[Layout] | None, models: Sequence[str]
) -> list[EdgeList]:
    found = _announced(table, others, second_file)
    pool = second_file if second_file is not None else [] if _is_linked(table) else others
    if pool and not any(edges.layout is layout for edges in found for layout in pool):
        ids = Ids([str(table.cell(row, "task")) for row in table.rows])
        by_content = [edges for other in pool if (edges := _by_content(other, ids))]
        if second_file is not None and not by_content:
            raise InputError(
                f"{pool[0].sheet}: no edge list; it needs two columns of task ids, such as 'from' "
                "and 'to'. If they are not the ids that were found, add --column task=..."
            )
        found += by_content
    for edges in found:
        if edges.sheet.refusal:
            raise InputError(edges.sheet.refusal)
    rivals = {
        frozenset((str(a), str(b)) for _, a, b in edges.cells()): edges
        for edges in found
        if edges.sheet.name != table.sheet.name and not edges.model(models)
    }
    if len({edges.sheet.name for edges in rivals.values()}) > 1:
        names = listed(repr(edges.sheet.name) for edges in rivals.values())
        raise InputError(
            f"{found[-1].sheet.file}: the sheets {names} could each be the precedence. "
            "Save the right one apart, and give it as --precedence."
        )
    return found
