"""Which advice the board shows, and what its buttons do.

A button carries out the advice's own command, by the code that tried it. Its settings and its plan
come onto the board together, as one step.
"""

from dataclasses import replace
from typing import Any

from kitline._board import adopting, work
from kitline._board.keeping.drafts import ALL_LINES
from kitline._board.opened import Opened
from kitline._board.playing import as_simulation, as_today
from kitline._board.setting_edits import change_settings
from kitline._board.ways import Ways, has_missed, ways_of
from kitline._board.work import Done
from kitline._results.base import Result
from kitline._trials.gains import gains
from reports.results.advice import Advice
from reports.results.findings import Findings
from reports.results.grid import Grid
from reports.results.kitting import KittingStudy
from reports.results.trials import meets_demand
from reports.summary import advice_on
from reports.words.advice.demand import missed_demand
from reports.words.advice.plans import spare_workers
from reports.words.advice.saving import hand_over
from scenarios.commands import REBALANCING, Request
from scenarios.line.settings import SETTINGS
from scenarios.words import counted

# These steer one search, and are no facts of the line.
_FOR_ONE_JOB = (
    *REBALANCING,
    *("repeatable", "time_limit", "method", "objective", "min_output", "service_level"),
)


def tried_advice(board: Opened, result: Result[Any]) -> list[Advice]:
    """Runs the trials, which may take a third of the time limit."""
    result._try_advice()
    found = result._found
    if not isinstance(found, Findings):
        return [_named_by_its_period(piece, found) for piece in advice_on(found)]
    pieces = without_settled(board, found, advice_on(found))
    if found.violations or not meets_demand(found):
        return pieces
    return [*hand_over(replace(found, request=found.request.instead("run"))), *pieces]


def without_settled(board: Opened, found: Findings, pieces: list[Advice]) -> list[Advice]:
    """Drops the advice to try fewer workers, beside a proof or where there is a demand."""
    has_demand = any(each.line.settings.demand for each in found.lines)
    if not (has_demand or adopting.has_fewest_workers(board)):
        return pieces
    settled = {piece.headline for piece in spare_workers(found)}
    return [piece for piece in pieces if piece.headline not in settled]


def beyond(ways: Ways) -> list[Advice]:
    """The advice after a search for the demand has found no way. Each piece is a whole search."""
    pieces = missed_demand(ways.found) if ways.found.ending else ()
    # The board has left the pace to the search already.
    return [x for x in pieces if not (x.command and "demand" in x.command.options)]


def takes_the_period(piece: Advice, grid: Any) -> bool:
    if not (isinstance(grid, Grid) and grid.chosen and piece.command):
        return False
    command = piece.command
    is_for_it = command.options.get("delivery_period") == grid.recommended
    return is_for_it and command.command == ("simulate" if grid.keeps_plan else "run")


def _named_by_its_period(piece: Advice, grid: Any) -> Advice:
    if not takes_the_period(piece, grid):
        return piece
    text = "The plan stays as it is." if grid.keeps_plan else "This brings the plan of that row."
    headline = f"Deliver every {counted(grid.recommended, 'cycle')}"
    headline = headline if grid.recommended_row.trains else piece.headline
    return replace(piece, headline=headline, reason=text, outlook="")


def settings_of(command: Request) -> dict[str, str]:
    """The command's settings that stay on the board, without those that are for one job."""
    own = {k: x for k, x in command.options.items() if k in SETTINGS and k not in _FOR_ONE_JOB}
    return adopting.as_typed(own)


def follow(board: Opened, piece: Advice, before: Any) -> Done:
    """Carries out a piece of advice. `before` is the findings or the study that gave it."""
    command = piece.command
    assert command
    if isinstance(before, KittingStudy):
        if command.command == "kitting" or not before.choice:
            return Done(results={"kitting": work.carried_out(command)})
        return _taken(board, before.runs[before.choice], piece.headline)
    if "service_level" in command.options and "service_level" not in before.request.options:
        return work.demand(board, keep_crew=False)
    changed = _with_settings(board, command)
    step = (piece.headline, changed.draft) if changed is not board else None
    if takes_the_period(piece, before) and not before.keeps_plan:
        return _taken(changed, before.chosen, piece.headline)
    result = work.carried_out(command)
    found = result._found
    if isinstance(found, Grid):
        request = work.study_request(changed, command.options["periods"], found.keeps_plan)
        own = {k: x for k, x in command.options.items() if k == "time_limit"}
        result._found = replace(found, request=request.instead(request.command, **own))
        return Done(step, {"study": result})
    if found.ending:
        return Done(step, ways=ways_of(as_today(changed), found))
    return _with_findings(board, changed, piece, found, before)


def _with_findings(
    board: Opened, changed: Opened, piece: Advice, found: Findings, before: Any
) -> Done:
    today = before.today if isinstance(before, Findings) and changed is board else None
    if found.lower_bound is None:  # the board's own plan
        after = Opened(adopting.with_found_settings(changed, found), board.folder)
        step = (piece.headline, after.draft) if after.draft != board.draft else None
        return Done(step, {"simulate": as_simulation(after, found, today)})
    is_for_the_aim = piece.aim and isinstance(before, Findings) and not has_missed(found)
    if piece.aim and is_for_the_aim and not piece.tried and not gains(piece.aim, found, before):
        return Done(kept_because="The search found no plan that gains anything that way.")
    if piece.tried or is_for_the_aim:
        return _taken(changed, found, piece.headline, today)
    return work.unless_worse(changed, found, (piece.headline, adopting.with_plans(changed, found)))


def _with_settings(board: Opened, command: Request) -> Opened:
    """The board with the command's settings. Pace, buffers and kits come with its plan."""
    values = settings_of(command)
    if command.command != "periodicity":
        values = {k: x for k, x in values.items() if k not in adopting.FOUND_WITH_THE_PLAN}
    if not values:
        return board
    return Opened(change_settings(board, ALL_LINES, values)[1], board.folder)


def _taken(board: Opened, found: Findings, label: str, today: Findings | None = None) -> Done:
    after = Opened(adopting.with_plans(board, found), board.folder)
    results: dict[str, Result[Any]] = {}
    if found.outcomes:
        results["simulate"] = as_simulation(after, found, today)
    return Done((label, after.draft), results)


def take(ways: Ways, index: int) -> Done:
    way = ways.options[index]
    label = f"Take the plan with {counted(way.found.workers, 'worker')}"
    return Done(
        (label, way.board.draft), {"simulate": as_simulation(way.board, way.found, ways.today)}
    )
