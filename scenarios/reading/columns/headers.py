"""What a column's header says: a role, a unit and perhaps a model."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import lru_cache

from scenarios.line.columns import (
    AS_GIVEN,
    COLUMNS,
    ENERGY_COLUMNS,
    NUMBER_COLUMNS,
    OWN_TIME,
    PART_COLUMNS,
    TIME_COLUMNS,
)
from scenarios.numbers import UNIT_OF_WORD
from scenarios.reading.columns import vocabulary as known

SIDE, MACHINE, HEAD_COUNT = "a side of the line", "a machine", "a head count"
_OWN_NAMES = {*COLUMNS, "models", "estimated"} - {"packaging"}  # see packaging.py


@dataclass(frozen=True)
class Header:
    """`role` is one of Kitline's columns, or successors, unit, sequence, from or to.

    `rank` says how sure the role is: 0 for a hint, 1 for a header with other words too, 2 for a
    usual name, 3 for Kitline's own, and 4 for one that the user states.
    """

    text: str
    role: str = ""
    rank: int = 0
    unit: str = ""
    suspect: str = ""  # what the column may hold, should it stay unused
    stands_in: bool = False  # the text is the column's letter, since it has no header

    @property
    def is_ours(self) -> bool:
        """Whether it is spelt as Kitline writes it."""
        return self.text.partition(" [")[0] == self.role


def plain_words(text: str) -> list[str]:
    """
    >>> plain_words("Vorgänger(s) AverageTime [m²]")
    ['vorganger', 's', 'average', 'time', 'm2']
    """
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text[:200]).replace("#", " no ")
    text = unicodedata.normalize("NFKD", text.replace("№", " no ").replace("º", "o").lower())
    text = "".join(c for c in text if not unicodedata.combining(c)).replace("ı", "i")
    return re.findall(r"[^\W_]+", text if text.isascii() else unicodedata.normalize("NFC", text))


def is_figure_label(cell: object) -> bool:
    """Whether it labels a figure about the whole line.

    >>> is_figure_label("Takt time"), is_figure_label("Lot:"), is_figure_label("Fit base")
    (True, True, False)
    """
    if not isinstance(cell, str) or len(cell) > 60:
        return False
    return cell.endswith((":", "=")) or not known.FIGURE_WORDS.isdisjoint(plain_words(cell))


def names_precedence(text: str) -> bool:
    words = plain_words(text)
    return bool(_link(words)) or not known.EDGE_WORDS.isdisjoint(words)


def known_words(text: str) -> int:
    cells = re.split(r"[\t;,|\r\n]", text)
    return sum(bool(read_header(cell).role) for cell in cells if not cell.isascii())


@lru_cache(maxsize=4096)
def read_header(text: str) -> Header:
    """
    >>> header = read_header("Task Time (sec)")
    >>> header.role, header.unit
    ('time', 's')
    """
    if text.endswith(AS_GIVEN):
        return Header(text)
    if "@" in text and (own := own_time_header(text)):
        return own[0]
    words = plain_words(text)
    words = [known.UNIT_SPELLINGS.get(word, word) for word in words]
    units = [word for word in words if word in UNIT_OF_WORD or word in known.OTHER_UNITS]
    if words[:1] == ["min"] and len(words) > 1:  # a minimum
        units.remove("min")
    if "_".join(words) in known.WHOLE["sequence"]:
        units = []
    rest = [word for word in words if word not in units]
    unit = UNIT_OF_WORD.get(units[-1]) or known.OTHER_UNITS[units[-1]] if units else ""
    if "_".join(rest) in _OWN_NAMES:
        role, rank = "_".join(rest), 3
    else:
        role, rank = _role(rest, unit)
    if role in ("from", "to") and len("".join(rest)) == 1 and not text.islower():
        return Header(text)  # a model, or an id
    if _unit_is_a_name(text, rest, role):
        return Header(text, "time", 0, unit) if not rest and unit in UNIT_OF_WORD else Header(text)
    if re.search(r"m[.,]ss", text.lower()) and role in TIME_COLUMNS:
        unit = "m.ss"
    if role in ENERGY_COLUMNS and len(units) > 1:  # a rate, such as kcal/min
        role = ""
    if (
        re.search(r"1/100|centi|100stel|0[.,]01 ?min|min ?/ ?100", text.lower())
        and role in TIME_COLUMNS
    ):
        unit = "cmin"
    return Header(text, role, rank, unit, _suspect(words))


def _unit_is_a_name(text: str, rest: list[str], role: str) -> bool:
    """Whether what looks like a unit is part of a model's name, as in Model H or LX-M2.

    >>> [read_header(text).role for text in ("Model S", "LX-M2", "[s]", "Floor (m2)")]
    ['', '', 'time', '']
    """
    if not re.search(r"(?<![^\W_])(?<![(\[])(?:[SHG]|M2|KG|LB|MS)(?![^\W_])", text):
        return False
    real_words = set(rest) & (known.PART_DATA | known.REPEATS) or _link(rest)
    return role == "models" or (not role and not real_words) or (not rest and len(text) == 1)


def _role(words: list[str], unit: str) -> tuple[str, int]:
    core = [word for word in words if word not in known.FILLER]
    for role, phrases in known.WHOLE.items():
        if (
            "_".join(words) in phrases
            or "_".join(w for w in core if w not in known.TASK) in phrases
        ):
            return role, 2
    found = set(core)
    if not core or len(core) > 6:
        lone = {"kcal": "energy", "kj": "energy", "kg": "weight"}.get(unit, "")
        return ("time" if unit in UNIT_OF_WORD else lone) if not words else "", 1
    if found & known.QUANTITY and found & known.PACKING and not found & known.TIME:
        return "container_quantity", 2
    if link := _link(core):
        return ("", 0) if {"number", "count", "anzahl"} & found and "of" in words else (link, 2)
    if "_".join(core) in known.WORK_CONTENT:
        return "time", 2
    if "std" in found and not found & known.DEVIATION and core[-1] != "std":
        found = found - {"std"} | {"standard"}  # Std time
    if found & known.SPREAD or (found & known.DEVIATION and found & known.STANDARD):
        return ("", 0) if found & known.NOT_TASK_TIME else ("time_sd", 2)
    if found & known.DEVIATION:  # alone, it is as often the gap to a target
        return "", 0
    if part := _part_column(found, unit):
        return part, 2
    if found & known.TIME or (
        unit in UNIT_OF_WORD and found <= known.TASK | {"average", "mean", "standard"}
    ):
        if found & (known.NOT_TASK_TIME | known.PART_DATA):
            return ("time", 0) if found & {"cycle"} else ("", 0)
        return "time", 2 if found <= known.TIME | known.TASK else 1
    if found & known.STATION:
        return ("station", 2) if found <= known.STATION | known.NUMBER | {"assigned"} else ("", 0)
    if found & known.NAME and found <= known.NAME | known.TASK:
        return "name", 2
    if found <= known.TASK | known.NUMBER:
        return "task", 2 if found & known.NUMBER else 1
    return "", 0


def _link(words: list[str]) -> str:
    if any(word in known.AFTER or word.startswith(known.AFTER_STEMS) for word in words):
        return "successors"
    if any(word in known.BEFORE or word.startswith(known.BEFORE_STEMS) for word in words):
        return "predecessors"
    return ""


def _part_column(found: set[str], unit: str) -> str:
    energy = bool(found & known.ENERGY) or unit in ("kcal", "kj")
    timed = bool(found & known.TIME) or unit in UNIT_OF_WORD
    if found & known.AREA or unit in ("m2", "cm2", "ft2"):
        return "container_area" if found & known.CONTAINER else "bin_area" if "bin" in found else ""
    for place, column in (
        (known.SUPERMARKET, "supermarket"),
        (known.KIT, "kit_pick"),
        (known.CONTAINER, "container_pick"),
    ):
        if found & place and (energy or timed):
            return f"{column}_{'energy' if energy else 'time'}"
    plain = found <= known.ENERGY | known.TASK | {"expenditure", "expended"}
    return "energy" if energy and plain else ""


def _suspect(words: list[str]) -> str:
    if _link(words):
        return "precedence"
    if set(words) & known.REPEATS:
        return "a factor on the times"
    found = set(words)
    if found & known.PART_DATA:
        return "part or energy data"
    if found & known.SIDE:
        return SIDE
    if found & {"worker", "operator", "person"} and found & {"needed", "required", "count", "qty"}:
        return HEAD_COUNT
    if found & known.MACHINE or "m_c" in "_".join(words):
        return MACHINE
    if found & known.HEADS or words == ["worker"]:
        return HEAD_COUNT
    return "a spread" if found & known.DEVIATION and not found & known.NOT_TASK_TIME else ""


def model_header(text: str, models: Collection[str]) -> tuple[Header, str] | None:
    """The header and the model of a column in Kitline's spelling for one model.

    >>> header, model = model_header("time:Type B [s]", ())
    >>> header.role, header.unit, model
    ('time', 's', 'Type B')
    """
    spelt = re.fullmatch(r"([^:(\[]+(?:[(\[][^:]*[)\]])?)\s*:(\s*)(.+?)(\s*[(\[].*[)\]])?", text)
    if not spelt or len(text) > 200:
        return None
    column, space, model, unit = spelt.groups("")
    if model + unit in models or not read_header(unit).unit:
        model, unit = model + unit, ""
    header = Header(text, column, 3) if column == "quantity" else read_header(column + unit)
    is_unit = space and model.lower() in UNIT_OF_WORD and model not in models
    if header.role not in (*NUMBER_COLUMNS, "quantity") or is_unit:
        return None
    return replace(header, text=text), model


def own_time_header(text: str) -> tuple[Header, str] | None:
    """The header and the person of a column of one person's times.

    >>> header, person = own_time_header("time@Ann Lee [s]")
    >>> header.unit, person
    ('s', 'Ann Lee')
    """
    spelt = re.fullmatch(r"(?i)time\s*([(\[].*[)\]])?\s*@\s*([^%;]+?)(\s*[(\[][^(\[]*[)\]])?", text)
    if not spelt or len(text) > 200 or text.endswith(AS_GIVEN):
        return None
    before, person, after = spelt.groups("")
    if "@" in after or not read_header(f"time {after}").unit:
        person, after = person + after, ""
    unit = read_header(f"time {before}{after}".replace("@", "")).unit
    return Header(text, OWN_TIME, 3, unit), " ".join(person.split())


def part_header(text: str) -> Header:
    """
    >>> [part_header(text).role for text in ("Part No.", "Part name", "Qty/unit", "Op. No")]
    ['part', 'name', 'quantity', 'task']
    """
    header, words = read_header(text), plain_words(text)
    found = set(words) - known.FILLER
    if "_".join(words) in ("part", "quantity"):
        return Header(text, words[0], 3)
    if header.role in PART_COLUMNS and (header.role != "name" or not found & known.TASK):
        return (
            Header(text, "part", 0) if header.role == "task" and found <= known.NUMBER else header
        )
    if "_".join(word for word in words if word not in known.OTHER_UNITS) in known.PART_WEIGHTS:
        return Header(text, "weight", 1, header.unit)
    if (found & known.PART and found & known.NAME) or "_".join(words) in known.PART_NAMES:
        return Header(text, "name", 2)
    if "_".join(words) in known.PART_IDS or (
        found & known.PART and found <= known.PART | known.NUMBER
    ):
        return Header(text, "part", 1 if "item" in found else 2)
    if found & known.QUANTITY and not found & {"total", "order", "stock", "min", "max"}:
        return Header(text, "quantity", 2 if found <= known.QUANTITY else 1)
    if found & known.TASK and found <= known.TASK | known.NAME | {"used", "at", "for", "by"}:
        return Header(text, "task", 0)
    return header if header.role == "estimated" else Header(text, suspect=header.suspect)
