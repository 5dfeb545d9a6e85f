"""The kernel that fills positions, as machine code."""

from pathlib import Path
from typing import Any

import numpy as np

from cp_model.compiling.machine_code import compiled
from cp_model.sides.beam import kernel
from cp_model.sides.beam.arrays import Places, Taste, empty_bench, no_fills, nothing_done
from cp_model.sides.tables import sample_tasks


def build(folder: Path | None) -> Any:
    """Takes a few seconds, unless the folder has the result."""
    row, table, cube = (np.zeros((2,) * axes, np.int64) for axes in (1, 2, 3))
    reals = row.astype(float)
    places = Places(cube.astype(bool), cube, table, row, 0, row)
    taste = Taste(reals, reals, reals, row.astype(bool), reals, reals, row, 0.0, 0.0)
    bench = empty_bench(row, 2, 2, 2, table)
    samples = sample_tasks(), places, taste, nothing_done(2, 2), no_fills(2), bench, False
    return compiled(kernel.fill_positions, kernel.HELPERS, samples, folder)
