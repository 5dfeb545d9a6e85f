"""Boxes: the containers that the train brings, beside the kits."""

from fractions import Fraction
from math import ceil
from typing import NamedTuple

from scenarios.line.parts import Part

TRAIN, FORKLIFT = "train", "forklift"


class Boxing(NamedTuple):
    """The settings of a line whose train brings boxes."""

    period: int
    safety_boxes: int

    def boxes_per_cycle(self, part: Part, pieces: Fraction) -> Fraction:
        """It is 0 for a part that is no box."""
        quantity = part.largest("container_quantity")
        return pieces / quantity if quantity and part.delivered_by == TRAIN else Fraction(0)

    def places(self, boxes_per_cycle: Fraction) -> int:
        """The box in use, those that one delivery period opens, and the spare ones.

        >>> Boxing(period=5, safety_boxes=1).places(Fraction(1, 4))
        4
        """
        return 1 + ceil(self.period * boxes_per_cycle) + self.safety_boxes
