"""A line of 1,000 tasks and 3,000 parts, half of which the train brings in boxes."""

import resource
import time
from random import Random
from typing import Any

import pandas as pd

import kitline
from benchmarks.planning import compile_kernels

_TASKS, _PARTS_OF_A_TASK = 1000, 3
_SETTINGS: dict[str, Any] = {
    "time_unit": "s",
    "cycle_time": 120,
    "station_area": 5,
    "boxes_by_train": True,
    "delivery_period": 8,
    "travel_time": 240,
    "stop_time": 10,
    "trains": "auto",
}


def _tables(seed: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """With its pallets, an average station would need more floor than it has. So kits matter."""
    random, tasks = Random(seed), []
    parts: list[dict[str, object]] = []
    for task in range(_TASKS):
        earlier = {task - 1 - int(random.expovariate(1 / 30)) for _ in range(2)}
        after = " ".join(f"t{other}" for other in sorted(earlier) if other >= 0)
        tasks.append({"task": f"t{task}", "time": random.randint(2, 20), "predecessors": after})
        for _ in range(_PARTS_OF_A_TASK):
            packaging = "box" if len(parts) % 2 else "pallet"
            pieces = random.choice([5, 10, 20, 50, 200])
            part = {"part": f"p{len(parts)}", "packaging": packaging, "container_quantity": pieces}
            parts.append({"task": f"t{task}", **part})
    return pd.DataFrame(tasks), pd.DataFrame(parts)


def main(only: str, seconds: float | None, seed: int) -> None:
    """Whole calls, with the kernels compiled."""
    compile_kernels()
    tasks, parts = _tables(seed)
    start = time.perf_counter()
    options = {"estimate_picks": True, "trials": False, "time_limit": seconds or 55, "seed": seed}
    plan = kitline.plan(tasks, parts=parts, **_SETTINGS, **options)
    planned, document = time.perf_counter(), plan.to_dict()["lines"][0]
    played = kitline.simulate(tasks, parts=parts, plan=plan, **_SETTINGS, estimate_picks=True)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    bound = document["lower_bound"]
    print(f"{plan.workers} workers, bound {bound}, {plan.workers / bound - 1:.1%} above it")
    print(f"planned in {planned - start:.0f} s, simulated in {time.perf_counter() - planned:.0f} s")
    share = played.to_dict()["lines"][0]["output_share"]
    print(f"{share:.1%} of the nominal output, {megabytes:.0f} MB")
