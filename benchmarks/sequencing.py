"""Build sequences for the planted mixed lines."""

import time
from fractions import Fraction

from benchmarks.sets import planted
from cp_model.methods.integrated import plan_integrated
from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor
from cp_model.sequence.annealing import CACHE
from cp_model.sequence.search import best_sequence

_SECONDS = 10


def main() -> None:
    CACHE.for_search(Budget.start(0, repeatable=True))  # waits until it is compiled
    print("line, units: overload (bound), that of the level order, seconds")
    for case in planted("mixed"):
        plan = plan_integrated(case.line, Budget.start(2, repeatable=True), Monitor())
        for passes in (1, 2, 50):
            mix = tuple(
                (model, Fraction(count * passes)) for model, count in case.line.settings.mix
            )
            line, start = case.line.with_settings(mix=mix), time.perf_counter()
            best = best_sequence(line, plan, Budget.start(_SECONDS))
            seconds = time.perf_counter() - start
            level = best_sequence(line, plan, Budget.start(0))
            print(
                f"{case.name}, {len(best.models)}: {float(best.overload):.2f} "
                f"({float(best.lower_bound):.2f}), {float(level.overload):.2f}, {seconds:.1f}"
            )
