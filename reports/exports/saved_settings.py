"""The settings that go with an exported plan: as a sheet, as columns, or as a scenario file."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

import pandas as pd

from reports.exports.spreadsheet import csv_bytes
from reports.results.crew_table import crew_frame
from reports.results.task_table import part_frame, task_frame, with_unit_in_headers
from scenarios.energy.estimates import Motions
from scenarios.files.scenario import Scenario
from scenarios.line.columns import TIME_COLUMNS
from scenarios.line.lines import Line
from scenarios.line.pace import PACE
from scenarios.line.settings import SETTINGS, Settings
from scenarios.numbers import show

# The exported plan and its cycle time are the answer to these, and the headers name the unit.
ANSWERED = (
    "workers",
    "rebalance",
    "max_moves",
    "max_workers",
    "keep_stations",
    *("service_level", "max_buffer"),
    *("time_unit", "trials"),
    *("order", "rating", "allowance"),  # the exported columns hold these
)
# A sheet's later row overrides an earlier one: a demand would end the cycle time above it.
_RANK = {"demand": -1, "breakdowns": 1}
_IN_FORMULAS = ("kit_area", "delivery_period", "safety_kits", "energy_limit")
_SINCE_VERSION_1 = (
    *("cycle_time", "demand", "shift", "station_area", "supermarket_area", "kit_area"),
    *("delivery_period", "safety_kits", "max_stations", "max_supermarket_operators"),
    *("energy_limit", "estimate_energy", "body_weight", "sex", "travel_time", "stop_time"),
    *("train_capacity", "method", "objective", "time_limit", "threads", "seed", "repeatable"),
    *("cv", "on_overrun", "cycles", "replications", "min_output"),
)
_SINCE_VERSION_2 = (
    *("max_parallel", "max_machines", "mix", "drift", "trains", "refill_time", "buffer"),
    *("worker_cost", "train_cost", "floor_cost", "hours_per_year"),
)
Value = str | int | float | bool


class Saved(NamedTuple):
    setting: str
    value: Value
    line: str = ""  # blank is every line


def _saved(scenario: Scenario, lines: Sequence[Line], always: Sequence[str] = ()) -> list[Saved]:
    """The settings that are given or differ from their default; per line where lines differ."""
    rows = []
    # A line's own demand would cancel a cycle time that is given for all lines.
    one_pace = len({tuple(_value(line.settings, name) for name in PACE) for line in lines}) == 1
    for name in sorted(SETTINGS, key=lambda name: _RANK.get(name, 0)):
        setting = SETTINGS[name]
        values = {line.name: _value(line.settings, name) for line in lines}
        if len(set(values.values())) == 1 and (one_pace or name not in PACE):
            values = {"": values[lines[0].name]}
        wanted = name in always or scenario.states(name)
        for line, value in values.items():
            is_set = value != setting.default or (wanted and value not in (None, ()))
            if is_set and name not in ANSWERED:
                rows.append(Saved(name, _as_saved(name, value, scenario.table.unit), line))
    return rows


def _value(settings: Settings, name: str) -> object:
    """A target efficiency ends once a search has chosen another pace."""
    if name == "target_efficiency" and not settings.paced_by_demand:
        return None
    return getattr(settings, name)


def _as_saved(name: str, value: object, unit: str) -> Value:
    if name in ("mix", "max_score") and value and isinstance(value, tuple):
        return "; ".join(f"{key}={show(number, 9)}" for key, number in value)
    if name in ("station_names", "absent", "sides") and isinstance(value, tuple):
        return "; ".join(value) + (";" if len(value) == 1 else "")  # a name may hold commas
    if isinstance(value, tuple):
        return float(value[0]) if len(value) == 1 else ", ".join(show(x, 9) for x in value)
    if isinstance(value, Fraction):
        return f"{show(value, 9)}{unit}" if name == "shift" else float(value)
    return value if isinstance(value, str | int) else "unlimited"


def _motions(motions: Motions) -> Iterator[Saved]:
    usual = asdict(Motions())
    for activity, motion in asdict(motions).items():
        for key, value in motion.items():
            if value != usual[activity][key]:
                yield Saved(f"motions.{activity}.{key}", value)


def _packagings(scenario: Scenario) -> Iterator[Saved]:
    for name, values in scenario.packagings.changes.items():
        for key, value in values.items():
            if key in TIME_COLUMNS:
                value = f"{show(value, 9)}{scenario.table.unit}"
            yield Saved(
                f"packaging.{name}.{key}", float(value) if isinstance(value, Fraction) else value
            )


def _about(scenario: Scenario) -> list[Saved]:
    """Name, note, motions and packagings. A name taken from the input file is left out."""
    is_own = scenario.name not in (*(file.stem for file in scenario.files), "line")
    about = [Saved("name", scenario.name if is_own else ""), Saved("note", scenario.note)]
    return [
        *(row for row in about if row.value),
        *_motions(scenario.motions),
        *_packagings(scenario),
    ]


def _for_cells(rows: list[Saved]) -> list[Saved]:
    """Writes Booleans as the words true and false, which a spreadsheet does not translate."""
    return [
        x._replace(value=str(x.value).lower()) if isinstance(x.value, bool) else x for x in rows
    ]


def settings_sheets(scenario: Scenario, lines: Sequence[Line]) -> dict[str, pd.DataFrame]:
    """The name, note and motions go on the sheet `about`: release 0.1.0 knows no such settings."""
    settings = _for_cells(_saved(scenario, lines, _IN_FORMULAS))
    sheets = {"settings": pd.DataFrame(settings, columns=Saved._fields, dtype=object)}
    if about := [row[:2] for row in _about(scenario)]:
        sheets["about"] = pd.DataFrame(about, columns=["about", "value"], dtype=object)
    return sheets


def settings_columns(scenario: Scenario, lines: Sequence[Line]) -> dict[str, list[Value | None]]:
    """For a table of all tasks: each line's settings are in its first row."""
    starts = list(accumulate((len(line.tasks) for line in lines), initial=0))
    columns: dict[str, list[Value | None]] = {}
    for setting, value, name in _for_cells([*_saved(scenario, lines), *_about(scenario)]):
        cells = columns.setdefault(f"setting:{setting}", [None] * starts[-1])
        for line, start in zip(lines, starts):
            if name in ("", line.name):
                cells[start] = value
    return columns


def scenario_files(scenario: Scenario, lines: Sequence[Line], stem: str) -> dict[str, bytes]:
    """A scenario file and its tables, by their names."""
    frames = {"tasks": task_frame(lines), "parts": part_frame(lines)}
    frames = {key: with_unit_in_headers(frame, lines[0].unit) for key, frame in frames.items()}
    frames["crew"] = crew_frame(lines)
    names = {key: f"{stem}-{key}.csv" for key, frame in frames.items() if len(frame)}
    return {f"{stem}.toml": _scenario_text(scenario, lines, names).encode()} | {
        name: csv_bytes(frames[key]) for key, name in names.items()
    }


def _version(rows: Sequence[Saved], files: dict[str, str]) -> int:
    """The oldest version of scenario files that can say all this."""
    names, values = {row.setting for row in rows}, {row[:2] for row in rows}
    if (
        names - {*_SINCE_VERSION_1, *_SINCE_VERSION_2}
        or names >= {"demand", "cycle_time"}
        or values & {("replications", "auto"), ("objective", "output"), ("objective", "total-cost")}
    ):
        return 3
    if files.keys() - {"tasks"} or names & {*_SINCE_VERSION_2} or ("objective", "cost") in values:
        return 2
    return 1


def _scenario_text(scenario: Scenario, lines: Sequence[Line], files: dict[str, str]) -> str:
    """The TOML text. `files` are its tables' names, by their key."""
    rows = _saved(scenario, lines)
    paced = {line.name for line in lines if line.settings.paced_by_demand}
    paced |= {""} if len(paced) == len(lines) else set()
    rows = [row for row in rows if row.setting != "cycle_time" or row.line not in paced]
    is_new = any(task.fixed for line in lines for task in line.tasks)
    is_new |= bool(scenario.packagings.changes or scenario.crews)
    top: list[tuple[str, Value]] = [
        ("version", 3 if is_new else _version(rows, files)),
        *files.items(),
    ]
    tables: dict[str, list[tuple[str, Value]]] = {"": list(top)}
    for setting, value, line in (*_about(scenario), *rows):
        table, _, key = setting.rpartition(".")
        if table.startswith("packaging."):
            table = f"packaging.{_toml(table.removeprefix('packaging.'))}"
        tables.setdefault(f"lines.{_toml(line)}" if line else table, []).append((key, value))
    blocks = (
        (f"[{table}]\n" if table else "") + "".join(f"{key} = {_toml(x)}\n" for key, x in keys)
        for table, keys in tables.items()
    )
    return "\n".join(blocks)


def _toml(value: Value) -> str:
    """JSON's strings, numbers and booleans are TOML's too, but for the control character DEL."""
    text = json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    return re.sub(r"^(\d+)\.0$", r"\1", text)
