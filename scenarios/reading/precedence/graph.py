"""Gathers the precedence of all tasks from columns and edge lists, and finds its faults."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from scenarios.line.precedence import loops
from scenarios.line.tasks import Task
from scenarios.reading.columns.layout import LINKS
from scenarios.reading.columns.models import model_in
from scenarios.reading.precedence.edges import EdgeList
from scenarios.reading.precedence.links import Ids
from scenarios.reading.rows.records import EDGES, SHIFTED, Fault
from scenarios.reading.rows.tasks import Rows, TaskRows
from scenarios.words import listed, named


class Graph:
    """The precedence of every line. Faults go to the reader."""

    def __init__(
        self,
        reader: TaskRows,
        lines: dict[str, Rows],
        edge_lists: Sequence[EdgeList],
        models: Sequence[str],
    ) -> None:
        self.reader, self.lines, self.edge_lists = reader, lines, edge_lists
        self.models = models or [model for _, model in reader.layout.by_model]
        self._columns = {role: reader.layout.link_columns(role) for role in LINKS}
        layout = reader.layout
        self.ids = {
            name: Ids(
                [task.id for task in rows.values()],
                (layout.cell(row, role) for row in rows for role in LINKS if self._columns[role]),
            )
            for name, rows in lines.items()
        }
        self.predecessors: dict[str, dict[str, list[str]]] = {
            name: {task: [] for task in ids.order} for name, ids in self.ids.items()
        }
        for name, rows in lines.items():
            self._refuse_duplicates(rows)
            # The links of a row with a faulty id or shifted cells would make false loops.
            unsound = {fault.row for fault in reader.faults if fault.role in ("task", SHIFTED)}
            for row, task in rows.items():
                for role in filter(self._columns.get, LINKS):
                    others = self._listed(name, row, role)
                    pair = (others, [task.id]) if role == "predecessors" else ([task.id], others)
                    if row not in unsound:
                        self._link(name, *pair)
        for edges in edge_lists:
            self._add(edges)

    def _refuse_duplicates(self, rows: Rows) -> None:
        first: dict[str, int] = {}
        for row, task in rows.items():
            if task.id and first.setdefault(task.id, row) != row:
                other = self.reader.layout.sheet.row_name(first[task.id])
                self.reader.fault(row, "task", f"duplicate id {task.id}; {other} has it too")

    def _cells(self, row: int, role: str) -> Iterator[tuple[int, int, object]]:
        """The row, the column and the content of each cell of a task's list."""
        sheet = self.reader.layout.sheet
        for own in (row, *self.reader.continued.get(row, ())):
            for column in self._columns[role]:
                cell = sheet.cell(own, column)
                yield own, column, sheet.merged.get((own, column), "") if cell == "" else cell

    def _listed(self, line: str, row: int, role: str) -> list[str]:
        tasks: list[str] = []
        for own, column, cell in self._cells(row, role):
            found, unknown = self.ids[line].read(cell)
            tasks += filter(None, found)
            for stray in unknown:
                cause = f"task {self.lines[line][row].id}: {self._cause(line, cell, stray)}"
                self.reader.fault(own, role, cause, column)
        return tasks

    def _cause(self, line: str, cell: object, stray: str) -> str:
        for other, ids in self.ids.items():
            if ids.find(stray):
                return f"task {stray} is on the line '{other}', and lines are independent."
        return self.ids[line].cause(cell, stray)

    def _link(self, line: str, earlier: list[str], later: Iterable[str]) -> None:
        for task in filter(None, later):
            self.predecessors[line][task] += earlier

    def _add(self, edges: EdgeList) -> None:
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
        self.reader.faults.append(Fault(len(self.reader.layout.sheet.rows), message, EDGES))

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
            found = loops(graph) if _looks_ahead(graph, position) else ()
            for number, loop in enumerate(found):
                path = " → ".join([*(loop if len(loop) <= 50 else [*loop[:50], "…"]), loop[0]])
                more = self._makers(name, loop, row_of) if number < 5 and len(loop) <= 50 else ""
                cause = f"the precedence has a loop: {path}{more}"
                self.reader.fault(row_of[loop[0]], role, cause)
            linked[name] = tuple(
                replace(t, predecessors=graph[t.id]) if graph[t.id] else t for t in rows.values()
            )
        return linked

    def _makers(self, line: str, loop: list[str], row_of: dict[str, int]) -> str:
        """Where the links of a loop stand, if no model has it alone or if edge lists make it."""
        if not self.models and not self.edge_lists:
            return ""
        links = list(zip(loop, [*loop[1:], loop[0]]))
        sources = [list(self._sources(line, first, then, row_of)) for first, then in links]
        having = [
            [
                model
                for model in self.models
                if any(own in ("", model) for _, own in found)
                and all(_is_in(self.lines[line][row_of[task]], model) for task in link)
            ]
            for link, found in zip(links, sources)
        ]
        is_joint = self.models and not set(self.models).intersection(*having)
        if not is_joint and not self.edge_lists:
            return ""
        said = []
        for (first, then), found, models in zip(links, sources, having):
            whose = f" for {named('model', models)}" if is_joint and models else ""
            said.append(f"{first} before {then}" + (f"{whose} ({found[0][0]})" if found else ""))
        if not is_joint:
            return f". It has {listed(said)}"
        joint = "Only the models together make it, and a task has one station for all"
        return f". {joint}: {listed(said)}"

    def _sources(
        self, line: str, first: str, then: str, row_of: dict[str, int]
    ) -> Iterator[tuple[str, str]]:
        """Each place that puts one task before another, with the model that it holds for."""
        layout, ids = self.reader.layout, self.ids[line]

        def short(place: str) -> str:
            return place.removeprefix(f"{layout.sheet.file}, ").removesuffix(": ")

        for role, own, other in (("predecessors", then, first), ("successors", first, then)):
            for row, column, cell in self._cells(row_of[own], role):
                if other in ids.read(cell)[0]:
                    header = layout.headers[column].text
                    place = layout.sheet.place(row, header, column)
                    yield short(place), model_in(header, self.models)
        for edges in self.edge_lists:
            for row, earlier, later in edges.cells():
                if first in ids.read(earlier)[0] and then in ids.read(later)[0]:
                    yield short(edges.sheet.place(row)), edges.model(self.models)


def _looks_ahead(graph: dict[str, tuple[str, ...]], position: dict[str, int]) -> bool:
    """Without a predecessor further down the table there can be no loop."""
    return any(own and position[own[-1]] >= position[task] for task, own in graph.items())


def _is_in(task: Task, model: str) -> bool:
    """Whether the model has the task, whose list of models is not yet split."""
    is_listed = not task.models or any(model_in(text, [model]) for text in task.models)
    return is_listed and ("time", model, 0) not in task.by_model
