"""Opens what a user names as INPUT: a task table, a scenario file or a bundled example."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from scenarios.energy.estimates import Motions
from scenarios.errors import InputError, suggestion
from scenarios.examples import EXAMPLES, example_path
from scenarios.files.doubts import refuse_unlikely_unit
from scenarios.files.scenario import Scenario
from scenarios.files.scenario_file import ScenarioFile
from scenarios.line.settings import SETTINGS, Layer, resolve
from scenarios.picks.packagings import Packagings
from scenarios.reading.crew.levels import stated_marks
from scenarios.reading.faults import Refusal
from scenarios.reading.formats.encodings import decode, known_encoding
from scenarios.reading.options import hours_are_minutes, is_visible, row_ranges
from scenarios.reading.saved import models_of, sides_of
from scenarios.reading.sources import File, Upload, read_bytes
from scenarios.reading.table import Reading, read_table

READING_OPTIONS = (
    *("sheet", "column", "precedence", "parts", "crew", "crew_levels"),
    *("rows", "encoding", "duration_format"),
)
SECOND_TABLES = ("precedence", "parts", "crew")  # the options that name a further file
_OR_SHEETS = ("parts", "crew")  # those that may name a sheet instead


def load(source: Any, options: Mapping[str, Any]) -> Scenario:
    """The scenario of a path, an example's name or a DataFrame. `options` win over the file."""
    options, flags = _given(options)
    if isinstance(source, Scenario):
        if fixed := {*READING_OPTIONS, "time_unit"} & set(options):
            raise InputError(f"{min(fixed)}: it can only be given when the table is read.")
        return source.with_settings(flags.values)
    resolve([flags], "min")  # a mistyped flag is refused before any file is read
    if _is_frame(source):
        return _scenario("line", source, options, [flags])
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected a path or a DataFrame, not {type(source).__name__}.")
    path = find_input(Path(source))
    if path.suffix.lower() == ".toml":
        return _scenario_file(path, options, flags, lambda name: path.parent / name)
    return _scenario(path.stem, path, options, [flags])


def load_uploads(
    name: str,
    files: Mapping[str, bytes],
    options: Mapping[str, Any],
    excused: frozenset[int] = frozenset(),
) -> Scenario:
    """As `load`, for the file `name` among `files`. Nothing is read from the disk.

    A path in the options or in a scenario file means the handed file with its last name.
    `excused` are the numbers of task rows whose faults do not count.

    >>> files = {"s.toml": b'tasks = "../data/t.csv"', "t.csv": b"task,time\\na,4"}
    >>> load_uploads("s.toml", files, {}).lines[0].tasks[0].id
    'a'
    """

    def handed(path: str) -> Upload:
        wanted = _last_name(path)
        alike = (own for own in files if _last_name(own).casefold() == wanted.casefold())
        found = path if path in files else next(alike, None)
        return Upload(wanted, None if found is None else files[found])

    options, flags = _given(options)
    resolve([flags], "min")
    options["excused"] = excused
    for key in _OR_SHEETS:
        if isinstance(options.get(key), str | os.PathLike):
            options[f"{key}_sheet"] = str(options[key])
    for key in SECOND_TABLES:
        if isinstance(options.get(key), str | os.PathLike):
            options[key] = handed(str(options[key]))
    source = handed(name)
    if name.lower().endswith(".toml"):
        return _scenario_file(source, options, flags, handed)
    return _scenario(source.stem, source, options, [flags])


def _last_name(path: str) -> str:
    return path.replace("\\", "/").rpartition("/")[2]


def _given(options: Mapping[str, Any]) -> tuple[dict[str, Any], Layer]:
    """The options that have a value, and the settings among them."""
    given = {name: value for name, value in options.items() if value is not None}
    return given, Layer({name: x for name, x in given.items() if name not in READING_OPTIONS})


def find_input(path: Path) -> Path:
    """A file of that name wins over the example."""
    if str(path) in EXAMPLES and not os.path.isfile(path):
        return example_path(str(path))
    if not os.path.exists(path) and not path.suffix and len(path.parts) == 1:
        raise InputError(
            f"{path}: there is no such file or example ({', '.join(EXAMPLES)})."
            + suggestion(str(path), EXAMPLES)
        )
    return path


def _scenario(
    name: str,
    source: Any,
    options: Mapping[str, Any],
    layers: list[Layer],
    file: ScenarioFile | None = None,
) -> Scenario:
    reading = reading_of(options, layers)
    table = read_table(source, reading)
    keys = table.saved.about | (file.keys if file else {})
    motions = Motions.edited(table.saved.motions, table.saved.place)
    if file and "motions" in file.keys:
        motions = Motions.edited(file.keys["motions"], file.place("motions"))
    packagings = Packagings(table.unit, table.saved.packagings, table.saved.place)
    if file and "packaging" in file.keys:
        packagings = Packagings(table.unit, file.keys["packaging"], file.place("packaging"))
    given = (file and file.path, source, reading.precedence, reading.parts, reading.crew)
    try:
        scenario = Scenario(
            keys.get("name", name),
            table,
            (*table.layers, *layers),
            keys.get("note", "").strip(),
            motions,
            tuple(path for path in given if isinstance(path, Path) and os.path.isfile(path)),
            packagings,
        )
        if table.account.unit_by == "default" and not scenario.states("time_unit"):
            for line in scenario.lines:
                refuse_unlikely_unit(line, scenario.typed("cycle_time", line), table.account.file)
    except InputError as error:
        raise Refusal(
            *error.faults, account=table.account, parts_account=table.parts_account
        ) from None
    return scenario


def reading_of(options: Mapping[str, Any], layers: Sequence[Layer]) -> Reading:
    """How to read the table, by the options and by those settings that bear on it."""
    unit = None
    for layer in layers:
        if "time_unit" in layer.values and layer.line is None:
            resolve([Layer({"time_unit": layer.values["time_unit"]}, layer.place)], "min")
            unit = SETTINGS["time_unit"].metadata["read"](layer.values["time_unit"], "")
    sheet, column = options.get("sheet"), options.get("column", {})
    if not isinstance(column, Mapping):
        raise InputError('column: give names and headers, as in {"time": "Model A"}.')
    return Reading(
        sheet=None if sheet is None else str(sheet),
        column={str(role): str(header) for role, header in column.items()},
        precedence=_second_table("precedence", options.get("precedence")),
        time_unit=unit,
        rows=row_ranges(options["rows"]) if "rows" in options else (),
        encoding=known_encoding(options["encoding"]) if "encoding" in options else None,
        parts=_second_table("parts", options.get("parts")),
        parts_sheet=_as_typed(options, "parts"),
        crew=_second_table("crew", options.get("crew")),
        crew_sheet=_as_typed(options, "crew"),
        crew_levels=stated_marks(options.get("crew_levels", "")),
        models=models_of(layers),
        sides=sides_of(layers),
        excused=options.get("excused", frozenset()),
        visible_only=is_visible(options.get("rows")),
        hours_are_minutes=hours_are_minutes(options.get("duration_format", "h:mm")),
    )


def _as_typed(options: Mapping[str, Any], key: str) -> str | None:
    source = options.get(key)
    typed = options.get(f"{key}_sheet", None if _is_frame(source) else source)
    return None if typed is None else str(typed)


def _is_frame(source: object) -> bool:
    return hasattr(source, "columns") and hasattr(source, "index")


def _second_table(option: str, source: Any) -> Any:
    if isinstance(source, str | os.PathLike):
        return Path(source)
    if source is not None and not isinstance(source, Upload) and not _is_frame(source):
        raise InputError(f"{option}: expected a path or a DataFrame, not {type(source).__name__}.")
    return source


def _scenario_file(
    path: File, options: Mapping[str, Any], flags: Layer, beside: Callable[[str], File]
) -> Scenario:
    """`beside` finds the files that it names."""
    text = decode(read_bytes(path), str(path)).text
    file = ScenarioFile(path, text)
    own: dict[str, Any] = {key: file.keys[key] for key in READING_OPTIONS if key in file.keys}
    own |= {f"{key}_sheet": own[key] for key in _OR_SHEETS if key in own and key not in options}
    own |= {key: beside(file.file_name(key)) for key in SECOND_TABLES if key in own}
    if "column" in own and isinstance(options.get("column"), Mapping):
        options = {**options, "column": own["column"] | options["column"]}
    layers = [*file.layers(), flags]
    try:
        tasks = beside(file.file_name("tasks"))
        scenario = _scenario(path.stem, tasks, own | dict(options), layers, file)
    except InputError as error:
        faults = dict.fromkeys([*file.faults, *error.faults])
        if isinstance(error, Refusal):
            raise Refusal(
                *faults, account=error.account, parts_account=error.parts_account
            ) from None
        raise InputError(*faults) from None
    if file.faults:
        raise InputError(*file.faults)
    if isinstance(path, Path) and path.parent == example_path("").parent:
        scenario = replace(scenario, table=replace(scenario.table, notes=()))
    return scenario
