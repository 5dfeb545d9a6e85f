"""Advice to save a result. Another search may end at another plan, so none is made if avoidable."""

from collections.abc import Iterator
from pathlib import PurePath
from typing import Any

from reports.results.advice import Advice
from reports.results.findings import Findings
from reports.words.advice.commands import again
from scenarios.commands import Request, takes
from scenarios.numbers import show

# The settings that ask for a new plan, each with the value that says no.
_FOR_A_SEARCH = {
    **dict.fromkeys(("rebalance", "keep_stations"), False),
    **dict.fromkeys(("max_moves", "max_workers"), "unlimited"),
    **dict.fromkeys(("method", "objective", "workers")),
}
_FOUND_WITH_THE_PLAN = ("cycle_time", "safety_kits", "buffer")


def hand_over(findings: Findings) -> Iterator[Advice]:
    request = findings.request
    if "handover" in request.saved or not takes(request.command, "handover"):
        return
    if not any(found.order and found.order.changes_anything for found in findings.lines):
        return
    reason = "The team leader's work order has a page for each workplace that changes."
    name, command = _file_name(findings, "handover.html"), None
    if "html" in request.saved:
        outlook = "The report prints it."
    elif request.in_shell:
        outlook = "This plans again, and writes that plan's work order and workbook."
        command = again(findings, handover=name, out=_file_name(findings, "plan.xlsx"))
    else:
        outlook = _in_python(request, f"save_handover({name!r})")
    yield Advice("Hand it over", reason, command, outlook=outlook, saves="handover")


def done(findings: Findings) -> Iterator[Advice]:
    request, headline = findings.request, "Take it to the floor"
    if "xlsx" in request.saved:
        reason = "The workbook has each task's station. Edit it there, and check it again."
        yield Advice(headline, reason)
        return
    name, command = _file_name(findings, "plan.xlsx"), None
    reason = "Print each station's sheet from the report." if "html" in request.saved else ""
    outlook = "The same plan can be saved as a workbook."
    if not request.in_shell:
        reason = "A workbook of the plan can be edited, and checked again."
        outlook = _in_python(request, f"save({name!r})")
    elif findings.lower_bound is None:
        command = again(findings, out=name)
    elif not (command := _from_its_file(findings, name)):
        command, outlook = again(findings, out=name), "This plans again, and saves that plan."
    yield Advice(headline, reason, command, outlook=outlook, saves="xlsx")


def _in_python(request: Request, call: str) -> str:
    return "" if request.on_board else f"The result's {call} writes it."


def _from_its_file(findings: Findings, out: str) -> Request | None:
    """Simulates the plan in the report or the JSON, under the settings that it was made with."""
    request, scenario = findings.request, findings.scenario
    if not (file := request.saved.get("json") or request.saved.get("html")):
        return None
    changes: dict[str, Any] = {}
    for name, no in _FOR_A_SEARCH.items():
        sources = sum(name in layer.values for layer in scenario.layers)
        changes[name] = no if sources > (name in request.options) else None
    for name in _FOUND_WITH_THE_PLAN:
        used = [getattr(found.line.settings, name) for found in findings.lines]
        if used != [getattr(line.settings, name) for line in scenario.lines]:
            if len(set(used)) > 1:
                return None
            changes[name] = show(used[0], 9)
    return request.instead("simulate", plan=file, out=out, **changes)


def _file_name(findings: Findings, ending: str) -> str:
    """A name for the file to save, which differs from every file that was read."""
    source = findings.request.source
    name = f"{PurePath(source).stem}-{ending}" if isinstance(source, str) else ending
    return f"new-{name}" if any(path.name == name for path in findings.scenario.files) else name
