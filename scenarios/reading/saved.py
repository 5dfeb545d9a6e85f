"""What Kitline saves beside the tasks: settings, parts list and crew, as sheets or as columns."""

import json
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from scenarios.errors import InputError, suggestion
from scenarios.line import setting_values as read
from scenarios.line.settings import WHOLE_SCENARIO, Layer
from scenarios.line.sides import Sides
from scenarios.reading.cells import tidy
from scenarios.reading.sheet import Sheet
from scenarios.reading.sources import File, exists
from scenarios.words import listed

_SETTING, _PARTS, _CREW = "setting:", "parts_list", "crew_list"
# The sheets of an exported workbook that only follow from its tasks.
_RESULTS = (
    *("workers", "kits", "lean", "feeding", "pick lists", "sequence", "machines", "costs", "moves"),
    *("work order", "trade-off", "broken rules", "yamazumi", "activity", "lines", "racks"),
    "people",
)


def _holds_settings(sheet: Sheet) -> bool:
    return bool(sheet.rows) and sheet.rows[0][:2] in (["setting", "value"], ["about", "value"])


def models_of(layers: Iterable[Layer]) -> tuple[str, ...]:
    """The models of every mix, the strongest source first. A faulty mix is refused elsewhere."""
    models: list[str] = []
    for layer in reversed([layer for layer in layers if "mix" in layer.values]):
        with suppress(ValueError):
            models += [model for model, _ in read.mix(layer.values["mix"], "")]
    return tuple({model.casefold(): model for model in reversed(models)}.values())[::-1]


def sides_of(layers: Iterable[Layer]) -> tuple[tuple[str | None, Sides], ...]:
    """The sides that each layer states, with its line. Faulty ones are refused elsewhere."""
    found = []
    for layer in (layer for layer in layers if "sides" in layer.values):
        with suppress(ValueError):
            found.append((layer.line, Sides(read.sides(layer.values["sides"], ""))))
    return tuple(found)


@dataclass(frozen=True)
class SavedSettings:
    """Beside the settings, rows may give a `name`, a `note`, motions and packagings.

    Those are written as in motions.kit.walk and packaging.box.bin_area.
    """

    layers: tuple[Layer, ...] = ()
    about: dict[str, str] = field(default_factory=dict)
    motions: dict[str, dict[str, object]] = field(default_factory=dict)
    place: str = ""
    packagings: dict[str, dict[str, object]] = field(default_factory=dict)

    @classmethod
    def of(cls, sheets: Sequence[Sheet]) -> "SavedSettings":
        layers, about = [], {}
        motions: dict[str, dict[str, object]] = {}
        packagings: dict[str, dict[str, object]] = {}
        for sheet, row in ((own, row) for own in sheets for row in range(1, len(own.rows))):
            name, value = str(sheet.cell(row, 0)), sheet.cell(row, 1)
            if not name or value == "":
                continue
            if name in ("name", "note"):
                about[name] = str(value)
            elif name.startswith("packaging."):
                packaging, _, key = name.removeprefix("packaging.").rpartition(".")
                packagings.setdefault(packaging, {})[key] = value
            elif sheet.cell(0, 0) == "about" and not name.startswith("motions."):
                continue
            elif name.startswith("motions."):
                activity, _, key = name.removeprefix("motions.").partition(".")
                motions.setdefault(activity, {})[key] = value
            else:
                line = str(sheet.cell(row, 2)) if sheet.cell(0, 2) == "line" else ""
                layers.append(Layer({name: value}, {name: sheet.place(row)}, line or None))
        return cls(tuple(layers), about, motions, f"{sheets[0]}: " if sheets else "", packagings)

    @property
    def models(self) -> tuple[str, ...]:
        return models_of(self.layers)

    @property
    def unit(self) -> str:
        """That of a table whose headers name none."""
        for layer in self.layers:
            with suppress(KeyError, ValueError):
                return read.time_unit(layer.values["time_unit"], "")
        return "min"


@dataclass(frozen=True)
class Book:
    sheets: list[Sheet]  # those that may hold tasks or precedence
    settings: SavedSettings
    parts: Sheet | None = None
    crew: Sheet | None = None

    def named(self, option: str, typed: str | None, source: object) -> Sheet | None:
        """The sheet that an option names, or None if it names a file or a DataFrame."""
        own = (*self.sheets, self.parts, self.crew)
        sheets = {sheet.name.casefold(): sheet for sheet in own if sheet and sheet.name}
        if (typed or "").casefold() in sheets:
            return sheets[(typed or "").casefold()]
        is_unknown = isinstance(source, File) and not exists(source)
        if sheets and is_unknown and not Path(str(source)).suffix:
            names = [sheet.name for sheet in sheets.values()]
            raise InputError(
                f"{option}: there is no file or sheet '{typed}'; the sheets are "
                f"{listed(map(repr, names))}.{suggestion(typed or '', names)}"
            )
        return None


def unpacked(sheets: list[Sheet], wanted: str | None) -> Book:
    """`wanted` is the sheet that the user names."""
    if len(sheets) == 1 and sheets[0].rows and "task" in sheets[0].rows[0]:
        return _from_columns(sheets[0])
    settings = SavedSettings.of([sheet for sheet in sheets if _holds_settings(sheet)])
    rest = [sheet for sheet in sheets if not _holds_settings(sheet)]
    is_ours = len(rest) < len(sheets) and any(own.rows and "task" in own.rows[0] for own in rest)
    if not is_ours:
        return Book(rest, settings)
    wanted = (wanted or "").casefold()
    lists = {
        sheet.name: sheet
        for sheet in rest
        if sheet.name.partition(" ")[0] == "parts"
        and {"task", "part"} <= {*next(iter(sheet.rows), ())}
    }
    has_tasks = any(sheet.name in ("tasks", "integrated") for sheet in rest)

    def is_result(name: str) -> bool:
        return has_tasks and (name in _RESULTS or name.startswith("sums of"))

    kept = [s for s in rest if s.name == wanted or not (s.name in lists or is_result(s.name))]
    crew = next((s for s in rest if s.name == "crew" and s.rows and s.cell(0, 0) == "worker"), None)
    kept = [sheet for sheet in kept if sheet is not crew]
    return Book(kept, settings, lists.get(f"parts {wanted}", lists.get("parts")), crew)


def _from_columns(sheet: Sheet) -> Book:
    """A CSV file has its settings in each line's first row, and parts and people as JSON."""
    headers = [str(cell) for cell in sheet.rows[0]]
    own = [
        c for c, text in enumerate(headers) if text.startswith(_SETTING) or text in (_PARTS, _CREW)
    ]
    if not own:
        return Book([sheet], SavedSettings())
    line = headers.index("line") if "line" in headers else None
    lines = {sheet.cell(row, line) for row in sheet.filled_rows[1:]} - {""}
    found: dict[tuple[str, object], tuple[object, int]] = {}
    for column in (column for column in own if headers[column].startswith(_SETTING)):
        name = headers[column].removeprefix(_SETTING)
        cells = {r: cell for r in sheet.filled_rows[1:] if (cell := sheet.cell(r, column)) != ""}
        is_common = len({*cells.values()}) == 1 and lines <= {sheet.cell(r, line) for r in cells}
        for row, cell in cells.items():
            key = name, "" if is_common or name in WHOLE_SCENARIO else sheet.cell(row, line)
            first, first_row = found.setdefault(key, (cell, row))
            if first != cell:
                raise InputError(
                    f"{sheet.place(row, headers[column])}it is {cell} here, but {first} in "
                    f"{sheet.row_name(first_row)}. Give it once."
                )
    rows: list[list[object]] = [["setting", "value", "line"]]
    rows += [[name, cell, where] for (name, where), (cell, _) in found.items()]
    numbers = [1, *(sheet.number(row) for _, row in found.values())]
    settings = SavedSettings.of([replace(sheet, rows=rows, row_numbers=numbers)])
    # Blanked and not cut out, so that a row with too many cells is still noticed.
    blanked = [["" if c in own else cell for c, cell in enumerate(cells)] for cells in sheet.rows]
    owners = {"line": line, "task": headers.index("task")}
    parts, crew = _listed(sheet, _PARTS, "parts", owners), _listed(sheet, _CREW, "people", {})
    return Book([replace(sheet, rows=blanked)], settings, parts, crew)


def _listed(sheet: Sheet, header: str, what: str, owners: dict[str, int | None]) -> Sheet | None:
    """The table in a column of JSON lists. Each record gets its row's cells in the `owners`."""
    if header not in sheet.rows[0]:
        return None
    records, numbers = [], [1]
    for row in sheet.filled_rows[1:]:
        try:
            own = json.loads(str(sheet.cell(row, sheet.rows[0].index(header)) or "[]"))
        except (ValueError, RecursionError):
            own = None
        if not isinstance(own, list) or not all(isinstance(record, dict) for record in own):
            raise InputError(f"{sheet.place(row, header)}this is no JSON list of {what}.")
        owner = {name: sheet.cell(row, column) for name, column in owners.items()}
        records += [owner | record for record in own]
        numbers += [sheet.number(row)] * len(own)
    names = list(dict.fromkeys(name for record in records for name in record))
    cells = ([record.get(name, "") for name in names] for record in records)
    rows = [
        [tidy(x if not isinstance(x, dict) else str(x)) for x in row] for row in (names, *cells)
    ]
    return Sheet(sheet.file, rows, row_numbers=numbers, header_row=0) if records else None
