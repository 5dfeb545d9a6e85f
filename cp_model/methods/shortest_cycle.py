"""The shortest cycle time for a given crew, by bisection: do that many workers suffice?"""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from cp_model.methods.identities import plan_of
from cp_model.methods.integrated import checked_plan, search
from cp_model.model.objectives import WORKERS
from cp_model.problem.budget import Budget
from cp_model.problem.items import items_of
from cp_model.search.progress import Monitor
from scenarios.errors import InfeasibleError, NoPlanError
from scenarios.line.efforts import Effort, PartEfforts
from scenarios.line.lifts import Lift, lift_of
from scenarios.line.lines import Line
from scenarios.line.setting_values import AUTO
from scenarios.line.train import tour_time
from scenarios.numbers import STEPS_PER_UNIT, ZERO, common_scale
from scenarios.plan.deliveries import stops
from scenarios.plan.plans import LinePlan, Proof
from scenarios.plan.waits import deadlines, last_end
from scenarios.plan.workloads import STATION, workloads
from scenarios.words import counted, listed


class _Attempt(NamedTuple):
    """Plans within the crew, or none, and whether it is proven that there are none."""

    plans: list[LinePlan]
    impossible: bool = False


def shortest_cycle(
    lines: Sequence[Line], workers: int, budget: Budget, monitor: Monitor
) -> tuple[Proof, list[LinePlan]]:
    """The lines share the crew and the cycle time. Cycle times are counted in steps."""
    step, low, ample = _search_space(lines, workers)
    plans: list[LinePlan] = []
    high, untried, stride = ample + 1, low, max(1, low // 100)
    while low < high and (budget.left or not plans):
        if untried >= high:
            if not plans:
                break
            untried = high - 1  # only undecided cycle times are left
            share = budget.share(1)
        else:
            share = budget.share(0.2)
        trial = (untried + high - 1) // 2 if plans else min(untried + stride - 1, ample)
        timed = [line.with_settings(cycle_time=trial * step) for line in lines]
        attempt = _plans_for(timed, workers, share, monitor)
        if attempt.plans:
            plans = attempt.plans
            high = max(1, ceil(max(map(_cycle_needed, timed, plans)) / step))
        else:
            untried, stride = trial + 1, stride * 4
            low = trial + 1 if attempt.impossible else low
    if not plans:
        raise _refusal(lines, workers, ample * step, low > ample, budget, monitor)
    return Proof("cycle_time", high * step, min(low, high) * step), plans


def _search_space(lines: Sequence[Line], workers: int) -> tuple[Fraction, int, int]:
    """A step that divides every worker's need, a lower bound, and a cycle that binds nobody."""
    needs, work, longest, ample = [], ZERO, ZERO, ZERO
    for line in lines:
        efforts: list[Effort] = []
        saved = _saved_by_the_fastest(line)
        for task in line.tasks:
            feedings = [
                [item.asked(feeding) for feeding in item.feedings]
                for item in items_of(line, task.id)
            ]
            work += sum(
                min(sum(effort.time for effort in feeding) for feeding in own) for own in feedings
            )
            alone = sum((min(feeding[0].time for feeding in own) for own in feedings), ZERO)
            work, alone = work - saved[task.id], alone - saved[task.id]
            longest = max(longest, alone / line.most_workers(task))
            efforts += [effort for own in feedings for feeding in own for effort in feeding]
        efforts += [effort for _, effort in line.personal.paces]
        times = [max((effort.time, *effort.times)) for effort in efforts]
        loads = [line.load(effort.time, effort.energy) for effort in efforts]
        own_needs = {time for effort in efforts for time in (effort.time, *effort.times)}
        if any(load > effort.time for load, effort in zip(loads, efforts)) or (
            line.crew and line.has_energy
        ):
            own_needs |= {*loads}
        unit = Fraction(1, common_scale([*own_needs, line.settings.drift or ZERO]))
        needs += [unit / crew for crew in range(1, line.most_workers() + 1)]
        needs += [_cycle_for_train(line, racks) for racks in (1, 2)]
        parts = (each for own in line.efforts.values() for each in own.parts.values())
        for_lifts = [_cycle_for_lift(line, x, each) for each in parts for x in each.part.lifts]
        needs += for_lifts
        slowest_tour = _cycle_for_train(line, len(line.tasks))
        ample = max(ample, sum(map(max, times, loads), ZERO), slowest_tour, *for_lifts)
    scale = common_scale(needs)
    step = Fraction(1, scale if STEPS_PER_UNIT % scale == 0 else STEPS_PER_UNIT)
    low = max(1, ceil(max(work / workers, longest) / step))
    return step, low, max(low, floor(ample / step) + 1)


def _saved_by_the_fastest(line: Line) -> dict[str, Fraction]:
    """Per task, against its standard time. It is negative where the whole crew is slower."""
    fastest: dict[str, Fraction] = {}
    for task, work in line.personal.paces:
        fastest[task] = min(work.time, fastest.get(task, work.time))
    return {
        task: own.work.time - fastest.get(task, own.work.time) for task, own in line.efforts.items()
    }


def _cycle_for_train(line: Line, count: int) -> Fraction:
    trains = line.settings.trains
    if trains == AUTO:
        return ZERO
    return tour_time(line, count) / (int(trains) * line.settings.delivery_period)


def _cycle_for_lift(line: Line, lift: Lift, each: PartEfforts) -> Fraction:
    """A lift that no pace allows has no say."""
    return (line.lifting.minutes_needed(lift, each.pieces) or ZERO) / line.minutes_per_unit


def _cycle_needed(line: Line, plan: LinePlan) -> Fraction:
    needs, drift = [_cycle_for_train(line, len(stops(line, plan)))], line.settings.drift
    workers = workloads(line, plan)
    for model, deadline in deadlines(line).items() if line.sides else ():
        needs.append(line.cycle_time + last_end(line, plan, workers, model) - deadline)
    for worker in workers:
        needs.append(worker.cycle_needed)
        for job in worker.jobs:
            for part, kitted, _ in (pick for pick in job.picks if pick.part.lifts):
                lift = lift_of(part.lifts, kitted, worker.role != STATION)
                needs.append(_cycle_for_lift(line, lift, line.efforts[job.task.id].parts[part.id]))
        if worker.role == STATION and drift is not None:
            needs += [(time - drift) / worker.workers for time in worker.times]
    return max(needs)


def _plans_for(lines: Sequence[Line], workers: int, budget: Budget, monitor: Monitor) -> _Attempt:
    plans, used, needed = [], 0, 0
    for left, line in zip(range(len(lines), 0, -1), lines):
        enough = max(1, workers - used) if left == 1 else None
        best = search(line, [WORKERS], budget.share(1 / left), monitor, enough=enough)
        needed += max(1, best.bounds[0])
        if best.infeasible or needed + left - 1 > workers:
            return _Attempt([], impossible=True)
        if not best.solution:
            return _Attempt([])
        used += best.values[0]
        plans.append(plan_of(line, best.problem, best.solution))
    return _Attempt(plans if used <= workers else [])


def _refusal(
    lines: Sequence[Line],
    workers: int,
    ample: Fraction,
    proven: bool,
    budget: Budget,
    monitor: Monitor,
) -> Exception:
    names, crew = listed(line.name for line in lines), counted(workers, "worker")
    if not proven:
        return NoPlanError(f"{names}: no plan for {crew} was found; try a longer --time-limit.")
    least = 0
    for line in (line.with_settings(cycle_time=ample) for line in lines):
        best = search(line, [WORKERS], budget.share(0.5), monitor)
        least += checked_plan(line, best, budget).lower_bound or 1
    sides = "the tasks' sides, " if any(line.sides for line in lines) else ""
    return InfeasibleError(
        f"{names}: infeasible for {crew}. However long the cycle, {sides}floor space, the "
        "shop-floor rules and one worker for each line call for at least "
        f"{max(least, workers + 1)}."
    )
