"""The content of the workbook that `kitline example template` writes."""

from typing import Any

from scenarios.line.columns import PART_NUMBER_COLUMNS, SUPPLY_COLUMNS

_MEANINGS = {
    "task": "The task's id: any text. Required.",
    "name": "What is done.",
    "predecessors": "The ids that must come first, split by commas or spaces.",
    "time": "The work itself, without picking the part, in the scenario's time_unit. Required.",
    "time_sd": "The standard deviation of the time at the station.",
    "mtbf": "Mean working time between failures. It counts with the setting breakdowns.",
    "mttr": "Mean time to repair.",
    "energy": "kcal for the work itself.",
    "weight": "kg of what is handled. For estimated energies, and max_kit_weight.",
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
    "container_quantity": "Pieces in one container. It counts with the setting refill_time.",
    "packaging": "pallet, box or bulk. With the setting estimate_picks it fills blank picks.",
    "delivered_by": "train or forklift, with boxes_by_train. Blank goes by the packaging.",
    "machine": "The kind of machine. Blank is handwork. The setting max_machines limits them.",
    "max_parallel": "A lower cap than the setting max_parallel, for this task's station.",
    "value_added": "yes or no, to colour the Yamazumi.",
    "models": "With a mix: the models that have the task. Blank is all.",
    "workers": "Today's workers at the task's station. Blank is 1.",
    "station": "Today's station, by number or name, to check or to rebalance.",
    "feeding": "Today's feeding: direct or kit.",
    "stays": "yes, if a rebalancing must leave the task at today's station.",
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


_PART_MEANINGS = {
    "task": "The task that needs the part.",
    "part": "The part's id. Each row takes one container or one bin.",
    "quantity": "Pieces per workpiece. Times and energies are per piece. Blank is 1.",
    "models": "The models that get the part. Blank is all.",
}
_PART_COLUMNS = (
    "task",
    "part",
    "name",
    "quantity",
    "models",
    *PART_NUMBER_COLUMNS,
    *SUPPLY_COLUMNS,
)
_PART_SAMPLE = {
    "task": "1",
    "part": "M6-bolt",
    "name": "Bolt (replace this row)",
    "quantity": 4,
    "container_pick_time": 1.5,
    "kit_pick_time": 1,
    "supermarket_time": 1,
    "container_pick_energy": 0.08,
    "kit_pick_energy": 0.05,
    "supermarket_energy": 0.05,
    "container_area": 0.24,
    "bin_area": 0.12,
}


def template_sheets() -> dict[str, list[dict[str, Any]]]:
    meanings = {
        **_MEANINGS,
        "side": "Add it with the setting sides: left, right, a list, or blank for any side.",
        "time:A": "Add such a column for each model of a mix. Blank or 0 skips the task.",
        **{f"{column} (parts list)": text for column, text in _PART_MEANINGS.items()},
    }
    return {
        "tasks": [dict.fromkeys(_MEANINGS, "") | row for row in _SAMPLE],
        "parts": [dict.fromkeys(_PART_COLUMNS, "") | _PART_SAMPLE],
        "help": [{"column": column, "meaning": text} for column, text in meanings.items()],
    }
