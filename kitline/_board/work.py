"""The board's buttons, as calls of the Python API."""

from dataclasses import dataclass, field, replace
from typing import Any

import kitline
from kitline._board import adopting, asking
from kitline._board.keeping.drafts import Draft, Step, unproven
from kitline._board.opened import Opened
from kitline._board.playing import as_simulation, as_today
from kitline._board.replanning import only_staying
from kitline._board.ways import Ways, has_missed, ways_of
from kitline._results.base import Result
from kitline._trials.carrying import carry_out
from reports.formats import percent
from reports.results.findings import Findings
from reports.results.trials import USUAL_SERVICE_LEVEL
from scenarios.commands import Request, Variable
from scenarios.errors import InputError
from scenarios.files.scenario import Scenario
from scenarios.plan.stations import traced_back
from scenarios.words import counted


@dataclass(frozen=True)
class Done:
    """What a job leaves. Its `results` and `ways` are of the board as it is after the `step`."""

    step: Step | None = None
    results: dict[str, Result[Any]] = field(default_factory=dict)  # by the kind of job
    ways: Ways | None = None
    kept_because: str = ""  # why a search has left the board's plan as it was


def plan(board: Opened, line: str) -> Done:
    """A new plan, which keeps only the tasks that the table says stay. A blank `line` means all."""
    scenario, settings = asking.of_line(board.scenario, line), board.scenario.settings
    if not any(x.settings.cycle_time or x.settings.workers for x in scenario.lines):
        raise InputError("Give a cycle time, or the pieces per shift.")
    is_integrated = settings.method == "integrated"
    lines = {x.name: x for x in scenario.lines}
    staying = {name: only_staying(own) for name, own in lines.items() if is_integrated}
    held = {name: start for name, start in staying.items() if start.station_of}
    if held:
        scenario = scenario.with_today(staying.values()).with_settings({"rebalance": True})
    found = _searched(scenario)
    draft, plans = adopting.with_found_settings(board, found), _plans_of(found)
    said, bounds = adopting.said_by(found), {}
    if held:
        plans = {x: unproven(traced_back(lines[x], staying[x], own)) for x, own in plans.items()}
        tasks = {name: list(map(repr, own.station_of)) for name, own in staying.items()}
        said["condition"] = f"with {counted(sum(map(len, tasks.values())), 'task')} kept in place"
        said["fewest"] = {name: tasks[name] for name in adopting.proven_lines(found)}
    elif is_integrated and not settings.min_output:  # no other bound holds for every plan
        bounds = {name: own.lower_bound or 0 for name, own in plans.items()}
    draft = replace(
        draft,
        plans=draft.plans | plans,
        pins={name: pins for name, pins in draft.pins.items() if name not in plans},
        bounds=draft.bounds | bounds,
        said=said,
        moved={},
    )
    return unless_worse(board, found, (f"Plan {line}".strip(), draft))


def _plans_of(found: Findings) -> dict[str, Any]:
    return {each.line.name: each.plan for each in found.lines}


def replan(board: Opened, line: str, keep_crew: bool, *, keep_stations: bool = False) -> Done:
    """Rebalances today's line around the pins, or the board's plan if there is none of today.

    `keep_crew` seeks the fewest changes, not the fewest workers.
    """
    scenario = asking.from_today(board, line).with_settings({"rebalance": True})
    scenario = scenario.with_settings({"keep_stations": True} if keep_stations else {})
    for name in scenario.table.lines if keep_crew else ():
        scenario = scenario.with_settings(
            {"max_workers": board.found(name).plan.workers or 1}, name
        )
    found = _searched(scenario)
    step = f"Re-plan {line}".strip(), adopting.with_plans(board, found)
    return unless_worse(board, found, step)


def _searched(scenario: Scenario) -> Findings:
    """The service level is for "Plan for the demand" alone."""
    source: Any = asking.without(scenario, ["service_level"])
    for_output = any(
        x.settings.min_output or x.settings.objective == "output" for x in source.lines
    )
    return (kitline.run if for_output else kitline.plan)(source)._found


def unless_worse(board: Opened, found: Findings, step: Step) -> Done:
    """The step, with its simulation if it has one. A search that has failed changes nothing."""
    after = Opened(step[1], board.folder)
    is_whole = bool(found.outcomes) and len(found.lines) == len(board.scenario.lines)
    present = [board.found(x.line.name) for x in found.lines] if board.has_pace else []
    if present and all(own.plan.station_of for own in present):
        if has_missed(found):
            why = f"The search did not reach its target: its nearest plan has {_in_short(found)}."
            if not is_whole:
                return Done(kept_because=why)
            ways = ways_of(board, found, after)
            return Done(ways=ways, kept_because=f"{why} You can take it under Simulation.")
        crew = sum(own.plan.workers for own in present)
        if _is_cut_short(found, crew) and not any(own.violations for own in present):
            return Done(
                kept_because=f"The search ended at {counted(found.workers, 'worker')}, without a "
                f"proof, and the board's plan has {crew:,}. A longer time limit may do better."
            )
    return Done(step, {"simulate": as_simulation(after, found)} if is_whole else {})


def _is_cut_short(found: Findings, crew: int) -> bool:
    """Whether a search for the fewest workers has ended above a crew that it did not rule out."""
    settings = [line.settings for line in found.scenario.lines]
    has_other_aim = any(
        x.min_output or x.workers or x.max_workers or x.keep_stations or x.method != "integrated"
        for x in settings
    )
    return not has_other_aim and (found.lower_bound or 0) <= crew < found.workers


def _in_short(found: Findings) -> str:
    share = percent(found.output_share)
    return f"{counted(found.workers, 'worker')}, and makes {share} of the nominal output"


def demand(board: Opened, keep_crew: bool) -> Done:
    """Finds the ways to the demand. `keep_crew` puts the fewest changes first."""
    if not all(line.settings.demand for line in board.scenario.lines):
        raise InputError("Give the demand first, in pieces per shift.")
    start = Opened(_at_the_takt(board), board.folder)
    level = board.scenario.settings.service_level or USUAL_SERVICE_LEVEL
    options: dict[str, Any] = {"service_level": float(level)}
    if keep_crew:
        lines = start.findings.lines
        options["max_workers"] = sum((own.before or own.plan).workers for own in lines) or None
    found = carried_out(asking.for_a_new_plan(start, "run", **options))._found
    return Done(ways=ways_of(as_today(board), found))


def _at_the_takt(board: Opened) -> Draft:
    """Stating the demand again ends a cycle time, so that the search may choose the pace."""
    draft, scenario = board.draft.as_today(), board.scenario
    settings = dict(draft.settings)
    for line in scenario.lines:
        own = settings.get(line.name, {})
        own = {name: x for name, x in own.items() if name not in ("cycle_time", "workers")}
        settings[line.name] = own | adopting.as_typed({"demand": line.settings.demand})
    return replace(draft, settings=settings)


def carried_out(request: Request) -> Any:
    """The result, which remembers this request for its advice."""
    result = carry_out(request)
    result._found = replace(result._found, request=request)
    return result


def simulate(board: Opened) -> Done:
    played = carry_out(asking.on_the_plan(board, "simulate"))._found
    return Done(results={"simulate": as_simulation(board, played)})


def study(board: Opened, periods: str, keep_plan: bool) -> Done:
    return Done(results={"study": carried_out(study_request(board, periods, keep_plan))})


def kitting(board: Opened) -> Done:
    level = board.scenario.settings.service_level
    options = {"service_level": float(level)} if level else {}
    request = asking.for_a_new_plan(board, "kitting", **options)
    return Done(results={"kitting": carried_out(request)})


def study_request(board: Opened, periods: Any, keep_plan: bool) -> Request:
    if keep_plan:
        return asking.on_the_plan(board, "periodicity", periods=periods, keep_plan=True)
    request = asking.for_a_new_plan(board, "periodicity", periods=periods)
    if not (target := board.scenario.settings.min_output):
        return request
    assert isinstance(request.source, Variable)
    source = request.source.value.with_settings({"min_output": target})
    return replace(request, source=Variable("source", source))
