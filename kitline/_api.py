"""The Python twins of the commands.

`source` is a task table, a scenario file, a bundled example's name or a DataFrame. `settings` have
the names of the flags, with underscores, and win over a scenario file.
"""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, TypeAlias

import pandas as pd

from kitline._inputs import open_input, or_table_plan, starting_from
from kitline._requests import command
from kitline._results import Check, Comparison, Plan, Run, Simulation, Study, Table
from kitline._steps import planned, simulated
from reports.results.findings import Findings, LineFindings
from scenarios.errors import InputError
from scenarios.files.plan_file import GivenPlan

Path: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = Path | pd.DataFrame
PlanSource: TypeAlias = Plan | Path | dict[str, Any] | pd.DataFrame | None


def read(source: Source, **settings: Any) -> Table:
    """Shows how a table is understood. It needs no cycle time.

    >>> import kitline
    >>> table = kitline.read("pump")
    >>> len(table.tasks), table.time_unit
    (50, 'min')
    """
    return Table(open_input(source, settings).scenario)


@command
def plan(source: Source, *, plan: PlanSource = None, **settings: Any) -> Plan:
    """Plans with the fewest workers. `plan` is where `rebalance=True` starts.

    >>> import kitline
    >>> result = kitline.plan("pump", cycle_time=1.8)
    >>> result.workers, result.status
    (8, 'optimal')
    """
    if settings.get("min_output") is not None:
        raise InputError("min_output: it needs the simulation; use run.")
    return Plan(planned(starting_from(open_input(source, settings, plan))))


@command
def check(source: Source, *, plan: PlanSource = None, **settings: Any) -> Check:
    """Lists every rule that `plan`, or the table's own station and feeding columns, break.

    >>> import kitline, pandas as pd
    >>> table = pd.DataFrame({"task": [1, 2], "time": [4, 3], "after": ["", "1"], "station": 1})
    >>> kitline.check(table, cycle_time=6).violations.message[0]
    'station 1 has 7 min of work, in a cycle of 6 min'
    """
    given = or_table_plan(open_input(source, settings, plan))
    if not given.plans:
        raise InputError(
            "plan: there is none to check. Give --plan FILE, or fill in the table's station column."
        )
    return Check(_judged(given))


@command
def simulate(
    source: Source, *, plan: PlanSource = None, scheduler: str | None = None, **settings: Any
) -> Simulation:
    """Simulates `plan`, or the table's own, even a bad one. With neither, it plans first.

    >>> import kitline
    >>> kitline.simulate("pump", cycle_time=1.8).feasible
    True
    """
    if settings.get("min_output") is not None:
        raise InputError("min_output: it changes the plan; use run.")
    given = open_input(source, settings, plan)
    wants_new = any(x.settings.rebalances or x.settings.workers for x in given.scenario.lines)
    given = given if wants_new else or_table_plan(given)
    findings = _judged(given) if given.plans and not wants_new else planned(starting_from(given))
    return Simulation(simulated(findings, scheduler))


@command
def run(
    source: Source, *, plan: PlanSource = None, scheduler: str | None = None, **settings: Any
) -> Run:
    """Plans, checks and simulates. With `min_output`, it plans until the output is reached.

    >>> import kitline
    >>> result = kitline.run("pump", cycle_time=1.8)
    >>> result.workers, result.simulation.feasible
    (8, True)
    """
    scenario = starting_from(open_input(source, settings, plan))
    if scenario.settings.min_output:
        from kitline._studies.robust import robust

        return Run(robust(scenario, scheduler))
    return Run(simulated(planned(scenario), scheduler))


@command
def compare(source: Source, *, scheduler: str | None = None, **settings: Any) -> Comparison:
    """Plans and simulates by the hierarchical and by the integrated method.

    >>> import kitline
    >>> both = kitline.compare("pump", station_area=2.16)
    >>> both.hierarchical.workers, both.integrated.workers
    (20, 18)
    """
    from kitline._studies.contrast import contrast

    scenario = open_input(source, settings).scenario
    return Comparison(replace(contrast(scenario, scheduler), given=scenario))


@command
def periodicity(
    source: Source,
    *,
    periods: Iterable[int] | str = "1-10",
    scheduler: str | None = None,
    **settings: Any,
) -> Study:
    """Plans and simulates for each delivery period, and recommends one.

    >>> import kitline
    >>> study = kitline.periodicity("pump", periods=[9, 10], threads=1)
    >>> study.rows.workers.tolist(), study.recommended
    ([18, 19], 9)
    """
    from kitline._studies.periods import period_study, read_periods

    wanted = read_periods(periods)
    return Study(period_study(open_input(source, settings).scenario, wanted, scheduler))


@command
def sweep(
    source: Source,
    *,
    vary: Mapping[str, Any],
    cache: Path | bool = True,
    scheduler: str | None = None,
    **settings: Any,
) -> Study:
    """Plans and simulates every combination of the values in `vary`.

    Values are a list, or text such as "0.75:1.8:0.05". `method` may also be "both". Finished points
    are kept in the folder `cache`, by default the user's cache folder, for the next run.

    >>> import kitline
    >>> study = kitline.sweep("pump", vary={"cycle_time": [1.8]}, method="both", cache=False)
    >>> study.rows.workers.tolist()
    [8, 10]
    """
    from kitline._studies.grid import read_grid, sweep_study
    from kitline._studies.store import Store

    if settings.get("method") == "both":
        vary = {**vary, "method": ["integrated", "hierarchical"]}
        settings = {**settings, "method": None}
    axes = read_grid(vary)
    scenario = open_input(source, settings).scenario
    return Study(sweep_study("sweep", scenario, axes, Store.at(cache), scheduler))


def _judged(given: GivenPlan) -> Findings:
    lines = (LineFindings(line, plan) for line, plan in zip(given.scenario.lines, given.plans))
    findings = Findings(given.scenario, tuple(lines))
    _ = findings.violations  # a missing cycle time is refused here, and not on first use
    return findings
