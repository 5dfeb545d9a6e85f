"""Advice on a build sequence that has overload."""

from collections.abc import Iterator

from reports.results.advice import Advice
from reports.results.findings import Findings
from reports.results.sequences import drift_for
from reports.words.advice.commands import again, replanned, search_longer
from scenarios.line.setting_values import AUTO


def overload(findings: Findings) -> Iterator[Advice]:
    """An unpaced line cuts nothing off."""
    paced = (f for f in findings.lines if not f.outcome or f.outcome.plant.paced)
    ordered = [found.sequence for found in paced if found.sequence]
    if findings.prices or not any(own.overload or own.repeated_overload for own in ordered):
        return
    if any(own.given and own.status != "optimal" for own in ordered):
        yield Advice(
            "Let Kitline order the units",
            "",
            again(findings, sequence=AUTO),
            outlook="Look for the order of the mix with the least overload.",
            aim="overload",
        )
        return
    proven = all(own.status == "optimal" for own in ordered)
    if proven or any(own.lower_bound for own in ordered):
        yield _whatever_the_order(findings)
    if not proven:
        text = "More time may find an order with less overload, or prove this one."
        yield search_longer(findings, text)


def _whatever_the_order(findings: Findings) -> Advice:
    if not any(drift_for(f.line, task) for f in findings.lines for task in f.line.tasks):
        return Advice(
            "Balance for each model",
            "With no drift, each model fits each station.",
            replanned(findings, "run" if findings.outcomes else "sequence", drift=0),
            outlook="Find out how many workers that takes.",
            aim="overload",
        )
    text = "Some task is longer than the cycle for a model, so the line needs its drift."
    return Advice("Keep a helper for the overload", text)
