"""For a line with no plan and no simple cause: a small set of rules that conflict, and a fix."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

from cp_model.explain import fixes
from cp_model.explain.causes import allowed_words
from cp_model.explain.fixes import HasPlan
from cp_model.problem.budget import Budget
from cp_model.problem.items import items_of
from scenarios.errors import InfeasibleError
from scenarios.line import train
from scenarios.line.columns import ENERGY_COLUMNS
from scenarios.line.lines import Line
from scenarios.line.parts import PartColumns
from scenarios.line.setting_values import AUTO
from scenarios.line.tasks import Task
from scenarios.numbers import ZERO, show
from scenarios.words import counted, listed, named

Row = TypeVar("Row", bound=PartColumns)
_COUNTS = (
    "max_stations",
    "max_positions",
    "max_supermarket_operators",
    "max_machines",
    "max_moves",
)
_APART = ("cycle_time", "energy", "trains", "train_capacity")  # rows that are not lifted singly


@dataclass(frozen=True)
class _Rule:
    """Something the user asked for. It is lifted by other settings, or by changing some tasks."""

    text: str
    settings: tuple[tuple[str, Any], ...] = ()
    tasks: tuple[str, ...] = ()
    lift: Callable[[Task], Task] = replace


def explain(line: Line, budget: Budget, has_plan: HasPlan) -> InfeasibleError:
    """Lifts rules, many at a time and then one by one, for as long as no plan appears."""
    line = line.with_settings(rebalance=line.settings.rebalances)  # whichever rule is lifted
    rules = [*_setting_rules(line), *_task_rules(line)]
    kept, size, trying = rules, max(1, len(rules) // 2), budget.share(0.6)
    while trying.left:
        for start in reversed(range(0, len(kept), size)):
            trial = kept[:start] + kept[start + size :]
            if trying.left and has_plan(_only(line, rules, trial), trying.share(0.3)) is False:
                kept = trial
        if size == 1:
            break
        size //= 2
    texts = [rule.text for rule in kept]
    cycle = f"a cycle time of {show(line.cycle_time)} {line.unit}"
    order = " in their order" if any(task.predecessors for task in line.tasks) else ""
    if line.crew:
        texts.append(f"the skills and the pace of the {len(line.present)} present")
    verdict = "this rule cannot be kept" if len(texts) == 1 else "these rules conflict"
    message = f"with {cycle} and the tasks{order}, {verdict}: {listed(texts, 20)}"
    names = [rule.settings[0][0] for rule in kept if rule.settings]
    found = fixes.for_the_train(line, budget, has_plan) if "trains" in names else []
    by_train = bool(found)
    for name in (name for name in names if name not in ("trains", "keep_stations")):
        found += fixes.raised(line, name, budget, has_plan)
    if "keep_stations" in names:
        found += fixes.with_new_stations(line, budget, has_plan)
    if found:
        message += f". {fixes.in_words(found)}"
    elif line.crew and not kept and not line.settings.workers:
        people = len(line.present)
        message += f". In place of the cycle time, --workers {people} seeks their shortest one"
    return fixes.refusal(f"{line.name}: infeasible, because\n  {message}.", found, by_train)


def _setting_rules(line: Line) -> Iterator[_Rule]:
    rows = (row.rule for row in line.limits if row.rule not in _APART)
    for name in dict.fromkeys([*rows, *_COUNTS]):
        if (value := getattr(line.settings, name)) not in (None, ()):
            text = fixes.setting_words(name, value)
            yield _Rule(text, ((name, () if isinstance(value, tuple) else None),))
    if line.settings.keep_stations:
        yield _Rule("keep_stations", (("keep_stations", False),))
    if (racks := train.most_racks(line)) is not None:
        text = f"a train that can serve {counted(racks, 'rack')}"
        if line.boxing:
            text = "the train's capacity and timetable"
        yield _Rule(text, (("trains", AUTO), ("train_capacity", None)))


def _task_rules(line: Line) -> Iterator[_Rule]:
    groups = defaultdict(list)
    for task in line.tasks:
        if task.together:
            groups[task.together].append(task.id)
        texts = {
            "allowed_stations": f"at {allowed_words(line, task)}",
            "zone": f"in zone '{task.zone}'",
        }
        if line.sides:
            texts["sides"] = f"on the side {' or '.join(task.sides)}"
        if line.most_workers() > 1:
            texts["max_parallel"] = f"with max_parallel {task.max_parallel}"
        if line.settings.rebalances:
            texts["fixed"] = "staying where it is"
        for column, text in texts.items():
            if value := getattr(task, column):
                blank = partial(replace, **{column: type(value)()})
                yield _Rule(f"task {task.id} {text}", (), (task.id,), blank)
        if feedings := sorted({part.allowed_feeding for part in task.parts} - {""}):
            text = f"task {task.id} fed {' or '.join(feedings)} only"
            yield _Rule(text, (), (task.id,), partial(_with_its_parts, _fed_freely))
        efforts = (effort for item in items_of(line, task.id) for effort in item.efforts)
        if line.has_energy and any(line.load(e.time, e.energy) > e.time for e in efforts):
            text = f"the rest that task {task.id} earns by its energy"
            yield _Rule(text, (), (task.id,), partial(_with_its_parts, _effortless))
    for ids in groups.values():
        yield _Rule(f"{named('task', ids)} together", (), tuple(ids), partial(replace, together=""))


def _with_its_parts(change: Callable[[Any], Any], task: Task) -> Task:
    return replace(change(task), listed_parts=tuple(map(change, task.listed_parts)))


def _fed_freely(row: Row) -> Row:
    return replace(row, allowed_feeding="")


def _effortless(row: Row) -> Row:
    zeros: dict[str, Any] = {name: ZERO for name in ENERGY_COLUMNS if getattr(row, name, None)}
    by_model = tuple(cell for cell in row.by_model if cell[0] not in ENERGY_COLUMNS)
    return replace(row, by_model=by_model, **zeros)


def _only(line: Line, rules: list[_Rule], kept: list[_Rule]) -> Line:
    tasks, keep = dict(line.task), set(map(id, kept))
    for rule in (rule for rule in rules if id(rule) not in keep):
        line = line.with_settings(**dict(rule.settings))
        for task in rule.tasks:
            tasks[task] = rule.lift(tasks[task])
    return replace(line, tasks=tuple(tasks.values()))
