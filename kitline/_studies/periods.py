"""The delivery study: a row for each delivery period, and a recommendation."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from kitline._listener import LISTENER
from kitline._loop.min_output import refuse_unadjustable
from kitline._parallel import run_all
from kitline._studies.grid import grid_of, points_of
from kitline._studies.kept import faults_at_any_period, needs_of_period
from kitline._studies.lending import borrowed
from kitline._studies.point import Evaluated, Point, evaluate_period
from kitline._studies.rows import refused_row
from kitline._studies.widening import further_periods
from reports.formats import money, percent
from reports.results.grid import Grid
from reports.results.indicators import SAME_OUTPUT
from reports.results.rows import UNSETTLED, PlannedRow, by_cost
from scenarios.files.plan_file import GivenPlan
from scenarios.words import counted, ranges

_SAME_COST = 1 + 1e-9
_BY_WORKERS = (
    "The rule: of the periods that work, take those with the fewest workers, then those within "
    "half a point of their best output, then the longest, which needs the fewest tours."
)
_BY_COST = "The rule: of the periods that work, take the one with the least cost per piece."


def period_study(
    given: GivenPlan, periods: list[int], scheduler: str | None, widen: bool = False
) -> Grid:
    """With `widen`, further periods follow until the best one lies inside the range."""
    if given.scenario.settings.min_output and not given.plans:
        refuse_unadjustable(given.scenario)
    points: dict[int, Point] = {}  # by period, as are the results
    results: dict[int, Evaluated] = {}
    evaluate = needs_of_period if given.plans else evaluate_period
    try:
        while periods:
            new = dict(zip(periods, points_of(given, {"delivery_period": periods})))
            points |= new
            for period, result in _evaluated(evaluate, new, scheduler):
                results[period] = result
            if not given.plans:
                _take_better_plans(points, results, scheduler)
            periods = further_periods(_concluded(given, points, results)) if widen else []
    except KeyboardInterrupt:
        return _concluded(given, points, results, interrupted=True)
    return _concluded(given, points, results)


def _concluded(
    given: GivenPlan,
    points: dict[int, Point],
    results: dict[int, Evaluated],
    interrupted: bool = False,
) -> Grid:
    periods = sorted(points)
    rows = {index: results[own].row for index, own in enumerate(periods) if own in results}
    axes, in_order = {"delivery_period": periods}, [points[own] for own in periods]
    grid = grid_of("periodicity", given, axes, in_order, rows, interrupted)
    period, reason = _recommend(grid, periods)
    found = [findings for own in sorted(results) if (findings := results[own].findings)]
    if given.plans and found:
        reason = f"{reason} {faults_at_any_period(found[0])}".strip()
    chosen = results[period].findings if period else None
    return replace(grid, recommended=period, reason=reason, chosen=chosen)


def _evaluated(
    evaluate: Callable[[Point], Evaluated], points: dict[int, Point], scheduler: str | None
) -> Iterator[tuple[int, Evaluated]]:
    """Yields each point's key and its result, as it ends."""
    keys, calls = list(points), [partial(evaluate, point) for point in points.values()]
    threads = points[keys[0]].scenario.settings.threads
    LISTENER.get().counting("points", 0, len(points))
    for done, (number, result) in enumerate(run_all(calls, threads, scheduler), 1):
        if isinstance(result, Exception):
            result = Evaluated(refused_row(points[keys[number]].scenario, result))
        yield keys[number], result
        LISTENER.get().counting("points", done, len(points))


def _take_better_plans(
    points: dict[int, Point], results: dict[int, Evaluated], scheduler: str | None
) -> None:
    """Replaces the result of each period for which another period has found a better plan."""
    found = {index: own for index in sorted(results) if (own := results[index].findings)}
    loans = {i: made for i, own in found.items() if (made := borrowed(own, [*found.values()]))}
    again = {index: replace(points[index], made=made) for index, made in loans.items()}
    for index, (row, findings) in _evaluated(evaluate_period, again, scheduler) if again else ():
        if isinstance(row, PlannedRow):
            results[index] = Evaluated(replace(row, all_proven=False), findings)


def _recommend(grid: Grid, periods: list[int]) -> tuple[int | None, str]:
    usable = grid.working
    open_ones = set(periods) - {row.period for row in grid.rows if row.failure not in UNSETTLED}
    caveat = f" Nothing is settled at {ranges(open_ones)}." if open_ones else ""
    if not usable:
        return None, f"No period was found that has a plan and all that the plan needs.{caveat}"
    costed = any(row.cost_per_piece for row in usable)
    close = _cheapest(usable) if costed else _leanest(usable)
    chosen = max(close, key=lambda row: row.period)
    cost = f"costs {money(by_cost(chosen))} a piece, " if costed else ""
    facts = (
        f"Period {chosen.period} {cost}needs {counted(chosen.workers, 'worker')} and reaches "
        f"{percent(chosen.output_share)} of the nominal output"
    )
    if len(close) > 1:
        tied = ranges(row.period for row in close)
        facts += f"; it is the longest of {tied}, which tie"
    if not chosen.trains:
        facts += ". Its plan kits nothing, so it needs no train at all"
    if rivals := grid.undecided_against(chosen):
        against = ranges(row.period for row in rivals)
        facts += f". Against {against} it is undecided: the difference is within the search's gap"
    return chosen.period, f"{facts}. {_BY_COST if costed else _BY_WORKERS}{caveat}"


def _cheapest(rows: list[PlannedRow]) -> list[PlannedRow]:
    least = min(map(by_cost, rows))
    return [row for row in rows if by_cost(row) <= least * _SAME_COST]


def _leanest(rows: list[PlannedRow]) -> list[PlannedRow]:
    fewest = min(row.workers for row in rows)
    lean = [row for row in rows if row.workers == fewest]
    best = max(row.output_share for row in lean)
    return [row for row in lean if row.output_share >= best - SAME_OUTPUT]
