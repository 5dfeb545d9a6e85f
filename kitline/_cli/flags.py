"""The options that commands share. Those for settings are made from the table of settings."""

from collections.abc import Callable, Iterator
from inspect import Parameter, signature
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

from scenarios.commands import REBALANCING, SETTINGS_OF, takes
from scenarios.errors import InputError
from scenarios.examples import EXAMPLES
from scenarios.line.settings import SETTINGS

Command = TypeVar("Command", bound=Callable[..., None])


def option(name: str, text: str, metavar: str | None = None, hidden: bool = False) -> Any:
    return typer.Option(name, help=text, metavar=metavar, show_default=False, hidden=hidden)


_INPUT = f"A task table, a scenario file, or an example: {', '.join(EXAMPLES)}."
Input = Annotated[str, typer.Argument(metavar="INPUT", help=_INPUT)]
PlanFile = Annotated[
    Path | None, option("--plan", "A plan file, report or exported table.", "FILE")
]
SequenceFile = Annotated[
    str | None, option("--sequence", "The plant's own order of models, or auto.", "FILE")
]
KeepPlan = Annotated[bool, option("--keep-plan", "Study the given plan, and make no new ones.")]
Scheduler = Annotated[str | None, option("--scheduler", "Run on this Dask cluster.", "ADDRESS")]
Json = Annotated[bool, option("--json", "Print one JSON document and nothing else.")]

_CLEAN_TABLE = "Write the clean table as .csv, .xlsx or .json."
_SHARED: dict[str, tuple[Any, Any]] = {
    "plan": (PlanFile, None),
    "sequence": (SequenceFile, None),
    "keep_plan": (KeepPlan, False),
    "scheduler": (Scheduler, None),
    "json": (Json, False),
    "out": (
        Annotated[Path | None, option("--out", "Write .json, .csv, .xlsx or .html.", "FILE")],
        None,
    ),
    "report": (Annotated[Path | None, option("--report", "Write the HTML report.", "FILE")], None),
    "sheet": (Annotated[str | None, option("--sheet", "The workbook's sheet.", "NAME")], None),
    "column": (
        Annotated[
            list[str] | None,
            option("--column", 'A column\'s role, as in time="Model A".', "NAME=HEADER"),
        ],
        None,
    ),
    "precedence": (
        Annotated[
            Path | None,
            option("--precedence", "Pairs of tasks, each with the earlier one first.", "FILE"),
        ],
        None,
    ),
    "parts": (
        Annotated[str | None, option("--parts", "A parts list: a file, or a sheet.", "FILE")],
        None,
    ),
    "crew": (
        Annotated[str | None, option("--crew", "A skill matrix: a file, or a sheet.", "FILE")],
        None,
    ),
    "crew_levels": (
        Annotated[
            str | None,
            option(
                "--crew-levels",
                "The efficiency of each mark in the skill matrix, as in 1=60%,2=100%.",
                "MARKS",
            ),
        ],
        None,
    ),
    "rows": (
        Annotated[
            str | None, option("--rows", "The table's rows, as in 11-45, or visible.", "FIRST-LAST")
        ],
        None,
    ),
    "encoding": (
        Annotated[
            str | None, option("--encoding", "A text file's encoding, as in cp1250.", "NAME")
        ],
        None,
    ),
    "duration_format": (
        Annotated[
            str | None,
            option("--duration-format", "m:ss reads a typed 0:45 as 45 seconds.", "FORMAT"),
        ],
        None,
    ),
}
# One set of flags serves each step of `run`. A step names those that it does not use.
_STEPS_OF_RUN = ("plan", "check", "sequence")
_TOLERATED = SETTINGS_OF["simulate"].difference(REBALANCING)


def _flag_for(name: str, hidden: bool) -> Any:
    flag, text = "--" + name.replace("_", "-"), SETTINGS[name].metadata["help"]
    if isinstance(SETTINGS[name].default, bool):
        return Annotated[bool | None, option(f"{flag}/--no-{flag[2:]}", text, hidden=hidden)]
    return Annotated[str | None, option(flag, text, "X", hidden)]


def with_settings(command: Command) -> Command:
    """Gives a command the shared options, and a flag for each setting that it takes."""

    def shared() -> Iterator[tuple[str, Any, Any]]:
        for name, (annotation, default) in _SHARED.items():
            if (command.__name__, name) == ("read", "out"):
                annotation = Annotated[Path | None, option("--out", _CLEAN_TABLE, "FILE")]
            if takes(command.__name__, name):
                yield name, annotation, default
        used = SETTINGS_OF[command.__name__]
        taken = used | (_TOLERATED if command.__name__ in _STEPS_OF_RUN else frozenset())
        for name in filter(taken.__contains__, SETTINGS):
            yield name, _flag_for(name, hidden=name not in used), None

    own = signature(command)
    named = [p for p in own.parameters.values() if p.kind != Parameter.VAR_KEYWORD]
    added = [
        Parameter(name, Parameter.KEYWORD_ONLY, default=default, annotation=annotation)
        for name, annotation, default in shared()
    ]
    command.__annotations__ = {p.name: p.annotation for p in named + added}
    command.__signature__ = own.replace(parameters=named + added)  # type: ignore[attr-defined]
    return command


def pairs(flag: str, texts: list[str]) -> dict[str, str]:
    """
    >>> pairs("column", ["time=Model A"])
    {'time': 'Model A'}
    """
    found = {}
    for text in texts:
        name, equals, value = (part.strip() for part in text.partition("="))
        if not equals or name in found:
            cause = f"{name} is given twice" if equals else f"write '{text}' as NAME=VALUE"
            raise InputError(f"{flag}: {cause}.")
        found[name] = value
    return found
