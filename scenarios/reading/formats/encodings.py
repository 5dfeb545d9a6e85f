"""Bytes as text. A code page is judged by whether its reading could be some language's spelling."""

import codecs
import re
from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from scenarios.errors import InputError
from scenarios.reading.columns.headers import known_words

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 20_000  # bytes of words beyond ASCII
_POOR_FIT = 0.35  # the cost per byte from which no known spelling fits


class Decoded(NamedTuple):
    text: str  # with plain line ends
    encoding: str
    doubt: str = ""  # a warning, if the encoding is a guess


def known_encoding(name: object) -> str:
    try:
        "a".encode(str(name).strip()).decode(str(name).strip())
        return codecs.lookup(str(name).strip()).name
    except (LookupError, ValueError):
        raise InputError(
            f"encoding: there is none called '{name}'. Usual ones are utf-8, cp1250, cp1251, "
            "cp1252, cp1254, cp932, gbk, big5 and cp949."
        ) from None


def decode(content: bytes, file: str, stated: str | None = None) -> Decoded:
    encoding, rivals = (stated, []) if stated else _encoding(content, file)
    try:
        text = content.removeprefix(codecs.BOM_UTF8).decode(encoding)
        text.encode()  # some codecs let half a character through
    except UnicodeError as error:
        row = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{file}, row {row}: this is not {encoding} text, or it is damaged. "
            "Name the right encoding with --encoding."
        ) from None
    text = text.replace("\ufeff", "").rstrip("\x00\x1a")
    # Kitline marks its own CSV files as UTF-8 if a name in them holds a control character.
    controls = r"\x00" if content.startswith(codecs.BOM_UTF8) else r"[\x00-\x08\x0e-\x1a]"
    if re.search(controls, text) or text.startswith("%PDF"):
        raise InputError(
            f"{file}: it is neither text nor a workbook. "
            "Kitline reads CSV, TSV, xlsx, xlsm, xls, ods, .alb and .IN2."
        )
    is_guess = not stated and not encoding.startswith("utf") and (encoding != "cp1252" or rivals)
    doubt = _doubt(text, encoding, rivals) if is_guess else ""
    return Decoded(re.sub(r"\r+\n|\r", "\n", text), encoding, doubt)


def names_its_encoding(content: bytes) -> bool:
    """Whether it is Unicode, by its mark or because it is valid UTF-8."""
    is_marked = any(content.startswith(mark) for mark, _ in _MARKS)
    return is_marked or content.decode("utf-8", "ignore").encode() == content


def _doubt(text: str, encoding: str, rivals: list[str]) -> str:
    word = re.search(r"\w{0,12}[^\x00-\x7f]\w{0,12}", text)
    other = f", such as {rivals[0]}," if rivals else ""
    return (
        f"its encoding was guessed as {encoding}. If '{word[0] if word else ''}' is garbled, "
        f"name another{other} with --encoding."
    )


def _encoding(content: bytes, file: str) -> tuple[str, list[str]]:
    """The likeliest encoding, and those that read otherwise and fit as well."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding, []
    start = content[:4000]
    if start.rstrip(b"\x00").count(0) > len(start) // 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be", []
    try:
        content.decode("utf-8")
    except UnicodeDecodeError as error:
        text = content[:200_000].decode("utf-8", "replace")
        if len(re.findall(r"[^\x00-\x7f\ufffd]", text)) > 2 * text.count("\ufffd"):
            row = content.count(b"\n", 0, error.start) + 1
            raise InputError(
                f"{file}, row {row}: a damaged character in UTF-8 text. "
                "If it is no UTF-8, name its encoding with --encoding."
            ) from None
        return _code_page(content)
    return "utf-8", []


def _code_page(content: bytes) -> tuple[str, list[str]]:
    cells = dict.fromkeys(c for c in re.split(rb"[\t\r\n,;]", content) if not c.isascii())
    sample = b"\n".join(cell for cell in cells if len(cell) < _SAMPLE) or content
    sample = sample[: sample.rfind(b"\n", 0, _SAMPLE)] if len(sample) > _SAMPLE else sample
    size = sum(byte > 127 for byte in sample) or 1
    texts, costs = {}, {}
    for page, cost_of in _COSTS.items():
        try:
            texts[page] = sample.decode(page)
        except UnicodeError:
            continue
        costs[page] = cost_of(texts[page]) - 2 * known_words(texts[page][:4000])
    best, *others = sorted(costs, key=costs.__getitem__)
    if costs[best] > max(_POOR_FIT * size, 3):
        from charset_normalizer import from_bytes

        guess = from_bytes(content[:200_000]).best()
        if guess and guess.encoding != best:
            return guess.encoding, [best]
        return best, others[:1]
    return best, [x for x in others if costs[x] <= costs[best] and texts[x] != texts[best]]


_SIGNS = set("°²³µ±×÷€£§®©™–—‘’“”„«»…•·\xa0ºªØø½¼¾№")
_WESTERN = ("äöüß", "àâçéèêëîïôùûœ", "áéíóúñü¿¡", "áàâãçéêíóôõú", "àèéìòù", "åäöé", "æøåé", "ëïéèö")
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľňóôšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž")
# Where the letters of those languages cannot stand.
_MISSPELT = re.compile(
    r"[ìòù](?=[a-z])|[aeou]è|è(?=[aeiou])|\bè(?=[a-z])|õ(?!e)|ã(?=[a-df-nprt-z])|ñ(?![aeiouáéíóú])"
    r"|ń(?=[aeiouáéíó])|\b[čćăęąůěřď]\b|ć(?=[aeiouy])(?=.*[ąęłńśż])|[^\W\d_a-z]{4}"
)
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")


def _latin(alphabets: tuple[str, ...], text: str) -> float:
    """Counts what lies outside the best alphabet, signs within words, and capitals within them."""
    lower = text.replace("İ", "ı").lower()
    found = Counter(c for c in lower if not c.isascii())
    loose = {c for c in found if c in _SIGNS and not c.isalpha()} | set("µºª")
    lone = len(re.findall(r"(?<![a-z])ø(?![a-z])", lower))  # a diameter
    foreign = min(
        sum(n for c, n in found.items() if c not in own and c not in loose)
        - (0 if "ø" in own else lone)
        for own in alphabets
    )
    within = re.findall(r"(?<=[a-z])[^\x00-\x7fß-ɏ’–—\xa0](?=[a-z])|(?<=[a-z]{2})[³º£¼½¾]", lower)
    return foreign + len(within) + len(_MISSPELT.findall(lower)) + _case_changes(text)


def _case_changes(text: str) -> int:
    words = (word for word in _WORD.findall(text) if not word.isascii())
    return sum(a.islower() and b.isupper() and a != "ß" for w in words for a, b in pairwise(w))


def _alphabetic(common: str, rare: str, text: str) -> float:
    """The cost of a Cyrillic or Greek reading: rare letters, and words mixed with Latin ones."""
    cost = float(_case_changes(text))
    for word in _WORD.findall(text.lower()):
        own = [c for c in word if not c.isascii() and c not in _SIGNS]
        if len(own) < 2 or re.search("[a-z]", word):
            cost += len(own)
        else:
            cost += sum(0.02 if c in common else 0.4 if c in rare else 1 for c in own)
    return cost


def _double_byte(page: str, common: tuple[range, ...], base: float, text: str) -> float:
    """The cost of an Asian code page: low for characters in its `common` blocks."""
    cost = 0.0
    for character, count in Counter(c for c in text if not c.isascii()).items():
        code = character.encode(page, "replace")
        number = int.from_bytes(code)
        in_grid = page not in ("gbk", "cp949") or code[-1] > 0xA0
        usual = in_grid and any(number in block for block in common)
        cost += count * (base if usual else 0.6 if len(code) == 1 else 1.5)
    wedged = re.findall(r"(?<=[a-z])[^\x00-\x7f]|[^\x00-\x7f](?=[a-z])|\b[A-Z][^\x00-\x7f]\b", text)
    return cost + len(wedged)


# Among equals the first wins. Korean also reads as everyday Chinese, but not the reverse.
_COSTS: dict[str, Callable[[str], float]] = {
    "cp1252": partial(_latin, _WESTERN),
    "cp1250": partial(_latin, _CENTRAL),
    "cp1254": partial(_latin, ("çğıöşüâî",)),
    "cp1257": lambda text: 0.5 + _latin(("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"), text),
    "cp850": lambda text: 0.5 + _latin(_WESTERN, text),
    "mac_roman": lambda text: 0.5 + _latin(_WESTERN, text),
    "cp1251": partial(_alphabetic, "оеаинтсрвлкмдпуяызбгьчі", "йхжшюцщэфъёїє"),
    "cp1253": partial(_alphabetic, "αοετινσςρηκπμλυάέίόήύώγδω", "χθφβξζψϊϋΐ"),
    "cp949": partial(_double_byte, "cp949", (range(0xB0A1, 0xC8FF),), 0.03),
    "cp932": partial(_double_byte, "cp932", (range(0x8140, 0x8397), range(0x889F, 0x9873)), 0.05),
    "gbk": partial(_double_byte, "gbk", (range(0xA1A1, 0xA3FF), range(0xB0A1, 0xD7FA)), 0.05),
    "cp950": partial(_double_byte, "cp950", (range(0xA140, 0xC67F),), 0.06),
}
