"""How a table was read: each column's role, the first rows, and what was left out."""

from collections.abc import Sequence

import pandas as pd

from reports.results.crew_table import skills_of
from reports.results.task_table import part_frame, task_frame
from reports.tables.text import Table
from scenarios.files.scenario import Scenario
from scenarios.line.columns import PICK_COLUMNS
from scenarios.line.lines import Line
from scenarios.line.time_study import derivation, percent
from scenarios.numbers import show
from scenarios.reading.account import Account
from scenarios.words import counted, listed

_FIRST_ROWS = 8
_MOST_COLUMNS = 8
_MOST_ROLES = 40
_LONGEST_CELL = 40
_TOLD_BY = {"user": "you", "header": "its header", "content": "its content", "": ""}
_UNIT_BY = {
    "user": "as you stated",
    "table": "as the table says",
    "default": "since the table names no unit; --time-unit changes that",
}


def reading_tables(scenario: Scenario) -> list[Table]:
    table = scenario.table
    shown = [_roles(table.account), _first_rows("task", task_frame(scenario.lines))]
    shown += filter(None, [study_table(scenario.lines)])
    if table.parts_account:
        shown += [_roles(table.parts_account), _first_rows("part", part_frame(scenario.lines))]
    return shown + list(filter(None, [crew_table(scenario.lines)]))


def crew_table(lines: Sequence[Line]) -> Table | None:
    """Each person's skills, as they were understood."""
    rows = [
        {"Line": line.name if len(lines) > 1 else "", "Person": own.name, "Skills": skills_of(own)}
        for line in lines
        for own in line.crew
    ]
    if not any(row["Skills"] for row in rows):
        return None
    frame = pd.DataFrame(rows)
    frame = frame.loc[:, frame.ne("").any()]
    hint = "100% is the standard. A person's time is the standard time divided by their figure."
    return Table("The crew", frame, ["Line", "Person", "Skills"], ["Skills"], hint)


def study_table(lines: Sequence[Line]) -> Table | None:
    """Each task's way from its readings to its standard time, if any task has one."""
    rows = [
        {
            "Line": line.name if len(lines) > 1 else "",
            "Task": task.id,
            "Name": _cell(task.name),
            "Readings": ", ".join(show(reading) for reading in own.readings),
            "Observed": show(own.observed),
            "Rating": percent(own.rating),
            "Allowance": percent(own.allowance),
            "Frequency": "" if own.frequency == 1 else show(own.frequency),
            "Standard": show(own.standard),
        }
        for line in lines
        for task in line.tasks
        if (own := derivation(task))
    ]
    if not rows:
        return None
    frame = pd.DataFrame(rows)
    frame = frame.loc[:, frame.ne("").any()]
    how = "Standard = observed × rating × (1 + allowance)"
    how += " × frequency." if "Frequency" in frame else "."
    how += " Observed is the mean of the readings." if "Readings" in frame else ""
    if any(task.differs_by_model("time") for line in lines for task in line.tasks):
        how += " Each model's own time has the same factors."
    title = f"From the stopwatch to the standard time, in {lines[0].unit}"
    return Table(title, frame, ["Line", "Task", "Name", "Readings"], ["Name", "Readings"], how)


def reading_verdict(scenario: Scenario) -> list[str]:
    """The figures by which an author can tell that this is their line."""
    table, account = scenario.table, scenario.table.account
    said = [f"Layout: {'; '.join(account.steps)}."] if account.steps else []
    said.append(f"Tasks are in {account.spans(account.rows)}.")
    said.append(f"Skipped: {account.spans(account.skipped) if account.skipped else 'nothing'}.")
    if account.edge_lists:
        said.append(f"Precedence from {listed(account.edge_lists)}.")
    said.append(f"Times are in {table.unit}, {_UNIT_BY[account.unit_by]}.")
    for line in scenario.lines:
        work = sum(own.work.time for own in line.efforts.values())
        links = sum(len(task.predecessors) for task in line.tasks)
        said.append(
            f"{line.name}: {counted(len(line.tasks), 'task')}, "
            f"{counted(links, 'precedence relation')}, {show(work)} {line.unit} of task time"
            + (" on the mix's average." if line.shares else ".")
        )
        every = sum(task.time for task in line.tasks)
        if every != work and not any(task.differs_by_model("time") for task in line.tasks):
            said.append(f"With every task once, that is {show(every, 2)} {line.unit}.")
    return said


def _roles(account: Account) -> Table:
    rows = [
        (
            column.letter,
            _cell(column.header),
            f"{column.role} of {column.model}" if column.model else column.role or "not used",
            column.unit,
            _TOLD_BY[column.by],
        )
        for column in account.columns
    ]
    names = ["Row" if account.turned else "Column", "Header", "Read as", "Unit", "Told by"]
    frame = pd.DataFrame(rows[:_MOST_ROLES], columns=names)
    more = (
        f"{len(rows) - _MOST_ROLES} more are listed by --json." if len(rows) > _MOST_ROLES else ""
    )
    place = account.file + (f", sheet '{account.sheet}'" if account.sheet else "")
    return Table(place, frame.loc[:, frame.ne("").any()], names, ["Header"], more)


def _first_rows(noun: str, frame: pd.DataFrame) -> Table:
    own = [name for name in frame if name not in frame.attrs["extras"]]
    own = own[1:] if frame.line.nunique() == 1 else own
    first = frame[own[:_MOST_COLUMNS]].head(_FIRST_ROWS).astype(object)
    text = [name for name in first if not pd.api.types.is_numeric_dtype(frame[name])]
    title = counted(len(frame), noun)
    if len(frame) > _FIRST_ROWS:
        title = f"The first {_FIRST_ROWS} of {title}"
    more = f"Not shown: {listed(own[_MOST_COLUMNS:])}." if len(own) > _MOST_COLUMNS else ""
    cells = first.map(_cell)
    marks = frame.estimated.head(_FIRST_ROWS) if "estimated" in own else pd.Series()
    for name in (name for name in PICK_COLUMNS if name in cells):
        rows = [row for row, names in marks.items() if name in str(names).split()]
        cells.loc[rows, name] = "≈ " + cells.loc[rows, name]
        more = f"≈ marks an estimate. {more}".strip() if rows and "≈" not in more else more
    return Table(title, cells, text, ["task", "name", "predecessors"], more)


def _cell(cell: object) -> str:
    if pd.isna(cell):
        return ""
    text = show(cell) if isinstance(cell, float) else " ".join(str(cell).split())
    return text if len(text) <= _LONGEST_CELL else text[: _LONGEST_CELL - 1] + "…"
