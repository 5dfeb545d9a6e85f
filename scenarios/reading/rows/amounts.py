"""The numbers of a table, in Kitline's units."""

import re
from collections import Counter
from fractions import Fraction
from functools import cache, lru_cache, partial

from scenarios.line.columns import (
    AREA_COLUMNS,
    ENERGY_COLUMNS,
    GEOMETRY_COLUMNS,
    NUMBER_COLUMNS,
    TIME_COLUMNS,
)
from scenarios.line.scores import score_in
from scenarios.numbers import MINUTES_PER, UNIT_OF_WORD, at_resolution, convert, exact, show
from scenarios.reading.cells import Numbers, duration_of, has_hours
from scenarios.reading.columns.headers import is_figure_label
from scenarios.reading.columns.layout import Layout

_FINE_TIMES = {
    "ms": (Fraction(1, 1000), "s"),
    "cmin": (Fraction(1, 100), "min"),
    "dmh": (Fraction(6, 1000), "min"),
}
_METRES = {"cm": Fraction(1, 100), "mm": Fraction(1, 1000), "in": Fraction("0.0254")}
_LONGEST, _HALF_TURN = 3, 180  # m and degrees
_AMOUNTS = frozenset((*NUMBER_COLUMNS, *GEOMETRY_COLUMNS, "quantity"))
_FACTORS = {
    **{(role, "kj"): 1 / Fraction("4.184") for role in ENERGY_COLUMNS},
    **{(role, "cm2"): Fraction(1, 10_000) for role in AREA_COLUMNS},
    **{(role, "ft2"): Fraction("0.09290304") for role in AREA_COLUMNS},
    **{(role, unit): _METRES[unit] for role in GEOMETRY_COLUMNS for unit in _METRES},
    ("weight", "g"): Fraction(1, 1000),
    ("weight", "lb"): Fraction("0.45359237"),
}


@lru_cache(maxsize=1024)  # it is asked for every cell
def holds_amounts(role: str) -> bool:
    return role in _AMOUNTS or bool(score_in(role))


def _refuse_beyond_a_body(role: str, number: Fraction) -> None:
    if role == "twist" and number > _HALF_TURN:
        raise ValueError(f"{show(number)} degrees is more than half a turn")
    if role != "twist" and number > _LONGEST:
        raise ValueError(
            f"{show(number)} m is beyond any lift. For other units, head the column "
            f"'{role} [cm]', '{role} [mm]' or '{role} [in]'"
        )


class Amounts:
    """`unit` is that of all times: the stated one, else the table's own, else the default."""

    def __init__(
        self,
        layout: Layout,
        rows: list[int],
        stated: str | None,
        default: str,
        hours_are_minutes: bool = False,
    ) -> None:
        self.layout, self.stated_unit, self.hours_are_minutes = layout, stated, hours_are_minutes
        columns = [column for role, column in layout.columns.items() if holds_amounts(role)]
        columns += [*layout.by_model.values(), *layout.by_person.values(), *layout.readings]
        cells = {cell for column in columns for cell in layout.sheet.distinct(rows, column)}
        self.numbers = Numbers.of(cells, layout.sheet.separator)
        self.numbers.other_mark = cache(partial(_mark_of_other_columns, layout, rows))
        times = layout.time_columns
        self.header_unit = layout.headers[times[0]].unit if times else ""
        self.own_unit = self._own_unit(rows, times[0]) if times else None
        self.unit = stated or self.own_unit or default
        self.rounded: set[int] = set()  # rows
        self._known: dict[tuple[object, ...], tuple[Fraction, bool]] = {}

    def read(self, row: int, role: str, column: int) -> Fraction:
        cell, unit = self.layout.sheet.cell(row, column), self.layout.headers[column].unit
        key = role, unit, cell, type(cell), self._row_unit(row)
        if (known := self._known.get(key)) is None:
            number = self._converted(row, role, unit, cell)
            if number < 0:
                raise ValueError(f"{show(number)} is negative")
            if role in GEOMETRY_COLUMNS:
                _refuse_beyond_a_body(role, number)
            held = at_resolution(exact(number))
            known = self._known[key] = held, held != number and (role, unit) not in _FACTORS
        held, rounded = known
        if rounded:
            self.rounded.add(row)
        return held

    def _converted(self, row: int, role: str, unit: str, cell: object) -> Fraction:
        if role not in TIME_COLUMNS:
            return self.numbers.read(cell) * _FACTORS.get((role, unit), 1)
        if stated := duration_of(cell):
            amount = convert(*stated, self.unit)
            return amount / 60 if self.hours_are_minutes and has_hours(cell) else amount
        number = self.numbers.read(cell)
        if unit == "m.ss":
            minutes, seconds = divmod(100 * number, 100)
            return convert(60 * minutes + seconds, "s", self.unit)
        if not unit and self._row_unit(row):
            return convert(number, self._row_unit(row), self.unit)
        if unit in _FINE_TIMES:
            factor, unit = _FINE_TIMES[unit]
            return convert(number * factor, unit, self.unit)
        # A stated time_unit overrules the time column's header, and so all that agree with it.
        if unit not in MINUTES_PER or unit == self.header_unit:
            return number
        return convert(number, unit, self.unit)

    def _row_unit(self, row: int) -> str:
        if "unit" not in self.layout.columns:
            return ""
        return UNIT_OF_WORD.get(str(self.layout.cell(row, "unit")).lower().rstrip("."), "")

    def _own_unit(self, rows: list[int], column: int) -> str | None:
        """The unit of the time column's header, else that of most of its cells, else of a title."""
        unit, sheet = self.header_unit, self.layout.sheet
        if unit in MINUTES_PER or unit in _FINE_TIMES:
            return _FINE_TIMES[unit][1] if unit in _FINE_TIMES else unit
        if unit == "m.ss":
            return "s"
        units: Counter[str] = Counter()
        for row in rows:
            try:
                stated = duration_of(sheet.cell(row, column))
            except ValueError:
                continue
            if said := stated[1] if stated else self._row_unit(row):
                units[said] += 1
        if not units:
            above = sheet.rows[: max(self.layout.header_row, 0)]
            titles = " ".join([sheet.title, *(str(cell) for cells in above for cell in cells)])
            words = re.findall(r"\b(?:in|en|em) ([a-z]{3,})\b", titles.lower())
            words = words or _units_that_end_titles(sheet.title, above)
            units.update(UNIT_OF_WORD[word] for word in words if word in UNIT_OF_WORD)
        return units.most_common(1)[0][0] if units else None


def _units_that_end_titles(title: str, above: list[list[object]]) -> list[str]:
    """As in `Time study, seconds` and `Time study (min)`, but not in `Takt time (min)`."""
    rows = ([cell for cell in cells if cell != ""] for cells in above)
    titles = [title, *(str(cells[0]) for cells in rows if len(cells) == 1)]
    ends = (re.fullmatch(r"(.*\D)[,(\[–-]\s*([a-z]{3,})[)\]]?", x[:200].lower()) for x in titles)
    return [end[2] for end in ends if end and not is_figure_label(end[1][-60:])]


def _mark_of_other_columns(layout: Layout, rows: list[int]) -> str:
    """The decimal mark of the columns that Kitline does not use, if they hold only numbers."""
    cells: set[object] = set()
    for column in layout.free(""):
        own = layout.sheet.distinct(rows, column) - {""}
        is_numeric = all(re.fullmatch(r"\d+([.,]\d+)*", str(cell)) for cell in own)
        if is_numeric and layout.headers[column].suspect != "precedence":
            cells |= own
    return Numbers.of(cells, layout.sheet.separator).mark
