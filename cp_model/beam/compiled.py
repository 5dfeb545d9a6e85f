"""The beam's kernel as machine code."""

from pathlib import Path
from typing import Any

import numpy as np

from cp_model.beam import kernel
from cp_model.beam.arrays import Options, Shape, Station, Tasks, empty_beam, empty_walk
from cp_model.beam.crew_layout import nobody
from cp_model.compiling.machine_code import compiled


def build(folder: Path | None) -> Any:
    """Takes about ten seconds, unless the folder has the result."""
    return compiled(kernel.expand, kernel.HELPERS, _sample_arguments(), folder)


def _sample_arguments() -> tuple[object, ...]:
    row, table, cube = (np.zeros((2,) * axes, np.int64) for axes in (1, 2, 3))
    shape = Shape(2, 2, 2, 2, 2, 2)
    beam = empty_beam(shape, 2)
    return (
        Tasks(row, row, row, row, row, row, row, table, table, nobody()),
        Options(row, cube, table, row, table.astype(float), row.astype(float), table, table),
        Station(row, table, row, 0, row, row, row, 0.0, 0.0, 0, 0, 0, row, False, 0, 0.0, 0, 0.0),
        *(beam, row, beam, empty_walk(shape), 0),
    )
