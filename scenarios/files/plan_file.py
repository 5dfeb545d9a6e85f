"""The plan file, and plans that come as an edited task table."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import isclose
from pathlib import Path
from typing import Any

from scenarios.errors import InputError, suggestion
from scenarios.files.json_text import parsed, result_in_report
from scenarios.files.plan_entries import expect, line_plan
from scenarios.files.plan_people import staffed, with_known_people, with_person
from scenarios.files.plan_sides import around_the_workpiece
from scenarios.files.plan_stations import plan_of_rows, with_known_stations
from scenarios.files.scenario import Scenario
from scenarios.files.station_names import names_in
from scenarios.line.lines import Line
from scenarios.line.parts import OWN
from scenarios.line.settings import Layer, resolve
from scenarios.numbers import MINUTES_PER, show_apart
from scenarios.plan.plans import NEW, LinePlan, Station
from scenarios.plan.stations import identified, without_identities
from scenarios.plan.workloads import workloads
from scenarios.reading.formats.encodings import decode
from scenarios.reading.formats.workbook import is_workbook
from scenarios.reading.sources import read_bytes
from scenarios.reading.table import TaskTable, read_table
from scenarios.words import listed, named

FORMAT, VERSIONS = "kitline-plan", (1, 2, 3)
# For the keys of a station.
_SINCE = {"kitted_parts": 2, "workers": 2, "name": 3, "today": 3, "people": 3, "side": 3}
# What a plan was made for. It holds again when the plan is opened, unless the user says otherwise.
_REMEMBERED = ("cycle_time", "delivery_period", "safety_kits")


def plan_document(planned: list[tuple[Line, LinePlan]]) -> dict[str, Any]:
    """It has the lowest version that can say what it holds."""
    lines = [_line_document(line, plan) for line, plan in planned]
    keys = {key for line in lines for station in line["stations"] for key in station}
    return {
        "format": FORMAT,
        "version": max((_SINCE.get(key, 1) for key in keys), default=1),
        "workers": sum(plan.workers for _, plan in planned),
        "lines": lines,
    }


def _station_documents(line: Line, plan: LinePlan) -> list[dict[str, Any]]:
    """A numbered station says which of today's it is only if loading would take it for another."""
    documents = [_station_document(station) for station in plan.stations]
    if sides := plan.sides:
        documents = [
            {"position": sides.position_of(number), "side": sides.side_of(number), **own}
            for number, own in enumerate(documents, 1)
        ]
    if plan.has_names or not plan.has_identities or not any(task.station for task in line.tasks):
        return documents
    loaded = identified(line.with_settings(keep_stations=False), without_identities(plan))
    if all(own.today == its.today for own, its in zip(plan.stations, loaded.stations) if own.tasks):
        return documents
    return [own | {"today": s.today or NEW} for own, s in zip(documents, plan.stations)]


def _station_document(station: Station) -> dict[str, Any]:
    document: dict[str, Any] = {
        **({"name": station.name} if station.name else {}),
        "tasks": list(station.tasks),
        "kitted": [task for task, part in station.kitted if part == OWN],
    }
    if parts := [{"task": task, "part": part} for task, part in station.kitted if part != OWN]:
        document["kitted_parts"] = parts
    if station.people:
        document["people"] = list(station.people)
    return document | ({"workers": station.workers} if station.workers > 1 else {})


def _line_document(line: Line, plan: LinePlan) -> dict[str, Any]:
    return {
        "name": plan.name,
        "status": plan.status,
        "workers": plan.workers,
        "lower_bound": plan.lower_bound,
        **({"sides": list(line.sides.names)} if line.sides else {}),
        "stations": _station_documents(line, plan),
        **({"station_names": list(line.settings.station_names)} if plan.has_names else {}),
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
    expect(source, dict, place, "the file")
    if "format" not in source and isinstance(source.get("plan"), dict):  # another result's JSON
        source = source["plan"]
    if "format" not in source and source.keys() & {"rows", "integrated"}:
        raise InputError(
            f"{place}: it is from a study, which has several plans. Run the one that you want."
        )
    if source.get("format") != FORMAT:
        raise InputError(f'{place}: it is no plan file; those have "format": "{FORMAT}".')
    if source.get("version") not in VERSIONS:
        raise InputError(
            f"{place}: this Kitline reads plans of version 1 to 3, not {source.get('version')}."
        )
    entries = expect(source.get("lines"), list, place, "lines")
    plans = [line_plan(entry, place, f"lines[{i}]") for i, entry in enumerate(entries)]
    matches = _match(scenario, [plan.name for plan in plans], place)
    scenario = _with_sides(scenario, [entries[index].get("sides") for index in matches], place)
    layers = []
    for line, entry in zip(scenario.lines, (entries[index] for index in matches)):
        values = {name: entry[name] for name in _REMEMBERED if name in entry}
        if entry.get("time_unit") != line.unit:
            values.pop("cycle_time", None)
        if _tells_the_order(line, entry.get("station_names")):
            values["station_names"] = entry["station_names"]
        layers.append(Layer(values, dict.fromkeys(values, f"{place}: "), line.name))
    scenario = replace(scenario, layers=(*layers, *scenario.layers))
    said = (_cycle_note(line, entries[i], place) for i, line in zip(matches, scenario.lines))
    if notes := [note for note in dict.fromkeys(said) if note]:
        table = replace(scenario.table, notes=(*scenario.table.notes, *notes))
        scenario = replace(scenario, table=table)
    found = []
    for index, line in zip(matches, scenario.lines):
        plan = replace(plans[index], name=line.name)
        places = [f"{place}: lines[{index}].stations[{k}]: " for k in range(len(plan.stations))]
        plan, places = around_the_workpiece(line, plan, entries[index], places)
        plan = with_known_people(line, plan, places)
        found.append(staffed(line, with_known_stations(line, plan, places)))
    return GivenPlan(scenario, tuple(found))


def _with_sides(scenario: Scenario, sides: Sequence[object], place: str) -> Scenario:
    """Each line with the sides that its plan was made for, unless the user says otherwise."""
    layers = [
        Layer({"sides": own}, {"sides": f"{place}: "}, line.name)
        for line, own in zip(scenario.lines, sides)
        if own
    ]
    return replace(scenario, layers=(*layers, *scenario.layers)) if layers else scenario


def _tells_the_order(line: Line, names: object) -> bool:
    """Whether the names that a plan was made with cover all the stations of the task table."""
    if not names or not isinstance(names, list | tuple):
        return False
    if line.sides:
        stated = line.with_settings(station_names=tuple(map(str, names)))
        if line.station_names:
            return all(map(stated.station_called, line.station_names))
        names = stated.station_names
    if not line.station_names:
        return all((task.station or 0) <= len(names) for task in line.tasks)
    return {name.casefold() for name in line.station_names} <= {str(n).casefold() for n in names}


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
    if (result := result_in_report(content, path)) is not None:
        return result
    text = "" if is_workbook(content) else decode(content, str(path))[0]
    if path.suffix.lower() != ".json" and not text.lstrip().startswith("{"):
        return read_table(path)
    return parsed(text, path, "plan")


def _from_table(scenario: Scenario, table: TaskTable, place: str) -> GivenPlan:
    scenario, table = _on_the_same_sides(scenario, table, place)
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
    stated = [_stated_names(table, name) for name in table.lines]
    for line, index in zip(scenario.lines, matches):
        names = stated[index] or names_in(rows[index])
        if names and not any(task.station for task in line.tasks):
            layers.append(Layer({"station_names": names}, line=line.name))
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
    plans = []
    for line, index in zip(scenario.lines, matches):
        name, cells = list(table.lines)[index], table.station_cells
        places = {task.id: cells.get((name, task.id, "station"), "") for task in rows[index]}
        tasks = [with_person(line, task, table.place(name, task.id)) for task in rows[index]]
        plans.append(plan_of_rows(line, tasks, stated[index], places))
    return GivenPlan(scenario, tuple(plans))


def _on_the_same_sides(
    scenario: Scenario, table: TaskTable, place: str
) -> tuple[Scenario, TaskTable]:
    if not table.reading.all_sides and not any(line.sides for line in scenario.lines):
        return scenario, table
    names = [list(table.lines)[index] for index in _match(scenario, list(table.lines), place)]
    saved = [table.reading.sides_of(name) for name in names]
    scenario = _with_sides(scenario, [own.names for own in saved], place)
    if any(own and not line.sides for own, line in zip(saved, scenario.lines)):
        raise InputError(f"{place}: its stations have sides, but the setting sides is none.")
    return scenario, table.on_sides(tuple(zip(names, (line.sides for line in scenario.lines))))


def _stated_names(table: TaskTable, line: str) -> tuple[str, ...]:
    own = (x for x in table.layers if x.line in (None, line) and "station_names" in x.values)
    return resolve(own, table.unit).station_names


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
