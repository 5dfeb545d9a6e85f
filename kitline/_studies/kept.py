"""A plan that a study keeps, and what it needs at one delivery period."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache

from kitline._steps import budget_of, planned, simulate_lines
from kitline._studies.point import Evaluated, Point, for_least_cost, in_order, on_one_thread
from kitline._studies.rows import TRAIN_RULES, crowded_racks, row_of, told, train_failure
from reports.formats import percent
from reports.results.findings import Findings, LineFindings
from reports.results.rows import Failure
from scenarios.commands import REBALANCING
from scenarios.errors import InfeasibleError, InputError
from scenarios.files.plan_file import GivenPlan
from scenarios.files.scenario import Scenario
from scenarios.line import train
from scenarios.line.setting_values import AUTO
from scenarios.plan.deliveries import capacity_needed, cargo
from scenarios.plan.plans import LinePlan
from scenarios.plan.workloads import OPERATOR
from scenarios.words import counted, listed

_CHANGE_THE_PLAN = ("method", "objective", "workers", *REBALANCING)
_MOST_SAFETY_KITS = 64
_CONFIRMATIONS = 5


def kept(given: GivenPlan, varied: Iterable[str], periods: Sequence[int] = ()) -> GivenPlan:
    """The given plans, or else ones that are made now, for the settings as they stand."""
    for name in (name for name in varied if name in _CHANGE_THE_PLAN):
        raise InputError(
            f"vary: {name} changes the plan, so it cannot go with a plan that is kept. "
            "To start from the plan instead, give --rebalance and not --keep-plan."
        )
    if given.plans:
        return given
    scenario, findings = given.scenario, _planned_once(for_least_cost(given.scenario), periods)
    if findings.interrupted:
        raise KeyboardInterrupt
    for found in (found for found in findings.lines if found.line.settings.workers):
        scenario = scenario.with_settings({"cycle_time": found.line.cycle_time}, found.line.name)
    plans = (LinePlan(f.plan.name, f.plan.stations, f.plan.supermarket) for f in findings.lines)
    return GivenPlan(scenario, tuple(plans))


def _planned_once(scenario: Scenario, periods: Sequence[int]) -> Findings:
    """If the settings as they stand have no plan, a study of `periods` goes on with the easiest
    case: the shortest period, which has the smallest racks, and no limit on the train."""
    try:
        return planned(scenario)
    except InfeasibleError:
        if not periods:
            raise
    easiest = {"delivery_period": min(periods), "trains": AUTO, "train_capacity": "unlimited"}
    return planned(scenario.with_settings(easiest))


def needs_of_period(point: Point) -> Evaluated:
    """Simulates the kept plan with the trains, the capacity and the safety kits that this period
    needs. The row fails if the plant lacks them, or the floor for the racks."""
    point = on_one_thread(point)
    stated = in_order(point, budget_of(point.scenario.settings))
    if stated.interrupted:
        raise KeyboardInterrupt
    served = (_with(found, trains=AUTO, train_capacity=None) for found in stated.lines)
    lines, misses = zip(*map(_with_safety_kits, served))
    findings = replace(stated, lines=lines)
    lacks = [text for found in stated.lines if (text := _train_lacks(stated, found))]
    crowded = [violation for found in lines for violation in crowded_racks(found)]
    notes = {}
    if lacks:
        notes[train_failure(v.rule for v in stated.violations)] = "; ".join(lacks) + "."
    if crowded:
        notes[Failure.FLOOR] = told(findings, crowded)
    row = replace(row_of(findings), train_serves=not lacks)
    if any(misses):
        notes[Failure.OUTPUT], row = " ".join(filter(None, misses)), replace(row, safety_kits=None)
    row = replace(row, failure=next(iter(notes), None), note=" Also, ".join(notes.values()))
    return Evaluated(row, findings)


def faults_at_any_period(findings: Findings) -> str:
    """Names the broken rules that do not depend on the period. They make no row fail."""
    crowded = {violation for found in findings.lines for violation in crowded_racks(found)}
    faults = [v for v in findings.violations if v.rule not in TRAIN_RULES and v not in crowded]
    return f"At every period the plan breaks rules: {told(findings, faults)}" if faults else ""


def _with(found: LineFindings, **settings: object) -> LineFindings:
    return replace(found, line=found.line.with_settings(**settings))


def _train_lacks(findings: Findings, found: LineFindings) -> str:
    line, plan, broken = found.line, found.plan, {v.rule for v in found.violations}
    needs = []
    if "trains" in broken:
        fleet = counted(train.trains_needed(line, found.stops), "train")
        needs.append(f"{fleet} (trains is {line.settings.trains})")
    if "train_capacity" in broken:
        load = f"{capacity_needed(line, plan):,} {cargo(line, plan)}"
        needs.append(f"room for {load} (train_capacity is {line.settings.train_capacity})")
    who = line.name if len(findings.lines) > 1 else "the plan"
    return f"{who} needs {listed(needs)}" if needs else ""


def _with_safety_kits(found: LineFindings) -> tuple[LineFindings, str]:
    """Simulates with the fewest safety kits that reach `min_output` on fresh random numbers.
    If no number does, it simulates with the given ones, and says why in a sentence."""

    @cache
    def run(kits: int, series: int = 0) -> LineFindings:
        return simulate_lines([_with(found, safety_kits=kits)], None, series)[0]

    settings, cycle = found.line.settings, found.line.cycle_time
    if not settings.min_output:
        return run(settings.safety_kits), ""
    target = float(settings.min_output)
    # An operator who is too slow empties any rack in the end.
    too_slow = any(worker.role == OPERATOR and worker.time > cycle for worker in found.workers)
    most = 0 if too_slow or not found.plan.racks else _MOST_SAFETY_KITS
    kits = _fewest(run, target, most)
    for series in range(1, _CONFIRMATIONS + 1):
        confirmed = run(kits, series)
        if confirmed.means["output_share"] >= target:
            return confirmed, ""
        if kits >= most or _without_starving(confirmed) < target:
            break
        kits += 1
    made, given = percent(confirmed.means["output_share"]), run(settings.safety_kits, series)
    if not most or _without_starving(confirmed) < target:
        return given, f"{found.line.name} makes {made}, and safety kits do not mend its loss."
    return given, f"{found.line.name} makes only {made} with {counted(kits, 'safety kit')}."


def _fewest(run: Callable[[int], LineFindings], target: float, most: int) -> int:
    """Doubles the kits until the target is reached or they cannot help, then bisects."""
    low, high = -1, 0
    while run(high).means["output_share"] < target:
        if high >= most or _without_starving(run(high)) < target:
            return high
        low, high = high, max(1, 2 * high)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if run(middle).means["output_share"] >= target else (middle, high)
    return high


def _without_starving(found: LineFindings) -> float:
    """The output if no time were lost to missing kits, with room for the rounding of floats."""
    cycle, lost = (found.means[name] for name in ("mean_cycle_time", "lost_to_starvation"))
    return found.means["output_share"] * cycle / (cycle - lost) + (1e-9 if lost else 0)
