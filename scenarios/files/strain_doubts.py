"""What is wrong or suspect about a line's scores and lifts."""

from collections.abc import Iterator

from scenarios.errors import suggestion
from scenarios.line.columns import LIFTING_COLUMNS
from scenarios.line.lines import Line
from scenarios.line.parts import PartColumns
from scenarios.line.scores import OF_A_PART, OF_A_TASK, column_name, score_in
from scenarios.reading.table import TaskTable
from scenarios.words import counted, listed, named


def _scores_of(table: TaskTable) -> list[str]:
    accounts = filter(None, (table.account, table.parts_account))
    roles = (column.role for account in accounts for column in account.columns)
    return list(dict.fromkeys(filter(None, map(score_in, roles))))


def score_faults(line: Line, table: TaskTable) -> Iterator[str]:
    settings, known = line.settings, _scores_of(table)
    if settings.objective == "peak-score" and not settings.max_score:
        yield "objective: peak-score lowers a share of max_score, so it needs that, as in back=25."
    for name in settings.score_names:
        columns = [prefix + name for prefix in (OF_A_TASK, *OF_A_PART)]
        unreadable = [fault for column in columns for fault in table.faults_under(column)]
        yield from unreadable
        if name not in known and not unreadable:
            hint = suggestion(name, known) or (
                f' Name the one with its points, as in --column {columns[0]}="HEADER".'
            )
            yield f"max_score: no column has points for '{name}', such as {columns[0]}.{hint}"


def about_scores(line: Line, table: TaskTable) -> Iterator[str]:
    limited = line.settings.score_names
    if idle := [name for name in _scores_of(table) if name not in limited]:
        yield (
            f"the points for {listed(idle)} count only with a limit, which --max-score gives as "
            f"{column_name(idle[0])}=POINTS."
        )
    columns = [prefix + name for prefix in OF_A_PART for name in limited]
    partless = [t.id for t in line.tasks if not t.describes_a_part and any(map(t.largest, columns))]
    if partless:
        yield (
            f"{line.name}: the points for the picks of {named('task', partless)} do not count, "
            "since the row has no pick time and no area, and so no part."
        )


def about_lifts(line: Line) -> Iterator[str]:
    if not line.settings.lifting:
        return
    parts = [(task, part) for task in line.tasks for part in task.parts]
    if not any(row.largest("weight") for task in line.tasks for row in (task, *task.listed_parts)):
        yield f"{line.name}: no lift can be rated, since no row has a weight."
    elif blank := [task.id for task, part in parts if part.largest("weight") is None]:
        yield (
            f"{line.name}: the lifts of {counted(len(blank), 'part')} with no weight are not "
            f"rated, in {named('task', dict.fromkeys(blank))}."
        )
    unweighed = (t.id for t in line.tasks if _has_geometry(t) and not (t.weight or t.parts))
    if ids := list(unweighed):
        yield f"{line.name}: the lift of {named('task', ids)} is not rated, for want of a weight."


def _has_geometry(row: PartColumns) -> bool:
    return any(getattr(row, column) for column in LIFTING_COLUMNS)
