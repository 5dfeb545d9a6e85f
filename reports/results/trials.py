"""The figures by which a trial of some advice is judged, and that the advice then promises."""

from fractions import Fraction

from reports.results.findings import Findings
from reports.results.shifts import worst_shifts

GOOD_OUTPUT = 0.98  # of the nominal output
USUAL_SERVICE_LEVEL = 0.95


def overload_of(findings: Findings) -> Fraction:
    """The overload of the sequence's first pass plus that of a repeated one, over all lines."""
    ordered = (found.sequence for found in findings.lines if found.sequence)
    return sum((own.overload + own.repeated_overload for own in ordered), Fraction(0))


def meets_demand(findings: Findings) -> bool:
    """Whether enough shifts make the demand. It is true if the result cannot tell."""
    if findings.ending:
        return findings.ending == "reached"
    met = worst_shifts(findings.outcomes).demand_met if findings.outcomes else None
    wanted = findings.scenario.settings.service_level or USUAL_SERVICE_LEVEL
    return met is None or met >= float(wanted)


def has_enough_output(findings: Findings) -> bool:
    """Whether the line has a demand and makes it, so that it need not make more."""
    has_demand = any(found.line.settings.demand for found in findings.lines)
    return bool(findings.outcomes) and has_demand and meets_demand(findings)


def tried_figures(findings: Findings) -> dict[str, float]:
    """The figures that advice promises, where the result has them. The slowest line counts."""
    figures: dict[str, float] = {"workers": findings.workers}
    if findings.moves is not None:
        figures["moves"] = findings.moves
    figures["cycle_time"] = float(max(found.line.cycle_time for found in findings.lines))
    if ordered := [found.sequence for found in findings.lines if found.sequence]:
        figures["overload"] = float(sum(own.overload for own in ordered))
    if outcomes := findings.outcomes:
        shifts = worst_shifts(outcomes)
        figures["output_per_hour"] = min(own.means["output_per_hour"] for own in outcomes)
        figures["output_share"] = findings.output_share
        figures["pieces_per_shift"] = shifts.pieces_per_shift
        if shifts.demand_met is not None:
            figures["demand_met"] = shifts.demand_met
    return figures
