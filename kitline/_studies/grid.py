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
from kitline._loop.service import refuse_other_goals
from kitline._parallel import run_all
from kitline._steps import refuse_unplayable
from kitline._studies.point import Made, Point, evaluate, for_least_cost, prepare
from kitline._studies.rows import refused_row
from kitline._studies.store import Store
from reports.results.grid import Grid, Kind
from reports.results.provenance import as_typed
from reports.results.rows import UNSETTLED, PlannedRow, Row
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
        if scenario.settings.service_level and not made:
            refuse_other_goals(scenario)
    return points


def sweep_study(given: GivenPlan, axes: Axes, store: Store, scheduler: str | None) -> Grid:
    points, threads = points_of(given, axes), given.scenario.settings.threads
    rows = {index: row for index, point in enumerate(points) if (row := store.get(point))}
    groups = _with_one_plan(axes, not given.plans and any(map(_is_for_output, points)))
    for group in groups:
        # The group's points share a plan, and one that is not proven may differ from the saved one.
        if not given.plans and any(index not in rows for index in group):
            for index in group:
                if not (isinstance(row := rows.get(index), PlannedRow) and row.all_proven):
                    rows.pop(index, None)
    shared = [own for group in groups if len(own := [i for i in group if i not in rows]) > 1]
    shared = [own for own in shared if not given.plans or _has_mix(points[own[0]].scenario)]
    ready, listener = dict(enumerate(points)), LISTENER.get()

    def finish(index: int, result: Row | Exception) -> None:
        row = result if isinstance(result, Row) else refused_row(points[index].scenario, result)
        rows[index] = row
        if row.failure not in UNSETTLED:
            store.put(points[index], row)
        listener.counting("points", len(rows), len(points))

    try:
        listener.counting("points", len(rows), len(points))
        plans = [partial(prepare, points[group[0]]) for group in shared]
        for number, made in run_all(plans, threads, scheduler):
            for index in shared[number]:
                if isinstance(made, tuple):
                    ready[index] = replace(points[index], made=made)
                else:
                    finish(index, made)
        missing = [index for index in ready if index not in rows]
        calls = [partial(evaluate, ready[index]) for index in missing]
        for number, result in run_all(calls, threads, scheduler):
            finish(missing[number], result)
    except KeyboardInterrupt:
        return grid_of("sweep", given, axes, points, rows, interrupted=True)
    return grid_of("sweep", given, axes, points, rows, interrupted=False)


def _has_mix(scenario: Scenario) -> bool:
    return any(line.shares for line in scenario.lines)


def _is_for_output(point: Point) -> bool:
    settings = (line.settings for line in point.scenario.lines)
    return any(own.service_level or own.objective == "output" for own in settings)


def _with_one_plan(axes: Axes, for_output: bool) -> list[list[int]]:
    """Groups the points that differ only in how they are simulated, unless that shapes the plan."""
    matters = [for_output or SETTINGS[name].metadata["group"] != SIMULATION for name in axes]
    groups = defaultdict(list)
    for index, places in enumerate(product(*(range(len(values)) for values in axes.values()))):
        groups[tuple(place for place, counts in zip(places, matters) if counts)].append(index)
    return list(groups.values())


def grid_of(
    kind: Kind,
    given: GivenPlan,
    axes: Axes,
    points: list[Point],
    rows: dict[int, Row],
    interrupted: bool,
) -> Grid:
    """Of the finished `rows`, by their points' index. Without any, the interruption goes on."""
    if not rows:
        raise KeyboardInterrupt
    done = tuple(replace(rows[i], settings=_varied(points[i].scenario, axes)) for i in sorted(rows))
    varied = tuple(done[0].settings)
    return Grid(kind, given.scenario, varied, done, len(points), interrupted, bool(given.plans))


def _varied(point: Scenario, names: Iterable[str]) -> dict[str, str | float]:
    """The setting `workers` is called `crew`, since the column `workers` is the result."""
    labels = {}
    for name in names:
        value = getattr(point.settings, name)
        if name in ("mix", "max_score") and value:
            value = ",".join(f"{key}={show(number, 9)}" for key, number in value)
        elif isinstance(value, tuple):
            value = value[0] if len(value) == 1 else as_typed(value) or None
        value = float(value) if isinstance(value, Fraction) else value
        labels["crew" if name == "workers" else name] = "unlimited" if value is None else value
    return labels
