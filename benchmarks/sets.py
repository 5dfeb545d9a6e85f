"""The lines of each planning benchmark. Without the shared files, generated ones stand in."""

import csv
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random
from typing import Any

import kitline
from cp_model.methods.integrated import plan_integrated
from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor
from scenarios.files.loading import load
from scenarios.line.lines import Line

SHARED = Path(__file__).parents[2] / "shared" / "data"
PUMP_CASES: list[dict[str, Any]] = [
    {"cycle_time": cycle, "station_area": station, "supermarket_area": supermarket}
    for cycle, station, supermarket in (
        (0.75, 3.12, 17),
        (0.75, 2.16, 17),
        (1.8, 3.12, 17),
        (0.75, 2.16, 5),
    )
]


@dataclass(frozen=True)
class Case:
    """`lower` and `upper` enclose the optimum; `rival` is the BBR solver's result."""

    name: str
    line: Line
    lower: int | None = None
    upper: int | None = None
    rival: int | None = None
    moves: int = 0  # that are known to suffice


def pump() -> Iterator[Case]:
    optima = iter([11, 7, 11, 7, 5, 3, 12, 7])
    for number, settings in enumerate(PUMP_CASES, 1):
        for line, optimum in zip(load("pump", settings).lines, optima):
            yield Case(f"case {number} {line.name}", line, optimum, optimum)


def generated(
    sizes: tuple[int, ...], classic: bool = False, seeds: range = range(8)
) -> Iterator[Case]:
    for size in sizes:
        for seed in seeds:
            preset, tight = ("paper", "heavy")[seed % 2], seed % 8 >= 4
            table = kitline.generate(
                tasks=size, order_strength=0.3 + seed % 4 / 10, preset=preset, seed=seed
            )
            settings = {
                "cycle_time": 1,
                "station_area": 2.16 if tight else 3.12,
                "supermarket_area": round(table.bin_area.sum() * (0.45 if tight else 1), 2),
            }
            if classic:
                table, settings = table[["task", "predecessors", "time"]], {"cycle_time": 0.8}
            yield Case(f"generated-{size}-{seed}", load(table, settings).lines[0])


def fresh() -> Iterator[Case]:
    """Kitting lines that the search was never tuned on. Tuning uses the seeds below 1,000."""
    for size in (300, 1000):
        yield from generated((size,), seeds=range(1000, 1016))


def shared(folder: str, pattern: str, sizes: tuple[int, ...]) -> Iterator[Case]:
    reference = SHARED / folder / "reference.csv"
    if not reference.exists():
        yield from generated(sizes, classic=folder == "salbp")
        return
    for row in csv.DictReader(reference.read_text().splitlines()):
        if re.match(pattern, row["file"]):
            settings = {k: row.get(k) for k in ("cycle_time", "station_area", "supermarket_area")}
            line = load(SHARED / folder / row["file"], settings).lines[0]
            rival = int(row["bbr_stations"]) if row.get("bbr_stations") else None
            yield Case(line.name, line, int(row["lower"]), int(row["upper"]), rival)


def planted(kind: str) -> Iterator[Case]:
    """Lines that were built around a known plan."""
    folder = SHARED / "planted"
    if not folder.exists():
        raise SystemExit("This set needs the shared files.")
    for row in csv.DictReader((folder / "reference.csv").read_text().splitlines()):
        if row["file"].startswith(kind):
            flags = (flag.strip().partition(" ") for flag in row["flags"].split("--")[1:])
            settings: dict[str, Any] = {k.replace("-", "_"): v or True for k, _, v in flags}
            settings |= {"parts": folder / settings["parts"]} if "parts" in settings else {}
            line = load(folder / row["file"], settings).lines[0]
            yield Case(line.name, line, upper=int(row["workers"]), moves=int(row["moves"] or 0))


def with_small_train() -> Iterator[Case]:
    """The train serves 80% of the racks of a plan that was made without it."""
    for case in shared("lines", "n(300|1000)-.*roomy", (300, 1000)):
        budget = Budget.start(2, seed=99, repeatable=True)
        racks = plan_integrated(case.line, budget, Monitor()).racks * 4 // 5
        capacity = racks * case.line.settings.delivery_period
        yield Case(case.name, case.line.with_settings(train_capacity=capacity), case.lower)


def ruled() -> Iterator[Case]:
    """A tenth of the tasks get a rule, each taken from one known plan so that some plan exists."""
    for case in generated((300,)):
        known = plan_integrated(case.line, Budget.start(0.3, seed=99, repeatable=True), Monitor())
        station_of, kitted, random = known.station_of, known.kitted, Random(0)
        tasks = dict(case.line.task)
        for turn, task in enumerate(random.sample(case.line.tasks, 24)):
            station = station_of[task.id]
            if turn % 4 == 0:
                around = range(max(1, station - random.randrange(3)), station + 1)
                tasks[task.id] = replace(tasks[task.id], allowed_stations=frozenset(around))
            elif turn % 4 == 1:
                for mate in {task.id, random.choice(known.stations[station - 1].tasks)}:
                    tasks[mate] = replace(tasks[mate], together=f"group {station}")
            elif turn % 4 == 2:
                tasks[task.id] = replace(tasks[task.id], zone=("left", "right")[station % 2])
            else:
                feeding = "kit" if (task.id, "") in kitted else "direct"
                tasks[task.id] = replace(tasks[task.id], allowed_feeding=feeding)
        yield Case(case.name, replace(case.line, tasks=tuple(tasks.values())), upper=known.workers)


# Each set's time limit in seconds, and its lines.
SETS: dict[str, tuple[float, Callable[[], Iterator[Case]]]] = {
    "pump": (60, pump),
    "kitting-30": (10, lambda: shared("lines", "n30-", (30,))),
    "kitting-100": (10, lambda: shared("lines", "n100-", (100,))),
    "kitting-large": (30, lambda: shared("lines", "n300-|n1000-", (300, 1000))),
    "scholl": (10, lambda: shared("salbp", "scholl/", (30, 70))),
    "otto-100": (10, lambda: shared("salbp", "otto/n100-", (100,))),
    "otto-1000": (30, lambda: shared("salbp", "otto/n1000-", (1000,))),
    "generated": (10, lambda: generated((100, 300))),
    "fresh": (30, fresh),
    "rules": (30, ruled),
    "train": (30, with_small_train),
    "sewing": (30, lambda: planted("sewing")),
    "mixed": (30, lambda: planted("mixed")),
}
