"""The limits as arrays, in the one layout that the beam and the annealing share."""

import numpy as np

from cp_model.problem.feedings import Feedings
from cp_model.problem.problem import LARGEST_SUM, Array
from cp_model.problem.records import Resource
from scenarios.line.limits import LINE, OPERATOR, STATION

# Every line has these columns. The two ergonomic loads can fall again as a station is filled.
# Further limits follow if they bind: those of the operators and the line, then the stations' own.
TIME, LOAD, KIT_LOAD, KIT_TIME, BINS, RACKS = range(6)
_FIRST = ("time", "load", "operator_load", "operator_time", "bins", "racks")


class Columns:
    """A column per limit. Those from KIT_LOAD to `pools_end` are pools of the whole line too.

    `needs` has a row per option, and `rack` is what a station's first kitted part adds. Of a limit
    on the line, the least that each item takes is `set_aside` from the start. `stops` is the column
    that counts the stations with an option that `has_stop`, or 0 if there is no need for one.
    """

    def __init__(self, feedings: Feedings) -> None:
        self.problem = problem = feedings.problem
        further = [each for each in problem.binding if each.name not in _FIRST]
        if problem.stops and problem.costs.stop and problem.stops not in further:
            further.append(problem.stops)
        pooled = [each for each in further if each.scope != STATION]
        own = [each for each in further if each.scope == STATION]
        self.limits = [*map(problem.limit, _FIRST), *pooled, *own]
        self.pools_end = len(_FIRST) + len(pooled)
        self.rack = np.array([each.rack for each in self.limits])
        needs, self.set_aside = [], []
        for limit in self.limits:
            per_item, least = problem.needs(limit), np.zeros(problem.items, np.int64)
            if limit.scope == LINE and not limit.once:
                least = problem.least(per_item)
            needs.append(feedings.at_station(per_item - least[:, None]))
            self.set_aside.append(int(least.sum()))
        self.needs = np.column_stack(needs)
        self.stops = next((column for column, e in enumerate(self.limits) if e.once), 0)
        self.has_stop = np.zeros(len(self.needs), bool)
        if self.stops:
            self.has_stop = self.needs[:, self.stops] > 0
            self.needs[:, self.stops] = 0
        self._rooms: dict[tuple[int, int], Array] = {}
        self._last_distinct = max(len(each.fixed) for each in self.limits)
        self.sizes = np.array([max(1, self._size(each)) for each in self.limits])

    def room(self, workers: int, station: int) -> Array:
        """What one station and its kit may hold."""
        key = workers, min(station, self._last_distinct)
        if key not in self._rooms:
            self._rooms[key] = self._room(*key)
        return self._rooms[key]

    def _room(self, workers: int, station: int) -> Array:
        room = [
            min(limit.room(workers if limit.scope == STATION else 1, station) - aside, LARGEST_SUM)
            for limit, aside in zip(self.limits, self.set_aside)
        ]
        if not self.problem.binds(self.limits[LOAD]):
            room[LOAD] = LARGEST_SUM
        return np.array(room)

    def pools(self, operators: int) -> Array:
        """What the whole line may hold. It is 0 in the columns of the stations' limits."""
        members = {STATION: 0, OPERATOR: operators, LINE: 1}
        pools = (members[limit.scope] * limit.room(1) for limit in self.limits)
        return np.array([min(pool, LARGEST_SUM) for pool in pools]) - self.set_aside

    def _size(self, limit: Resource) -> int:
        """About what one worker holds, by which the searches compare different limits."""
        if limit.once:
            return 1
        if limit.scope != LINE:
            return limit.per_worker or limit.most(1)
        for other in self.problem.limits:
            if other.scope != LINE and other.quantity == limit.quantity:
                return self._size(other)
        return limit.rack or limit.most(1) * self.problem.cycle // max(1, self.problem.work)
