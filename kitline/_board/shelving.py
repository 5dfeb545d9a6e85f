"""Puts a job's results on the shelf, and gives the buttons that stand beside them."""

from collections.abc import Callable

from kitline._board import advising
from kitline._board.jobs import BackgroundJob
from kitline._board.opened import Opened
from kitline._board.shelf import WAYS, Shelf
from kitline._board.ways import Ways
from kitline._board.work import Done
from scenarios.errors import InputError


def shelve(shelf: Shelf, done: Done, board: Opened, job: BackgroundJob) -> None:
    """The page can show the results at once. Their advice follows when it has been tried."""
    if done.kept_because:
        job.refusal = {"headline": "The board keeps its plan", "details": [done.kept_because]}
    if done.ways:
        shelf.put(WAYS, done.ways, board).advice = advising.beyond(done.ways)
    for kind, result in done.results.items():
        kept = shelf.put(kind, result, board)
        job.is_trying, job.progress = True, {}
        try:
            kept.advice = advising.tried_advice(board, result)
        finally:
            kept.advice = kept.advice or []


def buttons_of(shelf: Shelf) -> dict[str, Callable[..., Done]]:
    """The jobs that act on a result. `made` names the result that the page shows."""

    def follow(board: Opened, result: str, made: float, index: int) -> Done:
        kept = shelf.live(result, made, board)
        pieces = kept.advice or []
        if not (0 <= index < len(pieces) and pieces[index].command):
            raise InputError("There is no such advice.")
        return advising.follow(board, pieces[index], kept.found)

    def take(board: Opened, made: float, index: int) -> Done:
        ways = shelf.live(WAYS, made, board).result
        if not (isinstance(ways, Ways) and 0 <= index < len(ways.options)):
            raise InputError("There is no such plan to take.")
        return advising.take(ways, index)

    return {"follow": follow, "take": take}
