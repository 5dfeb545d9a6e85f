"""The plant's own build sequence: a list of models, a table, or what Kitline wrote before."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from scenarios.errors import InputError, suggestion
from scenarios.files.json_text import parsed, result_in_report
from scenarios.files.scenario import Scenario
from scenarios.line.lines import Line
from scenarios.line.setting_values import AUTO
from scenarios.plan.units import MOST_UNITS, units_of
from scenarios.reading.formats.encodings import decode
from scenarios.reading.formats.text import delimited_sheet
from scenarios.reading.formats.workbook import is_workbook, workbook_sheets
from scenarios.reading.sheet import Sheet, column_letter
from scenarios.reading.sources import frame_sheet, read_bytes
from scenarios.words import listed

Orders = Mapping[str, tuple[str, ...]]  # the models in order, by the name of the line

# Headers, in order of preference
_MODEL = (
    *("model", "models", "modell", "modèle", "modelo", "variant", "variante", "product"),
    *("produkt", "type", "typ", "sku", "article", "artikel", "item", "style", "sequence"),
)
_COUNT = ("quantity", "qty", "count", "units", "pieces", "pcs", "batch", "anzahl", "menge")
_POSITION = ("unit", "position", "pos", "sequence", "seq", "slot", "reihenfolge")
_LINE = ("line", "linie")
_MOST_FAULTS = 10


class _Batch(NamedTuple):
    model: str
    place: str  # the start of a message
    units: int = 1
    line: str | None = None  # None is every line that has a mix


def refuse_without_mix(scenario: Scenario) -> None:
    if not any(line.shares for line in scenario.lines):
        raise InputError(
            "sequence: it orders the units of a mix, and there is none. "
            "Name the models and their counts, as in --mix A=4,B=3,C=2."
        )


def open_sequences(scenario: Scenario, source: Any) -> tuple[Scenario, Orders]:
    """The order that the source gives for each line. With None or `auto` no line has one."""
    if source is None or (isinstance(source, str) and source == AUTO):
        return scenario, {}
    refuse_without_mix(scenario)
    if isinstance(source, str) and not os.path.exists(source) and _is_spelt_out(source, scenario):
        source = re.split(r"\s*[,;]\s*", source.strip())
    if isinstance(source, str | os.PathLike):
        scenario = replace(scenario, files=(*scenario.files, Path(source)))
    return scenario, _orders(scenario, source, strict=True)


def saved_sequences(scenario: Scenario, source: Any) -> Orders:
    """The orders saved with a plan, for the lines whose mix still has the same units."""
    mixed = [line for line in scenario.lines if len(line.shares) > 1]
    if not mixed or hasattr(source, "columns"):
        return {}
    with suppress(InputError):
        orders = _orders(scenario, source, strict=False)
        own = ((line, orders.get(line.name, ())) for line in mixed)
        return {line.name: models for line, models in own if Counter(models) == units_of(line)}
    return {}


def _is_spelt_out(text: str, scenario: Scenario) -> bool:
    known = {model.casefold() for line in scenario.lines for model in line.shares}
    return any(word.strip().casefold() in known for word in re.split("[,;]", text))


def _orders(scenario: Scenario, source: Any, strict: bool) -> Orders:
    """Without `strict`, only a sheet or a JSON key named `sequence` is read."""
    place = "sequence"
    if isinstance(source, str | os.PathLike):
        place = str(source)
        batches = list(_from_file(Path(source), scenario, strict))
    elif hasattr(source, "columns"):
        batches = list(_from_sheet(frame_sheet(source)))
    elif isinstance(source, Mapping) or not hasattr(source, "to_dict") or hasattr(source, "iloc"):
        batches = list(_from_document(source, place))
    else:
        document = getattr(source, "_document", source.to_dict)  # a result's advice is not needed
        batches = list(_from_document(document(), place))
    if not batches:
        raise InputError(f"{place}: it holds no sequence; list a model for each unit, in order.")
    return _by_line(scenario, batches, place)


def _from_file(path: Path, scenario: Scenario, strict: bool) -> Iterator[_Batch]:
    content = read_bytes(path)
    if (result := result_in_report(content, path)) is not None:
        return _from_document(result, str(path))
    if is_workbook(content):
        sheets = [sheet for sheet in workbook_sheets(content, str(path)) if not sheet.hidden]
        named = [sheet for sheet in sheets if sheet.name.casefold() == "sequence"]
        filled = [sheet for sheet in sheets if any(map(any, sheet.rows))] if strict else []
        if not named and len(filled) > 1:
            names = listed(f"'{sheet.name}'" for sheet in filled)
            raise InputError(f"{path}: none of its sheets is named 'sequence'; it has {names}.")
        return (batch for sheet in (named or filled)[:1] for batch in _from_sheet(sheet))
    text, encoding, _ = decode(content, str(path))
    if path.suffix.lower() == ".json" or text.lstrip().startswith(("{", "[")):
        return _from_document(parsed(text, path, "sequence"), str(path))
    if not strict:
        return iter(())
    sheet = delimited_sheet(text, str(path), encoding)
    known = {model.casefold() for line in scenario.lines for model in line.shares}
    rows = [row.strip().strip('"') for row in text.split("\n")]
    if any(row.casefold() in known for row in rows):  # a name may hold what looks like a separator
        sheet = Sheet(str(path), [[row] for row in rows])
    return _from_sheet(sheet)


def _from_document(document: Any, place: str, line: str | None = None) -> Iterator[_Batch]:
    """A list of models, a list for each line's name, or the JSON of a result."""
    if not isinstance(document, Mapping):
        if isinstance(document, str | bytes) or not isinstance(document, Iterable):
            raise InputError(f'{place}: a sequence must be a list of models, as in ["A", "B"].')
        for unit, model in enumerate(document, 1):
            yield _Batch(str(model).strip(), f"{place}, unit {unit}: ", line=line)
    elif "sequence" in document:
        yield from _from_document(
            document["sequence"], place, str(document.get("name") or "") or line
        )
    elif isinstance(entries := document.get("lines"), list):
        for entry in entries:
            if isinstance(entry, Mapping) and "sequence" in entry:
                yield from _from_document(entry, place)
    else:
        for name, models in document.items():
            yield from _from_document(models, f"{place}, line '{name}'", str(name))


def _from_sheet(sheet: Sheet) -> Iterator[_Batch]:
    rows = [row for row in range(len(sheet.rows)) if sheet.filled(row)]
    for index, row in enumerate(rows[:30]):
        headers = [str(cell).casefold() for cell in sheet.rows[row]]
        if set(headers) & set(_MODEL):
            yield from _from_table(sheet, row, headers, rows[index + 1 :])
            return
    counting = [str(sheet.cell(row, 0)) for row in rows] == [str(n + 1) for n in range(len(rows))]
    numbered = counting and all(len(sheet.filled(row)) == 2 for row in rows) and len(rows) > 1
    for row in rows:
        for column in sheet.filled(row)[1 if numbered else 0 :]:
            yield _Batch(str(sheet.cell(row, column)), sheet.place(row, column_letter(column)))


def _from_table(sheet: Sheet, top: int, headers: list[str], rows: list[int]) -> Iterator[_Batch]:
    def find(words: tuple[str, ...], taken: int | None = None) -> int | None:
        columns = (headers.index(word) for word in words if word in headers)
        return next((column for column in columns if column != taken), None)

    def whole(row: int, column: int) -> int:
        text = str(sheet.cell(row, column))
        if not (number := re.fullmatch(r"([0-9]{1,9})(?:[.,]0{0,2})?", text)):
            place = sheet.place(row, str(sheet.cell(top, column)))
            raise InputError(f"{place}it must be a whole number, not '{text}'.")
        return int(number[1])

    model = find(_MODEL)
    count, position, line = find(_COUNT), find(_POSITION, model), find(_LINE)
    if any(str(sheet.cell(row, position))[:1].isdigit() for row in rows):  # not a unit such as pcs
        rows = sorted(rows, key=lambda row: whole(row, position or 0))
    for row in rows:
        place = sheet.place(row, str(sheet.cell(top, model)))
        units = 1 if count is None else whole(row, count)
        yield _Batch(str(sheet.cell(row, model)), place, units, str(sheet.cell(row, line)) or None)


def _by_line(scenario: Scenario, batches: list[_Batch], place: str) -> Orders:
    """Sorts the batches by line. A single line is named after its file, so any name matches it."""
    mixed = {line.name: line for line in scenario.lines if line.shares}
    names = {batch.line for batch in batches} - {None}
    if len(scenario.lines) == len(names) == 1:
        batches = [batch._replace(line=None) for batch in batches]
    for batch in batches:
        if batch.line is not None and batch.line not in mixed:
            hint = suggestion(batch.line, mixed)
            raise InputError(f"{batch.place}there is no line '{batch.line}' with a mix.{hint}")
    own = {name: [b for b in batches if b.line in (None, name)] for name in mixed}
    return {name: _models(mixed[name], own[name], place) for name in mixed if own[name]}


def _models(line: Line, batches: list[_Batch], place: str) -> tuple[str, ...]:
    spelt = {model.casefold(): model for model in line.shares}
    unknown = {b.model: b for b in reversed(batches) if b.model.casefold() not in spelt}
    if unknown:
        firsts = [batch for batch in batches if unknown.get(batch.model) is batch]
        raise InputError(*(_unknown(line, b, b is batches[0]) for b in firsts[:_MOST_FAULTS]))
    if not 0 < (units := sum(batch.units for batch in batches)) <= MOST_UNITS:
        raise InputError(f"{place}: it has {units:,} units; a sequence has 1 to {MOST_UNITS:,}.")
    return tuple(spelt[b.model.casefold()] for b in batches for _ in range(b.units))


def _unknown(line: Line, batch: _Batch, first: bool) -> str:
    if not batch.model:
        return f"{batch.place}the model is blank."
    hint = suggestion(batch.model, line.shares)
    if first and not hint and batch.place.endswith("column 'A': "):
        hint = " If this is a header, call the column 'model'."
    return f"{batch.place}the mix has no model '{batch.model}'; it has {listed(line.shares)}.{hint}"
