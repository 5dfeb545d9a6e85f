"""The first and the last station that each task can reach."""

from cp_model.problem.problem import Array, Problem


def reach(problem: Problem, last_station: int) -> tuple[Array, Array]:
    """From the work before and after each task, and from the pins of its relatives."""
    earliest = problem.heads + problem.window.first - 1
    latest = last_station + 1 - problem.tails
    if problem.last_pin:
        _follow_pins(problem, earliest, latest)
    return earliest, latest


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


def shared_pins(problem: Problem, tasks: range) -> frozenset[int] | None:
    """The stations that all of these tasks allow; None if none is pinned."""
    pins = [problem.pins[task] for task in tasks if problem.pins[task]]
    return frozenset.intersection(*pins) if pins else None


def last_station(problem: Problem, stations: int) -> int:
    """The highest number that a plan with this many staffed stations can need."""
    highest = min(stations, problem.size) + problem.last_gap
    return min(highest, problem.max_stations or highest)
