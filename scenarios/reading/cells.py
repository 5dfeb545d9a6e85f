"""The value of one cell: text, a number or a duration."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from fractions import Fraction

from scenarios.numbers import UNIT_OF_WORD, exact, stated_time

# A spreadsheet runs a CSV cell that starts like this, unless an apostrophe comes first.
FORMULA_START = re.compile(r"'*[=+\-@\t\r]")
UNCALCULATED = "=uncalculated"  # stands for a formula with no stored value
_NOTHING = {
    *("", "-", "--", "---", "–", "—", "−", "/", ".", "none", "n/a", "n.a.", "na", "nil", "null"),
    *("nan", "keine", "kein", "keiner", "aucun", "aucune", "néant", "ninguno", "ninguna"),
    *("nessuno", "nessuna", "nenhum", "nenhuma", "geen", "brak", "ingen", "[]", "{}", "∅"),
    *("нет", "yok", "无", "無", "なし", "없음"),
}
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?P<group>[.,' ’])\d{3}(?:(?P=group)\d{3})*(?:[.,]\d+)?")

_ERROR = re.compile(r"#[A-Z/0]{3,}[!?]|#N/A|#NV|Err:\d+")
_WIDE_NUMBERS = re.compile(r"[\d\s.,:;．，：；、－＋-]+")
_NUMERIC = re.compile(r"[+-]?[\d.,:]*\d(?:[eE][+-]?\d+|\s*([a-zA-Z]+)\.?)?")
_TIME_MARKS = tuple("'’′\"”″")  # for minutes and seconds
_MARKED = re.compile(r"(?:(\d{1,4})\s*['’′]\s*)?(\d{1,6}(?:[.,]\d{1,2})?)\s*(?:[\"”″]|['’′]{2})")
_MARKED_MINUTES = re.compile(r"(\d{1,4}(?:[.,]\d{1,2})?)\s*['’′]")


class ClockHours(time):
    """A cell formatted h:mm, which is what a spreadsheet makes of a typed 0:45."""


class ElapsedHours(timedelta):
    """A cell formatted [h]:mm."""


def tidy(cell: object) -> object:
    """The cell without stray space. A whole float becomes an integer, and １４ becomes 14."""
    if isinstance(cell, str):
        if not cell.isascii():
            cell = unicodedata.normalize("NFC", re.sub("[\xa0\u202f\u2009]", " ", cell))
            cell = cell.replace("\u200b", "")
            if _WIDE_NUMBERS.fullmatch(cell):
                cell = unicodedata.normalize("NFKC", cell).replace("、", ", ")
        return cell.strip()
    if isinstance(cell, float):
        return int(cell) if cell.is_integer() and abs(cell) < 1e15 else cell
    if isinstance(cell, list | tuple | set):
        return "; ".join(str(tidy(item)) for item in cell)
    return "" if cell is None else cell


def unguarded(text: str) -> str:
    """A CSV cell without the apostrophe that kept it from running as a formula."""
    return text[1:] if text.startswith("'") and FORMULA_START.match(text) else text


def is_nothing(cell: object) -> bool:
    """Whether the cell is blank, or a word or dash for "none"."""
    return isinstance(cell, str) and cell.lower() in _NOTHING


def duration_of(cell: object) -> tuple[Fraction, str] | None:
    """The amount and unit of a cell that carries its own time unit.

    >>> duration_of("1′30″"), duration_of("2'")
    ((Fraction(90, 1), 's'), (Fraction(2, 1), 'min'))
    """
    if isinstance(cell, time):
        cell = timedelta(0, cell.hour * 3600 + cell.minute * 60 + cell.second, cell.microsecond)
    if isinstance(cell, timedelta):
        return Fraction(round(cell / timedelta(milliseconds=1)), 1000), "s"
    if not isinstance(cell, str):
        return None
    if marked := _MARKED.fullmatch(cell):
        return 60 * int(marked[1] or 0) + exact(marked[2].replace(",", ".")), "s"
    if marked := _MARKED_MINUTES.fullmatch(cell):
        return exact(marked[1].replace(",", ".")), "min"
    return stated_time(cell)


def has_hours(cell: object) -> bool:
    """Whether it is a spreadsheet's duration, or one as a spreadsheet writes it to CSV: 0:14:00."""
    return isinstance(cell, time | timedelta) or (isinstance(cell, str) and cell.count(":") == 2)


def looks_numeric(cell: object) -> bool:
    if isinstance(cell, str):
        if cell.replace(".", "", 1).isdecimal():
            return True
        if cell.endswith(_TIME_MARKS):
            return bool(_MARKED.fullmatch(cell) or _MARKED_MINUTES.fullmatch(cell))
        found = _NUMERIC.fullmatch(cell) if len(cell) < 100 else None
        return bool(found and (not found[1] or found[1].lower() in UNIT_OF_WORD))
    return isinstance(cell, (int, float, time, timedelta)) and not isinstance(cell, bool)


def is_lost(cell: object) -> bool:
    """Whether a formula stands here, but gave an error or was never calculated."""
    return isinstance(cell, str) and (cell == UNCALCULATED or bool(_ERROR.fullmatch(cell)))


def is_amount(cell: object) -> bool:
    """Whether a number stands here, or should."""
    return looks_numeric(cell) or is_lost(cell)


@dataclass
class Numbers:
    """Reads numbers by the decimal mark that the table's other numbers show."""

    mark: str  # "." or ",", or empty if nothing tells
    point_is_usual: bool  # as in all but semicolon files
    grouped: list[str] = field(default_factory=list)  # the cells read as thousands
    other_mark: Callable[[], str] = str  # asked only for a number that would be refused

    @classmethod
    def of(cls, cells: Iterable[object], separator: str) -> "Numbers":
        marks = {
            found[1]
            for cell in cells
            if isinstance(cell, str)
            and (found := re.fullmatch(r"[+-]?[\d.,]*([.,])\d+", cell))
            and not _AMBIGUOUS.fullmatch(cell)
            and cell.count(found[1]) == 1
        }
        usual = not marks and separator != ";"
        return cls(marks.pop() if len(marks) == 1 else "", usual)

    def read(self, cell: object) -> Fraction:
        if isinstance(cell, date):
            raise ValueError(f"it holds the date {cell:%Y-%m-%d}; type the number again")
        if not isinstance(cell, str):
            return exact(cell)
        if is_lost(cell):
            raise ValueError(f"its formula gives {cell}")
        text = cell.replace("−", "-")
        if ambiguous := _AMBIGUOUS.fullmatch(text):
            return self._settle(text, ambiguous[1])
        grouped = _GROUPED.fullmatch(text)
        if grouped and not re.fullmatch(r"[^.,' ’]*[.,]\d+", text):
            text = text.replace(grouped["group"], "")
        try:
            return exact(text.replace(",", "."))
        except ValueError as error:
            raise ValueError(str(error).replace(text.replace(",", "."), cell)) from None

    def _settle(self, text: str, mark: str) -> Fraction:
        """Reads 1.234 or 1,234 by the table's decimal mark, as about one or about a thousand."""
        if mark == "." and self.point_is_usual:
            return exact(text)
        known = self.mark or self.other_mark()
        if mark == known:
            return exact(text.replace(",", "."))
        if known:
            self.grouped.append(text)
            return exact(text.replace(mark, ""))
        raise ValueError(
            f"'{text}' may have decimals or thousands, and no other number tells which; "
            f"write {text}0 or {text.replace(mark, '')}"
        )
