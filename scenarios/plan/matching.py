"""The cheapest way to give each place a person of its own: the Hungarian method."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

NOBODY = -1


def cheapest_matching(costs: NDArray[Any]) -> list[int]:
    """Each row's column. An infinite cost forbids a pair. A row gets NOBODY if the rows before it
    leave no way to serve it.

    >>> cheapest_matching(np.array([[1, 2], [1, np.inf], [3, 3]]))
    [1, 0, -1]
    """
    rows, columns = costs.shape
    row_of, column_of = np.full(columns, NOBODY), [NOBODY] * rows
    row_price, column_price = np.zeros(rows), np.zeros(columns)
    for first in range(rows if columns else 0):
        distance, came_from = np.full(columns, np.inf), np.full(columns, NOBODY)
        seen, row, reached = np.zeros(columns, bool), first, 0.0
        while row != NOBODY and reached < np.inf:
            through = reached + costs[row] - row_price[row] - column_price
            nearer = (through < distance) & ~seen
            distance[nearer], came_from[nearer] = through[nearer], row
            open_distance = np.where(seen, np.inf, distance)
            reached = float(open_distance.min())
            column = int(((open_distance == reached) * (1 + (row_of == NOBODY))).argmax())
            seen[column], row = True, int(row_of[column])
        if reached == np.inf:
            continue
        passed = seen & (row_of != NOBODY)
        row_price[first] += reached
        row_price[row_of[passed]] += reached - distance[passed]
        column_price[seen] -= reached - distance[seen]
        while row != first:
            row = row_of[column] = int(came_from[column])
            column_of[row], column = column, column_of[row]
    return column_of


def least_highest(values: NDArray[Any]) -> float:
    """The lowest value that lets every row have a column at or under it. It may be infinite.

    >>> least_highest(np.array([[1.0, 5.0], [2.0, 9.0]]))
    5.0
    """
    levels = np.append(np.unique(values[values < np.inf]), np.inf)
    low, high = (
        int(np.searchsorted(levels, values.min(axis=1, initial=np.inf).max())),
        len(levels) - 1,
    )
    while low < high:
        middle = (low + high) // 2
        if NOBODY in cheapest_matching(np.where(values <= levels[middle], 0, np.inf)):
            low = middle + 1
        else:
            high = middle
    return float(levels[high])
