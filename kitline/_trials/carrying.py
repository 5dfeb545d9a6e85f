"""Carries out the command of a piece of advice, for a trial or for a button."""

from typing import Any

import kitline
from scenarios.commands import SAVING, Request, Variable


def carry_out(command: Request) -> Any:
    """The result of the function that the command names. No file is written."""
    options = {name: _value(x) for name, x in command.options.items() if name not in SAVING}
    return getattr(kitline, command.command)(_value(command.source), **options)


def _value(argument: Any) -> Any:
    return argument.value if isinstance(argument, Variable) else argument
