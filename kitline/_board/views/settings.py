"""The settings form: what can be set, what the user typed, and what holds."""

from fractions import Fraction
from typing import Any

from kitline._board.keeping.drafts import ALL_LINES
from kitline._board.opened import Opened
from kitline._board.views.wording import for_the_page, label_of
from scenarios.commands import REBALANCING
from scenarios.line.settings import SETTINGS, WHOLE_SCENARIO, Settings
from scenarios.numbers import show

_GROUPS = {
    "Pace": ("cycle_time", "demand", "target_efficiency", "shift", "workers", "time_unit"),
    "Stations": ("max_parallel", "max_machines", "max_stations", "station_names"),
    "Tasks": ("order", "rating", "allowance"),
    "Models": ("mix", "drift"),
    "Floor and kits": (
        *("station_area", "supermarket_area", "kit_area", "safety_kits"),
        *("max_supermarket_operators", "estimate_picks", "default_packaging", "max_kit_weight"),
    ),
    "Train": (
        *("delivery_period", "travel_time", "stop_time", "train_capacity", "trains"),
        "refill_time",
    ),
    "Failures": ("breakdowns", "mttr", "mtbf", "kit_error_time", "kit_error_rate", "train_cv"),
    "Energy": ("energy_limit", "estimate_energy", "body_weight", "sex"),
    "Costs": ("worker_cost", "train_cost", "floor_cost", "hours_per_year"),
}


def settings_form() -> list[dict[str, Any]]:
    """The form's fields. A setting that `_GROUPS` omits goes in the group that it declares."""
    group_of = {name: group for group, names in _GROUPS.items() for name in names}
    return [
        {
            "name": name,
            "label": label_of(name),
            "group": group_of.get(name, SETTINGS[name].metadata["group"].capitalize()),
            "help": for_the_page(SETTINGS[name].metadata["help"]),
            "switch": SETTINGS[name].default is False,
            "per_line": name not in WHOLE_SCENARIO,
        }
        for name in dict.fromkeys([*group_of, *SETTINGS])
        if name not in REBALANCING
    ]


def settings_view(board: Opened) -> list[dict[str, Any]]:
    """For all lines, and then for each one if there are several."""
    lines = () if board.faults else board.scenario.lines
    each = {line.name: _texts(line.settings) for line in lines}
    shared = {
        name: " / ".join(dict.fromkeys(own[name] for own in each.values())) for name in SETTINGS
    }
    typed = board.draft.settings
    return [
        {"line": line, "typed": typed.get(line, {}), "holds": holds}
        for line, holds in ({ALL_LINES: shared} | (each if len(each) > 1 else {})).items()
    ]


def _texts(settings: Settings) -> dict[str, str]:
    return {name: _text(getattr(settings, name)) for name in SETTINGS}


def _text(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join(
            "=".join(map(_text, x)) if isinstance(x, tuple) else _text(x) for x in value
        )
    if isinstance(value, Fraction):
        return show(value, 6)
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)
