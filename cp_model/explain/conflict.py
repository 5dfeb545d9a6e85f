"""For a line with no plan and no simple cause: a small set of rules that conflict, and a fix."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from cp_model.explain.causes import simple_causes
from cp_model.model.objectives import WORKERS
from cp_model.problem.budget import Budget
from cp_model.problem.items import items_of
from cp_model.problem.scaling import problem_of
from cp_model.search.schedule import optimise
from cp_model.search.state import Search
from scenarios.line.columns import ENERGY_COLUMNS
from scenarios.line.lines import Line
from scenarios.numbers import show
from scenarios.words import listed, named, ranges

_AREAS = ("supermarket_area", "station_area")
_COUNTS = ("max_stations", "max_supermarket_operators", "max_moves")


@dataclass(frozen=True)
class _Rule:
    """Something the user asked for. It is lifted by blanking a setting, or cells of some tasks."""

    text: str
    setting: str = ""
    tasks: Sequence[str] = ()
    blank: tuple[tuple[str, Any], ...] = ()


def explain(line: Line, budget: Budget) -> str:
    """Lifts rules, many at a time and then one by one, for as long as no plan appears."""
    rules = list(_rules(line))
    kept, size = rules, max(1, len(rules) // 2)
    while budget.left:
        for start in reversed(range(0, len(kept), size)):
            trial = kept[:start] + kept[start + size :]
            if budget.left and _has_plan(_only(line, rules, trial), budget.share(0.3)) is False:
                kept = trial
        if size == 1:
            break
        size //= 2
    texts = [rule.text for rule in kept]
    cycle = f"a cycle time of {show(line.cycle_time)} {line.unit}"
    order = " in their order" if any(task.predecessors for task in line.tasks) else ""
    message = f"with {cycle} and the tasks{order}, these rules conflict: {listed(texts, 20)}"
    fixes = [fix for rule in kept if rule.setting and (fix := _fix(line, rule.setting, budget))]
    return message + (f". A plan exists with {' or with '.join(fixes)}" if fixes else "")


def _rules(line: Line) -> Iterator[_Rule]:
    settings = line.settings
    if settings.station_area:
        yield _Rule(f"station_area {listed(map(show, settings.station_area))} m²", "station_area")
    for name in ("supermarket_area", *_COUNTS):
        if (value := getattr(settings, name)) is not None:
            yield _Rule(f"{name} {show(value)}{' m²' * (name in _AREAS)}", name)
    groups = defaultdict(list)
    for task in line.tasks:
        if task.together:
            groups[task.together].append(task.id)
        strenuous = line.has_energy and any(
            line.load(effort.time, effort.energy) > effort.time
            for effort in (
                items_of(line, task.id)[0].efforts[int(False)],
                items_of(line, task.id)[0].efforts[int(True)],
                items_of(line, task.id)[0].efforts[2],
            )
        )
        texts = {
            "allowed_stations": f"task {task.id} at station {ranges(task.allowed_stations)}",
            "zone": f"task {task.id} in zone '{task.zone}'",
            "allowed_feeding": f"task {task.id} fed {task.allowed_feeding} only",
        }
        for column, text in texts.items():
            if value := getattr(task, column):
                yield _Rule(text, tasks=[task.id], blank=((column, type(value)()),))
        if strenuous:
            blank = tuple(
                (column, Fraction(0)) for column in ENERGY_COLUMNS if getattr(task, column)
            )
            yield _Rule(f"the rest that task {task.id} earns by its energy", "", [task.id], blank)
    for ids in groups.values():
        yield _Rule(f"{named('task', ids)} together", tasks=ids, blank=(("together", ""),))


def _only(line: Line, rules: list[_Rule], kept: list[_Rule]) -> Line:
    tasks, keep = dict(line.task), set(map(id, kept))
    for rule in (rule for rule in rules if id(rule) not in keep):
        if rule.setting:
            line = line.with_settings(
                **{rule.setting: () if rule.setting == "station_area" else None}
            )
        for task in rule.tasks:
            tasks[task] = replace(tasks[task], **dict(rule.blank))
    return replace(line, tasks=tuple(tasks.values()))


def _has_plan(line: Line, budget: Budget) -> bool | None:
    problem = problem_of(line)
    if simple_causes(line, problem):
        return False
    search = Search(problem, [WORKERS], budget)
    optimise(search, enough=2 * problem.size)
    return True if search.best.solution else False if search.best.infeasible else None


def _fix(line: Line, name: str, budget: Budget) -> str | None:
    """The least value of one setting for which a plan was found, by doubling and halving."""
    value = getattr(line.settings, name)
    step = Fraction(1, 100) if name in _AREAS else 1

    def raised(steps: int) -> Any:
        if name == "station_area":
            return tuple(area + steps * step for area in value)
        return value + steps * step

    def works(steps: int) -> bool:
        trial = line.with_settings(**{name: raised(steps)})
        return budget.left > 0 and bool(_has_plan(trial, budget.share(0.2)))

    steps = _least(works)
    if steps is None:
        return None
    fixed = raised(steps) if name == "station_area" else [raised(steps)]
    return f"{name} {', '.join(map(show, fixed))}{' m²' * (name in _AREAS)}"


def _least(works: Callable[[int], bool]) -> int | None:
    low, high = 0, 1
    while not works(high):
        if high > 10**6:
            return None
        low, high = high, high * 8
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if works(middle) else (middle, high)
    return high
