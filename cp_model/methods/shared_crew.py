"""Shares max_workers among several lines, where each further worker spares the most moves."""

from collections.abc import Iterable, Sequence

from cp_model.methods.integrated import too_few_workers
from scenarios.plan.plans import LinePlan
from scenarios.words import listed


def shared_crew(leanest: Sequence[LinePlan], most: int) -> list[int]:
    """Each line's workers, from the trade-offs of its rebalancing for the fewest."""
    fewest = sum(plan.workers for plan in leanest)
    if fewest > most:
        bound = sum(plan.lower_bound or 1 for plan in leanest)
        raise too_few_workers(listed(plan.name for plan in leanest), most, fewest, bound)
    return _fewest_moves(
        ([(t.workers, t.moves) for t in plan.trade_offs] for plan in leanest), most
    )


def _fewest_moves(choices: Iterable[Sequence[tuple[int, int]]], most: int) -> list[int]:
    """A knapsack with one choice of workers and moves per line.

    >>> _fewest_moves([[(3, 9), (4, 5), (5, 0)], [(2, 6), (3, 0)]], 7)
    [4, 3]
    """
    best: dict[int, tuple[int, list[int]]] = {0: (0, [])}
    for own in choices:
        before, best = best, {}
        for used, (moves, chosen) in before.items():
            for workers, more in own:
                found = moves + more, [*chosen, workers]
                if used + workers <= most:
                    best[used + workers] = min(found, best.get(used + workers, found))
    return best[min(best, key=lambda used: (best[used][0], -used))][1]
