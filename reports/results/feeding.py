"""Why each part comes in a kit or in a container.

The reason is what would happen if that part alone changed its feeding.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import pandas as pd

from reports.formats import against
from reports.results.findings import LineFindings, plans_by_line
from reports.results.frames import models_with
from reports.results.station_names import with_station_names
from scenarios.line import train
from scenarios.line.efforts import Effort, PartEfforts
from scenarios.line.limits import LINE, OPERATOR, STATION
from scenarios.line.parts import DIRECT, KIT
from scenarios.numbers import ZERO, show
from scenarios.plan.costs import busy_forklifts, floor_rate
from scenarios.plan.plans import PartKey
from scenarios.plan.workloads import Usage, Workload, usages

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
    return with_station_names(pd.DataFrame(rows, columns=_COLUMNS), plans_by_line(lines))


@dataclass(frozen=True)
class _Reasons:
    found: LineFindings

    @cached_property
    def usages(self) -> dict[str, list[Usage]]:
        """Those with a limit, by the worker's name, and under "" those of the line.

        Limits that no further worker would lift come first, since they are the firmer reason.
        """
        found, by_worker = self.found, defaultdict(list)
        for usage in sorted(
            usages(found.line, found.plan, found.workers),
            key=lambda usage: (usage.limit.per_worker > 0, bool(usage.limit.terms)),
        ):
            if usage.room is not None:
                by_worker[usage.worker.name if usage.worker else ""].append(usage)
        return by_worker

    @cached_property
    def operators(self) -> list[Workload]:
        return [worker for worker in self.found.workers if worker.role == OPERATOR]

    @cached_property
    def maker_of(self) -> dict[int, Workload]:
        return {job.station: operator for operator in self.operators for job in operator.jobs}

    @cached_property
    def least_used(self) -> list[Usage]:
        """Of each limit, by any operator. What does not fit here fits nobody."""
        by_limit = zip(*(self.usages[operator.name] for operator in self.operators))
        return [min(own, key=lambda usage: usage.used) for own in by_limit]

    @cached_property
    def kitted_today(self) -> set[PartKey]:
        return self.found.before.kitted if self.found.before else set()

    def of(self, station: Workload, key: PartKey, kitted: bool, in_kit: int) -> str:
        each = self.found.line.efforts[key[0]].parts[key[1]]
        part = each.part
        if len(part.feedings) == 1:
            if (part.feedings[0] == KIT) != kitted:
                return "the plan says so, against the rules"
            if part.too_heavy and part.has_kit_data:
                return "it is heavier than max_kit_weight"
            if part.allowed_feeding:
                return "allowed_feeding leaves no choice"
            return f"the table has no data for a {'container' if kitted else 'kit'}"
        racks = 0  # gained by the change
        if kitted and in_kit == 1:
            racks = -1
        elif not in_kit:
            racks = 1
        stops = self._stops_gained(station, each, kitted)
        if obstacle := next(self._obstacles(station, each, kitted, racks, stops), None):
            return obstacle
        if obstacle := next(self._late_through_waits(key[0], each, kitted), None):
            return obstacle
        if self.found.before and (key in self.kitted_today) == kitted:
            return "it is so today, and need not change"
        return self._preference(each, kitted, racks, stops)

    def _stops_gained(self, station: Workload, each: PartEfforts, kitted: bool) -> int:
        """The train stops for a rack or a box."""
        if not kitted:
            return 0 if station.has_rack or station.effort.boxes else 1
        in_kit = sum(pick.kitted for job in station.jobs for pick in job.picks)
        return 0 if in_kit > 1 or station.effort.boxes or each.is_box else -1

    def _obstacles(
        self, station: Workload, each: PartEfforts, kitted: bool, racks: int, stops: int
    ) -> Iterator[str]:
        source = "a container" if kitted else "a kit"
        for limit, used, room, _ in (*self.usages[station.name], *self.usages[""]):
            old_racks, old_stops = self.found.plan.racks, self.found.stops
            if limit.scope != LINE:
                old_racks, old_stops = (
                    int(station.has_rack),
                    int(bool(station.has_rack or station.effort.boxes)),
                )
            more = limit.for_deliveries(old_racks + racks, old_stops + stops)
            more -= limit.for_deliveries(old_racks, old_stops)
            if limit.in_supermarket:
                more += limit.amount(each.into_kit) * (-1 if kitted else 1)
            else:
                now, other = each.at_station(kitted), each.at_station(not kitted)
                more += limit.amount(other) - limit.amount(now)
            if more > 0 and room is not None and used + more > room:
                yield limit.obstacle.format(
                    source=source,
                    addition="a rack" if racks > 0 else source,
                    amounts=against(used + more, room),
                    label=limit.label,
                    unit=limit.unit,
                )
        if not kitted:
            yield from self._want_of_an_operator(station, each.into_kit)

    def _late_through_waits(self, task: str, each: PartEfforts, kitted: bool) -> Iterator[str]:
        line, now, other = self.found.line, each.at_station(kitted), each.at_station(not kitted)
        more: dict[str | None, Fraction] = {None: other.time - now.time}
        more.update((m, new - old) for m, new, old in zip(line.shares, other.times, now.times))
        for model, ending in self.found.schedule.endings_after(task) if line.sides else ():
            if more[model] > 0 and (end := ending.end + more[model]) > ending.deadline:
                who = self.found.plan.called(ending.station)
                yield (
                    f"with {'a container' if kitted else 'a kit'}, waits would make {who} end "
                    f"{f'model {model} ' if model else ''}at {against(end, ending.deadline)} "
                    f"{line.unit}"
                )

    def _want_of_an_operator(self, station: Workload, pick: Effort) -> Iterator[str]:
        def lacks(own: list[Usage]) -> str | None:
            """What these have too little of: time, which covers rest, or another limit's label."""
            for limit, used, room, _ in own:
                if room is not None and used + limit.amount(pick) > room:
                    is_time = limit.unit == self.found.line.unit
                    return "time left" if is_time else f"room for more {limit.label}"
            return None

        if not self.operators:
            yield "a kit would take a supermarket operator"
        elif maker := self.maker_of.get(station.number):
            if lack := lacks(self.usages[maker.name]):
                yield f"{maker.name}, who makes this kit, has no {lack}"
        elif lack := lacks(self.least_used):
            yield f"no operator has {lack} for it"
        elif all(lacks(self.usages[operator.name]) for operator in self.operators):
            yield "no operator has time left for it"

    def _preference(self, each: PartEfforts, kitted: bool, racks: int, stops: int) -> str:
        """Both feedings keep the rules, so the objective decides."""
        line, own = self.found.line, "the kit" if kitted else "the container"
        sign = 1 if kitted else -1
        if line.settings.objective in ("cost", "total-cost"):
            floor = sign * (each.from_container.area - each.into_kit.area) + racks * line.rack_area
            count = self.found.stops
            tours = train.busy_trains(line, count + stops) - train.busy_trains(line, count)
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
