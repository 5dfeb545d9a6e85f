"""Makes each row's standard time from its readings and factors."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from statistics import median
from typing import Any

from scenarios.line import setting_values
from scenarios.line.columns import FACTOR_COLUMNS, OBSERVED
from scenarios.line.tasks import Task
from scenarios.line.time_study import deviation, factor, mean, scaled, with_standard_time
from scenarios.numbers import at_resolution, show
from scenarios.reading.cells import is_nothing
from scenarios.reading.rows.records import Records

_MOST_WARNINGS = 10
# A reading is far off at this share of the median, if that is also this many median deviations.
_FAR, _DEVIATIONS = Fraction(2, 5), 5
_RATIO = re.compile(r"([\d.,]+)\s*(?:/|in|per)\s*([\d.,]+)")


class Stopwatch:
    """Reads the time study of one table, and reports its faults to the reader."""

    def __init__(self, reader: Records) -> None:
        self.reader, self.layout = reader, reader.layout
        self.is_used = bool(self.layout.readings or self.layout.columns.keys() & FACTOR_COLUMNS)
        self._doubts: list[str] = []
        self._rising: list[bool] = []  # per row of several readings, whether each is much higher

    def has_time(self, row: int) -> bool:
        cells = (self.layout.sheet.cell(row, column) for column in self.layout.readings)
        return not all(map(is_nothing, (*cells, self.layout.cell(row, OBSERVED))))

    def applied(self, row: int, task: Task) -> Task:
        """The task with its study, and with the factors in its times."""
        layout = self.layout
        cells = {c: self._cell(row, "readings", c, self._time) for c in layout.readings}
        readings = {column: time for column, time in cells.items() if time is not None}
        self._check(row, readings)
        factors: dict[str, Any] = {
            role: value
            for role in FACTOR_COLUMNS
            if (value := self._cell(row, role, layout.columns.get(role), self._factor)) is not None
        }
        task = replace(task, readings=tuple(readings.values()), **factors)
        if OBSERVED in layout.columns:
            return self._as_exported(row, task)
        if task.readings:
            spread = deviation(task.readings) if task.time_sd is None else task.time_sd
            task = replace(task, time=at_resolution(mean(task.readings)), time_sd=spread)
        standard = scaled(scaled(task, factor(task)), task.frequency, ["energy"])
        return replace(standard, time=_standard_time(task)) if task.readings else standard

    def _as_exported(self, row: int, task: Task) -> Task:
        """The task of an exported row, whose times hold the factors already. An edit counts."""
        observed = self._cell(row, OBSERVED, self.layout.columns[OBSERVED], self._time)
        self.reader.amounts.rounded.discard(row)  # a mean has more digits than anybody typed
        if task.readings:
            anew = replace(task, time=_standard_time(task), time_sd=deviation(task.readings))
            anew = scaled(anew, factor(task), ["time_sd"])
        elif observed is not None:
            anew = replace(task, time=at_resolution(observed * factor(task)))
        else:
            return task
        if is_nothing(self.layout.cell(row, "time")):
            return anew if task.time_sd is None else replace(anew, time_sd=task.time_sd)
        if _agree(task.time, anew.time):
            return task
        said = (
            f"{self.layout.place(row, 'time')}task {task.id} has a time of {show(task.time)}, but "
            f"its study gives {show(anew.time)}."
        )
        if task.time_sd and anew.time_sd and not _agree(task.time_sd, anew.time_sd):
            self._doubts.append(f"{said} The study was changed, and counts.")
            return anew
        self._doubts.append(f"{said} The time counts; clear it to have it worked out.")
        spread = anew.time_sd if task.time_sd is None else task.time_sd
        return with_standard_time(replace(task, time_sd=spread), task.time)

    def _cell(
        self, row: int, role: str, column: int | None, read: Callable[[int, str, int], Fraction]
    ) -> Fraction | None:
        if column is None or is_nothing(self._content(row, role, column)):
            return None
        try:
            return read(row, role, column)
        except ValueError as error:
            self.reader.fault(row, role, f"{self.reader.subject(row)}: {error}", column)
            return None

    def _content(self, row: int, role: str, column: int) -> object:
        """A cell's content. A factor that is merged down over several tasks holds for each."""
        is_factor = role in FACTOR_COLUMNS
        return self.layout.cell(row, role) if is_factor else self.layout.sheet.cell(row, column)

    def _time(self, row: int, _role: str, column: int) -> Fraction:
        return self.reader.amounts.read(row, "time", column)

    def _factor(self, row: int, role: str, _column: int) -> Fraction:
        cell = self.layout.cell(row, role)
        if role == "frequency":
            return self._frequency(cell)
        number, is_percent = self._number(cell)
        if role == "allowance" and not is_percent and self._allowances_are_percent:
            if 0 < number < 1:
                raise ValueError(f"{cell} may mean {show(100 * number)}% or {cell}%; write which")
            is_percent = True
        text = show(number, 9) + ("%" if is_percent else "")
        return setting_values.rating(text) if role == "rating" else setting_values.allowance(text)

    def _number(self, cell: object) -> tuple[Fraction, bool]:
        """The number, and whether a percent sign follows it."""
        is_percent = isinstance(cell, str) and cell.endswith("%")
        bare = str(cell)[:-1].strip() if is_percent else cell
        return self.reader.amounts.numbers.read(bare), is_percent

    @cached_property
    def _allowances_are_percent(self) -> bool:
        """Whether bare numbers in that column are like 15, and not like 0.15."""
        least = 1 if "%" in self.layout.header("allowance").text else 2
        cells = (str(self.layout.cell(row, "allowance")) for row in self.reader.rows)
        wholes = (re.fullmatch(r"(\d{1,9})(?:[.,]\d+)?", cell) for cell in cells)
        return any(whole and int(whole[1]) >= least for whole in wholes)

    def _frequency(self, cell: object) -> Fraction:
        if isinstance(cell, date):
            raise ValueError(f"it became a date ({cell:%Y-%m-%d}). Write 1/10 as 0.1")
        if ratio := _RATIO.fullmatch(str(cell)):
            times, pieces = map(self.reader.amounts.numbers.read, ratio.groups())
        else:
            times, is_percent = self._number(cell)
            pieces = Fraction(100 if is_percent else 1)
        # A spreadsheet holds 1/7 as a decimal fraction.
        frequency = (times / pieces).limit_denominator(10**6) if pieces else pieces
        if frequency <= 0:
            raise ValueError(f"the frequency must be above 0, not {cell}")
        return frequency

    def _check(self, row: int, readings: dict[int, Fraction]) -> None:
        times = list(readings.values())
        if len(times) > 2:
            self._rising.append(all(b - a > times[-1] / 2 / len(times) for a, b in pairwise(times)))
        for column, time in readings.items() if (far := outliers(times)) else ():
            if time in far:
                others = [other for other in times if other not in far]
                place = self.layout.sheet.place(row, self.layout.headers[column].text, column)
                self._doubts.append(
                    f"{place}{self.reader.subject(row)}: the reading {show(time)} is far from the "
                    f"others, whose mean is {show(mean(others), 2)}. It counts; if it is a slip, "
                    "clear the cell."
                )

    def warnings(self) -> Iterator[str]:
        sheet = self.layout.sheet
        if sum(self._rising) > max(1, len(self._rising) / 2):
            yield (
                f"{sheet}: the readings rise from left to right, as those of a running clock do. "
                "Each one was read as the task's own duration."
            )
        if "readings" in self.layout.guessed:
            yield (
                f"{sheet}: the numbered columns were taken for repeated readings. If each is a "
                "model's time, name them in --mix; to use one alone, add --column time=HEADER."
            )
        yield from self._doubts[:_MOST_WARNINGS]
        if more := len(self._doubts[_MOST_WARNINGS:]):
            yield f"{sheet}: the time study has {more:,} more cells like these."


def outliers(readings: Sequence[Fraction]) -> set[Fraction]:
    """The readings far from the others. Of two that lie far apart, it is the longer one.

    >>> [float(x) for x in outliers([Fraction(x) for x in (14, 15, 13, 140)])]
    [140.0]
    """
    if len(readings) < 2 or max(readings) <= (1 + _FAR) * min(readings):
        return set()
    middle = median(readings)
    if len(readings) == 2:
        return {max(readings)} if max(readings) - middle > _FAR * middle else set()
    limit = max(_FAR * middle, _DEVIATIONS * median(abs(x - middle) for x in readings))
    return {reading for reading in readings if abs(reading - middle) > limit}


def _standard_time(task: Task) -> Fraction:
    return at_resolution(mean(task.readings) * factor(task))


def _agree(first: Fraction, second: Fraction) -> bool:
    """Whether they differ by no more than rounding."""
    return abs(first - second) <= max(Fraction(1, 100_000), first / 100_000)
