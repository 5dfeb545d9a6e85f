"""Plans all the lines of a scenario within one budget, each by the method that it asks for."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from cp_model.methods.hierarchical import plan_hierarchical
from cp_model.methods.integrated import plan_integrated
from cp_model.methods.shortest_cycle import shortest_cycle
from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor
from scenarios.errors import InfeasibleError, InputError
from scenarios.line.lines import Line
from scenarios.plan.plans import LinePlan, Proof


def plan_lines(
    lines: Sequence[Line], crews: Sequence[str], budget: Budget, monitor: Monitor
) -> list[tuple[Line, LinePlan]]:
    """Each line comes back with its cycle time set. Lines with `workers` and the same entry in
    `crews` share those workers."""
    for line in lines:
        refuse_contradictions(line)
    timed = _shortest_cycles(lines, crews, budget.share(0.75), monitor)
    planned, refusals = {}, []
    for line, share in shared_out(lines, budget):
        try:
            if line.name in timed:
                proof, start = timed[line.name]
                line = line.with_settings(cycle_time=proof.value)
                plan = plan_integrated(line, share, monitor, start=start)
                plan = replace(plan, proofs=(proof, *plan.proofs))
            elif line.settings.method == "hierarchical":
                plan = plan_hierarchical(line, share, monitor)
            else:
                plan = plan_integrated(line, share, monitor)
            planned[line.name] = line, plan
        except InfeasibleError as refusal:
            refusals.append(str(refusal))
    if refusals:
        raise InfeasibleError("\n".join(refusals))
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
    asked = {
        "workers": settings.workers,
        "rebalance": settings.rebalances,
        "objective": settings.objective != "total-load",
    }
    for name, given in asked.items():
        if given and settings.method == "hierarchical":
            raise InputError(f"{name}: the hierarchical method has its own two fixed objectives.")


def _shortest_cycles(
    lines: Sequence[Line], crews: Sequence[str], budget: Budget, monitor: Monitor
) -> dict[str, tuple[Proof, LinePlan]]:
    groups = defaultdict(list)
    for line, crew in zip(lines, crews):
        if line.settings.workers:
            groups[crew, line.settings.workers].append(line)
    timed: dict[str, tuple[Proof, LinePlan]] = {}
    for done, ((_, workers), group) in enumerate(groups.items()):
        proof, plans = shortest_cycle(
            group, workers, budget.share(1 / (len(groups) - done)), monitor
        )
        timed |= {line.name: (proof, plan) for line, plan in zip(group, plans)}
    return timed
