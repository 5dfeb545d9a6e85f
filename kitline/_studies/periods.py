"""The kit-delivery study: a row for each delivery period, and a recommendation."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from kitline._listener import LISTENER
from kitline._parallel import run_all
from kitline._studies.grid import grid_of, points_of
from kitline._studies.kept import faults_at_any_period, needs_of_period
from kitline._studies.lending import borrowed
from kitline._studies.point import Evaluated, Point, evaluate_period
from kitline._studies.robust import refuse_without_a_lever
from kitline._studies.rows import Row, refused_row
from reports.formats import money, percent
from reports.results.findings import Grid
from scenarios.files.plan_file import GivenPlan
from scenarios.words import counted, ranges

_TOLERANCE = 0.005  # of the nominal output
_SAME_COST = 1 + 1e-9
_BY_WORKERS = (
    "The rule: of the periods that work, take those with the fewest workers, then those within "
    "half a point of their best output, then the longest, which needs the fewest tours."
)
_BY_COST = "The rule: of the periods that work, take the one with the least cost per piece."


def period_study(given: GivenPlan, periods: list[int], scheduler: str | None) -> Grid:
    if given.scenario.settings.min_output and not given.plans:
        refuse_without_a_lever(given.scenario)
    axes = {"delivery_period": periods}
    points = points_of(given, axes)
    results = _evaluated(needs_of_period if given.plans else evaluate_period, points, scheduler)
    rows, found = zip(*(results if given.plans else _with_loans(points, results, scheduler)))
    grid = grid_of("periodicity", given, axes, points, list(rows))
    period, reason = recommend(grid.rows)
    if given.plans and any(found):
        reason = f"{reason} {faults_at_any_period(next(filter(None, found)))}".strip()
    chosen = found[periods.index(period)] if period else None
    return replace(grid, recommended=period, reason=reason, chosen=chosen)


def _evaluated(
    evaluate: Callable[[Point], Evaluated], points: list[Point], scheduler: str | None
) -> list[Evaluated]:
    results: dict[int, Evaluated] = {}
    jobs, listener = [partial(evaluate, point) for point in points], LISTENER.get()
    listener.counting("points", 0, len(points))
    for index, result in run_all(jobs, points[0].scenario.settings.threads, scheduler):
        if isinstance(result, Exception):
            result = Evaluated(refused_row(points[index].scenario, result))
        results[index] = result
        listener.counting("points", len(results), len(points))
    return [results[index] for index in range(len(points))]


def _with_loans(
    points: list[Point], results: list[Evaluated], scheduler: str | None
) -> list[Evaluated]:
    found = {index: result.findings for index, result in enumerate(results) if result.findings}
    loans = {i: made for i, own in found.items() if (made := borrowed(own, [*found.values()]))}
    if not loans:
        return results
    again = [replace(points[index], made=made) for index, made in loans.items()]
    better = {
        index: Evaluated(row | {"all_proven": False}, findings)
        for index, (row, findings) in zip(loans, _evaluated(evaluate_period, again, scheduler))
        if findings
    }
    return [better.get(index, result) for index, result in enumerate(results)]


def recommend(rows: Iterable[Row]) -> tuple[int | None, str]:
    rows = list(rows)
    usable = [row for row in rows if not row["failure"]]
    open_ones = [row["delivery_period"] for row in rows if row["failure"] in ("time", "error")]
    caveat = f" Nothing is settled at {ranges(open_ones)}." if open_ones else ""
    if not usable:
        return None, f"No period was found that has a plan and all that the plan needs.{caveat}"
    by_cost = any(row.get("cost_per_piece") for row in usable)
    close = _cheapest(usable) if by_cost else _leanest(usable)
    chosen = max(close, key=lambda row: row["delivery_period"])
    period = chosen["delivery_period"]
    facts = f"Period {period} "
    if by_cost:
        facts += f"costs {money(chosen['cost_per_piece'])} a piece, "
    facts += (
        f"needs {counted(chosen['workers'], 'worker')} and reaches "
        f"{percent(chosen['output_share'])} of the nominal output"
    )
    if len(close) > 1:
        tied = ranges(row["delivery_period"] for row in close)
        facts += f"; it is the longest of {tied}, which tie"
    if not chosen["kitted_parts"]:
        facts += ". Its plan kits nothing, so it needs no train at all"
    return period, f"{facts}. {_BY_COST if by_cost else _BY_WORKERS}{caveat}"


def _cheapest(rows: list[Row]) -> list[Row]:
    """A period without any output has no cost per piece."""
    costed = [row for row in rows if row["cost_per_piece"] is not None]
    least = min(row["cost_per_piece"] for row in costed)
    return [row for row in costed if row["cost_per_piece"] <= least * _SAME_COST]


def _leanest(rows: list[Row]) -> list[Row]:
    fewest = min(row["workers"] for row in rows)
    lean = [row for row in rows if row["workers"] == fewest]
    best = max(row["output_share"] for row in lean)
    return [row for row in lean if row["output_share"] >= best - _TOLERANCE]
