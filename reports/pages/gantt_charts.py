"""Which Gantt charts a line with sides has: one for each model and stretch of positions."""

from typing import NamedTuple

import plotly.graph_objects as go

from reports.charts.gantt import gantt_chart
from reports.results.demand import pace_name
from reports.results.findings import LineFindings
from reports.results.schedules import Model
from reports.results.waits import model_schedule_frame
from scenarios.plan.waits import deadlines
from scenarios.plan.workloads import STATION
from scenarios.words import ranges

_MOST_BARS = 4000  # tasks × models
_MOST_ROWS = 28  # of one chart, which then fits a page and is quick to draw


class Gantt(NamedTuple):
    name: str  # among the line's figures
    subject: str  # blank if it is the only one
    model: Model
    positions: list[int]


def gantt_models(found: LineFindings) -> list[Model]:
    """All models, or on a large line those that end latest."""
    schedule, most = found.schedule, max(1, _MOST_BARS // len(found.line.tasks))
    latest = sorted(schedule.shares, key=schedule.last_end, reverse=True)[:most]
    return [model for model in schedule.shares if model in latest]


def gantts(found: LineFindings) -> list[Gantt]:
    sides = found.line.sides
    stations = (worker for worker in found.workers if worker.role == STATION and worker.jobs)
    staffed = sorted({sides.position_of(station.number) for station in stations})
    size = _MOST_ROWS // sides.per_position
    stretches = [staffed[first : first + size] for first in range(0, len(staffed), size)]
    charts = []
    for model in gantt_models(found):
        for own in stretches:
            span = ranges(range(own[0], own[-1] + 1)) if len(stretches) > 1 else ""
            places = span and f"position{'s' if len(own) > 1 else ''} {span}"
            name = ":".join(filter(None, ["gantt", model, span]))
            charts.append(Gantt(name, ", ".join(filter(None, [model, places])), model, own))
    return charts


def gantt_figures(found: LineFindings) -> dict[str, go.Figure]:
    """They are all on one scale."""
    line, models = found.line, gantt_models(found)
    limits = {pace_name(line): float(line.cycle_time)}
    if len(line.shares) > 1 and line.settings.drift:
        limits["with drift"] = float(line.cycle_time + line.settings.drift)
    longest = max(*limits.values(), *(float(found.schedule.last_end(model)) for model in models))
    frames = {model: model_schedule_frame(found, model) for model in models}
    figures = {}
    for name, _, model, positions in gantts(found):
        tasks = frames[model][frames[model].position.isin(positions)]
        figures[name] = gantt_chart(tasks, limits, deadlines(line).get(model), longest, line.unit)
    return figures
