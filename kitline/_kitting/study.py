"""The kitting study from start to end."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from math import inf
from typing import TypeVar

from cp_model.methods.planner import refuse_contradictions
from kitline._kitting.policies import jobs_of, with_better_plans, working
from kitline._kitting.stakes import candidates, has_effect, to_time_first
from kitline._kitting.swings import PartId, Start, at_the_estimates, walk
from kitline._kitting.weighing import Measure
from kitline._listener import LISTENER
from kitline._loop.service import refuse_other_goals
from kitline._parallel import run_all
from kitline._steps import refuse_unplayable
from kitline._studies.point import Evaluated, for_least_cost
from kitline._studies.rows import refused_row
from reports.results.findings import Findings
from reports.results.kitting import (
    BEST,
    DIRECT,
    POLICIES,
    TODAY,
    Bracket,
    Finding,
    KittingStudy,
    Probe,
    Stake,
    Swing,
    Verdict,
    Weighing,
)
from scenarios.errors import InputError
from scenarios.files.pick_doubts import lacks_picks
from scenarios.files.scenario import Scenario
from scenarios.line.columns import PICK_COLUMNS

Key = TypeVar("Key")
Value = TypeVar("Value")
_MANY_PARTS = 500  # among which a single one hardly counts, and each trial is slow
_CONTAINER_PICK = "container_pick_time"


def kitting_study(given: Scenario, scheduler: str | None) -> KittingStudy:
    _refuse_the_unanswerable(given)
    scenario = for_least_cost(given)
    for line in scenario.lines:
        refuse_contradictions(line)
    by_cost = all(line.settings.objective == "total-cost" for line in scenario.lines)
    measure = Measure(by_cost and not scenario.settings.service_level)
    jobs, results = jobs_of(scenario), {}
    try:
        for policy, result in _finished("policies", jobs, scenario, scheduler):
            if isinstance(result, Exception):
                result = Evaluated(refused_row(scenario, result))
            results[policy] = result
    except KeyboardInterrupt:
        if not results:
            raise
    study = _study(given, scenario, measure, results, len(jobs))
    if study.interrupted:
        return study
    runs = [found for policy, found in study.runs.items() if policy != TODAY]
    plans = [[found.lines[k].plan for found in runs] for k in range(len(scenario.lines))]
    start, centre, stakes = Start(scenario, measure, plans), study.verdict, candidates(scenario)
    try:
        if scenario.settings.service_level:  # that search spends little time on bounds
            centre = at_the_estimates(start)
            study = replace(study, verdict=study.verdict.with_bounds_of(centre))
        if not study.is_estimated:
            return study
        return _with_swings(replace(study, stakes=stakes), start, centre, scheduler)
    except KeyboardInterrupt:
        return replace(study, stakes=to_time_first(stakes), interrupted=True)


def _refuse_the_unanswerable(scenario: Scenario) -> None:
    lines, settings = scenario.lines, scenario.settings
    if not any(len(part.feedings) > 1 for x in lines for task in x.tasks for part in task.parts):
        cure = "Give a parts list with its packaging, and add --estimate-picks."
        if any(line.can_kit for line in lines):
            cure = "allowed_feeding, max_kit_weight or missing data leave each part one feeding."
        elif any(task.parts for line in lines for task in line.tasks) or any(
            map(lacks_picks, lines)
        ):
            cure = "The parts have no kit times. To estimate them, add --estimate-picks."
        raise InputError(f"kitting: no part has a choice between a kit and a container. {cure}")
    if any(line.settings.workers for line in lines):
        raise InputError(
            "workers: kitting finds the crew for each policy. Give a cycle time or a demand."
        )
    if settings.method == "hierarchical":
        raise InputError(
            "method: kitting needs the integrated one; compare sets both side by side."
        )
    if settings.min_output:
        raise InputError("min_output: kitting does not plan for it. Use service_level.")
    if settings.service_level:
        refuse_other_goals(scenario)
    refuse_unplayable(lines)


def _finished(
    what: str, jobs: Mapping[Key, Callable[[], Value]], scenario: Scenario, scheduler: str | None
) -> Iterator[tuple[Key, Value | Exception]]:
    keys, listener = list(jobs), LISTENER.get()
    listener.counting(what, 0, len(keys))
    ended = run_all(list(jobs.values()), scenario.settings.threads, scheduler)
    for done, (index, result) in enumerate(ended, 1):
        yield keys[index], result
        listener.counting(what, done, len(keys))


def _study(
    given: Scenario, scenario: Scenario, measure: Measure, own: dict[str, Evaluated], count: int
) -> KittingStudy:
    """Weighs the policies. Each has the bound of its `own` search, and the best plan of any."""

    def total(findings: Findings) -> float:
        return sum(measure.of(found.line, found.plan) for found in findings.lines)

    def bracket(policy: str, index: int) -> Bracket:
        result, plans = own.get(policy), working(results.get(policy))
        if result and result.row.status == "infeasible":
            return Bracket(inf, inf)
        searched = result.findings.lines[index] if result and result.findings else None
        found = plans.lines[index] if plans else None
        return Bracket(
            measure.bound(searched.line, searched.plan) if searched else 0,
            measure.of(found.line, found.plan) if found else inf,
        )

    results = with_better_plans(scenario, own, total)
    lines = [
        Weighing(bracket(DIRECT, k), bracket(BEST, k), measure.quick_bounds(x)[1])
        for k, x in enumerate(scenario.lines)
    ]
    done = [policy for policy in POLICIES if policy in results]
    rows = tuple(replace(results[policy].row, settings={"policy": policy}) for policy in done)
    runs = {policy: found for policy in done if (found := results[policy].findings)}
    return KittingStudy(
        *("kitting", given, ("policy",), rows, count, len(done) < count, False),
        by_cost=measure.by_cost,
        verdict=Verdict(lines),
        runs=runs,
    )


def _with_swings(
    study: KittingStudy, start: Start, centre: Verdict, scheduler: str | None
) -> KittingStudy:
    scenario, measure = start.scenario, start.measure
    estimated = [c for c in PICK_COLUMNS if any(c in x.estimated_picks for x in scenario.lines)]
    columns = [
        column
        for column in estimated
        if any(has_effect(line, column, measure.by_cost) for line in scenario.lines)
    ]
    walks: list[tuple[str, bool, PartId | None]] = [
        (column, upwards, None) for column in columns for upwards in (False, True)
    ]
    # A quicker container pick speaks against kits, and a slower one for them.
    upwards = centre.finding not in (Finding.PAYS, Finding.NO_PLAN)
    timed = [stake for stake in study.stakes if _CONTAINER_PICK in stake.part.estimated]
    if sum(len(task.parts) for line in scenario.lines for task in line.tasks) > _MANY_PARTS:
        timed = [stake for stake in timed if stake.forces_kit]
    walks += [(_CONTAINER_PICK, upwards, _id(stake)) for stake in timed]
    jobs = {key: partial(walk, start, centre, *key) for key in walks}
    probes: dict[tuple[str, PartId | None], list[Probe]] = {(c, part): [] for c, _, part in walks}
    for (column, _, part), result in _finished("estimates", jobs, scenario, scheduler):
        if isinstance(result, Exception):
            LISTENER.get().warn(f"{column} could not be varied: {result}")
        else:
            probes[column, part] += result
    swings = {key: Swing(key[0], centre.finding, own) for key, own in probes.items()}
    stakes = [replace(x, swing=swings.get((_CONTAINER_PICK, _id(x)))) for x in study.stakes]
    return replace(
        study,
        swings=sorted((swings[column, None] for column in columns), key=lambda x: x.leeway),
        without_effect=[column for column in estimated if column not in columns],
        stakes=to_time_first(stakes),
    )


def _id(stake: Stake) -> PartId:
    return stake.line, stake.task.id, stake.part.id
