"""Results with one plan for each line."""

import os
from dataclasses import replace
from math import inf
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from kitline._formats import format_of
from kitline._results.base import Result, records
from reports.exports.plan_sheets import plan_sheets, single_table
from reports.results import changes, feeding, frames, options, picks, sequences, shifts
from reports.results.costs import cost_sheet
from reports.results.findings import Findings, plans_by_line
from reports.results.indicators import indicators
from reports.results.lifts import composite_frame, lift_frame
from reports.results.more_workers import more_workers_frame
from reports.results.scores import score_frame
from reports.results.station_names import by_name, with_station_names
from reports.results.task_table import planned_lines, planned_task_frame
from scenarios.errors import InputError
from scenarios.files.output import write_whole
from scenarios.files.plan_file import plan_document

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class LinesResult(Result[Findings]):
    @property
    def tasks(self) -> pd.DataFrame:
        """The task table, with station, feeding and operator filled in."""
        return planned_task_frame(self._found.lines)

    @property
    def workloads(self) -> pd.DataFrame:
        """A row per worker, with the plan's sums for one cycle."""
        return frames.workload_frame(self._found.lines)

    @property
    def kits(self) -> pd.DataFrame:
        """A row per kitted part, with its operator and station."""
        return frames.kit_frame(self._found.lines)

    @property
    def parts(self) -> pd.DataFrame:
        """A row per part: its station, whether it is kitted, and why."""
        return feeding.feeding_frame(self._found.lines)

    @property
    def picks(self) -> pd.DataFrame:
        """The pick lists: a row per part of each kit and model."""
        return picks.pick_frame(self._found.lines)

    @property
    def sequence(self) -> pd.DataFrame:
        """A row per unit of a mixed line's build sequence, with its overload."""
        return sequences.sequence_frame(self._found.lines)

    @property
    def lean(self) -> pd.DataFrame:
        """The lean figures: a row per line, and before it one for the plan of today."""
        return frames.lean_frame(self._found.lines)

    @property
    def machines(self) -> pd.DataFrame:
        """A row per line and kind of machine, with the number needed."""
        return frames.machine_frame(self._found.lines)

    @property
    def costs(self) -> pd.DataFrame:
        """A row per kind of cost, and the total. It is empty unless a cost is set."""
        return frames.cost_frame(self._found.lines)

    @property
    def scores(self) -> pd.DataFrame:
        """With `max_score`, a row per worker and score, with its share of the limit."""
        return score_frame(self._found.lines)

    @property
    def lifts(self) -> pd.DataFrame:
        """With `lifting`, a row per lift of 3 kg or more, with its limit in kg and its index."""
        return lift_frame(self._found.lines)

    @property
    def composite_lifts(self) -> pd.DataFrame:
        """With `lifting`, a row per worker who lifts, with the composite index."""
        return composite_frame(self._found.lines)

    @property
    def violations(self) -> pd.DataFrame:
        """A row per broken rule."""
        rows = [(v.line, v.rule, v.message) for v in self._found.violations]
        return pd.DataFrame(rows, columns=["line", "rule", "message"])

    def figures(self, line: str | None = None) -> dict[str, "Figure"]:
        """The report's Plotly figures for a line, by default the first, and those of the demand."""
        from reports.pages.chart_sets import line_figures
        from reports.pages.demand_charts import demand_charts

        own = line_figures(self._found.lines[self._index(line)])
        return own | {name: chart.figure for name, chart in demand_charts(self._found).items()}

    def _plan_document(self) -> dict[str, Any]:
        return plan_document([(found.line, found.plan) for found in self._found.lines])

    def _figures_document(self, with_today: bool = True) -> dict[str, Any]:
        """What every command says about a plan."""
        lines = self._found.lines
        lean: list[dict[str, Any]] = []
        for found in lines:
            lean.append({"line": found.line.name, **frames.lean_of(found).to_dict()})
            if with_today and found.today:
                lean[-1]["before"] = frames.lean_of(found.today).to_dict()
        document: dict[str, Any] = {"indicators": indicators(lines).to_dict(), "lean": lean}
        if estimated := {column for found in lines for column in found.line.estimated_picks}:
            document["estimated_picks"] = sorted(estimated)
        if len(machines := self.machines):
            document["machines"] = records(machines)
        if len(scores := self.scores):
            document["scores"] = records(scores)
        if any(found.line.settings.lifting for found in lines):
            document["lifts"] = records(self.lifts.replace(inf, None))
            document["composite_lifts"] = records(self.composite_lifts.replace(inf, None))
        if sheet := cost_sheet(lines):
            document["costs"] = sheet.to_dict()
        if any(found.sequence for found in lines):
            document["sequence"] = sequences.sequence_document(lines)
        return document

    def _index(self, line: str | None) -> int:
        names = [found.line.name for found in self._found.lines]
        if line is not None and line not in names:
            raise InputError(f"line: there is no '{line}'; there are {', '.join(names)}.")
        return 0 if line is None else names.index(line)

    def _content(self, kind: str) -> bytes:
        if kind != "handover":
            return super()._content(kind)
        if not any(found.before for found in self._found.lines):
            rebalance = self._found.request.spelt("rebalance")
            raise InputError(f"a handover lists the changes to today's plan; it needs {rebalance}.")

        from reports.pages.html import handover_page

        return handover_page(self._found).encode(errors="backslashreplace")

    def _sheets(self) -> dict[str, pd.DataFrame]:
        return plan_sheets(self._found, self.violations)

    def _single_table(self) -> pd.DataFrame:
        return single_table(self._scenario, planned_lines(self._found.lines))

    def _workbook(self) -> bytes:
        from reports.exports.live.workbook import live_workbook

        return live_workbook(self._sheets(), self._found.lines)


class Plan(LinesResult):
    """A plan that the checker has passed."""

    @property
    def workers(self) -> int:
        """Stations and supermarket operators, on all lines."""
        return self._found.workers

    @property
    def lower_bound(self) -> int:
        """No plan has fewer workers."""
        return self._found.lower_bound or 0

    @property
    def status(self) -> str:
        """`optimal` if the workers equal their bound, else `feasible`."""
        return self._found.status

    @property
    def moves(self) -> pd.DataFrame:
        """After a rebalancing, a row per task whose station or feeding changes."""
        return changes.move_frame(self._found.lines)

    @property
    def work_order(self) -> pd.DataFrame:
        """After a rebalancing, a row per station where anything changes, as it is today."""
        return changes.work_order_frame(self._found.lines)

    @property
    def trade_offs(self) -> pd.DataFrame:
        """After a rebalancing, a row per crew with the fewest moves found for it."""
        return changes.trade_off_frame(self._found.lines)

    def save_handover(self, path: str | os.PathLike[str]) -> None:
        """After a rebalancing, writes the team leader's work order as an .html page to print."""
        format_of(Path(path), ("html",))
        write_whole(Path(path), self._content("handover"), self._scenario.files)

    def _document(self) -> dict[str, Any]:
        found = self._found
        document = self._plan_document()
        document |= {"status": self.status, "lower_bound": self.lower_bound}
        document["interrupted"] = found.interrupted
        document["stalled"] = any(line.plan.stalled for line in found.lines)
        document |= self._figures_document()
        if any(line.before for line in found.lines):
            document["moves"] = records(self.moves)
            document["changes"] = changes.change_counts(found.lines)
            document["work_order"] = records(self.work_order)
            document["trade_offs"] = records(self.trade_offs)
        if any(line.plan.with_more for line in found.lines):
            document["more_workers"] = records(more_workers_frame(found.lines))
        if found.violations:
            document["violations"] = records(self.violations)
        return document


class Check(LinesResult):
    """A given plan, and the rules that it breaks."""

    @property
    def valid(self) -> bool:
        return not self._found.violations

    def _document(self) -> dict[str, Any]:
        verdict: dict[str, Any] = {"valid": self.valid, "workers": self._found.workers}
        verdict |= {"violations": records(self.violations), "plan": self._plan_document()}
        return verdict | self._figures_document()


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
        return self._stacked("workers").rename(columns={"name": "worker"})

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
