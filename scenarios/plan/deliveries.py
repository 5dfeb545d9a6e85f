"""What a plan asks of the train: where it stops, and which boxes it brings."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from scenarios.line.efforts import PartEfforts
from scenarios.line.lines import Line
from scenarios.plan.plans import LinePlan


class Box(NamedTuple):
    station: int
    task: str
    efforts: PartEfforts


def boxes(line: Line, plan: LinePlan) -> Iterator[Box]:
    """The direct parts that the train brings, in line order."""
    kitted = plan.kitted if line.boxing else ()
    for number, station in enumerate(plan.stations if line.boxing else (), 1):
        for task in (task for task in station.tasks if task in line.task):
            for part, each in line.efforts[task].parts.items():
                if each.is_box and (task, part) not in kitted:
                    yield Box(number, task, each)


def stops(line: Line, plan: LinePlan) -> list[int]:
    """The stations with a rack or a box."""
    racked = (number for number, station in enumerate(plan.stations, 1) if station.kitted)
    return sorted({*racked, *(box.station for box in boxes(line, plan))})


def places_per_tour(line: Line, plan: LinePlan) -> Fraction:
    """Kits and boxes, on average."""
    per_cycle = sum(box.efforts.from_container.boxes for box in boxes(line, plan))
    return Fraction(per_cycle + plan.racks) * line.settings.delivery_period


def capacity_needed(line: Line, plan: LinePlan) -> int:
    """The least `train_capacity` that the plan keeps."""
    return ceil(places_per_tour(line, plan))


def cargo(line: Line, plan: LinePlan) -> str:
    """What the train carries, as a plural."""
    if not any(boxes(line, plan)):
        return "kits"
    return "kits and boxes" if plan.racks else "boxes"


def box_floor(line: Line, plan: LinePlan) -> Fraction:
    """Of all box places, in m²."""
    return sum((box.efforts.from_container.area for box in boxes(line, plan)), Fraction(0))
