"""Rebalances lines that lie a known number of moves from a plan with the fewest workers."""

import re
import time

from benchmarks.sets import planted
from cp_model.methods.integrated import plan_integrated
from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor


def main(only: str = "", seconds: float | None = None, seed: int = 0) -> None:
    print(f"{'line':<26} planted | workers bound | moves bound | feedings |    s | trade-off")
    for case in (case for case in planted("today") if re.search(only, case.name)):
        start = time.perf_counter()
        plan = plan_integrated(case.line, Budget.start(seconds or 30, seed=seed), Monitor())
        moves, feedings = plan.proofs[:2]
        trade_offs = ", ".join(f"{row.workers}: {row.moves}" for row in plan.trade_offs)
        print(
            f"{case.name:<26} {case.upper:>3} {case.moves:>3} | {plan.workers:>7} "
            f"{plan.lower_bound:>5} | {moves.value!s:>5} {moves.bound!s:>5} | "
            f"{feedings.value!s:>8} | {time.perf_counter() - start:4.1f} | {trade_offs}",
            flush=True,
        )
