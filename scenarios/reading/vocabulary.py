"""What a column header means, in the main European languages."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from scenarios.line.columns import COLUMNS, ENERGY_COLUMNS, TIME_COLUMNS
from scenarios.numbers import UNIT_OF_WORD


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# All words are in lower case without accents. An underscore stands for a space.
_TASK = _words(
    "task tasks operation operations op element elements activity activities step steps job "
    "process node aufgabe vorgang arbeitsgang arbeitsvorgang arbeitsschritt arbeitselement avo "
    "tatigkeit taetigkeit schritt tache taches etape activite tarea tareas operacion actividad "
    "elemento attivita operazione compito fase tarefa operacao atividade taak bewerking "
    "handeling zadanie operacja czynnosc operace ukol uppgift moment задача операция"
)
_NUMBER = _words("id no nr num number code nummer numero codice codigo kod ref n lp label номер")
_NAME = _words(
    "name description desc descr title bezeichnung beschreibung benennung libelle designation nom "
    "nombre descripcion descrizione nome descricao naam omschrijving nazwa opis popis nazev "
    "beskrivning namn название описание"
)
_TIME = _words(
    "time times duration dur sam smv zeit dauer vorgabezeit bearbeitungszeit ausfuhrungszeit "
    "vorgangsdauer vorgangszeit temps duree tiempo duracion tempo durata duracao tijd duur czas "
    "cas doba trvani tid varaktighet время длительность"
)
_BEFORE = _words(
    "pred preds prec after depends dependency dependencies requires follows preceded preceding "
    "previous prior vorher voorganger voorgangers foregangare foregaende"
)
_BEFORE_STEMS = (
    *("predec", "precede", "preceden", "prerequi", "vorganger", "vorgaenger", "antec"),
    *("anterior", "poprzedni", "predchud", "предшеств", "prealable"),
)
_AFTER = _words(
    "succ succs precede precedes before next followed follower followers following suivant suivants"
)
_AFTER_STEMS = ("success", "suces", "nachfolg", "opvolg", "nastepn", "siguiente", "efterfolj")
_SPREAD = _words(
    "sd std stdev stddev sigma deviation standardabweichung ecart desviacion deviazione desvio"
)
_ENERGY = _words("energy energie energia kcal kj calories energi")
_AREA = _words("area space footprint flache flaeche surface superficie m2 oppervlak")
_STATION = _words(
    "station workstation arbeitsplatz arbeitsstation poste estacion puesto stazione postazione "
    "estacao posto werkplek stanowisko"
)
_CONTAINER = _words("container pallet direct behalter conteneur contenedor contenitore")
_KIT = _words("kit kitted")
_SUPERMARKET = _words("supermarket kitting supermarkt supermarche supermercado supermercato")
_NOT_TASK_TIME = _words(
    "takt cycle taktzeit start end finish idle total cumulative cum accumulated setup slack wait "
    "waiting lead station min max minimum maximum variance earliest latest pick picking"
)
_FILLER = _words("work the of de del della di da do la der des in en s current today assembly")
_WHOLE = {
    "line": _words("line line_name line_id linie ligne linea linha lijn linia linje"),
    "weight": _words("weight mass part_weight gewicht masse poids peso waga hmotnost vikt"),
    "feeding": _words("feeding feeding_mode current_feeding supply_mode bereitstellung"),
    "operator": _words("supermarket_operator kit_operator"),
    "allowed_stations": _words("allowed_station fixed_station pinned_station possible_stations"),
    "unit": _words("unit units time_unit uom einheit unite unidad unita eenheid"),
    "sequence": _words(
        "sequence seq order position pos row index s_no sl_no sr_no reihenfolge lfd_nr ordre "
        "orden ordine ordem"
    ),
    "from": _words("from source von de da desde van tail i"),
    "to": _words("to target nach zu vers a hasta para naar head j"),
}
TOTAL_WORDS = _words(
    "total totals subtotal sum summe gesamt gesamtzeit zwischensumme insgesamt somme totaux totale "
    "somma suma soma totaal razem celkem summa totalt yhteensa итого всего σ"
)
SUMMARY_WORDS = TOTAL_WORDS | _words(
    "average avg mean max maximum min minimum takt taktzeit cycle efficiency demand durchschnitt"
)
_OTHER_UNITS = {"kj": "kj", "kcal": "kcal", "g": "g", "kg": "kg", "lb": "lb", "lbs": "lb"}
_OTHER_UNITS |= {"m2": "m2", "cm2": "cm2", "ft2": "ft2", "sqft": "ft2", "sqm": "m2"}
_OTHER_UNITS |= {"ms": "ms", "cmin": "cmin", "dmh": "dmh"}
_REPEATS = _words("qty quantity freq frequency repetitions occurrences menge haufigkeit quantite")
_PART_DATA = _CONTAINER | _KIT | _SUPERMARKET | _ENERGY | _AREA | _words("pick picking bin")


@dataclass(frozen=True)
class Header:
    """A role is a column name, successors, unit, sequence, from or to. A high rank is sure."""

    text: str
    role: str = ""
    rank: int = 0
    unit: str = ""
    suspect: str = ""  # what the column may hold, should it stay unused


def plain_words(text: str) -> list[str]:
    """
    >>> plain_words("Vorgänger(s) AverageTime [m²]")
    ['vorganger', 's', 'average', 'time', 'm2']
    """
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text[:200]).replace("#", " no ")
    text = unicodedata.normalize("NFKD", text.replace("№", " no ").replace("º", "o").lower())
    return re.findall(r"[^\W_]+", "".join(c for c in text if not unicodedata.combining(c)))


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
    words = plain_words(text)
    units = [word for word in words if word in UNIT_OF_WORD or word in _OTHER_UNITS]
    if words[:1] == ["min"] and len(words) > 1:  # a minimum
        units.remove("min")
    if "_".join(words) in _WHOLE["sequence"]:
        units = []
    rest = [word for word in words if word not in units]
    unit = UNIT_OF_WORD.get(units[-1]) or _OTHER_UNITS[units[-1]] if units else ""
    if "_".join(rest) in COLUMNS:
        role, rank = "_".join(rest), 3
    else:
        role, rank = _role(rest, unit)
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


def _role(words: list[str], unit: str) -> tuple[str, int]:
    core = [word for word in words if word not in _FILLER]
    for role, phrases in _WHOLE.items():
        if "_".join(words) in phrases or "_".join(w for w in core if w not in _TASK) in phrases:
            return role, 2
    found = set(core)
    if not core or len(core) > 6:
        lone = {"kcal": "energy", "kj": "energy", "kg": "weight"}.get(unit, "")
        return ("time" if unit in UNIT_OF_WORD else lone) if not words else "", 1
    if link := _link(core):
        return ("", 0) if {"number", "count", "anzahl"} & found and "of" in words else (link, 2)
    if found & _SPREAD:
        return "time_sd", 2
    if part := _part_column(found, unit):
        return part, 2
    if found & _TIME or (unit in UNIT_OF_WORD and found <= _TASK | {"average", "mean", "standard"}):
        if found & (_NOT_TASK_TIME | _PART_DATA):
            return ("time", 0) if found & {"cycle"} else ("", 0)
        return "time", 2 if found <= _TIME | _TASK else 1
    if found & _STATION:
        return ("station", 2) if found <= _STATION | _NUMBER | {"assigned"} else ("", 0)
    if found & _NAME and found <= _NAME | _TASK:
        return "name", 2
    if found <= _TASK | _NUMBER:
        return "task", 2 if found & _NUMBER else 1
    return "", 0


def _link(words: list[str]) -> str:
    if any(word in _AFTER or word.startswith(_AFTER_STEMS) for word in words):
        return "successors"
    if any(word in _BEFORE or word.startswith(_BEFORE_STEMS) for word in words):
        return "predecessors"
    return ""


def _part_column(found: set[str], unit: str) -> str:
    energy = bool(found & _ENERGY) or unit in ("kcal", "kj")
    timed = bool(found & _TIME) or unit in UNIT_OF_WORD
    if found & _AREA or unit in ("m2", "cm2", "ft2"):
        return "container_area" if found & _CONTAINER else "bin_area" if "bin" in found else ""
    for place, column in (
        (_SUPERMARKET, "supermarket"),
        (_KIT, "kit_pick"),
        (_CONTAINER, "container_pick"),
    ):
        if found & place and (energy or timed):
            return f"{column}_{'energy' if energy else 'time'}"
    plain = found <= _ENERGY | _TASK | {"expenditure", "expended"}
    return "energy" if energy and plain else ""


def _suspect(words: list[str]) -> str:
    if _link(words):
        return "precedence"
    if set(words) & _REPEATS:
        return "a factor on the times"
    return "part or energy data" if set(words) & _PART_DATA else ""
