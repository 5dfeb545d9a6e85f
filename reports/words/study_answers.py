"""The plain answers of a periodicity study and of a sweep."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from reports.formats import money, percent
from reports.results.grid import Grid
from reports.results.indicators import BUSY_TRAIN
from reports.results.rows import (
    UNSETTLED,
    Failure,
    PlannedRow,
    Row,
    by_cost,
)
from reports.words import answers
from reports.words.advice.studies import study_advice
from reports.words.phrases import BAD, GOOD, PLAIN, WARN, Answer, next_steps
from scenarios.files.pick_doubts import lacks_picks
from scenarios.numbers import show
from scenarios.words import counted, listed, ranges

_MOST_NOTES = {"periodicity": 2, "sweep": 8}


def grid_answers(grid: Grid) -> list[Answer]:
    """Once a period is recommended, the other questions are about that one."""
    found = [*_interruption(grid), *_period(grid), *_kept_plan(grid), *_buffer(grid)]
    if shown := [grid.recommended_row] if grid.recommended_row else grid.planned:
        parts = (_workers, _proof, _output, _cost, _strain)
        found += [answer for part in parts for answer in part(grid, shown)]
    return [*found, *_busy_train(grid), *_troubles(grid), next_steps(study_advice(grid))]


def _points(grid: Grid, rows: Sequence[Row], most: int = 2) -> str:
    if grid.kind == "periodicity":
        return f"{'periods' if len(rows) > 1 else 'period'} {ranges(row.period for row in rows)}"
    return listed((grid.name_of(row) for row in rows), most)


def _interruption(grid: Grid) -> Iterator[Answer]:
    if grid.interrupted:
        headline = f"No: interrupted after {len(grid.rows):,} of {_counted(grid, grid.points)}"
        yield Answer("Is the study complete?", headline, ("The answers cover only those.",), WARN)


def _counted(grid: Grid, points: int) -> str:
    return counted(points, "period" if grid.kind == "periodicity" else "point")


def _period(grid: Grid) -> Iterator[Answer]:
    if grid.kind != "periodicity":
        return
    period = grid.recommended
    headline = f"Every {counted(period, 'cycle')}" if period else "No period works"
    if not period and (grid.interrupted or any(row.failure in UNSETTLED for row in grid.rows)):
        headline = "No period was found to work"
    if (row := grid.recommended_row) and not row.trains:
        headline = "Not at all: the best plan has no kits"
    if grid.planned and not any(row.trains for row in grid.planned):
        headline = "The plan has no kits" if grid.keeps_plan else "No plan needs kits"
    details = [grid.reason]
    if not any(line.may_need_a_train for line in grid.scenario.lines):
        headline, details = "No part can be kitted", ["The table has no data for kits."]
        if any(map(lacks_picks, grid.scenario.lines)):
            details.append("To estimate the parts' picks, add --estimate-picks.")
    if period and grid.chosen and any(found.stops for found in grid.chosen.lines):
        line = grid.chosen.lines[0].line
        if len({found.line.cycle_time for found in grid.chosen.lines}) == 1:
            headline += f" ({show(period * line.cycle_time * line.minutes_per_unit, 2)} min)"
    tone = GOOD if period else BAD
    if row and grid.undecided_against(row):
        headline, tone = f"{headline}, but undecided", WARN
    boxes = any(line.boxing for line in grid.scenario.lines)
    question = "How often should the train run?" if boxes else "How often should kits be delivered?"
    yield Answer(question, headline, (*details,), tone)


def _kept_plan(grid: Grid) -> Iterator[Answer]:
    if grid.keeps_plan and grid.kind == "sweep":
        holding = grid.working
        headline = f"At {len(holding):,} of {counted(len(grid.rows), 'point')}"
        everywhere = len(holding) == len(grid.rows)
        details = [f"It does at {_points(grid, holding, 8)}."] if holding and not everywhere else []
        if everywhere and grid.varied == ("buffer",):  # no rule knows of buffers
            return
        tone = GOOD if everywhere else WARN if holding else BAD
        yield Answer("Where does the plan keep the rules?", headline, (*details,), tone)


def _buffer(grid: Grid) -> Iterator[Answer]:
    if (places := grid.enough_buffer) is None:
        return
    rows, fewest = grid.by_buffer, min(grid.by_buffer)
    detail = f"It makes {percent(rows[places].output_share)} of the nominal output"
    if places > fewest:
        detail += f", against {percent(rows[fewest].output_share)} with {fewest}"
    more = "More places were not tried." if places == max(rows) else "More add under half a point."
    headline = (
        f"{counted(places, 'place')} between two stations" if places else "No place is needed"
    )
    yield Answer("How much buffer is worth having?", headline, (f"{detail}. {more}",), GOOD)


def _workers(grid: Grid, rows: list[PlannedRow]) -> Iterator[Answer]:
    fewest, most = (pick(row.workers for row in rows) for pick in (min, max))
    headline = counted(fewest, "worker") if fewest == most else f"{fewest} to {most} workers"
    details = []
    if fewest < most and "crew" not in grid.varied:
        lean = [row for row in rows if row.workers == fewest]
        details.append(f"The fewest are at {_points(grid, lean)}.")
    if len(rows) == 1 and (operators := rows[0].operators):
        at_the_line = f"{fewest - operators} at the line and {operators} in the supermarket"
        details.append(f"{at_the_line}, with {counted(rows[0].kitted_parts, 'part')} in kits.")
    if positions := sorted({row.positions for row in rows if row.positions}):
        at_least = f"{positions[0]} to " if len(positions) > 1 else ""
        details.append(f"The line has {at_least}{counted(positions[-1], 'position')}.")
    low, high = (pick(row.trains for row in rows) for pick in (min, max))
    if high:
        at_least = f"{low} to " if low < high else ""
        details.append(f"Beside them: {at_least}{counted(high, 'train driver')}.")
    yield Answer("How many workers?", headline, (*details,))


def _proof(grid: Grid, rows: list[PlannedRow]) -> Iterator[Answer]:
    if grid.keeps_plan:
        return
    integrated = [row for row in rows if row.method == "integrated"] or rows
    proven = sum(row.status == "optimal" for row in integrated)
    kind = "integrated plan" if len(integrated) < len(rows) else "plan"
    headline = f"For {proven} of {counted(len(integrated), kind)}"
    if len(integrated) == 1 and (bound := integrated[0].cost_bound) is not None:
        headline = "Yes: optimal" if proven else f"No: the bound is {money(bound)} a piece"
        if proven and grid.undecided_against(integrated[0]):
            headline, proven = "For this period, but another may be cheaper", 0
    elif len(integrated) == 1:
        headline = "Yes: optimal" if proven else f"No: the bound is {integrated[0].lower_bound}"
        if proven and grid.has_costs and integrated[0] in grid.unproven:
            headline, proven = "The workers are, but the cost is not", 0
    details = []
    if unsettled := grid.unproven:
        what = "cost less" if grid.has_costs else "have fewer workers"
        details.append(f"With more time, a plan at {_points(grid, unsettled)} may {what}.")
    tone = GOOD if proven == len(integrated) else WARN
    yield Answer("Is that proven?", headline, (*details,), tone)


def _output(grid: Grid, rows: list[PlannedRow]) -> Iterator[Answer]:
    least = min(rows, key=lambda row: row.output_share)
    question = "Does it hold on the floor?"
    if least.output_share >= 1:
        if not all(row.failure for row in rows):  # full output is no comfort where a rule is broken
            yield Answer(question, "Yes, at full output", (), GOOD)
    else:
        details = [f"That is the lowest, at {grid.name_of(least)}."] if len(rows) > 1 else []
        headline = f"At {percent(least.output_share)} of nominal output"
        if grid.chosen:
            (own,) = answers.floor(grid.chosen)
            details = list(own.details)
        yield Answer(question, headline, (*details,), WARN)


def _cost(grid: Grid, rows: list[PlannedRow]) -> Iterator[Answer]:
    working = [row for row in rows if not row.failure and row.cost_per_piece]
    if grid.chosen:
        yield from answers.cost(grid.chosen)
    elif working:
        least = min(working, key=by_cost)
        headline = f"{'From ' if len(working) > 1 else ''}{money(by_cost(least))} per piece"
        detail = f"That is at {grid.name_of(least)}: {money(least.cost_per_year)} a year."
        if rivals := grid.undecided_against(least):
            detail += f" Against {_points(grid, rivals)} it is undecided, within the search's gap."
        yield Answer("What does it cost?", headline, (detail,))


def _strain(grid: Grid, rows: list[PlannedRow]) -> Iterator[Answer]:
    worst = max(rows, key=lambda row: row.highest_energy_index)
    if grid.chosen:
        yield from answers.strain(grid.chosen)
    elif index := worst.highest_energy_index:
        detail = f"The highest energy index, at {grid.name_of(worst)}."
        if overloaded := worst.overloaded_workers:
            detail += f" There the work and rest of {counted(overloaded, 'worker')} do not fit."
        tone = BAD if overloaded else PLAIN
        yield Answer("Who is most strained?", f"{show(index, 2)} kcal/min", (detail,), tone)


def _busy_train(grid: Grid) -> Iterator[Answer]:
    busy = [row for row in grid.working if row.train_use > BUSY_TRAIN]
    chosen = grid.recommended_row
    if busy and (not chosen or chosen.trains):
        own = [row for row in busy if row is chosen]
        worst = max(own or busy, key=lambda row: row.train_use)
        headline, tone = f"Little: busy {worst.train_use:.0%} of the time", WARN
        if chosen and not own:
            headline, tone = f"Yes: busy {chosen.train_use:.0%} of the time", PLAIN
        detail = (
            f"The train is busy over {BUSY_TRAIN:.0%} of the time at {_points(grid, busy, 4)}, "
            "so a late tour is hard to make up."
        )
        yield Answer("Has the train time to spare?", headline, (detail,), tone)


def _troubles(grid: Grid) -> Iterator[Answer]:
    """Where many points fail alike, only the first one's note is shown. The rows have all."""
    failing = [row for row in grid.rows if row.note]
    kinds: dict[Failure | None, dict[str, list[Row]]] = defaultdict(lambda: defaultdict(list))
    for row in failing:
        kinds[row.failure][row.note].append(row)
    details = []
    for kind, notes in kinds.items():
        told = [f"At {_points(grid, rows, 1)}: {note}" for note, rows in notes.items()]
        if len(told) > _MOST_NOTES[grid.kind]:
            others = [row for rows in list(notes.values())[1:] for row in rows]
            told[1:] = [f"Likewise at {_points(grid, others, 4)}: {kind}."]
        details += told
    if failing:
        yield Answer("What does not work?", _counted(grid, len(failing)), (*details,), WARN)
