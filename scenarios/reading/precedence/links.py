"""Lists of task ids, as people type them into a cell."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, time, timedelta
from difflib import get_close_matches
from functools import cached_property

from scenarios.reading.cells import is_lost, is_nothing

_JOINERS = {"and", "&", "+", "und", "et", "y", "e", "en", "/"}
_RANGE = re.compile(r"(.+?)\s*(?:[-–—]|\.{2,3}|…|\s(?:to|bis|à)\s)\s*(.+)")
_MOST_HINTS = 20  # each one compares with every id


class Ids:
    """The task ids of one line, and how a cell may refer to them."""

    def __init__(self, ids: Sequence[str], cells: Iterable[object] = ()) -> None:
        self.order = list(dict.fromkeys(ids))
        self.position = {task: index for index, task in enumerate(self.order)}
        self.longest = max((len(task.split()) for task in self.order), default=1)
        self._are_plain = self.longest == 1 and not any("," in task for task in self.order)
        self.ranges: list[str] = []  # the text that was read as a range
        self.hints = 0
        self.dash_separates = any(self._is_dashed_list(cell) for cell in cells)

    @cached_property
    def loose(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for task in self.order:
            found[_loose(task)].append(task)
        return found

    def find(self, text: str) -> str | None:
        """The id, whatever its case, spacing and leading zeros, if only one is meant."""
        if text in self.position:
            return text
        matches = self.loose.get(_loose(text), ())
        return matches[0] if len(matches) == 1 else None

    def read(self, cell: object) -> tuple[list[str], list[str]]:
        """The ids that a cell names, and the parts of it that name none.

        >>> Ids(["1", "2", "3", "a b"]).read("1-3; A B, 7")
        (['1', '2', '3', 'a b'], ['7'])
        """
        text = str(cell)
        if text in self.position:
            return [text], []
        if self._are_plain and all(
            task in self.position for task in text.replace(",", " ").split()
        ):
            return list(dict.fromkeys(text.replace(",", " ").split())), []
        if whole := self.find(text):
            return [whole], []
        if is_nothing(cell) or text.lower() in ("start", "end"):
            return [], []
        if not isinstance(cell, str | int):
            return [], [text]
        text = re.sub(r"^\[(.*)\]$|^\((.*)\)$|^\{(.*)\}$", lambda m: m[m.lastindex or 0], text)
        found: list[str] = []
        unknown: list[str] = []
        for part in re.split(r"[;；|\n]", text):
            for piece in [part] if self.find(part.strip()) else re.split("[,，、]", part):
                self._read_piece(piece.strip(), found, unknown)
        return list(dict.fromkeys(found)), unknown

    def _read_piece(self, piece: str, found: list[str], unknown: list[str]) -> None:
        if named := self._named(piece):
            found += named
            return
        words, strays, start = piece.split(), [], 0
        while start < len(words):
            for end in range(min(len(words), start + max(self.longest, 3)), start, -1):
                if named := self._named(" ".join(words[start:end])):
                    found += named
                    start = end
                    break
            else:
                word = words[start]
                if not (is_nothing(word) or _loose(word) == "0" or word.lower() in _JOINERS):
                    strays.append(word)
                start += 1
        unknown += [piece] if self.longest > 1 and strays and strays == words else strays

    def _named(self, text: str) -> list[str]:
        if task := self.find(text) or self.find(text.strip("'\"").removesuffix("FS")):
            return [task]
        if text.endswith(".") and (task := self.find(text[:-1])):
            return [task]
        marks = r"[-+&/]" if self.dash_separates else r"[+&/]"
        parts = re.split(rf"{marks}|(?<!\d)\.(?!\d)", text)  # A.B is a list, and 1.2 a number
        listed = [task for part in parts if (task := self.find(part.strip()))]
        if len(listed) == len(parts):
            return listed
        ends = _RANGE.fullmatch(text) if len(text) < 200 else None
        first, last = map(self.find, ends.groups()) if ends else (None, None)
        between = self._between(first, last) if first and last else []
        if between:
            self.ranges.append(text)
        return between

    def _between(self, first: str, last: str) -> list[str]:
        if _is_whole(first) and _is_whole(last):
            return [t for t in self.order if _is_whole(t) and int(first) <= int(t) <= int(last)]
        return self.order[self.position[first] : self.position[last] + 1]

    def _is_dashed_list(self, cell: object) -> bool:
        """Whether it is a list such as 1-2-3. Then 1-3 in the same column is a list too."""
        if not isinstance(cell, str) or cell.count("-") < 2 or self.find(cell):
            return False
        return all(self.find(part.strip()) for part in cell.split("-"))

    def cause(self, cell: object, unknown: str) -> str:
        """Why a part of a cell names no task."""
        cure = "Format the column as text and type the list again."
        if is_lost(cell):
            return f"its formula gives {cell}."
        if isinstance(cell, date | time | timedelta):
            return f"the list became a date ({cell}). {cure}"
        if (number := re.fullmatch(r"(\d+)\.(\d+)", unknown)) and self.find(number[1]):
            seconds = sorted({number[2] + "0" * zeros for zeros in range(4)} - {number[1]})
            typed = [f"'{number[1]},{second}'" for second in seconds if self.find(second)]
            guess = f", which may have been typed {' or '.join(typed)}" if typed else ""
            return f"the list became the number {unknown}{guess}. {cure}"
        if (
            _is_whole(unknown)
            and len(groups := f"{int(unknown):,}".split(",")) > 1
            and all(map(self.find, groups))
        ):
            return (
                f"there is no task {unknown}; it may have been typed '{','.join(groups)}'. {cure}"
            )
        if re.fullmatch(r"\d+[-/.]\d+[-/.]\d+|\d+[-. ]+[A-Za-z]{3}|[A-Za-z]{3}[- ]\d+", unknown):
            return f"there is no task {unknown}; the list may have become a date. {cure}"
        if 1 < len(unknown) < 5 and unknown.isupper() and all(map(self.find, unknown)):
            return f"there is no task {unknown}. For a list, write {', '.join(unknown)}."
        nearest = self._nearest(unknown)
        return f"there is no task {unknown}." + (f" Did you mean {nearest}?" if nearest else "")

    def _nearest(self, unknown: str) -> str | None:
        self.hints += 1
        if self.hints > _MOST_HINTS:
            return None
        # Task 17 is no likelier to mean 1 or 16 than any other, so the digits must agree.
        digits = re.findall(r"\d+", unknown)
        alike = [task for task in self.order if re.findall(r"\d+", task) == digits]
        return next(iter(get_close_matches(unknown[:100], alike, n=1, cutoff=0.75)), None)


def _is_whole(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 19


def _loose(text: str) -> str:
    if number := re.fullmatch(r"0*(\d+)(?:\.0+)?", text):
        return number[1]
    text = text if text.isascii() else unicodedata.normalize("NFKC", text)
    return " ".join(text.casefold().split())
