"""Reads a skill matrix, with its people down or across."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from scenarios.errors import InputError
from scenarios.line.crew import MOST_PEOPLE, Person
from scenarios.line.tasks import Task
from scenarios.reading.cells import is_lost, is_nothing
from scenarios.reading.columns.headers import plain_words, read_header
from scenarios.reading.columns.vocabulary import NAME, NUMBER, TOTAL_WORDS
from scenarios.reading.crew.layout import key_of, label_of, names_column, upright
from scenarios.reading.crew.levels import Levels, Marks
from scenarios.reading.sheet import Sheet
from scenarios.words import counted, listed

_SUMMARIES = TOTAL_WORDS | {"average", "avg", "mean", "count", "coverage", "required", "target"}
_NO_SKILLS = _SUMMARIES | NUMBER | NAME | {"age", "shift", "grade", "years", "experience", "sl"}
_ABOUT_SKILLS = NUMBER | {"sl", "s", "note", "notes", "remark", "remarks", "comment", "comments"}
_MOST_FAULTS = 20


class Member(NamedTuple):
    person: Person
    line: str  # blank if the matrix names none
    place: str  # the start of a message about their row


@dataclass(frozen=True)
class Matrix:
    source: str
    members: tuple[Member, ...]
    note: str  # how it was read

    @property
    def skills(self) -> list[str]:
        return [skill for skill, _ in self.members[0].person.skills]


def too_many(place: object, people: int) -> InputError:
    return InputError(f"{place}: it has {people:,} people; the limit is {MOST_PEOPLE}.")


def read_matrix(sheets: Sequence[Sheet], tasks: Iterable[Task], marks: Marks) -> Matrix:
    """The skills that the tasks ask for tell the sheet, its header, and which way it runs."""
    wanted = {key_of(x) for t in tasks for x in (t.skill, t.machine, t.id, t.name) if x}
    sheet, header = upright(sheets, wanted)
    texts = {c: label_of(sheet.cell(header, c)) for c in sheet.filled(header)}
    names = names_column(sheet, header, texts, wanted)
    texts.pop(names, None)
    line = next((c for c, text in texts.items() if read_header(text).role == "line"), None)
    rows = _people_rows(sheet, header, names)
    needed = {c: text for c, text in texts.items() if key_of(text) in wanted and c != line}
    places = {
        sheet.cell(row, c): sheet.place(row, text)
        for row in reversed(rows)
        for c, text in reversed(needed.items())
    }
    says_percent = any("%" in str(cell) for cell in _corner(sheet, header, names))
    levels = Levels(places, sheet.separator, marks, says_percent)
    known = _read_cells(places, levels)
    spare = {c: x for c, x in texts.items() if c != line and c not in needed}
    skills = needed | {c: x for c, x in spare.items() if _is_skill(sheet, rows, c, x, levels)}
    skills = dict(sorted(skills.items()))
    _refuse_twice(sheet, header, skills)

    def member(row: int) -> Member:
        cells = ((text, sheet.cell(row, c)) for c, text in skills.items())
        own = tuple((text, known[x] if x in known else levels.read(x)) for text, x in cells)
        name = " ".join(str(sheet.cell(row, names)).split())
        of_line = sheet.merged.get((row, line or 0), sheet.cell(row, line))
        return Member(Person(name, own), "" if line is None else str(of_line), sheet.place(row))

    people = "1 person" if len(rows) == 1 else f"{len(rows)} people"
    note = (
        f"Read {people} from {sheet}: one to a {'column' if sheet.turned else 'row'}, "
        f"with {counted(len(skills), 'skill')} {levels.words}"
    )
    if skipped := sorted({row for row in sheet.filled_rows if row > header}.difference(rows)):
        note += f"; skipped {listed(map(sheet.row_name, skipped))}"
    if spare:
        note += f"; no task asks for {listed(map(repr, spare.values()))}"
    return Matrix(str(sheet), tuple(map(member, rows)), f"{note}.")


def _corner(sheet: Sheet, header: int, names: int) -> list[object]:
    """The titles, and what heads the names."""
    titles = sheet.rows[:header] + ([] if sheet.turned else [sheet.rows[header][: names + 1]])
    firsts = [row[:1] for row in sheet.rows[: header + 1]] if sheet.turned else []
    return [cell for row in titles + firsts for cell in row if not str(cell)[:1].isdigit()]


def _people_rows(sheet: Sheet, header: int, names: int) -> list[int]:
    """The rows that are people, without remarks and totals.

    Above the last person, a word for a sum may be somebody's name.
    """

    def words(row: int) -> set[str]:
        label = sheet.cell(row, names) or sheet.cell(row, sheet.filled(row)[0])
        return set(plain_words(str(label))) - {"grand", "of", "people", "trained"}

    def is_remark(row: int) -> bool:
        text = str(sheet.cell(row, names))
        is_no_name = not plain_words(text) or ":" in text or len(text) > 40
        return len(sheet.filled(row)) == 1 and is_no_name

    rows = [row for row in sheet.filled_rows if row > header]
    if sheet.turned:
        rows = [row for row in sheet.filled_rows if _is_a_persons_column(sheet, header, names, row)]
    if len(rows) > 2 * MOST_PEOPLE:
        raise too_many(sheet, len(rows))
    rows = [row for row in rows if not is_remark(row) and sheet.rows[row] != sheet.rows[header]]
    rows = [row for row in rows if words(row) not in ({"total"}, {"subtotal"}, {"average"})]
    while rows and words(rows[-1]) and words(rows[-1]) <= _SUMMARIES:
        rows.pop()
    if len(rows) > MOST_PEOPLE:
        raise too_many(sheet, len(rows))
    if not rows:
        raise InputError(f"{sheet}: it has nobody.")
    _refuse_faulty_rows(sheet, header, names, rows)
    return rows


def _is_a_persons_column(sheet: Sheet, header: int, names: int, row: int) -> bool:
    """Where people go across, other columns may describe the skills, such as by their time."""
    name = str(sheet.cell(row, names))
    words, role = set(plain_words(name)), read_header(name)
    is_a_code = len(name) == 1 or any(map(str.isdigit, name))  # as N and Operator 7 are
    describes = (words and words <= _ABOUT_SKILLS) or role.rank > 1
    if row == header or (describes and not is_a_code):
        return False
    cells = [str(cell) for cell in sheet.rows[row][names + 1 :] if cell != ""]
    are_marks = bool(name and cells) and all(len(x) == 1 or x[0].isdigit() for x in cells)
    return row > header or are_marks


def _refuse_faulty_rows(sheet: Sheet, header: int, names: int, rows: list[int]) -> None:
    first: dict[str, int] = {}
    faults = []
    for row in rows:
        name = sheet.cell(row, names)
        if (is_nothing(name) and not str(name).isalpha()) or is_lost(name):
            faults.append(f"{sheet.place(row)}the person has no name.")
        elif ";" in str(name):
            faults.append(f"{sheet.place(row)}'{name}' has a semicolon, which divides names.")
        elif (earlier := first.setdefault(key_of(name), row)) != row:
            faults.append(
                f"{sheet.place(row)}{name} is in {sheet.row_name(earlier)} too. "
                "Each person needs a name of their own."
            )
        elif sheet.separator and not sheet.turned and _is_too_long(sheet, header, row):
            faults.append(f"{sheet.place(row)}it has more cells than the header. Is one unquoted?")
    if faults:
        raise InputError(*faults[:_MOST_FAULTS])


def _is_too_long(sheet: Sheet, header: int, row: int) -> bool:
    return sheet.filled(row)[-1] >= len(sheet.rows[header])


def _read_cells(places: dict[object, str], levels: Levels) -> dict[object, Fraction]:
    known, faults = {}, []
    for cell, place in reversed(places.items()):
        try:
            known[cell] = levels.read(cell)
        except ValueError as error:
            faults.append(f"{place}{error}.")
    if faults:
        raise InputError(*faults[:_MOST_FAULTS])
    return known


def _is_skill(sheet: Sheet, rows: list[int], column: int, text: str, levels: Levels) -> bool:
    """Whether a column that no task asks for is a skill, and no staff number or total."""
    try:
        for cell in sheet.distinct(rows, column):
            levels.read(cell)
    except ValueError:
        return False
    return _NO_SKILLS.isdisjoint(plain_words(text))


def _refuse_twice(sheet: Sheet, header: int, skills: dict[int, str]) -> None:
    seen = set()
    for text in skills.values():
        if key_of(text) in seen:
            raise InputError(f"{sheet.place(header)}the skill '{text}' is there twice.")
        seen.add(key_of(text))
