"""Warnings about settings and tables that are valid apart, but suspect together."""

import re
from collections.abc import Callable, Iterator, Sequence
from statistics import median_low

from scenarios.errors import InputError
from scenarios.line.columns import ENERGY_COLUMNS
from scenarios.line.lines import Line
from scenarios.line.setting_values import own_time
from scenarios.line.settings import Settings
from scenarios.line.tasks import Task
from scenarios.numbers import convert, show
from scenarios.reading.account import Account
from scenarios.words import listed, named

# Resting takes about 1.2 kcal/min, and few can keep up more than 12.
PLAUSIBLE_RATES = (1, 12)
PLAUSIBLE_SHIFTS = (1, 24)  # hours


def refuse_unlikely_unit(line: Line, typed_cycle: object, file: str) -> None:
    """Refuses a table without a unit whose tasks fit the cycle as seconds, but not as minutes."""
    settings = line.settings
    if not settings.cycle_time or not (settings.paced_by_demand or own_time(typed_cycle)):
        return
    usual = median_low(task.largest("time") or 0 for task in line.tasks)
    room = settings.cycle_time * line.most_workers()
    if room < usual <= convert(room, line.unit, "s"):
        cycle = f"{show(convert(settings.cycle_time, line.unit, 's'))} s"
        raise InputError(
            f"{file}: the table names no time unit. Read as minutes, most tasks are longer "
            f"than the cycle of {cycle}. If they are seconds, add --time-unit s; "
            "if they are minutes, --time-unit min."
        )


def pace_note(line: Line, typed_shift: object) -> str:
    settings = line.settings
    if not settings.demand or not settings.paced_by_demand:
        return ""
    hours = f"{show(convert(settings.shift_time, line.unit, 'h'))} h"
    if typed_shift is None:
        shift = f"{hours} (the default; see --shift)"
    elif _is_bare(typed_shift) and line.unit != "h":
        shift = f"{show(settings.shift_time)} {line.unit} (the table's unit), or {hours},"
    else:
        shift = hours
    seconds = (
        f", or {show(convert(line.cycle_time, line.unit, 's'), 2)} s" if line.unit != "s" else ""
    )
    share = settings.target_efficiency
    efficiency = f" at a target efficiency of {show(100 * share)}%" if share else ""
    return (
        f"A shift of {shift} and a demand of {show(settings.demand)}{efficiency} give "
        f"a cycle time of {show(line.cycle_time)} {line.unit}{seconds}."
    )


def pace_faults(settings: Settings) -> Iterator[str]:
    if settings.target_efficiency and settings.demand is None:
        yield "target_efficiency: it is a share of the takt, so it needs a demand."
    if settings.service_level and settings.demand is None:
        yield "service_level: it is the share of shifts that make the demand, so it needs a demand."


def about_spread(lines: Sequence[Line]) -> Iterator[str]:
    """A task's own spread wins over `cv`, which then reaches only the supermarket."""
    spread = [line for line in lines if line.settings.cv]
    if spread and all(
        task.value("time_sd", model) is not None
        for line in spread
        for task in line.tasks
        for model in line.shares or [""]
        if task.is_in(model) or not line.shares
    ):
        if any(line.can_kit for line in spread):
            yield (
                "cv has no effect at the stations, because every task has its own time_sd. "
                "It spreads only the times in the supermarket."
            )
        else:
            yield "cv has no effect, because every task has its own time_sd."


def _is_bare(value: object) -> bool:
    return bool(re.fullmatch(r"[\d.,/]+", str(value).strip()))


def about_typing(line: Line, areas: object, shift: object) -> Iterator[str]:
    """`areas` and `shift` are as they were typed."""
    if isinstance(areas, str) and (two := re.fullmatch(r"(\d+),(\d)", areas.strip())):
        yield (
            f"station_area: '{areas}' is read as two areas, {two[1]} m² at station 1 and "
            f"{two[2]} m² at the others. One area is written {two[1]}.{two[2]}."
        )
    hours = convert(line.settings.shift_time, line.unit, "h")
    if (
        shift is not None
        and _is_bare(shift)
        and not PLAUSIBLE_SHIFTS[0] <= hours <= PLAUSIBLE_SHIFTS[1]
    ):
        likely = "s" if line.settings.shift_time > 60 * PLAUSIBLE_SHIFTS[1] else "min"
        length = f"only {show(60 * hours, 2)} min" if hours < 1 else f"{show(hours, 2)} h"
        cure = f"For {'seconds' if likely == 's' else 'minutes'}, write {shift}{likely}."
        cure = cure if likely != line.unit else f"Give its unit, as in {shift}min or 8h."
        yield f"shift: {shift} is read in the table's unit, {line.unit}, as {length}. {cure}"


def about_waiting_columns(
    line: Line, as_read: Sequence[Task], account: Account, states: Callable[[str], bool]
) -> Iterator[str]:
    """Columns that would change the answer, but whose setting is not given."""
    header = {column.role: column.header or column.letter for column in account.columns}
    is_foreign = {role for role, text in header.items() if text != role}
    kinds = {task.machine for task in line.tasks} - {""}
    if "machine" in is_foreign and len(kinds) > 1 and not states("max_machines"):
        yield (
            f"column '{header['machine']}' names machines, but a station may get any number of "
            "kinds. --max-machines limits them."
        )
    for role in ("workers", "max_parallel"):
        is_shared = any((getattr(task, role) or 1) > 1 for task in line.tasks)
        if role in header and is_shared and not states("max_parallel"):
            when = "on a line with sides" if line.sides else "unless --max-parallel allows more"
            yield (
                f"column '{header[role]}' gives a head count, but each station gets one worker "
                f"{when}."
            )
    is_decided = line.settings.breakdowns or states("breakdowns")
    if "mtbf" in header and not is_decided and any(task.mtbf for task in line.tasks):
        yield f"column '{header['mtbf']}' counts only with --breakdowns; without, nothing fails."
    if "models" in header and not line.shares and any(task.models for task in as_read):
        yield (
            f"column '{header['models']}' names models, but without --mix every workpiece gets "
            "every task."
        )


def about_part_blocks(line: Line, blocks: Sequence[str]) -> Iterator[str]:
    if blocks and not line.shares:
        yield (
            f"the parts list has blocks for {listed(blocks)}, but without --mix every workpiece "
            "gets every part."
        )


def about_factors(line: Line, as_read: Sequence[Task]) -> Iterator[str]:
    for name in ("rating", "allowance"):
        is_overridden = all(getattr(task, name) is not None for task in as_read)
        if getattr(line.settings, name) is not None and is_overridden:
            yield f"{name} has no effect on {line.name}, since each row has its own."


def about_energy(line: Line, as_read: Sequence[Task]) -> Iterator[str]:
    if not any(
        task.largest("energy") or task.listed_parts or task.has_estimated_energy
        for task in line.tasks
    ):
        return
    measured = [own.work for own in line.efforts.values() if own.work.energy]
    minutes = sum(work.time for work in measured) * line.minutes_per_unit
    if minutes:
        rate = sum(work.energy for work in measured) / minutes
        if not PLAUSIBLE_RATES[0] <= rate <= PLAUSIBLE_RATES[1]:
            yield (
                f"{line.name}: with times in {line.unit}, the tasks take {show(rate, 2)} kcal/min, "
                "which is not humanly plausible. Check --time-unit, and that energies are in kcal."
            )
    blank = [t.id for t in line.tasks if t.largest("energy") is None and t.largest("time")]
    if measured and blank:
        yield (
            f"{line.name}: the energy of {named('task', blank)} is blank and counts as 0; "
            "--estimate-energy fills it in."
        )
    if changed := [
        new.id for old, new in zip(as_read, line.tasks) if _was_estimated_anew(old, new)
    ]:
        yield (
            f"{line.name}: the estimated energies of {named('task', changed)} were worked out "
            "anew, and differ from the table's. To keep a value that you typed, take its "
            "column's name out of the cell 'estimated'."
        )


def _was_estimated_anew(old: Task, new: Task) -> bool:
    for before, after in zip((old, *old.listed_parts), (new, *new.listed_parts)):
        for column, _, model in (name.partition(":") for name in before.estimated):
            if column not in ENERGY_COLUMNS:
                continue
            values = before.value(column, model), after.value(column, model)
            if None not in values and values[0] != values[1]:
                return True
    return False
