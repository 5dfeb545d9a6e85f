"""Delimited text, and its separator."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import combinations, islice, pairwise

from scenarios.errors import InputError
from scenarios.reading.cells import looks_numeric, tidy, unguarded
from scenarios.reading.columns.header_row import roles_in
from scenarios.reading.columns.headers import read_header
from scenarios.reading.sheet import MOST_FILE_BYTES, MOST_ROWS, Sheet

_UNSPLIT = re.compile(r"\t|;[^;]*;|,[^,]*,")
_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}


def delimited_sheet(text: str, file: str, encoding: str) -> Sheet:
    csv.field_size_limit(max(csv.field_size_limit(), MOST_FILE_BYTES))  # for long lists
    if declared := re.match(r'"?sep=(.)"?[ \t]*\n', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fit(text[:100_000], candidate))
    rows: list[list[object]] = []
    try:
        for row in islice(_reader(text, separator), MOST_ROWS + 1):
            rows.append([tidy(unguarded(cell)) for cell in row])
            if any(cell.count(separator) > 1 and cell.count("\n") > 1 for cell in row[-1:]) and (
                text.count('"') % 2
            ):
                raise csv.Error("a quotation mark is opened and never closed")
    except (csv.Error, ValueError) as error:
        raise InputError(f"{file}, row {max(len(rows), 1)}: {error}.") from None
    if len(rows) > MOST_ROWS:
        raise InputError(f"{file}: it has more than the limit of {MOST_ROWS:,} rows.")
    if separator == " ":
        rows = _with_whole_headers(_without_comment_marks(rows))
    how = f"{encoding} text split by {_SEPARATORS.get(separator, repr(separator))}"
    return Sheet(file, rows, how=how, separator=separator)


def _without_comment_marks(rows: list[list[object]]) -> list[list[object]]:
    """Turns `# task time` into a header and `# tasks` into a title. In `# Time`, # heads ids."""
    usual = Counter(len(row) for row in rows[:200] if row and row[0] != "#").most_common(1)

    def is_comment(row: list[object]) -> bool:
        heads_ids = usual and len(row) == usual[0][0] and "time" in roles_in(row, read_header)
        return row[:1] == ["#"] and not heads_ids

    def uncommented(row: list[object]) -> list[object]:
        is_header = len(roles_in(row[1:], read_header)) > 1
        return row[1:] if is_header else [" ".join(map(str, row))]

    return [uncommented(row) if is_comment(row) else row for row in rows]


def _with_whole_headers(rows: list[list[object]]) -> list[list[object]]:
    """Joins headers such as `Step Time (seconds)`, whose single words repeat a role."""
    for index, row in enumerate(rows[:5]):
        words, width = [str(x) for x in row if x != ""], max(map(len, rows[index + 1 :]), default=0)
        roles = [role for word in words if (role := read_header(word).role)]
        if "time" in roles and len(set(roles)) < len(roles) and width > 1 and 2 < len(words) < 13:
            usual = Counter(
                len(own) - own.count("") for own in rows[index + 1 :] if own
            ).most_common(1)
            cuts = combinations(range(1, len(words)), max(usual[0][0] - 1, 0))
            options = [
                [" ".join(words[a:b]) for a, b in pairwise((0, *own, len(words)))] for own in cuts
            ]
            best = max(options, key=_header_merit, default=words)
            if len(best) < len(words) and len(roles_in(best, read_header)) == len(best) == len(
                set(roles)
            ):
                return [*rows[:index], [*best], *rows[index + 1 :]]
    return rows


def _header_merit(texts: list[str]) -> tuple[int, int, int]:
    """The most roles, then the surest ones, then the most even split."""
    ranks = sum(read_header(text).rank for text in texts if not text.startswith(("(", "[")))
    return len(roles_in(texts, read_header)), ranks, -max(text.count(" ") for text in texts)


def _reader(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _fit(text: str, separator: str) -> tuple[bool, float, int]:
    """How well a separator cuts out a header, then how evenly it cuts the rows."""
    try:
        rows = [row for row in islice(_reader(text, separator), 200) if any(row)]
    except csv.Error:
        return False, 0, 0
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return False, 0, 0
    evenness = widths.most_common(1)[0][1] / len(rows)
    labels = [row[0] for row in rows[:30] if read_header(row[0]).rank > 1]  # if it is on its side
    headers = [*rows[:30], labels] if separator != " " else rows[:30]
    headers = [[cell for cell in row if not _UNSPLIT.search(cell)] for row in headers]
    if separator == " ":  # titles and descriptions split at spaces too
        headers = [row for row in headers if not re.search(r"[\t;,|]", "".join(row))]
    known = max((len(roles_in(row, read_header)) for row in headers), default=0)
    if separator != " ":
        return known >= 2, evenness, known
    return known >= 2 and evenness > 0.5, max(evenness / 4, _spaced_numbers(rows)), known


def _spaced_numbers(rows: list[list[str]]) -> float:
    """The share of rows such as `3 22 1,2`, in which commas only split a list or mark decimals."""
    fitting = [row for row in rows if row[1:] and row[0].isalnum() and looks_numeric(row[1])]
    # "Op 1,14" is rather a task and its time.
    return sum(1.01 if row[0].isdigit() else 0.99 for row in fitting) / len(rows)
