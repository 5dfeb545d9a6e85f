"""A sweep over every combination of some settings."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

from cp_model.methods.planner import refuse_contradictions
from kitline._listener import LISTENER
from kitline._parallel import run_all
from kitline._steps import refuse_unplayable
from kitline._studies.point import Made, Point, evaluate, for_least_cost, prepare
from kitline._studies.rows import Row, aligned, refused_row
from kitline._studies.store import Store
from reports.results.findings import Grid
from reports.results.provenance import as_typed
from scenarios.files.plan_file import GivenPlan
from scenarios.files.scenario import Scenario
from scenarios.line.settings import SETTINGS, SIMULATION
from scenarios.numbers import show

Axes = Mapping[str, list[Any]]


def points_of(given: GivenPlan, axes: Axes) -> list[Point]:
    """Every point is checked before the first is planned."""
    made, points = tuple(map(Made, given.plans)), []
    for values in product(*axes.values()):
        scenario = given.scenario.with_settings(dict(zip(axes, values)))
        points.append(Point(scenario if made else for_least_cost(scenario), made))
        refuse_unplayable(scenario.lines)
        for line in scenario.lines:
            if made:
                _ = line.cycle_time
            else:
                refuse_contradictions(line)
    return points


def sweep_study(given: GivenPlan, axes: Axes, store: Store, scheduler: str | None) -> Grid:
    points, threads = points_of(given, axes), given.scenario.settings.threads
    rows = {index: row for index, point in enumerate(points) if (row := store.get(point))}
    groups = _with_one_plan(axes)
    for group in groups:
        # A plan that is not proven may come out otherwise this time, and they must all have one.
        if not given.plans and any(index not in rows for index in group):
            unproven = {i for i in group if i in rows and not rows[i]["all_proven"]}
            rows = {index: row for index, row in rows.items() if index not in unproven}
    listener = LISTENER.get()
    listener.counting("points", len(rows), len(points))

    def finish(index: int, result: Row | Exception) -> None:
        row = (
            refused_row(points[index].scenario, result) if isinstance(result, Exception) else result
        )
        if row["failure"] not in ("time", "error"):
            store.put(points[index], row)
        rows[index] = row
        listener.counting("points", len(rows), len(points))

    ready = dict(enumerate(points))
    shared = [own for group in groups if len(own := [i for i in group if i not in rows]) > 1]
    shared = [own for own in shared if not given.plans or _has_mix(points[own[0]].scenario)]
    for job, made in run_all([partial(prepare, points[g[0]]) for g in shared], threads, scheduler):
        for index in shared[job]:
            if isinstance(made, tuple):
                ready[index] = replace(points[index], made=made)
            else:
                finish(index, made)
    missing = [index for index in ready if index not in rows]
    for job, result in run_all([partial(evaluate, ready[i]) for i in missing], threads, scheduler):
        finish(missing[job], result)
    return grid_of("sweep", given, axes, points, [rows[index] for index in range(len(points))])


def _has_mix(scenario: Scenario) -> bool:
    return any(line.shares for line in scenario.lines)


def _with_one_plan(axes: Axes) -> list[list[int]]:
    """The points that differ only in how they are simulated."""
    matters = [SETTINGS[name].metadata["group"] != SIMULATION for name in axes]
    groups = defaultdict(list)
    for index, places in enumerate(product(*(range(len(values)) for values in axes.values()))):
        groups[tuple(place for place, counts in zip(places, matters) if counts)].append(index)
    return list(groups.values())


def grid_of(kind: str, given: GivenPlan, axes: Axes, points: list[Point], rows: list[Row]) -> Grid:
    labelled = (_labelled(row, point.scenario, axes) for row, point in zip(rows, points))
    varied = tuple("crew" if name == "workers" else name for name in axes)
    return Grid(kind, given.scenario, varied, aligned(labelled), keeps_plan=bool(given.plans))


def _labelled(row: Row, point: Scenario, names: Iterable[str]) -> Row:
    """The varied settings come first. A given crew is `crew`, since `workers` is the result."""
    labels = {}
    for name in names:
        value = getattr(point.settings, name)
        if name == "mix":
            value = ",".join(f"{model}={show(count, 9)}" for model, count in value)
        elif isinstance(value, tuple):
            value = value[0] if len(value) == 1 else as_typed(value) or None
        value = float(value) if isinstance(value, Fraction) else value
        labels["crew" if name == "workers" else name] = "unlimited" if value is None else value
    return labels | row | labels
