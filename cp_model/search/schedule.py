"""The order of work on one line: a start, the fewest workers, then each further objective."""

from collections.abc import Sequence

from cp_model.model.changes import MOVES
from cp_model.model.objectives import LOAD
from cp_model.search.change_bounds import exact_trade_off
from cp_model.search.fewest_workers import FewestWorkers
from cp_model.search.later_objectives import break_ties, refine
from cp_model.search.more_workers import try_more_workers, worth_more_workers
from cp_model.search.state import Search

_SHARE = 0.7  # of the time that is left, for an objective that has others after it
_BEFORE_THE_LOAD = 0.9  # the same where only the total load comes after it
_FOR_TIES, _FOR_MORE_WORKERS = 0.03, 0.12


def optimise(search: Search, enough: int | None = None, more_workers: bool = False) -> None:
    """Fills `search.best`. With `more_workers`, it also finds what larger crews would give."""
    best, budget = search.best, search.budget
    fewest = FewestWorkers(search, enough)
    fewest.start()
    later = list(enumerate(best.objectives))[1:]
    ties = [level for level, objective in later if objective.breaks_ties]
    levels = [level for level, _ in later if level not in ties]
    traded = worth_more_workers(search) if more_workers else None
    before_ties = budget.share(1 - _FOR_TIES if ties else 1)
    search.budget = before_ties.share(1 - _FOR_MORE_WORKERS if traded else 1)
    _in_rounds(search, fewest, levels)
    if traded and best.solution:
        try_more_workers(search, traded, before_ties)
    if search.small and best.solution and best.objectives[1:2] == (MOVES,):
        exact_trade_off(search)
    for level in ties if best.solution else ():
        break_ties(search, level, budget.share(1 if level == ties[-1] else _SHARE))


def _in_rounds(search: Search, fewest: FewestWorkers, levels: Sequence[int]) -> None:
    """Time that later objectives leave goes back to the unproven ones."""
    best, budget = search.best, search.budget
    # Without a choice of feeding, all plans have the same total load.
    only_load = [best.objectives[level] for level in levels] == [LOAD]
    only_workers = not levels or (only_load and not search.problem.has_choices)
    while True:
        last_round = budget.left < 0.2
        fewest.run(budget.share(1 if only_workers or last_round else _SHARE))
        stalled = [
            refine(search, level, budget.share(_share(search, level, levels)), fewest)
            for level in (levels if best.solution else ())
        ]
        settled = all(over or best.is_proven(level) for level, over in zip(levels, stalled))
        if last_round or (settled and not fewest.is_open()):
            best.stalled = budget.stalls and any(stalled)
            return


def _share(search: Search, level: int, levels: Sequence[int]) -> float:
    objectives = search.best.objectives
    after = [objectives[other] for other in levels if other > level]
    if objectives[level].gains_by_workers and after == [LOAD]:
        return _BEFORE_THE_LOAD
    return _SHARE if after else 1
