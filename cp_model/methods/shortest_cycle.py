"""The shortest cycle time for a given crew, by bisection: do that many workers suffice?"""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor

from cp_model.methods.integrated import checked_plan, search
from cp_model.model.objectives import WORKERS
from cp_model.problem.budget import Budget
from cp_model.problem.items import items_of
from cp_model.search.progress import Monitor
from scenarios.errors import InfeasibleError, NoPlanError
from scenarios.line.efforts import Effort
from scenarios.line.lines import Line
from scenarios.numbers import STEPS_PER_UNIT, ZERO, common_scale
from scenarios.plan.plans import LinePlan, Proof
from scenarios.plan.workloads import workloads
from scenarios.words import counted, listed


def shortest_cycle(
    lines: Sequence[Line], workers: int, budget: Budget, monitor: Monitor
) -> tuple[Proof, list[LinePlan]]:
    """The lines share the crew and the cycle time. Cycle times are counted in steps."""
    step, low, ample = _search_space(lines, workers)

    def attempt(steps: int, share: Budget) -> list[LinePlan] | bool:
        timed = [line.with_settings(cycle_time=steps * step) for line in lines]
        return _plans_for(timed, workers, share, monitor)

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
        result = attempt(trial, share)
        if isinstance(result, list):
            plans = result
            timed = [line.with_settings(cycle_time=trial * step) for line in lines]
            needed = max(w.cycle_needed for pair in zip(timed, plans) for w in workloads(*pair))
            high = max(1, ceil(needed / step))
        else:
            untried, stride = trial + 1, stride * 4
            low = low if result else trial + 1
    if not plans:
        raise _refusal(lines, workers, ample * step, low > ample, budget, monitor)
    return Proof("cycle_time", high * step, min(low, high) * step), plans


def _search_space(lines: Sequence[Line], workers: int) -> tuple[Fraction, int, int]:
    """A step that divides every worker's need, a lower bound, and a cycle that binds nobody."""
    needs, work, longest, ample = [], ZERO, ZERO, ZERO
    for line in lines:
        efforts: list[Effort] = []
        for task in line.tasks:
            ways = [
                items_of(line, task.id)[0].asked(way) for way in items_of(line, task.id)[0].feedings
            ]
            work += min(sum(effort.time for effort in way) for way in ways)
            longest = max(longest, min(max(effort.time for effort in way) for way in ways))
            efforts += [effort for way in ways for effort in way]
        times = [effort.time for effort in efforts]
        loads = [line.load(effort.time, effort.energy) for effort in efforts]
        needs += times + (loads if any(load > time for load, time in zip(loads, times)) else [])
        ample = max(ample, sum(map(max, times, loads), ZERO))
    scale = common_scale(needs)
    step = Fraction(1, scale if STEPS_PER_UNIT % scale == 0 else STEPS_PER_UNIT)
    low = max(1, ceil(max(work / workers, longest) / step))
    return step, low, max(low, floor(ample / step) + 1)


def _plans_for(
    lines: Sequence[Line], workers: int, budget: Budget, monitor: Monitor
) -> list[LinePlan] | bool:
    """Plans within the crew, or whether there may still be some."""
    plans, used, needed = [], 0, 0
    for left, line in zip(range(len(lines), 0, -1), lines):
        enough = max(1, workers - used) if left == 1 else None
        best = search(line, [WORKERS], budget.share(1 / left), monitor, enough=enough)
        needed += max(1, best.bounds[0])
        if best.infeasible or needed + left - 1 > workers:
            return False
        if not best.solution:
            return True
        used += best.values[0]
        plans.append(best.solution.plan(best.problem, line))
    return plans if used <= workers else True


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
    return InfeasibleError(
        f"{names}: infeasible for {crew}. However long the cycle, floor space, the shop-floor "
        f"rules and one worker for each line call for at least {max(least, workers + 1)}."
    )
