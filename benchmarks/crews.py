"""A named crew: the shortest cycle on the published lines, and a large sewing line."""

import csv
import re
import resource
import sys
import time
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from random import Random
from statistics import mean

from benchmarks.planning import compile_kernels
from benchmarks.sets import SHARED, planted
from cp_model.methods.integrated import plan_integrated
from cp_model.methods.shortest_cycle import shortest_cycle
from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor
from scenarios.line.crew import Person
from scenarios.line.lines import Line
from scenarios.line.settings import Settings
from scenarios.line.tasks import Task
from scenarios.plan.checker import check


def published(file: Path) -> Line:
    """The number of tasks, a row per task with each worker's time, and the precedence pairs."""
    rows = [row.split() for row in file.read_text().splitlines() if row.strip()]
    size = int(rows[0][0])
    names, tasks = [f"w{number}" for number in range(len(rows[1]))], []
    for number, row in enumerate(rows[1 : size + 1], 1):
        times = [None if cell == "Inf" else Fraction(cell) for cell in row]
        earlier = tuple(first for first, second in rows[size + 1 :] if int(second) == number)
        standard = min(each for each in times if each is not None)
        tasks.append(Task(str(number), standard, "", earlier, own_times=tuple(zip(names, times))))
    return Line(file.stem, tuple(tasks), Settings(), tuple(map(Person, names)))


def main(only: str, seconds: float | None, seed: int) -> None:
    if not (reference := SHARED / "crews" / "reference.csv").exists():
        sys.exit("This set needs the shared files.")
    compile_kernels()
    gaps: dict[str, list[tuple[float, float]]] = {}
    print("line             best known  ipbs | ours bound     s")
    for row in csv.DictReader(reference.read_text().splitlines()):
        if not re.search(only, row["file"]):
            continue
        line, start = published(reference.with_name(row["file"])), time.perf_counter()
        size = "small" if len(line.tasks) < 50 else "large"
        budget = Budget.start(seconds or (10 if size == "small" else 30), seed=seed)
        proof, (plan,) = shortest_cycle([line], len(line.crew), budget, Monitor())
        lower, upper, ipbs = (float(row[name]) for name in ("lower", "upper", "ipbs"))
        faults = check(line.with_settings(cycle_time=proof.value), plan)
        if faults or proof.value < lower or proof.bound > upper:
            sys.exit(f"{line.name}: the plan or its bound is wrong.")
        gaps.setdefault(size, []).append((float(proof.value) / upper - 1, ipbs / upper - 1))
        print(
            f"{line.name:<16} {upper:10.0f} {ipbs:5.1f} | {proof.value!s:>4} {proof.bound!s:>5} "
            f"{time.perf_counter() - start:5.1f}",
            flush=True,
        )
    for size, own in gaps.items():
        ours, theirs = map(mean, zip(*own))
        reached = sum(gap <= 0 for gap, _ in own)
        print(
            f"{size}: {reached} of {len(own)} at the best known, "
            f"{ours:.2%} above it on average; ipbs {theirs:.2%}"
        )


def large(only: str, seconds: float | None, seed: int) -> None:
    """300 tasks and 250 people, who each know about half of the machines, at 70 to 130%."""
    line, random = next(planted("sewing-300")).line, Random(0)
    machines = sorted({task.machine for task in line.tasks if task.machine})

    def person(number: int) -> Person:
        known = [machine for machine in machines if random.random() < 0.5]
        levels = (Fraction(random.randrange(70, 131, 5), 100) for _ in known)
        return Person(f"p{number}", tuple(zip(known, levels)))

    compile_kernels()
    line, start = replace(line, crew=tuple(map(person, range(250)))), time.perf_counter()
    plan = plan_integrated(line, Budget.start(seconds or 55, seed=seed), Monitor())
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(
        f"{plan.workers} workers, bound {plan.lower_bound}, "
        f"{time.perf_counter() - start:.0f} s, {megabytes:.0f} MB"
    )
