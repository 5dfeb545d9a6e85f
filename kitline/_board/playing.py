"""The simulation of the board's plan, beside that of today's line."""

from dataclasses import replace

from kitline._board.adopting import FOUND_WITH_THE_PLAN
from kitline._board.asking import on_the_plan
from kitline._board.keeping.drafts import unproven
from kitline._board.opened import Opened
from kitline._results import Simulation
from kitline._steps import beside_today
from reports.results.findings import Findings, LineFindings
from scenarios.line.lines import Line
from scenarios.plan.plans import LinePlan


def as_simulation(board: Opened, played: Findings, today: Findings | None = None) -> Simulation:
    """The board's simulation, with the figures that `played` already has for its plans.

    `today` saves simulating today's line again, if it is of that line.
    """
    request = on_the_plan(board, "simulate")
    lines = tuple(
        LineFindings(own.line, unproven(own.plan), its.outcome, own.before, its.sequence)
        for own, its in zip(board.findings.lines, played.lines)
    )
    found = Findings(board.scenario, lines, request=request)
    if _is_today(board, found):
        return Simulation(found)
    return Simulation(replace(found, today=todays_line(board, found, today or played.today)))


def todays_line(board: Opened, beside: Findings, known: Findings | None) -> Findings | None:
    """Today's line without the pace, buffers and safety kits that a search has brought."""
    if known and known.outcomes[0].series == beside.outcomes[0].series and _is_today(board, known):
        return known
    today = as_today(board)
    lines = (
        replace(its, before=own.before) for own, its in zip(board.findings.lines, beside.lines)
    )
    return beside_today(Findings(today.scenario, tuple(lines)), None).today


def as_today(board: Opened) -> Opened:
    """The board without the settings that searches have brought, if it then still has a pace."""
    today = Opened(board.draft.as_today(), board.folder)
    return today if today.has_pace else board


def _is_today(board: Opened, found: Findings) -> bool:
    todays = zip(as_today(board).scenario.lines, board.findings.lines, found.lines)
    return all(
        own.before and _way(line, own.before) == _way(its.line, its.plan)
        for line, own, its in todays
    )


def _way(line: Line, plan: LinePlan) -> object:
    stations = [
        (own.tasks if line.sides else {*own.tasks}, {*own.kitted}, own.workers)
        for own in plan.stations
    ]
    return stations, plan.supermarket, [getattr(line.settings, x) for x in FOUND_WITH_THE_PLAN]
