"""The sheet on which a workbook keeps its settings: setting, value and, optionally, line."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from scenarios.line import setting_values as read
from scenarios.line.settings import Layer
from scenarios.reading.sheet import Sheet


def holds_settings(sheet: Sheet) -> bool:
    return bool(sheet.rows) and sheet.rows[0][:2] == ["setting", "value"]


def models_of(layers: Iterable[Layer]) -> tuple[str, ...]:
    """The models of every mix, the strongest source first. A faulty mix is refused elsewhere."""
    models: list[str] = []
    for layer in reversed([layer for layer in layers if "mix" in layer.values]):
        with suppress(ValueError):
            models += [model for model, _ in read.mix(layer.values["mix"], "")]
    return tuple({model.casefold(): model for model in reversed(models)}.values())[::-1]


@dataclass(frozen=True)
class SavedSettings:
    """Beside the settings, rows may give a `name`, a `note` and motions, as in motions.kit.walk."""

    layers: tuple[Layer, ...] = ()
    about: dict[str, str] = field(default_factory=dict)
    motions: dict[str, dict[str, object]] = field(default_factory=dict)
    place: str = ""

    @classmethod
    def of(cls, sheets: Sequence[Sheet]) -> "SavedSettings":
        layers, about = [], {}
        motions: dict[str, dict[str, object]] = {}
        for sheet, row in ((own, row) for own in sheets for row in range(1, len(own.rows))):
            name, value = str(sheet.cell(row, 0)), sheet.cell(row, 1)
            if not name or value == "":
                continue
            if name in ("name", "note"):
                about[name] = str(value)
            elif name.startswith("motions."):
                activity, _, key = name.removeprefix("motions.").partition(".")
                motions.setdefault(activity, {})[key] = value
            else:
                line = str(sheet.cell(row, 2)) if sheet.cell(0, 2) == "line" else ""
                layers.append(Layer({name: value}, {name: sheet.place(row)}, line or None))
        return cls(tuple(layers), about, motions, f"{sheets[0]}: " if sheets else "")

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
