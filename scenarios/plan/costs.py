"""What an hour of a plan costs."""

from fractions import Fraction
from typing import NamedTuple

from scenarios.line.efforts import PartEfforts
from scenarios.line.lines import Line
from scenarios.line.train import busy_trains
from scenarios.numbers import ZERO
from scenarios.plan.deliveries import stops
from scenarios.plan.plans import LinePlan


class Costs(NamedTuple):
    """Per hour. `transport` is the trains and the forklift."""

    line_workers: Fraction
    supermarket: Fraction
    transport: Fraction
    floor: Fraction


def hourly_costs(line: Line, plan: LinePlan) -> Costs:
    """A cost that is not set counts as 0."""
    settings, kitted = line.settings, plan.kitted
    floor, forklift = plan.racks * line.rack_area, ZERO
    for task in plan.station_of.keys() & line.task.keys():
        for part, each in line.efforts[task].parts.items():
            if (task, part) in kitted:
                floor += each.into_kit.area
            else:
                floor += each.from_container.area
                forklift += busy_forklifts(line, each)
    wage, trains = settings.worker_cost or ZERO, busy_trains(line, len(stops(line, plan)))
    return Costs(
        line_workers=wage * plan.line_workers,
        supermarket=wage * len(plan.supermarket),
        transport=(settings.train_cost or ZERO) * (trains + forklift),
        floor=floor_rate(line) * floor,
    )


def floor_rate(line: Line) -> Fraction:
    """Per m² and hour."""
    return (line.settings.floor_cost or ZERO) / line.settings.hours_per_year


def busy_forklifts(line: Line, each: PartEfforts) -> Fraction:
    """The share of a forklift's time that goes into refilling one part's container."""
    quantity = each.part.largest("container_quantity")
    if each.is_box or not (quantity and line.settings.refill_time):
        return ZERO
    return each.pieces / quantity * line.settings.refill_time / line.cycle_time
