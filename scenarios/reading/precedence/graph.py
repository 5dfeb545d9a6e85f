"""Gathers the precedence of all tasks from columns and edge lists, and finds its faults."""

from collections.abc import Iterable
from dataclasses import replace

from scenarios.line.precedence import loops
from scenarios.line.tasks import Task
from scenarios.reading.columns.roles import LINKS
from scenarios.reading.precedence.edges import EdgeList
from scenarios.reading.precedence.links import Ids
from scenarios.reading.rows.tasks import Rows, TaskRows


class Graph:
    """The precedence of every line. Faults go to the reader."""

    def __init__(self, reader: TaskRows, lines: dict[str, Rows]) -> None:
        self.reader, self.lines = reader, lines
        layout = reader.layout
        self.ids = {
            name: Ids(
                [task.id for task in rows.values()],
                (layout.cell(row, role) for row in rows for role in LINKS),
            )
            for name, rows in lines.items()
        }
        self.predecessors: dict[str, dict[str, list[str]]] = {
            name: {task: [] for task in ids.order} for name, ids in self.ids.items()
        }
        for name, rows in lines.items():
            self._refuse_duplicates(rows)
            for row, task in rows.items():
                for role in LINKS:
                    others = self._listed(name, row, role)
                    pair = (others, [task.id]) if role == "predecessors" else ([task.id], others)
                    self._link(name, *pair)

    def _refuse_duplicates(self, rows: Rows) -> None:
        first: dict[str, int] = {}
        for row, task in rows.items():
            if task.id and first.setdefault(task.id, row) != row:
                number = self.reader.layout.sheet.number(first[task.id])
                self.reader.fault(row, "task", f"duplicate id {task.id}; row {number} has it too")

    def _listed(self, line: str, row: int, role: str) -> list[str]:
        layout, listed = self.reader.layout, []
        for own in (row, *self.reader.continued.get(row, ())):
            more = (layout.sheet.cell(own, column) for column in layout.more_links.get(role, ()))
            for cell in (layout.cell(own, role), *more):
                found, unknown = self.ids[line].read(cell)
                listed += found
                for stray in unknown:
                    cause = self._cause(line, cell, stray)
                    self.reader.fault(own, role, f"task {self.lines[line][row].id}: {cause}")
        return listed

    def _cause(self, line: str, cell: object, stray: str) -> str:
        for other, ids in self.ids.items():
            if ids.find(stray):
                return f"task {stray} is on the line '{other}', and lines are independent."
        return self.ids[line].cause(cell, stray)

    def _link(self, line: str, earlier: list[str], later: Iterable[str]) -> None:
        for task in later:
            self.predecessors[line][task] += earlier

    def add(self, edges: EdgeList) -> None:
        for row, *cells in edges.cells():
            stated = str(edges.sheet.cell(row, edges.line))
            lines = [stated] if stated in self.ids else list(self.ids)
            read = {line: [self.ids[line].read(cell) for cell in cells] for line in lines}
            whole = [line for line in lines if not any(unknown for _, unknown in read[line])]
            place = edges.sheet.place(row)
            if len(whole) > 1 and all(found for found, _ in read[whole[0]]):
                self._fault(f"{place}these ids are on several lines; add a column 'line'.")
            line = (whole or sorted(lines, key=lambda n: not any(f for f, _ in read[n])))[0]
            for cell, (_, unknown) in zip(cells, read[line]):
                for stray in unknown:
                    self._fault(place + self._cause(line, cell, stray))
            self._link(line, read[line][0][0], read[line][1][0])

    def _fault(self, message: str) -> None:
        self.reader.faults.append((len(self.reader.layout.sheet.rows), message))

    def tasks(self) -> dict[str, tuple[Task, ...]]:
        """Each line's tasks with their predecessors, after a last look for loops."""
        linked = {}
        for name, rows in self.lines.items():
            position = self.ids[name].position
            graph = {
                task: tuple(sorted(set(earlier), key=position.__getitem__))
                for task, earlier in self.predecessors[name].items()
            }
            row_of = {task.id: row for row, task in reversed(rows.items())}
            role = next((role for role in LINKS if role in self.reader.layout.columns), "")
            for loop in loops(graph):
                path = " → ".join([*loop[:50], *["…"] * (len(loop) > 50), loop[0]])
                self.reader.fault(row_of[loop[0]], role, f"the precedence has a loop: {path}")
            linked[name] = tuple(replace(t, predecessors=graph[t.id]) for t in rows.values())
        return linked
