"""Lines to start from: the bundled examples, a template, and generated ones."""

import os
from pathlib import Path
from random import Random
from typing import Any

import pandas as pd

from kitline._listener import LISTENER
from reports.exports.spreadsheet import workbook_bytes
from reports.results.task_table import task_frame
from scenarios.errors import InputError, suggestion
from scenarios.examples import EXAMPLES, example_path, generator
from scenarios.examples.template import template_sheets
from scenarios.files.loading import load
from scenarios.files.output import write_whole
from scenarios.line import setting_values as values
from scenarios.line.lines import Line
from scenarios.line.settings import Settings
from scenarios.reading.sheet import MOST_TASKS


def example(name: str, directory: str | os.PathLike[str]) -> Path:
    """Writes `pump`, `gearbox`, `shirt`, `chair` or `template`, and returns its scenario file.

    >>> import kitline, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     kitline.example("template", folder).name
    'template.toml'
    """
    names = (*EXAMPLES, "template")
    if name not in names:
        hint = suggestion(name, names)
        raise InputError(f"there is no example '{name}'; there are {', '.join(names)}.{hint}")
    folder = Path(directory)
    files = {folder / f"{name}.toml": example_path(name).read_bytes()}
    if name == "template":
        sheets = {title: pd.DataFrame(rows) for title, rows in template_sheets().items()}
        files[folder / "template.xlsx"] = workbook_bytes(sheets)
    else:
        tables = example_path(name).parent.glob(f"{name}*.csv")
        files |= {folder / table.name: table.read_bytes() for table in sorted(tables)}
    if taken := [path for path in files if os.path.lexists(path)]:
        raise InputError(*(f"{path}: it exists already, and is left as it is." for path in taken))
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: the folder cannot be made: {error.strerror}.") from None
    for path, content in files.items():
        write_whole(path, content)
    return folder / f"{name}.toml"


def generate(
    source: str | os.PathLike[str] | pd.DataFrame | None = None,
    *,
    tasks: int | None = None,
    order_strength: float | None = None,
    preset: str = "paper",
    seed: int = 0,
) -> pd.DataFrame:
    """A random task table in minutes, in which every task fits a cycle of 1.

    It has 50 tasks and an order strength of 0.4 unless told otherwise. With a `source`, such as a
    classic benchmark file, it adds parts and energies to that file's tasks instead.

    >>> import kitline
    >>> len(kitline.generate(tasks=20, preset="heavy", seed=7))
    20
    """
    preset = _read("preset", values.one_of(*generator.PRESETS), preset)
    random = Random(_read("seed", values.whole(0), seed))
    if source is None:
        count = _read("tasks", values.whole(1, MOST_TASKS), 50 if tasks is None else tasks)
        strength = 0.4 if order_strength is None else order_strength
        strength = float(_read("order_strength", values.between(0, 1), strength))
        plain = {"": generator.random_tasks(count, strength, random)}
    elif tasks is not None or order_strength is not None:
        raise InputError("tasks and order_strength: the input file decides both; leave them out.")
    else:
        scenario = load(source, {})
        LISTENER.get().opened(scenario)
        plain = {x.name: generator.rescaled(x.tasks, x.settings.cycle_time) for x in scenario.lines}
    lines = [
        Line(name, tuple(generator.with_parts(own, preset, random)), Settings())
        for name, own in plain.items()
    ]
    return task_frame(lines).drop(columns=["line"] * (len(lines) == 1))


def _read(name: str, reader: values.Reader, value: object) -> Any:
    try:
        return reader(value, "")
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None
