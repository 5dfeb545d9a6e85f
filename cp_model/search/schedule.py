"""The order of work on one line: a start, the fewest workers, then each further objective."""

from collections.abc import Callable

from cp_model.model.objectives import LOAD
from cp_model.search.fewest_workers import FewestWorkers
from cp_model.search.later_objectives import refine
from cp_model.search.state import Search

_SHARE = 0.7  # of the time that is left, for an objective that has others after it


def optimise(
    search: Search,
    enough: int | None = None,
    announce_compiling: Callable[[], object] = lambda: None,
) -> None:
    """Fills `search.best`. Time that later objectives leave goes back to the unproven ones."""
    best, budget = search.best, search.budget
    fewest = FewestWorkers(search, enough)
    fewest.start(announce_compiling)
    levels = range(1, len(best.objectives))
    # Without a choice of feeding, all plans have the same total load.
    fixed_load = best.objectives[1:] == (LOAD,) and not search.problem.has_choices
    only_workers = fixed_load or not levels
    while True:
        last_round = budget.left < 0.2
        fewest.run(budget.share(1 if only_workers or last_round else _SHARE))
        for level in levels if best.solution else ():
            refine(search, level, budget.share(1 if level == levels[-1] else _SHARE))
        unsettled = best.solution and not all(map(best.is_proven, levels))
        if last_round or not (fewest.is_open() or unsettled):
            return
