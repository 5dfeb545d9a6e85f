"""The figures for each kind of packaging, and a scenario's changes to them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from typing import Any

from scenarios.energy.estimates import Motion, motion_value
from scenarios.errors import InputError, suggestion
from scenarios.line import setting_values as read
from scenarios.line.boxes import FORKLIFT, TRAIN
from scenarios.line.columns import PICK_COLUMNS, TIME_COLUMNS
from scenarios.numbers import at_resolution, convert
from scenarios.picks.words import USUAL_WORDS, kind_of, spelling
from scenarios.words import listed

CAUTION = (
    "Picks are estimated from the packaging, and were not measured. The usual times and areas for "
    "a pallet are those of Battini et al. (2017); all other usual figures are assumptions."
)
_MOTION_KEYS = tuple(part.name for part in fields(Motion))
_KEYS = (*PICK_COLUMNS, "delivered_by", "like", *_MOTION_KEYS)
# In the order of PICK_COLUMNS, with the times in seconds.
_USUAL = {
    "pallet": ("9 3 7.2 0.96 0.48 100", FORKLIFT),
    "box": ("4.8 3 6 0.08 0.08 20", TRAIN),
    "bulk": ("1.8 1.8 3 0.02 0.02 500", TRAIN),
}
# How the pick differs from one at a pallet. Boxes and bulk stand on a shelf at working height.
_MOTIONS: dict[str, dict[str, Any]] = {
    "box": {"walk": 0.5, "lift_from": 0.9, "reach": 0.4, "turns": 0.5},
    "bulk": {"work": "light-hand", "walk": 0.0, "lift_from": 0.9, "reach": 0.4, "turns": 0.0},
}


@dataclass(frozen=True)
class Packaging:
    """`figures` are by column, with times per piece in the table's unit."""

    figures: Mapping[str, Fraction] = field(default_factory=dict)
    delivered_by: str = FORKLIFT
    motion: Mapping[str, Any] = field(default_factory=dict)  # changes to that of a container pick


class Packagings:
    """The usual packagings, with a scenario file's [packaging.NAME] tables on top.

    >>> known = Packagings("s", {"tote": {"container_pick_time": "0.1min"}})
    >>> [float(known[known.kind(x)].figures["container_pick_time"]) for x in ("Tote", "KLT4314")]
    [6.0, 4.8]
    """

    def __init__(self, unit: str, tables: Mapping[str, Any] | None = None, place: str = "") -> None:
        self.unit, self.place = unit, place
        self.rows = {name: self._usual(name) for name in _USUAL}
        self.changes: dict[str, dict[str, Any]] = {}  # as read, for an export
        self._kinds: dict[str, str | None] = {}
        tables = {str(name).strip(): keys for name, keys in (tables or {}).items()}
        for name in sorted(tables, key=lambda name: spelling(name) not in _USUAL):
            self._change(name, tables[name])

    def __getitem__(self, name: str) -> Packaging:
        return self.rows[name]

    def kind(self, text: str) -> str | None:
        """The name of the packaging that a cell means."""
        if text not in self._kinds:
            self._kinds[text] = kind_of(text, self.rows)
        return self._kinds[text]

    @property
    def known_words(self) -> str:
        return listed(
            f"{name} (or {', '.join(USUAL_WORDS[name])})" if name in USUAL_WORDS else name
            for name in self.rows
        )

    def _usual(self, name: str) -> Packaging:
        numbers, delivered_by = _USUAL[name]
        figures = dict(zip(PICK_COLUMNS, map(Fraction, numbers.split())))
        for column in figures.keys() & TIME_COLUMNS:
            figures[column] = at_resolution(convert(figures[column], "s", self.unit))
        return Packaging(figures, delivered_by, _MOTIONS.get(name, {}))

    def _change(self, name: str, keys: object) -> None:
        """A new packaging starts from the one that it is `like`, or that its name means."""
        if not isinstance(keys, dict) or not spelling(name):
            raise InputError(f"{self.place}write a packaging's figures under [packaging.NAME].")
        name = next((own for own in self.rows if spelling(own) == spelling(name)), name)
        values = {key: self._value(name, key, value) for key, value in keys.items()}
        like = values.get("like") or kind_of(name, self.rows)
        start = self.rows[like] if like else Packaging()
        self.changes[name] = values
        self.rows[name] = replace(
            start,
            figures={**start.figures, **{k: x for k, x in values.items() if k in PICK_COLUMNS}},
            delivered_by=values.get("delivered_by", start.delivered_by),
            motion={**start.motion, **{k: x for k, x in values.items() if k in _MOTION_KEYS}},
        )

    def _value(self, name: str, key: str, value: object) -> Any:
        place = f"{self.place}packaging {name}"
        if key not in _KEYS:
            hint = suggestion(key, _KEYS) or f" It has {listed(_KEYS, len(_KEYS))}."
            raise InputError(f"{place} has no '{key}'.{hint}")
        if key in _MOTION_KEYS:
            return motion_value(key, value, f"{place}, ")
        try:
            if key == "like":
                if like := kind_of(str(value), self.rows):
                    return like
                raise ValueError(f"'{value}' is none of {listed(self.rows)}")
            if key == "delivered_by":
                return read.one_of(TRAIN, FORKLIFT)(value, "")
            if key == "container_quantity":
                return read.positive(read.amount)(value, "")
            return read.duration(value, self.unit) if key in TIME_COLUMNS else read.amount(value)
        except ValueError as error:
            stop = "" if str(error).endswith((".", "?")) else "."
            raise InputError(f"{place}, {key}: {error}{stop}") from None
