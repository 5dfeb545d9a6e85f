"""Finds a skill matrix among sheets: which way it runs, its header, and where the names are."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from scenarios.errors import InputError
from scenarios.line.columns import OWN_TIME
from scenarios.reading.columns.headers import plain_words, read_header
from scenarios.reading.columns.vocabulary import HEADS, NAME, NUMBER, TASK
from scenarios.reading.sheet import MOST_TASKS, Sheet
from scenarios.words import listed

PEOPLE = HEADS | {"worker", "operator", "employee", "employees", "person", "associate", "staff"}
_SKILLS = TASK | {"skill", "skills", "machine", "machines", "process", "qualification"}
_SEARCHED = 30  # rows or columns that may come before the header
_WORKER = "worker"


def key_of(name: object) -> str:
    """Names of people and of skills are alike whatever their case and spacing."""
    return "".join(str(name).casefold().split())


def label_of(cell: object) -> str:
    """A header without its unit."""
    return " ".join(str(cell).split()).removesuffix(" (%)").removesuffix(" [%]")


def _turned(sheet: Sheet) -> Sheet:
    rows = [[sheet.cell(r, c) for r in range(len(sheet.rows))] for c in range(sheet.width)]
    merged = {(c, r): cell for (r, c), cell in sheet.merged.items()}
    return replace(sheet, rows=rows, row_numbers=[], turned=True, merged=merged)


def upright(sheets: Sequence[Sheet], wanted: Collection[str]) -> tuple[Sheet, int]:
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
        found = {key_of(label_of(cell)) for cell in sheet.rows[row][1:]}.intersection(wanted)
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


def names_column(sheet: Sheet, header: int, texts: dict[int, str], wanted: Collection[str]) -> int:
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
