"""Several workers at one workpiece: the published two-sided lines, and large ones on four sides."""

import csv
import re
import resource
import sys
import time
from dataclasses import replace
from random import Random

from benchmarks.sets import SHARED, generated
from cp_model.methods.integrated import plan_integrated
from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor
from cp_model.sides.annealing import cooling
from cp_model.sides.beam import run
from scenarios.files.loading import load
from scenarios.line.lines import Line
from scenarios.plan.plans import LinePlan

SIDES = ("left", "right", "front", "rear")


def compile_kernels() -> None:
    for cache in (run.CACHE, cooling.CACHE):
        cache.for_search(Budget.start(0, repeatable=True))


def _planned(line: Line, seconds: float, seed: int) -> tuple[LinePlan, str]:
    """The plan has passed the checker."""
    start = time.perf_counter()
    plan = plan_integrated(line, Budget.start(seconds, seed=seed), Monitor())
    positions = next(proof for proof in plan.proofs if proof.objective == "positions")
    return plan, (
        f"{plan.workers:7} {plan.lower_bound:5} {positions.value!s:>9} {positions.bound!s:>5} "
        f"{time.perf_counter() - start:5.1f}"
    )


def main(only: str, seconds: float | None, seed: int) -> None:
    if not (reference := SHARED / "two-sided" / "reference.csv").exists():
        sys.exit("This set needs the shared files.")
    compile_kernels()
    results = []
    print("line      reference positions | workers bound positions bound     s")
    for row in csv.DictReader(reference.read_text().splitlines()):
        if re.search(only, row["file"]):
            (line,) = load(reference.with_name(row["file"]), {"sides": "left,right"}).lines
            plan, text = _planned(line, seconds or (10 if len(line.tasks) <= 100 else 30), seed)
            theirs = int(row["workers"]), int(row["positions"])
            results.append((plan, theirs))
            print(f"{line.name:<9} {theirs[0]:9} {theirs[1]:9} | {text}", flush=True)
    worse = sum((plan.workers, plan.staffed_positions) > theirs for plan, theirs in results)
    print(
        f"{sum(plan.workers for plan, _ in results)} workers against the reference's "
        f"{sum(theirs[0] for _, theirs in results)}; worse on {worse} lines; "
        f"{sum(plan.status == 'optimal' for plan, _ in results)} of {len(results)} proven"
    )


def with_four_sides(line: Line) -> Line:
    """Half of the tasks get one side, a quarter get two, and the rest may be done anywhere."""
    random = Random(0)
    counts = (random.choice([1, 1, 2, 0]) for _ in line.tasks)
    tasks = (replace(t, sides=tuple(random.sample(SIDES, n))) for t, n in zip(line.tasks, counts))
    return replace(line, tasks=tuple(tasks)).with_settings(sides=SIDES)


def large(only: str, seconds: float | None, seed: int) -> None:
    compile_kernels()
    print("line                      workers bound positions bound     s   gap    MB")
    for case in generated((1000,)):
        if re.search(only, case.name):
            plan, text = _planned(with_four_sides(case.line), seconds or 55, seed)
            gap = plan.workers / (plan.lower_bound or 1) - 1
            megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
            print(f"{case.name:<25} {text} {gap:5.1%} {megabytes:5.0f}", flush=True)
