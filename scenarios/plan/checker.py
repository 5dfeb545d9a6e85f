"""The judge of plans: one function per rule. It shares no code with the solver."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

from scenarios.line.lines import Line
from scenarios.line.tasks import DIRECT, KIT
from scenarios.numbers import show, show_apart
from scenarios.plan.plans import LinePlan
from scenarios.plan.workloads import STATION, Workload, bin_area, workloads
from scenarios.words import counted, listed, named, ranges


@dataclass(frozen=True)
class Violation:
    """One broken rule, with its numbers in the message."""

    line: str
    rule: str
    message: str


@dataclass(frozen=True)
class _Case:
    line: Line
    plan: LinePlan

    @cached_property
    def workers(self) -> list[Workload]:
        return workloads(self.line, self.plan)

    @cached_property
    def stations(self) -> list[Workload]:
        return [worker for worker in self.workers if worker.role == STATION]


def check(line: Line, plan: LinePlan) -> list[Violation]:
    """Every rule that the plan breaks."""
    case = _Case(line, plan)
    return [
        Violation(line.name, rule.__name__, message) for rule in RULES for message in rule(case)
    ]


def assignment(case: _Case) -> Iterator[str]:
    places = defaultdict(list)
    for number, station in enumerate(case.plan.stations, 1):
        for task in station.tasks:
            places[task].append(number)
        for task in sorted(set(station.kitted) - set(station.tasks)):
            yield f"the kit of station {number} has a part for task {task}, which is not done there"
    if missing := [task.id for task in case.line.tasks if task.id not in places]:
        yield f"no station does {named('task', missing)}"
    for task, numbers in places.items():
        if task not in case.line.task:
            yield f"station {numbers[0]} has a task {task}, which is not in the task table"
        elif len(numbers) > 1:
            yield f"task {task} is done {len(numbers)} times, at stations {listed(numbers)}"


def precedence(case: _Case) -> Iterator[str]:
    place = {
        task: (number, position)
        for number, station in enumerate(case.plan.stations, 1)
        for position, task in enumerate(station.tasks)
    }
    for task in case.line.tasks:
        for earlier in task.predecessors:
            if task.id in place and earlier in place and place[task.id] < place[earlier]:
                yield (
                    f"task {task.id} at station {place[task.id][0]} comes before "
                    f"its predecessor {earlier} at station {place[earlier][0]}"
                )


def cycle_time(case: _Case) -> Iterator[str]:
    unit = case.line.unit
    for worker in case.workers:
        if worker.time > case.line.cycle_time:
            work, cycle = show_apart(worker.time, case.line.cycle_time)
            yield f"{worker.name} has {work} {unit} of work, in a cycle of {cycle} {unit}"


def energy(case: _Case) -> Iterator[str]:
    unit = case.line.unit
    for worker in case.workers:
        if worker.load > max(case.line.cycle_time, worker.time):
            load, cycle = show_apart(worker.load, case.line.cycle_time)
            yield (
                f"{worker.name} needs {load} {unit} for work and rest, in a cycle of {cycle} "
                f"{unit} (energy index {show(worker.energy_index, 2)} kcal/min)"
            )


def station_area(case: _Case) -> Iterator[str]:
    for station in case.stations:
        limit = case.line.area_of(station.number)
        if limit is not None and station.area > limit:
            needed, there = show_apart(station.area, limit)
            yield f"{station.name} needs {needed} m² of floor; it has {there}"


def supermarket_area(case: _Case) -> Iterator[str]:
    limit, area = case.line.settings.supermarket_area, bin_area(case.line, case.plan)
    if limit is not None and area > limit:
        needed, there = show_apart(area, limit)
        yield f"the bins need {needed} m² of supermarket; there are {there}"


def one_operator_per_kit(case: _Case) -> Iterator[str]:
    operators = defaultdict(list)
    for operator, served in enumerate(case.plan.supermarket, 1):
        if not served:
            yield f"operator {operator} serves no station"
        for number in served:
            operators[number].append(operator)
    with_kit = {number for number, station in enumerate(case.plan.stations, 1) if station.kitted}
    for number in sorted(with_kit | set(operators)):
        if number not in with_kit:
            yield f"operator {operators[number][0]} serves station {number}, which has no kit"
        elif not operators[number]:
            yield f"no operator makes the kit of station {number}"
        elif len(operators[number]) > 1:
            makers = listed(operators[number])
            yield f"operators {makers} share the kit of station {number}; one must make all of it"


def feeding(case: _Case) -> Iterator[str]:
    for job in (job for station in case.stations for job in station.jobs):
        task = job.task
        if job.kitted and not task.has_kit_data:
            cause = "no kit data" if task.has_part else "no part"
            yield f"task {task.id} is kitted, but has {cause}"
        elif (KIT if job.kitted else DIRECT) not in task.feedings:
            only = "direct" if job.kitted else "in a kit"
            yield f"the part of task {task.id} may only come {only}"


def allowed_stations(case: _Case) -> Iterator[str]:
    for job in (job for station in case.stations for job in station.jobs):
        allowed = job.task.allowed_stations
        if allowed and job.station not in allowed:
            yield f"task {job.task.id} is at station {job.station}; allowed: {ranges(allowed)}"


def together(case: _Case) -> Iterator[str]:
    groups = defaultdict(list)
    for job in (job for station in case.stations for job in station.jobs if job.task.together):
        groups[job.task.together].append(job)
    for label, jobs in groups.items():
        numbers = list(Counter(job.station for job in jobs))
        if len(numbers) > 1:
            yield (
                f"{named('task', (job.task.id for job in jobs))} belong together ('{label}'), "
                f"but are at stations {listed(numbers)}"
            )


def zone(case: _Case) -> Iterator[str]:
    for station in case.stations:
        zones = {job.task.zone: job.task.id for job in station.jobs if job.task.zone}
        if len(zones) > 1:
            mixed = listed(f"'{label}' (task {task})" for label, task in zones.items())
            yield f"{station.name} mixes the zones {mixed}"


def max_stations(case: _Case) -> Iterator[str]:
    limit = case.line.settings.max_stations
    if limit is not None and case.stations and case.stations[-1].number > limit:
        yield f"the plan runs to {case.stations[-1].name}; max_stations is {limit}"


def max_supermarket_operators(case: _Case) -> Iterator[str]:
    limit, operators = case.line.settings.max_supermarket_operators, len(case.plan.supermarket)
    if limit is not None and operators > limit:
        yield f"the plan has {counted(operators, 'operator')}; max_supermarket_operators is {limit}"


def max_moves(case: _Case) -> Iterator[str]:
    limit, station_of = case.line.settings.max_moves, case.plan.station_of
    moved = [t.id for t in case.line.tasks if t.station and t.station != station_of.get(t.id)]
    if limit is not None and len(moved) > limit:
        yield f"the plan moves {named('task', moved)}; max_moves is {limit}"


RULES: tuple[Callable[[_Case], Iterator[str]], ...] = (
    assignment,
    precedence,
    cycle_time,
    energy,
    station_area,
    supermarket_area,
    one_operator_per_kit,
    feeding,
    allowed_stations,
    together,
    zone,
    max_stations,
    max_supermarket_operators,
    max_moves,
)
