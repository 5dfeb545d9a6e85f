"""Tests the paper's three conjectures on generated lines, and writes the result into its page."""

from functools import partial
from random import Random
from statistics import mean

import kitline
from benchmarks.pages import put_table
from cp_model.methods.hierarchical import plan_hierarchical
from cp_model.methods.integrated import search
from cp_model.model.objectives import WORKERS
from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor
from kitline._parallel import run_all
from scenarios.files.loading import load
from simulation.intervals import interval

LINES, TASKS = 200, 20
BASE: dict[str, object] = {"cycle_time": 1, "station_area": 2.16, "supermarket_area": "unlimited"}
# For each conjecture, the setting said to gain less and the one said to gain more.
CONJECTURES = {
    "Less station space: 2.16 m² against 3.12": ("roomy", "base"),
    "Longer cycle: 1.8 min against 1": ("base", "long"),
    "More supermarket space: unlimited against a third of all bins": ("small", "base"),
}


def _gains(seed: int) -> dict[str, tuple[float, bool] | None]:
    """Per setting, the share of workers saved and whether that is proven; None without a plan."""
    strength = Random(seed).uniform(0.3, 0.9)
    table = kitline.generate(tasks=TASKS, order_strength=strength, seed=seed)
    changes: dict[str, dict[str, object]] = {
        "base": {},
        "roomy": {"station_area": 3.12},
        "long": {"cycle_time": 1.8},
        "small": {"supermarket_area": round(table.bin_area.sum() / 3, 2)},
    }
    return {name: _gain(table, BASE | change) for name, change in changes.items()}


def _gain(table: object, settings: dict[str, object]) -> tuple[float, bool] | None:
    line = load(table, settings).lines[0]
    try:
        baseline = plan_hierarchical(line, Budget.start(10, repeatable=True), Monitor()).workers
    except kitline.InfeasibleError:
        return None
    best = search(line, [WORKERS], Budget.start(10, repeatable=True), Monitor())
    return 1 - best.values[0] / baseline, best.is_proven(0)


def main() -> None:
    lines = []
    for _, result in run_all([partial(_gains, seed) for seed in range(LINES)], None):
        if isinstance(result, Exception):
            raise result
        lines.append(result)
    rows = []
    for claim, names in CONJECTURES.items():
        pairs = [
            (less[0], more[0])
            for line in lines
            if (less := line[names[0]]) and (more := line[names[1]])
        ]
        differences = [more - less for less, more in pairs]
        low, high = interval(differences) or (0, 0)
        signs = [(more > less) - (more < less) for less, more in pairs]
        counts = (signs.count(sign) for sign in (1, 0, -1))
        rows.append(
            [
                claim,
                len(pairs),
                " against ".join(f"{mean(side):.1%}" for side in reversed([*zip(*pairs)])),
                f"{100 * mean(differences):+.1f} ({100 * low:+.1f} to {100 * high:+.1f})",
                " / ".join(map(str, counts)),
            ]
        )
    header = [
        "Conjecture",
        "Lines",
        "Workers saved",
        "Difference, points (95%)",
        "More / same / less",
    ]
    put_table("conjectures", header, rows)
    gains = [gain for line in lines for gain in line.values() if gain]
    print(f"{sum(proven for _, proven in gains)} of {len(gains)} integrated plans are proven")
