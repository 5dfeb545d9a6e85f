"""Finds the column that names each part's packaging.

It is looked for last, and is no header word: `Packaging` is as often the name of a task.
"""

from dataclasses import replace

from scenarios.reading.columns.headers import plain_words
from scenarios.reading.columns.layout import Layout
from scenarios.reading.columns.vocabulary import KINDS_OF, PACKAGING
from scenarios.reading.sheet import WIDEST


def find_packaging(layout: Layout) -> None:
    """Kitline's own header wins, and then the first that has words below it."""
    headers = {column: layout.headers[column] for column in layout.free("")[:WIDEST]}
    found = [column for column, header in headers.items() if header.text == "packaging"]
    for column, header in headers.items():
        words = set(plain_words(header.text))
        is_named = words & PACKAGING and words <= PACKAGING | KINDS_OF
        if is_named and layout.values(column, 1) and layout.share_of_amounts(column) < 0.5:
            found.append(column)
    if found:
        layout.columns["packaging"] = found[0]
        layout.headers[found[0]] = replace(headers[found[0]], role="packaging", rank=2)
