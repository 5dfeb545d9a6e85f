"""Reads a skill matrix, with its people down or across."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from scenarios.errors import InputError
from scenarios.line.columns import OWN_TIME
from scenarios.line.crew import MOST_PEOPLE, Person
from scenarios.line.tasks import Task
from scenarios.reading.cells import is_lost, is_nothing
from scenarios.reading.columns.headers import plain_words, read_header
from scenarios.reading.columns.vocabulary import HEADS, NAME, NUMBER, TASK, TOTAL_WORDS
from scenarios.reading.crew.levels import Levels, Marks
from scenarios.reading.sheet import MOST_TASKS, Sheet
from scenarios.words import counted, listed

PEOPLE = HEADS | {"worker", "operator", "employee", "employees", "person", "associate", "staff"}
_SKILLS = TASK | {"skill", "skills", "machine", "machines", "process", "qualification"}
_SUMMARIES = TOTAL_WORDS | {"average", "avg", "mean", "count", "coverage", "required", "target"}
_NO_SKILLS = _SUMMARIES | NUMBER | NAME | {"age", "shift", "grade", "years", "experience", "sl"}
_SEARCHED = 30  # rows or columns that may come before the header
_MOST_FAULTS = 20
_WORKER = "worker"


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


def key_of(name: object) -> str:
    """Names of people and of skills are alike whatever their case and spacing."""
    return "".join(str(name).casefold().split())


def too_many(place: object, people: int) -> InputError:
    return InputError(f"{place}: it has {people:,} people; the limit is {MOST_PEOPLE}.")


def read_matrix(sheets: Sequence[Sheet], tasks: Iterable[Task], marks: Marks) -> Matrix:
    """The skills that the tasks ask for tell the sheet, its header, and which way it runs."""
    wanted = {key_of(x) for t in tasks for x in (t.skill, t.machine, t.id, t.name) if x}
    sheet, header = _upright(sheets, wanted)
    texts = {c: _label(sheet.cell(header, c)) for c in sheet.filled(header)}
    names = _names_column(sheet, header, texts, wanted)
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
        f"Read {people} from {sheet}: {'across' if sheet.turned else 'down'}, "
        f"with {counted(len(skills), 'skill')} {levels.words}"
    )
    if skipped := sorted({row for row in sheet.filled_rows if row > header}.difference(rows)):
        note += f"; skipped {listed(map(sheet.row_name, skipped))}"
    if spare:
        note += f"; no task asks for {listed(map(repr, spare.values()))}"
    return Matrix(str(sheet), tuple(map(member, rows)), f"{note}.")


def _label(cell: object) -> str:
    """A header without its unit."""
    return " ".join(str(cell).split()).removesuffix(" (%)").removesuffix(" [%]")


def _corner(sheet: Sheet, header: int, names: int) -> list[object]:
    """The titles, and what heads the names."""
    titles = sheet.rows[:header] + ([] if sheet.turned else [sheet.rows[header][: names + 1]])
    firsts = [row[:1] for row in sheet.rows[: header + 1]] if sheet.turned else []
    return [cell for row in titles + firsts for cell in row if not str(cell)[:1].isdigit()]


def _turned(sheet: Sheet) -> Sheet:
    rows = [[sheet.cell(r, c) for r in range(len(sheet.rows))] for c in range(sheet.width)]
    merged = {(c, r): cell for (r, c), cell in sheet.merged.items()}
    return replace(sheet, rows=rows, row_numbers=[], turned=True, merged=merged)


def _upright(sheets: Sequence[Sheet], wanted: Collection[str]) -> tuple[Sheet, int]:
    """The sheet with a row for each person, and its header row."""
    found = []
    filled = [sheet for sheet in sheets if sheet.filled_rows]
    for own in [sheet for sheet in filled if not _has_times(sheet)] or filled:
        across = _turned(own.taking(range(min(len(own.rows), MOST_TASKS))))
        found += [(_merit(s, wanted), s) for s in (own, across)]
    if not found:
        raise InputError(f"{sheets[0] if sheets else 'crew'}: it has nobody.")
    best = max(merit[:2] for merit, _ in found)
    rivals = [(sheet, merit[2]) for merit, sheet in found if merit[:2] == best]
    if len(rivals) == 1:
        return rivals[0]
    names = list(dict.fromkeys(sheet.name for sheet, _ in rivals))
    if len(names) > 1:
        raise InputError(
            f"{sheets[0].file}: the sheets {listed(map(repr, names))} could each be the crew. "
            "Save the one that you mean as a file of its own."
        )
    raise InputError(
        f"{rivals[0][0]}: do its people go down or across? Head the first column 'worker' if "
        "they go down, or 'skill' if they go across. Its skills must be named as the tasks' "
        "skill, machine or id."
    )


def is_matrix(sheet: Sheet) -> bool:
    """By its headers alone: a row starts with a word for people or skills, and none names times."""
    firsts = (sheet.cell(row, sheet.filled(row)[0]) for row in sheet.filled_rows[:3])
    words = {word for cell in firsts for word in plain_words(str(cell))}
    return bool(words & (PEOPLE | {"skill", "skills"})) and not _has_times(sheet)


def _has_times(sheet: Sheet) -> bool:
    """Whether it is more likely the task table."""
    cells = (cell for row in sheet.filled_rows[:_SEARCHED] for cell in sheet.rows[row][:_SEARCHED])
    headers = (read_header(cell) for cell in cells if isinstance(cell, str))
    return any(header.role in ("time", OWN_TIME) and header.rank > 1 for header in headers)


def _merit(sheet: Sheet, wanted: Collection[str]) -> tuple[int, int, int]:
    """Of its best header: what its first words say, the wanted skills in it, and its row."""

    def skills(row: int) -> int:
        """An efficiency may look like a task's number, so a word counts for much more."""
        found = {key_of(_label(cell)) for cell in sheet.rows[row][1:]}.intersection(wanted)
        return sum(1 if key.isdigit() else MOST_TASKS for key in found)

    def is_wide(row: int) -> bool:
        return len(sheet.filled(row)) > 1

    rows = sheet.filled_rows[:_SEARCHED]
    row = max(rows, key=lambda r: (_says(sheet, r) > 0 < skills(r), skills(r), is_wide(r)))
    says = _says(sheet, row)
    return (2 + says if skills(row) else says), skills(row), row


def _says(sheet: Sheet, row: int) -> int:
    """1 if the row's first labels say that the people go down, and -1 if they say the opposite."""
    for cell in [cell for cell in sheet.rows[row] if cell != ""][:2]:
        words = set(plain_words(str(cell)))
        of_people = bool(words & PEOPLE) or words == {"name"}
        is_label = not any(map(str.isdigit, str(cell)))
        if is_label and of_people != bool(words & _SKILLS):
            return 1 if of_people != sheet.turned else -1
    return 0


def _names_column(sheet: Sheet, header: int, texts: dict[int, str], wanted: Collection[str]) -> int:
    """By its header, with a name before a number. Else the one just before the skills."""

    def merit(column: int) -> tuple[bool, bool, bool]:
        words = set(plain_words(texts[column]))
        is_plain = not words & NUMBER
        return texts[column].casefold() == _WORKER, bool(words & NAME), is_plain

    others = [c for c, text in texts.items() if key_of(text) not in wanted or text == _WORKER]
    if headed := [c for c in others if set(plain_words(texts[c])) & (PEOPLE | NAME)]:
        return max(headed, key=merit)
    first = min(texts.keys() - others, default=min(texts) + 1)
    below = [row for row in sheet.filled_rows if row > header][:_SEARCHED]

    def variety(column: int) -> tuple[int, bool]:
        cells = sheet.distinct(below, column) - {""}
        return len(cells), not all(str(cell).isdigit() for cell in cells)

    if not first:
        raise InputError(f"{sheet.place(header)}it names no people. Add a column 'worker'.")
    return max(range(first), key=variety)


def _people_rows(sheet: Sheet, header: int, names: int) -> list[int]:
    """Without remarks and totals. Above the last person, a word for a sum may be a name."""

    def words(row: int) -> set[str]:
        label = sheet.cell(row, names) or sheet.cell(row, sheet.filled(row)[0])
        return set(plain_words(str(label))) - {"grand", "of", "people", "trained"}

    def is_remark(row: int) -> bool:
        text = str(sheet.cell(row, names))
        return len(sheet.filled(row)) == 1 and (not text or ":" in text or len(text) > 40)

    rows = [row for row in sheet.filled_rows if row > header]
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
