"""Text files: their encoding and their separator."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from scenarios.errors import InputError
from scenarios.reading.cells import tidy, unguarded
from scenarios.reading.columns.headers import known_words, read_header
from scenarios.reading.sheet import MOST_ROWS, Sheet

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp850", "mac_roman")
_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}


def decode(content: bytes, file: str) -> tuple[str, str]:
    """The text with plain line ends, and the name of its encoding."""
    encoding = _encoding(content, file)
    try:
        text = content.decode(encoding).replace("\ufeff", "").rstrip("\x00\x1a")
    except UnicodeError as error:
        raise InputError(
            f"{file}: it starts as {encoding} text, but is damaged: {error}."
        ) from None
    if re.search(r"[\x00-\x08\x0e-\x1a]", text) or text.startswith("%PDF"):
        raise InputError(
            f"{file}: it is neither text nor a workbook. "
            "Kitline reads CSV, TSV, xlsx, xlsm, xls, ods, .alb and .IN2."
        )
    return re.sub(r"\r+\n|\r", "\n", text), encoding


def _encoding(content: bytes, file: str) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:4000]
    if start.rstrip(b"\x00").count(0) > len(start) // 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError as error:
        text = content[:200_000].decode("utf-8", "replace")
        if len(re.findall(r"[^\x00-\x7f\ufffd]", text)) > 2 * text.count("\ufffd"):
            row = content.count(b"\n", 0, error.start) + 1
            raise InputError(f"{file}, row {row}: a damaged character in UTF-8 text.") from None
        return _code_page(content[:200_000])
    return "utf-8"


def _code_page(content: bytes) -> str:
    """The one under which most header words are known. Statistics decide only unwestern text."""
    texts = {page: content.decode(page, "replace") for page in _CODE_PAGES}
    whole = [page for page, text in texts.items() if "\ufffd" not in text]
    best = max(whole, key=lambda page: known_words(texts[page][:4000]))
    if best == "cp1252" and re.search(r"[^\x00-\x7f]{4}", texts[best]):
        words = re.findall(r"[^\x00-\x7f]+", texts["cp1251"])
        if sum(bool(re.fullmatch("[А-яЁё][а-яё]*", word)) for word in words) > 0.7 * len(words):
            return "cp1251"
        from charset_normalizer import from_bytes

        guess = from_bytes(content).best()
        return guess.encoding if guess else best
    return best


def delimited_sheet(text: str, file: str, encoding: str) -> Sheet:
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
    how = f"{encoding} text split by {_SEPARATORS.get(separator, repr(separator))}"
    return Sheet(file, rows, how=how, separator=separator, encoding=encoding)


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
    known = max(len({read_header(cell).role for cell in row} - {""}) for row in rows[:30])
    if separator == " ":  # titles and descriptions split at spaces too
        return known >= 2 and evenness > 0.5, evenness / 4, known
    return known >= 2, evenness, known
