"""A sweep over every combination of some settings."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import partial
from itertools import product
from math import prod
from typing import Any

from cp_model.methods.planner import refuse_contradictions
from kitline._listener import LISTENER
from kitline._parallel import run_all
from kitline._studies.point import blank_row, evaluate
from kitline._studies.store import Store
from reports.results.findings import Grid
from reports.results.provenance import as_typed
from scenarios.errors import InputError, suggestion
from scenarios.files.scenario import Scenario
from scenarios.line.settings import SETTINGS
from scenarios.numbers import show, stated_time, typed_number

MOST_POINTS = 10_000
_FIXED = ("time_unit", "threads", "min_output")


def read_grid(vary: Mapping[str, Any]) -> dict[str, list[Any]]:
    """
    >>> read_grid({"cycle_time": "0.7:0.9:0.1", "safety_kits": "0,2"})
    {'cycle_time': ['0.7', '0.8', '0.9'], 'safety_kits': ['0', '2']}
    """
    axes = {}
    for typed, values in vary.items():
        name = typed.strip().replace("-", "_")
        if name not in SETTINGS or name in _FIXED:
            hint = suggestion(name, set(SETTINGS) - set(_FIXED))
            raise InputError(f"vary: '{typed}' is no setting that can be varied.{hint}")
        if isinstance(values, str):
            values = [value for part in values.split(",") for value in _values(name, part.strip())]
        axes[name] = list(values) if isinstance(values, Iterable) else [values]
        if not axes[name]:
            raise InputError(f"vary: {name} has no values.")
    if not axes:
        raise InputError("vary: name a setting and its values, as in cycle_time=0.75:1.8:0.05.")
    if (points := prod(map(len, axes.values()))) > MOST_POINTS:
        raise InputError(f"vary: that makes {points:,} points; the limit is {MOST_POINTS:,}.")
    return axes


def _values(name: str, text: str) -> list[str]:
    """One value, or FIRST:LAST:STEP with both ends included."""
    if ":" not in text:
        return [text] if text else []
    try:
        parts = [stated_time(part) or (typed_number(part), "") for part in text.split(":")]
        (first, _), (last, _), (step, _) = parts
        (unit,) = {unit for _, unit in parts} - {""} or {""}
    except ValueError:
        raise InputError(f"vary: {name}: write '{text}' as FIRST:LAST:STEP, in one unit.") from None
    if step <= 0 or last < first or (last - first) / step >= MOST_POINTS:
        raise InputError(f"vary: {name}: '{text}' must rise, in up to {MOST_POINTS:,} points.")
    return [show(first + n * step, 9) + unit for n in range(int((last - first) / step) + 1)]


def sweep_study(
    kind: str, scenario: Scenario, axes: dict[str, list[Any]], store: Store, scheduler: str | None
) -> Grid:
    """Every point is checked before the first is planned."""
    points = [scenario.with_settings(dict(zip(axes, values))) for values in product(*axes.values())]
    for line in (line for point in points for line in point.lines):
        refuse_contradictions(line)
    rows = {index: row for index, point in enumerate(points) if (row := store.get(point))}
    missing = [index for index in range(len(points)) if index not in rows]
    jobs = [partial(evaluate, points[index]) for index in missing]
    listener = LISTENER.get()
    listener.counting("points", len(rows), len(points))
    for job, result in run_all(jobs, scenario.settings.threads, scheduler):
        index = missing[job]
        if isinstance(result, Exception):
            result = blank_row(points[index], "failed", f"{type(result).__name__}: {result}")
        elif result["status"] != "no plan in time":
            store.put(points[index], result)
        rows[index] = result
        listener.counting("points", len(rows), len(points))
    labelled = (_labelled(rows[index], point, axes) for index, point in enumerate(points))
    varied = tuple("crew" if name == "workers" else name for name in axes)
    return Grid(kind, scenario, varied, tuple(labelled))


def _labelled(row: dict[str, Any], point: Scenario, names: Iterable[str]) -> dict[str, Any]:
    """The varied settings come first. A given crew is `crew`, since `workers` is the result."""
    labels = {}
    for name in names:
        value = getattr(point.settings, name)
        if isinstance(value, tuple):
            value = value[0] if len(value) == 1 else as_typed(value) or None
        value = float(value) if isinstance(value, Fraction) else value
        labels["crew" if name == "workers" else name] = "unlimited" if value is None else value
    return labels | row | labels
