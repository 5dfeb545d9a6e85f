"""A study's row: the figures of one point, and why it fails, if it does."""

from collections.abc import Iterable, Iterator
from typing import Any

from reports.formats import percent
from reports.results.findings import Findings, LineFindings
from reports.results.indicators import INDICATORS, indicators
from scenarios.errors import InfeasibleError, NoPlanError
from scenarios.files.scenario import Scenario
from scenarios.line import train
from scenarios.plan.checker import Violation
from scenarios.words import listed
from simulation.verdict import train_shortfall

Row = dict[str, Any]
TRAIN_RULES = ("train_capacity", "trains")
_LAST = ("train_serves", "failure", "note")
_COLUMNS = (
    *("method", "status", "workers", "lower_bound", "all_proven", "cycle_time"),
    *INDICATORS,
    *("output_low", "output_high", "trains_needed", "kits_per_tour", "rack_floor"),
    *("floor_fits", "safety_kits", *_LAST),
)


def _blank(point: Scenario, status: str, failure: str = "", note: str = "") -> Row:
    known = {"method": point.settings.method, "status": status, "failure": failure}
    return dict.fromkeys(_COLUMNS) | known | {"note": " ".join(note.split())}


def refused_row(point: Scenario, error: Exception) -> Row:
    """Only `infeasible` is a proof."""
    if isinstance(error, InfeasibleError):
        row = _blank(point, "infeasible", "train" if error.by_train else "no plan", str(error))
        return row | {"train_serves": False if error.by_train else None}
    if isinstance(error, NoPlanError):
        return _blank(point, "no plan in time", "time", str(error))
    return _blank(point, "failed", "error", f"{type(error).__name__}: {error}")


def row_of(findings: Findings) -> Row:
    lines, given = findings.lines, findings.lower_bound is None
    slowest = min(findings.outcomes, key=lambda outcome: outcome.means["output_per_hour"])
    low, high = slowest.interval("output_per_hour") or (None, None)
    failure, note = next(_failures(findings), ("", ""))
    row = _blank(findings.scenario, "given" if given else findings.status, failure, note)
    return row | {
        **indicators(lines),
        "lower_bound": findings.lower_bound,
        "all_proven": all(map(is_proven, lines)) and not given,
        "cycle_time": float(max(found.line.cycle_time for found in lines)),
        "output_low": low,
        "output_high": high,
        "trains_needed": sum(train.trains_needed(f.line, f.plan.racks) for f in lines),
        "kits_per_tour": max(train.kits_per_tour(f.line, f.plan.racks) for f in lines),
        "rack_floor": float(sum(found.plan.racks * found.line.rack_area for found in lines)),
        "floor_fits": not any(map(crowded_racks, lines)),
        "safety_kits": max(found.line.settings.safety_kits for found in lines),
        "train_serves": not any(train_shortfall(o.plant) for o in findings.outcomes),
        **_where_they_apply(findings),
    }


def is_proven(found: LineFindings) -> bool:
    proofs = [*found.plan.proofs, *(found.sequence.proofs if found.sequence else ())]
    return found.plan.status == "optimal" and all(p.status == "optimal" for p in proofs)


def _where_they_apply(findings: Findings) -> Row:
    row: Row = {}
    if sequences := [found.sequence for found in findings.lines if found.sequence]:
        row["overload"] = float(sum(sequence.overload for sequence in sequences))
    if unpaced := [outcome.means for outcome in findings.outcomes if not outcome.plant.paced]:
        row["work_in_progress"] = sum(means["work_in_progress"] for means in unpaced)
        row["throughput_time"] = max(means["throughput_time"] for means in unpaced)
    for outcome in findings.outcomes if len(findings.lines) > 1 else ():
        row[f"output_per_hour:{outcome.plant.line.name}"] = outcome.means["output_per_hour"]
    return row


def crowded_racks(found: LineFindings) -> list[Violation]:
    """The stations that have a rack, and too little floor."""
    return [
        violation
        for violation in found.violations
        if violation.rule == "station_area"
        if found.plan.stations[violation.stations[0] - 1].kitted
    ]


def told(findings: Findings, violations: Iterable[Violation]) -> str:
    """The first two, in one sentence."""
    several = len(findings.lines) > 1
    texts = [f"{v.line}: " * several + v.message for v in violations]
    more = f" (and {len(texts) - 2:,} more)" if texts[2:] else ""
    return "; ".join(texts[:2]) + more + "."


def _failures(findings: Findings) -> Iterator[tuple[str, str]]:
    """The hierarchical method ignores energy by definition, so only a given plan breaks rules."""
    causes = ((o.plant.line.name, train_shortfall(o.plant)) for o in findings.outcomes)
    if shortfalls := [f"{name} ({cause})" for name, cause in causes if cause]:
        yield "train", f"the train cannot serve {listed(shortfalls)}."
    if findings.lower_bound is None:
        if crowded := [each for found in findings.lines for each in crowded_racks(found)]:
            yield "floor", told(findings, crowded)
        if findings.violations:
            yield "rules", told(findings, findings.violations)
    for price in (price for price in findings.prices if not price.reached):
        best = f"the best plan found makes {percent(findings.output_share)}"
        if price.obstacle:
            yield "output", f"{price.obstacle}."
        elif price.ending == "time":
            yield "time", f"{best}; the search for more ran out of time."
        else:
            yield "output", f"{best}, which is no proof that none reaches min_output."


def aligned(rows: Iterable[Row]) -> tuple[Row, ...]:
    """All with the same columns, and the verdict last."""
    rows = list(rows)
    names = [name for name in {name: 0 for row in rows for name in row} if name not in _LAST]
    return tuple({name: row.get(name) for name in (*names, *_LAST)} for row in rows)
