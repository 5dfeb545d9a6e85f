"""The order in which a line's objectives come."""

from dataclasses import replace

from cp_model.model.changes import FEEDINGS, MOVES, NEW_OPERATORS
from cp_model.model.objectives import (
    COST,
    DUPLICATED,
    LOAD,
    LONGEST_WORK,
    PEAK_ENERGY,
    PEAK_SCORE,
    POSITIONS,
    SHORTEST_WORK,
    TOTAL_COST,
    WORKERS,
    Objective,
)
from scenarios.line.lines import Line

_CHOSEN = {
    "total-load": (LOAD,),
    "peak-energy": (PEAK_ENERGY, LOAD),
    "peak-score": (PEAK_SCORE, LOAD),
    "smooth": (LONGEST_WORK, SHORTEST_WORK, LOAD),
    "cost": (COST, LOAD),
    "total-cost": (LOAD,),  # the cost itself comes first of all
    "output": (),  # the simulation judges that, starting from even workloads
}


def objectives_of(line: Line) -> tuple[Objective, ...]:
    """In strict order. Ties go to the lowest peak, or without energies to even workloads.

    With max_workers, the workers come first only until they are that few, and again later. For
    the total cost, every crew that can be the cheapest is few enough.
    """
    settings = line.settings
    by_total = settings.objective == "total-cost"
    first = [WORKERS, TOTAL_COST] if by_total else [WORKERS]
    if settings.rebalances:
        first.append(MOVES)
        if any(task.parts for task in line.tasks):
            first.append(FEEDINGS)
            if any(task.operator for task in line.tasks):
                first.append(NEW_OPERATORS)
    if by_total or settings.max_workers is not None:
        first.append(WORKERS)
    if line.sides:
        first.append(POSITIONS)
    if line.most_workers() > 1 and settings.objective != "output":
        first.append(DUPLICATED)
    chosen = _CHOSEN[settings.objective]
    evening = (PEAK_ENERGY,) if line.has_energy and chosen else (LONGEST_WORK, SHORTEST_WORK)
    ties = [replace(each, breaks_ties=True) for each in evening if each not in chosen]
    if line.crew:  # who stands where evens the workloads out, and that is chosen afterwards
        chosen = tuple(each for each in chosen if each is not SHORTEST_WORK)
        ties = [each for each in ties if each.extreme_of != "time"]
    return (*first, *chosen, *ties)
