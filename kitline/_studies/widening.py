"""Which further delivery periods `--periods auto` tries."""

from math import floor

from reports.results.grid import Grid
from reports.results.rows import UNSETTLED, Failure
from scenarios.line import train

_ROUND = 10  # periods that are tried together
# Box places grow in steps, so a best period this near the longest one may be beaten beyond it.
_NEAR_THE_END = 0.8
_LONGEST_WITHOUT_A_TRAIN = 20


def further_periods(grid: Grid) -> list[int]:
    """It doubles the range in ten steps, and at last closes in on the best period."""
    tried = sorted(row.period for row in grid.rows)
    last, longest = tried[-1], _cycles_in_a_shift(grid)
    if last < longest and _longer_may_be_better(grid):
        step = -(-last // _ROUND)
        return sorted({min(period, longest) for period in range(last + step, 2 * last + 1, step)})
    if not (best := grid.recommended_row) or not best.trains:
        return []
    place = tried.index(best.period)
    halfway = {(best.period + other) // 2 for other in tried[max(0, place - 1) : place + 2]}
    return sorted(halfway.difference(tried))


def _longer_may_be_better(grid: Grid) -> bool:
    last, best = max(grid.rows, key=lambda row: row.period), grid.recommended_row
    if last.failure in (Failure.TOO_FEW_TRAINS, Failure.TRAIN):
        return last.failure == Failure.TOO_FEW_TRAINS or last.period < _LONGEST_WITHOUT_A_TRAIN
    if not best or (last.failure and last.failure not in UNSETTLED):
        return False
    if best.trains:
        return best.period > _NEAR_THE_END * last.period
    # A plan without a train is the same at every period, but rarer tours may make one pay.
    lines = [line for line in grid.scenario.lines if line.may_need_a_train and not grid.keeps_plan]
    return any(
        last.period < _LONGEST_WITHOUT_A_TRAIN
        or train.most_stops(line.with_settings(delivery_period=last.period)) == 0
        for line in lines
    )


def _cycles_in_a_shift(grid: Grid) -> int:
    """No period is longer: the train comes at least once a shift."""
    found = [row.cycle_time for row in grid.planned]
    return min(
        floor(line.settings.shift_time / cycle) if cycle else 0
        for line in grid.scenario.lines
        for cycle in [line.settings.cycle_time or min(found, default=0)]
    )
