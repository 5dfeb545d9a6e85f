"""One board's latest results, each with the state of the board that it holds for."""

import time
from dataclasses import dataclass
from typing import Any

from kitline._board.keeping.history import OutdatedError
from kitline._board.opened import Opened
from kitline._board.ways import Ways
from kitline._results.base import Result
from reports.results.advice import Advice
from scenarios.errors import InputError

WAYS = "ways"


@dataclass
class Kept:
    """A result, with the `fingerprints` of the boards for which its figures hold.

    Its advice also needs the same `pins`.
    """

    result: Result[Any] | Ways
    fingerprints: set[int]
    pins: int
    made: float
    advice: list[Advice] | None = None  # None while it is being tried

    @property
    def found(self) -> Any:
        return self.result.found if isinstance(self.result, Ways) else self.result._found

    def is_current(self, board: Opened) -> bool:
        is_same = board.has_pace and board.fingerprint in self.fingerprints
        return is_same and (not isinstance(self.result, Ways) or self._has_the_pins(board))

    def is_live(self, board: Opened) -> bool:
        """Whether its buttons would do what it says."""
        return self.is_current(board) and self._has_the_pins(board)

    def _has_the_pins(self, board: Opened) -> bool:
        return _pins(board) == self.pins


def _pins(board: Opened) -> int:
    pins = (board.pins(found) for found in board.findings.lines)
    return hash(tuple((frozenset(own.tasks), frozenset(own.parts)) for own in pins))


class Shelf:
    def __init__(self) -> None:
        self.kept: dict[str, Kept] = {}  # by the kind of job

    def put(self, kind: str, result: Result[Any] | Ways, board: Opened) -> Kept:
        """Keeps a result. A list of ways also holds for the boards that taking one would give."""
        options = result.options if isinstance(result, Ways) else ()
        boards = [board, *(way.board for way in options)]
        kept = Kept(result, {own.fingerprint for own in boards}, _pins(board), time.time())
        self.kept = self.kept | {kind: kept}
        return kept

    def get(self, kind: str) -> Kept:
        if kind not in self.kept:
            raise InputError("There is no such result yet.")
        return self.kept[kind]

    def live(self, kind: str, made: float, board: Opened) -> Kept:
        """The result that the page shows, if it still holds."""
        kept = self.get(kind)
        if kept.made != made or not kept.is_live(board):
            raise OutdatedError("The board has changed since that result, so it no longer holds.")
        return kept

    def current(self, board: Opened) -> dict[str, Result[Any]]:
        return {
            kind: kept.result
            for kind, kept in self.kept.items()
            if not isinstance(kept.result, Ways) and kept.is_current(board)
        }

    @property
    def stamp(self) -> str:
        """A text that changes with every new result, and when its advice is ready."""
        return " ".join(f"{kept.made} {kept.advice is None}" for kept in self.kept.values())
