"""A piece of advice: what to change, and what that gave when it was tried."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, Literal

from scenarios.commands import Request

# What a trial must gain for the advice to be shown.
Aim = Literal["demand", "output", "share", "rules", "workers", "cycle", "moves", "overload"]
Figures = Mapping[str, float]


@dataclass(frozen=True)
class Advice:
    """`reason` is a fact of the result in hand. `outlook` says what `command` gave or finds out.

    Advice with an `aim` is tried before it is shown, and `tried` then has the figures that its
    command gives. If it falls short of the aim, its `fallback` is tried.

    >>> advice = Advice("Add buffers", "", Request("run", "a.csv", {"buffer": 2}), tried={})
    >>> advice.to_dict()["command"], advice.changes(Request("run", "a.csv", {"cv": 0.1}))
    (['run', 'a.csv', '--buffer', '2'], {'cv': None, 'buffer': 2})
    """

    headline: str
    reason: str
    command: Request | None = None
    _: KW_ONLY
    outlook: str = ""
    aim: Aim | None = None
    fallback: "Advice | None" = None
    tried: Figures | None = None
    saves: str = ""  # the kind of file, where the advice is to save the result in hand

    @property
    def text(self) -> str:
        return f"{self.reason} {self.outlook}".strip()

    def changes(self, asked: Request) -> dict[str, Any]:
        """The options in which the command differs from the one asked for. None drops one."""
        if not self.command:
            return {}
        options = self.command.options
        names = dict.fromkeys([*asked.options, *options])
        return {x: options.get(x) for x in names if options.get(x) != asked.options.get(x)}

    def without_folders(self) -> "Advice":
        return replace(self, command=self.command and self.command.without_folders())

    def to_dict(self) -> dict[str, Any]:
        document: dict[str, Any] = {"text": f"{self.headline}. {self.text}".strip()}
        if self.command:
            document["command"] = self.command.words()
        if self.tried is not None:
            document["tried"] = dict(self.tried)
        return document
