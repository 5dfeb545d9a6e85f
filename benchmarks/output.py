"""Planning for output: the objective against the others, and a service level for a large line."""

import json
import re
import tempfile
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace
from typing import cast

import kitline
from benchmarks.commands import KITLINE, timed
from benchmarks.sets import planted, shared
from cp_model.problem.budget import Budget
from kitline._steps import planned_in_order, simulate_lines
from scenarios.files.scenario import Scenario

_OBJECTIVES = ("total-load", "smooth", "output")


def main(only: str = "", seconds: float | None = None, seed: int = 0) -> None:
    """Each objective's workers and simulated output at a spread of 10%, on the same numbers."""
    print(f"{'line':<22}", *(f"{name:>20}" for name in _OBJECTIVES))
    for case in (*shared("lines", "n100-", (100,)), *planted("mixed")):
        if not re.search(only, case.name):
            continue
        cells = []
        for objective in _OBJECTIVES:
            line = case.line.with_settings(objective=objective, cv=Fraction(1, 10), seed=seed)
            budget = Budget.start(seconds or 10, seed=seed, repeatable=True)
            scenario = cast(Scenario, SimpleNamespace(lines=(line,), pools=[""]))
            (found,) = simulate_lines(planned_in_order(scenario, None, budget).lines)
            assert found.outcome
            low, high = found.outcome.interval("output_share") or (0, 0)
            share = f"{found.means['output_share']:.2%} ±{50 * (high - low):.2f}"
            cells.append(f"{found.plan.workers:>6} {share:>13}")
        print(f"{case.name:<22}", *cells, flush=True)


def service_level() -> None:
    """A whole command on 1,000 generated tasks with kits, in the default time."""
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "line.csv")
        kitline.generate(tasks=1000, seed=1000).to_csv(table, index=False)
        flags = ["--demand", 400, "--station-area", 3.12, "--cv", 0.1, "--service-level", "95%"]
        report = ["--report", Path(folder, "report.html")]
        seconds, megabytes, printed = timed(KITLINE, "run", table, *flags, *report, "--json")
    result = json.loads(printed)
    print(f"{seconds:.0f} s, {megabytes:.0f} MB, at least {result['lower_bound']} workers")
    for option in result["options"]:
        print(option)
