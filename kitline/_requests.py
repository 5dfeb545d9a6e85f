"""Keeps with each result what was asked for, and says which settings had no effect on it."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import wraps
from inspect import signature
from numbers import Integral, Real
from typing import Any, ParamSpec, TypeVar

from kitline._listener import LISTENER
from kitline._results.base import Result
from kitline._results.studies import Study, StudyInterrupted
from reports.words.advice.refusals import fixes_of
from reports.words.remarks import unused_settings
from scenarios.commands import Request, Variable
from scenarios.errors import InfeasibleError
from scenarios.numbers import show

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned", bound=Result[Any])


def command(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Marks a function as the Python form of the command with the same name."""
    defaults = {name: each.default for name, each in signature(function).parameters.items()}

    @wraps(function)
    def asked(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Returned:
        listener = LISTENER.get()
        arguments = dict(zip(["source"], args)) | kwargs
        try:
            result = function(*args, **kwargs)
        except InfeasibleError as refusal:
            listener.refused(fixes_of(refusal, _request(function.__name__, arguments, defaults)))
            raise
        request = _request(function.__name__, arguments, defaults)
        result._found = replace(result._found, request=request)
        for setting, remark in unused_settings(result._found).items():
            listener.unused(remark, setting in request.options)
        if isinstance(result, Study) and result._found.interrupted:
            raise StudyInterrupted(result)
        return result

    return asked


def _request(function: str, arguments: Mapping[str, Any], defaults: Mapping[str, Any]) -> Request:
    listener = LISTENER.get()
    options = {name: _as_written(name, x) for name, x in arguments.items() if x is not None}
    source = options.pop("source")
    options = {name: x for name, x in options.items() if x != defaults.get(name)}
    saved = {
        "handover" if path == listener.handover else path.suffix.lower()[1:]: str(path)
        for path in listener.targets
    }
    return Request(function, source, options, listener.in_shell, saved)


def _as_written(name: str, value: Any) -> Any:
    """In plain types, whose `repr` can be typed in again."""
    if isinstance(value, str | bool):
        return value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Fraction):
        return show(value, 9)
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    if name == "sequence" and not isinstance(value, list | tuple):
        return Variable(name, value)
    if name in ("source", "plan") or hasattr(value, "columns") or not isinstance(value, Iterable):
        return Variable(name, value)
    if isinstance(value, Mapping):
        return {key: _as_written(name, each) for key, each in value.items()}
    return [_as_written(name, each) for each in value]
