"""The settings and inputs that reproduce a result."""

from collections.abc import Sequence
from dataclasses import fields
from fractions import Fraction
from hashlib import sha256

import pandas as pd

from scenarios.files.scenario import Scenario
from scenarios.line.lines import Line
from scenarios.line.settings import Settings
from scenarios.numbers import show


def as_typed(value: object) -> str:
    if isinstance(value, tuple):
        items = ("=".join(map(as_typed, x)) if isinstance(x, tuple) else as_typed(x) for x in value)
        return ", ".join(items)
    if isinstance(value, Fraction):
        return show(value, 9)
    return str(value).lower() if isinstance(value, bool) else str(value)


def settings_frame(lines: Sequence[Line]) -> pd.DataFrame:
    """A row per setting that is set, or per setting and line where the lines differ."""
    rows = []
    for setting in fields(Settings):
        values = {line.name: getattr(line.settings, setting.name) for line in lines}
        if len(set(values.values())) == 1:
            values = {"": values[lines[0].name]}
        for name, value in values.items():
            if value is not None and value != ():
                is_rounded = setting.name == "energy_limit" and value == setting.default
                unit = lines[0].unit if setting.name == "shift" else ""
                text = show(value) if is_rounded else as_typed(value)
                rows.append((setting.name, text + unit, name))
    return pd.DataFrame(rows, columns=["setting", "value", "line"])


def fingerprints(scenario: Scenario) -> list[tuple[str, str]]:
    """Each input file's name, without its folder, and the start of its SHA-256."""
    files = (file for file in scenario.files if file.is_file())
    return [(file.name, sha256(file.read_bytes()).hexdigest()[:16]) for file in files]


def without_folders(text: str, scenario: Scenario) -> str:
    """A report is mailed on, and should not tell where its author keeps their files."""
    for file in scenario.files:
        text = text.replace(str(file), file.name)
    return text
