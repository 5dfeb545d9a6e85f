"""The nearest value of a setting for which a plan was found."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import starmap
from typing import Any

from cp_model.problem.budget import Budget
from scenarios.errors import InfeasibleError
from scenarios.line import train
from scenarios.line.lines import Line
from scenarios.line.setting_values import AUTO
from scenarios.numbers import STEPS_PER_UNIT, show

HasPlan = Callable[[Line, Budget], bool | None]  # None if the time did not suffice to tell
Fix = Mapping[str, Any]  # the values of some settings
AREAS = ("supermarket_area", "station_area")
_MOST_PERIODS = 12  # to try


def setting_words(name: str, value: Any) -> str:
    """
    >>> setting_words("max_score", (("back", 25), ("arms", 30)))
    'max_score back=25, arms=30'
    """
    if isinstance(value, bool):
        return f"{name} {'on' if value else 'off'}"
    each = value if isinstance(value, tuple) else [value]
    values = ", ".join(f"{x[0]}={show(x[1])}" if isinstance(x, tuple) else show(x) for x in each)
    return f"{name} {values} m²" if name in AREAS else f"{name} {values}"


def in_words(fixes: Sequence[Fix]) -> str:
    """
    >>> in_words([{"train_capacity": 20, "trains": 2}, {"station_area": (3, 4)}])
    'A plan exists with train_capacity 20 and trains 2 or with station_area 3, 4 m²'
    """
    texts = (" and ".join(starmap(setting_words, fix.items())) for fix in fixes)
    return f"A plan exists with {' or with '.join(texts)}"


def refusal(message: str, fixes: Sequence[Fix], by_train: bool) -> InfeasibleError:
    error = InfeasibleError(message, by_train=by_train)
    error.fixes = tuple(fixes)
    return error


def raised(line: Line, name: str, budget: Budget, has_plan: HasPlan) -> list[Fix]:
    """The setting as it would have to be, if raising it helps."""
    value = getattr(line.settings, name)
    step = Fraction(1, 100) if name in (*AREAS, "max_lifting_index") else 1
    if name == "drift":
        step = Fraction(1, STEPS_PER_UNIT)
        while step * 1000 < line.cycle_time:
            step *= 10

    def after(steps: int) -> Any:
        if name == "max_score":
            return tuple((score, points + steps) for score, points in value)
        if isinstance(value, tuple):
            return tuple(area + steps * step for area in value)
        return value + steps * step

    steps = _least(lambda n: _works(line.with_settings(**{name: after(n)}), budget, has_plan))
    return [] if steps is None else [{name: after(steps)}]


def with_new_stations(line: Line, budget: Budget, has_plan: HasPlan) -> list[Fix]:
    fix = {"rebalance": True, "keep_stations": False}
    return [fix] if _works(line.with_settings(**fix), budget, has_plan) else []


def for_the_train(line: Line, budget: Budget, has_plan: HasPlan) -> list[Fix]:
    """The nearest capacity and fleet, and the nearest period."""
    most, period = train.most_racks(line), line.settings.delivery_period
    if most is None or not _works(without_train(line), budget, has_plan):
        return []

    def serves(more: int) -> bool:
        capacity = (most + more) * period
        return _works(line.with_settings(train_capacity=capacity, trains=AUTO), budget, has_plan)

    fixes: list[Fix] = []
    if line.boxing:
        fixes += _for_boxes(line, budget, has_plan)
    elif more := _least(serves):
        racks, capacity, fix = most + more, line.settings.train_capacity, {}
        if capacity and racks * period > capacity:
            fix["train_capacity"] = racks * period
        if (needed := train.trains_needed(line, racks)) > train.fleet(line, 1):
            fix["trains"] = needed
        fixes.append(fix)
    for other in _other_periods(line, most):
        if _works(other, budget, has_plan):
            return [*fixes, {"delivery_period": other.settings.delivery_period}]
    return fixes


def _for_boxes(line: Line, budget: Budget, has_plan: HasPlan) -> list[Fix]:
    """Stops and places are no longer one number. So first the fewest trains, then the capacity."""
    fix: dict[str, Any] = {}
    for name, lifted in (("trains", {"train_capacity": None}), ("train_capacity", {})):
        trial = line.with_settings(**(fix | lifted))
        if getattr(trial.settings, name) not in (None, AUTO) and not _works(
            trial, budget, has_plan
        ):
            if not (found := raised(trial, name, budget, has_plan)):
                return []
            fix |= found[0]
    return [fix] if fix else []


def without_train(line: Line) -> Line:
    return line.with_settings(train_capacity=None, trains=AUTO)


def _other_periods(line: Line, most: int) -> Iterator[Line]:
    """A shorter one has smaller racks. A longer one can only help if it serves more of them."""
    own, tried = line.settings.delivery_period, 0
    for period in sorted(range(1, 10 * own + 100), key=lambda period: abs(period - own))[1:]:
        other = line.with_settings(delivery_period=period)
        racks = train.most_racks(other)
        if tried < _MOST_PERIODS and (racks is None or racks > (most if period > own else 0)):
            tried += 1
            yield other


def _works(line: Line, budget: Budget, has_plan: HasPlan) -> bool:
    return budget.left > 0 and bool(has_plan(line, budget.share(0.2)))


def _least(works: Callable[[int], bool]) -> int | None:
    """Grows the number until it works, and then bisects."""
    low, high = 0, 1
    while not works(high):
        if high > 10**6:
            return None
        low, high = high, high * 8
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if works(middle) else (middle, high)
    return high
