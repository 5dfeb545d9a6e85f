"""The plain answers of a periodicity study and of a sweep."""

from collections import defaultdict
from collections.abc import Iterator

from reports.formats import money, percent
from reports.results.findings import Grid
from reports.results.points import BUSY_TRAIN, Row, failure_of, has_costs, point_name
from reports.words import answers
from reports.words.advice.studies import study_advice
from reports.words.phrases import BAD, GOOD, PLAIN, WARN, Answer, next_steps
from scenarios.numbers import show
from scenarios.words import counted, listed, ranges

_TIE = 0.005  # of the nominal output


def grid_answers(grid: Grid) -> list[Answer]:
    """Once a period is recommended, the other questions are about that one."""
    planned = [row for row in grid.rows if row["workers"] is not None]
    chosen = [r for r in planned if grid.recommended and r["delivery_period"] == grid.recommended]
    found = [*_period(grid, planned), *_kept_plan(grid), *_buffer(grid, planned)]
    if shown := chosen or planned:
        parts = (_workers, _proof, _output, _cost, _strain)
        found += [answer for part in parts for answer in part(grid, shown)]
    return [*found, *_busy_train(grid, planned), *_troubles(grid), next_steps(study_advice(grid))]


def _points(grid: Grid, rows: list[Row], most: int = 2) -> str:
    if grid.kind == "periodicity":
        return f"period{'s' * (len(rows) > 1)} {ranges(row['delivery_period'] for row in rows)}"
    return listed((point_name(grid, row) for row in rows), most)


def _period(grid: Grid, planned: list[Row]) -> Iterator[Answer]:
    if grid.kind != "periodicity":
        return
    period = grid.recommended
    headline = f"Every {counted(period, 'cycle')}" if period else "No period works"
    if not period and any(row["status"] in ("no plan in time", "failed") for row in grid.rows):
        headline = "No period was found to work"
    if planned and not any(row["kitted_parts"] for row in planned):
        headline = "The plan has no kits" if grid.keeps_plan else "No plan needs kits"
    details = [grid.reason]
    if period and grid.chosen and any(found.plan.racks for found in grid.chosen.lines):
        line = grid.chosen.lines[0].line
        if len({found.line.cycle_time for found in grid.chosen.lines}) == 1:
            headline += f" ({show(period * line.cycle_time, 2)} {line.unit})"
    yield Answer(
        "How often should kits be delivered?", headline, (*details,), GOOD if period else BAD
    )


def _kept_plan(grid: Grid) -> Iterator[Answer]:
    if grid.keeps_plan and grid.kind == "sweep":
        holding = [row for row in grid.rows if not failure_of(row)]
        headline = f"At {len(holding):,} of {counted(len(grid.rows), 'point')}"
        everywhere = len(holding) == len(grid.rows)
        details = [f"It does at {_points(grid, holding, 8)}."] * (bool(holding) and not everywhere)
        tone = GOOD if everywhere else WARN if holding else BAD
        yield Answer("Where does the plan keep the rules?", headline, (*details,), tone)


def _buffer(grid: Grid, planned: list[Row]) -> Iterator[Answer]:
    if grid.varied != ("buffer",) or len(planned) < 2:
        return
    rows = sorted(planned, key=lambda row: row["buffer"])
    best = max(row["output_share"] for row in rows)
    enough = next(row for row in rows if row["output_share"] >= best - _TIE)
    detail = f"It makes {percent(enough['output_share'])} of the nominal output"
    if enough is not rows[0]:
        detail += f", against {percent(rows[0]['output_share'])} with {rows[0]['buffer']}"
    more = "More places were not tried." if enough is rows[-1] else "More add under half a point."
    headline = f"{counted(enough['buffer'], 'place')} between two stations"
    yield Answer("How much buffer is worth having?", headline, (f"{detail}. {more}",), GOOD)


def _workers(grid: Grid, rows: list[Row]) -> Iterator[Answer]:
    fewest, most = (pick(row["workers"] for row in rows) for pick in (min, max))
    headline = counted(fewest, "worker") if fewest == most else f"{fewest} to {most} workers"
    details = []
    if fewest < most and "crew" not in grid.varied:
        lean = [row for row in rows if row["workers"] == fewest]
        details.append(f"The fewest are at {_points(grid, lean)}.")
    low, high = (pick(row["trains"] for row in rows) for pick in (min, max))
    if high:
        drivers = f"{low} to " * (low < high) + counted(high, "train driver")
        details.append(f"Beside them: {drivers}.")
    yield Answer("How many workers?", headline, (*details,))


def _proof(grid: Grid, rows: list[Row]) -> Iterator[Answer]:
    if grid.keeps_plan:
        return
    integrated = [row for row in rows if row["method"] == "integrated"] or rows
    proven = sum(row["status"] == "optimal" for row in integrated)
    kind = "integrated plan" if len(integrated) < len(rows) else "plan"
    headline = f"For {proven} of {counted(len(integrated), kind)}"
    if len(integrated) == 1:
        headline = "Yes: optimal" if proven else f"No: the bound is {integrated[0]['lower_bound']}"
    yield Answer("Is that proven?", headline, (), GOOD if proven == len(integrated) else WARN)


def _output(grid: Grid, rows: list[Row]) -> Iterator[Answer]:
    least = min(rows, key=lambda row: row["output_share"])
    question = "Does it hold on the floor?"
    if least["output_share"] >= 1:
        yield Answer(question, "Yes, at full output", (), GOOD)
    else:
        details = [f"That is the lowest, at {point_name(grid, least)}."] * (len(rows) > 1)
        headline = f"At {percent(least['output_share'])} of nominal output"
        yield Answer(question, headline, (*details,), WARN)


def _cost(grid: Grid, rows: list[Row]) -> Iterator[Answer]:
    working = [row for row in rows if not failure_of(row) and row.get("cost_per_piece")]
    if grid.chosen:
        yield from answers.cost(grid.chosen)
    elif working and has_costs(grid):
        least = min(working, key=lambda row: row["cost_per_piece"])
        headline = "From " * (len(working) > 1) + f"{money(least['cost_per_piece'])} per piece"
        detail = f"That is at {point_name(grid, least)}: {money(least['cost_per_year'])} a year."
        yield Answer("What does it cost?", headline, (detail,))


def _strain(grid: Grid, rows: list[Row]) -> Iterator[Answer]:
    worst = max(rows, key=lambda row: row["highest_energy_index"])
    if index := worst["highest_energy_index"]:
        detail = f"The highest energy index, at {point_name(grid, worst)}."
        tone = BAD if worst["overloaded_workers"] else PLAIN
        yield Answer("Who is most strained?", f"{show(index, 2)} kcal/min", (detail,), tone)


def _busy_train(grid: Grid, planned: list[Row]) -> Iterator[Answer]:
    busy = [row for row in planned if not failure_of(row) and row["train_use"] > BUSY_TRAIN]
    if busy:
        own = [r for r in busy if grid.recommended and r["delivery_period"] == grid.recommended]
        worst = max(own or busy, key=lambda row: row["train_use"])
        headline = f"Little: busy {worst['train_use']:.0%} of the time"
        if grid.recommended and not own:
            headline = "At the recommended period, yes"
        detail = (
            f"The train is busy over {BUSY_TRAIN:.0%} of the time at {_points(grid, busy, 4)}, "
            "so a late tour is hard to make up."
        )
        yield Answer("Has the train time to spare?", headline, (detail,), WARN)


def _troubles(grid: Grid) -> Iterator[Answer]:
    troubles = defaultdict(list)
    for row in (row for row in grid.rows if row["note"]):
        troubles[row["note"]].append(row)
    if troubles:
        notes = tuple(f"At {_points(grid, rows, 1)}: {note}" for note, rows in troubles.items())
        noun = "period" if grid.kind == "periodicity" else "point"
        headline = counted(sum(map(len, troubles.values())), noun)
        yield Answer("What does not work?", headline, notes, WARN)
