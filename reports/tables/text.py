"""A table of finished text, and how figures are written in it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from reports.formats import money, percent
from scenarios.numbers import show


@dataclass(frozen=True)
class Table:
    """The columns in `text` are aligned left; the others hold numbers. Those in `wide` wrap."""

    title: str
    frame: pd.DataFrame
    text: Sequence[str] = ()
    wide: Sequence[str] = ()
    hint: str = ""  # how to read it
    keys: int = 1  # the leading columns that name a row


def figure(value: Any, unit: str = "") -> str:
    """
    >>> figure(0.5, "%"), figure(2.5, "money"), figure(2.5), figure(None)
    ('50.0%', '2.50', '2.5', '–')
    """
    if value is None:
        return "–"
    return percent(value) if unit == "%" else money(value) if unit == "money" else show(value, 2)


def words_table(title: str, frame: pd.DataFrame, wide: Sequence[str], hint: str = "") -> Table:
    """Of a frame of text. Blank columns are left out."""
    frame = frame.astype(object).where(frame.notna(), "").astype(str)
    needed = [name for name in frame if frame[name].ne("").any()]
    frame = frame[needed].rename(columns=str.capitalize)
    return Table(title, frame, tuple(frame.columns), wide, hint)
