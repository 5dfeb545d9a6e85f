"""The annealing's kernel as machine code."""

from pathlib import Path
from typing import Any

import numpy as np

from cp_model.compiling.machine_code import compiled
from cp_model.sequence import kernel


def build(folder: Path | None) -> Any:
    """Takes about two seconds, unless the folder has the result."""
    row, table, cube = (np.zeros((2,) * axes, np.int64) for axes in (1, 2, 3))
    line = kernel.Line(table, row, row, 0, 0, row, table)
    state = kernel.State(table, cube, table, table, row, row, row, row)
    samples = line, state, table, row.astype(float), 0.0, 0.0
    return compiled(kernel.anneal, kernel.HELPERS, samples, folder)
