"""The settings and assumptions that bear on a result. A plain line has few."""

from collections.abc import Sequence

import pandas as pd

from reports.results.provenance import settings_frame
from reports.words.conditions import breaks_down
from scenarios.files.scenario import Scenario
from scenarios.line.lines import Line

_TRAIN = ("delivery_period", "travel_time", "stop_time", "trains")


def bearing_settings(scenario: Scenario, lines: Sequence[Line], simulated: bool) -> pd.DataFrame:
    """What the user gave, and the defaults of the rules that these lines use."""
    energy = any(line.has_energy for line in lines)
    defaults = {
        ("kit_area", "safety_kits", "method"): any(line.can_kit for line in lines),
        _TRAIN: any(line.may_need_a_train for line in lines),
        ("boxes_by_train", "safety_boxes"): any(line.boxing for line in lines),
        ("energy_limit",): energy,
        ("objective",): energy or any(line.settings.objective != "total-load" for line in lines),
        ("estimate_energy", "body_weight", "sex"): any(x.settings.estimate_energy for x in lines),
        ("estimate_picks", "default_packaging"): False,
        ("lifting", "niosh_units"): any(line.settings.lifting for line in lines),
        ("drift",): any(line.shares for line in lines),
        ("hours_per_year",): any(line.settings.has_costs for line in lines),
        ("cv", "on_overrun"): simulated,
        ("rebalance", "keep_stations", "repeatable", "order", "trials"): False,
        ("breakdowns", "kit_error_rate", "train_cv"): False,
    }
    idle = [name for names, used in defaults.items() if not used for name in names]
    settings = settings_frame(lines)
    return settings[~settings.setting.isin([name for name in idle if not scenario.states(name)])]


def assumptions(lines: Sequence[Line], simulated: bool) -> list[str]:
    energy, kits = any(line.has_energy for line in lines), any(line.can_kit for line in lines)
    parts = any(task.parts for line in lines for task in line.tasks)
    buffered = [line.settings.buffer is not None for line in lines]
    unpaced, parallel = any(buffered), any(line.most_workers() > 1 for line in lines)
    breakdowns = simulated and any(map(breaks_down, lines))
    kit_errors = simulated and any(line.settings.kit_error_rate for line in lines)
    boxes = any(line.boxing for line in lines)
    containers = "the forklift's containers" if boxes else "containers"
    texts = {
        "A paced line moves all its workpieces at once.": not all(buffered),
        "On a line with buffers, a station keeps its workpiece until a place is free.": unpaced,
        "A station's workers take its workpieces in turn, and each does all its tasks.": parallel,
        "The workers of a position share one workpiece, and never get in each other's way. "
        "Each keeps the listed order of work, and a wait counts as rest.": any(
            line.sides for line in lines
        ),
        "A task is at the same station for all models.": any(line.shares for line in lines),
        "Each kcal/min above the energy limit earns 0.41 minutes of rest per minute of work "
        "(Rohmert 1973, Price 1990).": energy,
        "Scores are the plant's own points, added up as given.": any(
            x.settings.max_score for x in lines
        ),
        "A part is placed with care, so the worse end of its lift counts. Unless the table says "
        "otherwise, the grip is fair and there is no twist.": any(
            x.settings.lifting for x in lines
        ),
        "Times that vary are independent and lognormal.": simulated,
        "Energy follows the time taken, and the line never waits for rest.": simulated and energy,
        "A shift is working time, without its breaks.": True,
        "Breakdowns are not counted.": not breakdowns,
        "Failures come at random during work, and repairs take an exponential time.": breakdowns,
        f"No part is missing, and {containers} never run empty.": parts and not kit_errors,
        f"Kit errors come at random, and {containers} never run empty.": parts and kit_errors,
        "The train brings boxes by the build sequence, and a station waits for a missing one. "
        "Boxes that last equally long run out in turn.": boxes,
        "Each line has its own supermarket and trains. Racks start with enough kits to last "
        "until the first delivery.": kits,
    }
    return [text for text, applies in texts.items() if applies]
