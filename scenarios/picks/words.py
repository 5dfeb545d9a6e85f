"""The words that bills of materials use for the three usual kinds of packaging."""

import re
import unicodedata
from collections.abc import Collection

# In lower case, without accents and spaces.
_WORDS = {
    "pallet": "pallet pal palette palet palete paleta pallett europallet europalette eurpallet "
    "epal cage stillage gibo gitterbox glt gaylord skid rack boxpallet palletbox meshbox "
    "grossladungstrager caissepalette jaula gabbia cassone",
    "box": "box boxes klt rlklt rklt tote carton karton crate bin tray case eurobox kiste kasten "
    "kleinladungstrager bac caisse boite caja caixa cassetta scatola doos krat",
    "bulk": "bulk loose bag sack schuttgut schuettgut beutel vrac sachet granel sfuso",
}
_KIND_OF = {word: kind for kind, words in _WORDS.items() for word in words.split()}
USUAL_WORDS = {
    "pallet": ("cage", "stillage", "GIBO"),
    "box": ("KLT", "tote", "carton"),
    "bulk": ("bag", "loose"),
}


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def spelling(text: str) -> str:
    """A key that is the same for all ways to write one name.

    >>> spelling("KLT 4314") == spelling("klt-4314")
    True
    """
    return "".join(re.findall(r"[^\W_]+", _plain(text)))


def kind_of(text: str, names: Collection[str]) -> str | None:
    """The one of `names` that the text means. None if it means none, or may mean two.

    >>> names = ("pallet", "box", "bulk", "KLT 6428")
    >>> [kind_of(text, names) for text in ("R-KLT 4315", "klt6428", "Box pallet", "carton/pallet")]
    ['box', 'KLT 6428', 'pallet', None]
    """
    own = {spelling(name): name for name in names}
    whole = spelling(text)
    if found := own.get(whole) or _KIND_OF.get(whole):
        return found
    words = re.findall(r"[^\W\d_]+", _plain(text))
    words = [word if word in own or word in _KIND_OF else word.removesuffix("s") for word in words]
    kinds = {own.get(word) or _KIND_OF.get(word) for word in words} - {None}
    return kinds.pop() if len(kinds) == 1 else None
