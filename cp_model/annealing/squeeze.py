"""A plan with a given crew, which its work may not fit yet, laid out for the kernel."""

from collections.abc import Sequence

import numpy as np

from cp_model.annealing.arrays import Rules, State
from cp_model.beam.columns import RACKS
from cp_model.beam.direction import Direction
from cp_model.problem.problem import LARGEST_SUM, Array
from cp_model.problem.solution import Solution
from scenarios.line.limits import LINE, OPERATOR

_MOST_BUNDLES = 24  # per side of an exchange
_TIGHTER = 0.01  # of an operator


class Squeeze:
    """The plan keeps precedence, pins and kinds. Its stations and pools may be overloaded.

    A station with no worker has no time, so its tasks are an overload too. With `by_maker`, each
    operator has a limit of their own, and otherwise only all of them together.
    """

    def __init__(
        self,
        direction: Direction,
        plan: Solution,
        staffing: Array,
        operators: int,
        by_maker: bool = False,
    ) -> None:
        self.direction, self.problem, self.staffing = direction, direction.problem, staffing
        self.closing = staffing == 0
        self.operators, self.by_maker = operators, by_maker and operators > 0
        limits = enumerate(direction.columns.limits)
        self.shared = [column for column, each in limits if each.scope == OPERATOR]
        self.rules = self._rules(operators)
        self.state = self._state(plan)

    def _rules(self, operators: int) -> Rules:
        problem, feedings = self.problem, self.direction.feedings
        columns = self.direction.columns
        needs = columns.needs.copy()
        needs[:, RACKS] = feedings.has_kit
        needs[:, columns.stops] += columns.has_stop
        room = np.array([columns.room(w, k) for k, w in enumerate(self.staffing.tolist(), 1)])
        room[:, [each.scope == LINE for each in columns.limits]] = LARGEST_SUM
        pool = columns.pools(operators)[: columns.pools_end]
        if not operators:
            pool[RACKS] = 0
        return Rules(
            *_rows(problem.graph.successors),
            *_rows(problem.graph.predecessors),
            np.searchsorted(feedings.task, np.arange(problem.size + 1)),
            feedings.task,
            needs,
            columns.rack,
            room,
            pool,
            *self._places(),
            problem.kinds,
            problem.most_kinds,
            columns.stops,
            np.array(self.shared if self.by_maker else [], np.int64),
        )

    def track(self, per_option: Array) -> None:
        """Adds columns that the kernel sums up at each station, and that no room limits."""
        rules, state, more = self.rules, self.state, per_option.shape[1]
        used = np.zeros((len(self.staffing), more), np.int64)
        np.add.at(used, state.station, per_option[state.option])
        self.rules = rules._replace(
            needs=np.hstack([rules.needs, per_option]),
            rack=np.pad(rules.rack, (0, more)),
            room=np.pad(rules.room, ((0, 0), (0, more)), constant_values=LARGEST_SUM),
        )
        self.state = state._replace(
            used=np.hstack([state.used, used]),
            made=np.pad(state.made, ((0, 0), (0, more))),
            trial=np.pad(state.trial, ((0, 0), (0, more))),
        )

    def _places(self) -> tuple[Array, Array]:
        """Tasks that must share a station stay where they are."""
        problem, numbers = self.problem, np.arange(1, len(self.staffing) + 1)
        tied = problem.graph.with_next | np.roll(problem.graph.with_next, 1)
        demands = list(zip(problem.pins, problem.least_workers, problem.most_workers * ~tied))
        row = {demand: index for index, demand in enumerate(dict.fromkeys(demands))}
        allowed = [
            (least <= self.staffing)
            & (self.staffing <= most)
            & (np.isin(numbers, [*pins]) | (not pins))
            for pins, least, most in row
        ]
        return np.array([row[demand] for demand in demands]), np.array(allowed)

    def _state(self, plan: Solution) -> State:
        problem, rules, stations = self.problem, self.rules, len(self.staffing)
        station, option = plan.station[: problem.size] - 1, self._options(plan)
        earliest, latest = np.zeros_like(station), np.full_like(station, stations - 1)
        first, second = self.direction.edges.T
        np.maximum.at(earliest, second, station[first])
        np.minimum.at(latest, first, station[second])
        first_task, next_task = np.full(stations, -1), np.zeros_like(station)
        for task, own in enumerate(station.tolist()):
            next_task[task], first_task[own] = first_task[own], task
        used = np.zeros_like(rules.room)
        np.add.at(used, station, rules.needs[option])
        pooled = used.sum(axis=0)
        pooled[RACKS] = 0
        if rules.stops:
            pooled[rules.stops] = np.count_nonzero(used[:, rules.stops])
        pooled = (pooled + rules.rack * np.count_nonzero(used[:, RACKS]))[: len(rules.pool)]
        maker, made = self._makers(plan), np.zeros((max(1, self.operators), len(rules.rack)), int)
        np.add.at(made, maker, used)
        return State(
            *(station, option, earliest, latest, first_task, next_task, used, pooled, maker, made),
            cost=np.zeros(stations),
            paid=np.zeros(stations),
            bundles=np.zeros((2, _MOST_BUNDLES, 4), np.int64),
            bundle_cost=np.zeros((2, _MOST_BUNDLES)),
            trial=np.zeros((2, len(rules.rack)), np.int64),
            moved=np.zeros(4, np.int64),
            of_kind=np.zeros(rules.kinds.max(initial=0) + 1, np.int64),
        )

    def _makers(self, plan: Solution) -> Array:
        """The plan's operators keep their kits. Those of one who has left are dealt out."""
        maker = np.arange(len(self.staffing)) % max(1, self.operators)
        for operator, served in enumerate(plan.operators[: self.operators]):
            maker[np.array(served, np.int64) - 1] = operator
        return maker

    def _options(self, plan: Solution) -> Array:
        """For each task, the option that differs from the plan's in the fewest parts."""
        feedings = self.direction.feedings
        differences = feedings.in_kit(np.where(plan.kitted, -1, 1))
        options: Array = np.lexsort((differences, feedings.task))[self.rules.option_starts[:-1]]
        return options

    @property
    def overloads(self) -> Array:
        """Per station and column."""
        used, rules = self.state.used, self.rules
        over: Array = (used + rules.rack * (used[:, RACKS, None] > 0) - rules.room).clip(0)
        return over

    @property
    def maker_overloads(self) -> Array:
        """Per operator and column."""
        over, columns = np.zeros_like(self.state.made), self.rules.maker_columns
        over[:, columns] = (self.state.made[:, columns] - self.rules.room[0, columns]).clip(0)
        return over

    def tighten(self) -> None:
        """For kits that fit their operators in sum, but could not be shared out among them."""
        pool, pooled, columns = self.rules.pool, self.state.pooled, self.direction.columns
        fullest = max(
            reversed(self.shared), key=lambda column: pooled[column] / columns.sizes[column]
        )
        pool[fullest] = pooled[fullest] - 1 - int(_TIGHTER * columns.sizes[fullest])

    def solution(self) -> Solution | None:
        """Operators only with `by_maker`. None while a task of no time has no worker."""
        problem, kits = self.problem, self.direction.feedings.kits
        station, kitted = self.state.station[problem.owner], np.zeros(problem.items, bool)
        kitted[[item for option in self.state.option.tolist() for item in kits[option]]] = True
        if self.closing[station].any():
            return None
        plan = Solution(station + 1, kitted, self.staffing[station])
        if self.by_maker:
            makers = self.state.maker[plan.racked - 1]
            plan = plan.served_by(plan.racked[makers == each] for each in np.unique(makers))
        return plan.closed_up(problem)


def _rows(lists: Sequence[Sequence[int]]) -> tuple[Array, Array]:
    starts = np.cumsum([0, *map(len, lists)])
    return starts, np.array([each for own in lists for each in own], np.int64)
