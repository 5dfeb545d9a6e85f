"""The most level order of some units, whatever its overload.

Each unit of a model has a best position, and a cost for any other that does not depend on the
remaining units. So this is an assignment problem (Kubiak and Sethi), and its optimum is a proof.
"""

import numpy as np

from cp_model.sequence.lateness import Array

_FAR = 2**62


def level_order(counts: Array) -> Array:
    """A model's index for each position.

    >>> level_order(np.array([4, 2])).tolist()
    [0, 1, 0, 0, 1, 0]
    """
    units = int(counts.sum())
    commonest = np.argsort(-counts, kind="stable")  # rare units then fill the gaps, which is quick
    model = commonest.repeat(counts[commonest])
    number = np.concatenate([np.arange(count) for count in counts[commonest]])
    position = np.arange(units)
    # From its position on, a unit changes its model's squared gap at each further one.
    costs = np.outer(counts[model], position * (position + 1))
    costs -= np.outer((2 * number + 1) * units, position)
    return model[_cheapest_assignment(costs)]


def _cheapest_assignment(costs: Array) -> Array:
    """Each column's row, by shortest augmenting paths. Those are short here."""
    size = len(costs)
    row_of, price = np.full(size, -1), np.zeros(size, np.int64)
    for row in range(size):
        distance, before = costs[row] - price, np.full(size, -1)
        reached = np.zeros(size, bool)
        while True:
            column = int(np.where(reached, _FAR, 2 * distance + (row_of >= 0)).argmin())
            if row_of[column] < 0:
                break
            reached[column] = True
            onward = costs[row_of[column]] - price
            onward += distance[column] - onward[column]
            shorter = onward < distance
            distance[shorter], before[shorter] = onward[shorter], column
        price[reached] += distance[reached] - distance[column]
        while before[column] >= 0:
            row_of[column], column = row_of[before[column]], before[column]
        row_of[column] = row
    return row_of
