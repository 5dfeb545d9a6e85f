"""What a user takes away: the workbook, the report, and the scenario with its tables."""

import io
import zipfile
from dataclasses import replace
from pathlib import Path
from typing import Any

from kitline._board.opened import Opened
from kitline._results import Check, Plan, Run, Simulation
from kitline._results.base import Result
from reports.exports.saved_settings import scenario_files
from reports.results.findings import Findings, LineFindings
from reports.results.task_table import planned_lines
from scenarios.commands import Request
from scenarios.errors import InputError
from scenarios.plan.table_plan import table_plan


def download(board: Opened, kind: str, results: dict[str, Result[Any]]) -> tuple[str, bytes]:
    """The name and content of a download. `results` must be those of the board's present plan."""
    stem = Path(board.draft.source).stem
    stem += "-2" if stem.endswith("-board") else "-board"
    if kind == "study" and "study" in results:
        return f"{stem}-deliveries.html", results["study"]._content("html")
    found = _findings(board, results.get("simulate"), f"{stem}.xlsx")
    if kind == "scenario":
        return f"{stem}.zip", _scenario_archive(found, stem)
    if kind not in ("workbook", "report"):
        raise InputError(f"There is no {kind} to download.")
    if found.lower_bound is None:
        result: Result[Findings] = Simulation(found) if found.outcomes else Check(found)
    else:
        result = Run(found) if found.outcomes else Plan(found)
    suffix = "xlsx" if kind == "workbook" else "html"
    return f"{stem}.{suffix}", result._content(suffix)


def _findings(board: Opened, simulation: Result[Findings] | None, workbook: str) -> Findings:
    """The board's plans, with a work order where the table's own plan differs from them."""
    lines = []
    for index, found in enumerate(board.findings.lines):
        if not found.plan.station_of:
            raise InputError(f"{found.line.name} has no plan yet. Plan it on the board first.")
        line, today = found.line, table_plan(found.line, found.line.tasks)
        differs = today.station_of and today.stations != found.plan.stations
        is_whole = len(found.plan.station_of) == len(line.tasks)
        own = simulation._found.lines[index] if simulation else LineFindings(line, found.plan)
        before = today if differs and is_whole else None
        lines.append(replace(own, line=line, plan=found.plan, before=before))
    request = Request("simulate" if simulation else "check", workbook, in_shell=True, on_board=True)
    return Findings(board.scenario, tuple(lines), request=request)


def _scenario_archive(found: Findings, stem: str) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, own in scenario_files(found.scenario, planned_lines(found.lines), stem).items():
            archive.writestr(name, own)
    return content.getvalue()
