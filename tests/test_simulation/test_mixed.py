from random import Random

import pandas as pd
import pytest

import kitline
from tests.mixed_lines import as_decimals, overload, random_times, stations

pytestmark = pytest.mark.filterwarnings("ignore")


def simulated(frame, **settings):
    return kitline.simulate(frame, cycle_time=10, max_parallel=3, **settings)


@pytest.mark.parametrize("seed", range(15))
def test_the_simulated_overload_is_the_sequences_own(seed):
    random = Random(seed)
    workers = [random.choice([1, 1, 2, 3]) for _ in range(random.randint(1, 4))]
    times, drift = random_times(random, "ABC", workers, 1), random.choice([0, 3, 6, 14])
    order = random.choices("ABC", k=7)
    result = simulated(
        stations(as_decimals(times), workers),
        mix="A=1,B=1,C=1",
        drift=drift,
        sequence=order,
        on_overrun="offline",
        cycles=21,
    )
    line = result.to_dict()["lines"][0]
    assert line["overload"] == float(overload(order, times, workers, drift))
    assert line["rework_time"] == float(overload(order * 3, times, workers, drift))
    assert line["mean_cycle_time"] == 10


def test_past_the_drift_the_line_stops():
    # The second A would end 8 late, so the line stands for 3. Two Bs make up the 5.
    frame = stations({"A": [14], "B": [6]})
    line = simulated(frame, mix="A=1,B=1", drift=5, sequence=list("AABB"), cycles=40).lines.iloc[0]
    assert (line.mean_cycle_time, line.overrun_share, line.unfinished) == (10.75, 0.25, 0)
    assert simulated(frame, mix="A=1,B=1", drift=5).feasible
    assert simulated(frame, mix="A=1,B=1", drift="unlimited", sequence=list("AAABBB")).feasible


@pytest.mark.parametrize("buffer", [None, 1])
def test_each_kit_is_made_for_its_own_unit(buffer):
    # An A's kit takes 16, and the operator keeps up only on average.
    parts = pd.DataFrame(
        {"task": "t2", "part": ["big", "small"], "models": ["A", "B"], "quantity": [2, 1]}
        | {"supermarket_time": [8, 1], "kit_pick_time": 1, "feeding": "kit", "operator": 1}
    )
    result = simulated(
        stations([5, 5], operator=[None, 1]),
        parts=parts.drop(columns="operator"),
        mix="A=3,B=2",
        buffer=buffer,
        sequence=list("AAABB"),
        delivery_period=2,
        travel_time=7,
        cycles=40,
    )
    assert result.feasible and result.lines.starved_share[0] == 0
    log = result.events()
    work = log[(log.event == "work") & (log.station == 2) & (log.end < log.end.max())]
    made, used = (
        work[work.worker == name].set_index("workpiece") for name in ("operator 1", "station 2")
    )
    assert ((made.end - made.start) == made.model.map({"A": 16, "B": 1}).astype(int)).all()
    assert ((used.end - used.start) == used.model.map({"A": 7, "B": 6}).astype(int)).all()
    both = made.join(used, how="inner", rsuffix="_used")
    assert len(both) > 25 and (both.end + 3.5 <= both.start_used).all()


def test_a_mix_of_one_model_gives_the_results_without_a_mix():
    alone, plain = (
        simulated(stations([9, 8]), cv=0.2, cycles=50, **own) for own in ({"mix": "A=2"}, {})
    )
    assert alone.to_dict()["lines"] == plain.to_dict()["lines"]
