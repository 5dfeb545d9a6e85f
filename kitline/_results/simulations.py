"""A plan that was simulated."""

from dataclasses import replace
from typing import Any

import pandas as pd

from kitline._results.base import records
from kitline._results.lines import LinesResult
from kitline._results.plans import Plan
from reports.results import changes, options, shifts
from reports.results.findings import plans_by_line
from reports.results.station_names import by_name, with_station_names
from scenarios.errors import InputError


class Simulation(LinesResult):
    """What happens to a plan on the floor."""

    @property
    def feasible(self) -> bool:
        """Whether every line kept every cycle, with everybody's work and rest fitting into it."""
        return all(outcome.feasible for outcome in self._found.outcomes)

    @property
    def lines(self) -> pd.DataFrame:
        """A row per line, with the means over all replications and the verdict."""
        nested = ["overloaded", "intervals", "workers", "racks"]
        return pd.DataFrame(self._own_document()["lines"]).drop(columns=nested)

    @property
    def activity(self) -> pd.DataFrame:
        """A row per worker, with the simulated means per cycle."""
        frame = self._stacked("workers").rename(columns={"name": "worker"})
        if any(found.line.sides for found in self._found.lines):
            frame = frame.join(self.workloads[["position", "side"]])
        return frame

    @property
    def pieces_per_shift(self) -> float:
        """The mean of the good pieces in a shift by the clock, each shift with its worst line."""
        return shifts.worst_shifts(self._found.outcomes).pieces_per_shift

    @property
    def demand_met(self) -> float | None:
        """The share of shifts in which every line made the demand, if there is one."""
        return shifts.worst_shifts(self._found.outcomes).demand_met

    @property
    def shifts(self) -> pd.DataFrame:
        """A row per simulated shift, with the pieces of its worst line."""
        return shifts.shift_frame(self._found.outcomes)

    @property
    def losses(self) -> pd.DataFrame:
        """A row per line, station and cause, with the pieces that it costs in a shift."""
        return shifts.loss_frame(self._found.outcomes)

    @property
    def racks(self) -> pd.DataFrame:
        """A row per rack, with its lowest, mean and highest level."""
        return with_station_names(self._stacked("racks"), plans_by_line(self._found.lines))

    def _stacked(self, table: str) -> pd.DataFrame:
        tables = {o.plant.line.name: getattr(o, table) for o in self._found.outcomes}
        return pd.concat(tables, names=["line"]).reset_index(level=0).reset_index(drop=True)

    def events(self, line: str | None = None, replication: int = 1) -> pd.DataFrame:
        """The event log of one replication of a line, by default the first."""
        outcome = self._found.outcomes[self._index(line)]
        if not 1 <= replication <= len(outcome.runs):
            raise InputError(f"replication: it must be from 1 to {len(outcome.runs)}.")
        found = self._found.lines[self._index(line)]
        return with_station_names(outcome.events(replication), plans_by_line([found]))

    @property
    def today(self) -> "Simulation | None":
        """After a rebalancing, the untouched line on the same random numbers."""
        today = self._found.today
        return Simulation(replace(today, request=self._found.request)) if today else None

    def _document(self) -> dict[str, Any]:
        document = self._own_document() | self._figures_document(with_today=False)
        document["plan"] = self._plan_document()
        if self._found.moves is not None:
            document["changes"] = changes.change_counts(self._found.lines)
        if today := self.today:
            document["today"] = (
                options.way_figures(today._found) | {"moves": 0} | today._own_document()
            )
        return document

    def _own_document(self) -> dict[str, Any]:
        return {
            "feasible": self.feasible,
            **shifts.shift_figures(self._found.outcomes),
            "losses": records(self.losses),
            "lines": [outcome.to_dict() for outcome in self._found.outcomes],
            "violations": records(self.violations),
        }

    def _sheets(self) -> dict[str, pd.DataFrame]:
        own = {"activity": self.activity, "lines": self.lines, "racks": by_name(self.racks)}
        return own | super()._sheets()

    def _single_table(self) -> pd.DataFrame:
        return self.activity


class Run(Plan):
    """A plan and its simulation."""

    @property
    def simulation(self) -> Simulation:
        return Simulation(self._found)

    @property
    def nominal(self) -> "Run | None":
        """With `min_output`, the plan that ignores it."""
        lines = tuple(price.nominal for price in self._found.prices)
        found = replace(self._found, lines=lines, prices=(), advice=None, options=(), today=None)
        return Run(found) if lines else None

    @property
    def today(self) -> Simulation | None:
        """After a rebalancing, the untouched line on the same random numbers."""
        return self.simulation.today

    @property
    def options(self) -> pd.DataFrame:
        """With `service_level` or the objective `output`, a row for the best way of each crew."""
        return options.option_frame(self._found)

    def option(self, workers: int) -> "Run":
        """The plan and the simulation of the option with this crew."""
        found = self._found
        for own in found.options:
            if own.workers == workers:
                return Run(replace(own, request=found.request, today=found.today))
        crews = ", ".join(str(own.workers) for own in found.options) or "none"
        raise InputError(f"workers: no option has {workers}; the options have {crews}.")

    def _document(self) -> dict[str, Any]:
        found, simulation = self._found, self.simulation._document()
        document = super()._document() | {"simulation": simulation}
        del simulation["plan"]  # the document itself is the plan
        if found.today:
            document["today"] = simulation.pop("today")
        if found.options:
            document["options"] = options.option_rows(found)
        if found.ending:
            document["service_level"] = {
                "target": float(self._scenario.settings.service_level or 0),
                "reached": found.ending == "reached",
                "ending": found.ending,
            }
        if nominal := self.nominal:
            lines = [
                {"name": p.robust.line.name, "reached": p.reached, "margin": p.margin}
                | {"obstacle": p.obstacle}
                for p in self._found.prices
            ]
            document["nominal"] = nominal._document()
            document["min_output"] = {
                "target": float(self._scenario.settings.min_output or 0),
                "reached": all(line["reached"] for line in lines),
                "lines": lines,
            }
        return document

    def _sheets(self) -> dict[str, pd.DataFrame]:
        sheets = super()._sheets() | {"activity": self.simulation.activity}
        return sheets | {"options": self.options} if self._found.options else sheets
