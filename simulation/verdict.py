"""One sentence on whether a line holds its cycle, and on what holds it back."""

from collections.abc import Mapping
from fractions import Fraction

import pandas as pd

from scenarios.numbers import show
from scenarios.plan.workloads import OPERATOR
from scenarios.words import listed
from simulation.plant import Plant


def overloaded(plant: Plant, workers: pd.DataFrame) -> dict[str, float]:
    """Those whose work and rest, as drawn, need more than the cycle on average; worst first."""
    needed = workers[["work_asked", "load_asked"]].max(axis=1)
    over = needed[needed > float(plant.line.cycle_time)].sort_values(ascending=False, kind="stable")
    return dict(zip(workers.name[over.index], over))


def train_shortfall(plant: Plant) -> str | None:
    """Why the train cannot keep up, if it cannot."""
    settings, unit = plant.line.settings, plant.line.unit
    kits = settings.delivery_period * len(plant.served)
    if settings.train_capacity is not None and kits > settings.train_capacity:
        return f"a tour must carry {kits} kits, and the train takes {settings.train_capacity}"
    period = settings.delivery_period * plant.cycle
    if plant.tour > period:
        tour, due = (show(Fraction(ticks, plant.scale)) for ticks in (plant.tour, period))
        return f"a tour takes {tour} {unit}, and one is due every {due} {unit}"
    return None


def verdict(plant: Plant, means: Mapping[str, float], workers: pd.DataFrame) -> str:
    unit = plant.line.unit
    cycle = f"{show(plant.line.cycle_time)} {unit}"
    over = overloaded(plant, workers)
    if over:
        first, *others = over
        row = workers[workers.name == first].iloc[0]
        what = "work" if row.work_asked >= row.load_asked else "work and rest"
        also = f", as {'are' if others[1:] else 'is'} {listed(others, 5)}" if others else ""
        overload = f"{first} is overloaded, with {show(over[first])} {unit} of {what}{also}"
    if not (means["overrun_share"] or means["starved_share"]):
        if over:
            return f"The cycle of {cycle} is not feasible: {overload}."
        busiest = workers.loc[workers.work.idxmax()]
        return (
            f"The line holds its cycle of {cycle}; the bottleneck is {busiest['name']}, "
            f"with {show(busiest.work)} {unit} of work."
        )
    output = f"The line reaches {means['output_share']:.1%} of its nominal output"
    lost = (workers.lost_to_overrun + workers.rework).sum()
    starving = means["lost_to_starvation"] > lost or not means["overrun_share"]
    if starving and (shortfall := train_shortfall(plant)):
        also = f", and {overload}" if over else ""
        return f"{output}; the bottleneck is the train: {shortfall}{also}."
    if over and (
        not plant.varies or any(worker.time > plant.line.cycle_time for worker in plant.workers)
    ):
        return f"{output}; the bottleneck: {overload}."
    if starving:
        return (
            f"{output}; the bottleneck is {_late_operator(plant, workers)}, whose kits come late."
        )
    worst = workers.loc[(workers.lost_to_overrun + workers.rework).idxmax()]
    return (
        f"{output}; the bottleneck is {worst['name']}, "
        f"which overruns in {worst.overrun_share:.1%} of cycles."
    )


def _late_operator(plant: Plant, workers: pd.DataFrame) -> str:
    """The train waits for all its kits, so the busiest operator delays every station."""
    operators = workers[[worker.role == OPERATOR for worker in plant.workers]]
    return str(operators.name[operators.work_asked.idxmax()])
