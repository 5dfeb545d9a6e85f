"""Plans all the lines of a scenario within one budget, each by the method that it asks for."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from cp_model.explain import fixes
from cp_model.methods.hierarchical import plan_hierarchical
from cp_model.methods.integrated import plan_integrated
from cp_model.methods.shared_crew import shared_crew
from cp_model.methods.shortest_cycle import shortest_cycle
from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor
from scenarios.errors import InfeasibleError, InputError
from scenarios.line.lines import Line
from scenarios.plan.plans import LinePlan, Proof


def plan_lines(
    lines: Sequence[Line],
    pools: Sequence[str],
    budget: Budget,
    monitor: Monitor,
    more_workers: bool = False,
) -> list[tuple[Line, LinePlan]]:
    """Each line comes back with its cycle time set. Lines with the same entry in `pools` share
    their `workers`, or their `max_workers`."""
    for line in lines:
        refuse_contradictions(line)
    timed = _shortest_cycles(lines, pools, budget.share(0.75), monitor)
    allotted = _shared_workers(lines, pools, budget.share(0.6), monitor)
    planned, refusals = {}, []
    for line, share in shared_out(lines, budget):
        try:
            if line.name in timed:
                proof, start = timed[line.name]
                line = line.with_settings(cycle_time=proof.value)
                own = line if len(timed) == 1 else line.with_settings(workers=start.workers)
                plan = plan_integrated(own, share, monitor, start=start)
                plan = replace(plan, proofs=(proof, *plan.proofs))
            elif line.name in allotted:
                most, start = allotted[line.name]
                own = line.with_settings(max_workers=most)
                plan = plan_integrated(own, share, monitor, start=start)
            elif line.settings.method == "hierarchical":
                plan = plan_hierarchical(line, share, monitor)
            else:
                plan = plan_integrated(line, share, monitor, more_workers=more_workers)
            planned[line.name] = line, plan
        except InfeasibleError as refusal:
            refusals.append(refusal)
    if refusals:
        by_train = all(refusal.by_train for refusal in refusals)
        found = [fix for refusal in refusals for fix in refusal.fixes]
        raise fixes.refusal("\n".join(map(str, refusals)), found, by_train)
    return [planned[line.name] for line in lines]


def shared_out(lines: Sequence[Line], budget: Budget) -> Iterator[tuple[Line, Budget]]:
    """Small lines come first, so that the large ones get the time that they leave."""
    queue = sorted(lines, key=lambda line: len(line.tasks))
    for done, line in enumerate(queue):
        yield line, budget.share(1 / (len(queue) - done))


def refuse_contradictions(line: Line) -> None:
    settings = line.settings
    if settings.workers is None:
        _ = line.cycle_time
    if settings.rebalances and not any(task.station for task in line.tasks):
        raise InputError(
            f"rebalance: the line '{line.name}' has no plan to start from. "
            "Fill in the table's station column, or give --plan FILE."
        )
    if settings.workers and settings.max_workers:
        raise InputError("max_workers: give it or workers, not both. Each sets the crew.")
    if settings.objective == "cost" and not settings.has_costs:
        raise InputError("objective: cost needs costs. Give --floor-cost, --train-cost or both.")
    if settings.objective == "total-cost" and not settings.worker_cost:
        raise InputError("objective: total-cost weighs wages too. Give --worker-cost.")
    if line.crew and settings.method == "hierarchical":
        raise InputError("crew: the hierarchical method takes all workers to be alike.")
    asked = {
        "workers": settings.workers,
        "rebalance": settings.rebalances,
        "objective": settings.objective != "total-load",
    }
    for name, given in asked.items():
        if given and settings.method == "hierarchical":
            raise InputError(f"{name}: the hierarchical method has its own two fixed objectives.")


def _sharing(
    lines: Sequence[Line], pools: Sequence[str], setting: str
) -> dict[tuple[str, int], list[Line]]:
    groups = defaultdict(list)
    for line, pool in zip(lines, pools):
        if workers := getattr(line.settings, setting):
            groups[pool, workers].append(line)
    return groups


def _shared_workers(
    lines: Sequence[Line], pools: Sequence[str], budget: Budget, monitor: Monitor
) -> dict[str, tuple[int, LinePlan]]:
    """For each line that shares its max_workers, its own part of them and a plan within that."""
    groups = {key: own for key, own in _sharing(lines, pools, "max_workers").items() if own[1:]}
    leanest = {
        line.name: plan_integrated(
            line.with_settings(max_workers=None, rebalance=True), share, monitor
        )
        for line, share in shared_out([line for own in groups.values() for line in own], budget)
    }
    allotted: dict[str, tuple[int, LinePlan]] = {}
    for (_, most), group in groups.items():
        plans = [leanest[line.name] for line in group]
        allotted |= {plan.name: (own, plan) for plan, own in zip(plans, shared_crew(plans, most))}
    return allotted


def _shortest_cycles(
    lines: Sequence[Line], pools: Sequence[str], budget: Budget, monitor: Monitor
) -> dict[str, tuple[Proof, LinePlan]]:
    groups = _sharing(lines, pools, "workers")
    timed: dict[str, tuple[Proof, LinePlan]] = {}
    for done, ((_, workers), group) in enumerate(groups.items()):
        proof, plans = shortest_cycle(
            group, workers, budget.share(1 / (len(groups) - done)), monitor
        )
        timed |= {line.name: (proof, plan) for line, plan in zip(group, plans)}
    return timed
