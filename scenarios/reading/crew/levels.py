"""The cells of a skill matrix as efficiencies: percent, shares, ticks, or the plant's own marks."""

import re
from collections.abc import Collection, Mapping
from fractions import Fraction
from statistics import median_low

from scenarios.errors import InputError
from scenarios.numbers import ZERO, at_resolution, show, typed_number
from scenarios.reading.cells import UNCALCULATED, Numbers, is_lost, is_nothing
from scenarios.reading.columns.vocabulary import NO, YES

_TICKS = (YES | {"√", "☑", "☒", "✅", "✔️", "●", "•", "×", "ok"}) - {"1"}
_CROSSES = (NO | {"☐", "○", "✗", "✘", "❌"}) - {"0"}
_BOTH_WAYS = ("x", "×")
_LOWEST, _HIGHEST = Fraction(1, 100), Fraction(10)  # efficiencies
_HIGHEST_SHARE = 5  # a bare number above it is no share
_USUAL_PERCENT = 25  # at least; most numbers of a matrix of times or levels are lower
_EXAMPLE = '--crew-levels "1=50%,2=75%,3=100%,4=110%"'

Marks = Mapping[str, Fraction]


def stated_marks(value: object) -> dict[str, Fraction]:
    """What the plant's own marks stand for.

    >>> stated_marks("I=0, L=75%, U=1")
    {'i': Fraction(0, 1), 'l': Fraction(3, 4), 'u': Fraction(1, 1)}
    """
    if isinstance(value, Mapping):
        pairs = [(str(mark), str(level)) for mark, level in value.items()]
    else:
        texts = re.split(";" if ";" in str(value) else ",", str(value))
        pairs = [text.partition("=")[::2] for text in texts if text.strip()]
    marks = {}
    for mark, level in ((first.strip(), second.strip()) for first, second in pairs):
        try:
            number = typed_number(level.removesuffix("%").strip())
            marks[mark.casefold()] = _possible(number / 100 if "%" in level else number, level)
        except ValueError as error:
            cause = str(error) if level else f"'{mark}' has no efficiency"
            raise InputError(f"crew_levels: {cause}. Write it as in {_EXAMPLE}.") from None
    return marks


def _possible(level: Fraction, cell: object) -> Fraction:
    if level and not _LOWEST <= level <= _HIGHEST:
        raise ValueError(f"'{cell}' is no efficiency from 1% to 1,000%")
    return at_resolution(level)


class Levels:
    """Reads the cells of one matrix. All its bare numbers are percent, or all are shares.

    `places` has each different cell, with the start of a message about the first one like it.
    """

    def __init__(
        self, places: Mapping[object, str], separator: str, marks: Marks, says_percent: bool
    ) -> None:
        self.marks = marks
        texts = (cell.rstrip("% ") for cell in places if isinstance(cell, str))
        self.numbers = Numbers.of(texts, separator)
        bare = {n: at for cell, at in places.items() if (n := self._bare(cell)) and n > 0}
        is_stated = says_percent and max(bare, default=0) > _HIGHEST_SHARE
        self.in_percent = is_stated or _are_percent(bare, any(map(str.isdigit, marks)))
        _refuse_unclear_x(places, marks)
        self.words = self._in_words(places, bare)

    def _in_words(self, cells: Collection[object], bare: Collection[Fraction]) -> str:
        if self.marks:
            return "by crew_levels"
        if any(str(cell).endswith("%") for cell in cells) or self.in_percent:
            return "in percent"
        return "as shares of the standard" if set(bare) - {1} else "as ticks"

    def _bare(self, cell: object) -> Fraction | None:
        try:
            return None if str(cell).casefold() in self.marks else self.numbers.read(cell)
        except ValueError:
            return None

    def read(self, cell: object) -> Fraction:
        word = str(cell).casefold()
        if word in self.marks:
            return self.marks[word]
        if is_nothing(cell) or word in _CROSSES:
            return ZERO
        if word in _TICKS:
            return Fraction(1)
        if cell == UNCALCULATED:
            raise ValueError("its formula has no saved value; open the workbook and save it once")
        if word.endswith("%"):
            return _possible(self.numbers.read(word[:-1].strip()) / 100, cell)
        if isinstance(cell, str) and not is_lost(cell) and not re.search(r"\d", cell):
            raise ValueError(
                f"'{cell[:40]}' is no efficiency and no tick. Write one such as 90%, or say what "
                f'each mark means, as in --crew-levels "{cell[:40]}=90%"'
            )
        number = self.numbers.read(cell)
        return _possible(number / 100 if self.in_percent else number, cell)


def _refuse_unclear_x(places: Mapping[object, str], marks: Marks) -> None:
    """Refuses an x beside other ticks or figures, where it may also mean "cannot"."""
    words = {str(cell).casefold(): at for cell, at in places.items() if not is_nothing(cell)}
    others = words.keys() - {*_BOTH_WAYS, *_CROSSES, "0"}
    for word in _BOTH_WAYS:
        if word in words and word not in marks and others:
            raise InputError(
                f"{words[word]}does '{word}' mean that they can do it, or that they cannot? "
                f'Say so with --crew-levels "{word}=100%" or --crew-levels "{word}=0".'
            )


def _are_percent(numbers: Mapping[Fraction, str], has_levels: bool) -> bool:
    """Asks where the numbers may be levels or times, or are partly percent and partly shares."""
    if not numbers:
        return False
    low, high = min(numbers), max(numbers)
    are_whole = all(number.denominator == 1 for number in numbers)
    if are_whole and high <= 10 and has_levels:
        raise InputError(f"{numbers[high]}crew_levels does not say what {high} means.")
    if are_whole and 1 < high <= 10:
        raise InputError(
            f"{numbers[high]}is {high} a level of skill, or {100 * high}%? Say what each number "
            f"means, as in {_EXAMPLE}, or write efficiencies such as 90%."
        )
    if high <= _HIGHEST_SHARE:
        return False
    if median_low(numbers) < _USUAL_PERCENT and low > 2:
        raise InputError(
            f"{numbers[low]}is {show(low)} a percentage or a time? Write efficiencies with their "
            "sign, as in 90%. People's own times go in the task table, in columns such as time@Ann."
        )
    if low <= _HIGHEST_SHARE:
        raise InputError(
            f"{numbers[low]}is {show(low)} a share or a percentage? Other cells go up to "
            f"{show(high)}. Write all alike, or with their sign, as in 90%."
        )
    return True
