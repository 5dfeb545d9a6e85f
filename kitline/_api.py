"""The commands, as Python functions.

`source` is a task table, a scenario file, a bundled example's name or a DataFrame. `settings` have
the names of the flags, with underscores, and win over a scenario file.
"""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, TypeAlias

import pandas as pd

from kitline._inputs import open_input, or_table_plan, starting_from, states_a_mix, to_keep
from kitline._listener import LISTENER
from kitline._requests import command
from kitline._results import Check, Comparison, Plan, Run, Sequence, Simulation, Study, Table
from kitline._results.kitting import Kitting
from kitline._results.lines import LinesResult
from kitline._steps import (
    beside_today,
    planned,
    planned_in_order,
    refuse_unplayable,
    sequenced,
    simulated,
)
from reports.results.findings import Findings, LineFindings
from scenarios.errors import InputError
from scenarios.files.plan_file import GivenPlan
from scenarios.files.sequence_file import open_sequences, refuse_without_mix, saved_sequences
from scenarios.words import counted

Path: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = Path | pd.DataFrame
PlanSource: TypeAlias = Plan | Path | dict[str, Any] | pd.DataFrame | None
SequenceSource: TypeAlias = Path | Iterable[str] | Mapping[str, Any] | LinesResult | None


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
    _refuse_goals(settings, "it needs the simulation")
    return Plan(planned(starting_from(open_input(source, settings, plan)), more_workers=True))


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
def sequence(
    source: Source, *, plan: PlanSource = None, sequence: SequenceSource = None, **settings: Any
) -> Sequence:
    """Orders the units of the mix for `plan`, or the table's own. With neither, it plans first.

    A given `sequence` is judged instead.

    >>> import kitline, pandas as pd
    >>> table = pd.DataFrame({"task": [1], "time:A": [13], "time:B": [7], "station": 1})
    >>> order = kitline.sequence(table, mix="A=2,B=2", cycle_time=10, drift=3)
    >>> list(order.sequence.model), order.overload
    (['A', 'B', 'A', 'B'], 0.0)
    """
    given = open_input(source, settings, plan)
    refuse_without_mix(given.scenario)
    found = _in_order(given, sequence, None, repeated=False)
    if found.lower_bound is None and (broken := found.violations):
        rules = counted(len(broken), "rule")
        LISTENER.get().warn(f"the plan breaks {rules}; its units are ordered all the same.")
    return Sequence(found)


@command
def simulate(
    source: Source,
    *,
    plan: PlanSource = None,
    sequence: SequenceSource = None,
    scheduler: str | None = None,
    **settings: Any,
) -> Simulation:
    """Simulates `plan`, or the table's own, even a bad one. With neither, it plans first.

    A mixed line repeats `sequence`, else the one saved with the plan, else the best that is found.

    >>> import kitline
    >>> kitline.simulate("pump", cycle_time=1.8).feasible
    True
    """
    _refuse_goals(settings, "it changes the plan")
    given = open_input(source, settings, plan)
    refuse_unplayable(given.scenario.lines)
    found = _in_order(given, sequence, source if plan is None else plan)
    return Simulation(beside_today(simulated(found, scheduler), scheduler))


@command
def run(
    source: Source,
    *,
    plan: PlanSource = None,
    sequence: SequenceSource = None,
    scheduler: str | None = None,
    **settings: Any,
) -> Run:
    """Plans, checks and simulates. With `service_level` or `min_output`, it plans for that.

    >>> import kitline
    >>> result = kitline.run("pump", cycle_time=1.8)
    >>> result.workers, result.simulation.feasible
    (8, True)
    """
    scenario, orders = open_sequences(starting_from(open_input(source, settings, plan)), sequence)
    refuse_unplayable(scenario.lines)

    from kitline._loop.runs import ran

    return Run(ran(scenario, orders, scheduler))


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
def kitting(
    source: Source, *, plan: PlanSource = None, scheduler: str | None = None, **settings: Any
) -> Kitting:
    """Plans and simulates with no kits, with every possible kit, and with a free choice.

    `plan`, or the table's own, is today's. Estimated picks are varied until the verdict turns.

    >>> import kitline
    >>> study = kitline.kitting("pump", cycle_time=1.8, threads=1, time_limit=2)
    >>> list(study.rows.policy)
    ['direct', 'kit', 'best']
    """
    from kitline._kitting.study import kitting_study

    given = open_input(source, settings, plan)
    scenario = given.scenario.with_today(given.plans) if given.plans else given.scenario
    return Kitting(kitting_study(scenario, scheduler))


@command
def periodicity(
    source: Source,
    *,
    periods: Iterable[int] | str = "1-10",
    plan: PlanSource = None,
    keep_plan: bool = False,
    scheduler: str | None = None,
    **settings: Any,
) -> Study:
    """Plans and simulates for each delivery period, and recommends one.

    With `keep_plan` or a `plan`, each row says what that one plan needs at its period.
    `periods="auto"` widens the range until the best period lies inside it.

    >>> import kitline
    >>> study = kitline.periodicity("pump", periods=[9, 10], threads=1)
    >>> study.rows.workers.tolist(), study.recommended
    ([18, 19], 9)
    """
    from kitline._studies.axes import read_periods, widens
    from kitline._studies.periods import period_study

    wanted = read_periods(periods)
    given = _studied(open_input(source, settings, plan), keep_plan, periods=wanted)
    return Study(period_study(given, wanted, scheduler, widens(periods)))


@command
def sweep(
    source: Source,
    *,
    vary: Mapping[str, Any],
    plan: PlanSource = None,
    keep_plan: bool = False,
    cache: Path | bool = True,
    scheduler: str | None = None,
    **settings: Any,
) -> Study:
    """Plans and simulates every combination of the values in `vary`.

    Values are a list, or text such as "0.75:1.8:0.05". `method` may also be "both". Finished points
    are kept in the folder `cache`, by default the user's cache folder, for the next run. With
    `keep_plan` or a `plan`, that one plan is checked and simulated at every point.

    >>> import kitline
    >>> study = kitline.sweep("pump", vary={"cycle_time": [1.8]}, method="both", cache=False)
    >>> study.rows.workers.tolist()
    [8, 10]
    """
    from kitline._studies.axes import mix_of_all, read_grid
    from kitline._studies.grid import sweep_study
    from kitline._studies.store import Store

    if settings.get("method") == "both":
        vary = {**vary, "method": ["integrated", "hierarchical"]}
        settings = {**settings, "method": None}
    axes = read_grid(vary)
    if "mix" in axes and not states_a_mix(source, settings):
        settings = {**settings, "mix": mix_of_all(axes["mix"])}
    if "max_score" in axes and not keep_plan:  # or the table's points would seem to have no limit
        settings = {**settings, "max_score": axes["max_score"][0]}
    given = _studied(open_input(source, settings, plan), keep_plan, axes)
    return Study(sweep_study(given, axes, Store.at(cache), scheduler))


def _refuse_goals(settings: Mapping[str, Any], reason: str) -> None:
    for name in ("min_output", "service_level"):
        if settings.get(name) is not None:
            raise InputError(f"{name}: {reason}; use run.")


def _studied(
    given: GivenPlan, keep_plan: bool, varied: Iterable[str] = (), periods: Iterable[int] = ()
) -> GivenPlan:
    """What a study starts from. It keeps a given plan, unless that is to be rebalanced."""
    from kitline._studies.kept import kept

    rebalances = any(line.settings.rebalances for line in given.scenario.lines)
    if keep_plan or (given.plans and not rebalances):
        return kept(to_keep(given), varied, list(periods))
    return GivenPlan(starting_from(given), ())


def _in_order(
    given: GivenPlan, sequence: SequenceSource, saved_in: Any = None, repeated: bool = True
) -> Findings:
    """The given plan or a new one, with its sequence. `saved_in` is where the plan is from."""
    scenario, orders = open_sequences(given.scenario, sequence)
    given = to_keep(replace(given, scenario=scenario))
    if not given.plans:
        return planned_in_order(given.scenario, orders, None, repeated)
    if sequence is None and saved_in is not None:
        orders = saved_sequences(scenario, saved_in)
    return sequenced(_judged(given), orders, None, repeated)


def _judged(given: GivenPlan) -> Findings:
    lines = (LineFindings(line, plan) for line, plan in zip(given.scenario.lines, given.plans))
    findings = Findings(given.scenario, tuple(lines))
    _ = findings.violations  # a missing cycle time is refused here, and not on first use
    return findings
