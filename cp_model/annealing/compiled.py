"""The annealing's kernel as machine code."""

from pathlib import Path
from typing import Any

import numpy as np

from cp_model.annealing import kernel
from cp_model.annealing.arrays import Prices, Rules, State
from cp_model.compiling.machine_code import compiled


def build(folder: Path | None) -> Any:
    """Takes about ten seconds, unless the folder has the result."""
    row, table, cube = (np.zeros((2,) * axes, np.int64) for axes in (1, 2, 3))
    reals, real_table = row.astype(float), table.astype(float)
    flags = table.astype(bool)
    rules = Rules._make([*[row] * 6, table, row, table, row, row, flags, table, row, 0, row])
    plan = [*[row] * 6, table, row, row, table]
    state = State._make([*plan, reals, reals, cube, real_table, table, row, row])
    prices = Prices._make([real_table, real_table, reals, 0.0, 0.0, *[reals] * 5, False])
    samples = rules, prices, state, row, reals, reals
    return compiled(kernel.anneal, kernel.HELPERS, samples, folder)
