"""The checker's rules for several workers at one workpiece. A line without sides breaks none."""

from collections.abc import Iterator

from scenarios.numbers import show, show_apart
from scenarios.plan.cases import Case, Fault, of_job
from scenarios.plan.waits import Handovers, deadlines, task_times, timings_with
from scenarios.words import listed


def side(case: Case) -> Iterator[Fault]:
    sides = case.line.sides
    for job in case.jobs if sides else ():
        if job.task.sides and sides.side_of(job.station) not in job.task.sides:
            text = f"task {job.task.id} is at {case.plan.called(job.station)}"
            yield of_job(job, f"{text}; its side is {' or '.join(job.task.sides)}")


def mutual_wait(case: Case) -> Iterator[Fault]:
    """Colleagues who each wait for a task that another can only do later."""
    if not case.line.sides:
        return
    station_of, called = case.plan.station_of, case.plan.called
    for ring in Handovers.of(case.line, case.plan).deadlocks:
        pairs = zip(ring[-1:] + ring, ring)
        across = [(first, then) for first, then in pairs if station_of[first] != station_of[then]]
        stations = tuple(sorted({station_of[task] for task in ring}))
        each = (
            f"task {then} at {called(station_of[then])} needs task {first}"
            for first, then in across
        )
        text = f"{called(*stations)} wait for each other: {listed(each)}"
        tasks = tuple(dict.fromkeys(task for pair in across for task in pair))
        yield Fault(f"{text}. Change the order at one of them", stations, tasks=tasks)


def waits(case: Case) -> Iterator[Fault]:
    """Work and waits end in time. Where the work alone is too much, its own limit says so."""
    line = case.line
    if not line.sides:
        return
    handovers, station_of = Handovers.of(line, case.plan), case.plan.station_of
    for model, deadline in deadlines(line).items():
        timed = timings_with(handovers, station_of, task_times(line, case.workers, model))
        for station in case.stations:
            own = {job.task.id: timed[job.task.id] for job in station.jobs if job.task.id in timed}
            waiting = {task: each for task, each in own.items() if each.wait}
            end = max((each.end for each in own.values()), default=deadline)
            waited = sum(each.wait for each in waiting.values())
            if end <= deadline or end - waited > deadline:
                continue
            ends, room = show_apart(end, deadline)
            awaited = [each.waits_for for each in waiting.values()]
            whom = listed(f"task {t} at {case.plan.called(timed[t].station)}" for t in awaited)
            text = f"{station.name} ends {'' if model is None else f'model {model} '}"
            text += f"at {ends} {line.unit}, after waiting {show(waited)} {line.unit} for {whom}"
            tasks = (*waiting, *awaited)
            yield Fault(f"{text}; it has {room} {line.unit}", (station.number,), tasks=tasks)


def max_positions(case: Case) -> Iterator[Fault]:
    sides, limit = case.line.sides, case.line.settings.max_positions
    if sides and limit is not None and case.stations:
        last = case.stations[-1].number
        if (position := sides.position_of(last)) > limit:
            yield Fault(f"the plan runs to position {position}; max_positions is {limit}", (last,))


# As a violation names them. Another order of work can mend these two.
LATE, MUTUAL_WAIT = waits.__name__, mutual_wait.__name__
WAIT_RULES = (MUTUAL_WAIT, LATE)
