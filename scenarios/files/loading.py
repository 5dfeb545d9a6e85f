"""Opens what a user names as INPUT: a task table, a scenario file or a bundled example."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from scenarios.energy.estimates import Motions
from scenarios.errors import InputError, suggestion
from scenarios.examples import EXAMPLES, example_path
from scenarios.files.scenario import Scenario
from scenarios.files.scenario_file import ScenarioFile
from scenarios.line.settings import SETTINGS, Layer, resolve
from scenarios.reading.sources import read_bytes
from scenarios.reading.table import Reading, read_table
from scenarios.reading.text import decode

READING_OPTIONS = ("sheet", "column", "precedence")


def load(source: Any, options: Mapping[str, Any]) -> Scenario:
    """The scenario of a path, an example's name or a DataFrame. `options` win over the file."""
    options = {name: value for name, value in options.items() if value is not None}
    flags = Layer({name: value for name, value in options.items() if name not in READING_OPTIONS})
    if isinstance(source, Scenario):
        if fixed := {*READING_OPTIONS, "time_unit"} & set(options):
            raise InputError(f"{min(fixed)}: it can only be given when the table is read.")
        return source.with_settings(flags.values)
    resolve([flags], "min")  # a mistyped flag is refused before any file is read
    if hasattr(source, "columns") and hasattr(source, "index"):
        return _scenario("line", source, options, [flags])
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected a path or a DataFrame, not {type(source).__name__}.")
    path = _find(Path(source))
    if path.suffix.lower() == ".toml":
        return _scenario_file(path, options, flags)
    return _scenario(path.stem, path, options, [flags])


def _find(path: Path) -> Path:
    if str(path) in EXAMPLES and not os.path.isfile(path):
        return example_path(str(path))
    if not os.path.exists(path) and not path.suffix and len(path.parts) == 1:
        raise InputError(
            f"{path}: there is no such file or example ({', '.join(EXAMPLES)})."
            + suggestion(str(path), EXAMPLES)
        )
    return path


def _scenario(name: str, source: Any, options: Mapping[str, Any], layers: list[Layer]) -> Scenario:
    stated = [layer for layer in layers if "time_unit" in layer.values and layer.line is None]
    unit = None
    for layer in stated:
        resolve([Layer({"time_unit": layer.values["time_unit"]}, layer.place)], "min")
        unit = SETTINGS["time_unit"].metadata["read"](layer.values["time_unit"], "")
    precedence = options.get("precedence")
    if isinstance(precedence, str | os.PathLike):
        precedence = Path(precedence)
    sheet, column = options.get("sheet"), options.get("column", {})
    if not isinstance(column, Mapping):
        raise InputError('column: give names and headers, as in {"time": "Model A"}.')
    chosen = {role: str(header) for role, header in column.items()}
    table = read_table(source, Reading(sheet and str(sheet), chosen, precedence, unit))
    files = tuple(file for file in (source, precedence) if isinstance(file, Path))
    return Scenario(name, table, (*table.layers, *layers), files=files)


def _scenario_file(path: Path, options: Mapping[str, Any], flags: Layer) -> Scenario:
    text, _ = decode(read_bytes(path), str(path))
    file = ScenarioFile(path, text)
    own: dict[str, Any] = {key: file.keys[key] for key in READING_OPTIONS if key in file.keys}
    if "precedence" in own:
        own["precedence"] = file.beside("precedence")
    if "column" in own and isinstance(options.get("column"), Mapping):
        options = {**options, "column": own["column"] | options["column"]}
    layers = file.layers()
    try:
        scenario = _scenario(path.stem, file.beside("tasks"), own | dict(options), [*layers, flags])
    except InputError as error:
        raise InputError(*dict.fromkeys([*file.faults, *error.faults])) from None
    if file.faults:
        raise InputError(*file.faults)
    if path.parent == example_path("").parent:
        scenario = replace(scenario, table=replace(scenario.table, notes=()))
    return replace(
        scenario,
        name=file.keys.get("name", path.stem),
        note=file.keys.get("note", "").strip(),
        motions=Motions.edited(file.keys.get("motions", {}), file.place("motions")),
        files=(path, *scenario.files),
    )
