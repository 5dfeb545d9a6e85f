"""The plant's names of its stations, in frames that count them."""

from collections.abc import Iterable, Mapping

import pandas as pd

from scenarios.plan.plans import LinePlan

_NUMBERED = ("station", "from", "to")  # each may have a column such as `station_name` beside it


def has_labels(plan: LinePlan) -> bool:
    """Whether people know its stations by names, or by positions and sides, and not by numbers."""
    return plan.has_names or bool(plan.sides)


def with_station_names(frame: pd.DataFrame, plans: Mapping[str, LinePlan]) -> pd.DataFrame:
    """Puts `station_name` beside `station`, if a plan has labels. `plans` go by line."""
    if not any(map(has_labels, plans.values())):
        return frame
    lines = frame["line"] if "line" in frame else [next(iter(plans))] * len(frame)
    names = [
        "" if pd.isna(number) else _name(plans[line], int(number))
        for line, number in zip(lines, frame["station"])
    ]
    return with_names_beside(frame, "station", names)


def _name(plan: LinePlan, number: int) -> str:
    label = plan.label(number)
    return label if isinstance(label, str) else ""


def with_names_beside(frame: pd.DataFrame, column: str, names: Iterable[str]) -> pd.DataFrame:
    frame = frame.copy()
    frame.insert(list(frame).index(column) + 1, f"{column}_name", list(names))
    return frame


def by_name(frame: pd.DataFrame) -> pd.DataFrame:
    """For people to read: a station that has a name shows it in place of its number.

    >>> by_name(pd.DataFrame({"station": [1, 2], "station_name": ["Door", ""]})).station.tolist()
    ['Door', 2]
    """
    for column in (name for name in _NUMBERED if f"{name}_name" in frame):
        names = frame[f"{column}_name"]
        labels = frame[column].astype(object).where(names.eq(""), names)
        frame = frame.assign(**{column: labels}).drop(columns=f"{column}_name")
    return frame
