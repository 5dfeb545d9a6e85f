"""Which charts a line has."""

from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING

import plotly.graph_objects as go

from reports.charts.energy import energy_chart
from reports.charts.floor_use import floor_chart
from reports.charts.movement import MOST_STATIONS, MOST_UNITS, movement_chart
from reports.charts.overview import overview_chart
from reports.charts.precedence import precedence_chart
from reports.charts.racks import rack_chart
from reports.charts.scores import score_chart
from reports.charts.standstills import flow_chart, lost_time_chart
from reports.charts.style import limit_line
from reports.charts.timeline import timeline_chart
from reports.charts.workload import workload_chart
from reports.pages.gantt_charts import gantt_figures
from reports.results import frames
from reports.results.demand import pace_name
from reports.results.findings import LineFindings
from reports.results.scores import score_frame
from reports.results.sequences import movement_frame
from scenarios.numbers import show
from scenarios.plan.plans import LinePlan
from scenarios.plan.workloads import STATION

if TYPE_CHECKING:
    from simulation.outcome import Outcome

_MOST_IN_VIEW = 40  # stations; a longer line scrolls, and gets an overview
_MOST_TRAINS = 12
_MOST_TASK_BARS = 2000  # tasks × models
_TIMELINE_BARS = 900  # workers × cycles, beyond which a page gets slow


def _yamazumi(found: LineFindings) -> go.Figure:
    rows, line = [frames.row_label(worker) for worker in found.workers], found.line
    return workload_chart(
        frames.job_frame(found), rows, float(line.cycle_time), line.unit, pace_name(line)
    )


def _overview(found: LineFindings) -> go.Figure:
    numbers = [worker.number for worker in found.workers if worker.role == STATION]
    stations = frames.workload_frame([found]).head(len(numbers))
    stations = stations.assign(number=numbers, label=[found.plan.label(n) for n in numbers])
    if found.line.sides:  # a free side leaves no gap
        stations["number"] = range(1, len(numbers) + 1)
    return overview_chart(
        stations, float(found.line.cycle_time), found.line.unit, pace_name(found.line)
    )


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
    needed = [w.cycle_needed for own in plans.values() if own for w in own.workers]
    needed += [own.schedule.last_end(None) for own in plans.values() if own and own.line.sides]
    longest = max(found.line.cycle_time, *needed)
    shown = {name: own for name, own in plans.items() if own and own.workers}
    if found.plan.staffed_stations > _MOST_IN_VIEW:
        times = (t / w.workers for own in shown.values() for w in own.workers for t in w.times)
        top = 1.04 * float(max([longest, *times]))
        return {name: _overview(own).update_yaxes(range=[0, top]) for name, own in shown.items()}
    figures = {name: _yamazumi(own) for name, own in shown.items()}
    _on_one_scale(figures.values(), longest)
    return figures


def _model_figures(found: LineFindings, average: go.Figure) -> dict[str, go.Figure]:
    """A Yamazumi for each model, on the average's scale. A large line's is not split by task."""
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
        chart = workload_chart(jobs, rows, float(line.cycle_time), line.unit, pace_name(line))
        if reach > line.cycle_time:
            limit_line(chart, f"with drift {show(reach)} {line.unit}", float(reach), "dot")
        figures[f"workload:{model}"] = chart
    times = (time / station.workers for station in stations for time in station.times)
    needed = (worker.cycle_needed for worker in found.workers)
    ends = map(found.schedule.last_end, line.shares if line.sides else ())
    _on_one_scale([average, *figures.values()], max(reach, *times, *needed, *ends))
    return figures


def line_figures(found: LineFindings) -> dict[str, go.Figure]:
    figures = load_figures(found)
    if not any(worker.jobs for worker in found.workers):
        return figures
    line = found.line
    if len(line.shares) > 1:
        figures |= _model_figures(found, figures["workload"])
    if line.sides:
        figures |= gantt_figures(found)
    stations = frames.workload_frame([found]).head(found.plan.staffed_stations)
    if len(stations) > _MOST_IN_VIEW:
        figures["overview"] = _overview(found)
    if stations.containers.any() or stations.rack.any():
        figures["floor"] = floor_chart(stations)
    if line.settings.max_score:
        figures["scores"] = score_chart(score_frame([found]))
    figures["precedence"] = precedence_chart(frames.precedence_frame(found), found.plan.called)
    if found.sequence:
        visits, busy = movement_frame(found), "work and waits" if line.sides else "work"
        figures["movement"] = movement_chart(visits, line.unit, found.plan.label, busy)
    return figures | (_simulated_figures(found.outcome, found.plan) if found.outcome else {})


def _simulated_figures(outcome: "Outcome", plan: LinePlan) -> dict[str, go.Figure]:
    from simulation.plant import people as people_of

    plant, line = outcome.plant, outcome.plant.line
    people = [*plant.worker_names, *(plant.train_names[:_MOST_TRAINS] if plant.tour else ())]
    cycles = 3 * line.settings.delivery_period if plant.stops else 10
    events = outcome.events(cycles=min(max(cycles, 6), 60))
    first = events.cycle[events.start == events.start.min()].max()
    bars = len(line.tasks) if line.sides else 0  # with sides, each task has its own
    fitting = max(2 if bars else 3, _TIMELINE_BARS // max(bars, len(people)))
    shown = events[events.cycle < first + fitting]
    row_of = {w.number: people_of(w)[0] for w in plant.workers if w.role == STATION}
    figures = {"timeline": timeline_chart(shown, people, line.unit, row_of)}
    if plant.served:
        figures["racks"] = rack_chart(events, line.rack_size, line.unit, plan.called)
    if not plant.paced:
        stations = outcome.workers.head(len(plant.stations))
        figures["flow"] = flow_chart(stations, outcome.means["mean_cycle_time"])
    elif outcome.means["output_share"] < 1:
        figures["lost_time"] = lost_time_chart(outcome.workers, line.unit)
    return figures


def shows_part_of_sequence(found: LineFindings) -> bool:
    units = len(found.sequence.models) if found.sequence else 0
    return units > MOST_UNITS or found.plan.staffed_stations > MOST_STATIONS
