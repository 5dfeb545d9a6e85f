"""A table on a sheet: its headers, its rows, and the role of each column."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import islice

from scenarios.errors import InputError, suggestion
from scenarios.line.columns import NUMBER_COLUMNS, OBSERVED
from scenarios.reading.cells import is_amount, is_nothing
from scenarios.reading.columns.header_row import Read, find_header
from scenarios.reading.columns.headers import Header, plain_words, read_header
from scenarios.reading.columns.vocabulary import TOTAL_WORDS
from scenarios.reading.sheet import SAMPLE, WIDEST, Sheet
from scenarios.words import listed

LINKS = ("predecessors", "successors")
_SUFFIX = re.compile(r"(|.{1,80}[\s_/-])([A-Za-z]{1,2})")
_NEVER_MERGED = frozenset(("task", *NUMBER_COLUMNS))


@dataclass
class Layout:
    """`rows` are those below the header that are not blank; `columns` maps roles to columns."""

    sheet: Sheet
    header_row: int  # -1 if there is none
    headers: list[Header]
    rows: list[int]
    columns: dict[str, int] = field(default_factory=dict)
    stated: set[str] = field(default_factory=set)  # roles that the user gave
    guessed: list[str] = field(default_factory=list)  # roles found by content alone
    more_links: dict[str, list[int]] = field(default_factory=dict)  # where a list has more columns
    by_model: dict[tuple[str, str], int] = field(default_factory=dict)  # by role and model
    by_person: dict[str, int] = field(default_factory=dict)  # the columns of own times
    readings: list[int] = field(default_factory=list)  # the columns of a stopwatch's readings
    references: list[object] = field(default_factory=list)  # the cells of its edge lists
    has_sides: bool = False  # whether any of its lines has
    first_number: int = 1
    numbers: dict[int, int] = field(default_factory=dict)  # each row's id, if no column has them

    def cell(self, row: int, role: str) -> object:
        """A label or a list that is merged down over several tasks holds for each of them."""
        column = self.columns.get(role)
        if column is None:
            return self.numbers.get(row, "") if role == "task" else ""
        cell = self.sheet.cell(row, column)
        if cell == "" and role not in _NEVER_MERGED:
            return self.sheet.merged.get((row, column), "")
        return cell

    @property
    def used(self) -> set[int]:
        return {
            *self.columns.values(),
            *self.by_model.values(),
            *self.by_person.values(),
            *self.link_columns(),
            *self.readings,
        }

    def link_columns(self, *roles: str) -> list[int]:
        first = [self.columns[role] for role in roles or LINKS if role in self.columns]
        return first + [c for role in roles or LINKS for c in self.more_links.get(role, ())]

    @property
    def time_columns(self) -> list[int]:
        """The time for all models, its readings, and then each model's own. Else people's."""
        common = [self.columns[role] for role in ("time", OBSERVED) if role in self.columns]
        own = [column for (role, _), column in self.by_model.items() if role == "time"]
        return [*common, *self.readings, *own] or list(self.by_person.values())

    @property
    def has_only_own_times(self) -> bool:
        return bool(self.by_person) and self.time_columns[0] in self.by_person.values()

    def named(self, text: str) -> list[int]:
        """The columns with this header, in any case if need be, or else with this letter."""
        texts = [header.text for header in self.headers]
        loose = [" ".join(own.casefold().split()) for own in texts]
        letters = [self.sheet.letter(column) for column in range(len(texts))]
        for names, wanted in ((texts, text), (loose, text.casefold()), (letters, text)):
            if matches := [column for column, name in enumerate(names) if name == wanted]:
                return matches
        return []

    def column_named(self, text: str) -> int:
        """The one column that the user means."""
        matches, texts = self.named(text), [header.text for header in self.headers]
        if len(matches) > 1:
            options = " or ".join(map(self.sheet.letter, matches))
            raise InputError(f"{self.sheet}: several columns are '{text}'; name {options}.")
        if not matches:
            raise InputError(
                f"{self.sheet}: there is no column '{text}'; there are "
                f"{listed(map(repr, texts), 30)}.{suggestion(text, texts)}"
            )
        return matches[0]

    def header(self, role: str) -> Header:
        return self.headers[self.columns[role]]

    def place(self, row: int, role: str) -> str:
        if role not in self.columns:
            return self.sheet.place(row)
        return self.sheet.place(row, self.header(role).text, self.columns[role])

    @cached_property
    def body(self) -> list[int]:
        """The rows without totals and repeats of the header."""
        rows = self.sheet.rows
        header = rows[self.header_row] if self.header_row >= 0 else None
        return [row for row in self.rows if rows[row] != header and not self.is_total(row)]

    def values(self, column: int, most: int | None = None) -> list[object]:
        """A column's filled cells."""
        cells = (self.sheet.cell(row, column) for row in self.body)
        return list(islice((cell for cell in cells if not is_nothing(cell)), most))

    def share_of_amounts(self, column: int) -> float:
        cells = self.values(column, SAMPLE)
        return sum(map(is_amount, cells)) / max(len(cells), 1)

    def is_total(self, row: int) -> bool:
        """Whether the first text of the row says "total", before any id."""
        first = next(cell for cell in self.sheet.rows[row] if cell != "")
        return not self.sheet.stated and is_total_label(first)

    def free(self, *roles: str) -> list[int]:
        """The unused columns whose header has one of these roles, the surest first."""
        taken = self.used
        found = [i for i, h in enumerate(self.headers) if h.role in roles and i not in taken]
        return sorted(found, key=lambda column: -self.headers[column].rank)


def is_total_label(cell: object) -> bool:
    if not isinstance(cell, str) or len(cell) > 40 or cell[:1].isdigit():
        return False
    return _says_total(cell)


@lru_cache(maxsize=1 << 15)
def _says_total(text: str) -> bool:
    words = plain_words(text)
    rest = [word for word in words if word not in TOTAL_WORDS and word not in ("grand", "sub")]
    has_word = not TOTAL_WORDS.isdisjoint(words)
    return has_word and (not rest or read_header(" ".join(rest)).role == "time")


def frame(sheet: Sheet, read: Read = read_header) -> Layout:
    """The header and the rows of a sheet, with no roles yet."""
    header_row = find_header(sheet, read)
    rows = [row for row in sheet.filled_rows if row > header_row]
    width = max((sheet.filled(row)[-1] + 1 for row in rows[:SAMPLE]), default=0)
    texts = [str(cell) for cell in sheet.rows[header_row]] if header_row >= 0 else []
    texts += [""] * (width - len(texts))
    headers = [
        read(text) if text else Header(sheet.letter(column) or str(column + 1), stands_in=True)
        for column, text in enumerate(texts)
    ]
    if any(plain_words(text) == ["max"] for text in texts):  # then "min" is no unit
        headers = [Header(h.text) if plain_words(h.text) == ["min"] else h for h in headers]
    return Layout(sheet, header_row, [_as_a_model(own, texts, read) for own in headers], rows)


def _as_a_model(header: Header, texts: list[str], read: Read) -> Header:
    """Beside `Time M` and `Time L`, the S of `Time S` is no unit."""
    own = _SUFFIX.fullmatch(header.text) if header.unit else None
    if not own or not read_header(own[2]).unit:
        return header
    others = (_SUFFIX.fullmatch(text) for text in texts[:WIDEST])
    if not any(
        x and x[1] == own[1] and not read_header(x[2]).unit and not read_header(x[2]).role
        for x in others
    ):
        return header
    stem = read(own[1])
    return replace(stem, text=header.text, rank=min(stem.rank, 1))
