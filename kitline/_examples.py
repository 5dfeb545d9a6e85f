"""Lines to start from: the bundled examples, a template, and generated ones."""

import os
import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from pathlib import Path
from random import Random
from typing import Any

import pandas as pd

from kitline._listener import LISTENER
from reports.exports.plan_sheets import single_table
from reports.exports.spreadsheet import workbook_bytes
from reports.results.task_table import task_frame
from scenarios.errors import InputError, suggestion
from scenarios.examples import EXAMPLES, example_path, generator, variants
from scenarios.examples.template import template_sheets
from scenarios.files.loading import load
from scenarios.files.output import write_whole
from scenarios.files.scenario import Scenario
from scenarios.line import setting_values as values
from scenarios.line.lines import Line
from scenarios.line.settings import Layer, Settings
from scenarios.reading.sheet import MOST_PARTS, MOST_PARTS_OF_A_TASK, MOST_TASKS
from scenarios.reading.table import TaskTable


def example(name: str, directory: str | os.PathLike[str]) -> Path:
    """Writes a bundled example, such as `pump`, or the `template`. Returns its scenario file.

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
    mix: str | Mapping[str, float] | int | None = None,
    parts: int | None = None,
    sides: str | Sequence[str] | None = None,
) -> pd.DataFrame:
    """A random task table in minutes, in which every task fits a cycle of 1.

    It has 50 tasks and an order strength of 0.4 unless told otherwise. With a `source`, such as a
    classic benchmark file, it adds parts and energies to that file's tasks instead.

    `mix` names models and their shares, or is their number. `parts` is the length of a parts list.
    `sides` names those of the workpiece, and ties about half of the tasks to one of them.
    All three are saved in columns of the table, so that it can be planned as it is.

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
    shares = () if mix is None else _shares(mix)
    models = [model for model, _ in shares]
    most = min(MOST_PARTS, MOST_PARTS_OF_A_TASK * min(map(len, plain.values())))
    count = None if parts is None else _read("parts", values.whole(1, most), parts)
    around = _read("sides", values.sides, sides or ())
    lines = []
    for name, own in plain.items():
        own = generator.with_parts(own, preset, random, own_parts=count is None)
        own = variants.with_models(own, models, random) if models else own
        if count:
            own = variants.with_parts_list(own, count, MOST_PARTS_OF_A_TASK, models, preset, random)
        own = variants.with_sides(own, around, random) if around else own
        lines.append(Line(name, tuple(own), Settings(mix=shares, sides=around)))
    table = TaskTable({line.name: line.tasks for line in lines})
    stated = {name: x for name, x in (("mix", shares), ("sides", around)) if x}
    scenario = Scenario("line", table, (Layer(stated),) if stated else ())
    frame = single_table(scenario, lines) if stated or count else task_frame(lines)
    return frame.drop(columns="line") if len(lines) == 1 else frame


def _shares(mix: object) -> tuple[tuple[str, Fraction], ...]:
    """A number of models gets falling shares, as in A=3,B=2,C=1."""
    if re.fullmatch(r"\s*\d+\s*", str(mix)):
        count = _read("mix", values.whole(1, values.MOST_MODELS), mix)
        mix = dict(zip(variants.model_names(count), range(count, 0, -1)))
    return tuple(_read("mix", values.mix, mix))


def _read(name: str, reader: values.Reader, value: object) -> Any:
    try:
        return reader(value, "")
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None
