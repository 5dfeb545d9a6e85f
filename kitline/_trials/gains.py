"""Whether a trial gained anything, and whether it reached its aim."""

from collections.abc import Callable

from reports.results.advice import Aim
from reports.results.findings import Findings
from reports.results.trials import GOOD_OUTPUT, meets_demand, overload_of

_NOISE = 0.002  # of the output; a smaller rise is no gain


def _output(found: Findings) -> float:
    return min((outcome.means["output_per_hour"] for outcome in found.outcomes), default=0.0)


def _cycle(found: Findings) -> float:
    return float(max(each.line.cycle_time for each in found.lines))


def _makes_more(new: Findings, old: Findings) -> bool:
    return _output(new) > _output(old) * (1 + _NOISE)


def _has_less_overload(new: Findings, old: Findings) -> bool:
    """Where the line was simulated, less overload counts only with more output."""
    return overload_of(new) < overload_of(old) and (not old.outcomes or _output(new) > _output(old))


_IS_BETTER: dict[Aim, Callable[[Findings, Findings], bool]] = {
    "demand": lambda new, old: meets_demand(new) or _makes_more(new, old),
    "output": _makes_more,
    "share": lambda new, old: reaches("share", new) or _makes_more(new, old),
    "rules": lambda new, old: len(new.violations) < len(old.violations),
    "workers": lambda new, old: new.workers < old.workers and reaches("share", new),
    "cycle": lambda new, old: _cycle(new) < _cycle(old),
    "moves": lambda new, old: (new.moves or 0) < (old.moves or 0),
    "overload": _has_less_overload,
}
_IS_ENOUGH: dict[Aim, Callable[[Findings], bool]] = {
    "demand": meets_demand,
    "output": lambda found: found.output_share >= GOOD_OUTPUT,
    "share": lambda found: all(price.reached for price in found.prices),
}


def gains(aim: Aim, new: Findings, old: Findings) -> bool:
    """Whether the new result is better for the aim, and breaks no more rules."""
    return len(new.violations) <= len(old.violations) and _IS_BETTER[aim](new, old)


def reaches(aim: Aim, found: Findings) -> bool:
    """Whether a trial that gained something has reached its aim. For most aims, any gain has."""
    return aim not in _IS_ENOUGH or _IS_ENOUGH[aim](found)
