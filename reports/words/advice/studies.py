"""What to do next after a study."""

from collections.abc import Iterator
from typing import Any

from reports.formats import money
from reports.results.findings import Grid
from reports.results.points import (
    Row,
    enough_buffer,
    failure_of,
    has_costs,
    has_own_plan,
    open_points,
    point_name,
    recommended_row,
)
from reports.words.advice.commands import search_longer
from reports.words.phrases import Step
from scenarios.commands import Request
from scenarios.line import train
from scenarios.line.setting_values import AUTO
from scenarios.line.settings import SETTINGS
from scenarios.words import counted, listed

_CIRCUMSTANCES = (
    *("mix", "cv", "seed", "cycles", "replications", "body_weight", "sex"),
    *("worker_cost", "train_cost", "floor_cost", "hours_per_year"),
)


def study_advice(grid: Grid) -> list[Step]:
    working = [row for row in grid.rows if row["workers"] and not failure_of(row)]
    steps = list(_best_point(grid, working) if working else _nothing_works(grid))
    if any(row["status"] == "no plan in time" for row in grid.rows):
        text = "Some points ran out of time, which rules nothing out."
        longer = search_longer(grid.request, grid.scenario.settings.seconds_to_plan, text)
        steps.insert(len(steps) if working else 0, longer)
    elif any(row["status"] == "feasible" for row in open_points(grid)):
        text = "More time may save a worker at the points that are not proven."
        steps.append(search_longer(grid.request, grid.scenario.settings.seconds_to_plan, text))
    return steps


def _best_point(grid: Grid, working: list[Row]) -> Iterator[Step]:
    if row := recommended_row(grid):
        yield _at_the_period(grid, row)
        yield from _beyond_the_edge(grid)
        yield from _cheaper_with_another_train(grid, row)
    elif grid.keeps_plan and grid.varied == ("mix",):
        yield _for_another_mix(grid)
    else:
        yield _pick(grid, working)
        yield from _larger_buffers(grid)


def _at_the_period(grid: Grid, row: Row) -> Step:
    command = _command_for(grid, row)
    if has_own_plan(grid) and grid.chosen and grid.chosen.violations:
        text = "No period mends them. This rebalances the plan for the recommended one."
        return Step("Mend the broken rules", text, command.instead("run", rebalance=True))
    if not any(line.can_kit for line in grid.scenario.lines):
        text = "The table has no data for kits, so the period makes no difference."
        return Step(
            "Leave out the train", text, command.instead(command.command, delivery_period=None)
        )
    headline, text = "Plan for that period", "This gives its plan and report."
    if has_own_plan(grid):
        headline, text = "Deliver at that period", "This simulates the plan."
    elif grid.keeps_plan:
        text = "The study's plan was not saved. This plans afresh, and writes the report."
    return Step(headline if row["kitted_parts"] else "Feed the line from containers", text, command)


def _pick(grid: Grid, working: list[Row]) -> Step:
    effect = "simulates it" if has_own_plan(grid) else "gives its report"
    if row := enough_buffer(grid):  # places cost nothing here, so the most would always win
        text = f"This {effect} with {counted(row['buffer'], 'place')}."
        return Step("Take that buffer", text, _command_for(grid, row))
    if given := [name for name in grid.varied if name in _CIRCUMSTANCES]:
        row = min(working, key=lambda row: row["output_share"])
        text = (
            f"The planner does not choose {listed(given)}, so no point is the best. "
            f"None that works makes less of its nominal output than {point_name(grid, row)}. "
            f"This {effect}."
        )
        return Step("Look at the hardest case", text, _command_for(grid, row))
    crews = {row["workers"] for row in working}
    if has_costs(grid) and (len(crews) == 1 or any(row["cost_line_workers"] for row in working)):
        row = min(working, key=lambda row: row["cost_per_piece"] or float("inf"))
        best = "a lower cost per piece"
    else:
        row = max(working, key=lambda row: row["output_per_hour"] / row["workers"])
        best = "more output per worker"
    text = f"No point that works has {best} than {point_name(grid, row)}. This {effect}."
    return Step("Pick a point", text, _command_for(grid, row))


def _larger_buffers(grid: Grid) -> Iterator[Step]:
    row = enough_buffer(grid)
    if not row or row["output_share"] >= 0.995:
        return
    if (last := row["buffer"]) == max(other["buffer"] for other in grid.rows) <= 3000:
        text = "The output still rises at the largest that was tried."
        further = {"buffer": f"{last}:{3 * last}:{max(1, last // 2)}"}
        yield Step("Or try larger ones", text, grid.request.instead("sweep", vary=further))


def _for_another_mix(grid: Grid) -> Step:
    """Demand picks the mix, so the planner's choice is what to do when it shifts."""
    failing = [row for row in grid.rows if failure_of(row)]
    row = failing[0] if failing else min(grid.rows, key=lambda row: row["output_share"])
    if not failing:
        text = f"It keeps the rules at each mix. This shows it at the slowest, {row['mix']}."
        return Step("Keep the plan", text, _command_for(grid, row))
    changes = {"mix": row["mix"], "rebalance": has_own_plan(grid) or None}
    text = f"This plans for {row['mix']}, the first mix at which it fails."
    return Step("Plan again when the demand shifts", text, grid.request.instead("run", **changes))


def _command_for(grid: Grid, row: Row) -> Request:
    """The command that makes the plan of one row, or simulates the kept plan as that row did."""
    given = grid.scenario.settings
    changes: dict[str, Any] = {
        "workers" if name == "crew" else name: row[name] for name in grid.varied
    }
    if "shift" in changes:
        changes["shift"] = f"{changes['shift']}{grid.scenario.table.unit}"
    if has_own_plan(grid):
        if row["safety_kits"] not in (None, given.safety_kits):
            changes.setdefault("safety_kits", row["safety_kits"])
        return grid.request.instead("simulate", **changes)
    if has_costs(grid) and row["method"] == "integrated" and not grid.scenario.states("objective"):
        changes.setdefault("objective", "cost")
    return grid.request.instead("run", **changes)


def _beyond_the_edge(grid: Grid) -> Iterator[Step]:
    """The cost may go on falling past the longest period that was tried."""
    periods = [row["delivery_period"] for row in grid.rows]
    last = max(periods)
    if has_costs(grid) and grid.recommended == last and 1 < len(periods) <= last <= 5000:
        text = f"The cheapest is the longest that was tried, so more than {last} may cost less."
        if next(row for row in grid.rows if row["delivery_period"] == last)["kitted_parts"]:
            further = grid.request.instead("periodicity", periods=f"{last}-{2 * last}")
            yield Step("Try longer periods", text, further)


def _cheaper_with_another_train(grid: Grid, chosen: Row) -> Iterator[Step]:
    """A kept plan's rows are costed with the train that they need."""
    if not (grid.keeps_plan and chosen.get("cost_per_piece")):
        return
    rows = (row for row in grid.rows if row["failure"] == "train" and row["floor_fits"])
    usable = [row for row in rows if row["safety_kits"] is not None and row["cost_per_piece"]]
    best = min([chosen, *usable], key=lambda row: row["cost_per_piece"])
    if (saved := chosen["cost_per_year"] - best["cost_per_year"]) > 0:
        text = (
            f"With {counted(best['trains'], 'train')} and room for {best['kits_per_tour']:,} kits, "
            f"{point_name(grid, best)} costs {money(saved)} a year less."
        )
        lifted = grid.request.instead(grid.kind, trains=AUTO, train_capacity="unlimited")
        yield Step("Or change the train", text, lifted)


def _nothing_works(grid: Grid) -> Iterator[Step]:
    failures = {row.get("failure") for row in grid.rows}
    lines = [line for line in grid.scenario.lines if line.settings.cycle_time]
    limited = any(line.can_kit and train.most_racks(line) is not None for line in lines)
    free = not {"trains", "train_capacity"} & set(grid.varied)
    broken = grid.keeps_plan and failures & {"floor", "rules", "output"}
    if free and not broken and ("train" in failures or (limited and "no plan" in failures)):
        text = "This lifts the train's limits, and shows the trains and the capacity needed."
        lifted = grid.request.instead(grid.kind, trains=AUTO, train_capacity="unlimited")
        yield Step("Try it with a larger train", text, lifted)
    elif broken:
        text = f"The plan as it is fails at all {counted(len(grid.rows), 'point')}. "
        text += "This makes a plan for each."
        fresh = grid.request.instead(
            grid.kind, keep_plan=None, rebalance=has_own_plan(grid) or None
        )
        yield Step("Let the plan change", text, fresh)
    else:
        names = [name for name in grid.varied if name in SETTINGS and grid.kind == "sweep"]
        text = "The causes above name what would give a plan."
        yield Step(f"Try other values of {names[0]}" if names else "Remove the cause", text)
