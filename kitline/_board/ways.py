"""The plans of a search that the user chooses from. None is on the board until it is taken."""

from dataclasses import dataclass, replace

from kitline._board.adopting import with_plans
from kitline._board.opened import Opened
from kitline._board.playing import todays_line
from reports.results.findings import Findings


@dataclass(frozen=True)
class Way:
    found: Findings  # with its simulation
    board: Opened  # as it is once the way is taken


@dataclass(frozen=True)
class Ways:
    found: Findings
    options: tuple[Way, ...]
    today: Findings | None


def ways_of(board: Opened, found: Findings, after: Opened | None = None) -> Ways:
    """The ways that a search from `board` has found, each with the board that it gives.

    `after` is given if the search has only one plan, and is the board with that plan.
    """

    def way(option: Findings) -> Way:
        draft = with_plans(board, replace(option, ending=option.ending or found.ending))
        return Way(option, Opened(draft, board.folder))

    options = (Way(found, after),) if after else tuple(map(way, found.options or (found,)))
    return Ways(found, options, todays_line(board, found, found.today))


def has_missed(found: Findings) -> bool:
    """Whether a search for an output or for the demand has found no way."""
    return found.ending not in (None, "reached") or not all(x.reached for x in found.prices)
