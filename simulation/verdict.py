"""One sentence on whether a line holds its cycle, and on what holds it back."""

from collections.abc import Mapping
from fractions import Fraction

import pandas as pd

from scenarios.numbers import show, show_apart
from scenarios.plan.deliveries import cargo, places_per_tour
from scenarios.plan.workloads import OPERATOR
from scenarios.words import listed
from simulation.plant import Plant

_OWN_LOSSES = {"lost_to_breakdown": "breakdowns", "lost_to_kit_errors": "kit errors"}


def disturbed(plant: Plant, means: Mapping[str, float]) -> bool:
    """Whether cycles overran or starved; where nothing halts the line, whether output fell."""
    if plant.drift is None:
        return means["output_share"] < 1
    return bool(means["overrun_share"] or means["starved_share"])


def overloaded(plant: Plant, workers: pd.DataFrame) -> dict[str, float]:
    """Those whose work and rest, as drawn, need more than the cycle on average; worst first."""
    needed = workers[["work_asked", "load_asked"]].max(axis=1)
    # A run that ends within a pass would count some models, or some tasks, too often.
    if plant.mixed or plant.has_occasional_tasks:
        needed = pd.Series(map(float, plant.cycles_needed))
    over = needed[needed > float(plant.line.cycle_time)].sort_values(ascending=False, kind="stable")
    return dict(zip(workers.name[over.index], over))


def train_shortfall(plant: Plant) -> str | None:
    """Why the train cannot keep up, if it cannot."""
    settings, unit = plant.line.settings, plant.line.unit
    load = Fraction(settings.delivery_period * len(plant.served))
    if plant.box_uses:
        load = places_per_tour(plant.line, plant.plan)
    if settings.train_capacity is not None and load > settings.train_capacity:
        needed, room = show_apart(load, Fraction(settings.train_capacity))
        goods = cargo(plant.line, plant.plan)
        return f"a tour must carry {needed} {goods}, and the train takes {room}"
    if plant.tour > (turn := plant.trains * plant.period):
        tour, due = show_apart(Fraction(plant.tour, plant.scale), Fraction(turn, plant.scale))
        who = "one" if plant.trains == 1 else f"each of the {plant.trains} trains"
        return f"a tour takes {tour} {unit}, and {who} is due every {due} {unit}"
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
    if not disturbed(plant, means):
        if over:
            return f"The cycle of {cycle} is not feasible: {overload}."
        busiest = workers.loc[workers.work.idxmax()]
        return (
            f"The line holds its cycle of {cycle}; the bottleneck is {busiest['name']}, "
            f"with {show(busiest.work)} {unit} of work."
        )
    share = means["output_share"]
    output = (
        f"The line reaches {share if share >= 1 else min(share, 0.999):.1%} of its nominal output"
    )
    at_fault = workers[[*_OWN_LOSSES, "lost_to_overrun", "rework"]].sum(axis=1)
    lost = at_fault.sum()
    starving = means["lost_to_starvation"] > lost or not means["overrun_share"]
    if starving and (shortfall := train_shortfall(plant)):
        also = f", and {overload}" if over else ""
        return f"{output}; the bottleneck is the train: {shortfall}{also}."
    too_long = any(w.time > w.workers * plant.line.cycle_time for w in plant.workers)
    if over and (too_long or not plant.varies):
        return f"{output}; the bottleneck: {overload}."
    if starving and plant.train_varies and not plant.times_vary:
        return f"{output}; the bottleneck is the train, whose tours vary."
    if starving and 2 * means.get("short_of_boxes_share", 0) > means["starved_share"]:
        station = workers.name[workers.starved.idxmax()]
        return f"{output}; the bottleneck is {station}, whose boxes run out before the train comes."
    if starving and plant.served:
        return (
            f"{output}; the bottleneck is {_late_operator(plant, workers)}, whose kits come late."
        )
    worst = workers.loc[at_fault.idxmax()]
    return f"{output}; the bottleneck is {worst['name']}, {_trouble(plant, worst)}."


def _trouble(plant: Plant, station: pd.Series) -> str:
    cause = max(_OWN_LOSSES, key=lambda name: station[name])
    if station[cause] > station.lost_to_overrun:
        return f"where {_OWN_LOSSES[cause]} cost {show(station[cause])} {plant.line.unit} per cycle"
    share = f"{station.overrun_share:.1%}" if station.overrun_share >= 0.001 else "under 0.1%"
    if plant.stints and _is_held_up(station):
        wait = f"{show(round(station.colleague_wait, 2))} {plant.line.unit}"
        return f"which waits {wait} per cycle for colleagues, and overruns in {share} of cycles"
    if plant.drift is None:
        return f"where {share} of the workpieces take longer than the cycle allows"
    if plant.mixed and not plant.varies:
        return f"where the sequence takes {share} of the workpieces past the end of the drift"
    return f"which overruns in {share} of cycles"


def _is_held_up(station: pd.Series) -> bool:
    """Whether waits account for most of its delay, or exceed the work that it leaves undone."""
    if station.rework:
        return bool(station.colleague_wait > station.rework)
    return bool(2 * station.delay_from_waits > station.lost_to_overrun)


def _late_operator(plant: Plant, workers: pd.DataFrame) -> str:
    """The train waits for all its kits, so the busiest operator delays every station."""
    operators = workers[[worker.role == OPERATOR for worker in plant.workers]]
    return str(operators.name[operators.work_asked.idxmax()])
