"""The plan that a task table holds in its station, feeding and operator columns."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from scenarios.line.lines import Line
from scenarios.line.tasks import KIT, Task
from scenarios.numbers import ZERO
from scenarios.plan.kits import Amount, best_fit
from scenarios.plan.plans import LinePlan, arrange
from scenarios.plan.workloads import kit_jobs


def table_plan(line: Line, rows: Iterable[Task]) -> LinePlan:
    """A blank feeding is direct where that is possible. A kit with no operator is given one."""
    rows = [task for task in rows if task.station]
    kitted = {task.id for task in rows if (task.feeding or task.feedings[0]) == KIT}
    plan = arrange(line, {task.id: task.station or 0 for task in rows}, kitted)
    named: dict[int, set[int]] = defaultdict(set)
    for task in rows:
        if task.id in kitted and task.operator and task.station and task.id in line.task:
            named[task.operator].add(task.station)
    kits: dict[int, tuple[Amount, Amount]] = {}
    for number, station in enumerate(plan.stations, 1):
        if station.kitted:
            efforts = [job.effort for job in kit_jobs(line, plan, number)]
            time = sum((effort.time for effort in efforts), ZERO)
            kits[number] = time, line.load(time, sum((effort.energy for effort in efforts), ZERO))
    limits = line.cycle_time, line.cycle_time
    operators = best_fit(kits, limits, [sorted(named[number]) for number in sorted(named)])
    return replace(plan, supermarket=tuple(tuple(sorted(served)) for served in operators))


def with_plan_columns(line: Line, plan: LinePlan) -> Line:
    """The line whose table holds this plan."""
    station_of, kitted, operator_of = plan.station_of, plan.kitted, plan.operator_of

    def placed(task: Task) -> Task:
        station = station_of.get(task.id)
        if task.id in kitted:
            return replace(
                task, station=station, feeding=KIT, operator=operator_of.get(station or 0)
            )
        feeding = "direct" if task.has_part else ""
        return replace(task, station=station, feeding=feeding, operator=None)

    return replace(line, tasks=tuple(map(placed, line.tasks)))
