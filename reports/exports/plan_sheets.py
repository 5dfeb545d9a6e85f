"""What the workbook of a plan holds, and its CSV file."""

import json
from collections import defaultdict
from collections.abc import Sequence
from itertools import zip_longest
from math import inf
from textwrap import wrap

import pandas as pd

from reports.exports.saved_settings import settings_columns, settings_sheets
from reports.exports.spreadsheet import MOST_CHARACTERS
from reports.results import changes, frames
from reports.results.boxes import box_frame, has_boxes, loading_frame
from reports.results.crew_table import crew_frame
from reports.results.feeding import feeding_frame
from reports.results.findings import Findings
from reports.results.lifts import composite_frame, lift_frame
from reports.results.people import people_frame
from reports.results.picks import pick_frame
from reports.results.sequences import sequence_frame
from reports.results.station_names import by_name
from reports.results.task_table import (
    SEPARATOR,
    part_frame,
    planned_lines,
    task_frame,
    with_unit_in_headers,
)
from scenarios.files.scenario import Scenario
from scenarios.line.lines import Line

Sheets = dict[str, pd.DataFrame]
_SAFE_LENGTH = MOST_CHARACTERS // 2  # whatever the characters


def input_sheets(lines: Sequence[Line]) -> Sheets:
    """The sheets that are read back: `tasks`, and `parts` and `crew` where there are any."""
    sheets = {"tasks": _with_long_lists_continued(task_frame(lines))}
    if len(parts := part_frame(lines)):
        sheets["parts"] = parts
    sheets = {name: with_unit_in_headers(frame, lines[0].unit) for name, frame in sheets.items()}
    return sheets | ({"crew": crew} if len(crew := crew_frame(lines)) else {})


def plan_sheets(found: Findings, violations: pd.DataFrame) -> Sheets:
    lines = found.lines
    planned = planned_lines(lines)
    inputs = input_sheets(planned)
    kits = frames.kit_frame(lines).rename(columns={"task": "part for", "time": "picking"})
    where_there_are_any = {
        "people": people_frame(lines),
        "lean": frames.lean_frame(lines),
        "feeding": feeding_frame(lines).rename(columns={"task": "part for"}),
        "pick lists": pick_frame(lines).rename(columns={"task": "part for"}),
        "box places": box_frame(lines).rename(columns={"task": "part for"}),
        "timetable": frames.timetable_frame([found for found in lines if has_boxes(found)]),
        "loading list": loading_frame(lines),
        "sequence": sequence_frame(lines),
        "lifts": lift_frame(lines).rename(columns={"task": "part for"}).replace(inf, "not allowed"),
        "composite lifts": composite_frame(lines).replace(inf, "not allowed"),
        "machines": frames.machine_frame(lines),
        "costs": frames.cost_frame(lines),
        "moves": changes.move_frame(lines),
        "work order": changes.work_order_by_name(lines),
        "trade-off": changes.trade_off_frame(lines),
        "broken rules": violations,
    }
    results = {"workers": frames.workload_frame(lines), "kits": kits}
    results |= {name: frame for name, frame in where_there_are_any.items() if len(frame)}
    return (
        {"tasks": inputs.pop("tasks")}
        | {name: by_name(frame).map(_shortened) for name, frame in results.items()}
        | inputs
        | settings_sheets(found.scenario, planned)
    )


def single_table(scenario: Scenario, lines: Sequence[Line]) -> pd.DataFrame:
    """For a CSV file, which has no sheets: parts list, crew and settings become columns."""
    unit = lines[0].unit
    listed: dict[tuple[str, str], list[dict[str, object]]] = defaultdict(list)
    for row in with_unit_in_headers(part_frame(lines), unit).to_dict("records"):
        key = row.pop("line"), row.pop("task")
        listed[key].append({name: x for name, x in row.items() if not pd.isna(x) and x != ""})
    more: dict[str, Sequence[object]] = {}
    if listed:
        own = (listed.get((line.name, task.id)) for line in lines for task in line.tasks)
        more["parts_list"] = [x and json.dumps(x, ensure_ascii=False, default=str) for x in own]
    if people := crew_frame(lines).to_dict("records"):
        rows = sum(len(line.tasks) for line in lines)
        more["crew_list"] = _spread(people, rows)
    more |= settings_columns(scenario, lines)
    tasks = with_unit_in_headers(task_frame(lines), unit)
    return pd.concat([tasks, pd.DataFrame(more, dtype=object)], axis=1)


def _spread(records: list[dict[str, object]], rows: int) -> list[str | None]:
    """JSON lists for that many cells, as short as they can be."""
    size = -(-len(records) // rows)
    lists = (records[row * size : (row + 1) * size] for row in range(rows))
    return [json.dumps(own, ensure_ascii=False) if own else None for own in lists]


def _with_long_lists_continued(tasks: pd.DataFrame) -> pd.DataFrame:
    """Predecessors that no cell can hold go on in `predecessors 2`, and so on."""

    def pieces(text: str) -> list[str]:
        if len(text) <= _SAFE_LENGTH:
            return [text]
        if SEPARATOR not in text:
            return wrap(text, _SAFE_LENGTH, break_on_hyphens=False, break_long_words=False)
        ids = text.split(SEPARATOR)
        step = max(1, _SAFE_LENGTH // (max(map(len, ids)) + len(SEPARATOR)))
        return [SEPARATOR.join(ids[start : start + step]) for start in range(0, len(ids), step)]

    first, *further = map(list, zip_longest(*map(pieces, tasks.predecessors)))
    tasks["predecessors"], place = first, tasks.columns.get_loc("predecessors")
    for number, cells in enumerate(further, 1):
        tasks.insert(place + number, f"predecessors {number + 1}", cells)
    return tasks


def _shortened(cell: object) -> object:
    """Cuts a result's list that no cell can hold. The sheet `tasks` still has all of it."""
    if isinstance(cell, str) and len(cell) > _SAFE_LENGTH:
        return f"{cell[: _SAFE_LENGTH - 100]}... ({len(cell):,} characters in all)"
    return cell
