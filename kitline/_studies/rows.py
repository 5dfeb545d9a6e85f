"""Sums up one point of a study in a row."""

from collections.abc import Iterable, Iterator
from functools import partial

from reports.formats import percent
from reports.results.findings import Findings, LineFindings
from reports.results.indicators import Indicators, indicators
from reports.results.rows import Failure, PlannedRow, Row
from reports.results.shifts import worst_shifts
from scenarios.errors import InfeasibleError, InputError, NoPlanError, UnplayablePlanError
from scenarios.files.scenario import Scenario
from scenarios.line import train
from scenarios.plan.checker import Violation
from scenarios.plan.deliveries import box_floor, capacity_needed, stops
from scenarios.words import listed
from simulation.verdict import train_shortfall

TRAIN_RULES = {"train_capacity": Failure.TRAIN_TOO_SMALL, "trains": Failure.TOO_FEW_TRAINS}


def train_failure(rules: Iterable[str]) -> Failure:
    """Names the train's limit that is among the broken `rules`, if it is just one."""
    failures = {TRAIN_RULES[rule] for rule in rules if rule in TRAIN_RULES}
    return failures.pop() if len(failures) == 1 else Failure.TRAIN


def refused_row(point: Scenario, error: Exception) -> Row:
    """Only `infeasible` is a proof."""
    row = partial(Row, method=point.settings.method, note=" ".join(str(error).split()))
    if isinstance(error, InfeasibleError) and error.by_train:
        failure = train_failure(setting for fix in error.fixes for setting in fix)
        return row(status="infeasible", failure=failure, train_serves=False)
    if isinstance(error, InfeasibleError):
        return row(status="infeasible", failure=Failure.NO_PLAN)
    if isinstance(error, NoPlanError):
        return row(status="no plan in time", failure=Failure.TIME)
    if isinstance(error, UnplayablePlanError):
        return row(status="failed", failure=Failure.RULES)
    if isinstance(error, InputError):
        return row(status="failed", failure=Failure.ERROR)
    note = " ".join(f"{type(error).__name__}: {error}".split())
    return row(status="failed", failure=Failure.ERROR, note=note)


def row_of(findings: Findings) -> PlannedRow:
    lines, given = findings.lines, findings.lower_bound is None
    slowest = min(findings.outcomes, key=lambda outcome: outcome.means["output_per_hour"])
    low, high = slowest.interval("output_per_hour") or (None, None)
    failure, note = next(_failures(findings), (None, ""))
    overloads = [found.sequence.overload for found in lines if found.sequence]
    unpaced = [outcome.means for outcome in findings.outcomes if not outcome.plant.paced]
    figures, boxes = indicators(lines), any(found.line.boxing for found in lines)
    return PlannedRow(
        **vars(figures),
        method=findings.scenario.settings.method,
        status="given" if given else findings.status,
        train_serves=not any(train_shortfall(o.plant) for o in findings.outcomes),
        failure=failure,
        note=" ".join(note.split()),
        lower_bound=findings.lower_bound,
        all_proven=all(map(is_proven, lines)) and not given,
        cycle_time=float(max(found.line.cycle_time for found in lines)),
        output_low=low,
        output_high=high,
        trains_needed=sum(train.trains_needed(f.line, f.stops) for f in lines),
        kits_per_tour=max(train.kits_per_tour(f.line, f.plan.racks) for f in lines),
        rack_floor=float(sum(found.plan.racks * found.line.rack_area for found in lines)),
        floor_fits=not any(map(crowded_racks, lines)),
        safety_kits=max(found.line.settings.safety_kits for found in lines),
        overload=float(sum(overloads)) if overloads else None,
        work_in_progress=sum(means["work_in_progress"] for means in unpaced) if unpaced else None,
        throughput_time=max((means["throughput_time"] for means in unpaced), default=None),
        line_outputs={f.line.name: f.means["output_per_hour"] for f in lines if len(lines) > 1},
        places_per_tour=max(capacity_needed(f.line, f.plan) for f in lines) if boxes else None,
        box_floor=float(sum(box_floor(f.line, f.plan) for f in lines)) if boxes else None,
        cost_bound=_cost_bound(findings, figures),
    )


def _cost_bound(findings: Findings, figures: Indicators) -> float | None:
    proofs = [proof for found in findings.lines if (proof := found.plan.total_cost)]
    if len(proofs) < len(findings.lines) or figures.cost_per_piece is None:
        return None
    gap = sum(proof.value - proof.bound for proof in proofs)
    return figures.cost_per_piece - float(gap) / figures.output_per_hour


def is_proven(found: LineFindings) -> bool:
    proofs = [*found.plan.proofs, *(found.sequence.proofs if found.sequence else ())]
    settings = found.line.settings
    if settings.service_level or settings.objective == "output":
        return False
    return found.plan.status == "optimal" and all(p.status == "optimal" for p in proofs)


def crowded_racks(found: LineFindings) -> list[Violation]:
    """The stations that have a rack or boxes, and too little floor."""
    served = set(stops(found.line, found.plan))
    return [
        violation
        for violation in found.violations
        if violation.rule == "station_area"
        if violation.stations[0] in served
    ]


def told(findings: Findings, violations: Iterable[Violation]) -> str:
    """The first two violations, in one sentence."""
    several = len(findings.lines) > 1
    texts = [f"{v.line}: {v.message}" if several else v.message for v in violations]
    more = f" (and {len(texts) - 2:,} more)" if texts[2:] else ""
    return "; ".join(texts[:2]) + more + "."


def _failures(findings: Findings) -> Iterator[tuple[Failure, str]]:
    """The hierarchical method ignores energy by definition, so only a given plan breaks rules."""
    causes = ((o.plant.line.name, train_shortfall(o.plant)) for o in findings.outcomes)
    if shortfalls := [f"{name} ({cause})" for name, cause in causes if cause]:
        failure = train_failure(violation.rule for violation in findings.violations)
        yield failure, f"the train cannot serve {listed(shortfalls)}."
    if findings.lower_bound is None:
        if crowded := [each for found in findings.lines for each in crowded_racks(found)]:
            yield Failure.FLOOR, told(findings, crowded)
        if findings.violations:
            yield Failure.RULES, told(findings, findings.violations)
    if findings.ending not in (None, "reached"):
        met = percent(worst_shifts(findings.outcomes).demand_met or 0)
        best = f"the best way found makes the demand in {met} of the shifts"
        if findings.ending == "time":
            yield Failure.TIME, f"{best}; the search for more ran out of time."
        else:
            yield Failure.OUTPUT, f"{best}, which is no proof that none reaches service_level."
    for price in (price for price in findings.prices if not price.reached):
        best = f"the best plan found makes {percent(findings.output_share)}"
        if price.obstacle:
            yield Failure.OUTPUT, f"{price.obstacle}."
        elif price.ending == "time":
            yield Failure.TIME, f"{best}; the search for more ran out of time."
        else:
            yield Failure.OUTPUT, f"{best}, which is no proof that none reaches min_output."
