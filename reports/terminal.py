"""The summary in a terminal. Users' text is never markup there, and never a control sequence."""

import io

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.padding import Padding
from rich.table import Table as RichTable
from rich.text import Text

from reports.summary import Result, summary
from reports.tables.text import Table
from reports.words.phrases import BAD, GOOD, PLAIN, WARN
from scenarios.words import printable

_STYLES = {GOOD: "bold green", WARN: "bold yellow", BAD: "bold red", PLAIN: "bold"}
_PIPE_WIDTH = 140
_GAP, _LEAST_TO_WRAP = 2, 16  # characters


def _text(text: str, style: str = "") -> Text:
    return Text(printable(text), style)


def print_summary(result: Result, console: Console | None = None) -> None:
    """The answers come last, where the eye is when the command ends."""
    console = console or Console()
    if not console.is_terminal:
        console.width = max(console.width, _PIPE_WIDTH)
    short = summary(result)
    console.print(_text(f"{short.scenario.name}: {short.subject.lower()}", "bold"))
    for caveat in short.caveats:
        console.print(_text(caveat, "dim"))
    for remark in () if result.request.in_shell else short.remarks:  # a command has said them
        console.print(_text(remark, "yellow"))
    _print_tables(short.tables, console)
    for answer in short.answers:
        console.print(_text(f"{answer.question} ") + _text(answer.headline, _STYLES[answer.tone]))
        for detail in answer.details:
            _print_detail(detail, console)
        for number, step in enumerate(answer.steps):
            _print_detail(f"{step.headline}. {step.text}" if number else step.text, console)
            if step.command:  # never broken, so that it can be copied
                console.print(_text(f"    {step.command}", "cyan"), soft_wrap=True)


def tables_as_text(tables: list[Table], sentences: list[str]) -> str:
    text = io.StringIO()
    console = Console(file=text, force_terminal=False, force_jupyter=False, width=_PIPE_WIDTH)
    _print_tables(tables, console)
    for sentence in sentences:
        console.print(_text(sentence), soft_wrap=True)
    return "\n".join(line.rstrip() for line in text.getvalue().strip().split("\n"))


def _print_detail(detail: str, console: Console) -> None:
    if console.is_terminal:
        console.print(Padding(_text(detail), (0, 0, 0, 2), expand=False))
    else:
        console.print(_text(f"  {detail}"), soft_wrap=True)


def as_text(result: Result) -> str:
    text = io.StringIO()
    print_summary(result, Console(file=text, force_terminal=False, force_jupyter=False))
    return text.getvalue()


def _print_tables(tables: list[Table], console: Console) -> None:
    for table in tables:
        console.print(_text(f"\n{table.title}", "bold"))
        for number, columns in enumerate(_column_groups(table, console.width)):
            if number:
                console.print()
            console.print(_table(table, columns))
        if table.hint:
            console.print(_text(table.hint, "dim"))
    console.print()


def _header(table: Table, name: str) -> str:
    return name if name in table.text else name.replace(" ", "\n", 1)


def _least_width(table: Table, column: int) -> int:
    name = str(table.frame.columns[column])
    texts = [_header(table, name), *table.frame.iloc[:, column]]
    widest = max(cell_len(part) for text in texts for part in printable(text).split("\n"))
    return min(widest, _LEAST_TO_WRAP) if name in table.wide else widest


def _column_groups(table: Table, width: int) -> list[list[int]]:
    """A table too wide for the terminal goes on below, so that no figure is cut."""
    widths = [_least_width(table, column) + _GAP for column in range(table.frame.shape[1])]
    keys = list(range(min(table.keys, len(widths))))
    groups = [[*keys]]
    for column in range(len(keys), len(widths)):
        taken = sum(widths[other] for other in groups[-1])
        if groups[-1] != keys and taken + widths[column] - _GAP > width:
            groups.append([*keys])
        groups[-1].append(column)
    return groups


def _table(table: Table, columns: list[int]) -> RichTable:
    shown = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
    frame = table.frame.iloc[:, columns]
    for name in map(str, frame.columns):
        shown.add_column(
            _text(_header(table, name)),
            justify="left" if name in table.text else "right",
            overflow="fold",
            no_wrap=name not in table.wide,
        )
    for row in frame.itertuples(index=False):
        shown.add_row(*map(_text, row))
    return shown
