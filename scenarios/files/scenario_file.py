"""The TOML scenario file: its keys, and the row of each for messages."""

import re
import tomllib
from typing import Any

from scenarios.errors import InputError, suggestion
from scenarios.line.settings import SETTINGS, Layer, resolve
from scenarios.reading.sources import File

VERSIONS = (1, 2, 3)
_TEXT_KEYS = (
    "tasks",
    "name",
    "note",
    "sheet",
    "precedence",
    "parts",
    "crew",
    "encoding",
    "duration_format",
)
_TABLE_KEYS = ("column", "lines", "motions", "packaging")
_KEYS = ("version", "rows", "crew_levels", *_TEXT_KEYS, *_TABLE_KEYS)


class ScenarioFile:
    """A parsed scenario file, which can point to the row of each key."""

    def __init__(self, path: File, text: str) -> None:
        self.path, self.rows = path, text.split("\n")
        self.faults: list[str] = []
        try:
            self.keys = _normal(tomllib.loads(text))
        except (ValueError, RecursionError) as error:
            raise self._unparsed(str(error)) from None
        version = self.keys.get("version", VERSIONS[0])
        if version not in VERSIONS:
            raise InputError(
                f"{self.place('version')}this Kitline reads versions 1 to 3, not {version}."
            )
        for keys, kind, word in (
            (_TEXT_KEYS, str, "text in quotes"),
            (_TABLE_KEYS, dict, "a table"),
        ):
            for key in keys:
                if not isinstance(self.keys.get(key, kind()), kind):
                    raise InputError(f"{self.place(key)}{key} must be {word}.")
        for key in ("tasks", "precedence", "parts", "crew"):  # in "new\tasks.csv", \t is a tab
            if re.search(r"[\x00-\x1f]", self.keys.get(key, "").strip(" ")):
                typed = (row for row in self.rows if row.lstrip().lower().startswith(key))
                raise InputError(f"{self.place(key)}{_cure(next(typed, '').strip())}")
        if "tasks" not in self.keys:
            near = [key for key in self.keys if key not in SETTINGS and suggestion(key, ["tasks"])]
            hint = f" Is '{near[0]}' misspelt?" if near else ""
            raise InputError(f'{path}: it names no task table; add tasks = "FILE".{hint}')

    def _unparsed(self, cause: str) -> InputError:
        at = re.search(r" \(at line (\d+), column (\d+)\)", cause)
        if not at:
            return InputError(f"{self.path}: this is not TOML: {cause}.")
        row = self.rows[int(at[1]) - 1].strip()
        return InputError(
            f"{self.path}, row {at[1]}, column {at[2]}: {cause[: at.start()].lower()} in "
            f"`{row[:80]}`. {_cure(row)}"
        )

    def place(self, key: str, line: str | None = None) -> str:
        start = 0
        if line is not None:
            heads = (
                n for n, row in enumerate(self.rows) if row.lstrip()[:1] == "[" and line in row
            )
            start = next(heads, 0)
        pattern = re.compile(rf"[\s\[\"']*{re.escape(key).replace('_', '[-_ ]')}\b", re.IGNORECASE)
        found = (n for n, row in enumerate(self.rows) if n >= start and pattern.match(row))
        row = next(found, None)
        return f"{self.path}: " if row is None else f"{self.path}, row {row + 1}: "

    def file_name(self, key: str) -> str:
        return str(self.keys[key]).strip().replace("\\", "/")

    def layers(self) -> list[Layer]:
        """The top-level settings, then each line's. Their faults are gathered, not raised."""
        tables = {None: {key: value for key, value in self.keys.items() if key not in _KEYS}}
        for line, values in self.keys.get("lines", {}).items():
            if not isinstance(values, dict):
                raise InputError(f"{self.place('lines')}write a line's settings as [lines.NAME].")
            tables[line] = _normal(values)
        layers = []
        for line, values in tables.items():
            for key in [key for key in values if key not in SETTINGS]:
                hint = suggestion(key, [*SETTINGS, *_KEYS])
                self.faults.append(f"{self.place(key, line)}there is no setting '{key}'.{hint}")
                del values[key]
            layers.append(Layer(values, {key: self.place(key, line) for key in values}, line))
            try:
                resolve(layers[-1:], "min")
            except InputError as error:
                self.faults += error.faults
        return layers


def _normal(keys: dict[str, Any]) -> dict[str, Any]:
    return {re.sub(r"[- ]", "_", key.strip().lower()): value for key, value in keys.items()}


def _cure(row: str) -> str:
    r"""What to write in place of a row that TOML refuses or misreads.

    >>> print(_cure("shift = 7:30"))
    A time needs quotes: write shift = "7:30".
    """
    if path := re.fullmatch(r'([\w -]+?)\s*=\s*"([^"]*\\[^"]*)"\s*(#.*)?', row):
        forward = re.sub(r"(?<=.)\\+|\\", "/", path[2]) if not path[2].startswith("\\\\") else ""
        options = f"{path[1]} = '{path[2]}'"
        if forward:
            options = f'{path[1]} = "{forward}", or {options}'
        return f"In double quotes a backslash starts an escape: write {options}."
    if timed := re.fullmatch(
        r"([\w -]+?)\s*=\s*(\d[\d.]*\s*[a-z]+|\d+(?::\d\d)+|\d+-\d+)\s*(#.*)?", row
    ):
        what = "A range" if "-" in timed[2] else "A time"
        return f'{what} needs quotes: write {timed[1]} = "{timed[2]}".'
    return (
        "Text and times with a unit need straight quotes, a path needs / for \\, "
        "and a number needs a decimal point."
    )
