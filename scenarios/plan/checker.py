"""The judge of plans: one function per rule. It never imports the solver."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

from scenarios.line.lifts import PICK_WORDS, lift_of, rating_words
from scenarios.line.lines import Line
from scenarios.line.parts import DIRECT, KIT, OWN
from scenarios.numbers import show, show_apart
from scenarios.plan.cases import Case, Fault, of_job, of_worker
from scenarios.plan.changes import changes
from scenarios.plan.deliveries import stops
from scenarios.plan.plans import LinePlan
from scenarios.plan.side_rules import max_positions, mutual_wait, side, waits
from scenarios.plan.stations import identified
from scenarios.plan.table_plan import table_plan
from scenarios.plan.workloads import STATION, Workload, usages, workloads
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


def check(
    line: Line,
    plan: LinePlan,
    workers: list[Workload] | None = None,
    skipping: Collection[str] = (),
) -> list[Violation]:
    """Every rule that the plan breaks. `workers` are its workloads, if the caller has them."""
    case = Case(line, plan, workloads(line, plan) if workers is None else workers)
    return [
        Violation(line.name, named_rule or rule.__name__, message, stations, operators, tasks)
        for rule in RULES
        if rule.__name__ not in skipping
        for message, stations, operators, tasks, named_rule in rule(case)
    ]


def assignment(case: Case) -> Iterator[Fault]:
    places = defaultdict(list)
    for number, station in enumerate(case.plan.stations, 1):
        for task in station.tasks:
            places[task].append(number)
        for task in sorted({task for task, _ in station.kitted} - set(station.tasks)):
            text = f"the kit of {case.plan.called(number)} has a part for task {task}"
            yield Fault(f"{text}, which is not done there", (number,))
    if missing := tuple(task.id for task in case.line.tasks if task.id not in places):
        yield Fault(f"no station does {named('task', missing)}", tasks=missing)
    for task, numbers in places.items():
        if task not in case.line.task:
            text = f"{case.plan.called(numbers[0])} has a task {task}"
            yield Fault(f"{text}, which is not in the task table", (numbers[0],))
        elif len(numbers) > 1:
            text = f"task {task} is done {len(numbers)} times, at {case.plan.called(*numbers)}"
            yield Fault(text, tuple(numbers), tasks=(task,))


def precedence(case: Case) -> Iterator[Fault]:
    """A predecessor on another side of the same position is waited for."""
    position_of = case.line.sides.position_of
    place = {
        task: (number, turn)
        for number, station in enumerate(case.plan.stations, 1)
        for turn, task in enumerate(station.tasks)
    }
    for task in [task for task in case.line.tasks if task.id in place]:
        for earlier in (other for other in task.predecessors if other in place):
            here, there = place[task.id][0], place[earlier][0]
            is_beside = here != there and position_of(here) == position_of(there)
            if place[task.id] < place[earlier] and not is_beside:
                yield Fault(
                    f"task {task.id} at {case.plan.called(here)} comes before "
                    f"its predecessor {earlier} at {case.plan.called(there)}",
                    (here,),
                    tasks=(task.id, earlier),
                )


def limits(case: Case) -> Iterator[Fault]:
    """Every row of the table of limits: time, energy, floor, each model's time and the train."""
    for limit, used, room, worker in usages(
        case.line, case.plan, case.workers, with_unlimited=False
    ):
        if room is None or used <= room or not limit.complaint:
            continue
        if worker and limit.only_above and used <= limit.only_above.of(worker.effort):
            continue
        words = {"label": limit.label, "unit": limit.unit, "who": "the line"}
        words["used"], words["room"] = show_apart(used, room)
        words["racks"] = counted(case.plan.racks, "rack")
        if not worker:
            words["stops"] = counted(len(stops(case.line, case.plan)), "stop")
            yield Fault(limit.complaint.format_map(words), rule=limit.rule)
            continue
        has = "in a cycle of" if worker.workers == 1 else f"and its {worker.workers} workers have"
        words["in_cycle"] = f"{has} {words['room']} {limit.unit}"
        words["who"], words["energy_index"] = worker.name, show(worker.energy_index, 2)
        yield of_worker(worker, limit.complaint.format_map(words), limit.rule)


def one_operator_per_kit(case: Case) -> Iterator[Fault]:
    operators = defaultdict(list)
    for operator, served in enumerate(case.plan.supermarket, 1):
        if not served:
            yield Fault(f"operator {operator} serves no station", operators=(operator,))
        for number in served:
            operators[number].append(operator)
    with_kit = {number for number, station in enumerate(case.plan.stations, 1) if station.kitted}
    for number in sorted(with_kit | set(operators)):
        makers = tuple(operators[number])
        if number not in with_kit:
            text = f"operator {makers[0]} serves {case.plan.called(number)}, which has no kit"
            yield Fault(text, operators=makers)
        elif not makers:
            yield Fault(f"no operator makes the kit of {case.plan.called(number)}", (number,))
        elif len(makers) > 1:
            text = f"operators {listed(makers)} share the kit of {case.plan.called(number)}"
            yield Fault(f"{text}; one must make all of it", (number,), makers)


def feeding(case: Case) -> Iterator[Fault]:
    for job in case.jobs:
        task = job.task.id
        for part, kitted, _ in job.picks:
            if kitted and not part.has_kit_data:
                who = f"task {task}" if part.id == OWN else part_name(task, part.id)
                yield of_job(job, f"{who} is kitted, but has no kit data")
            elif (KIT if kitted else DIRECT) not in part.feedings:
                only = "direct" if kitted else "in a kit"
                if part.too_heavy:
                    only += ", since it is heavier than max_kit_weight"
                yield of_job(job, f"{part_name(task, part.id)} may only come {only}")
    for number, station in enumerate(case.plan.stations, 1):
        for task, name in station.kitted:
            if task in case.line.task and name not in case.line.efforts[task].parts:
                text = f"task {task} is kitted, but has no part"
                if name != OWN:
                    text = f"{part_name(task, name)} is kitted, but is not in the parts list"
                yield Fault(text, (number,), tasks=(task,))


def max_lifting_index(case: Case) -> Iterator[Fault]:
    line, limit = case.line, case.line.settings.max_lifting_index
    for worker in case.workers if limit else ():
        for job, pick in [(own, pick) for own in worker.jobs for pick in own.picks]:
            if pick.effort.heavy_lifts:
                lift = lift_of(pick.part.lifts, pick.kitted, worker.role != STATION)
                rating = line.lifting.rate(
                    lift, line.efforts[job.task.id].parts[pick.part.id].pieces
                )
                text = f"{worker.name} lifts {part_name(job.task.id, pick.part.id)} "
                text += f"{PICK_WORDS[lift.pick]} {rating_words(rating)}"
                fault = of_worker(worker, f"{text}; max_lifting_index is {show(limit or 0)}")
                yield fault._replace(tasks=(job.task.id,))


def allowed_stations(case: Case) -> Iterator[Fault]:
    for job in case.jobs:
        allowed = job.task.allowed_stations
        if allowed and case.plan.place_of(job.station) not in allowed:
            text = f"task {job.task.id} is at {case.plan.called(job.station)}"
            yield of_job(
                job, f"{text}; allowed: {listed(job.task.allowed_names) or ranges(allowed)}"
            )


def together(case: Case) -> Iterator[Fault]:
    groups = defaultdict(list)
    for job in (job for job in case.jobs if job.task.together):
        groups[job.task.together].append(job)
    for label, jobs in groups.items():
        numbers, tasks = tuple(Counter(j.station for j in jobs)), tuple(j.task.id for j in jobs)
        if len(numbers) > 1:
            text = f"{named('task', tasks)} belong together ('{label}')"
            yield Fault(f"{text}, but are at {case.plan.called(*numbers)}", numbers, tasks=tasks)


def few_kinds(case: Case) -> Iterator[Fault]:
    """Zones and machines."""
    for family in case.line.kinds:
        for station in case.stations:
            kinds = {getattr(job.task, family.column): job.task.id for job in station.jobs}
            kinds.pop("", None)
            if len(kinds) > family.most:
                message = family.in_words(family.complaint, kinds, station.name)
                yield of_worker(station, message, family.rule)


def max_parallel(case: Case) -> Iterator[Fault]:
    line = case.line
    for station in (station for station in case.stations if station.workers > 1):
        has = f"{station.name} has {station.workers} workers"
        if station.workers > line.most_workers():
            yield of_worker(station, f"{has}; max_parallel is {line.most_workers()}")
            continue
        for task in (job.task for job in station.jobs):
            if station.workers > line.most_workers(task):
                yield of_worker(station, f"{has}; task {task.id} allows {line.most_workers(task)}")


def crew(case: Case) -> Iterator[Fault]:
    """Each worker is a person who is there, is at no other station, and can do all the tasks."""
    line = case.line
    seen: dict[str, str] = {}
    for station in case.stations if line.crew else ():
        people = case.plan.stations[station.number - 1].people
        if len(people) != station.workers:
            has = f"only {listed(people)}" if len(people) < station.workers else listed(people)
            workers = counted(station.workers, "worker")
            yield of_worker(
                station, f"{station.name} has {has if people else 'nobody'} for its {workers}"
            )
        for person in people:
            unable = [
                j.task.id for j in station.jobs if line.personal.work(person, j.task.id) is None
            ]
            if person not in line.personal.of:
                yield of_worker(station, f"{person}, at {station.name}, is not in the crew")
            elif person in line.settings.absent:
                yield of_worker(station, f"{person}, at {station.name}, is absent")
            elif person in seen:
                yield of_worker(
                    station, f"{person} is both at {seen[person]} and at {station.name}"
                )
            elif unable:
                text = f"{person}, at {station.name}, cannot do {named('task', unable)}"
                yield Fault(text, (station.number,), tasks=tuple(unable))
            seen[person] = station.name


def max_stations(case: Case) -> Iterator[Fault]:
    limit = case.line.settings.max_stations
    if limit is not None and case.stations and (last := case.stations[-1].number) > limit:
        yield Fault(f"the plan runs to {case.plan.called(last)}; max_stations is {limit}", (last,))


def max_supermarket_operators(case: Case) -> Iterator[Fault]:
    limit, operators = case.line.settings.max_supermarket_operators, len(case.plan.supermarket)
    if limit is not None and operators > limit:
        has = counted(operators, "operator")
        yield Fault(f"the plan has {has}; max_supermarket_operators is {limit}")


def max_moves(case: Case) -> Iterator[Fault]:
    line, limit = case.line, case.line.settings.max_moves
    if limit is not None:
        moved = changes(line, table_plan(line, line.tasks), case.plan).moved
        if len(moved) > limit:
            yield Fault(f"the plan moves {named('task', moved)}; max_moves is {limit}", tasks=moved)


def fixed(case: Case) -> Iterator[Fault]:
    line = case.line
    if line.settings.rebalances and any(task.fixed for task in line.tasks):
        moved = changes(line, table_plan(line, line.tasks), case.plan).moved
        if tasks := tuple(task for task in moved if line.task[task].fixed):
            yield Fault(f"the plan moves {named('task', tasks)}, which must stay", tasks=tasks)


def keep_stations(case: Case) -> Iterator[Fault]:
    line = case.line
    if line.settings.keep_stations:
        today = table_plan(line, line.tasks)
        plan = identified(line, case.plan, today)
        for number, station in enumerate(plan.stations, 1):
            if station.tasks and station.today not in line.known_stations:
                text = f"{plan.called(number)} is not one of today's stations"
                yield Fault(f"{text}, and keep_stations allows no other", (number,))


RULES: tuple[Callable[[Case], Iterator[Fault]], ...] = (
    assignment,
    precedence,
    side,
    mutual_wait,
    waits,
    limits,
    one_operator_per_kit,
    feeding,
    max_lifting_index,
    allowed_stations,
    together,
    few_kinds,
    max_parallel,
    crew,
    max_stations,
    max_positions,
    max_supermarket_operators,
    max_moves,
    fixed,
    keep_stations,
)
