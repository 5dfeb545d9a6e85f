"""The commands that advice names: the user's own, with something changed."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import ceil
from typing import Any

from reports.results.advice import Advice
from reports.results.findings import Contrast, Findings
from reports.results.grid import Grid
from scenarios.commands import Request
from scenarios.line.settings import MOST_PARALLEL


def search_longer(result: Findings | Contrast | Grid, text: str) -> Advice:
    request, seconds = result.request, result.scenario.settings.seconds_to_plan
    longer = request.instead(request.command, time_limit=max(30, ceil(4 * seconds)))
    return Advice("Search for longer", text, longer)


def again(findings: Findings, **changes: Any) -> Request:
    return findings.request.instead(findings.request.command, **changes)


def replanned(findings: Findings, command: str, **changes: Any) -> Request:
    """A command that plans by the integrated method, starting from a given plan if any."""
    settings = findings.scenario.settings
    if findings.lower_bound is None and not settings.rebalances:
        changes["rebalance"] = True
    if settings.method != "integrated":
        changes["method"] = "integrated"
    return findings.request.instead(command, **changes)


def takes_buffers(findings: Findings) -> bool:
    """A line with sides takes none."""
    return not any(found.line.sides for found in findings.lines)


def most_parallel(findings: Findings) -> int:
    """The most workers at one station that advice may ask for."""
    return 1 if any(found.line.sides for found in findings.lines) else MOST_PARALLEL


def in_turn(pieces: Iterable[Advice]) -> Iterator[Advice]:
    """The first piece, if there is one, with each of the others as the fallback of the last."""
    first = None
    for piece in reversed(list(pieces)):
        first = replace(piece, fallback=first)
    if first:
        yield first
