"""Advice on a morning when somebody is missing."""

from collections.abc import Iterator

from reports.results.advice import Advice
from reports.results.findings import Findings
from reports.words.advice.commands import again
from scenarios.words import listed


def keep_todays_line(findings: Findings) -> Iterator[Advice]:
    """For a new plan that an absence has led to, although there is one of today."""
    if findings.lower_bound is None or findings.ending or findings.prices:
        return
    absent = [name for found in findings.lines for name in found.line.settings.absent]
    is_afresh = all(
        found.today and not found.before and not found.line.settings.workers
        for found in findings.lines
    )
    if absent and is_afresh:
        yield Advice(
            "Start from today's line",
            f"This plan was made afresh without {listed(absent, 3)}. A rebalancing leaves tasks "
            "and people where they are, as far as it can.",
            again(findings, rebalance=True),
        )
