"""Whether the demand is made, in a comparison of methods and at the points of a study."""

from collections.abc import Iterator
from dataclasses import replace

from reports.formats import pieces, share_of_shifts
from reports.results.demand import shown_pieces, whole_demand_of
from reports.results.findings import Contrast
from reports.results.grid import Grid
from reports.results.rows import PlannedRow
from reports.results.shifts import worst_shifts
from reports.words.demand_answers import demand_question, enough_shifts, will_it_make
from reports.words.phrases import BAD, GOOD, WARN, Answer
from scenarios.words import counted, listed


def with_both_methods(contrast: Contrast) -> Iterator[Answer]:
    for answer in will_it_make(contrast.integrated):
        text = "That is the integrated plan."
        if (baseline := contrast.hierarchical) and baseline.outcomes:
            met = share_of_shifts(worst_shifts(baseline.outcomes).demand_met or 0)
            text += (
                f" The hierarchical one makes {shown_pieces(baseline)}, "
                f"and reaches the demand in {met} of shifts."
            )
        yield replace(answer, details=(text, *answer.details))


def at_the_points(grid: Grid) -> Iterator[Answer]:
    judged = [row for row in grid.planned if row.demand_met is not None]
    if not judged:
        return
    demand = None if "demand" in grid.varied else whole_demand_of(grid.scenario.lines)
    level = enough_shifts(grid.scenario)
    making = [row for row in judged if _makes_it(row, level)]
    noun = "period" if grid.kind == "periodicity" else "point"
    headline = f"At {len(making):,} of {counted(len(grid.rows), noun)}"
    often = f"in {share_of_shifts(level)} of shifts"
    if "service_level" in grid.varied:
        often = "as often as its service level asks"
    details = [f"A {noun} counts if its plan works, and reaches the demand {often}."]
    tone = BAD if not making else GOOD if len(making) == len(grid.rows) else WARN
    if tone == WARN:
        details[0] += f" That holds for {listed(map(grid.name_of, making), 6)}."
    fewest, most = (pick(judged, key=_made) for pick in (min, max))
    low, high = (pieces(_made(row), demand) for row in (fewest, most))
    if low == high:
        details.append(f"A shift makes {low} pieces.")
    else:
        ends = f"{low} pieces at {grid.name_of(fewest)} to {high} at {grid.name_of(most)}"
        details.append(f"A shift makes from {ends}.")
    yield Answer(demand_question(demand), headline, (*details,), tone)


def _makes_it(row: PlannedRow, level: float) -> bool:
    """A point's own service level goes before the study's."""
    own = row.settings.get("service_level")
    return (row.demand_met or 0) >= (own if isinstance(own, float) else level) and not row.failure


def _made(row: PlannedRow) -> float:
    return row.pieces_per_shift or 0
