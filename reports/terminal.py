"""The summary in a terminal. Users' text is never markup there, and never a control sequence."""

import io

from rich import box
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
            _print_detail(f"{step.headline}. " * bool(number) + step.text, console)
            if step.command:  # never broken, so that it can be copied
                console.print(_text(f"    {step.command}", "cyan"), soft_wrap=True)


def _print_tables(tables: list[Table], console: Console) -> None:
    for table in tables:
        console.print(_text(f"\n{table.title}", "bold"), _table(table), sep="\n")
        if table.hint:
            console.print(_text(table.hint, "dim"))
    console.print()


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


def _table(table: Table) -> RichTable:
    shown = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
    for name in map(str, table.frame.columns):
        shown.add_column(
            _text(name if name in table.text else name.replace(" ", "\n", 1)),
            justify="left" if name in table.text else "right",
            overflow="fold",
            no_wrap=name not in table.wide,
        )
    for row in table.frame.itertuples(index=False):
        shown.add_row(*map(_text, row))
    return shown
