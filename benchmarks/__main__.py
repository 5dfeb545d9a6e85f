"""One command runs a set and prints its table."""

import argparse
import sys
from collections.abc import Callable

from benchmarks import (
    board,
    boxes,
    commands,
    conjectures,
    crews,
    forms,
    objectives,
    output,
    paper,
    planning,
    reading,
    rebalancing,
    sequencing,
    sets,
    shortest_cycle,
    sides,
    simulating,
)

OTHERS: dict[str, Callable[[], None]] = {
    "board": board.main,
    "startup": commands.startup,
    "first-run": commands.first_run,
    "large": commands.large,
    "large-mixed": commands.large_mixed,
    "simulation": simulating.main,
    "service-level": output.service_level,
    "unpaced": simulating.unpaced,
    "sequence": sequencing.main,
    "reading": reading.main,
    "easy": objectives.easy,
    "paper": paper.main,
    "conjectures": conjectures.main,
    "forms": forms.main,
}
# These take --only, --time-limit and --seed too.
WITH_OPTIONS: dict[str, Callable[[str, float | None, int], None]] = {
    "rebalancing": rebalancing.main,
    "shortest-cycle": shortest_cycle.main,
    "output": output.main,
    "crews": crews.main,
    "large-crew": crews.large,
    "two-sided": sides.main,
    "four-sided": sides.large,
    "peak": objectives.peak,
    "cost": objectives.cost,
    "boxes": boxes.main,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("set", choices=[*sets.SETS, *WITH_OPTIONS, *OTHERS])
    parser.add_argument(
        "--peers", nargs="*", choices=planning.PEERS, help="run these too; alone, all"
    )
    parser.add_argument("--only", default="", help="a regular expression on the lines' names")
    parser.add_argument("--time-limit", type=float, help="seconds; default: the set's own")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    if arguments.set in OTHERS:
        OTHERS[arguments.set]()
    elif arguments.set in WITH_OPTIONS:
        WITH_OPTIONS[arguments.set](arguments.only, arguments.time_limit, arguments.seed)
    else:
        options = arguments.only, arguments.time_limit, arguments.seed, arguments.peers
        sys.exit(0 if planning.main(arguments.set, *options) else "A plan or a bound is wrong.")


if __name__ == "__main__":
    main()
