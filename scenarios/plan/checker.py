"""The judge of plans: one function per rule. It shares no code with the solver."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from scenarios.line import train
from scenarios.line.lines import Line
from scenarios.line.parts import DIRECT, KIT, OWN
from scenarios.numbers import show, show_apart
from scenarios.plan.changes import changes
from scenarios.plan.plans import LinePlan
from scenarios.plan.table_plan import table_plan
from scenarios.plan.workloads import STATION, Job, Workload, bin_area, workloads
from scenarios.words import counted, listed, named, part_name, ranges


@dataclass(frozen=True)
class Violation:
    """One broken rule, with its numbers in the message, and the places that it concerns."""

    line: str
    rule: str
    message: str
    stations: tuple[int, ...] = ()
    operators: tuple[int, ...] = ()
    tasks: tuple[str, ...] = ()


class _Fault(NamedTuple):
    message: str
    stations: tuple[int, ...] = ()
    operators: tuple[int, ...] = ()
    tasks: tuple[str, ...] = ()


def _of(worker: Workload, text: str) -> _Fault:
    places = ((worker.number,), ()) if worker.role == STATION else ((), (worker.number,))
    return _Fault(f"{worker.name} {text}", *places)


def _at(job: Job, message: str) -> _Fault:
    return _Fault(message, (job.station,), tasks=(job.task.id,))


@dataclass(frozen=True)
class _Case:
    line: Line
    plan: LinePlan
    workers: list[Workload]

    @cached_property
    def stations(self) -> list[Workload]:
        return [worker for worker in self.workers if worker.role == STATION]

    @cached_property
    def jobs(self) -> list[Job]:
        return [job for station in self.stations for job in station.jobs]

    def time_for(self, worker: Workload) -> Fraction:
        """What a station's workers, or an operator, have for one workpiece."""
        return worker.workers * self.line.cycle_time

    def cycle_text(self, worker: Workload, time: str) -> str:
        if worker.workers == 1:
            return f"in a cycle of {time} {self.line.unit}"
        return f"and its {worker.workers} workers have {time} {self.line.unit}"


def check(line: Line, plan: LinePlan, workers: list[Workload] | None = None) -> list[Violation]:
    """Every rule that the plan breaks. `workers` are its workloads, if the caller has them."""
    case = _Case(line, plan, workloads(line, plan) if workers is None else workers)
    return [Violation(line.name, rule.__name__, *fault) for rule in RULES for fault in rule(case)]


def assignment(case: _Case) -> Iterator[_Fault]:
    places = defaultdict(list)
    for number, station in enumerate(case.plan.stations, 1):
        for task in station.tasks:
            places[task].append(number)
        for task in sorted({task for task, _ in station.kitted} - set(station.tasks)):
            text = (
                f"the kit of station {number} has a part for task {task}, which is not done there"
            )
            yield _Fault(text, (number,))
    if missing := tuple(task.id for task in case.line.tasks if task.id not in places):
        yield _Fault(f"no station does {named('task', missing)}", tasks=missing)
    for task, numbers in places.items():
        if task not in case.line.task:
            text = f"station {numbers[0]} has a task {task}, which is not in the task table"
            yield _Fault(text, (numbers[0],))
        elif len(numbers) > 1:
            text = f"task {task} is done {len(numbers)} times, at stations {listed(numbers)}"
            yield _Fault(text, tuple(numbers), tasks=(task,))


def precedence(case: _Case) -> Iterator[_Fault]:
    place = {
        task: (number, position)
        for number, station in enumerate(case.plan.stations, 1)
        for position, task in enumerate(station.tasks)
    }
    for task in case.line.tasks:
        for earlier in task.predecessors:
            if task.id in place and earlier in place and place[task.id] < place[earlier]:
                yield _Fault(
                    f"task {task.id} at station {place[task.id][0]} comes before "
                    f"its predecessor {earlier} at station {place[earlier][0]}",
                    (place[task.id][0],),
                    tasks=(task.id, earlier),
                )


# What a station can hold: a rule per resource, each of the form amount ≤ workers × share + fixed.


def cycle_time(case: _Case) -> Iterator[_Fault]:
    mean = " on the mix's average" * bool(case.line.shares)
    for worker in case.workers:
        if worker.time > case.time_for(worker):
            work, cycle = show_apart(worker.time, case.time_for(worker))
            text = f"has {work} {case.line.unit} of work{mean}, {case.cycle_text(worker, cycle)}"
            yield _of(worker, text)


def energy(case: _Case) -> Iterator[_Fault]:
    for worker in case.workers:
        if worker.load > max(case.time_for(worker), worker.time):
            load, cycle = show_apart(worker.load, case.time_for(worker))
            yield _of(
                worker,
                f"needs {load} {case.line.unit} for work and rest, "
                f"{case.cycle_text(worker, cycle)} "
                f"(energy index {show(worker.energy_index, 2)} kcal/min)",
            )


def drift(case: _Case) -> Iterator[_Fault]:
    allowed, unit = case.line.settings.drift, case.line.unit
    if allowed is None or len(case.line.shares) < 2:
        return
    for station in case.stations:
        for model, time in zip(case.line.shares, station.times):
            if time > case.time_for(station) + allowed:
                work, most = show_apart(time, case.time_for(station) + allowed)
                yield _of(
                    station,
                    f"has {work} {unit} of work for model {model}; "
                    f"with a drift of {show(allowed)} it may have {most} {unit}",
                )


def station_area(case: _Case) -> Iterator[_Fault]:
    for station in case.stations:
        limit = case.line.area_of(station.number)
        if limit is not None and station.area > limit:
            needed, there = show_apart(station.area, limit)
            yield _of(station, f"needs {needed} m² of floor; it has {there}")


def supermarket_area(case: _Case) -> Iterator[_Fault]:
    limit = case.line.settings.supermarket_area
    if limit is not None and (area := bin_area(case.line, case.plan)) > limit:
        needed, there = show_apart(area, limit)
        yield _Fault(f"the bins need {needed} m² of supermarket; there are {there}")


def one_operator_per_kit(case: _Case) -> Iterator[_Fault]:
    operators = defaultdict(list)
    for operator, served in enumerate(case.plan.supermarket, 1):
        if not served:
            yield _Fault(f"operator {operator} serves no station", operators=(operator,))
        for number in served:
            operators[number].append(operator)
    with_kit = {number for number, station in enumerate(case.plan.stations, 1) if station.kitted}
    for number in sorted(with_kit | set(operators)):
        makers = tuple(operators[number])
        if number not in with_kit:
            text = f"operator {makers[0]} serves station {number}, which has no kit"
            yield _Fault(text, operators=makers)
        elif not makers:
            yield _Fault(f"no operator makes the kit of station {number}", (number,))
        elif len(makers) > 1:
            text = f"operators {listed(makers)} share the kit of station {number}"
            yield _Fault(f"{text}; one must make all of it", (number,), makers)


def train_capacity(case: _Case) -> Iterator[_Fault]:
    limit = case.line.settings.train_capacity
    kits = train.kits_per_tour(case.line, case.plan.racks)
    if limit is not None and kits > limit:
        racks = counted(case.plan.racks, "rack")
        yield _Fault(f"a tour must carry {kits} kits for {racks}, and the train takes {limit}")


def trains(case: _Case) -> Iterator[_Fault]:
    line, racks = case.line, case.plan.racks
    if train.trains_needed(line, racks) > (fleet := train.fleet(line, racks)):
        due = fleet * line.settings.delivery_period * line.cycle_time
        tour, most = show_apart(train.tour_time(line, racks), due)
        each = "the train" if fleet == 1 else f"each of the {fleet} trains"
        yield _Fault(
            f"a tour of {counted(racks, 'rack')} takes {tour} {line.unit}, "
            f"and {each} is due out every {most} {line.unit}"
        )


def feeding(case: _Case) -> Iterator[_Fault]:
    for job in case.jobs:
        task = job.task.id
        for part, kitted, _ in job.picks:
            if kitted and not part.has_kit_data:
                who = f"task {task}" if part.id == OWN else part_name(task, part.id)
                yield _at(job, f"{who} is kitted, but has no kit data")
            elif (KIT if kitted else DIRECT) not in part.feedings:
                only = "direct" if kitted else "in a kit"
                yield _at(job, f"{part_name(task, part.id)} may only come {only}")
    for number, station in enumerate(case.plan.stations, 1):
        for task, name in station.kitted:
            if task in case.line.task and name not in case.line.efforts[task].parts:
                text = f"task {task} is kitted, but has no part"
                if name != OWN:
                    text = f"{part_name(task, name)} is kitted, but is not in the parts list"
                yield _Fault(text, (number,), tasks=(task,))


def allowed_stations(case: _Case) -> Iterator[_Fault]:
    for job in case.jobs:
        allowed = job.task.allowed_stations
        if allowed and job.station not in allowed:
            text = f"task {job.task.id} is at station {job.station}; allowed: {ranges(allowed)}"
            yield _at(job, text)


def together(case: _Case) -> Iterator[_Fault]:
    groups = defaultdict(list)
    for job in (job for job in case.jobs if job.task.together):
        groups[job.task.together].append(job)
    for label, jobs in groups.items():
        numbers, tasks = tuple(Counter(j.station for j in jobs)), tuple(j.task.id for j in jobs)
        if len(numbers) > 1:
            text = f"{named('task', tasks)} belong together ('{label}')"
            yield _Fault(f"{text}, but are at stations {listed(numbers)}", numbers, tasks=tasks)


def zone(case: _Case) -> Iterator[_Fault]:
    for station in case.stations:
        zones = {job.task.zone: job.task.id for job in station.jobs if job.task.zone}
        if len(zones) > 1:
            mixed = listed(f"'{label}' (task {task})" for label, task in zones.items())
            yield _of(station, f"mixes the zones {mixed}")


def max_machines(case: _Case) -> Iterator[_Fault]:
    limit = case.line.settings.max_machines
    for station in case.stations:
        kinds = dict.fromkeys(f"'{job.task.machine}'" for job in station.jobs if job.task.machine)
        if limit is not None and len(kinds) > limit:
            yield _of(station, f"needs the machines {listed(kinds)}; max_machines is {limit}")


def max_parallel(case: _Case) -> Iterator[_Fault]:
    line = case.line
    for station in (station for station in case.stations if station.workers > 1):
        has = f"has {station.workers} workers"
        if station.workers > line.most_workers():
            yield _of(station, f"{has}; max_parallel is {line.most_workers()}")
            continue
        for task in (job.task for job in station.jobs):
            if station.workers > line.most_workers(task):
                yield _of(station, f"{has}; task {task.id} allows {line.most_workers(task)}")


def max_stations(case: _Case) -> Iterator[_Fault]:
    limit = case.line.settings.max_stations
    if limit is not None and case.stations and (last := case.stations[-1].number) > limit:
        yield _Fault(f"the plan runs to station {last}; max_stations is {limit}", (last,))


def max_supermarket_operators(case: _Case) -> Iterator[_Fault]:
    limit, operators = case.line.settings.max_supermarket_operators, len(case.plan.supermarket)
    if limit is not None and operators > limit:
        has = counted(operators, "operator")
        yield _Fault(f"the plan has {has}; max_supermarket_operators is {limit}")


def max_moves(case: _Case) -> Iterator[_Fault]:
    line, limit = case.line, case.line.settings.max_moves
    if limit is not None:
        moved = changes(line, table_plan(line, line.tasks), case.plan).moved
        if len(moved) > limit:
            yield _Fault(
                f"the plan moves {named('task', moved)}; max_moves is {limit}", tasks=moved
            )


def fixed(case: _Case) -> Iterator[_Fault]:
    line = case.line
    if line.settings.rebalances and any(task.fixed for task in line.tasks):
        moved = changes(line, table_plan(line, line.tasks), case.plan).moved
        if tasks := tuple(task for task in moved if line.task[task].fixed):
            yield _Fault(f"the plan moves {named('task', tasks)}, which must stay", tasks=tasks)


RULES: tuple[Callable[[_Case], Iterator[_Fault]], ...] = (
    assignment,
    precedence,
    cycle_time,
    energy,
    drift,
    station_area,
    supermarket_area,
    one_operator_per_kit,
    train_capacity,
    trains,
    feeding,
    allowed_stations,
    together,
    zone,
    max_machines,
    max_parallel,
    max_stations,
    max_supermarket_operators,
    max_moves,
    fixed,
)
