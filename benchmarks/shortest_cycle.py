"""The shortest cycle for a crew, against the published bounds for Scholl's graphs."""

import csv
import re
import sys
import time

from benchmarks.planning import compile_kernels
from benchmarks.sets import SETS, SHARED
from cp_model.methods.shortest_cycle import shortest_cycle
from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor


def main(only: str, seconds: float | None, seed: int) -> None:
    table = SHARED / "salbp" / "shortest-cycle.csv"
    if not table.exists():
        sys.exit("This set needs the shared files.")
    graphs = {case.name.rpartition("-")[0].lower(): case.line for case in SETS["scholl"][1]()}
    compile_kernels()
    tried = reached = proven = wrong = 0
    start = time.perf_counter()
    for row in csv.DictReader(table.read_text().splitlines()):
        name, lower, upper = (
            f"{row['graph']}-{row['workers']}",
            int(row["lower"]),
            int(row["upper"]),
        )
        if not re.search(only, name):
            continue
        budget = Budget.start(seconds or 10, seed=seed)
        proof, _ = shortest_cycle([graphs[row["graph"]]], int(row["workers"]), budget, Monitor())
        if proof.value != upper or proof.status != "optimal":
            print(
                f"{name:<16} published {lower}-{upper}, ours {proof.bound}-{proof.value}",
                flush=True,
            )
        tried += 1
        reached += proof.value <= upper
        proven += proof.status == "optimal"
        wrong += proof.value < lower or proof.bound > upper
    print(
        f"{reached} of {tried} at the best published cycle, {proven} proven, "
        f"{wrong} against a published bound, {time.perf_counter() - start:.0f} s"
    )
    sys.exit(wrong > 0)
