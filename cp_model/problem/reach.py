"""The first and the last station that each task can reach."""

from collections.abc import Iterable

from cp_model.problem.problem import Array, Problem


def reach(problem: Problem, last_station: int) -> tuple[Array, Array]:
    """From the work before and after each task, and from the pins of its relatives."""
    if problem.sides:
        return _reach_by_positions(problem, last_station)
    earliest = problem.heads + problem.window.first - 1
    latest = last_station + 1 - problem.tails
    if problem.last_pin:
        _follow_pins(problem, earliest, latest)
    return earliest, latest


def _reach_by_positions(problem: Problem, last_station: int) -> tuple[Array, Array]:
    numbering, graph = problem.numbering, problem.graph
    earliest = problem.heads + numbering.position_of(problem.window.first) - 1
    latest = numbering.position_of(last_station) + 1 - problem.tails
    for task, pins in enumerate(problem.pins if problem.last_pin else ()):
        first = numbering.position_of(min(pins, default=1))
        earliest[task] = max(first, earliest[[task, *graph.predecessors[task]]].max())
    for task in reversed(range(problem.size if problem.last_pin else 0)):
        last = numbering.position_of(max(problem.pins[task], default=last_station))
        latest[task] = min(last, latest[[task, *graph.successors[task]]].min())
    sides = numbering.per_position
    return (earliest - 1) * sides + 1, (latest * sides).clip(max=last_station)


def _follow_pins(problem: Problem, earliest: Array, latest: Array) -> None:
    graph = problem.graph
    chains = list(graph.chains())
    pins = [shared_pins(problem, chain) for chain in chains]
    for chain, allowed in zip(chains, pins):
        first = earliest[[*chain, *graph.predecessors[chain[0]]]].max()
        if allowed is not None:
            first = min((k for k in allowed if k >= first), default=latest.max() + 1)
        earliest[chain] = first
    for chain, allowed in zip(reversed(chains), reversed(pins)):
        last = latest[[*chain, *graph.successors[chain[-1]]]].min()
        if allowed is not None:
            last = max((k for k in allowed if k <= last), default=0)
        latest[chain] = last


def shared_pins(problem: Problem, tasks: Iterable[int]) -> frozenset[int] | None:
    """The stations that all of these tasks allow; None if none is pinned."""
    pins = [problem.pins[task] for task in tasks if problem.pins[task]]
    return frozenset.intersection(*pins) if pins else None


def last_station(problem: Problem, stations: int) -> int:
    """The highest number that a plan with this many staffed stations, or positions, can need."""
    empty = problem.last_empty_position if problem.sides else problem.last_gap
    highest = (min(stations, problem.size) + empty) * problem.numbering.per_position
    return min(highest, problem.last_station or highest)
