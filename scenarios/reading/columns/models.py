"""Finds the columns that hold for one model of a mix."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from scenarios.errors import InputError
from scenarios.line.columns import NUMBER_COLUMNS
from scenarios.line.setting_values import MOST_MODELS
from scenarios.reading.columns.headers import Header, model_header, plain_words, read_header
from scenarios.reading.columns.layout import Layout
from scenarios.reading.columns.vocabulary import WHOLE


def find_model_columns(
    layout: Layout, models: Sequence[str], roles: Sequence[str] = NUMBER_COLUMNS
) -> None:
    """Fills in `by_model` from headers such as `time:A`, then from those that name a model."""
    taken = layout.used
    spelt = {
        column: found
        for column, header in enumerate(layout.headers)
        if column not in taken
        and (found := model_header(header.text, models))
        and found[0].role in roles
    }
    per_role = Counter(header.role for header, _ in spelt.values())
    per_role.update(h.role for column, h in enumerate(layout.headers) if column not in spelt)
    for column, (header, model) in spelt.items():
        lone = per_role[header.role] == 1 and layout.headers[column].role == header.role
        if not lone or model.casefold() in map(str.casefold, models):  # else it is "Time: net"
            _take(layout, column, header, model)
    spelt_out = {(role, model.casefold()) for role, model in layout.by_model}
    longest_first = sorted(models, key=len, reverse=True)
    for column, header in enumerate(layout.headers if models else ()):
        if column in taken or column in spelt or header.is_ours or not header.text:
            continue
        for model in longest_first:
            if named := named_for(header, model):
                if named.role in roles and (named.role, model.casefold()) not in spelt_out:
                    _take(layout, column, named, model)
                break
    if (count := len({model for _, model in layout.by_model})) > MOST_MODELS and models:
        raise InputError(f"{layout.sheet}: it has {count:,} models; the limit is {MOST_MODELS}.")


def named_for(header: Header, model: str) -> Header | None:
    """The header as that of this model's column. With no other word, the column is its time.

    >>> found = named_for(read_header("Model A (sec)"), "A")
    >>> found.role, found.unit, named_for(read_header("Model AB"), "A")
    ('time', 's', None)
    """
    at = _search(model, header.text)
    # In "Time (s)", the s is a unit even if a model is called S.
    if not at or header.stands_in or (at[0] != model and header.unit and len(model) == 1):
        return None
    words = plain_words(f"{header.text[: at.start()]} {header.text[at.end() :]}")
    words = [word for word in words if word not in _MODEL_WORDS]
    rest = read_header(" ".join(words)) if words else Header("", "time")
    return replace(rest, text=header.text, rank=2) if rest.role in NUMBER_COLUMNS else None


def _search(model: str, text: str) -> re.Match[str] | None:
    name = re.escape(model).replace(r"\ ", r"[\s_]*")
    pattern = rf"(?<![^\W_]){name}(?![^\W_])"
    return re.search(pattern, text) or re.search(pattern, text, re.IGNORECASE)


def model_in(text: str, models: Sequence[str]) -> str:
    """The model that a title or a header names, if any.

    >>> model_in("Model A2 (new)", ["A", "A2"]), model_in("Make a lamp", ["A"])
    ('A2', '')
    """
    for model in sorted(models, key=len, reverse=True):
        at = _search(model, text)
        if at and (len(model) > 1 or at[0] == model or len(text) == 1):
            return model
    return ""


class MayBeModels(InputError):
    """A refusal that a mix of `models` may settle. `table` tries that before it offers it."""

    def __init__(self, fault: str, models: Iterable[str] = (), are_sure: bool = False) -> None:
        super().__init__(fault)
        self.models, self.are_sure = mix_names(models), are_sure

    def with_offer(self) -> str:
        return f"{self} If each is a model, give their shares, as in {mix_flag(self.models)}."


def mix_names(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(" ".join(re.sub("[=,;]", " ", text).split()) for text in texts)


def mix_flag(models: Sequence[str]) -> str:
    return '--mix "' + ",".join(f"{model}=1" for model in models) + '"'


def model_name(text: str) -> str:
    """The likely name of the model whose time a column holds.

    >>> model_name("time:A [s]"), model_name("Zeit Typ 7 (min)"), model_name("LX-M2")
    ('A', 'Typ 7', 'LX-M2')
    """
    if spelt := model_header(text, ()):
        return spelt[1]
    words = re.sub(r"[(\[].*[)\]]|[=,;]", " ", text).replace("_", " ").split()
    return " ".join(word for word in words if not _says_what(word)) or text


def _says_what(word: str) -> bool:
    header = read_header(word)
    return header.rank >= 2 and header.role in ("time", "models", "task")


_MODEL_WORDS = WHOLE["models"] | {"product", "produkt", "produit", "producto", "type", "typ", "for"}


def _take(layout: Layout, column: int, header: Header, model: str) -> None:
    if (other := layout.by_model.setdefault((header.role, model), column)) != column:
        raise InputError(
            f"{layout.sheet.place(max(layout.header_row, 0))}the columns "
            f"{layout.sheet.letter(other)} and {layout.sheet.letter(column)} could both be the "
            f"{header.role} of model {model}. Head the right one {header.role}:{model}."
        )
    layout.headers[column] = header
