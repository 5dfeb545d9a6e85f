"""The loop's crew and its promise, judged by a search and a Monte Carlo of the test's own."""

from math import inf, sqrt

import pytest

import kitline
from tests.test_kitline.test_loop.exhaustive import MonteCarlo, random_case

TARGET = 0.9
DOUBT = 0.05  # 200 shifts cannot tell shares apart that lie closer than this to the target


def planned_and_judged(seed):
    """The result, the share of fresh shifts in which it makes the demand, and the fewest workers
    for a share just below the target and for one just above it."""
    case = random_case(seed)
    table, settings = case.arguments()
    result = kitline.run(table, service_level=TARGET, repeatable=True, time_limit=10, **settings)
    (line,) = result.to_dict()["lines"]
    stations = [[int(task[1:]) for task in own["tasks"]] for own in line["stations"]]
    judge = MonteCarlo(case)
    crews = [judge.fewest_workers(TARGET + doubt) or inf for doubt in (-DOUBT, DOUBT)]
    return result, judge.demand_met(stations, line["cycle_time"]), crews


@pytest.mark.parametrize(
    "seed", [*range(4), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(4, 100))]
)
def test_the_fewest_workers_and_a_promise_that_holds(seed):
    result, fresh, (least, most) = planned_and_judged(seed)
    reached = result.to_dict()["service_level"]["reached"]
    assert least <= (result.workers if reached else inf) <= most
    promised = result.simulation.demand_met
    assert (promised >= TARGET) == reached
    error = sqrt(max(fresh * (1 - fresh), 0.005) * (1 / len(result.simulation.shifts) + 1 / 1500))
    assert abs(promised - fresh) <= 3.5 * error
