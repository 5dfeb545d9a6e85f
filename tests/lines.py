"""Small lines for tests."""

import io
import sys
from pathlib import Path

import pandas as pd

from scenarios.files.loading import load

KITLINE = str(Path(sys.executable).with_name("kitline"))

# 291 seconds in all. At a cycle of 60 they need 7 stations, and 5 without their precedence.
LEVER = [
    ("1", "Place frame", 18, []),
    ("2", "Fit left bracket", 24, ["1"]),
    ("3", "Fit right bracket", 27, ["1"]),
    ("4", "Press bushing", 33, []),
    ("5", "Grease spindle", 12, ["4"]),
    ("6", "Insert spindle", 39, ["2", "5"]),
    ("8", "Mount lever", 21, ["3", "10"]),
    ("10", "Clip spring", 9, ["1"]),
    ("11", "Close cover", 42, ["6", "8"]),
    ("12", "Test stroke", 30, ["11"]),
    ("13", "Label and pack", 36, ["1", "10", "12"]),
]
LEVER_STATIONS = [1, 1, 3, 2, 2, 4, 4, 3, 5, 5, 6]  # station 5 has 72 s


def table(text):
    rows = "\n".join(row.strip() for row in text.strip().splitlines())
    return pd.read_csv(io.StringIO(rows), dtype=str, keep_default_na=False)


def line(text, **settings):
    return load(table(text) if isinstance(text, str) else text, settings).lines[0]


def lever(**columns):
    rows = [(task, name, time, " ".join(after)) for task, name, time, after in LEVER]
    return pd.DataFrame(rows, columns=["task", "name", "time", "predecessors"]).assign(**columns)
