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
    "Making the demand": ("service_level", "max_buffer", "buffer", "cv"),
    "Stations": ("max_parallel", "max_machines", "max_stations", "station_names", "absent"),
    "Around the workpiece": ("sides", "max_positions"),
    "Tasks": ("order", "rating", "allowance"),
    "Models": ("mix", "drift"),
    "Floor and kits": (
        *("station_area", "supermarket_area", "kit_area", "safety_kits"),
        *("max_supermarket_operators", "estimate_picks", "default_packaging", "max_kit_weight"),
    ),
    "Train": (
        *("delivery_period", "travel_time", "stop_time", "train_capacity", "trains"),
        *("boxes_by_train", "safety_boxes", "refill_time"),
    ),
    "Failures": ("mtbf", "mttr", "kit_error_rate", "kit_error_time", "breakdowns", "train_cv"),
    "Energy": ("energy_limit", "estimate_energy", "body_weight", "sex"),
    "Scores and lifts": ("max_score", "lifting", "max_lifting_index", "niosh_units"),
    "Costs": ("worker_cost", "train_cost", "floor_cost", "hours_per_year"),
}

_NOT_WITH_SIDES = ("max_parallel", "buffer", "max_buffer", "absent")

# Where the command line's help names other settings, or leaves out what the board does with one.
_HELP = {
    "service_level": "“Plan for the demand” looks for plans that make it this often. Default: 95%.",
    "max_buffer": "“Plan for the demand” may put this many places between two stations.",
    "buffer": "Places for workpieces between two stations. Blank is a paced line, without any.",
    "sides": "Two to six places around the workpiece, at which colleagues work at the same time. "
    "“none” switches off those of your file.",
    "breakdowns": "A time between failures or a time to repair switches this on.",
    "mttr": "How long a station stands after a failure, on average.",
    "mtbf": "How long a station works between two failures, on average.",
    "kit_error_time": "How long a station needs to put a missing or wrong part right.",
    "kit_error_rate": "The share of kitted parts that are missing or wrong, as in 0.5%.",
    "train_cv": "How much each drive and stop varies, as a share of its time.",
}
_EXAMPLES = {
    "service_level": "95%",
    "sides": "as in left,right",
    "mttr": "as in 5min",
    "mtbf": "as in 4h",
    "kit_error_time": "as in 90s",
}


def settings_form() -> list[dict[str, Any]]:
    """The form's fields. A setting that `_GROUPS` omits goes in the group that it declares."""
    group_of = {name: group for group, names in _GROUPS.items() for name in names}
    return [
        {
            "name": name,
            "label": label_of(name),
            "group": group_of.get(name, SETTINGS[name].metadata["group"].capitalize()),
            "help": _HELP.get(name) or for_the_page(SETTINGS[name].metadata["help"]),
            "switch": isinstance(SETTINGS[name].default, bool),
            "example": _EXAMPLES.get(name, ""),
            "needs_no_sides": name in _NOT_WITH_SIDES,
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
    if len(each) == 1:  # a search sets its values for the line
        typed = {ALL_LINES: typed.get(ALL_LINES, {}) | typed.get(next(iter(each)), {})}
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
