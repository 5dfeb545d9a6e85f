"""The plain answers of a periodicity study and of a sweep."""

from collections import defaultdict
from collections.abc import Iterator

from reports.formats import money, percent
from reports.results.findings import Grid
from reports.results.points import (
    BUSY_TRAIN,
    Row,
    drivers_of,
    enough_buffer,
    failure_of,
    has_costs,
    open_points,
    point_name,
    recommended_row,
)
from reports.words import answers
from reports.words.advice.studies import study_advice
from reports.words.phrases import BAD, GOOD, PLAIN, WARN, Answer, next_steps
from scenarios.numbers import show
from scenarios.words import counted, listed, ranges

_MOST_NOTES = {"periodicity": 2, "sweep": 8}


def grid_answers(grid: Grid) -> list[Answer]:
    """Once a period is recommended, the other questions are about that one."""
    planned = [row for row in grid.rows if row["workers"] is not None]
    chosen = [row] if (row := recommended_row(grid)) else []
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
    if (row := recommended_row(grid)) and not row["kitted_parts"]:
        headline = "Not at all: the best plan has no kits"
    if planned and not any(row["kitted_parts"] for row in planned):
        headline = "The plan has no kits" if grid.keeps_plan else "No plan needs kits"
    details = [grid.reason]
    if not any(line.can_kit for line in grid.scenario.lines):
        headline, details = "No part can be kitted", ["The table has no data for kits."]
    if period and grid.chosen and any(found.plan.racks for found in grid.chosen.lines):
        line = grid.chosen.lines[0].line
        if len({found.line.cycle_time for found in grid.chosen.lines}) == 1:
            headline += f" ({show(period * line.cycle_time * line.minutes_per_unit, 2)} min)"
    yield Answer(
        "How often should kits be delivered?", headline, (*details,), GOOD if period else BAD
    )


def _kept_plan(grid: Grid) -> Iterator[Answer]:
    if grid.keeps_plan and grid.kind == "sweep":
        holding = [row for row in grid.rows if not failure_of(row)]
        headline = f"At {len(holding):,} of {counted(len(grid.rows), 'point')}"
        everywhere = len(holding) == len(grid.rows)
        details = [f"It does at {_points(grid, holding, 8)}."] * (bool(holding) and not everywhere)
        if everywhere and grid.varied == ("buffer",):  # no rule knows of buffers
            return
        tone = GOOD if everywhere else WARN if holding else BAD
        yield Answer("Where does the plan keep the rules?", headline, (*details,), tone)


def _buffer(grid: Grid, planned: list[Row]) -> Iterator[Answer]:
    if not (enough := enough_buffer(grid)):
        return
    rows = sorted(planned, key=lambda row: row["buffer"])
    detail = f"It makes {percent(enough['output_share'])} of the nominal output"
    if enough is not rows[0]:
        detail += f", against {percent(rows[0]['output_share'])} with {rows[0]['buffer']}"
    more = "More places were not tried." if enough is rows[-1] else "More add under half a point."
    headline = f"{counted(enough['buffer'], 'place')} between two stations"
    headline = headline if enough["buffer"] else "No place is needed"
    yield Answer("How much buffer is worth having?", headline, (f"{detail}. {more}",), GOOD)


def _workers(grid: Grid, rows: list[Row]) -> Iterator[Answer]:
    fewest, most = (pick(row["workers"] for row in rows) for pick in (min, max))
    headline = counted(fewest, "worker") if fewest == most else f"{fewest} to {most} workers"
    details = []
    if fewest < most and "crew" not in grid.varied:
        lean = [row for row in rows if row["workers"] == fewest]
        details.append(f"The fewest are at {_points(grid, lean)}.")
    if len(rows) == 1 and (operators := rows[0]["operators"]):
        at_the_line = f"{fewest - operators} at the line and {operators} in the supermarket"
        details.append(f"{at_the_line}, with {counted(rows[0]['kitted_parts'], 'part')} in kits.")
    low, high = (pick(map(drivers_of, rows)) for pick in (min, max))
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
    details = []
    if unsettled := open_points(grid):
        what = "cost less" if has_costs(grid) else "have fewer workers"
        details.append(f"With more time, a plan at {_points(grid, unsettled)} may {what}.")
    tone = GOOD if proven == len(integrated) else WARN
    yield Answer("Is that proven?", headline, (*details,), tone)


def _output(grid: Grid, rows: list[Row]) -> Iterator[Answer]:
    least = min(rows, key=lambda row: row["output_share"])
    question = "Does it hold on the floor?"
    if least["output_share"] >= 1:
        if not all(map(failure_of, rows)):  # full output is no comfort where a rule is broken
            yield Answer(question, "Yes, at full output", (), GOOD)
    else:
        details = [f"That is the lowest, at {point_name(grid, least)}."] * (len(rows) > 1)
        headline = f"At {percent(least['output_share'])} of nominal output"
        if grid.chosen:
            (own,) = answers.floor(grid.chosen)
            details = list(own.details)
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
    if grid.chosen:
        yield from answers.strain(grid.chosen)
    elif index := worst["highest_energy_index"]:
        detail = f"The highest energy index, at {point_name(grid, worst)}."
        if overloaded := worst["overloaded_workers"]:
            detail += f" There the work and rest of {counted(overloaded, 'worker')} do not fit."
        tone = BAD if overloaded else PLAIN
        yield Answer("Who is most strained?", f"{show(index, 2)} kcal/min", (detail,), tone)


def _busy_train(grid: Grid, planned: list[Row]) -> Iterator[Answer]:
    busy = [row for row in planned if not failure_of(row) and row["train_use"] > BUSY_TRAIN]
    chosen = recommended_row(grid)
    if busy and (not chosen or chosen["kitted_parts"]):
        own = [row for row in busy if row is chosen]
        worst = max(own or busy, key=lambda row: row["train_use"])
        headline = f"Little: busy {worst['train_use']:.0%} of the time"
        if chosen and not own:
            headline = f"Yes: busy {chosen['train_use']:.0%} of the time"
        detail = (
            f"The train is busy over {BUSY_TRAIN:.0%} of the time at {_points(grid, busy, 4)}, "
            "so a late tour is hard to make up."
        )
        yield Answer(
            "Has the train time to spare?",
            headline,
            (detail,),
            PLAIN if chosen and not own else WARN,
        )


def _troubles(grid: Grid) -> Iterator[Answer]:
    """Of many notes of one kind the first is told. The rows have them all."""
    failing = [row for row in grid.rows if row["note"]]
    kinds: dict[str, dict[str, list[Row]]] = defaultdict(lambda: defaultdict(list))
    for row in failing:
        kinds[failure_of(row)][row["note"]].append(row)
    details = []
    for kind, notes in kinds.items():
        told = [f"At {_points(grid, rows, 1)}: {note}" for note, rows in notes.items()]
        if len(told) > _MOST_NOTES[grid.kind]:
            others = [row for rows in list(notes.values())[1:] for row in rows]
            told[1:] = [f"Likewise at {_points(grid, others, 4)}: {kind}."]
        details += told
    if failing:
        headline = counted(len(failing), "period" if grid.kind == "periodicity" else "point")
        yield Answer("What does not work?", headline, (*details,), WARN)
