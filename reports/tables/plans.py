"""The tables of a plan: its workers, its lean figures, its costs and its parts."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby

import pandas as pd

from reports.formats import decimals_for, fixed, labelled, money_decimals
from reports.results import frames
from reports.results.costs import KINDS, cost_sheet
from reports.results.demand import runs_at_takt, takt_of
from reports.results.feeding import feeding_frame
from reports.results.findings import LineFindings
from reports.results.lean import LEAN_FIGURES, machines_at
from reports.results.scores import points_at
from reports.results.station_names import by_name
from reports.tables.text import Table, figure, words_table
from scenarios.numbers import ZERO, show
from scenarios.plan.workloads import STATION, Workload

_MOST_MODEL_COLUMNS = 4  # beyond them, only the longest model's work is shown


def worker_table(found: LineFindings) -> Table:
    line, unit, workers = found.line, found.line.unit, found.workers
    times = [line.cycle_time, *(worker.time for worker in workers)]
    times += map(found.schedule.wait_of, workers)
    most = decimals_for(line.cycle_time)
    decimals = next((d for d in range(most + 2) if _are_whole(times, 10**d)), most)
    rows = {(w.role != STATION, w.number): _worker_row(found, w, decimals) for w in workers}
    numbered = enumerate(() if line.sides else found.plan.stations, 1)  # a free side is no station
    for is_staffed, run in groupby(numbered, lambda pair: bool(pair[1].tasks)):
        if not is_staffed:
            numbers = [number for number, _ in run]
            name = found.plan.called(*numbers, runs=True)
            rows[False, numbers[0]] = {"Worker": name, "Tasks": "empty, no worker"}
    columns = list(_worker_row(found, workers[0], decimals))
    frame = pd.DataFrame([rows[key] for key in sorted(rows)]).fillna("")
    needed = {
        "Crew": any(worker.workers > 1 for worker in workers),
        "People": bool(line.crew),
        "Machines": any(map(machines_at, workers)),
        f"Wait {unit}": bool(line.sides),
        f"Over {unit}": any(_over(found, worker) for worker in workers),
        f"Rest {unit}": any(map(frames.rest_of, workers)),
        "Index kcal/min": line.has_energy,
        "Floor m²": any(worker.area for worker in workers),
    }
    frame = frame[[name for name in columns if needed.get(name, True)]]
    hints = {
        "A star marks a task with a part in the kit.": found.plan.kitted,
        "Work is per workpiece, and a station's workers take them in turn.": needed["Crew"],
        "Scores are points per worker and piece.": line.settings.max_score,
        "Times are at the pace of each station's slowest person.": line.crew,
        "Work is the mix's average.": line.shares,
        "Tasks are in the order of work. Wait is the part of the idle time that is spent waiting "
        "for a colleague.": line.sides,
        "Rest is what the work earns; it must fit into the idle time.": needed[f"Rest {unit}"],
    }
    hint = " ".join(text for text, applies in hints.items() if applies)
    texts = ("People", "Tasks", "Machines")
    return Table(line.name, frame, ("Worker", *texts), texts, hint)


def _are_whole(times: list[Fraction], scale: int) -> bool:
    return all((time * scale).denominator == 1 for time in times)


def _over(found: LineFindings, worker: Workload) -> Fraction:
    """The time past the cycle. Waits count only where they break a rule: drift may allow them."""
    wait = found.schedule.wait_of(worker) if found.is_overloaded(worker) else ZERO
    return max(ZERO, worker.time + wait - worker.workers * found.line.cycle_time)


def _worker_row(found: LineFindings, worker: Workload, decimals: int) -> dict[str, str]:
    line = found.line
    unit, spare = line.unit, worker.workers * line.cycle_time - worker.time
    if worker.role == STATION:
        tasks = ", ".join(f"{job.task.id}*" if job.kitted else job.task.id for job in worker.jobs)
    else:
        served = {job.station for job in worker.jobs}
        tasks = f"kits for {found.plan.called(*served, runs=True)}"
    times = dict(zip(line.shares, worker.times or [ZERO] * len(line.shares)))
    models = {f"{model} {unit}": fixed(time, decimals) for model, time in times.items()}
    if len(times) > _MOST_MODEL_COLUMNS:
        longest = max(times, key=times.__getitem__)
        models = {f"Longest {unit}": f"{longest}: {fixed(times[longest], decimals)}"}
    own = {
        f"Idle {unit}": fixed(max(ZERO, spare), decimals),
        f"Wait {unit}": fixed(found.schedule.wait_of(worker), decimals),
        f"Over {unit}": fixed(over, decimals) if (over := _over(found, worker)) else "",
        f"Rest {unit}": fixed(frames.rest_of(worker), max(1, decimals_for(line.cycle_time) - 1)),
        "Index kcal/min": fixed(worker.energy_index, 2),
        "Floor m²": fixed(worker.area, 2),
        **{f"Score {x.score}": fixed(x.points, 1) for x in points_at(line, worker)},
    }
    first = {
        "Worker": worker.name,
        "Crew": str(worker.workers),
        "People": ", ".join(name for name, _ in worker.by_person),
        "Tasks": tasks,
        "Machines": ", ".join(machines_at(worker)),
        f"Work {unit}": fixed(worker.time, decimals),
    }
    if len(times) < 2:
        return first | own
    taken = first.keys() | own.keys()  # a model may be called Work
    return first | {f"Model {n}" if n in taken else n: x for n, x in models.items()} | own


def lean_cells(found: LineFindings) -> dict[str, tuple[str, str]]:
    """Each lean figure that the line has, as text, with its unit."""
    lean, line = frames.lean_of(found), found.line
    cells, labels = {}, LEAN_FIGURES
    if (takt := takt_of(line)) and not runs_at_takt(line):
        cells["Takt time"] = show(takt, decimals_for(takt)), line.unit
        labels = labels | {"takt_time": ("Cycle time", "time")}
    for name, (label, unit) in labels.items():
        if (value := getattr(lean, name)) is not None:
            decimals = 4 if name == "takt_time" else max(1, decimals_for(line.cycle_time) - 1)
            text = show(value, decimals) if unit == "time" else figure(value, unit)
            cells[label] = text, {"time": line.unit, "%": ""}.get(unit, unit)
    return cells


def lean_table(lines: Sequence[LineFindings]) -> Table:
    """A column per line, with one for the plan of today before it."""
    columns = []
    for found in lines:
        name = f"{found.line.name} " if len(lines) > 1 else ""
        if found.today:
            columns.append((f"{name}before".strip(), lean_cells(found.today)))
        columns.append((f"{name}after" if found.today else found.line.name, lean_cells(found)))
    units = {label: unit for _, cells in columns for label, (_, unit) in cells.items()}
    rows = [
        [labelled(label, unit), *(cells.get(label, "–")[0] for _, cells in columns)]
        for label, unit in units.items()
    ]
    return Table("Lean figures", pd.DataFrame(rows, columns=["", *(n for n, _ in columns)]), ("",))


def cost_tables(lines: Sequence[LineFindings]) -> list[Table]:
    sheet = cost_sheet(lines)
    if not sheet:
        return []
    decimals = money_decimals(sheet.per_piece() or 0) + 1
    rows = [
        [
            KINDS.get(row["kind"], "Total"),
            "–" if row["per_piece"] is None else f"{row['per_piece']:,.{decimals}f}",
            *(f"{row['per_hour']:,.2f}", f"{row['per_year']:,.0f}"),
        ]
        for row in sheet.rows()
        if row["per_hour"] or row["kind"] == "total"
    ]
    frame = pd.DataFrame(rows, columns=["", "Per piece", "Per hour", "Per year"])
    hint = "A piece costs an hour's cost over the output of an hour, that of the slowest line."
    return [Table("Costs", frame, ("",), hint=hint)]


def part_table(found: LineFindings) -> Table:
    parts = by_name(feeding_frame([found]))
    parts["quantity"] = parts.quantity.map(show) if parts.quantity.ne(1).any() else ""
    parts["feeding"] = parts.feeding.replace({"direct": "container"})
    hint = "The reason is what would happen if that part alone were fed the other way."
    if parts.models.ne("").any():
        parts["models"] = parts.models.replace({"": "all"})
    parts = parts.rename(columns={"reason": "why"})
    parts = parts.drop(columns="line")
    return words_table("Kit or container, and why", parts, ("Name", "Models", "Why"), hint)
