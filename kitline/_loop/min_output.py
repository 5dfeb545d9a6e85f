"""Plans each line for a share of its nominal output, and says what that costs.

The pace stays. The loop balances otherwise, and adds safety kits and workers. Buffers change the
kind of line, so they are only named.
"""

from dataclasses import replace
from math import inf

from cp_model.methods.planner import shared_out
from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor
from kitline._listener import LISTENER
from kitline._loop.choice import Chooser
from kitline._loop.climb import Climb
from kitline._loop.confirming import Confirmer
from kitline._loop.tuning import Tuner
from kitline._loop.ways import Judge
from kitline._steps import budget_of, planned_in_order, simulate_lines
from reports.results.findings import BufferOption, Ending, Findings, LineFindings, Price
from scenarios.errors import InputError
from scenarios.files.scenario import Scenario
from scenarios.files.sequence_file import Orders
from scenarios.plan.waits import last_end
from scenarios.plan.workloads import STATION
from simulation.ceiling import output_ceiling

_FOR_THE_NOMINAL = 0.25  # of the time
_RESERVE = 0.001  # of the nominal output, that safety kits keep above the target
_BELOW_THE_CEILING, _WORTH_BUFFERS = 0.005, 0.005  # of the nominal output
_MORE_PLACES = (0, 1, 2, 3, 5, 8)  # beyond the smallest buffer that would be a change
_FIRST_SERIES = 1


def refuse_unadjustable(scenario: Scenario) -> None:
    if scenario.settings.method == "hierarchical":
        raise InputError("min_output: it needs the integrated method.")
    if any(line.settings.workers for line in scenario.lines):
        raise InputError("min_output: it adds workers, so it cannot go with a given crew.")


def for_min_output(
    scenario: Scenario,
    scheduler: str | None,
    orders: Orders | None = None,
    budget: Budget | None = None,
) -> Findings:
    refuse_unadjustable(scenario)
    budget = budget or budget_of(scenario.settings)
    nominal = planned_in_order(scenario, orders, budget.share(_FOR_THE_NOMINAL))
    found_for = {found.line.name: found for found in nominal.lines}
    prices: dict[str, Price] = {}
    for line, share in shared_out(scenario.lines, budget):
        plans = {
            name: prices[name].robust if name in prices else own for name, own in found_for.items()
        }
        most = _most_workers(scenario, plans, line.name)
        prices[line.name] = _price(found_for[line.name], most, orders or {}, share, scheduler)
    ordered = tuple(prices[line.name] for line in scenario.lines)
    return Findings(scenario, tuple(price.robust for price in ordered), budget.interrupted, ordered)


def _most_workers(scenario: Scenario, plans: dict[str, LineFindings], name: str) -> float:
    """What the other lines leave of `max_workers`."""
    pools = {line.name: pool for line, pool in zip(scenario.lines, scenario.pools)}
    others = (own for other, own in plans.items() if other != name and pools[other] == pools[name])
    return (plans[name].line.settings.max_workers or inf) - sum(own.plan.workers for own in others)


def _price(
    start: LineFindings, most_workers: float, orders: Orders, budget: Budget, scheduler: str | None
) -> Price:
    settings, target = start.line.settings, float(start.line.settings.min_output or 0)
    (nominal,) = simulate_lines([start], scheduler, _FIRST_SERIES)
    ceiling, obstacle = _ceiling(nominal, target)
    goal, robust = ceiling - _BELOW_THE_CEILING if obstacle else target, nominal
    monitor, judge = Monitor(LISTENER.get().searching), Judge(start, orders, budget)
    climb = Climb(start, Tuner(judge), goal, monitor, most_workers, bool(settings.max_workers))
    if _output(nominal) < goal or _was_lucky(nominal, goal, budget):
        chooser = Chooser([climb], goal, changes_first=climb.changes_first)
        confirmer = Confirmer(chooser, goal + _RESERVE, orders, budget, scheduler, _FIRST_SERIES)
        confirmer.search()
        (robust,) = confirmer.confirmed()
        if robust.outcome and robust.outcome.series != _FIRST_SERIES:
            (nominal,) = simulate_lines([start], scheduler, robust.outcome.series)
    reached = _output(robust) >= target and not obstacle
    ending: Ending = "ceiling" if obstacle else "time" if climb.ran_out else "exhausted"
    costly = not reached or robust.plan.workers > nominal.plan.workers
    buffer = _buffers(nominal, judge, target, scheduler) if costly else None
    margin = 0.0 if robust.plan.stations == nominal.plan.stations else _margin(robust)
    return Price(nominal, robust, margin, "reached" if reached else ending, obstacle, buffer)


def _output(found: LineFindings) -> float:
    return found.means["output_share"]


def _was_lucky(nominal: LineFindings, goal: float, budget: Budget) -> bool:
    """Whether the estimate, which plays many more shifts, has the plan fall short."""
    if not (nominal.outcome and nominal.outcome.plant.varies):
        return False
    orders = {nominal.line.name: nominal.sequence.models} if nominal.sequence else {}
    return Judge(nominal, orders, budget).way(nominal.plan).score < goal


def _ceiling(nominal: LineFindings, target: float) -> tuple[float, str]:
    """The highest share of output that any plan can make, with the cause if it is too low."""
    assert nominal.outcome
    ceiling, task = output_ceiling(nominal.outcome.plant.as_built)
    if ceiling >= target:
        return ceiling, ""
    return ceiling, (
        f"task {task} is so often longer than the cycle that, even alone at a station, "
        f"it limits the output to {ceiling:.1%}"
    )


def _margin(found: LineFindings) -> float:
    """The share by which all times at the stations could be longer, and still fit the cycle."""
    longest = max(own.time / own.workers for own in found.workers if own.role == STATION)
    if found.line.sides:
        longest = last_end(found.line, found.plan, found.workers)
    return float(found.line.cycle_time / longest - 1) if longest else 0.0


def _buffers(
    nominal: LineFindings, judge: Judge, target: float, scheduler: str | None
) -> BufferOption | None:
    """The fewest places with which the nominal plan reaches the target, or comes nearest."""
    settings = nominal.line.settings
    if settings.on_overrun == "offline" or nominal.line.sides or judge.budget.interrupted:
        return None
    assert nominal.outcome
    series = nominal.outcome.series

    def played(places: int) -> BufferOption:
        found = replace(nominal, line=nominal.line.with_settings(buffer=places))
        return BufferOption(places, _output(simulate_lines([found], scheduler, series)[0]))

    least, tried = 0 if settings.buffer is None else settings.buffer + 1, {}
    for places in (least + more for more in _MORE_PLACES):
        tried[places] = judge.way(nominal.plan, judge.given._replace(buffer=places)).score
        if tried[places] >= target and (option := played(places)).output_share >= target:
            return option
    best = max(tried.values())
    if best < _output(nominal) + _WORTH_BUFFERS:
        return None
    return played(min(n for n, output in tried.items() if output >= best - _WORTH_BUFFERS))
