"""The peak of energy and the cost on roomy lines, and lines that should be answered at once."""

import multiprocessing
import re
import resource
import time
from collections.abc import Iterator
from statistics import mean
from typing import Any, NamedTuple

import kitline
from benchmarks.planning import compile_kernels
from benchmarks.sets import SHARED, Case, shared
from cp_model.methods.integrated import plan_integrated
from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor
from scenarios.files.loading import load
from scenarios.line.lines import Line
from scenarios.line.settings import Layer, resolve

_COSTS = {
    "worker_cost": 30,
    "train_cost": 25,
    "floor_cost": 400,
    "trains": "auto",
    "travel_time": 2,
    "stop_time": 0.05,
    "delivery_period": 8,
}


class _Reached(NamedTuple):
    workers: int
    fewest: int
    value: float
    bound: float
    megabytes: float


def peak(only: str, seconds: float | None, seed: int) -> None:
    _run(_cases("peak-100"), {"objective": "peak-energy"}, only, seconds, seed)


def cost(only: str, seconds: float | None, seed: int) -> None:
    _run(_cases("cost-300"), {"objective": "cost", **_COSTS}, only, seconds, seed)


def _cases(first: str) -> Iterator[Case]:
    if (file := SHARED / "faults" / f"{first}.csv").exists():
        yield Case(first, load(file, {"cycle_time": 1, "station_area": 3.12}).lines[0])
    yield from shared("lines", "n(100|300|1000)-.*roomy", (100, 300, 1000))


def _planned(line: Line, seconds: float, seed: int) -> _Reached:
    plan = plan_integrated(line, Budget.start(seconds, seed=seed), Monitor(), more_workers=True)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    value, bound = float(plan.proofs[0].value), float(plan.proofs[0].bound)
    return _Reached(plan.workers, plan.lower_bound or 0, value, bound, megabytes)


def _run(
    cases: Iterator[Case], typed: dict[str, Any], only: str, seconds: float | None, seed: int
) -> None:
    compile_kernels()
    settings, gaps = resolve([Layer(typed)], "min"), []
    print(f"{'line':<22} crew bound    value    bound    gap    MB")
    for case in (case for case in cases if re.search(only, case.name)):
        line = case.line.with_settings(**{name: getattr(settings, name) for name in typed})
        limit = seconds or (10 if len(line.tasks) <= 100 else 30)
        with multiprocessing.get_context("fork").Pool(1) as pool:
            own = pool.apply(_planned, (line, limit, seed))
        gaps.append(own.value / own.bound - 1)
        print(
            f"{case.name:<22} {own.workers:4} {own.fewest:5} {own.value:8.2f} {own.bound:8.2f} "
            f"{gaps[-1]:6.1%} {own.megabytes:5.0f}",
            flush=True,
        )
    print(f"{mean(gaps):.1%} above the bounds on average")


def easy() -> None:
    """Whole calls of `kitline.plan`, with the reading, and with the kernels compiled."""
    compile_kernels()
    faults = SHARED / "faults"
    calls: list[tuple[Any, dict[str, Any]]] = [
        (faults / "chain-1000.csv", {"cycle_time": 60}),
        (faults / "fixed-stations.csv", {"workers": 30, "max_parallel": 3, "max_moves": 0}),
        ("shirt", {"workers": 2000, "max_parallel": 100, "time_limit": 1}),
    ]
    for source, settings in calls if faults.exists() else calls[2:]:
        start = time.perf_counter()
        plan = kitline.plan(source, **settings)
        line = plan.to_dict()["lines"][0]
        print(f"{getattr(source, 'name', source)}: {time.perf_counter() - start:.1f} s, ", end="")
        print(f"{plan.workers} workers ({plan.status}), {line.get('objectives')}")
