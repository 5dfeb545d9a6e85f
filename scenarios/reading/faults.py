"""Puts a table's faults in few words: the first real cause, and the flag that would settle it."""

import re
from collections import Counter
from collections.abc import Collection
from datetime import date

from scenarios.errors import InputError
from scenarios.reading.account import Account
from scenarios.reading.cells import UNCALCULATED, is_lost
from scenarios.reading.columns.layout import LINKS, Layout
from scenarios.reading.rows.records import EDGES, SHIFTED, Fault, Records
from scenarios.reading.rows.shifts import longer_rows
from scenarios.reading.rows.survey import WORDS, shape
from scenarios.reading.sheet import Sheet
from scenarios.words import counted, named

_MANY = 5  # faults of one column, from which the column itself is in doubt
_MOST_SPANS = 4


class Refusal(InputError):
    """It keeps what was understood of the table, so that a user can be shown where to help."""

    def __init__(
        self, *faults: str, account: Account | None = None, parts_account: Account | None = None
    ) -> None:
        super().__init__(*faults)
        self.account, self.parts_account = account or Account(), parts_account


def uncalculated(sheet: Sheet, but: Collection[int] = ()) -> str:
    """What to say of a sheet's formulas with no stored value, if it has any."""
    rows = [row for row in sheet.filled_rows if UNCALCULATED in sheet.rows[row] and row not in but]
    if not rows:
        return ""
    count = sum(sheet.rows[row].count(UNCALCULATED) for row in rows)
    return sheet.place(rows[0]) + _no_stored_value(count)


def _no_stored_value(count: int) -> str:
    what = (
        "a formula has no saved value"
        if count == 1
        else f"{count:,} formulas have no stored values"
    )
    return f"{what}. Open the workbook in a spreadsheet program and save it once."


def first_causes(reader: Records, prefix: str = "") -> list[str]:
    """The messages for the reader's faults. `prefix` goes before a role in a flag."""
    faults = sorted(reader.faults, key=lambda fault: fault.row)
    if lost := [fault.text for fault in faults if UNCALCULATED in fault.text]:
        place = re.match(r".*?(?:row \d+|column [A-Z]+)(?:, \w+ '[^']*')?: ", lost[0])
        return [(place[0] if place else f"{reader.layout.sheet}: ") + _no_stored_value(len(lost))]
    faults = _without_repeats(_without_consequences(reader, faults))
    counts = Counter(fault.role for fault in faults)
    wrong = {role for role, n in counts.items() if n >= max(_MANY, min(len(reader.rows) / 4, 20))}
    told = {*LINKS, EDGES} if "task" in wrong else set()  # no precedence is sound without ids
    texts = []
    for _, text, role in faults:
        if role in wrong and role not in told:
            where = "column" if role in reader.layout.columns else "list"
            more = f" The same {where} has {counted(counts[role] - 1, 'more fault')}."
            if role == SHIFTED:
                rows = [reader.layout.sheet.number(f.row) for f in faults if f.role == SHIFTED]
                more = f" The same goes for {named('row', rows[1:])}."
            texts.append(text + more + _cure(reader.layout, role, prefix))
            told.add(role)
        elif role not in told:
            texts.append(text)
    if not prefix and (span := _sound_rows(reader)):
        texts[-1] += f" If the tasks are only in rows {span}, add --rows {span}."
    elif not prefix and reader.layout.stated:
        texts[-1] += _switches(reader.layout, {fault.role for fault in faults} - wrong)
    return texts


def _switches(layout: Layout, faulty: set[str]) -> str:
    """For a user who names columns: the flags that take the role from another one."""
    suspects = [*sorted(faulty - {"task", "time", "line"}), "line"]
    claimed = [role for role in suspects if role in layout.columns and role not in layout.stated]
    return "".join(
        f" If '{layout.header(role).text}' is not the {role}, add --column {role}=\"\"."
        for role in claimed
        if not layout.header(role).is_ours
    )


def _without_consequences(reader: Records, faults: list[Fault]) -> list[Fault]:
    """A shifted row has no other fault, and a row without an id explains one unknown task."""
    shifted = {fault.row for fault in faults if fault.role == SHIFTED}
    faults = [fault for fault in faults if fault.role == SHIFTED or fault.row not in shifted]
    longer = longer_rows(reader.layout, reader.rows) - shifted
    if 2 * len(longer) < len(reader.rows):
        first = {fault.row: fault for fault in reversed(faults) if fault.row in longer}
        hint = " The row has more cells than the header. Does a cell need quotes?"
        faults = [fault for fault in faults if fault.row not in first]
        faults = sorted(
            faults + [f._replace(text=f.text + hint) for f in first.values()],
            key=lambda fault: fault.row,
        )
    ids = (reader.layout.cell(fault.row, "task") for fault in faults if fault.role == "task")
    nameless = sum(cell == "" or is_lost(cell) or isinstance(cell, date) for cell in ids)
    unknown = {
        f: _unknown_task(f) for f in faults if f.role in (*LINKS, EDGES) and _unknown_task(f)
    }
    if len({*unknown.values()}) > nameless:
        return faults
    return [fault for fault in faults if fault not in unknown or "Did you mean" in fault.text]


def _unknown_task(fault: Fault) -> str:
    found = re.search("there is no task .*", fault.text)
    return found[0] if found else ""


def _without_repeats(faults: list[Fault]) -> list[Fault]:
    """A missing task is one fault, however many name it."""
    causes = list(map(_unknown_task, faults))
    left = Counter(causes)
    kept = []
    for fault, cause in zip(faults, causes):
        if not cause or 0 < left[cause] < 3:
            kept.append(fault)
        elif count := left.pop(cause, 0):
            kept.append(fault._replace(text=f"{fault.text} {count - 1:,} more rows name it."))
    return kept


def _cure(layout: Layout, role: str, prefix: str) -> str:
    if role == EDGES:
        return " If it refers to another column, name that with --column task=HEADER."
    if role not in layout.columns:
        return ""
    flag = f"--column {prefix}{role}"
    if role in LINKS:
        return _cure(layout, EDGES, prefix) + f' To leave it out, add {flag}="".'
    if role == "task" and not prefix:
        return f' Name the column of ids with {flag}=HEADER, or number the rows with {flag}="".'
    other = f', or leave it out with {flag}=""' if role not in ("time", "task", "part") else ""
    return f" If it is not the {role}, name the right column with {flag}=HEADER{other}."


def _sound_rows(reader: Records) -> str:
    """The rows without faults, if those with faults may be no tasks at all."""
    layout, sheet = reader.layout, reader.layout.sheet
    faulty = {fault.row for fault in reader.faults}
    if sheet.turned or sheet.origins or any(f.role not in ("task", "time") for f in reader.faults):
        return ""
    if any(layout.cell(row, role) != "" for row in faulty for role in LINKS):
        return ""
    only_time = faulty - {fault.row for fault in reader.faults if fault.role == "task"}
    if "task" in layout.columns and any(shape(layout.cell(r, "task")) != WORDS for r in only_time):
        return ""  # such a row is a task, and wants its time
    sound = [row for row in reader.rows if row not in faulty]
    if sound and any(f.role == "task" and sound[0] < f.row < sound[-1] for f in reader.faults):
        return ""
    spans: list[list[int]] = []
    left_out = faulty.union(reader.skipped)
    for row in sound:
        if spans and left_out.isdisjoint(range(spans[-1][1], row)):
            spans[-1][1] = row
        else:
            spans.append([row, row])
    if len(sound) < max(2, len(faulty)) or len(spans) > _MOST_SPANS:
        return ""
    return ",".join("-".join(dict.fromkeys(str(sheet.number(row)) for row in own)) for own in spans)
