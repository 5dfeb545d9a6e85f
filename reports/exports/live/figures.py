"""The live figures that a user sees: a row per worker, the lean figures, and what is wrong."""

from collections.abc import Sequence

import pandas as pd
from xlsxwriter.utility import xl_col_to_name

from reports.exports.live import terms
from reports.exports.live.limits import checks
from reports.exports.live.places import Places
from reports.exports.live.sums import Order
from reports.exports.live.terms import Column, Term, sum_where, when
from scenarios.line.limits import LINE


def worker_rows(places: Places, titles: Sequence[str]) -> tuple[pd.DataFrame, Column]:
    """The sheet `workers`, which lists the places that have work; and each of its rows' place."""
    index = places.given("index", range(1, places.size + 1))
    listed = places.add("listed", terms.look_up(places.order, index, index, 0))
    row = terms.stacked([listed.cell(index) for index in range(places.size)])

    def shown(column: Column) -> Term:
        return column.at(row)

    floor, line = places.checks["floor"], shown(places.line)
    columns = {
        "line": places.lines.label.at(line),
        "worker": shown(places.label),
        "tasks": shown(places.ids),
        "work": shown(places.work),
        "rest": shown(places.rest),
        "idle": terms.rounded(shown(places.available) - shown(places.work)),
        "energy": shown(places.energy),
        "energy_index": shown(places.energy_index),
        "ergonomic_load": shown(places.load),
        "containers": shown(places.here("area")),
        "rack": shown(floor.deliveries),
        "bins": shown(places.here("kit area")),
        "floor_limit": shown(floor.fixed),
        "workers": shown(places.crew),
        "machines": shown(places.machines),
    } | {
        f"work:{model}": when(places.lines.shares[model].at(line), shown(work), "")
        for model, work in places.model_work.items()
    }
    columns |= {title: shown(column) for title, column in _on_sides(places).items()}
    for check in (check for check in places.checks.values() if not check.limit.columns):
        title, used = check.limit.label, shown(check.used)  # stations and operators may share it
        columns[title] = when(terms.is_number(used), used, columns.get(title, ""))
    cells = {title: when(row, columns[title], "").cells() for title in titles}
    return pd.DataFrame(cells, dtype=object), listed


def _on_sides(places: Places) -> dict[str, Column]:
    if not places.waits:
        return {}
    own = [(places.lines.lines[index - 1].sides, number) for index, _, number in places.keys]
    columns = {
        "position": places.given("position", [sides.position_of(k) for sides, k in own]),
        "side": places.given("side", [sides.side_of(k) for sides, k in own]),
    }
    shown = {name: when(places.is_operator, "", column) for name, column in columns.items()}
    shown |= {"side": shown["side"] & "", "wait": terms.rounded(places.wait)}
    return {name: places.add(f"shown {name}", term) for name, term in shown.items()}


def lean_columns(places: Places) -> dict[str, Column]:
    """Per line, under the names of `reports.results.lean`."""
    lines = places.lines
    at_station = places.staffed * places.is_operator.equals(0)
    on_line = places.add("staffed on line", at_station * places.line)

    def summed(title: str, term: Term) -> Column:
        own = term if isinstance(term, Column) else places.add(f"for lean: {title}", term)
        return lines.add(title, sum_where(on_line, lines.index, own))

    each = places.add("work of each", places.work / places.crew)
    content, crew = summed("content", places.work), summed("crew", places.crew)
    longest = lines.add("longest", terms.largest_where(on_line, lines.index, each))
    gap = places.add("gap", longest.at(places.line) - each)
    efficiency = lines.add("efficiency", when(crew, content / (crew * lines.cycle), 0))
    adding = summed("adding", places.here("adding"))
    figures = {
        "theoretical_minimum": terms.rounded_up(content / lines.cycle),
        "balance_delay": terms.literal(1) - efficiency,
        "smoothness_index": terms.root(summed("gaps", places.crew * gap * gap)),
        "value_added_share": when(content, adding / content, 0),
    }
    return {name: lines.add(name, term) for name, term in figures.items()} | {
        "takt_time": lines.cycle,
        "work_content": content,
        "line_workers": crew,
        "longest_workload": longest,
        "line_efficiency": efficiency,
    }


def fault_counts(places: Places, order: Order) -> dict[str, Column]:
    """Per line, by their label. Each is 0 for a sound plan."""
    lines, tasks = places.lines, places.tasks
    rows = tasks.rows
    early = rows.add("is too early", terms.flag(order.too_early))
    is_task = rows.add("is a task", when(rows.id.equals(""), 0, 1))
    at_station = places.add("rows at station", when(places.is_operator, 0, places.count))
    letter = xl_col_to_name(rows.position("task") or 0)
    beyond = Term([f"COUNTA(tasks!${letter}:${letter})-1-SUM({is_task.range})"], [0])
    left_out = sum_where(rows.line, lines.index, is_task) - sum_where(
        places.line, lines.index, at_station
    )
    counts = {
        "Overloaded, or short of floor": sum_where(places.line, lines.index, places.overloaded),
        "Supermarket or train over a limit": _line_limits_exceeded(places),
        "Tasks before a predecessor": sum_where(rows.line, lines.index, early),
        "Kits without just one operator": sum_where(places.line, lines.index, places.bad_kit),
        "Tasks left out of these sums": left_out + beyond,
    }
    if places.waits:
        counts |= {
            "Late after waiting": sum_where(places.line, lines.index, places.late),
            "Waits without an end": sum_where(places.line, lines.index, places.unsettled),
            "Tasks on a wrong side": sum_where(rows.line, lines.index, tasks.wrong_side),
        }
    return {label: lines.add(label, term) for label, term in counts.items()}


def _line_limits_exceeded(places: Places) -> Term:
    lines, tasks = places.lines, places.tasks
    on_line = tasks.rows.add("placed on line", when(tasks.place, tasks.rows.line, 0))
    racks = sum_where(places.line, lines.index, places.has_kit)
    stops = sum_where(places.line, lines.index, places.is_stop)

    def summed(name: str) -> Term:
        counts = {"racks": racks, "stops": stops, "workers": terms.flag(lines.index)}
        return counts.get(name) or sum_where(on_line, lines.index, tasks.sums[name])

    own = checks(lines, lines, [(line, LINE, 1) for line in lines.lines], summed)
    return terms.total(check.over for check in own.values())


def task_marks(places: Places) -> dict[str, Column]:
    """Per task: whether its station is overloaded, and whether its kit lacks just one operator."""
    tasks = places.tasks.rows
    place, kits = places.tasks.place, places.tasks.sums["kits"]
    marks = {
        "station": tasks.add("overloaded", sum_where(places.key, place, places.overloaded)),
        "operator": tasks.add("bad kit", sum_where(places.key, place, places.bad_kit) * kits),
    }
    if places.waits:
        late = (sum_where(places.key, place, own) for own in (places.late, places.unsettled))
        at_fault = tasks.add("at fault", terms.total([marks["station"], *late]))
        marks |= {"position": at_fault, "station_side": at_fault, "side": places.tasks.wrong_side}
    return {name: mark for name, mark in marks.items() if tasks.position(name) is not None}
