"""The board's gauges: one for each row of the table of limits that asks for one."""

from typing import Any

from reports.results.findings import LineFindings
from scenarios.line.limits import ENERGY_INDEX, LINE, Limit
from scenarios.line.lines import Line
from scenarios.plan.workloads import Usage, Workload, usages

Json = dict[str, Any]


def captions(found: LineFindings, scope: str) -> list[Json]:
    """The gauges of the stations or of the operators, without those that nobody uses."""

    def is_used(limit: Limit) -> bool:
        if limit.gauge == ENERGY_INDEX:
            return found.line.has_energy
        return any(worker.usage(limit).used for worker in found.workers if worker.role == scope)

    return [_caption(limit) for limit in _gauged(found.line, scope) if is_used(limit)]


def of_worker(line: Line, worker: Workload) -> dict[str, Json]:
    return {x.name: _reading(line, worker.usage(x)) for x in _gauged(line, worker.role)}


def of_line(found: LineFindings) -> list[Json]:
    if not (limits := _gauged(found.line, LINE)):
        return []
    own = (x for x in usages(found.line, found.plan, found.workers) if x.limit in limits)
    return [_caption(usage.limit) | _reading(found.line, usage) for usage in own if usage.used]


def _gauged(line: Line, scope: str) -> list[Limit]:
    return [limit for limit in line.limits if limit.gauge and limit.scope == scope]


def _caption(limit: Limit) -> Json:
    known = {"name": limit.name, "rule": limit.rule}
    if limit.gauge == ENERGY_INDEX:
        return known | {"label": "energy", "unit": "kcal/min", "axis": "kcal/min", "decimals": 2}
    return known | {
        "label": limit.label,
        "unit": limit.unit,
        "shade": limit.terms[0].entry if limit.terms else None,  # tells scores apart
        "axis": limit.label.removesuffix(" score")
        if limit.rule == "max_score"
        else f"{limit.label}, {limit.unit}",
    }


def _reading(line: Line, usage: Usage) -> Json:
    limit, used, room, worker = usage
    if worker and limit.gauge == ENERGY_INDEX:
        return {"used": float(worker.energy_index), "room": float(line.settings.energy_limit)}
    return {
        "used": float(used),
        "room": None if room is None else float(room),
        "rack": float(limit.per_rack) if worker and worker.has_rack else 0,
    }
