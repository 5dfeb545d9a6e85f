"""The names of a plant's own scores of strain, and of their columns."""

import re
import unicodedata
from functools import lru_cache

OF_A_TASK = "score_"
OF_A_PART = ("container_pick_score_", "kit_pick_score_", "supermarket_score_")
MOST_SCORES = 20


def column_name(text: str) -> str:
    """
    >>> column_name("Score: Lower back")
    'score_lower_back'
    """
    return "_".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", text).lower()))


@lru_cache(maxsize=1024)  # it is asked for every cell
def score_in(column: str) -> str:
    """The score that a column holds, if any.

    >>> score_in("kit_pick_score_back"), score_in("kit_pick_time")
    ('back', '')
    """
    prefix = next((x for x in (OF_A_TASK, *OF_A_PART) if column.startswith(x)), None)
    return column.removeprefix(prefix) if prefix else ""
