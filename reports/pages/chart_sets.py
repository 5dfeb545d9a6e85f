"""Which charts a result has."""

from collections.abc import Iterable
from fractions import Fraction

import pandas as pd
import plotly.graph_objects as go

from reports.charts.energy import energy_chart
from reports.charts.floor_use import floor_chart
from reports.charts.lost_time import lost_time_chart
from reports.charts.precedence import precedence_chart
from reports.charts.racks import rack_chart
from reports.charts.study import study_chart
from reports.charts.style import limit_line
from reports.charts.timeline import timeline_chart
from reports.charts.workload import workload_chart
from reports.results import frames
from reports.results.findings import Grid, LineFindings
from reports.results.indicators import INDICATORS, unit_of
from scenarios.numbers import show
from scenarios.plan.workloads import STATION

_MOST_TASK_BARS = 2000  # tasks × models
_TIMELINE_BARS = 900  # workers × cycles, beyond which a page gets slow
_STUDIED = {
    "periodicity": (
        *("workers", "output_per_hour", "kitted_parts", "line_floor", "supermarket_floor"),
        *("tours_per_shift", "train_use", "starved_share"),
    ),
    "sweep": (
        *("workers", "highest_energy_index", "kitted_parts", "idle_time", "line_floor"),
        *("supermarket_floor", "output_per_hour"),
    ),
}
_SETTING_UNITS = {
    **dict.fromkeys(("cycle_time", "travel_time", "stop_time", "shift"), "time"),
    **dict.fromkeys(("station_area", "supermarket_area", "kit_area"), "m²"),
    "delivery_period": "cycles",
    "energy_limit": "kcal/min",
    "demand": "pieces per shift",
    "body_weight": "kg",
    "time_limit": "s",
    "train_capacity": "kits",
    "cv": "share of the mean",
}


def _yamazumi(found: LineFindings) -> go.Figure:
    rows, line = [frames.row_label(worker) for worker in found.workers], found.line
    return workload_chart(frames.job_frame(found), rows, float(line.cycle_time), line.unit)


def _on_one_scale(figures: Iterable[go.Figure], longest: Fraction) -> None:
    for figure in figures:
        figure.update_xaxes(range=[0, 1.04 * float(longest)])


def load_figures(found: LineFindings) -> dict[str, go.Figure]:
    """The Yamazumi, and energy if the table has any."""
    if not found.workers:
        return {}
    line, figures = found.line, {"workload": _yamazumi(found)}
    if line.has_energy:
        cycle, limit = float(line.cycle_time), float(line.settings.energy_limit)
        figures["energy"] = energy_chart(frames.workload_frame([found]), cycle, limit, line.unit)
    return figures


def before_and_after(found: LineFindings) -> dict[str, go.Figure]:
    plans = {"before": found.today, "after": found}
    figures = {name: _yamazumi(own) for name, own in plans.items() if own and own.workers}
    needed = (w.cycle_needed for own in plans.values() if own for w in own.workers)
    _on_one_scale(figures.values(), max(found.line.cycle_time, *needed))
    return figures


def _model_figures(found: LineFindings, average: go.Figure) -> dict[str, go.Figure]:
    """Of the stations, on the scale of the average. A large line's bars are not split by task."""
    line, figures = found.line, {}
    stations = [worker for worker in found.workers if worker.role == STATION]
    rows, drift = [frames.row_label(station) for station in stations], line.settings.drift
    reach = line.cycle_time + (drift if drift and not found.plan.duplicated_tasks else 0)
    for model in line.shares:
        jobs = frames.job_frame(found, model)
        jobs = jobs[jobs.worker.isin(rows)]
        if len(line.tasks) * len(line.shares) > _MOST_TASK_BARS:
            sums = jobs.groupby(["worker", "workers", "activity"], sort=False, as_index=False)
            jobs = sums.time.sum().assign(task="", name="")
        chart = workload_chart(jobs, rows, float(line.cycle_time), line.unit)
        if reach > line.cycle_time:
            limit_line(chart, f"with drift {show(reach)} {line.unit}", float(reach), "dot")
        figures[f"workload:{model}"] = chart
    times = (time / station.workers for station in stations for time in station.times)
    needed = (worker.cycle_needed for worker in found.workers)
    _on_one_scale([average, *figures.values()], max(reach, *times, *needed))
    return figures


def line_figures(found: LineFindings) -> dict[str, go.Figure]:
    figures = load_figures(found)
    if not any(worker.jobs for worker in found.workers):
        return figures
    line, outcome = found.line, found.outcome
    if len(line.shares) > 1:
        figures |= _model_figures(found, figures["workload"])
    stations = frames.workload_frame([found]).head(found.plan.staffed_stations)
    if stations.containers.any() or stations.rack.any():
        figures["floor"] = floor_chart(stations)
    figures["precedence"] = precedence_chart(frames.precedence_frame(found))
    if outcome:
        workers = list(outcome.workers.name)
        periods = 3 * line.settings.delivery_period if found.plan.supermarket else 10
        events = outcome.events(cycles=min(max(periods, 6), 60))
        shown = events[events.cycle <= max(3, _TIMELINE_BARS // len(workers))]
        figures["timeline"] = timeline_chart(shown, workers, line.unit)
        if outcome.plant.served:
            figures["racks"] = rack_chart(events, line.rack_size, line.unit)
        if outcome.means["output_share"] < 1:
            figures["lost_time"] = lost_time_chart(outcome.workers, line.unit)
    return figures


def grid_figures(grid: Grid) -> dict[str, go.Figure]:
    rows, time_unit = pd.DataFrame(grid.rows), grid.scenario.table.unit
    x_unit = _SETTING_UNITS.get(grid.varied[0], "")
    x_title = ", ".join(filter(None, [grid.varied[0], time_unit if x_unit == "time" else x_unit]))
    figures = {}
    for name in _STUDIED[grid.kind]:
        if rows[name].fillna(0).any():
            unit = unit_of(name, time_unit)
            shown = rows.assign(figure=rows[name].astype(float) * (100 if unit == "%" else 1))
            y_title = unit or INDICATORS[name][0].lower()
            figures[name] = study_chart(shown, grid.varied, "figure", x_title, y_title)
            if grid.recommended:
                figures[name].add_vline(grid.recommended, line={"dash": "dot", "color": "#59636E"})
    return figures
