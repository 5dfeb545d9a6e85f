"""Spreadsheet formulas that know their own values.

A term is a formula for each row of a table, beside the value that it gives there. Operators and
functions build both at once, so a stored value cannot differ from what Excel will calculate. Only
functions of Excel 2007 are used, and none that must be entered as an array.

>>> table = Table("sums", 2)
>>> time = table.given("time", [4, 9])
>>> [(cell.text, cell.value) for cell in when(time > 6, time - 6, 0).cells()]
[('IF((A2>6),(A2-6),0)', 0), ('IF((A3>6),(A3-6),0)', 3)]
"""

import operator
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import repeat
from math import ceil, nan, sqrt
from typing import Any, TypeAlias

import pandas as pd
from xlsxwriter.utility import xl_col_to_name

from reports.exports.spreadsheet import Formula

Operand: TypeAlias = "Term | float | str"
_LONGEST_LIST = 4000  # characters
_MOST_OPERANDS = 8  # of `Table.combined`, in one cell


def _binary(sign: str, work: Callable[[Any, Any], Any]) -> Callable[["Term", Operand], "Term"]:
    return lambda left, right: call(f"({{0}}{sign}{{1}})", work, left, right)


def _as_text(value: Any) -> str:
    return value if isinstance(value, str) else f"{value:.15g}"


@dataclass(frozen=True)
class Term:
    texts: Sequence[str]
    values: Sequence[Any]

    __add__ = _binary("+", operator.add)
    __sub__ = _binary("-", operator.sub)
    __mul__ = _binary("*", operator.mul)
    __truediv__ = _binary("/", lambda a, b: a / b if b else nan)  # guard it with `when`
    __gt__ = _binary(">", operator.gt)
    __and__ = _binary("&", lambda a, b: _as_text(a) + _as_text(b))
    equals = _binary("=", lambda a, b: _as_text(a).lower() == _as_text(b).lower())

    def row(self, index: int) -> "Term":
        return Term([self.texts[index]], [self.values[index]])

    def cells(self) -> list[Formula]:
        return [Formula(text, value) for text, value in zip(self.texts, self.values)]


@dataclass(frozen=True)
class Column(Term):
    """A column of a table. As a term, it is the cell in the same row of that table."""

    sheet: str
    letter: str

    @property
    def range(self) -> str:
        return f"'{self.sheet}'!${self.letter}$2:${self.letter}${len(self.values) + 1}"

    def at(self, row: Term) -> Term:
        """For another table: the cell in this row, counted from 1."""
        return call(f"INDEX({self.range},{{0}})", lambda index: self.values[int(index) - 1], row)

    def cell(self, index: int) -> Term:
        return Term([f"'{self.sheet}'!${self.letter}${index + 2}"], [self.values[index]])

    def above(self) -> list[str]:
        """For each row, the range from the header to the row above."""
        return [f"{self.letter}$1:{self.letter}{row + 1}" for row in range(len(self.values))]


class Table:
    """A sheet of columns, each either given or calculated from those before it."""

    def __init__(self, name: str, size: int) -> None:
        self.name, self.size = name, size
        self.columns: dict[str, Sequence[Any]] = {}

    def given(self, title: str, cells: Iterable[Any]) -> Column:
        """A column of plain cells. Users' text goes into such cells, never into a formula."""
        cells, letter = list(cells), xl_col_to_name(len(self.columns))
        self.columns[title] = cells
        values = [cell.value if isinstance(cell, Formula) else cell for cell in cells]
        return Column([f"{letter}{row + 2}" for row in range(self.size)], values, self.name, letter)

    def add(self, title: str, term: Operand) -> Column:
        cells: list[Any] = term.cells() if isinstance(term, Term) else [term]
        return self.given(title, cells * self.size if len(cells) == 1 else cells)

    def combined(self, combine: Callable[[Sequence[Term]], Term], terms: Sequence[Term]) -> Term:
        """The total or the largest of any number of terms, such as one for each model.

        Excel takes 8,192 characters in a formula, so partial results get columns of their own.
        """
        while len(terms) > _MOST_OPERANDS:
            groups = [terms[i : i + _MOST_OPERANDS] for i in range(0, len(terms), _MOST_OPERANDS)]
            terms = [self.add(f"partial {len(self.columns)}", combine(group)) for group in groups]
        return combine(terms)

    def joined(self, title: str, place: Column, text: Term, distinct: bool = False) -> Column:
        """Each row appends its text to the list of the row whose `place` is 1 less."""
        text, last = self.add(f"{title} own", text), dict[float, str]()
        earlier = []
        for own, word in zip(place.values, text.values):
            earlier.append(before := last.get(own - 1, ""))
            last.setdefault(own, _extended(before, word, distinct))
        letter = xl_col_to_name(len(self.columns) + 1)
        texts = [
            f'IFERROR(INDEX({letter}$1:{letter}{row + 1},MATCH({cell}-1,{above},0))&"","")'
            for row, (cell, above) in enumerate(zip(place.texts, place.above()))
        ]
        so_far = self.add(f"{title} before", Term(texts, earlier))
        nothing_new = (
            'OR({1}="",ISNUMBER(FIND(", "&{1}&", ",", "&{0}&", ")))' if distinct else '{1}=""'
        )
        pattern = f'IF({nothing_new},{{0}},LEFT({{0}}&IF({{0}}="","",", ")&{{1}},{_LONGEST_LIST}))'
        return self.add(title, call(pattern, lambda a, b: _extended(a, b, distinct), so_far, text))

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(self.columns, dtype=object)


def _extended(listing: str, word: str, distinct: bool) -> str:
    if not word or (distinct and f", {word}, " in f", {listing}, "):
        return listing
    return (f"{listing}, {word}" if listing else word)[:_LONGEST_LIST]


def call(pattern: str, work: Callable[..., Any], *operands: Operand) -> Term:
    """`pattern` is the formula, with {0} for the first operand. `work` does the same in Python."""
    terms = [x if isinstance(x, Term) else literal(x) for x in operands]
    size = max(len(term.texts) for term in terms)
    texts = (repeat(t.texts[0], size) if len(t.texts) == 1 else t.texts for t in terms)
    values = (repeat(t.values[0], size) if len(t.values) == 1 else t.values for t in terms)
    return Term(list(map(pattern.format, *texts)), list(map(work, *values)))


def literal(value: float | str) -> Term:
    return Term([f'"{value}"' if isinstance(value, str) else repr(value)], [value])


def stacked(rows: Sequence[Term]) -> Term:
    """One term from a term for each row."""
    return Term([row.texts[0] for row in rows], [row.values[0] for row in rows])


def when(condition: Term, then: Operand, otherwise: Operand) -> Term:
    return call("IF({0},{1},{2})", lambda c, a, b: a if c else b, condition, then, otherwise)


def flag(condition: Term) -> Term:
    return when(condition, 1, 0)


def total(terms: Iterable[Term]) -> Term:
    terms = list(terms)
    pattern = "+".join(f"{{{index}}}" for index in range(len(terms)))
    return call(f"({pattern})", lambda *values: reduce(operator.add, values), *terms)


def larger(first: Operand, second: Operand) -> Term:
    return call("MAX({0},{1})", max, first, second)


def largest(terms: Iterable[Term]) -> Term:
    return reduce(larger, terms)


def smaller(first: Operand, second: Operand) -> Term:
    return call("MIN({0},{1})", min, first, second)


def rounded(term: Term, decimals: int = 10) -> Term:
    """Sums of floats stray from exact ones in the last digits, which must decide nothing."""
    return call(f"ROUND({{0}},{decimals})", lambda value: round(value, decimals) + 0.0, term)


def exceeds(amount: Term, limit: Term) -> Term:
    return rounded(amount - limit, 8) > 0


def rounded_up(term: Term) -> Term:
    return call("ROUNDUP({0},0)", lambda x: x if x != x else ceil(x), rounded(term))


def root(term: Term) -> Term:
    return call("SQRT({0})", sqrt, term)


def is_number(term: Term) -> Term:
    return call("ISNUMBER({0})", lambda value: not isinstance(value, str), term)


def number(term: Term) -> Term:
    """Blanks and text count as 0."""
    return call("N({0})", lambda value: 0 if isinstance(value, str) else value, term)


def text_of(term: Term) -> Term:
    return call(
        'TRIM({0}&"")', lambda value: " ".join(filter(None, _as_text(value).split(" "))), term
    )


def lower(term: Term) -> Term:
    return call("LOWER({0})", str.lower, term)


def nth_item(listing: Term, place: Term) -> Term:
    """Of a list between semicolons, counted from 1. Beyond its end it is blank."""
    start, end = (
        f'FIND(CHAR(9),SUBSTITUTE(";"&{{0}}&";",";",CHAR(9),{nth}))' for nth in ("{1}", "{1}+1")
    )

    def item(text: str, number: int) -> str:
        return "".join(text.split(";")[number - 1 : number]).strip()

    return call(f'IFERROR(TRIM(MID({{0}},{start},{end}-{start}-1)),"")', item, listing, place)


def holds(listing: Term, word: Term) -> Term:
    """Whether a list between semicolons or commas has the word, in any case."""
    plain = 'SUBSTITUTE(SUBSTITUTE(LOWER(";"&{%d}&";"),",",";")," ","")'

    def marked(text: str) -> str:
        return f";{text};".lower().replace(",", ";").replace(" ", "")

    pattern = f"ISNUMBER(FIND({plain % 1},{plain % 0}))"
    return call(pattern, lambda whole, one: marked(one) in marked(whole), listing, word)


def _grouped(keys: Column, values: Column) -> dict[Any, list[Any]]:
    groups = defaultdict(list)
    for key, value in zip(keys.values, values.values):
        groups[key].append(value)
    return groups


def sum_where(keys: Column, key: Term, values: Column) -> Term:
    """The keys are numbers: SUMIF would read wildcards and comparisons into text."""
    groups = _grouped(keys, values)
    return call(f"SUMIF({keys.range},{{0}},{values.range})", lambda k: sum(groups[k]), key)


def largest_where(keys: Column, key: Term, values: Column) -> Term:
    groups = _grouped(keys, values)
    pattern = f"SUMPRODUCT(MAX(({keys.range}={{0}})*{values.range}))"
    return call(pattern, lambda k: max(groups[k], default=0), key)


def _before(keys: Column, turns: Column, values: Column, combine: Callable[..., Any]) -> list[Any]:
    found, so_far = [0] * len(keys.values), dict[Any, Any]()
    for row in sorted(range(len(found)), key=turns.values.__getitem__):
        found[row] = so_far.get(keys.values[row], 0)
        so_far[keys.values[row]] = combine(found[row], values.values[row])
    return found


def _earlier(keys: Column, turns: Column, values: Column) -> list[str]:
    return [
        f"({keys.range}={key})*({turns.range}<{turn})*{values.range}"
        for key, turn in zip(keys.texts, turns.texts)
    ]


def sum_before(keys: Column, turns: Column, values: Column) -> Term:
    """Of the rows that have the same key and an earlier turn. No two turns are the same."""
    texts = [f"SUMPRODUCT({text})" for text in _earlier(keys, turns, values)]
    return Term(texts, _before(keys, turns, values, operator.add))


def largest_before(keys: Column, turns: Column, values: Column) -> Term:
    """As `sum_before`, of values that are not negative."""
    texts = [f"SUMPRODUCT(MAX({text}))" for text in _earlier(keys, turns, values)]
    return Term(texts, _before(keys, turns, values, max))


def count_where(keys: Column, key: Term) -> Term:
    counts = Counter(keys.values)
    return call(f"COUNTIF({keys.range},{{0}})", counts.__getitem__, key)


def count_above(keys: Column) -> Term:
    """The earlier rows with the same number."""
    seen: Counter[float] = Counter()
    counts = []
    for key in keys.values:
        counts.append(seen[key])
        seen[key] += 1
    return Term([f"COUNTIF({a},{cell})" for a, cell in zip(keys.above(), keys.texts)], counts)


def look_up(keys: Column, key: Term, values: Column, missing: float | str) -> Term:
    """The value beside the first such number."""
    groups = _grouped(keys, values)
    ending = '&""' if isinstance(missing, str) else ""
    pattern = f"IFERROR(INDEX({values.range},MATCH({{0}},{keys.range},0)){ending},{{1}})"
    return call(pattern, lambda k, other: groups[k][0] if k in groups else other, key, missing)


def row_of(names: Column, name: Term) -> Term:
    """The row with exactly this text, counted from 1, or 0. MATCH would take 'a*' for 'AB'."""
    rows = {own: row for row, own in enumerate(names.values, 1)}
    pattern = f"SUMPRODUCT(MAX(EXACT({names.range},{{0}})*(ROW({names.range})-1)))"
    return call(pattern, lambda text: rows.get(text, 0), name)
