"""Why each part comes in a kit or in a container.

The reason is what would happen if that part alone were fed the other way.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import pandas as pd

from reports.formats import against
from reports.results.findings import LineFindings
from reports.results.frames import models_with
from scenarios.line import train
from scenarios.line.efforts import Effort, PartEfforts
from scenarios.line.parts import DIRECT, KIT
from scenarios.numbers import ZERO, show
from scenarios.plan.costs import busy_forklifts, floor_rate
from scenarios.plan.plans import PartKey
from scenarios.plan.workloads import OPERATOR, STATION, Workload, bin_area

_COLUMNS = ["line", "station", "task", "part", "name", "quantity", "models", "feeding", "reason"]


def feeding_frame(lines: Sequence[LineFindings]) -> pd.DataFrame:
    """A row per part, in line order. `models` is blank for a part that all models have."""
    rows = []
    for found in lines:
        reasons, models = _Reasons(found), found.line.shares
        for station in (worker for worker in found.workers if worker.role == STATION):
            in_kit = sum(pick.kitted for job in station.jobs for pick in job.picks)
            for job in station.jobs:
                for part, kitted, _ in job.picks:
                    using = models_with(found.line, job.task, part)
                    rows.append(
                        (
                            *(found.line.name, station.number, job.task.id, part.id),
                            part.name if part.id else job.task.name,
                            float(part.quantity),
                            ", ".join(using) if len(using) < len(models) else "",
                            KIT if kitted else DIRECT,
                            reasons.of(station, (job.task.id, part.id), kitted, in_kit),
                        )
                    )
    return pd.DataFrame(rows, columns=_COLUMNS)


@dataclass(frozen=True)
class _Reasons:
    found: LineFindings

    @cached_property
    def bins(self) -> Fraction:
        return bin_area(self.found.line, self.found.plan)

    @cached_property
    def operators(self) -> list[Workload]:
        return [worker for worker in self.found.workers if worker.role == OPERATOR]

    @cached_property
    def maker_of(self) -> dict[int, Workload]:
        return {job.station: operator for operator in self.operators for job in operator.jobs}

    @cached_property
    def spare_time(self) -> Fraction:
        """Of the least busy operator."""
        return max(self.found.line.cycle_time - operator.time for operator in self.operators)

    @cached_property
    def train_is_full(self) -> bool:
        most = train.most_racks(self.found.line)
        return most is not None and self.found.plan.racks >= most

    @cached_property
    def kitted_today(self) -> set[PartKey]:
        return self.found.before.kitted if self.found.before else set()

    def of(self, station: Workload, key: PartKey, kitted: bool, in_kit: int) -> str:
        each = self.found.line.efforts[key[0]].parts[key[1]]
        part = each.part
        if len(part.feedings) == 1:
            if (part.feedings[0] == KIT) != kitted:
                return "the plan says so, against the rules"
            if part.allowed_feeding:
                return "allowed_feeding leaves no choice"
            return f"the table has no data for a {'container' if kitted else 'kit'}"
        racks = -(in_kit == 1) if kitted else int(not in_kit)  # gained by the change
        obstacles = [self._at_station(station, each, kitted, racks)]
        obstacles += [] if kitted else [self._in_supermarket(station, each, racks)]
        if obstacle := next((text for texts in obstacles for text in texts), None):
            return obstacle
        if self.found.before and (key in self.kitted_today) == kitted:
            return "it is so today, and need not change"
        return self._preference(each, kitted, racks)

    def _at_station(
        self, station: Workload, each: PartEfforts, kitted: bool, racks: int
    ) -> Iterator[str]:
        line = self.found.line
        now, other = each.at_station(kitted), each.at_station(not kitted)
        way = "a container" if kitted else "a rack" if racks else "a kit"
        limit = line.area_of(station.number)
        area = station.area - now.area + other.area + racks * line.rack_area
        if limit is not None and area > max(limit, station.area):
            yield f"no floor for {way}: {against(area, limit)} m²"
        picked = "from a container" if kitted else "from a kit"
        cycle, time = station.workers * line.cycle_time, station.time - now.time + other.time
        if time > max(cycle, station.time):
            yield f"no time to pick it {picked}: {against(time, cycle)} {line.unit}"
        if line.load(time, station.energy - now.energy + other.energy) > max(cycle, station.load):
            yield f"picking it {picked} would leave too little rest"
        if line.settings.drift is not None:
            most = cycle + line.settings.drift
            for model, work, less, more in zip(line.shares, station.times, now.times, other.times):
                if more > less and work - less + more > most:
                    yield f"no time to pick it {picked} for model {model}"

    def _in_supermarket(self, station: Workload, each: PartEfforts, racks: int) -> Iterator[str]:
        limit = self.found.line.settings.supermarket_area
        if racks and self.train_is_full:
            yield "the train can serve no further rack"
        if limit is not None and self.bins + each.into_kit.area > limit:
            yield "no floor for its bin in the supermarket"
        maker = self.maker_of.get(station.number)
        if not self.operators:
            yield "a kit would take a supermarket operator"
        elif maker and not self._can_add(maker, each.into_kit):
            yield f"{maker.name}, who makes this kit, has no time left"
        elif not maker and (
            each.into_kit.time > self.spare_time
            or not any(self._can_add(operator, each.into_kit) for operator in self.operators)
        ):
            yield "no operator has time left for it"

    def _can_add(self, operator: Workload, pick: Effort) -> bool:
        line, time = self.found.line, operator.time + pick.time
        return max(time, line.load(time, operator.energy + pick.energy)) <= line.cycle_time

    def _preference(self, each: PartEfforts, kitted: bool, racks: int) -> str:
        """Both ways keep the rules, so the objective decides."""
        line, own = self.found.line, "the kit" if kitted else "the container"
        sign = 1 if kitted else -1
        if line.settings.objective == "cost":
            floor = sign * (each.from_container.area - each.into_kit.area) + racks * line.rack_area
            count = self.found.plan.racks
            tours = train.busy_trains(line, count + racks) - train.busy_trains(line, count)
            transport = sign * busy_forklifts(line, each) + tours
            saved = floor * floor_rate(line) + transport * (line.settings.train_cost or ZERO)
            if saved > 0:
                return f"{own} saves {show(saved, 2)} an hour in floor and transport"
        if line.has_energy:
            loads = [
                line.load(effort.time, effort.energy)
                for effort in (each.from_container, each.from_kit, each.into_kit)
            ]
            if (saved := sign * (loads[0] - loads[1] - loads[2])) > 0:
                return f"{own} saves {show(saved, 3)} {line.unit} of ergonomic load"
        return "either way keeps the rules"
