"""Shortest cycles against the table of optima, on Scholl's graphs of up to 45 tasks."""

import sys

from benchmarks.sets import SETS
from cp_model.methods.shortest_cycle import shortest_cycle
from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor


def main() -> None:
    """Where cycle c needs m stations, m workers must reach c or less, and m − 1 must not."""
    cases = [case for case in SETS["scholl"][1]() if case.upper and len(case.line.tasks) <= 45]
    known = {}
    agreeing = 0
    for case in cases:
        graph, stations, cycle = case.name.split("-")[0], case.upper or 0, case.line.cycle_time
        for crew in (stations, stations - 1):
            if (graph, crew) not in known:
                found = shortest_cycle([case.line], crew, Budget.start(10), Monitor())
                known[graph, crew] = found[0]
        agreeing += known[graph, stations].value <= cycle < known[graph, stations - 1].bound
    proven = sum(proof.status == "optimal" for proof in known.values())
    print(f"{agreeing} of {len(cases)} optima agree; {proven} of {len(known)} cycles are proven")
    sys.exit(agreeing != len(cases))
