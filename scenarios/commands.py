"""The options that each command takes, and a command as the user asked for it."""

import os
import shlex
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import PurePath
from subprocess import list2cmdline
from typing import Any

from scenarios.line.pace import cancelled_by
from scenarios.line.settings import LINE, SEARCH, SETTINGS, SIMULATION
from scenarios.numbers import show


def _settings(*groups: str, without: tuple[str, ...] = ()) -> frozenset[str]:
    own = (name for name, setting in SETTINGS.items() if setting.metadata["group"] in groups)
    return frozenset(own).difference(without)


_ALL = (LINE, SEARCH, SIMULATION)
REBALANCING = ("rebalance", "max_moves", "max_workers", "keep_stations")
FOR_THE_DEMAND = ("service_level", "max_buffer")
# The settings that each command takes.
SETTINGS_OF = {
    "read": _settings(LINE),
    "open": _settings(*_ALL, without=REBALANCING),
    "run": _settings(*_ALL),
    "plan": _settings(LINE, SEARCH),
    "check": _settings(LINE),
    "sequence": _settings(LINE, SEARCH),
    "simulate": _settings(*_ALL, without=("min_output", *FOR_THE_DEMAND)),
    "periodicity": _settings(*_ALL, without=("delivery_period",)),
    "compare": _settings(
        *_ALL, without=("min_output", *FOR_THE_DEMAND, "method", "workers", *REBALANCING)
    ),
    "kitting": _settings(*_ALL, without=("min_output", "method", "workers")),
    "sweep": _settings(*_ALL, without=("min_output",)),
}
# What the objective `output` plans for, also in a command that shows no simulation.
FOR_THE_OUTPUT = SETTINGS_OF["simulate"] - SETTINGS_OF["plan"] - {"cycles", "replications"}
# The commands that take each further argument. The reading options go with all of them.
_COMMANDS_WITH: dict[str, Collection[str]] = {
    "plan": ("run", "plan", "check", "sequence", "simulate", "periodicity", "sweep", "kitting"),
    "sequence": ("run", "sequence", "simulate"),
    "scheduler": ("run", "simulate", "periodicity", "compare", "sweep", "kitting"),
    "keep_plan": ("periodicity", "sweep"),
    "periods": ("periodicity",),
    "vary": ("sweep",),
    "cache": ("sweep",),
    "json": SETTINGS_OF.keys() - {"open"},
    "out": SETTINGS_OF.keys() - {"open"},
    "handover": ("run", "plan"),
    "report": SETTINGS_OF.keys() - {"open", "read"},
}
_REPEATED = ("column", "vary")  # flags that are given once for each NAME=VALUE
SAVING = {"out": "save", "handover": "save_handover"}  # in Python, a flag's method


@dataclass(frozen=True)
class Variable:
    """An argument that has no text, such as a DataFrame. The reader puts in their own name."""

    name: str
    value: Any = field(default=None, compare=False)

    def __repr__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Request:
    """A command with its input and options, which prints as a shell or Python would take it.

    >>> asked = Request("plan", "my line.csv", {"cycle_time": "45s"}, in_shell=True)
    >>> print(replace(asked, in_shell=False).instead("run", cv=0.1))
    kitline.run('my line.csv', cycle_time='45s', cv=0.1)
    """

    command: str = "run"
    source: str | Variable = Variable("source")
    options: Mapping[str, Any] = field(default_factory=dict)
    in_shell: bool = False
    saved: Mapping[str, str] = field(default_factory=dict)  # the files that it writes, by kind
    on_board: bool = False  # a board's settings serve all its jobs, not this command alone

    def instead(self, command: str, **changes: Any) -> "Request":
        """Another command, with the options that it takes too. A change to None drops one."""
        ended = cancelled_by([name for name, value in changes.items() if value is not None])
        options = {name: value for name, value in self.options.items() if name not in ended}
        options |= changes
        for_output = options.get("objective") == "output" and takes(command, "objective")
        kept = {
            name: value
            for name, value in options.items()
            if value is not None
            and (takes(command, name) or (for_output and name in FOR_THE_OUTPUT))
        }
        return replace(self, command=command, options=kept)

    def without_folders(self) -> "Request":
        """For a report, which is mailed on and should not tell where its author keeps files."""

        def short(value: Any) -> Any:
            return (
                PurePath(value).name if isinstance(value, str) and os.path.isabs(value) else value
            )

        options = {name: short(value) for name, value in self.options.items()}
        return replace(self, source=short(self.source), options=options)

    def spelt(self, setting: str) -> str:
        """A setting's name, as this user types it."""
        return _flag(setting) if self.in_shell else setting

    def words(self) -> list[str]:
        """What follows `kitline` in a shell."""
        source = str(self.source)
        words = [self.command, f"./{source}" if source.startswith("-") else source]
        return words + [word for option in self.options.items() for word in _words(*option)]

    def __str__(self) -> str:
        if not self.in_shell:
            named = (
                f"{name}={value!r}" for name, value in self.options.items() if name not in SAVING
            )
            saving = "".join(
                f".{method}({self.options[name]!r})"
                for name, method in SAVING.items()
                if name in self.options
            )
            return f"kitline.{self.command}({', '.join([repr(self.source), *named])}){saving}"
        words = ["kitline", *self.words()]
        return list2cmdline(words) if os.name == "nt" else shlex.join(words)


def takes(command: str, option: str) -> bool:
    if option in SETTINGS:
        return option in SETTINGS_OF[command]
    return command in _COMMANDS_WITH.get(option, (command,))


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _words(name: str, value: Any) -> list[str]:
    if isinstance(value, bool):
        return [_flag(name if value else f"no_{name}")]
    if isinstance(value, Mapping) and name in _REPEATED:
        return [word for key, x in value.items() for word in (_flag(name), f"{key}={_text(x)}")]
    return [_flag(name), _text(value)]


def _text(value: Any) -> str:
    if isinstance(value, Mapping):
        return ",".join(f"{key}={_text(each)}" for key, each in value.items())
    if isinstance(value, list | tuple):
        return ",".join(map(_text, value))
    return show(value, 9) if isinstance(value, float | Fraction) else str(value)
