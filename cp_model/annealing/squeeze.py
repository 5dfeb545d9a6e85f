"""A plan with a smaller crew than its work fits, laid out for the kernel."""

from collections.abc import Sequence

import numpy as np

from cp_model.annealing.arrays import BINS, KIT_LOAD, KIT_TIME, KITS, Rules, State
from cp_model.beam.direction import Direction
from cp_model.problem.problem import LARGEST_SUM, SUPERMARKET, Array, Problem
from cp_model.problem.solution import Solution

_MOST_BUNDLES = 24  # per side of an exchange
_NOISE = 0.15  # in workers, so that rounds close different stations
_TIGHTER = 0.01  # of an operator


def thinned(
    problem: Problem, plan: Solution, workers: int, random: np.random.Generator
) -> Array | None:
    """Each station's crew with that many workers less, taken where there is most time to spare."""
    crews, station = plan.crews.copy(), plan.station[: problem.size]
    busy = plan.by_station(problem.time) / problem.cycle + _NOISE * random.normal(size=len(crews))
    least = np.zeros_like(crews)
    np.maximum.at(least, station, problem.least_workers * (problem.least_workers > 1))
    tied = problem.graph.glued | np.array([len(pins) == 1 for pins in problem.pins])
    np.maximum.at(least, station[tied], 1)
    for _ in range(workers):
        if not (crews > least).any():
            return None
        crews[np.where(crews > least, crews - busy, -np.inf).argmax()] -= 1
    return crews[1:]


class Squeeze:
    """The plan keeps precedence, pins and kinds. Its stations and pools may be overloaded.

    A station with no crew has no time, so its tasks are an overload too.
    """

    def __init__(self, direction: Direction, plan: Solution, crews: Array, operators: int) -> None:
        self.direction, self.problem, self.crews = direction, direction.problem, crews
        self.closing = crews == 0
        self.rules = self._rules(operators)
        self.state = self._state(plan)

    def _rules(self, operators: int) -> Rules:
        problem, feedings = self.problem, self.direction.feedings
        time, *others = problem.resources
        in_kit = [a[:, SUPERMARKET] for a in (problem.time, problem.load, problem.area)]
        needs = [feedings.at_station(time.amounts), feedings.has_kit, *map(feedings.in_kit, in_kit)]
        needs += [feedings.at_station(each.amounts) for each in others]
        room = np.full((len(self.crews), len(needs)), LARGEST_SUM)
        room[:, KIT_TIME], room[:, KIT_LOAD] = problem.cycle, problem.load_limit
        for column, each in zip([0, *range(BINS + 1, len(needs))], problem.resources):
            held = (
                each.per_worker * int(w) + each.fixed_at(k) for k, w in enumerate(self.crews, 1)
            )
            room[:, column] = [min(amount, LARGEST_SUM) for amount in held]
        pool = np.zeros(len(needs), np.int64)
        pool[KITS], pool[BINS] = problem.max_racks * bool(operators), problem.supermarket_area
        pool[KIT_TIME] = min(operators * problem.cycle, LARGEST_SUM)
        pool[KIT_LOAD] = min(operators * problem.load_limit, LARGEST_SUM)
        kinds, most_kinds = self.direction.kinds
        return Rules(
            *_rows(problem.graph.successors),
            *_rows(problem.graph.predecessors),
            np.searchsorted(feedings.task, np.arange(problem.size + 1)),
            feedings.task,
            np.column_stack(needs),
            np.array([0] * (BINS + 1) + [each.rack for each in others]),
            room,
            pool,
            *self._places(),
            np.ascontiguousarray(kinds),
            most_kinds,
        )

    def _places(self) -> tuple[Array, Array]:
        """Tasks that must share a station stay where they are."""
        problem, numbers = self.problem, np.arange(1, len(self.crews) + 1)
        glued = problem.graph.glued | np.roll(problem.graph.glued, 1)
        demands = list(zip(problem.pins, problem.least_workers, problem.most_workers * ~glued))
        row = {demand: index for index, demand in enumerate(dict.fromkeys(demands))}
        allowed = [
            (least <= self.crews) & (self.crews <= most) & (np.isin(numbers, [*pins]) | (not pins))
            for pins, least, most in row
        ]
        return np.array([row[demand] for demand in demands]), np.array(allowed)

    def _state(self, plan: Solution) -> State:
        problem, rules, stations = self.problem, self.rules, len(self.crews)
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
        pooled[KITS] = np.count_nonzero(used[:, KITS])
        return State(
            *(station, option, earliest, latest, first_task, next_task, used, pooled),
            cost=np.zeros(stations),
            bundles=np.zeros((2, _MOST_BUNDLES, 4), np.int64),
            bundle_cost=np.zeros((2, _MOST_BUNDLES)),
            trial=np.zeros((2, len(pooled)), np.int64),
            moved=np.zeros(4, np.int64),
            of_kind=np.zeros(rules.kinds.max(initial=0) + 1, np.int64),
        )

    def _options(self, plan: Solution) -> Array:
        """For each task, the way that differs from the plan's in the fewest parts."""
        feedings = self.direction.feedings
        differences = feedings.in_kit(np.where(plan.kitted, -1, 1))
        options: Array = np.lexsort((differences, feedings.task))[self.rules.option_starts[:-1]]
        return options

    @property
    def overloads(self) -> Array:
        """Per station and column."""
        used, rules = self.state.used, self.rules
        over: Array = (used + rules.rack * (used[:, KITS, None] > 0) - rules.room).clip(0)
        return over

    def tighten(self) -> None:
        """For kits that fit their operators in sum, but could not be shared out among them."""
        pool, pooled = self.rules.pool, self.state.pooled
        limits = {KIT_TIME: self.problem.cycle, KIT_LOAD: max(1, self.problem.load_limit)}
        fuller = max(limits, key=lambda column: pooled[column] / limits[column])
        pool[fuller] = pooled[fuller] - 1 - int(_TIGHTER * limits[fuller])

    def solution(self) -> Solution | None:
        """Without operators. None while a task that takes no time is at a station with no crew."""
        problem, kits = self.problem, self.direction.feedings.kits
        station, kitted = self.state.station[problem.owner], np.zeros(problem.items, bool)
        kitted[[item for way in self.state.option.tolist() for item in kits[way]]] = True
        if self.closing[station].any():
            return None
        return Solution(station + 1, kitted, self.crews[station]).closed_up(problem)


def _rows(lists: Sequence[Sequence[int]]) -> tuple[Array, Array]:
    starts = np.cumsum([0, *map(len, lists)])
    return starts, np.array([each for own in lists for each in own], np.int64)
