"""The annealing's kernel for lines with sides, as machine code."""

from pathlib import Path
from typing import Any

import numpy as np

from cp_model.compiling.machine_code import compiled
from cp_model.sides.annealing import kernel
from cp_model.sides.annealing.arrays import Prices, Rules, State
from cp_model.sides.tables import sample_tasks


def build(folder: Path | None) -> Any:
    """Takes about ten seconds, unless the folder has the result."""
    row, table = np.zeros(2, np.int64), np.zeros((2, 2), np.int64)
    rules = Rules(2, table, row, row, table, table.astype(bool), row, row, 0, 0, 0, 0, 0, 0)
    state = State._make(
        [row, row, table, row, row, table, row, row, table, *[row] * 3, table, table]
    )
    prices = Prices(table.astype(float), row.astype(float), row.astype(float), 0.0, False)
    samples = sample_tasks(), rules, prices, state, row
    return compiled(kernel.anneal, kernel.HELPERS, samples, folder)
