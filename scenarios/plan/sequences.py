"""The order in which a mixed line builds its models, judged exactly.

A station is as many cycles long as it has workers. Work on a unit starts when it has arrived, its
worker is free and the station before has ended it. It is cut off `drift` after the station's end,
and what is cut off is overload. With sides, the stations of a position have the same unit. They
wait for all stations of the position before, and for each other's tasks.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple

from scenarios.line.lines import Line
from scenarios.numbers import ZERO, common_scale
from scenarios.plan.plans import LinePlan, Proof
from scenarios.plan.stints import Stint, rows_before, stints
from scenarios.plan.workloads import STATION, Workload, workloads


@dataclass(frozen=True)
class BuildSequence:
    """A line's units in order. Overload is a time, for one pass that starts with nobody late."""

    name: str
    models: tuple[str, ...]
    overload: Fraction
    unevenness: Fraction
    repeated_overload: Fraction  # of the second pass, which inherits the first one's lateness
    proofs: tuple[Proof, ...] = ()  # of overload and unevenness
    given: bool = False  # the plant's own order
    for_output: bool = False  # chosen for what it makes when repeated, over the best single pass
    note: str = ""  # where the units do not have the shares of the mix

    @property
    def lower_bound(self) -> Fraction:
        """No order of these units has less overload."""
        return self.proofs[0].bound if self.proofs else ZERO

    @property
    def status(self) -> str:
        return "optimal" if self.overload == self.lower_bound else "feasible"

    def to_dict(self) -> dict[str, Any]:
        objectives = [
            {"name": p.objective, "value": float(p.value), "bound": float(p.bound)}
            | {"status": p.status}
            for p in self.proofs
        ]
        return {
            "name": self.name,
            "sequence": list(self.models),
            "overload": float(self.overload),
            "status": self.status,
            "lower_bound": float(self.lower_bound),
            "unevenness": float(self.unevenness),
            "repeated_overload": float(self.repeated_overload),
            "objectives": objectives,
            "given": self.given,
            **({"note": self.note} if self.note else {}),
        }


class Section(NamedTuple):
    """A staffed station's stretch of the conveyor."""

    number: int
    entry: int  # cycles from the start of the line
    workers: int
    work: dict[str, int]  # per model


@dataclass(frozen=True)
class Conveyor:
    """What a plan means for a sequence, with all times in whole ticks."""

    sections: tuple[Section, ...]
    cycle: int
    drift: int | None  # None is unlimited
    scale: int  # ticks per time unit
    stints: tuple[tuple[Stint, dict[str, int]], ...] = ()  # with sides; each with its work

    @classmethod
    def of(cls, line: Line, plan: LinePlan) -> "Conveyor":
        stations = [w for w in workloads(line, plan) if w.role == STATION and w.jobs]
        drift, entries = line.settings.drift, entry_cycles(plan)
        times = [time for station in stations for time in station.times]
        parts = [(own, _times(stations[own.row], own)) for own in stints(line, plan, stations)]
        times += [time for _, own in parts for time in own]
        scale = common_scale([*times, line.cycle_time, drift or ZERO])

        def in_ticks(times: Sequence[Fraction]) -> dict[str, int]:
            return {model: int(time * scale) for model, time in zip(line.shares, times)}

        sections = tuple(
            Section(
                station.number,
                entries[station.number - 1],
                station.workers,
                in_ticks(station.times),
            )
            for station in stations
        )
        limit = None if drift is None else int(drift * scale)
        timed = tuple((stint, in_ticks(own)) for stint, own in parts)
        return cls(sections, int(line.cycle_time * scale), limit, scale, timed)

    def visits(self, models: Sequence[str]) -> Iterator[tuple[int, Section, int, int, int]]:
        """Unit by unit and station by station: unit, section, start, end and overload."""
        if self.stints:
            yield from self._visits_with_waits(models)
            return
        free = [[0] * section.workers for section in self.sections]
        for unit, model in enumerate(models):
            end = 0
            for section, workers in zip(self.sections, free):
                arrival, worker = (unit + section.entry) * self.cycle, unit % section.workers
                start = max(arrival, workers[worker], end)
                end = needed = start + section.work[model]
                if self.drift is not None:
                    end = min(needed, arrival + section.workers * self.cycle + self.drift)
                workers[worker] = end
                yield unit, section, start, end, needed - end

    def _visits_with_waits(
        self, models: Sequence[str]
    ) -> Iterator[tuple[int, Section, int, int, int]]:
        before = rows_before([section.entry for section in self.sections])
        free = [0] * len(self.sections)
        for unit, model in enumerate(models):
            starts, cuts = free.copy(), [0] * len(free)
            ends: list[int] = []
            for (row, jobs, awaited), work in self.stints:
                arrival = (unit + self.sections[row].entry) * self.cycle
                if not jobs.start:
                    starts[row] = max(arrival, free[row], *(free[other] for other in before[row]))
                end = needed = work[model] + max(
                    [starts[row], free[row], *(ends[n] for n in awaited)]
                )
                if self.drift is not None:
                    end = min(needed, arrival + self.cycle + self.drift)
                free[row], cuts[row] = end, cuts[row] + needed - end
                ends.append(end)
            yield from ((unit, *own) for own in zip(self.sections, starts, free, cuts))

    def overload(self, models: Sequence[str]) -> int:
        return sum(visit[-1] for visit in self.visits(models))

    def judged(self, name: str, models: Sequence[str]) -> BuildSequence:
        """The figures of this order, with no claim about other orders."""
        passes = [0, 0]
        for visit in self.visits([*models, *models]):
            passes[visit[0] >= len(models)] += visit[-1]
        first, second = (Fraction(ticks, self.scale) for ticks in passes)
        return BuildSequence(name, tuple(models), first, unevenness(models), second)


def _times(station: Workload, stint: Stint) -> list[Fraction]:
    """Per model."""
    return [sum(own, ZERO) for own in zip(*(job.effort.times for job in station.jobs[stint.jobs]))]


def entry_cycles(plan: LinePlan) -> list[int]:
    """For each station, the cycles that a workpiece takes to reach it; last, to leave the line.

    A station without tasks is a place on the line all the same, one cycle long. The stations of a
    position share one such place.
    """
    if sides := plan.sides:
        numbers = range(1, len(plan.stations) + 1)
        return [*(sides.position_of(number) - 1 for number in numbers), len(plan.positions)]
    return [0, *accumulate(s.workers if s.tasks else 1 for s in plan.stations)]


def unevenness(models: Sequence[str]) -> Fraction:
    """The squared gaps between each model's count so far and its even share, summed over all
    positions. This is Miltenburg's measure of a level schedule.

    >>> unevenness("ABAB"), unevenness("AABB")
    (Fraction(1, 1), Fraction(3, 1))
    """
    counts, units = Counter(models), len(models)
    gaps, total = dict.fromkeys(counts, 0), 0  # times `units`, which keeps them whole
    for built in models:
        gaps[built] += units
        for model, count in counts.items():
            gaps[model] -= count
            total += gaps[model] ** 2
    return Fraction(total, units**2)
