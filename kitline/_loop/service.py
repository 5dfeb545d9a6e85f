"""Plans for a service level: the demand, in a given share of the shifts."""

from contextlib import suppress
from dataclasses import replace
from math import inf, sqrt

from cp_model.methods.integrated import too_few_workers
from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor
from kitline._listener import LISTENER
from kitline._loop.choice import Chooser
from kitline._loop.climb import Climb
from kitline._loop.confirming import Confirmer, Lines
from kitline._loop.tuning import Tuner
from kitline._loop.ways import Judge
from kitline._steps import budget_of, by_the_engine, sequenced, simulated
from reports.results.findings import Ending, Findings, LineFindings
from scenarios.errors import InfeasibleError, InputError, NoPlanError
from scenarios.files.scenario import Scenario
from scenarios.files.sequence_file import Orders
from scenarios.line.lines import Line
from scenarios.line.pace import PACE
from scenarios.words import listed
from simulation.shifts import ENOUGH_SHIFTS

_FOR_THE_START = 0.15  # of the time
_STANDARD_ERRORS = 1.5  # of a confirmation, by which the aim lies above the target
_OTHER_OPTIONS, _SHIFTS_OF_AN_OPTION = 4, 40
_SURE = 100  # shifts
_FOR_OPTIONS = 1_000_000  # worker-cycles, for all of them together


def refuse_other_goals(scenario: Scenario) -> None:
    if scenario.settings.method == "hierarchical":
        raise InputError("service_level: it needs the integrated method, not the hierarchical one.")
    if scenario.settings.min_output:
        raise InputError("service_level: give it or min_output, not both. Each sets the goal.")
    for settings in (line.settings for line in scenario.lines):
        if settings.workers:
            raise InputError(
                "service_level: it chooses the crew, so it cannot go with workers. "
                "Limit the crew with max_workers."
            )
        if settings.max_buffer and settings.on_overrun == "offline":
            raise InputError(
                "max_buffer: a line with buffers finishes every workpiece at its station, "
                "so it cannot go with on_overrun = offline."
            )


def for_the_demand(
    scenario: Scenario,
    scheduler: str | None = None,
    orders: Orders | None = None,
    budget: Budget | None = None,
    with_options: bool = True,
) -> Findings:
    """The leanest way that the simulation confirms, or else the nearest one."""
    refuse_other_goals(scenario)
    budget, orders = budget or budget_of(scenario.settings), orders or {}
    monitor = Monitor(LISTENER.get().searching)
    start = _start(scenario, budget, monitor)
    if any(f.line.cycle_time > line.cycle_time for f, line in zip(start.lines, scenario.lines)):
        found = simulated(sequenced(replace(start, scenario=scenario), orders, budget), scheduler)
        found = replace(found, ending="exhausted")
        return replace(found, options=(found,))
    chooser = _chooser(scenario, start, orders, budget, monitor)
    error = sqrt(chooser.target * (1 - chooser.target) / ENOUGH_SHIFTS)
    aim = min(1.0, chooser.target + _STANDARD_ERRORS * error)
    confirmer = Confirmer(chooser, aim, orders, budget, scheduler)
    confirmer.search()
    lines = confirmer.confirmed()
    others = _other_options(confirmer, lines) if with_options else []

    def findings(own: Lines) -> Findings:
        ending: Ending = "time" if any(climb.ran_out for climb in chooser.climbs) else "exhausted"
        ending = "reached" if confirmer.is_reached(own) else ending
        return Findings(scenario, own, budget.interrupted, ending=ending)

    options = sorted(map(findings, [lines, *others]), key=lambda option: option.workers)
    # The estimate may have been too strict with an option that many shifts now confirm.
    sure = (own for own in options if own.ending == "reached" and _shifts(own.lines) >= _SURE)
    best = min([findings(lines), *sure], key=lambda own: _rank(own, chooser.changes_first))
    return replace(best, options=tuple(options))


def _rank(found: Findings, changes_first: bool) -> tuple[int, ...]:
    return found.ending != "reached", (found.moves or 0) if changes_first else 0, found.workers


def _start(scenario: Scenario, budget: Budget, monitor: Monitor) -> Findings:
    """The engine's plans at the given pace. If `max_workers` is too few for that, and the pace is
    free, they are the quickest plans of that crew."""
    asked = (
        scenario
        if scenario.states("objective")
        else scenario.with_settings({"objective": "output"})
    )
    for line in scenario.lines:
        if line.settings.max_workers and not _has_today(line):
            asked = asked.with_settings({"max_workers": "unlimited"}, line.name)
    limited = all(line.settings.max_workers and _is_free(scenario, line) for line in scenario.lines)
    try:
        start = _planned(asked, budget, monitor)
        _refuse_too_many(scenario, start)
    except (InfeasibleError, NoPlanError) as refusal:
        if not limited or budget.interrupted:
            raise
        try:
            start = by_the_engine(_with_crew_given(scenario), budget.share(0.8), monitor=monitor)
        except (InfeasibleError, NoPlanError):
            raise refusal from None
    lines = []
    for found, line, own in zip(start.lines, scenario.lines, asked.lines):
        pace = max(line.cycle_time, found.line.cycle_time)
        line = line.with_settings(cycle_time=pace, max_workers=own.settings.max_workers)
        lines.append(replace(found, line=line))
    if any(f.line.cycle_time < x.cycle_time for f, x in zip(start.lines, scenario.lines)):
        # A bound that was proven at a quicker pace does not hold at this one.
        lines = [replace(f, plan=replace(f.plan, lower_bound=1)) for f in lines]
    return replace(start, lines=tuple(lines))


def _planned(scenario: Scenario, budget: Budget, monitor: Monitor) -> Findings:
    with suppress(NoPlanError):
        return by_the_engine(scenario, budget.share(_FOR_THE_START), monitor=monitor)
    return by_the_engine(scenario, budget.share(0.5), monitor=monitor)


def _refuse_too_many(scenario: Scenario, start: Findings) -> None:
    pools: dict[tuple[str, int], list[LineFindings]] = {}
    for line, pool, found in zip(scenario.lines, scenario.pools, start.lines):
        if line.settings.max_workers:
            pools.setdefault((pool, line.settings.max_workers), []).append(found)
    for (_, most), own in pools.items():
        together = Findings(scenario, tuple(own))
        if together.workers > most:
            names = listed(found.line.name for found in own)
            raise too_few_workers(names, most, together.workers, together.lower_bound or 1)


def _with_crew_given(scenario: Scenario) -> Scenario:
    rebalance = all(map(_has_today, scenario.lines))
    given = scenario.with_settings({"rebalance": rebalance})
    for line, pool in sorted(zip(scenario.lines, scenario.pools), key=lambda pair: pair[1]):
        crew = {"workers": line.settings.max_workers, "max_workers": "unlimited"}
        given = given.with_settings(crew, pool or None)
    return given


def _has_today(line: Line) -> bool:
    return any(task.station for task in line.tasks)


def _is_free(scenario: Scenario, line: Line) -> bool:
    """Whether the pace follows from the demand, and not from a given cycle time."""
    own = (x.values for x in reversed(scenario.layers) if x.line in (None, line.name))
    return next((x for x in own if x.keys() & set(PACE)), {}).get("cycle_time") is None


def _chooser(
    scenario: Scenario, start: Findings, orders: Orders, budget: Budget, monitor: Monitor
) -> Chooser:
    """Sets up a climb for each line, whose targets multiply to the service level.

    Lines that share a crew seek the fewest workers before the fewest changes.
    """
    target = float(scenario.settings.service_level or 0)
    limits = [line.settings.max_workers for line in scenario.lines]
    shared = [k for k, pool in enumerate(scenario.pools) if limits[k] and not pool]
    climbs = []
    for k, found in enumerate(start.lines):
        settings, shares = found.line.settings, k in shared and len(shared) > 1
        if shares and found.before:
            found = replace(found, line=found.line.with_settings(max_workers=None, rebalance=True))
        judge = Judge(found, orders, budget, settings.demand)
        tuner = Tuner(judge, _is_free(scenario, found.line), settings.max_buffer)
        own = target ** (1 / len(start.lines))
        changes_first = bool(limits[k] and found.before) and not shares
        climbs.append(Climb(found, tuner, own, monitor, limits[k] or inf, changes_first, shares))
    most = (limits[shared[0]] or inf) if shared else inf
    return Chooser(climbs, target, shared, most, any(limits))


def _other_options(confirmer: Confirmer, chosen: Lines) -> list[Lines]:
    """Simulates the best ways of the nearest other crews, as many as there is time for."""
    crew = sum(found.plan.workers for found in chosen)
    plants = [found.outcome.plant for found in chosen if found.outcome]
    shift = sum(plant.shift_cycles * plant.size for plant in plants)
    least = max(plant.replications for plant in plants)
    count = min(_OTHER_OPTIONS, max(1, _FOR_OPTIONS // (shift * least)))
    shifts = min(_SHIFTS_OF_AN_OPTION, _FOR_OPTIONS // (shift * count))
    choices = confirmer.chooser.by_crew()
    crews = sorted(choices.keys() - {crew}, key=lambda other: (abs(other - crew), other))
    confirmer.series = chosen[0].outcome.series if chosen[0].outcome else 0
    options = []
    for other in crews[:count]:
        if not confirmer.budget.interrupted:
            choice = confirmer.relaxed(choices[other])
            lines = confirmer.simulated(choice, shifts)
            is_surprise = confirmer.is_reached(lines) != confirmer.chooser.passes(choice)
            if is_surprise and _shifts(chosen) > 2 * _shifts(lines):
                lines = confirmer.simulated(choice)
            options.append(lines)
    return options


def _shifts(lines: Lines) -> int:
    return max(len(found.outcome.shifts.pieces) for found in lines if found.outcome)
