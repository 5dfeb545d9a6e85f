"""The sheets that hang on the floor: a station's work, and an operator's pick lists."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from reports.formats import capitalized, decimals_for
from reports.results.findings import LineFindings
from reports.results.frames import models_with, rest_of
from reports.results.lean import machines_at
from scenarios.line.lines import Line
from scenarios.line.parts import Part
from scenarios.numbers import show
from scenarios.plan.workloads import STATION, Job, Workload
from scenarios.words import counted, listed

_MOST_MODEL_COLUMNS = 5  # beyond them, a row names its models


@dataclass(frozen=True)
class Row:
    kind: str  # task, part or kit, which heads the parts of one kit
    id: str
    name: str = ""
    note: str = ""
    numbers: tuple[str, ...] = ()


@dataclass(frozen=True)
class Sheet:
    title: str
    facts: list[str]
    heading: str
    columns: list[str]  # over the rows' numbers
    rows: list[Row]


def sheets(found: LineFindings) -> Iterator[Sheet]:
    line, operator_of = found.line, found.plan.operator_of
    models = list(line.shares) if 1 < len(line.shares) <= _MOST_MODEL_COLUMNS else []
    for worker in found.workers:
        facts = _facts(line, worker, operator_of.get(worker.number))
        if worker.role == STATION:
            heading, columns = f"Task, with its time in {line.unit}", models or [""]
            rows = [row for job in worker.jobs for row in _task_rows(line, job, models)]
        else:
            heading, columns = "Pick list", models or ["Pieces"]
            rows = list(_pick_rows(found, worker, models))
        yield Sheet(capitalized(worker.name), facts, heading, columns, rows)


def _facts(line: Line, worker: Workload, operator: int | None) -> list[str]:
    decimals, unit = max(1, decimals_for(line.cycle_time)), line.unit
    work = f"{show(worker.time, decimals)} {unit} of work"
    work += " on average" if len(line.shares) > 1 else ""
    if rest := rest_of(worker):
        work += f" and {show(rest, decimals)} of rest"
    facts = [f"{work} in a cycle of {show(line.cycle_time)} {unit}."]
    if worker.workers > 1:
        turn = show(worker.workers * line.cycle_time)
        facts = [
            f"{counted(worker.workers, 'worker')} take the workpieces in turn.",
            f"Each has {turn} {unit} for {work}.",
        ]
    if machines := machines_at(worker):
        facts.append(f"{'Each needs' if worker.workers > 1 else 'Machines:'} {listed(machines)}.")
    if worker.has_rack and operator:
        facts.append(f"Operator {operator} makes the kit.")
    return facts


def _task_rows(line: Line, job: Job, models: list[str]) -> Iterator[Row]:
    task, decimals = job.task, max(1, decimals_for(line.cycle_time))
    times = (job.effort.times if models else None) or [job.effort.time]
    notes = [task.machine, "" if models else _only_for(line, job)]
    notes += [_source(kitted) for part, kitted, _ in job.picks if not part.id]
    numbers = tuple(show(time, decimals) if time else "–" for time in times)
    yield Row("task", task.id, task.name, ", ".join(filter(None, notes)), numbers)
    for part, kitted, _ in (pick for pick in job.picks if pick.part.id):
        if models:
            yield Row("part", part.id, part.name, _source(kitted), _pieces(line, job, part, models))
        else:
            note = ", ".join(filter(None, [_source(kitted), _only_for(line, job, part)]))
            yield Row("part", part.id, part.name, note, (f"{show(part.quantity)} ×",))


def _pick_rows(found: LineFindings, operator: Workload, models: list[str]) -> Iterator[Row]:
    line = found.line
    for station, jobs in groupby(operator.jobs, lambda job: job.station):
        yield Row("kit", f"Kit of {found.plan.called(station)}")
        for job in jobs:
            part = job.picks[0].part
            own = (part.id, part.name) if part.id else (job.task.id, job.task.name)
            notes = [f"task {job.task.id}" if part.id else ""]
            notes.append("" if models else _only_for(line, job, part))
            pieces = _pieces(line, job, part, models) or (f"{show(part.quantity)} ×",)
            yield Row("task", *own, ", ".join(filter(None, notes)), pieces)


def _source(kitted: bool) -> str:
    return "from the kit" if kitted else "from a container"


def _pieces(line: Line, job: Job, part: Part, models: list[str]) -> tuple[str, ...]:
    using = models_with(line, job.task, part)
    return tuple(f"{show(part.quantity)} ×" if model in using else "" for model in models)


def _only_for(line: Line, job: Job, part: Part | None = None) -> str:
    using = models_with(line, job.task, part)
    others = [model for model in line.shares if model not in using]
    if not others:
        return ""
    if not using:
        return "for no model of this mix"
    return f"only {', '.join(using)}" if len(using) <= len(others) else f"not {', '.join(others)}"
