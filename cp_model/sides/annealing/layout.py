"""Lays a grid out as the arrays of the kernel."""

import numpy as np

from cp_model.beam.direction import Direction
from cp_model.problem.problem import LARGEST_SUM, Array
from cp_model.sides.annealing.arrays import AT_OPERATOR, AT_STATION, ON_LINE, Rules, State
from cp_model.sides.annealing.grid import Grid
from cp_model.sides.tables import tasks_of
from scenarios.line.limits import LINE, OPERATOR, STATION

_SCOPES = {STATION: AT_STATION, OPERATOR: AT_OPERATOR, LINE: ON_LINE}
# What an overload is worth, in workers: a whole floor or a pool's share; a station that is wrong
# for a cycle of work; and one too many of the things that are counted.
_WORTH, _MISPLACED, _ONE_TOO_MANY = 0.3, 3.0, 0.05


class Layout:
    """Only the limits that bind or have a price get a column. The changed feedings follow them."""

    def __init__(
        self, direction: Direction, grid: Grid, most_moves: int | None, most_feedings: int | None
    ) -> None:
        self.direction, self.grid, self.tasks = direction, grid, tasks_of(direction)
        self.problem = problem = direction.problem
        columns = direction.columns
        self.kept = [
            column
            for column, limit in enumerate(columns.limits)
            if limit.once or problem.binds(limit) or limit.name == "racks"
            if problem.has_kits or not (limit.in_supermarket or limit.name == "racks")
        ]
        self.limits = [columns.limits[column] for column in self.kept]
        late, misplaced, apart, moves, kinds = range(len(self.kept) + 1, len(self.kept) + 6)
        worth = np.array([1.0 if each.per_worker else _WORTH for each in self.limits])
        further = [_ONE_TOO_MANY, 1 / problem.cycle, _MISPLACED / problem.cycle]
        further += [_ONE_TOO_MANY] * (2 + len(problem.most_kinds))
        self.units = np.append(worth / columns.sizes[self.kept], further)
        room = self._room()
        room[-1, len(self.kept)] = LARGEST_SUM if most_feedings is None else most_feedings
        room[-1, moves] = LARGEST_SUM if most_moves is None else most_moves
        room[:, kinds:] = problem.most_kinds
        home = self._homes()
        self.rules = Rules(
            sides=grid.sides,
            needs=np.ascontiguousarray(
                np.c_[columns.needs[:, self.kept], self._changed_feedings()]
            ),
            scope=np.array([*(_SCOPES[each.scope] for each in self.limits), ON_LINE]),
            rack=np.append(columns.rack[self.kept], 0),
            room=room,
            barred=self._barred(home),
            unrest=problem.shortest + 1 + problem.cycle // 50,
            home=home,
            stops=self.kept.index(columns.stops) if columns.stops else -1,
            late=late,
            misplaced=misplaced,
            apart=apart,
            moves=moves,
            kinds=kinds,
        )

    def prices(self, rack: float, stop: float, move: float) -> Array:
        """Per column."""
        prices = np.zeros(len(self.units))
        for column, limit in enumerate(self.limits):
            prices[column] = stop if limit.once else rack if limit.name == "racks" else 0
        prices[self.rules.moves] = move
        return prices

    def _room(self) -> Array:
        grid, places = self.grid, self.problem.places
        rows = grid.is_open.size + max(1, grid.operators) + 1
        room = np.zeros((rows, len(self.units)), np.int64)
        own = [self.direction.columns.room(1, k)[self.kept] for k in range(1, rows + 1)]
        room[:, : len(self.kept)] = own
        for column, limit in enumerate(self.limits):
            if limit.name == "floor" and places and places.floors:
                room[: grid.is_open.size, column] = np.array(places.floors)[grid.places]
            if limit.name == "racks" and not grid.operators:
                room[:, column] = 0
        return room

    def _changed_feedings(self) -> Array:
        """Per option."""
        today, feedings = self.problem.today, self.direction.feedings
        if not today:
            return np.zeros(len(feedings.task), np.int64)
        is_known = today.station[self.problem.owner] != 0
        changed = np.column_stack([today.kitted, ~today.kitted]) & is_known[:, None]
        return feedings.at_station(changed.astype(np.int64))

    def _homes(self) -> Array:
        if not (today := self.problem.today):
            return np.full(self.problem.size, -2)
        station_of = {place: k for k, place in enumerate(self.grid.places.tolist())} | {0: -2}
        return np.array([station_of.get(place, -1) for place in today.station.tolist()])

    def _barred(self, home: Array) -> Array:
        problem, grid = self.problem, self.grid
        assert problem.sides
        allowed = np.tile(problem.sides.allowed, len(grid.is_open)) & grid.is_open.ravel()
        stations = np.arange(grid.is_open.size)
        numbers = grid.places if problem.places else stations + 1
        for task, own in enumerate(problem.places.allowed if problem.places else problem.pins):
            if own:
                allowed[task] &= np.isin(numbers, list(own))
        if problem.today:
            allowed[problem.today.fixed] &= stations == home[problem.today.fixed, None]
        return np.ascontiguousarray(~allowed)

    def state(self, seed: int) -> State:
        """The grid's plan. The kernel fills in what is held."""

        def zeros(*shape: int) -> Array:
            return np.zeros(shape, np.int64)

        grid, size = self.grid, self.problem.size
        station, stations = grid.plan.station[:size] - 1, grid.is_open.size
        order, count = zeros(len(grid.is_open), size), zeros(len(grid.is_open))
        assert grid.plan.turn is not None
        for task in np.argsort(grid.plan.turn).tolist():
            position = station[task] // grid.sides
            order[position, count[position]] = task
            count[position] += 1
        return State(
            *(station, self._options(), order, count, stations + self._makers()),
            held=zeros(*self.rules.room.shape),
            kits=zeros(stations),
            stops=zeros(stations),
            kinds=zeros(stations, int(self.problem.kinds.max(initial=0)) + 1),
            faults=zeros(1),
            seed=np.array([seed]),
            ends=zeros(size),
            clocks=zeros(grid.sides, 3),
            saved=zeros(2, size),
        )

    def _options(self) -> Array:
        """Per task, the option that is most like the plan's feedings."""
        kitted, feedings = self.grid.plan.kitted, self.direction.feedings
        unlike = feedings.at_station(np.column_stack([kitted, ~kitted]).astype(np.int64))
        return np.lexsort((unlike, feedings.task))[self.tasks.first_option[:-1]]

    def _makers(self) -> Array:
        """The busiest operators keep their kits. Each other kit goes to the least busy one."""
        grid, operators = self.grid, max(1, self.grid.operators)
        work = np.zeros(grid.is_open.size)
        kits = grid.plan.by_kit(self.problem.time)[1:]
        work[: len(kits)] = kits
        served = sorted(
            (np.array(own) - 1 for own in grid.plan.operators), key=lambda k: -work[k].sum()
        )
        maker, busy = np.full(len(work), -1), np.zeros(operators)
        for operator, own in enumerate(served[:operators]):
            maker[own], busy[operator] = operator, work[own].sum()
        for station in np.argsort(-work, kind="stable").tolist():
            if maker[station] < 0:
                maker[station] = busy.argmin() if work[station] else station % operators
                busy[maker[station]] += work[station]
        return maker
