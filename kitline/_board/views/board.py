"""The board itself: each line's cards, stations, supermarket, lean figures and broken rules."""

from fractions import Fraction
from typing import Any

from kitline._board.keeping.drafts import ADD
from kitline._board.opened import Opened
from kitline._board.table.task_edits import own_times
from kitline._board.views import gauges, strain
from kitline._board.views.people import paced_work, people_view
from kitline._board.views.positions import positions_view
from kitline._board.views.settings import settings_view
from kitline._board.views.work_order import changes_in_short
from reports.formats import decimals_for
from reports.results.demand import runs_at_takt
from reports.results.findings import LineFindings
from reports.results.frames import models_with, rest_of
from reports.results.lean import machines_at
from reports.summary import Summary
from reports.tables.plans import lean_cells
from reports.words.advice.plans import is_freely_ordered
from scenarios.files.scenario import Scenario
from scenarios.line import train
from scenarios.line.efforts import Effort
from scenarios.line.limits import LINE
from scenarios.line.lines import Line
from scenarios.line.tasks import Task
from scenarios.line.time_study import derivation, with_factors
from scenarios.numbers import show
from scenarios.plan.deliveries import places_per_tour
from scenarios.plan.plans import PartKey
from scenarios.plan.workloads import OPERATOR, STATION, Workload, bin_area
from scenarios.words import listed, ranges

Json = dict[str, Any]
_MOST_FAULTS = 200


def board_view(board: Opened) -> Json:
    """It has no lines until the table can be read and has a cycle time."""
    scenario = None if board.faults else board.scenario
    lines = board.findings.lines if board.has_pace else ()
    is_planned = any(found.plan.staffed_stations for found in lines)
    return {
        "title": scenario.name if scenario else board.draft.source,
        "faults": board.faults[:_MOST_FAULTS],
        "files": [path.name for path in board.folder.iterdir()],
        "reading": [board.draft.files, board.options],
        "caveats": Summary(scenario, "", [], [], []).caveats if scenario else [],
        "warnings": len(board.warnings),
        "opens_on": "board" if is_planned or board.source.suffix.lower() == ".toml" else "table",
        "settings": settings_view(board),
        "asks_order": _asks_order(scenario) if scenario else False,
        "said": board.draft.said,
        "lines": [_line(board, found) for found in lines],
    }


def _asks_order(scenario: Scenario) -> bool:
    return not scenario.states("order") and any(map(is_freely_ordered, scenario.lines))


def _line(board: Opened, found: LineFindings) -> Json:
    line, plan, pins = found.line, found.plan, board.pins(found)
    stations = {w.number: w for w in found.workers if w.role == STATION}
    operator_of = plan.operator_of
    return {
        "name": line.name,
        "unit": line.unit,
        "decimals": decimals_for(line.cycle_time),
        "takt": float(line.cycle_time),
        "pace": "takt" if runs_at_takt(line) else "cycle",
        "drift": _number(line.settings.drift),
        "gauges": gauges.captions(found, STATION),
        "rules": {
            "work": [x.rule for x in line.limits if x.scope == STATION and not x.gauge],
            "machines": [x.rule for x in line.kinds if x.column == "machine"],
            "line": [x.rule for x in line.limits if x.scope == LINE],
        },
        "models": [{"name": name, "share": float(share)} for name, share in line.shares.items()],
        "workers": plan.workers,
        "bound": board.draft.bounds.get(line.name),
        "lean": [(label, *cell) for label, cell in lean_cells(found).items()],
        "tasks": _cards(board, found),
        "stations": [
            {"number": number, "tasks": station.tasks, "workers": station.workers}
            | {"name": plan.called(number), "operator": operator_of.get(number)}
            | {"label": str(plan.label(number)), "today": station.today if found.before else None}
            | _sums(line, stations.get(number))
            for number, station in enumerate(plan.stations, 1)
        ],
        **positions_view(found),
        "people": people_view(found),
        "paced": paced_work(found),
        "supermarket": _supermarket(found),
        "violations": [vars(violation) for violation in found.violations] if plan.stations else [],
        "changes": changes_in_short(board, found),
        "has_names": plan.has_names,
        "pins": {"tasks": pins.tasks, "parts": pins.parts},
        "staying": [task.id for task in line.tasks if task.fixed],
        "added": [x.new for x in board.draft.task_edits.get(line.name, ()) if x.kind == ADD],
        "demand": _number(line.settings.demand),
        "moved": board.draft.moved.get(line.name, []),
    }


def _number(value: Fraction | None) -> float | None:
    return None if value is None else float(value)


def _times(line: Line, effort: Effort | Workload) -> list[float]:
    """On the mix's average, and then for each model."""
    return [float(effort.time), *map(float, effort.times or [0] * len(line.shares))]


def _cards(board: Opened, found: LineFindings) -> list[Json]:
    line, kitted, known, cards = found.line, board.kitted(found), board.cards, []
    for task, row in zip(line.tasks, board.scenario.table.lines[line.name]):
        key = (line.name, task.id, *((task.id, part.id) in kitted for part in task.parts))
        if key not in known:
            known[key] = _task(line, task, row, kitted)
        cards.append(known[key])
    return cards


def _task(line: Line, task: Task, row: Task, kitted: set[PartKey]) -> Json:
    """`row` is the task as its table has it."""
    own = line.efforts[task.id]
    row, study = with_factors(row, line.settings.rating, line.settings.allowance), derivation(task)
    facts = {
        "Readings": ", ".join(map(show, task.readings)),
        "Standard time": study.text(line.unit) if study else "",
        "Machine": task.machine,
        "Skill": task.skill,
        "Zone": task.zone,
        "Together": task.together,
        "Allowed stations": ", ".join(task.allowed_names) or _stations(line, task),
        "Models": ", ".join(task.models),
        "Adds value": {True: "yes", False: "no", None: ""}[task.value_added],
        "Energy": f"{show(own.work.energy, 2)} kcal" if own.work.energy else "",
        **strain.facts(line, own),
    }
    return {
        "id": task.id,
        "name": task.name,
        "predecessors": task.predecessors,
        "machine": task.machine,
        **({"sides": task.sides} if line.sides else {}),
        "heavy": strain.heavy_lift(line, task, kitted),
        "waste": task.value_added is False,
        "facts": [fact for fact in facts.items() if fact[1]],
        "work": _times(line, own.work),
        "own_times": [(model, float(time)) for model, time in own_times(row).items()],
        "parts": [
            {
                "id": part,
                "name": each.part.name,
                "quantity": [float(each.part.quantity_for(model)) for model in ("", *line.shares)],
                "models": models_with(line, task, each.part),
                "kitted": (task.id, part) in kitted,
                "feedings": each.part.feedings,
                "is_estimated": bool(each.part.estimated_picks),
                "direct": _times(line, each.from_container),
                "kit": _times(line, each.from_kit),
                "area": float(each.from_container.area),
            }
            for part, each in own.parts.items()
        ],
    }


def _stations(line: Line, task: Task) -> str:
    if line.sides:
        return listed([line.sides.label(number) for number in sorted(task.allowed_stations)])
    return ranges(task.allowed_stations)


def _sums(line: Line, worker: Workload | None) -> Json:
    if worker is None:
        return {"times": _times(line, Effort()), "rest": 0, "gauges": {}, "machines": []}
    return {
        "times": _times(line, worker),
        "rest": float(rest_of(worker)),
        "gauges": gauges.of_worker(line, worker),
        "machines": machines_at(worker),
    }


def _supermarket(found: LineFindings) -> Json | None:
    line, plan = found.line, found.plan
    of_line = gauges.of_line(found)
    if not (line.can_kit or plan.supermarket or of_line or found.stops):
        return None
    operators = []
    for worker in (worker for worker in found.workers if worker.role == OPERATOR):
        kits = dict.fromkeys(plan.supermarket[worker.number - 1], 0.0)
        for job in worker.jobs:
            kits[job.station] += float(job.effort.time)
        operators.append({"number": worker.number, "kits": [*kits.items()]} | _sums(line, worker))
    return {
        "operators": operators,
        "gauges": gauges.captions(found, OPERATOR),
        "line_gauges": of_line,
        "bins": float(bin_area(line, plan)),
        "floor_limit": _number(line.settings.supermarket_area),
        "racks": plan.racks,
        "period": line.settings.delivery_period,
        "kits_per_tour": train.kits_per_tour(line, plan.racks),
        "tour": float(train.tour_time(line, found.stops)),
        "stops": found.stops,
        "boxes_per_tour": float(
            places_per_tour(line, plan) - train.kits_per_tour(line, plan.racks)
        ),
    }
