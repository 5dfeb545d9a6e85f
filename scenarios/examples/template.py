"""The content of the workbook that `kitline example template` writes."""

from typing import Any

_MEANINGS = {
    "task": "The task's id: any text. Required.",
    "name": "What is done.",
    "predecessors": "The ids that must come first, split by commas or spaces.",
    "time": "The work itself, without picking the part, in the scenario's time_unit. Required.",
    "time_sd": "The standard deviation of the time at the station.",
    "energy": "kcal for the work itself.",
    "weight": "kg of what is handled. Only used to estimate energies.",
    "container_pick_time": "Picking the part from its container. Blank if there is no part.",
    "kit_pick_time": "Picking the part from the kit. Blank if it cannot be kitted.",
    "supermarket_time": "Putting the part into the kit.",
    "container_pick_energy": "kcal for picking from the container.",
    "kit_pick_energy": "kcal for picking from the kit.",
    "supermarket_energy": "kcal for putting the part into the kit.",
    "container_area": "m² of the container at the station.",
    "bin_area": "m² of the part's bin in the supermarket.",
    "allowed_stations": "A station, a list or a range, such as 2-4. Blank allows all.",
    "together": "Tasks with the same label share a station.",
    "zone": "Tasks with different labels never share a station.",
    "allowed_feeding": "direct or kit, if only one is allowed.",
    "station": "Today's station, to check or to rebalance.",
    "feeding": "Today's feeding: direct or kit.",
}
_SAMPLE: list[dict[str, Any]] = [
    {"task": "1", "name": "Place housing (replace these rows)", "time": 20, "energy": 0.9},
    {
        "task": "2",
        "name": "Fit bearing",
        "predecessors": "1",
        "time": 25,
        "energy": 1.0,
        "container_pick_time": 9,
        "kit_pick_time": 3,
        "supermarket_time": 7,
        "container_pick_energy": 0.6,
        "kit_pick_energy": 0.2,
        "supermarket_energy": 0.3,
        "container_area": 0.96,
        "bin_area": 0.48,
    },
    {"task": "3", "name": "Test", "predecessors": "1, 2", "time": 30, "energy": 1.1},
]


def template_sheets() -> dict[str, list[dict[str, Any]]]:
    return {
        "tasks": [dict.fromkeys(_MEANINGS, "") | row for row in _SAMPLE],
        "help": [{"column": column, "meaning": text} for column, text in _MEANINGS.items()],
    }
