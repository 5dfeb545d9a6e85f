"""A line's simulation over all its replications."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import mean
from typing import Any

import pandas as pd

from simulation.estimates import Estimate, line_estimates, worker_estimates
from simulation.events import event_log
from simulation.measures import Measures, measures
from simulation.plant import Plant
from simulation.replication import replicate
from simulation.shifts import Shifts
from simulation.stretches import Stretch
from simulation.verdict import disturbed, overloaded, verdict


def measure(plant: Plant, stream: Sequence[int]) -> Measures:
    """One replication, small enough to send between processes."""
    return measures(replicate(plant, stream).with_short_warm_up())


@dataclass(frozen=True)
class Outcome:
    """Replication r ran on the random numbers of the stream `(series, r)`."""

    plant: Plant
    runs: tuple[Measures, ...]
    series: int = 0
    further_shifts: tuple[int, ...] = ()  # the pieces of those that were played for the demand

    @cached_property
    def shifts(self) -> Shifts:
        """Runs that are shorter than a shift stand in only if no whole shift was played."""
        own = [pieces for run in self.runs for pieces in run.shifts]
        if self.further_shifts and not self.plant.covers_a_shift:
            own = []
        return Shifts.of(self.plant, [*own, *self.further_shifts])

    @cached_property
    def _of_line(self) -> dict[str, Estimate]:
        plant, shifts = self.plant, self.shifts
        figures = line_estimates(plant, self.runs)
        figures["pieces_per_shift"] = Estimate(shifts.pieces_per_shift, shifts.pieces_interval)
        if shifts.demand_met is not None:
            figures["demand_met"] = Estimate(shifts.demand_met, shifts.demand_interval)
        return figures

    @cached_property
    def _of_workers(self) -> dict[str, list[Estimate]]:
        return worker_estimates(self.plant, self.runs, self.means["mean_cycle_time"])

    @cached_property
    def means(self) -> dict[str, float]:
        return {name: estimate.mean for name, estimate in self._of_line.items()}

    def interval(self, name: str) -> tuple[float, float] | None:
        return self._of_line[name].interval

    @cached_property
    def workers(self) -> pd.DataFrame:
        """A row per station and operator."""
        names: dict[str, list[Any]] = {"name": [worker.name for worker in self.plant.workers]}
        if self.plant.parallel:
            names["workers"] = [worker.workers for worker in self.plant.workers]
        means = {name: [own.mean for own in column] for name, column in self._of_workers.items()}
        return pd.DataFrame(names | means)

    @cached_property
    def racks(self) -> pd.DataFrame:
        tables = [run.racks for run in self.runs]
        joins = {"lowest": min, "mean": mean, "highest": max}
        levels = {name: _across(tables, join)[name] for name, join in joins.items()}
        return pd.DataFrame(
            {"station": self.plant.served, "capacity": self.plant.line.rack_size, **levels}
        )

    @property
    def feasible(self) -> bool:
        """Whether every cycle was kept, and everybody's work and rest fit into it."""
        return not disturbed(self.plant, self.means) and not overloaded(self.plant, self.workers)

    @cached_property
    def verdict(self) -> str:
        return verdict(self.plant, self.means, self.workers)

    def events(self, replication: int = 1, cycles: int | None = None) -> pd.DataFrame:
        """Plays a replication again, or its first cycles, and lists what happened."""
        stream = self.series, replication
        if cycles is None:
            return event_log(replicate(self.plant, stream))
        return Stretch.of(self.plant, stream, cycles).events()

    def to_dict(self) -> dict[str, Any]:
        line = self.plant.line
        workers = self.workers.to_dict("records")
        for index, worker in enumerate(workers if len(self.runs) > 1 else ()):
            shown = ("work", "idle", "rest", "energy_index")
            worker["intervals"] = {
                name: list(self._of_workers[name][index].interval or ()) for name in shown
            }
        intervals = {name: list(ends) for name in self.means if (ends := self.interval(name))}
        return {
            "name": line.name,
            "feasible": self.feasible,
            "verdict": self.verdict,
            "overloaded": list(overloaded(self.plant, self.workers)),
            "cycle_time": float(line.cycle_time),
            "time_unit": line.unit,
            "cycles": self.plant.cycles,
            "replications": len(self.runs),
            "shifts": len(self.shifts.pieces),
            **self.means,
            "intervals": intervals,
            "workers": workers,
            "racks": self.racks.to_dict("records"),
        }


def _across(tables: Sequence[dict[str, list[float]]], join: Any) -> dict[str, list[Any]]:
    """Joins each cell of equal tables."""
    return {
        name: [join(cells) for cells in zip(*(table[name] for table in tables))]
        for name in tables[0]
    }
