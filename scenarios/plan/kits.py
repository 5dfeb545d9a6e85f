"""Shares out kits among supermarket operators, quickly and with no claim to the fewest."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

Amount = int | Fraction


def best_fit(
    kits: Mapping[int, tuple[Amount, Amount]],
    limits: tuple[Amount, Amount],
    given: Sequence[Sequence[int]] = (),
) -> list[list[int]]:
    """Gives each station's kit, longest first, to the busiest operator who can still take it.

    A kit and the limits are a time and an ergonomic load. `given` operators keep their stations.

    >>> best_fit({1: (6, 0), 2: (5, 0), 3: (4, 0)}, (10, 10))
    [[1, 3], [2]]
    """
    operators = [list(served) for served in given]
    times = [sum(kits[station][0] for station in served) for served in operators]
    loads = [sum(kits[station][1] for station in served) for served in operators]
    open_kits = set(kits).difference(*operators)
    for station in sorted(open_kits, key=lambda station: (-kits[station][0], station)):
        time, load = kits[station]
        able = [
            operator
            for operator in range(len(operators))
            if times[operator] + time <= limits[0] and loads[operator] + load <= limits[1]
        ]
        if not able:
            able = [len(operators)]
            operators.append([])
            times.append(0)
            loads.append(0)
        operator = max(able, key=times.__getitem__)
        operators[operator].append(station)
        times[operator] += time
        loads[operator] += load
    return operators
