"""What to say of picks that are missing, and of those that were estimated."""

from collections import Counter
from collections.abc import Iterator, Sequence

from scenarios.line.columns import PICK_COLUMNS
from scenarios.line.lines import Line
from scenarios.line.parts import PartColumns
from scenarios.line.tasks import Task
from scenarios.picks.packagings import Packagings
from scenarios.reading.cell_notes import gaps
from scenarios.words import counted, listed, named


def rows_of(tasks: Sequence[Task]) -> list[PartColumns]:
    return [row for task in tasks for row in (task, *task.listed_parts)]


def lacks_picks(line: Line) -> bool:
    """Whether it has parts, or tasks with a packaging, that take no time and no floor."""
    rows = (row for row in rows_of(line.tasks) if row.packaging or not isinstance(row, Task))
    return any(not row.describes_a_part for row in rows)


def estimate_note(lines: Sequence[Line], packagings: Packagings) -> str:
    """How each packaging word was understood."""
    rows = [row for line in lines for row in rows_of(line.tasks) if row.estimated_picks]
    words: dict[str, dict[str, None]] = {}
    for row in (row for row in rows if row.packed_as):
        word = f"'{row.packaging}'" if row.packaging else "blank"
        by_default = "" if packagings.kind(row.packaging) else " by default"
        words.setdefault(row.packed_as, {})[word + by_default] = None
    counts = Counter(row.packed_as for row in rows)
    kinds = [f"{counts[kind]:,} as {kind} ({listed(own, 4)})" for kind, own in words.items()]
    if not kinds:
        return ""
    return f"Estimated the blank picks of {counted(len(rows), 'part')}: {'; '.join(kinds)}."


def about_missing_picks(line: Line) -> Iterator[str]:
    rows = [row for row in rows_of(line.tasks) if row.packaging and not row.describes_a_part]
    if rows:
        yield (
            f"{line.name}: no time and no floor is counted for {counted(len(rows), 'part')} with "
            "a packaging but no picks. To estimate them, add --estimate-picks."
        )


def about_estimates(line: Line, as_read: Sequence[Task], packagings: Packagings) -> Iterator[str]:
    """For a line with `estimate_picks`."""
    yield from (f"{line.name}: {text}" for text in gaps(list(line.tasks)))
    rows = rows_of(line.tasks)
    for kind in dict.fromkeys(row.packed_as for row in rows if row.packed_as):
        own = [row for row in rows if row.packed_as == kind]
        lacking = [c for c in PICK_COLUMNS if c not in packagings[kind].figures]
        if blank := [c for c in lacking if any(row.largest(c) is None for row in own)]:
            yield (
                f"packaging {kind} has no {listed(blank)}, so that stays blank. Add it under "
                '[packaging.NAME], or add like = "box" there.'
            )
    changed = [
        new.id
        for old, new in zip(as_read, line.tasks)
        for before, after in zip(rows_of([old]), rows_of([new]))
        if any(getattr(before, c) not in (None, getattr(after, c)) for c in before.estimated_picks)
    ]
    if changed:
        yield (
            f"{line.name}: the estimated picks of {named('task', dict.fromkeys(changed))} were "
            "worked out anew, and differ from the table's. To keep a value that you typed, take "
            "its column's name out of the cell 'estimated'."
        )


def about_weights(line: Line) -> Iterator[str]:
    parts = [(task, part) for task in line.tasks for part in task.parts if part.has_kit_data]
    blank = dict.fromkeys(task.id for task, part in parts if part.largest("weight") is None)
    if blank and line.settings.max_kit_weight is not None:
        yield (
            f"{line.name}: max_kit_weight cannot judge the parts of {named('task', blank)} that "
            "have no weight; they may be kitted."
        )
