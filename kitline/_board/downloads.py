"""What a user takes away: the work order, the workbook, the report and the scenario."""

import io
import zipfile
from dataclasses import replace
from pathlib import Path
from typing import Any

from kitline._board.advising import without_settled
from kitline._board.opened import Opened
from kitline._board.pins import with_pins
from kitline._results import Check, Plan, Run, Simulation
from kitline._results.base import Result
from reports.exports.saved_settings import scenario_files
from reports.results.findings import Findings, LineFindings
from reports.results.task_table import planned_lines
from reports.words.advice.order import advice
from scenarios.commands import Request
from scenarios.errors import InputError

_STUDIES = {"study": "deliveries", "kitting": "kitting"}  # their reports' names
_ENDINGS = {
    "workbook": ".xlsx",
    "report": ".html",
    "scenario": ".zip",
    "handover": "-handover.html",
}


def download(board: Opened, kind: str, results: dict[str, Result[Any]]) -> tuple[str, bytes]:
    """The name and content of a download. `results` must be those of the board's present plan."""
    stem = Path(board.draft.source).stem
    stem += "-2" if stem.endswith("-board") else "-board"
    if kind in _STUDIES and kind in results:
        return f"{stem}-{_STUDIES[kind]}.html", results[kind]._content("html")
    if kind not in _ENDINGS:
        raise InputError(f"There is no {kind} to download.")
    name, is_read_back = stem + _ENDINGS[kind], kind in ("workbook", "scenario")
    found = board_findings(board, results.get("simulate"), f"{stem}.xlsx", is_read_back)
    if kind == "scenario":
        return name, _scenario_archive(found, stem)
    if found.lower_bound is None:
        result: Result[Findings] = Simulation(found) if found.outcomes else Check(found)
    else:
        result = Run(found) if found.outcomes else Plan(found)
    return name, result._content({"workbook": "xlsx", "report": "html"}.get(kind, kind))


def board_findings(
    board: Opened,
    simulation: Result[Findings] | None = None,
    workbook: str = "",
    holds_pins: bool = False,
) -> Findings:
    """The board's plans, each with the way to it from today's line."""
    lines = []
    for index, found in enumerate(board.findings.lines):
        line = found.line
        if not found.plan.station_of:
            raise InputError(f"{line.name} has no plan yet. Plan it on the board first.")
        if holds_pins:
            line = replace(
                line, tasks=with_pins(line.tasks, board.pins(found), board.kitted(found))
            )
        own = simulation._found.lines[index] if simulation else LineFindings(line, found.plan)
        lines.append(replace(own, line=line, plan=found.plan, before=found.before))
    request = Request("simulate" if simulation else "check", workbook, in_shell=True, on_board=True)
    today = simulation._found.today if simulation else None
    whole = Findings(board.scenario, tuple(lines), request=request, today=today)
    # Its commands name the workbook, which is on no disk yet, so they cannot be tried.
    return replace(whole, advice=tuple(without_settled(board, whole, advice(whole))))


def _scenario_archive(found: Findings, stem: str) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, own in scenario_files(found.scenario, planned_lines(found.lines), stem).items():
            archive.writestr(name, own)
    return content.getvalue()
