"""Shares out kits among supermarket operators, quickly and with no claim to the fewest."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from operator import le, sub

Amount = int | Fraction


def best_fit(
    kits: Mapping[int, Sequence[Amount]],
    limits: Sequence[Amount],
    given: Sequence[Sequence[int]] = (),
) -> list[list[int]]:
    """Gives each station's kit, longest first, to the busiest operator who can still take it.

    A kit has an amount for each limit, time first. `given` operators keep their stations.

    >>> best_fit({1: (6, 0), 2: (5, 0), 3: (4, 0)}, (10, 10))
    [[1, 3], [2]]
    """
    operators = [list(served) for served in given]
    spare = [
        [limit - sum(amounts) for limit, *amounts in zip(limits, *(kits[k] for k in served))]
        for served in operators
    ]
    open_kits = set(kits).difference(*operators)
    for station in sorted(open_kits, key=lambda station: (-kits[station][0], station)):
        kit = kits[station]
        able = [r for r, own in enumerate(spare) if kit[0] <= own[0] and all(map(le, kit, own))]
        if not able:
            able = [len(operators)]
            operators.append([])
            spare.append(list(limits))
        operator = min(able, key=lambda r: spare[r][0])
        operators[operator].append(station)
        spare[operator] = list(map(sub, spare[operator], kit))
    return operators
