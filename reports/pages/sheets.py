"""The sheets that hang on the floor: a station's work, and an operator's pick lists."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import groupby

from reports.formats import decimals_for
from reports.pages.cues import awaiting_words, cues_of, side_facts, wait_words
from reports.results.boxes import boxes_at
from reports.results.findings import LineFindings
from reports.results.frames import models_with, rest_of
from reports.results.lean import machines_at
from reports.words.phrases import titled
from scenarios.line.columns import TIME_COLUMNS
from scenarios.line.lines import Line
from scenarios.line.parts import Part
from scenarios.numbers import show
from scenarios.plan.workloads import STATION, Job, Workload
from scenarios.words import counted, listed

_MOST_MODEL_COLUMNS = 5  # beyond them, a row names its models


@dataclass(frozen=True)
class Row:
    kind: str  # task, part, wait, awaited, or kit, which heads the parts of one kit
    id: str
    name: str = ""
    note: str = ""
    numbers: tuple[str, ...] = ()
    starts: tuple[str, ...] = ()  # for each number, where the columns are models


@dataclass(frozen=True)
class Sheet:
    title: str
    facts: list[str]
    heading: str
    columns: list[str]  # over the rows' numbers
    rows: list[Row]


@dataclass(frozen=True)
class Terms:
    """How a sheet writes times, and what it calls stations and operators, by their number."""

    unit: str
    time: Callable[[Fraction], str]
    station: Callable[[int], str]
    operator: Callable[[int], int]


def sheets(found: LineFindings) -> Iterator[Sheet]:
    """In the line's own unit. A station that gets another number has today's beside it."""
    line, plan = found.line, found.plan
    decimals = max(1, decimals_for(line.cycle_time))
    places = found.order.places if found.order and not plan.has_names else ()
    todays = {
        x.new: f" (today's {x.old_label or x.old})" for x in places if x.old and x.old != x.new
    }
    terms = Terms(
        line.unit,
        lambda time: show(time, decimals),
        lambda station: plan.called(station) + todays.get(station, ""),
        lambda operator: operator,
    )
    return (sheet(found, worker, terms) for worker in found.workers)


def sheet(found: LineFindings, worker: Workload, terms: Terms) -> Sheet:
    line = found.line
    models = list(line.shares) if 1 < len(line.shares) <= _MOST_MODEL_COLUMNS else []
    if worker.role == STATION:
        title = terms.station(worker.number)
        heading, columns = f"Task, with its time in {terms.unit}", models or [""]
        if line.sides:
            columns = models or ["Start", "Time"]
            heading = f"Task, with its start and its time in {terms.unit}"
            rows = [row for job in worker.jobs for row in _timed_rows(found, job, models, terms)]
        else:
            rows = [row for job in worker.jobs for row in _task_rows(line, job, models, terms)]
    else:
        title = f"operator {terms.operator(worker.number)}"
        heading, columns = "Pick list", models or ["Pieces"]
        rows = list(_pick_rows(line, worker, models, terms))
    title = titled(found, title)
    if worker.by_person:
        title += f": {listed((name for name, _ in worker.by_person), 4)}"
    return Sheet(title, _facts(found, worker, terms), heading, columns, rows)


def _facts(found: LineFindings, worker: Workload, terms: Terms) -> list[str]:
    line, unit = found.line, terms.unit
    average = " on average" if len(line.shares) > 1 else ""
    work = f"{terms.time(worker.time)} {unit} of work{average}"
    if rest := rest_of(worker):
        work += f" and {terms.time(rest)} of rest"
    facts = [f"{work} in a cycle of {terms.time(line.cycle_time)} {unit}."]
    if worker.workers > 1:
        turn = terms.time(worker.workers * line.cycle_time)
        facts = [
            f"{counted(worker.workers, 'worker')} take the workpieces in turn.",
            f"Each has {turn} {unit} for {work}.",
        ]
    if line.sides and worker.role == STATION:
        if wait := found.schedule.wait_of(worker):
            facts.append(f"Waits take {terms.time(wait)} {unit}{average}.")
        if len(line.shares) > _MOST_MODEL_COLUMNS:
            facts.append("Starts differ by model; these are their average.")
        facts += side_facts(found, worker, terms.station)
    picks = (pick.part for job in worker.jobs for pick in job.picks)
    if any(column in TIME_COLUMNS for part in picks for column in part.estimated_picks):
        facts.append("The picks are estimated.")
    if len(worker.by_person) > 1:
        paces = (f"{name} {terms.time(own.time)} {unit}" for name, own in worker.by_person)
        facts.append(f"{listed(paces, 60)}. The times below are the slowest one's.")
    if machines := machines_at(worker):
        facts.append(f"{'Each needs' if worker.workers > 1 else 'Machines:'} {listed(machines)}.")
    if worker.has_rack and (operator := found.plan.operator_of.get(worker.number)):
        facts.append(f"Operator {terms.operator(operator)} makes the kit.")
    if boxes := boxes_at(line, worker):
        places = counted(sum(each.places for each in boxes), "box place")
        period = line.settings.delivery_period
        every = f"{period:,} cycles" if period > 1 else "cycle"
        facts.append(f"It has {places}, which the train fills every {every}.")
    return facts


def _timed_rows(found: LineFindings, job: Job, models: list[str], terms: Terms) -> Iterator[Row]:
    """A task's rows with its start, after whom it waits for, and before who waits for it."""
    cues = cues_of(found, job.task.id)
    timings = cues.timings if models else (found.schedule.average.get(job.task.id),)
    no_start = () if models else ("",)
    if cues.awaited:
        waits = (terms.time(own.wait) if own and own.wait else "–" for own in timings)
        words = wait_words(found, cues, terms.station)
        yield Row("wait", "", words, numbers=(*no_start, *waits))
    task, *parts = _task_rows(found.line, job, models, terms)
    starts = tuple(terms.time(own.start) if own else "–" for own in timings)
    yield replace(task, starts=starts) if models else replace(task, numbers=starts + task.numbers)
    yield from (replace(part, numbers=no_start + part.numbers) for part in parts)
    if cues.awaiting:
        yield Row("awaited", "", awaiting_words(cues, terms.station))


def _task_rows(line: Line, job: Job, models: list[str], terms: Terms) -> Iterator[Row]:
    task = job.task
    times = (job.effort.times if models else None) or [job.effort.time]
    notes = [task.machine, "" if models else _only_for(line, job)]
    notes += [_source(line, job, part, kitted) for part, kitted, _ in job.picks if not part.id]
    numbers = tuple(terms.time(time) if time else "–" for time in times)
    yield Row("task", task.id, task.name, ", ".join(filter(None, notes)), numbers)
    for part, kitted, _ in (pick for pick in job.picks if pick.part.id):
        source = _source(line, job, part, kitted)
        if models:
            yield Row("part", part.id, part.name, source, _pieces(line, job, part, models))
        else:
            note = ", ".join(filter(None, [source, _only_for(line, job, part)]))
            yield Row("part", part.id, part.name, note, (f"{show(part.quantity)} ×",))


def _pick_rows(line: Line, operator: Workload, models: list[str], terms: Terms) -> Iterator[Row]:
    for station, jobs in groupby(operator.jobs, lambda job: job.station):
        yield Row("kit", f"Kit of {terms.station(station)}")
        for job in jobs:
            part = job.picks[0].part
            own = (part.id, part.name) if part.id else (job.task.id, job.task.name)
            notes = [f"task {job.task.id}" if part.id else ""]
            notes.append("" if models else _only_for(line, job, part))
            pieces = _pieces(line, job, part, models) or (f"{show(part.quantity)} ×",)
            yield Row("task", *own, ", ".join(filter(None, notes)), pieces)


def _source(line: Line, job: Job, part: Part, kitted: bool) -> str:
    each = line.efforts[job.task.id].parts[part.id]
    if each.is_box and not kitted:
        pieces = show(each.pieces / each.from_container.boxes)
        if "container_quantity" in part.estimated_picks:
            pieces += " (estimated)"
        return f"from a box of {pieces}, {each.places:,} places"
    return "from the kit" if kitted else "from a container"


def _pieces(line: Line, job: Job, part: Part, models: list[str]) -> tuple[str, ...]:
    using = models_with(line, job.task, part)
    return tuple(
        f"{show(part.quantity_for(model))} ×" if model in using else "" for model in models
    )


def _only_for(line: Line, job: Job, part: Part | None = None) -> str:
    using = models_with(line, job.task, part)
    others = [model for model in line.shares if model not in using]
    if not others:
        return ""
    if not using:
        return "for no model of this mix"
    return f"only {', '.join(using)}" if len(using) <= len(others) else f"not {', '.join(others)}"
