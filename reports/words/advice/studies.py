"""What to do next after a study."""

from collections.abc import Iterator

from reports.formats import money
from reports.results.advice import Advice
from reports.results.grid import Grid
from reports.results.rows import (
    TRAIN_FAILURES,
    Failure,
    PlannedRow,
    by_cost,
)
from reports.words.advice.commands import search_longer
from scenarios.commands import Request
from scenarios.line import train
from scenarios.line.setting_values import AUTO
from scenarios.line.settings import SETTINGS
from scenarios.words import counted, listed

_CIRCUMSTANCES = (
    *("mix", "cv", "seed", "cycles", "replications", "body_weight", "sex"),
    *("worker_cost", "train_cost", "floor_cost", "hours_per_year"),
)


def study_advice(grid: Grid) -> list[Advice]:
    if grid.interrupted:
        return [Advice("Finish the study", "This gives a row for every point.", grid.request)]
    working = grid.working
    steps = list(_best_point(grid, working) if working else _nothing_works(grid))
    if any(row.status == "no plan in time" for row in grid.rows):
        text = "Some points ran out of time, which rules nothing out."
        steps.insert(len(steps) if working else 0, search_longer(grid, text))
    elif any(row.status == "feasible" for row in grid.unproven):
        by_cost_first = any(row.cost_bound is not None for row in grid.planned)
        gain = "lower the cost" if by_cost_first else "save a worker"
        text = f"More time may {gain} at the points that are not proven."
        steps.append(search_longer(grid, text))
    return steps


def _best_point(grid: Grid, working: list[PlannedRow]) -> Iterator[Advice]:
    if row := grid.recommended_row:
        yield _at_the_period(grid, row)
        yield from _longer_periods(grid, row)
        yield from _cheaper_with_another_train(grid, row)
    elif grid.keeps_plan and grid.varied == ("mix",):
        yield _for_another_mix(grid)
    else:
        yield _pick(grid, working)
        yield from _larger_buffers(grid)


def _at_the_period(grid: Grid, row: PlannedRow) -> Advice:
    command = _command_for(grid, row)
    if grid.has_own_plan and grid.chosen and grid.chosen.violations:
        text = "No period mends them. This rebalances the plan for the recommended one."
        return Advice("Mend the broken rules", text, command.instead("run", rebalance=True))
    if not any(line.may_need_a_train for line in grid.scenario.lines):
        text = "The table has no data for kits, so the period makes no difference."
        command = command.instead(command.command, delivery_period=None)
        return Advice("Leave out the train", text, command)
    headline, text = "Plan for that period", "This gives its plan and report."
    if grid.has_own_plan:
        headline, text = "Deliver at that period", "This simulates the plan."
    elif grid.keeps_plan:
        text = "The study's plan was not saved. This plans afresh, and writes the report."
    return Advice(headline if row.trains else "Feed the line from containers", text, command)


def _pick(grid: Grid, working: list[PlannedRow]) -> Advice:
    effect = "simulates it" if grid.has_own_plan else "gives its report"
    if (places := grid.enough_buffer) is not None:  # they cost nothing, so the most would win
        text = f"This {effect} with {counted(places, 'place')}."
        return Advice("Take that buffer", text, _command_for(grid, grid.by_buffer[places]))
    if given := [name for name in grid.varied if name in _CIRCUMSTANCES]:
        row = min(working, key=lambda row: row.output_share)
        text = (
            f"The planner does not choose {listed(given)}, so no point is the best. "
            f"None that works makes less of its nominal output than {grid.name_of(row)}. "
            f"This {effect}."
        )
        return Advice("Look at the hardest case", text, _command_for(grid, row))
    head_counts = {row.workers for row in working}
    comparable = len(head_counts) == 1 or any(row.cost_line_workers for row in working)
    if grid.has_costs and comparable:
        row = min(working, key=by_cost)
        best = "a lower cost per piece"
    else:
        row = max(working, key=lambda row: row.output_per_hour / row.workers)
        best = "more output per worker"
    text = f"No point that works has {best} than {grid.name_of(row)}. This {effect}."
    return Advice("Pick a point", text, _command_for(grid, row))


def _larger_buffers(grid: Grid) -> Iterator[Advice]:
    last, rows = grid.enough_buffer, grid.by_buffer
    if last and last == max(rows) <= 3000 and rows[last].output_share < 0.995:
        text = "The output still rises at the largest that was tried."
        further = {"buffer": f"{last}:{3 * last}:{max(1, last // 2)}"}
        yield Advice("Or try larger ones", text, grid.request.instead("sweep", vary=further))


def _for_another_mix(grid: Grid) -> Advice:
    """Nobody chooses the mix, so the advice is whether the plan survives a change in it."""
    failing = [row.settings["mix"] for row in grid.rows if row.failure]
    if not failing:
        row = min(grid.planned, key=lambda row: row.output_share)
        text = (
            f"It keeps the rules at each mix. This shows it at the slowest, {row.settings['mix']}."
        )
        return Advice("Keep the plan", text, _command_for(grid, row))
    changes = {"mix": failing[0], "rebalance": grid.has_own_plan or None}
    text = f"This plans for {failing[0]}, the first mix at which it fails."
    return Advice("Plan again when the demand shifts", text, grid.request.instead("run", **changes))


def _command_for(grid: Grid, row: PlannedRow) -> Request:
    """The command that makes the plan of one row, or simulates the kept plan as that row did."""
    given = grid.scenario.settings
    changes = {"workers" if name == "crew" else name: x for name, x in row.settings.items()}
    if "shift" in changes:
        changes["shift"] = f"{changes['shift']}{grid.scenario.table.unit}"
    if grid.has_own_plan:
        if row.safety_kits is not None and row.safety_kits != given.safety_kits:
            changes.setdefault("safety_kits", row.safety_kits)
        return grid.request.instead("simulate", **changes)
    if grid.has_costs and row.method == "integrated" and not grid.scenario.states("objective"):
        changes.setdefault("objective", "total-cost" if row.cost_line_workers else "cost")
    return grid.request.instead("run", **changes)


def _longer_periods(grid: Grid, chosen: PlannedRow) -> Iterator[Advice]:
    """The cost may go on falling past the longest period that was tried."""
    last = max(row.period for row in grid.rows)
    costed = grid.has_costs and chosen.trains and grid.request.options.get("periods") != AUTO
    if costed and chosen.period == last and 1 < len(grid.rows) <= last <= 5000:
        text = f"The best is the longest that was tried, so more than {last} may cost less."
        further = grid.request.instead("periodicity", periods=f"{last}-{2 * last}")
        yield Advice("Try longer periods", text, further)


def _cheaper_with_another_train(grid: Grid, chosen: PlannedRow) -> Iterator[Advice]:
    """A kept plan's rows are costed with the train that they need."""
    if not (grid.keeps_plan and chosen.cost_per_piece):
        return
    rows = (row for row in grid.planned if row.failure in TRAIN_FAILURES and row.floor_fits)
    usable = [row for row in rows if row.safety_kits is not None and row.cost_per_piece]
    best = min([chosen, *usable], key=by_cost)
    if (saved := chosen.cost_per_year - best.cost_per_year) > 0:
        load = f"{best.kits_per_tour:,} kits"
        if best.places_per_tour:
            load = f"{best.places_per_tour:,} kits and boxes"
        text = (
            f"With {counted(best.trains, 'train')} and room for {load}, "
            f"{grid.name_of(best)} costs {money(saved)} a year less."
        )
        lifted = grid.request.instead(grid.kind, trains=AUTO, train_capacity="unlimited")
        yield Advice("Or change the train", text, lifted)


def _nothing_works(grid: Grid) -> Iterator[Advice]:
    failures = {row.failure for row in grid.rows}
    lines = [line for line in grid.scenario.lines if line.settings.cycle_time]
    limited = any(line.may_need_a_train and train.most_racks(line) is not None for line in lines)
    free = not {"trains", "train_capacity"} & set(grid.varied)
    broken = grid.keeps_plan and failures & {Failure.FLOOR, Failure.RULES, Failure.OUTPUT}
    by_train = failures.intersection(TRAIN_FAILURES) or (limited and Failure.NO_PLAN in failures)
    if free and by_train and not broken:
        text = "This lifts the train's limits, and shows the trains and the capacity needed."
        lifted = grid.request.instead(grid.kind, trains=AUTO, train_capacity="unlimited")
        yield Advice("Try it with a larger train", text, lifted)
    elif broken:
        text = f"The plan as it is fails at all {counted(len(grid.rows), 'point')}. "
        text += "This makes a plan for each."
        fresh = {"keep_plan": None, "rebalance": grid.has_own_plan or None}
        yield Advice("Let the plan change", text, grid.request.instead(grid.kind, **fresh))
    else:
        names = [name for name in grid.varied if name in SETTINGS and grid.kind == "sweep"]
        text = "The causes above name what would give a plan."
        yield Advice(f"Try other values of {names[0]}" if names else "Remove the cause", text)
