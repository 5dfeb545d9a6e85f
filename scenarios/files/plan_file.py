"""The plan file, and plans that come as an edited task table."""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import isclose
from pathlib import Path
from typing import Any

from scenarios.errors import InputError, suggestion
from scenarios.files.json_text import parsed
from scenarios.files.scenario import Scenario
from scenarios.line.lines import Line
from scenarios.line.parts import OWN
from scenarios.line.settings import MOST_PARALLEL, Layer
from scenarios.numbers import MINUTES_PER, show_apart
from scenarios.plan.plans import LinePlan, Station
from scenarios.plan.stations import identified
from scenarios.plan.table_plan import table_plan
from scenarios.plan.workloads import workloads
from scenarios.reading.formats.encodings import decode
from scenarios.reading.formats.workbook import is_workbook
from scenarios.reading.sources import read_bytes
from scenarios.reading.table import TaskTable, read_table
from scenarios.words import listed, named

FORMAT, VERSIONS = "kitline-plan", (1, 2)
# What a plan was made for. It holds again when the plan is opened, unless the user says otherwise.
_REMEMBERED = ("cycle_time", "delivery_period", "safety_kits")


def plan_document(planned: list[tuple[Line, LinePlan]]) -> dict[str, Any]:
    """It is of version 1 unless a station has several workers, or kits a listed part."""
    stations = (_station_document(s) for _, plan in planned for s in plan.stations)
    return {
        "format": FORMAT,
        "version": 2 if any(station.keys() - {"tasks", "kitted"} for station in stations) else 1,
        "workers": sum(plan.workers for _, plan in planned),
        "lines": [_line_document(line, plan) for line, plan in planned],
    }


def _station_document(station: Station) -> dict[str, Any]:
    document: dict[str, Any] = {
        "tasks": list(station.tasks),
        "kitted": [task for task, part in station.kitted if part == OWN],
    }
    if parts := [{"task": task, "part": part} for task, part in station.kitted if part != OWN]:
        document["kitted_parts"] = parts
    return document | ({"workers": station.workers} if station.workers > 1 else {})


def _line_document(line: Line, plan: LinePlan) -> dict[str, Any]:
    return {
        "name": plan.name,
        "status": plan.status,
        "workers": plan.workers,
        "lower_bound": plan.lower_bound,
        "stations": [_station_document(station) for station in plan.stations],
        "supermarket": [{"stations": list(served)} for served in plan.supermarket],
        "method": line.settings.method,
        "time_unit": line.unit,
        "cycle_time": float(line.cycle_time),
        "delivery_period": line.settings.delivery_period,
        "safety_kits": line.settings.safety_kits,
        "total_load": float(sum(worker.load for worker in workloads(line, plan))),
        "objectives": [
            {
                "name": p.objective,
                "value": float(p.value),
                "bound": float(p.bound),
                "status": p.status,
            }
            for p in plan.proofs
        ],
    }


@dataclass(frozen=True)
class GivenPlan:
    """A plan that Kitline is to judge or start from. What it claims to be proven is ignored."""

    scenario: Scenario  # with the plan's own settings beneath the user's
    plans: tuple[LinePlan, ...]


def open_plan(scenario: Scenario, source: Path | dict[str, Any] | TaskTable) -> GivenPlan:
    place = "the plan"
    if isinstance(source, Path):
        place, scenario = str(source), replace(scenario, files=(*scenario.files, source))
        source = _content(source)
    if isinstance(source, TaskTable):
        return _from_table(scenario, source, place)
    _expect(source, dict, place, "the file")
    if source.get("format") != FORMAT:
        raise InputError(f'{place}: it is no plan file; those have "format": "{FORMAT}".')
    if source.get("version") not in VERSIONS:
        raise InputError(
            f"{place}: this Kitline reads plans of version 1 and 2, not {source.get('version')}."
        )
    entries = _expect(source.get("lines"), list, place, "lines")
    plans = [_line_plan(entry, place, f"lines[{i}]") for i, entry in enumerate(entries)]
    matches = _match(scenario, [plan.name for plan in plans], place)
    layers = []
    for line, entry in zip(scenario.lines, (entries[index] for index in matches)):
        values = {name: entry[name] for name in _REMEMBERED if name in entry}
        if entry.get("time_unit") != line.unit:
            values.pop("cycle_time", None)
        layers.append(Layer(values, dict.fromkeys(values, f"{place}: "), line.name))
    scenario = replace(scenario, layers=(*layers, *scenario.layers))
    said = (_cycle_note(line, entries[i], place) for i, line in zip(matches, scenario.lines))
    if notes := [note for note in dict.fromkeys(said) if note]:
        table = replace(scenario.table, notes=(*scenario.table.notes, *notes))
        scenario = replace(scenario, table=table)
    return GivenPlan(
        scenario,
        tuple(
            identified(line, replace(plans[i], name=line.name))
            for i, line in zip(matches, scenario.lines)
        ),
    )


def _cycle_note(line: Line, entry: dict[str, Any], place: str) -> str | None:
    """Says so if the plan was made for another cycle time than the one that holds now."""
    own, unit, now = entry.get("cycle_time"), entry.get("time_unit"), line.settings.cycle_time
    if not (isinstance(own, int | float) and 0 < own < 1e100):  # a plan need not state one
        return None
    if now is None or not isinstance(unit, str) or unit not in MINUTES_PER:
        return None
    made_for = Fraction(own) * MINUTES_PER[unit] / line.minutes_per_unit
    if isclose(made_for, now, rel_tol=1e-9):
        return None
    before, after = show_apart(made_for, now)
    return (
        f"{place}: it was made for a cycle time of {before} {line.unit}, "
        f"and is now judged at {after} {line.unit}."
    )


def _content(path: Path) -> Any:
    content = read_bytes(path)
    text = "" if is_workbook(content) else decode(content, str(path))[0]
    if path.suffix.lower() != ".json" and not text.lstrip().startswith("{"):
        return read_table(path)
    return parsed(text, path, "plan")


def _from_table(scenario: Scenario, table: TaskTable, place: str) -> GivenPlan:
    rows = list(table.lines.values())
    if not any(task.station for tasks in rows for task in tasks):
        raise InputError(f"{place}: it holds no plan; its station column is missing or blank.")
    matches = _match(scenario, list(table.lines), place)
    name_of = {list(table.lines)[i]: line.name for i, line in zip(matches, scenario.lines)}
    layers = [
        replace(layer, line=name_of.get(layer.line or ""))
        for layer in table.layers
        if set(layer.values) <= set(_REMEMBERED) and table.unit == scenario.table.unit
    ]
    scenario = replace(scenario, layers=(*layers, *scenario.layers))
    for line, index in zip(scenario.lines, matches):
        if strangers := [task.id for task in rows[index] if task.id not in line.task]:
            raise InputError(f"{place}: the task table has no task {listed(strangers)}.")
    if edited := [
        task.id
        for line, index in zip(scenario.lines, matches)
        for task in rows[index]
        if (task.time, task.predecessors)
        != (line.task[task.id].time, line.task[task.id].predecessors)
    ]:
        warning = (
            f"{place}: only its stations, feeding and operators count. Its times or order "
            f"differ from the input's in {named('task', edited)}; to judge those, give it as INPUT."
        )
        own = replace(scenario.table, warnings=(*scenario.table.warnings, warning))
        scenario = replace(scenario, table=own)
    plans = (table_plan(line, rows[index]) for line, index in zip(scenario.lines, matches))
    return GivenPlan(scenario, tuple(plans))


def _match(scenario: Scenario, names: list[str], place: str) -> list[int]:
    """The plan's entry for each line. A lone line is named after its file, so any name will do."""
    wanted = [line.name for line in scenario.lines]
    if len(names) == len(wanted) == 1:
        return [0]
    faults = [
        f"{place}: the task table has no line '{name}'.{suggestion(name, wanted)}"
        for name in names
        if name not in wanted
    ] + [
        f"{place}: it has {names.count(name) or 'no'} plans for the line '{name}'."
        for name in wanted
        if names.count(name) != 1
    ]
    if faults:
        raise InputError(*faults)
    return [names.index(name) for name in wanted]


def _expect(value: Any, kind: Any, place: str, key: str) -> Any:
    if not isinstance(value, kind) or isinstance(value, bool):
        word = {dict: "an object", list: "a list", int: "a whole number"}.get(kind, "text")
        raise InputError(f"{place}: {key} must be {word}.")
    return value


def _items(owner: Any, place: str, at: str, name: str, kind: Any, required: bool) -> list[Any]:
    found = _expect(owner, dict, place, at).get(name, None if required else [])
    found = _expect(found, list, place, f"{at}.{name}")
    return [_expect(item, kind, place, f"{at}.{name}[{i}]") for i, item in enumerate(found)]


def _station(entry: dict[str, Any], place: str, at: str) -> Station:
    tasks = tuple(map(str, _items(entry, place, at, "tasks", str | int, True)))
    kitted = [(str(task), OWN) for task in _items(entry, place, at, "kitted", str | int, False)]
    for i, row in enumerate(_items(entry, place, at, "kitted_parts", dict, False)):
        task, part = (
            str(_expect(row.get(name), str | int, place, f"{at}.kitted_parts[{i}].{name}"))
            for name in ("task", "part")
        )
        kitted.append((task, part))
    workers = _expect(entry.get("workers", 1), int, place, f"{at}.workers")
    if not 1 <= workers <= MOST_PARALLEL:
        raise InputError(f"{place}: {at}.workers must be from 1 to {MOST_PARALLEL}.")
    return Station(tasks, tuple(dict.fromkeys(kitted)), workers)


def _line_plan(entry: Any, place: str, key: str) -> LinePlan:
    stations = [
        _station(station, place, f"{key}.stations[{i}]")
        for i, station in enumerate(_items(entry, place, key, "stations", dict, True))
    ]
    supermarket = [
        tuple(_items(operator, place, f"{key}.supermarket[{i}]", "stations", int, True))
        for i, operator in enumerate(_items(entry, place, key, "supermarket", dict, False))
    ]
    name = _expect(entry.get("name", ""), str, place, f"{key}.name")
    return LinePlan(name, tuple(stations), tuple(supermarket))
