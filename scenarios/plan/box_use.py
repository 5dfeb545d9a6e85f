"""When a running line opens and empties its boxes. Timetable and simulation both go by it."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from scenarios.line.lines import Line
from scenarios.numbers import ZERO, common_scale
from scenarios.plan.deliveries import Box, boxes
from scenarios.plan.plans import LinePlan


class BoxUse(NamedTuple):
    """Amounts are pieces, scaled to whole numbers. Boxes are counted from 0."""

    box: Box
    full: int  # in a box
    pieces: tuple[int, ...]  # for each unit of the build sequence
    gone: int  # from the box in use, at the start

    def used(self, first_unit: int, workpieces: int) -> NDArray[Any]:
        """What is used up after 0, 1, 2 and so on of the station's workpieces."""
        units = (first_unit + np.arange(workpieces)) % len(self.pieces)
        return np.append(self.gone, np.array(self.pieces)[units]).cumsum()

    def opened(self, used: NDArray[Any]) -> NDArray[Any]:
        """The boxes that it takes to give this much."""
        return -(-used // self.full)


def box_uses(line: Line, plan: LinePlan, sequence: Sequence[str] = ()) -> list[BoxUse]:
    """Without a `sequence`, each workpiece takes the mix's average.

    Boxes that last equally long start evenly staggered, so that they do not all run out at once.
    """
    every, uses = list(boxes(line, plan)), []
    alike = Counter(box.efforts.from_container.boxes for box in every)
    seen = Counter[Fraction]()
    for box in every:
        rate = box.efforts.from_container.boxes
        quantity = box.efforts.pieces / rate
        by_model = {model: _pieces(line, box, model) for model in set(sequence)}
        scale = common_scale([quantity, *(by_model.values() or [box.efforts.pieces])])
        scaled = {model: int(pieces * scale) for model, pieces in by_model.items()}
        pieces = tuple(scaled[model] for model in sequence) or (int(box.efforts.pieces * scale),)
        full = int(quantity * scale)
        uses.append(BoxUse(box, full, pieces, full * seen[rate] // alike[rate]))
        seen[rate] += 1
    return uses


def _pieces(line: Line, box: Box, model: str) -> Fraction:
    """The pieces that a workpiece of this model takes. An occasional task takes its average."""
    task, part = line.task[box.task], box.efforts.part
    if not task.is_in(model) or (part.models and model not in part.models):
        return ZERO
    return part.quantity_for(model) * task.frequency
