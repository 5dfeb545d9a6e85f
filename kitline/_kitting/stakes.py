"""Which estimates bear on the verdict, and which parts are worth a stopwatch."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf

from cp_model.explain.misfits import cycle_needed
from kitline._kitting.policies import fed
from reports.results.kitting import Stake
from scenarios.files.scenario import Scenario
from scenarios.line.columns import TIME_COLUMNS
from scenarios.line.lines import Line
from scenarios.line.parts import DIRECT

_TRIED, _SHOWN = 10, 5


def has_effect(line: Line, column: str, by_cost: bool) -> bool:
    """Whether a rule or the cost that decides depends on the column."""
    settings = line.settings
    pays_for_floor = by_cost and bool(settings.floor_cost)
    pays_for_refills = by_cost and bool(settings.refill_time and settings.train_cost)
    return {
        "container_area": pays_for_floor or bool(settings.station_area),
        "bin_area": pays_for_floor or settings.supermarket_area is not None,
        "container_quantity": pays_for_refills or settings.boxes_by_train,
    }.get(column, True)


def candidates(scenario: Scenario) -> list[Stake]:
    """The parts that force a kit, and then those with the most estimated time in a workpiece."""
    stakes = [stake for line in scenario.lines for stake in _stakes(line)]
    return sorted(stakes, key=lambda stake: (not stake.forces_kit, -stake.time))[:_TRIED]


def to_time_first(stakes: Sequence[Stake]) -> list[Stake]:
    """The parts to show: those that force a kit, then those whose estimate has least leeway."""

    def rank(stake: Stake) -> tuple[bool, tuple[float, float]]:
        return not stake.forces_kit, stake.swing.leeway if stake.swing else (inf, inf)

    return sorted(stakes, key=rank)[:_SHOWN]


def _stakes(line: Line) -> Iterator[Stake]:
    plain = replace(line, tasks=fed(line, line.tasks, DIRECT))
    for task in line.tasks:
        own = []
        for each in line.efforts[task.id].parts.values():
            columns = [c for c in each.part.estimated_picks if c in TIME_COLUMNS]
            if time := each.pieces * sum(getattr(each.part, column) or 0 for column in columns):
                own.append(Stake(line.name, task, each.part, float(time), False))
        own.sort(key=lambda stake: -stake.time)
        if own and cycle_needed(plain, [task]) > line.cycle_time * line.most_workers(task):
            own[0] = replace(own[0], forces_kit="container_pick_time" in own[0].part.estimated)
        yield from own
