"""Lines with one task at each station, and the design's rule for overload, written out again."""

from fractions import Fraction

import pandas as pd

from scenarios.plan.table_plan import table_plan
from tests.lines import line


def stations(times, workers=None, **columns):
    """`times` has a list per model, or is one list."""
    times = (
        {f"time:{m}": t for m, t in times.items()} if isinstance(times, dict) else {"time": times}
    )
    numbers = range(1, len(next(iter(times.values()))) + 1)
    times = {name: [str(time) for time in own] for name, own in times.items()}
    frame = {"task": [f"t{n}" for n in numbers], "station": numbers, "workers": workers or 1}
    return pd.DataFrame(frame | times | columns)


def with_plan(frame, **settings):
    own = line(frame, **{"cycle_time": 10, "max_parallel": 3} | settings)
    return own, table_plan(own, own.tasks)


def overload(order, times, workers, drift, cycle=10):
    total, ended = 0, {}
    for n, model in enumerate(order):
        for k, w in enumerate(workers):
            arrival = (n + sum(workers[:k])) * cycle
            start = max(arrival, ended.get((n - w, k), 0), ended.get((n, k - 1), 0))
            needed = start + times[model][k]
            ended[n, k] = min(needed, arrival + w * cycle + drift)
            total += needed - ended[n, k]
    return total


def random_times(random, models, workers, decimals=0):
    """Around what each station has in a cycle of 10."""
    scale = 10**decimals
    return {
        model: [
            Fraction(random.randint((10 * w - 5) * scale, (10 * w + 5) * scale), scale)
            for w in workers
        ]
        for model in models
    }


def as_decimals(times):
    return {
        model: [f"{t.numerator // t.denominator}.{int(t % 1 * 10**15):015}" for t in own]
        for model, own in times.items()
    }
